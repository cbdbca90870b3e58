"""What the charts of counts share: their cells, colours, numbers and tooltips."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.crossings import untangled
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.contingency.counting import check_levels, count_cells
from mvgrammar.data.contingency.states import families, in_order
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.tables import header_of
from mvgrammar.render.figure import Figure, Page
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.counts import column_of, scaled_cells
from mvgrammar.scales.keys import MOST_COLORS
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.keys import Keyed


@dataclass(frozen=True, eq=False)
class Counting:
    """A table, and the arguments by which a chart counts it."""

    data: Table
    columns: Any
    options: Mapping[str, Any]

    def figure(self, lay_out: Callable[["Counting", Page], Sheet]) -> Figure[Any]:
        header = header_of(self.data)
        # Copies, so that a chart drawn again shows the table as it was.
        data = self.data if is_lazy(self.data) else header
        counting = Counting(*copy_of((data, self.columns, self.options)))
        names = [*header.columns, *(name for name in header.index.names if name is not None)]
        return Figure(partial(lay_out, counting), names, counting._split)

    def _cells(self, scales: Scales, facets: Sequence[Hashable] = ()) -> Cells:
        def counted() -> Cells:
            cells = count_cells(self.data, self.columns, facets=facets, **self.options)
            for variable in cells.within(np.empty(0, dtype=np.intp)).variables:
                check_levels(variable)
            return cells

        return scales.once(self, counted)

    def _split(self, scales: Scales, names: list[Hashable]) -> list[Scaled]:
        cells = self._cells(scales, names)
        axes = (cells.names.index(name) for name in names)
        return [scales.column(cells.variables[k].values(cells.codes[:, k]), "levels") for k in axes]

    def parts(
        self, page: Page, usual: int | None, untangle: bool = False
    ) -> tuple[list[Cells], "Paint | None"]:
        """Each panel's cells, and the colours asked for or else the `usual` variable's.

        To `untangle` is to order the levels for an alluvial diagram, alike in all panels.
        """
        cells, color = self._cells(page.scales), self.options["color"]
        places = [np.arange(len(cells))] if page.facets is None else page.facets.parts
        parts = [cells.within(own) for own in places]
        axis = None if color is None else parts[0].names.index(color)
        if axis is None and usual is not None and parts[0].shape[usual] <= MOST_COLORS:
            axis = usual % len(parts[0].shape)
        if axis is not None:
            page.scales.colored_by(parts[0].names[axis])
        if untangle:
            pooled = scaled_cells(page.scales, [cells.within(np.arange(len(cells)))])[0]
            orders = page.scales.once((self, "orders"), lambda: untangled(pooled))
            parts = [in_order(part, orders) for part in parts]
        parts = scaled_cells(page.scales, parts)
        return parts, None if axis is None else Paint(parts[0], axis, page.scales)


class Paint:
    """The colours of one variable's levels, which the variables that share those levels share."""

    def __init__(self, cells: Cells, axis: int, scales: Scales) -> None:
        self.axis = axis
        self.family = next(members for members in families(cells.variables) if axis in members)
        column = column_of(cells, axis)
        self._codes = {
            k: pd.Index(column.names).get_indexer(pd.Index(own.names))[own.codes]
            for k in self.family
            for own in [column_of(cells, k)]
        }
        used = replace(column, values=np.concatenate(list(self._codes.values())).astype(float))
        if len(self.family) == len(cells.variables) > 2 and column.scale.title is None:
            # The legend serves all the variables, so no one of them should head it.
            used = replace(used, label="Level")
        self.key = scales.key("color", used, symbolType="square")

    def __call__(self, codes: Ints, axis: int | None = None) -> Keyed:
        return self.key(self._codes[self.axis if axis is None else axis][codes])

    def ink(self, codes: Ints, axis: int | None = None) -> list[str]:
        """Black or white, for text on these levels."""
        return colors.ink_on(self.key.rgb(self(codes, axis).values))


def count_texts(cells: Cells, counts: Floats) -> list[str]:
    """Counts in full, and sums of weights to three digits or more."""
    if cells.whole:
        return [f"{count:,.0f}" for count in counts]
    return [f"{count:,.0f}" if 100 <= count < 1e12 else f"{count:.3g}" for count in counts]


def share_texts(shares: Floats, decimals: int = 1) -> list[str]:
    """Percentages that read 0% and 100% only when they are."""
    least = 0.1 ** (decimals + 2)

    def text(share: float) -> str:
        if 0 < share < least / 2:
            return f"<{least:.{decimals}%}"
        if 1 - least / 2 <= share < 1 - 1e-12:
            return f">{1 - least:.{decimals}%}"
        return "–" if np.isnan(share) else f"{share:.{decimals}%}"

    return [text(share) for share in shares]


def cell_tooltip(cells: Cells) -> list[tuple[Hashable, Any]]:
    """Each cell's levels, count and share of the total."""
    levels = zip(cells.variables, cells.codes.T, strict=True)
    return [
        *((variable.title, variable.texts(codes)) for variable, codes in levels),
        *amounts(cells, cells.counts),
    ]


def amounts(cells: Cells, counts: Floats) -> list[tuple[Hashable, Any]]:
    return [("Count", count_texts(cells, counts)), ("Share", share_texts(counts / cells.total))]


def titles(variables: Sequence[Variable]) -> str:
    """The variables in a sentence: "a, b and c"."""
    *others, last = (variable.title for variable in variables)
    return f"{', '.join(others)} and {last}" if others else last


def of_facet(page: Page, place: int, notes: Sequence[str]) -> list[str]:
    """One panel's notes, each after the name of its facet."""
    return [
        note if page.facets is None else f"{page.facets.names[place]} – {note}" for note in notes
    ]
