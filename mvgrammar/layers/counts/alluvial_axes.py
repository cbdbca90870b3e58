"""An alluvial diagram's axes: their places, strata and names."""

from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.text import distinct
from mvgrammar.layers.counts.paint import Paint
from mvgrammar.layers.counts.texts import Numbers, amounts
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.patches import Patches
from mvgrammar.layout.ribbons import Strata
from mvgrammar.layout.spread import thinned
from mvgrammar.layout.text import (
    LINE_HEIGHT,
    line_height,
    text_height,
    text_width,
    told_apart,
    widest,
    wrap,
)
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.ribbons import Hover

_MOST_LINES, _MOST_OF_STEP = 3, 0.5
THICKNESS, _PADDING, _USUAL_LINE = 12, 3, 140


@dataclass(frozen=True, eq=False)
class Axes:
    """The variables that have an axis, evenly spaced across a frame of pixels."""

    cells: Cells
    variables: tuple[Variable, ...]
    frame: Frame
    in_facet: bool = False
    # Strata thicker than usual hold their names, which then hide no ribbons.
    thickness: int = THICKNESS

    def __len__(self) -> int:
        return len(self.variables)

    @property
    def margins(self) -> list[Floats]:
        return [self.cells.margin(axis) for axis in range(len(self))]

    @property
    def lefts(self) -> Floats:
        return np.linspace(0, self.frame.width - self.thickness, len(self)).round()

    @property
    def step(self) -> float:
        return float(np.diff(self.lefts).min(initial=LARGEST_SIDE))

    @property
    def spaces(self) -> Floats:
        """The left and right of the space between each two axes."""
        return np.column_stack([self.lefts[:-1] + self.thickness, self.lefts[1:]])

    @property
    def firsts(self) -> Ints:
        """The number of each axis's first stratum, and then the number of strata."""
        return np.cumsum([0, *map(len, self.variables)])

    def patches(self, strata: Strata) -> Patches:
        """As in `flows`: axis k is at k and reaches halfway to the next. Counts run down it."""
        middles = self.lefts + self.thickness / 2
        edges = np.array([0, *(middles[1:] + middles[:-1]) / 2, self.frame.width])
        places = (edges - middles[0]) / (
            np.ptp(middles) / (len(self) - 1) if len(self) > 1 else self.frame.width
        )
        data, pixels = [], []
        for axis, (counts, tops) in enumerate(zip(self.margins, strata.tops, strict=True)):
            ends, sides = np.cumsum(counts), np.ones((2, len(counts)))
            data.append(
                np.vstack([sides * places[axis : axis + 2, None], ends - counts, ends])[
                    :, counts > 0
                ]
            )
            pixels.append(
                np.vstack(
                    [sides * edges[axis : axis + 2, None], tops, tops + counts * strata.unit]
                )[:, counts > 0]
            )
        return Patches(np.hstack(data), np.hstack(pixels))

    def marks(
        self, strata: Strata, paint: Paint | None, hover: Hover, numbers: Numbers
    ) -> tuple[list[Mark], list[str]]:
        """Each axis's title, strata and names, and notes on any names left out."""
        marks, notes = [self._titles()], []
        for axis, variable in enumerate(self.variables):
            top, sizes = strata.tops[axis], self.cells.margin(axis) * strata.unit
            every = np.flatnonzero(sizes) if self.in_facet else np.arange(len(variable))
            top, sizes = top[every], sizes[every]
            middles = top + sizes / 2
            color: Any = theme.faint if self.holds_names else theme.either("#4d4d4d", "#ccc")
            ink: Any = theme.ink
            if paint and axis in paint.family:
                color, ink = paint(every, axis), np.array(paint.ink(every, axis))
            # The outline keeps a sliver in sight.
            look: Json = {"fill": color, "stroke": color, "strokeWidth": 0.6}
            left = self.lefts[axis]
            box: Json = {"x": left, "x2": left + self.thickness, "y": top, "y2": top + sizes}
            marks.append(Mark("rect", **box | look | self._pointable(axis, every, hover)))
            printed = np.array(numbers.texts(self.cells, self.cells.margin(axis)[every]))
            texts = [
                self._held(*own) for own in zip(variable.texts(every), printed, sizes, strict=True)
            ]
            held = np.array(texts) != ""
            first_lines = middles - [text.count("\n") * line_height() / 2 for text in texts]
            inside = {"x": left + self.thickness / 2, "y": first_lines, "lineHeight": line_height()}
            marks.append(Mark("text", text=texts, color=ink, **inside).take(held))
            named = np.flatnonzero(~held)
            named = named[thinned(middles[named], sizes[named], line_height()).astype(int)]
            if len(named):
                beside = every[named], middles[named], sizes[named], printed[named].tolist()
                names, are_counted = self._names(axis, *beside, hover)
                marks += names
                notes += [] if are_counted else numbers.left_out("strata")
            if any(
                own and not text.endswith(own)
                for text, own in zip(texts, printed, strict=True)
                if text
            ):
                notes += numbers.left_out("strata")
            if len(named) + held.sum() < len(every):
                notes.append(f"The smallest levels of {variable.title} are named only in tooltips.")
        return marks, notes

    def names_all(self, strata: Strata, axis: int) -> bool:
        """Whether the axis has room to name each of its levels."""
        sizes = self.cells.margin(axis) * strata.unit
        return len(thinned(strata.tops[axis] + sizes / 2, sizes, line_height())) == len(sizes)

    @property
    def holds_names(self) -> bool:
        return self.thickness > THICKNESS

    def _held(self, name: str, number: str, size: float) -> str:
        """The text inside a stratum: its name if that fits, and then its number if that does."""
        room, most = self.thickness - 2 * _PADDING, size // line_height()
        lines = wrap(name, room, theme.text) if self.holds_names else []
        if not 0 < len(lines) <= most:
            return ""
        counted = bool(number) and len(lines) < most and text_width(number, theme.text) <= room
        return "\n".join([*lines, number] if counted else lines)

    def _titles(self) -> Mark:
        room, line = min(self.step - 8, theme.longest_name), theme.heading * LINE_HEIGHT
        lines = [wrap(v.title, room, theme.heading, bold=True) for v in self.variables]
        return Mark(
            "text",
            x=self.lefts + self.thickness / 2,
            y=[-8 - line * len(title) for title in lines],
            text=["\n".join(title) for title in lines],
            baseline="top",
            lineHeight=line,
            fontSize=theme.heading,
            fontWeight="bold",
        )

    def _pointable(self, axis: int, levels: Ints, hover: Hover) -> dict[str, Any]:
        variable, counts = self.variables[axis], self.cells.margin(axis)[levels]
        return {
            "tooltip": [(variable.title, variable.texts(levels)), *amounts(self.cells, counts)],
            "fields": hover.fields(self.firsts[axis] + levels),
        }

    def _names(
        self, axis: int, levels: Ints, y: Floats, sizes: Floats, counts: list[str], hover: Hover
    ) -> tuple[list[Mark], bool]:
        """Each name on a plate, which lifts it off the ribbons and makes a sliver easy to hover.

        Also whether all have their numbers.
        """
        inner = 0 < axis < len(self) - 1
        room = self.step - self.thickness - 4 * _PADDING if inner else theme.longest_name
        # A tall stratum has room for several lines, with one to spare for its neighbours.
        lines = np.clip(sizes // line_height() - 1, 1, _MOST_LINES).astype(int)
        names = self.variables[axis].texts(levels)
        wrapped = [_wrapped(name, room, most) for name, most in zip(names, lines, strict=True)]
        texts = distinct(told_apart(names, wrapped, room, theme.text))
        # On paper there are no tooltips, so a name with a line to spare is followed by its count.
        counted = sizes // line_height() - 1 > [text.count("\n") + 1 for text in texts]
        counted &= [0 < text_width(count, theme.text) <= room for count in counts]
        half = (
            np.array([text_height(text, theme.text) for text in texts]) + counted * line_height()
        ) / 2
        widths = [
            max(text_width(t, theme.text), text_width(n, theme.text) * shown)
            for t, n, shown in zip(texts, counts, counted, strict=True)
        ]
        edge, way = (self.lefts[axis] + self.thickness, 1) if axis else (0, -1)
        plates = Mark(
            "rect",
            x=edge + way * _PADDING,
            x2=edge + way * (np.array(widths) + 3 * _PADDING),
            y=y - half,
            y2=y + half,
            color=theme.paper,
            opacity=0.8 if inner else 0,
            cornerRadius=2,
            **self._pointable(axis, levels, hover),
        )
        look: Json = {"x": edge + way * 2 * _PADDING, "align": "left" if axis else "right"}
        words = Mark(
            "text", y=y - half + line_height() / 2, text=texts, lineHeight=line_height(), **look
        )
        below, shown = (y + half - line_height() / 2)[counted], list(compress(counts, counted))
        numbers = Mark(
            "text", y=below, text=shown, color=theme.ink if inner else theme.muted, **look
        )
        return [plates, words, numbers], bool(counted.all())


def thickness_for(variables: tuple[Variable, ...], width: float) -> int:
    """Enough for every name on one line or two, if that leaves most of the room to the ribbons."""
    names = {text for variable in variables for text in variable.texts()}
    needed = max(widest(["00,000"], theme.text), *map(_narrowest, names)) + 2 * _PADDING + 2
    step = (width - needed) / max(len(variables) - 1, 1)
    # With two axes, all names stand outside and hide nothing.
    fits = len(variables) > 2 and needed <= min(_MOST_OF_STEP * step, theme.scaled(90))
    return round(needed) if fits else THICKNESS


def _narrowest(name: str) -> float:
    """The width of a name broken at its best space."""
    breaks = (f"{name[:k]}\n{name[k + 1 :]}" for k, letter in enumerate(name) if letter == " ")
    return min(text_width(text, theme.text) for text in (name, *breaks))


def _wrapped(name: str, room: float, most: int) -> str:
    """The name on short lines where they hold all of it, as long ones hide more of the ribbons."""
    lines = wrap(name, min(room, theme.scaled(_USUAL_LINE)), theme.text, most=most)
    return "\n".join(wrap(name, room, theme.text, most=most) if "…" in lines[-1] else lines)
