"""What the charts of counts share: counting their table, a facet at a time."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.crossings import untangled
from mvgrammar.data.arrays import Ints, Table
from mvgrammar.data.contingency.counting import check_levels, count_cells
from mvgrammar.data.contingency.states import in_order
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.labels import label_index
from mvgrammar.data.rows import Rows
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.tables import header_of
from mvgrammar.data.weighted_base import base_notes
from mvgrammar.layers.counts.paint import Paint
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.counts import scaled_cells
from mvgrammar.scales.keys import MOST_COLORS
from mvgrammar.scales.resolving import Scales


@dataclass(frozen=True, eq=False)
class Counting:
    """A table, and the arguments by which a chart counts it."""

    data: Table
    columns: Any
    options: Mapping[str, Any]

    def figure(self, plan: Callable[["Counting", Page], Plan]) -> Figure[Any]:
        header = header_of(self.data)
        # Copies, so that a chart drawn again shows the table as it was.
        data = self.data if is_lazy(self.data) else header
        counting = Counting(*copy_of((data, self.columns, self.options)))
        return Figure(partial(counting._plan, plan), columns_of(header), counting._split)

    def _plan(self, plan: Callable[["Counting", Page], Plan], page: Page) -> Plan:
        made = plan(self, page)
        notes = [*made.sheet.notes, *base_notes(self._cells(page.scales).base)]
        return replace(made, sheet=replace(made.sheet, notes=notes))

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

    def names(self, page: Page) -> list[Hashable]:
        cells = self._cells(page.scales)
        return cells.names[: len(cells.names) - cells.extra - cells.beyond]

    def parts(
        self, page: Page, usual: int | None, untangle: bool = False
    ) -> tuple[list[Cells], Paint | None]:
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


def facet_prefixes(page: Page) -> list[str]:
    """What goes before each panel's own notes."""
    return [""] if page.facets is None else [f"{name} – " for name in page.facets.names]


def levels_of(variable: Variable, codes: Ints) -> Scaled:
    """A variable along an axis, with just the levels that occur."""
    column = cast(Scaled, variable.column)
    names = tuple(column.names[code] for code in column.codes)
    return replace(column, values=codes.astype(float), levels=tuple(variable.texts()), names=names)


def cell_rows(cells: Cells, **columns: Any) -> Rows:
    """A row for each cell, with its levels and some more columns."""
    levels = {
        v.name: v.values(codes) for v, codes in zip(cells.variables, cells.codes.T, strict=True)
    }
    table = pd.DataFrame(dict(enumerate((levels | columns).values())))
    return Rows(table.set_axis(label_index(levels | columns), axis=1), np.arange(len(cells)))
