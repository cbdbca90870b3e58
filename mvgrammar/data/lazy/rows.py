"""The rows of a lazy table that a fit kept, and linear functions of them."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import narwhals as nw
import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.engines.queries import Query
from mvgrammar.data.engines.table import LazyTable, row_of


@dataclass(frozen=True, eq=False)
class Linear:
    """Outputs that are (columns − center) @ coefficients."""

    names: tuple[Hashable, ...]
    center: Floats
    coefficients: Floats


@dataclass(frozen=True, eq=False)
class LazyRows:
    """The `kept` rows of `total` that have a value in each of the `required` columns.

    `fills` stand in for the missing values of other columns. `weights` names a column, whose sum is
    `total_weight`.
    """

    table: LazyTable
    total: int
    kept: int
    required: tuple[Hashable, ...] = ()
    fills: Mapping[Hashable, float] = field(default_factory=dict)
    weights: Hashable | None = None
    total_weight: float = 1.0

    @property
    def weight(self) -> nw.Expr | None:
        """Each row's share of the weight, which is safe to square."""
        if self.weights is None:
            return None
        return self.table.number(self.weights) * (1 / self.total_weight)

    @property
    def complete(self) -> nw.Expr:
        present = [~self.table.finite(name).is_null() for name in self.required]
        return nw.all_horizontal(*present, ignore_nulls=False) if present else nw.lit(True)

    @property
    def query(self) -> Query:
        return self.table.query.filter(self.complete) if self.required else self.table.query

    def value(self, name: Hashable) -> nw.Expr:
        if name in self.fills:
            return self.table.finite(name).fill_null(self.fills[name])
        return self.table.number(name)

    def outputs(self, linear: Linear) -> list[nw.Expr]:
        steps = zip(linear.names, linear.center.tolist(), strict=True)
        centred = [self.value(name) - center for name, center in steps]
        return [
            _total([value * factor for value, factor in zip(centred, factors, strict=True)])
            for factors in linear.coefficients.T.tolist()
        ]

    def placed(self, linear: Linear, titles: Sequence[str]) -> Any:
        """The engine's own lazy table of the outputs, then the columns that they don't use."""
        outputs = dict(zip(titles, self.outputs(linear), strict=True))
        others = [name for name in self.table.plain if name not in linear.names]
        return self.table.beside(self.query, outputs, others)


def _total(terms: Sequence[nw.Expr]) -> nw.Expr:
    """A sum taken in halves, as engines limit how deep an expression may nest."""
    half = len(terms) // 2
    return _total(terms[:half]) + _total(terms[half:]) if half else terms[0]


def new_rows(
    table: LazyTable, names: tuple[Hashable, ...], fill: Floats | None
) -> tuple[LazyRows, int]:
    """The rows that a fit can place, and the number of missing values. This takes a pass."""
    everything = LazyRows(table, 0, 0, names)
    sums: dict[Any, nw.Expr] = {j: table.finite(name).count() for j, name in enumerate(names)}
    sums |= {"rows": nw.len(), "kept": nw.when(everything.complete).then(1).count()}
    found = row_of(table.query, sums)
    total = int(found["rows"])
    absent = total - np.array([found[j] for j in range(len(names))])
    incomplete = np.flatnonzero(absent)
    if fill is None:
        rows = LazyRows(table, total, int(found["kept"]), tuple(names[j] for j in incomplete))
    else:
        rows = LazyRows(table, total, total, fills={names[j]: float(fill[j]) for j in incomplete})
    return rows, int(absent.sum())
