"""An alluvial diagram's axes: their places, strata and names."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Any, Self

import numpy as np

from mvgrammar.charts.categorical.counts import Paint, amounts, count_texts
from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.errors import DataError
from mvgrammar.data.text import distinct
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.ribbons import Strata
from mvgrammar.layout.spread import thinned
from mvgrammar.layout.text import LINE_HEIGHT, line_height, text_height, text_width, widest, wrap
from mvgrammar.render.figure import Page
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.ribbons import Hover

_MOST_LINES = 3
_THICKNESS, _NARROWEST_STEP, _PADDING, _USUAL_LINE = 12, 48, 3, 140


@dataclass(frozen=True, eq=False)
class Axes:
    """The variables that have an axis, evenly spaced across a frame of pixels."""

    cells: Cells
    variables: tuple[Variable, ...]
    frame: Frame
    in_facet: bool = False

    @classmethod
    def of(cls, cells: Cells, page: Page) -> Self:
        variables = cells.variables[:-1] if cells.extra else cells.variables
        spaces = len(variables) - 1
        inner = widest((text for v in variables[1:-1] for text in v.texts()), theme.text)
        step = max(
            theme.scaled(140), 400 / max(spaces, 1) ** 0.7, min(inner + 70, theme.longest_name)
        )
        usual = (
            min(_THICKNESS + step * spaces, LARGEST_SIDE),
            max(400, 30 * max(map(len, variables))),
        )
        width, height = page.size(*usual)
        needed = round(_THICKNESS + min(theme.scaled(_NARROWEST_STEP), _NARROWEST_STEP) * spaces)
        if page.fitting or not page.width:
            width = max(width, needed if page.fitting else round(theme.scaled(100) * spaces))
        elif width < needed:
            raise DataError(
                f"width={width} is too narrow for {len(variables):,} axes, which need "
                f"{needed:,} pixels. Widen it, or name fewer columns."
            )
        return cls(cells, variables, Frame.of_pixels(width, height), page.facets is not None)

    def __len__(self) -> int:
        return len(self.variables)

    @property
    def margins(self) -> list[Floats]:
        return [self.cells.margin(axis) for axis in range(len(self))]

    @property
    def lefts(self) -> Floats:
        return np.linspace(0, self.frame.width - _THICKNESS, len(self)).round()

    @property
    def step(self) -> float:
        return float(np.diff(self.lefts).min(initial=LARGEST_SIDE))

    @property
    def spaces(self) -> Floats:
        """The left and right of the space between each two axes."""
        return np.column_stack([self.lefts[:-1] + _THICKNESS, self.lefts[1:]])

    @property
    def firsts(self) -> Ints:
        """The number of each axis's first stratum, and then the number of strata."""
        return np.cumsum([0, *map(len, self.variables)])

    def marks(
        self, strata: Strata, paint: Paint | None, hover: Hover
    ) -> tuple[list[Mark], list[str]]:
        """Each axis's title, strata and names, and notes on any names left out."""
        marks, notes = [self._titles()], []
        for axis, variable in enumerate(self.variables):
            top, sizes = strata.tops[axis], self.cells.margin(axis) * strata.unit
            every = np.flatnonzero(sizes) if self.in_facet else np.arange(len(variable))
            top, sizes = top[every], sizes[every]
            middles = top + sizes / 2
            color = (
                paint(every, axis)
                if paint and axis in paint.family
                else theme.either("#4d4d4d", "#ccc")
            )
            # The outline keeps a sliver in sight.
            look: Json = {"fill": color, "stroke": color, "strokeWidth": 0.6}
            left = self.lefts[axis]
            box: Json = {"x": left, "x2": left + _THICKNESS, "y": top, "y2": top + sizes}
            named = thinned(middles, sizes, line_height())
            marks.append(Mark("rect", **box | look | self._pointable(axis, every, hover)))
            marks += self._names(axis, every[named], middles[named], sizes[named], hover)
            if len(named) < len(every):
                notes.append(f"The smallest levels of {variable.title} are named only in tooltips.")
        return marks, notes

    def _titles(self) -> Mark:
        room, line = min(self.step - 8, theme.longest_name), theme.heading * LINE_HEIGHT
        lines = [wrap(v.title, room, theme.heading, bold=True) for v in self.variables]
        return Mark(
            "text",
            x=self.lefts + _THICKNESS / 2,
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
        self, axis: int, levels: Ints, y: Floats, sizes: Floats, hover: Hover
    ) -> Iterator[Mark]:
        """Each name on a plate, which lifts it off the ribbons and makes a sliver easy to hover."""
        inner = 0 < axis < len(self) - 1
        room = self.step - _THICKNESS - 4 * _PADDING if inner else theme.longest_name
        # A tall stratum has room for several lines, with one to spare for its neighbours.
        lines = np.clip(sizes // line_height() - 1, 1, _MOST_LINES).astype(int)
        names = zip(self.variables[axis].texts(levels), lines, strict=True)
        texts = distinct(_wrapped(name, room, most) for name, most in names)
        # On paper there are no tooltips, so a name with a line to spare is followed by its count.
        counts = count_texts(self.cells, self.cells.margin(axis)[levels])
        counted = sizes // line_height() - 1 > [text.count("\n") + 1 for text in texts]
        counted &= [text_width(count, theme.text) <= room for count in counts]
        half = (
            np.array([text_height(text, theme.text) for text in texts]) + counted * line_height()
        ) / 2
        widths = [
            max(text_width(t, theme.text), text_width(n, theme.text) * shown)
            for t, n, shown in zip(texts, counts, counted, strict=True)
        ]
        edge, way = (self.lefts[axis] + _THICKNESS, 1) if axis else (0, -1)
        yield Mark(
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
        yield Mark(
            "text", y=y - half + line_height() / 2, text=texts, lineHeight=line_height(), **look
        )
        below, shown = (y + half - line_height() / 2)[counted], list(compress(counts, counted))
        yield Mark("text", y=below, text=shown, color=theme.ink if inner else theme.muted, **look)


def _wrapped(name: str, room: float, most: int) -> str:
    """The name on short lines where they hold all of it, as long ones hide more of the ribbons."""
    lines = wrap(name, min(room, theme.scaled(_USUAL_LINE)), theme.text, most=most)
    return "\n".join(wrap(name, room, theme.text, most=most) if "…" in lines[-1] else lines)
