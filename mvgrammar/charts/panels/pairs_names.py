"""The variables' names in a pairs matrix: on the diagonal or, if too long, in the margin."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import told_apart, wrap
from mvgrammar.scales.axes import whole_lines
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_PADDING = 3  # pixels


@dataclass(frozen=True)
class Name:
    """A name in lines. Hovering tells it whole."""

    whole: str
    lines: Sequence[str]
    size: float

    @property
    def height(self) -> float:
        return len(self.lines) * (self.size + 2)

    def mark(self, frame: Frame, across: float, down: float, **look: Any) -> Mark:
        """The text, with the middle of its block at this pixel."""
        x, y = frame.to_data(across, down)
        return Mark(
            "text",
            x=float(x),
            y=float(y),
            dy=(self.size + 2 - self.height) / 2,
            text="\n".join(self.lines),
            fontSize=self.size,
            fontWeight="bold",
            lineHeight=self.size + 2,
            tooltip=[("Variable", self.whole)],
            pinned="xy",
            **look,
        )


def fitted(titles: Sequence[str], width: float, height: float) -> list[Name]:
    """The names in the largest type at which all fit whole in a box; none if they don't."""
    for size in (theme.heading, theme.text, theme.small):
        most = int(height // (size + 2))
        lines = [whole_lines(title, width - _PADDING, size, most, bold=True) for title in titles]
        if all(lines):
            return [Name(title, own, size) for title, own in zip(titles, lines, strict=True)]
    return []


def outside(titles: Sequence[str], breadth: int) -> list[Name]:
    """Names that run out from panels of this breadth, as far as they need to."""
    for length in (theme.longest_name / 2, theme.longest_name):
        names = fitted(titles, length, breadth)
        if names:
            return names
    most = max(int(breadth // (theme.small + 2)), 1)
    room = theme.longest_name, theme.small, True
    texts = told_apart(titles, ["\n".join(wrap(title, *room, most)) for title in titles], *room)
    return [
        Name(title, text.split("\n"), theme.small)
        for title, text in zip(titles, texts, strict=True)
    ]


def number(place: int, frame: Frame, above: float) -> Mark:
    """Over a column, the number of the row that names it."""
    x, y = frame.to_data(frame.width / 2, -above - theme.scaled(9))
    return Mark(
        "text",
        x=float(x),
        y=float(y),
        text=f"({place + 1})",
        fontSize=theme.small,
        color=theme.muted,
        pinned="xy",
    )
