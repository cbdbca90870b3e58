"""Sums over a lazy table's numeric columns.

A first pass finds each column's range and mean. Later ones sum deviations from that mean, in
units of that range, so a column far from zero keeps its digits and no square overflows.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from itertools import combinations_with_replacement
from typing import Any, Self

import narwhals as nw
import numpy as np

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.engines import NeedsMemoryError
from mvgrammar.data.engines.queries import Query
from mvgrammar.data.engines.table import LazyTable, row_of
from mvgrammar.data.lazy.weights import check_weights, count_sound, weight_of
from mvgrammar.data.numeric.constants import are_alike

# The engine is asked for a sum for each pair of columns.
MOST_COLUMNS = 100


@dataclass(frozen=True, eq=False)
class Ranges:
    """Each column's ends and mean, on the rows that have a weight. An empty column's are NaN."""

    low: Floats
    high: Floats
    mean: Floats

    @property
    def constant(self) -> Bools:
        return are_alike(self.low, self.high) | np.isnan(self.low)

    @property
    def unit(self) -> Floats:
        """A power of two near the range, by which numbers divide exactly."""
        _, power = np.frexp(np.nan_to_num(self.high / 2 - self.low / 2))
        return np.asarray(np.ldexp(1.0, np.clip(power, -1000, 1000)))

    def take(self, columns: Any) -> Self:
        return type(self)(*(getattr(self, f.name)[columns] for f in fields(self)))

    def deviations(self, values: Iterable[nw.Expr]) -> list[nw.Expr]:
        steps = zip(values, np.nan_to_num(self.mean).tolist(), self.unit.tolist(), strict=True)
        return [(value - mean) * (1 / unit) for value, mean, unit in steps]


@dataclass(frozen=True, eq=False)
class FirstPass:
    """The first pass: the rows' number and weight, and columns' missing and infinite values."""

    rows: int
    weight: float
    absent: Floats
    infinite: Floats
    ranges: Ranges


def first_pass(table: LazyTable, names: Sequence[Hashable], weights: Any = None) -> FirstPass:
    if len(names) > MOST_COLUMNS:
        raise NeedsMemoryError(
            f"An engine analyses up to {MOST_COLUMNS} columns at a time, not {len(names):,}.",
            "Choose some with columns=[...], or bring the table into memory.",
        )
    weight, places = weight_of(table, weights), range(len(names))
    columns = {f"v{j}": table.finite(name) for j, name in enumerate(names)}
    columns |= {f"i{j}": table.number(name).abs() == np.inf for j, name in enumerate(names)}
    sums: dict[Any, nw.Expr] = {"rows": nw.len()}
    w = nw.col("w")
    if weight is not None:
        columns["w"] = weight
        sums |= {"sound": count_sound(w), "total": w.sum()}
    for j in places:
        value = nw.col(f"v{j}")
        weighty = value if weight is None else nw.when(w > 0).then(value)
        sums |= {
            ("present", j): value.count(),
            ("infinite", j): nw.when(nw.col(f"i{j}")).then(1).count(),
            ("low", j): weighty.min(),
            ("high", j): weighty.max(),
            ("sum", j): (value if weight is None else value * w).sum(),
        }
        if weight is not None:
            sums["weight", j] = nw.when(~value.is_null()).then(w).sum()
    found = row_of(table.query.select(**columns), sums)
    if weight is not None:
        check_weights(weights, found["rows"], found["sound"], found["total"])
    kinds = "present", "infinite", "low", "high", "sum", "present" if weight is None else "weight"
    present, infinite, low, high, total, mass = (
        np.array([found[kind, j] for j in places]) for kind in kinds
    )
    with np.errstate(all="ignore"):
        mean = np.where(np.isfinite(total / mass), total / mass, low / 2 + high / 2)
    ranges = Ranges(low, high, np.clip(mean, low, high))
    rows = found["rows"]
    return FirstPass(int(rows), found.get("total", rows), rows - present, infinite, ranges)


def product_sums(
    values: Sequence[nw.Expr], weight: nw.Expr | None = None, tag: Hashable = None
) -> dict[Any, nw.Expr]:
    """Weighted sums of the values, keyed (tag, i), and of their products, keyed (tag, i, j)."""
    weighted = values if weight is None else [value * weight for value in values]
    sums: dict[Any, nw.Expr] = {(tag, i): value.sum() for i, value in enumerate(weighted)}
    for i, j in combinations_with_replacement(range(len(values)), 2):
        sums[tag, i, j] = (weighted[i] * values[j]).sum()
    return sums


def unpacked(found: dict[Any, float], size: int, tag: Hashable = None) -> tuple[Floats, Floats]:
    """The results of `product_sums` as a vector and a symmetric matrix."""
    places = range(size)
    products = [[found[tag, min(i, j), max(i, j)] for j in places] for i in places]
    return np.array([found[tag, i] for i in places]), np.array(products)


def named(query: Query, **groups: Sequence[nw.Expr]) -> tuple[Query, list[list[nw.Expr]]]:
    """A query of just these expressions, so that each is computed once, and their columns."""
    labelled = [{f"{g}{j}": e for j, e in enumerate(group)} for g, group in groups.items()]
    query = query.select(**{name: e for group in labelled for name, e in group.items()})
    return query, [[nw.col(name) for name in group] for group in labelled]
