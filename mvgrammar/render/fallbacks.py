"""Characters that a text's font lacks.

A browser borrows just those from a like font. The converter would set the whole text in the first
font that it finds, serif or bold, or draw empty boxes and say nothing.
"""

import re
import unicodedata
from functools import cache
from itertools import groupby
from xml.etree import ElementTree as ET

from mvgrammar.data.errors import listing, warn
from mvgrammar.render.converter import convert
from mvgrammar.settings.fonts import SANS, Font, fallback_for, installed_font

_TEXT = re.compile(r"<text\b[^>]*(?<!/)>.*?</text>", re.DOTALL)
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}
_CJK = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH")


def with_fallbacks(svg: str) -> str:
    """The SVG with a font named for each such character. A warning names those that have none."""
    lacking: dict[str, str] = {}

    def rewritten(found: re.Match[str]) -> str:
        if found[0].isascii():
            return found[0]
        text = ET.fromstring(found[0])
        for line in list(text) or [text]:
            words = line.text or ""
            if boxes := [c for c in _borrow(line, text.attrib) if _is_a_box(c)]:
                lacking[words] = _font_to_install(boxes[0])
        return ET.tostring(text, encoding="unicode")

    svg = _TEXT.sub(rewritten, svg)
    if lacking:
        warn(
            f"No installed font can draw {listing(lacking, 3)}, so the picture has empty boxes. "
            f"Install {listing(dict.fromkeys(lacking.values()))} and start Python again, or save "
            "as .svg or .html, which use their reader's fonts."
        )
    return svg


def _borrow(line: ET.Element, look: dict[str, str]) -> str:
    """Split a line into runs of one font. Gives the characters for which none was found."""
    font = installed_font(look.get("font-family", SANS)) or Font()
    weight, words = look.get("font-weight", ""), line.text or ""
    bold = int(weight) >= 600 if weight.isdigit() else weight.startswith("bold")
    pieces = [(piece, fallback_for(piece, font, bold)) for piece in _pieces(words)]
    runs = [
        ("".join(piece for piece, _ in run), borrowed)
        for borrowed, run in groupby(pieces, lambda pair: pair[1])
    ]
    if len(runs) == 1 and (only := runs[0][1]):
        if only != font:
            line.set("font-family", only.css)
    elif len(runs) > 1:
        size = float(look.get("font-size", "11").removesuffix("px"))
        widths = [size * (borrowed or font).advance(run, bold) for run, borrowed in runs]
        # The converter shapes runs apart only if each has a place of its own.
        x, line.text = -sum(widths) * _ANCHORS[look.get("text-anchor", "start")], None
        for (run, borrowed), width in zip(runs, widths, strict=True):
            span = ET.SubElement(line, "tspan", {"x": f"{x:.2f}", "text-anchor": "start"})
            span.text, x = run, x + width
            if borrowed not in (font, None):
                span.set("font-family", borrowed.css)
    return "".join(run for run, borrowed in runs if borrowed is None)


def _pieces(words: str) -> list[str]:
    """What must share a font: a letter and its accents, or all of a text that runs leftward."""
    if any(unicodedata.bidirectional(character) in ("R", "AL") for character in words):
        return [words]
    pieces: list[str] = []
    for character in " ".join(filter(None, words.split(" "))):
        if pieces and unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf"):
            pieces[-1] += character
        else:
            pieces.append(character)
    return pieces


def _is_a_box(character: str) -> bool:
    """The converter knows more fonts than we can read, such as emoji, so it has the last word."""
    return _drawn(character) == _drawn("\U0010fffd")


@cache
def _drawn(character: str) -> bytes:
    text = f'<text y="16" font-size="16" font-family="{SANS}">&#{ord(character)};</text>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">{text}</svg>'
    return bytes(convert("svg_to_png", svg))


def _font_to_install(character: str) -> str:
    script = unicodedata.name(character, "").partition(" ")[0]
    if script in _CJK:
        return "Noto Sans CJK"
    if unicodedata.category(character)[0] in "LM" and script not in ("LATIN", "MODIFIER"):
        return f"Noto Sans {script.title()}"
    return "Noto Color Emoji" if ord(character) >= 0x1F000 else "DejaVu Sans"
