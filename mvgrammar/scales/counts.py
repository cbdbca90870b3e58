"""A contingency table under its variables' scales."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import cast

import numpy as np
import pandas as pd

from mvgrammar.data.columns import as_category
from mvgrammar.data.contingency.states import families
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.labels import label_index
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.scale import over


@dataclass(frozen=True, eq=False)
class Shown(Variable):
    """A variable with its titles, labels and colours. `scaled` has a row for each of its codes."""

    scaled: Scaled

    @property
    def column(self) -> Scaled:
        return self.scaled


def scaled_cells(scales: Scales, parts: list[Cells]) -> list[Cells]:
    """Cells of one table in their scales' order. Variables that share levels share those scales."""
    variables, ranks = list(parts[0].variables), {}
    for members in families(variables):
        own = [variables[k].values(np.arange(len(variables[k]))) for k in members]
        levels = label_index(level for series in own for level in series.cat.categories).unique()
        joined = pd.Series(pd.concat([series.cat.set_categories(levels) for series in own]))
        columns = []
        for series in own:
            joined.name = series.name
            columns.append(scales.column(joined, "levels"))
        common = reduce(over, (replace(column.scale, title=None) for column in columns))
        starts = np.cumsum([0, *map(len, own)])
        for k, column, start in zip(members, columns, starts, strict=False):
            plain = replace(as_category(joined), name=column.name, heading=column.heading)
            scaled = Scaled.of(plain, over(column.scale, common))
            scaled = replace(scaled, ordered=any(c.ordered for c in columns))
            variable = variables[k]
            scaled = scaled.take(slice(start, start + len(variable)))
            order = np.argsort(scaled.codes) if scaled.scale.order else np.arange(len(variable))
            ranks[k] = order.argsort()
            variables[k] = Shown(
                variable.name,
                variable.dtype,
                variable.places[order],
                scaled.take(order),
                loose=variable.loose and not (scaled.scale.order or scaled.ordered),
            )

    def ordered(cells: Cells) -> Cells:
        codes = np.column_stack([ranks[k][own] for k, own in enumerate(cells.codes.T)])
        return replace(cells, variables=tuple(variables), codes=codes).take(
            np.lexsort(codes.T[::-1])
        )

    return list(map(ordered, parts))


def column_of(cells: Cells, axis: int) -> Scaled:
    """A scaled variable, with a row for each of its codes."""
    return cast(Scaled, cells.variables[axis].column)
