"""A chart's title, subtitle and caption, and the room that a title takes."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError
from mvgrammar.data.text import text_of
from mvgrammar.layout.text import widest, wrap
from mvgrammar.settings.theme import theme
from mvgrammar.spec.text import safe_tree

_APART, _SUBTITLE_APART, _MOST_LINES = 10, 2, 4


@dataclass(frozen=True)
class Title:
    """`look` has any other Vega-Lite properties of a title."""

    lines: tuple[str, ...]
    subtitle: tuple[str, ...] = ()
    look: Json = field(default_factory=dict)

    @classmethod
    def of(cls, given: Any) -> Self | None:
        """The user's argument: a text, a list of lines, or an ``altair.Title``."""
        if isinstance(given, alt.TitleParams):
            look = given.to_dict(validate=False)
            if not isinstance(look.get("text"), str | list):
                raise DataError("A title needs its text as a string or a list of lines.")
            return cls(_lines(look.pop("text")), _lines(look.pop("subtitle", [])), look)
        return None if given is None or not _lines(given) else cls(_lines(given))

    @property
    def _sizes(self) -> tuple[float, float]:
        return self.look.get("fontSize", theme.title), self.look.get(
            "subtitleFontSize", theme.heading
        )

    def wrapped(self, width: float) -> Self:
        lines, subtitle = (
            tuple(line for text in texts for line in wrap(text, width, size, bold, _MOST_LINES))
            for texts, size, bold in zip(
                (self.lines, self.subtitle), self._sizes, (True, False), strict=True
            )
        )
        return replace(self, lines=lines, subtitle=subtitle)

    @property
    def width(self) -> float:
        return max(
            widest(self.lines, self._sizes[0], bold=True), widest(self.subtitle, self._sizes[1])
        )

    @property
    def height(self) -> int:
        """With the space below it."""
        size, smaller = self._sizes
        below = _SUBTITLE_APART + (smaller + 2) * len(self.subtitle) - 2 if self.subtitle else 0
        apart: float = self.look.get("offset", round(theme.scaled(_APART)))
        return math.ceil((size + 2) * len(self.lines) - 2 + below + apart)

    @property
    def spec(self) -> Json:
        look: Json = {"font": theme.font, "fontSize": theme.title, "color": theme.ink}
        look |= {"anchor": "start", "frame": "group"}
        if self.subtitle:
            look |= {"subtitle": _text(self.subtitle), "subtitleFont": theme.font}
            look |= {"subtitleFontSize": theme.heading, "subtitleColor": theme.muted}
        return {
            "text": _text(self.lines),
            "offset": round(theme.scaled(_APART)),
            **look,
            **self.look,
        }


@dataclass(frozen=True)
class Words:
    """What the user wrote around a chart."""

    title: Title | None = None
    caption: tuple[str, ...] = ()

    @classmethod
    def of(cls, title: Any, subtitle: Any = None, caption: Any = None) -> Self:
        heading = Title.of(title)
        if subtitle is not None:
            if heading is not None and heading.subtitle:
                raise DataError("title has a subtitle already. Leave one of the two out.")
            quiet = Title(_lines(subtitle), look={"fontWeight": "normal"})
            heading = quiet if heading is None else replace(heading, subtitle=quiet.lines)
        return cls(heading, () if caption is None else _lines(caption))


def _lines(given: Any) -> tuple[str, ...]:
    listed = (
        given
        if isinstance(given, list)
        else given.split("\n")
        if isinstance(given, str)
        else [given]
    )
    return tuple(map(text_of, listed))


def _text(lines: tuple[str, ...]) -> Any:
    return safe_tree(list(lines) if len(lines) > 1 else lines[0])
