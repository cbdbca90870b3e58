"""Fonts: finding the installed ones, and the widths of their characters."""

import json
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

from mvgrammar.data.errors import quote, suggest, warn

# The exporter always has Liberation Sans, whose widths are Arial's.
SANS = "Arial, Liberation Sans, Helvetica, sans-serif"
# Families that stand in for each other. Those of one line have the same widths.
_ALIKE = (
    ("Times New Roman", "Liberation Serif", "Tinos", "Times"),
    ("Courier New", "Liberation Mono", "Cousine", "Courier"),
)
_GENERIC = {
    "serif": (*_ALIKE[0], "DejaVu Serif", "Noto Serif"),
    "monospace": (*_ALIKE[1], "DejaVu Sans Mono", "Menlo"),
}
_LIKE_ARIAL = ("arial", "liberation sans", "helvetica", "dejavu sans", "noto sans", "segoe ui")
_FOLDERS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"),
    *("$WINDIR/Fonts", "$LOCALAPPDATA/Microsoft/Windows/Fonts"),
)
_EM = 1000


@dataclass(frozen=True)
class Font:
    """A CSS list of families, and the installed one to measure; None for Arial's table."""

    css: str = SANS
    family: str | None = None

    def widths(self, bold: bool) -> Mapping[str, float]:
        """Each character's width, as a share of the font's size."""
        return _widths(self.family, bold)

    def advance(self, text: str, bold: bool) -> float:
        """The same for a whole text, whose letters may join or stand over each other."""
        if self.family is None:
            return sum(self.widths(bold)[character] for character in text)
        font = _opened(_face(self.family, bold), _EM)
        return float(font.getlength(_visible(text))) / _EM


def font_of(families: str) -> Font:
    """The first of these families that is installed. If none is, a warning, and Arial."""
    if font := installed_font(families):
        return font
    known = [faces[0].family for faces in _installed().values()]
    near = suggest(_names(families)[0], known)
    warn(f"font={quote(families)} is not installed, so Arial stands in. {near}")
    return Font()


def installed_font(families: str) -> Font | None:
    asked = _names(families)
    named = [name for name in asked if name.casefold() not in (*_GENERIC, "sans-serif")]
    for name in asked:
        if name.casefold() in SANS.casefold().split(", "):
            return Font(_css([*named, *SANS.split(", ")]))
        alike = next((line for line in _ALIKE if name.title() in line), (name,))
        options = _GENERIC.get(name.casefold(), alike)
        if found := next((own for own in options if own.casefold() in _installed()), None):
            twins = next((line for line in _ALIKE if found in line), (found,))
            generic = [kind for kind, members in _GENERIC.items() if found in members]
            return Font(_css([*named, *twins, *generic]), found.casefold())
    return None


@cache
def fallback_for(text: str, font: Font, bold: bool) -> Font | None:
    """The font itself if it can draw this text, or else an installed one, sans-serif if any is."""
    needed = _visible(text)

    def can_draw(family: str) -> bool:
        return all(_has(_face(family, bold), character) for character in needed)

    if can_draw(font.family) if font.family else all(c in font.widths(bold) for c in needed):
        return font
    family = next(filter(can_draw, sorted(_installed(), key=_unlikeness)), None)
    return None if family is None else Font(_css([_face(family, bold).family]), family)


def _visible(text: str) -> str:
    """Without joiners and variation selectors, which need no glyph."""
    return "".join(
        c for c in text if unicodedata.category(c) != "Cf" and not "\ufe00" <= c <= "\ufe0f"
    )


def _unlikeness(family: str) -> tuple[int, bool, bool, int]:
    """How far a family is from Arial, going by its name."""
    rank = _LIKE_ARIAL.index(family) if family in _LIKE_ARIAL else len(_LIKE_ARIAL)
    is_sans = re.search("sans|gothic|hei", family)
    return rank, bool(re.search("mono|serif|resort", family)), not is_sans, len(family)


def _names(families: str) -> list[str]:
    return [name.strip(" '\"") for name in families.split(",")]


def _css(families: Iterable[str]) -> str:
    # A name that has a digit or a sign is valid only in quotes.
    plain = re.compile(r"[A-Za-z -]+")
    return ", ".join(n if plain.fullmatch(n) else f"'{n}'" for n in dict.fromkeys(families))


class _Face(NamedTuple):
    family: str
    style: str
    path: Path
    place: int


@cache
def _installed() -> dict[str, list[_Face]]:
    faces: dict[str, list[_Face]] = {}
    for folder in _FOLDERS:
        for path in sorted(Path(os.path.expandvars(os.path.expanduser(folder))).rglob("*")):
            if path.suffix.lower() in (".ttf", ".otf", ".ttc", ".otc"):
                for face in _faces(path):
                    faces.setdefault(face.family.casefold(), []).append(face)
    return faces


def _faces(path: Path) -> Iterator[_Face]:
    from PIL import ImageFont

    for place in range(100 if path.suffix.lower().endswith("c") else 1):
        try:
            family, style = ImageFont.FreeTypeFont(path, _EM, place).getname()
        except OSError:
            return
        yield _Face(family or "", (style or "").casefold(), path, place)


class _Measured(dict[str, float]):
    """Widths, read from a font's file as they are needed."""

    def __init__(self, face: _Face, emboldened: bool) -> None:
        self._font = _opened(face, _EM)
        self._factor = 1.1 if emboldened else 1.0

    def __missing__(self, character: str) -> float:
        width: float = self._font.getlength(character) / _EM * self._factor
        # Another font may draw what this one lacks.
        self[character] = width if ord(character) < 0x2500 else max(width, _guess(character))
        return self[character]


class _Listed(dict[str, float]):
    def __missing__(self, character: str) -> float:
        return _guess(character)


@cache
def _widths(family: str | None, bold: bool) -> Mapping[str, float]:
    if family is None:
        table = json.loads(resources.files(__package__).joinpath("widths.json").read_text("utf-8"))
        groups = table["bold" if bold else "regular"]
        return _Listed({c: int(width) / _EM for width, chars in groups.items() for c in chars})
    face = _face(family, bold)
    return _Measured(face, bold and face.style != "bold")


def _face(family: str, bold: bool) -> _Face:
    wanted = ("bold",) if bold else ("regular", "book", "roman", "normal")
    return min(_installed()[family], key=lambda face: (face.style not in wanted, len(face.style)))


@cache
def _has(face: _Face, character: str) -> bool:
    """Whether a font draws more for a character than its box for one that it lacks."""
    font = _opened(face, 24, shaped=False)
    return bytes(font.getmask(character)) != bytes(font.getmask("\uffff")) or character == " "


@lru_cache(maxsize=16)
def _opened(face: _Face, size: int, shaped: bool = True) -> Any:
    from PIL import ImageFont

    engine = None if shaped else ImageFont.Layout.BASIC
    return ImageFont.FreeTypeFont(face.path, size, face.place, layout_engine=engine)


def _guess(character: str) -> float:
    """A generous width for a character that a fallback font will draw."""
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.25 if unicodedata.category(character) == "So" else 1.0
    return 0.78
