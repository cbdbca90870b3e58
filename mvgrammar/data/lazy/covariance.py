"""What `numeric_matrix` is to a table in memory: the means and covariances that a fit needs."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import narwhals as nw
import numpy as np

from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.engines.table import LazyTable, row_of
from mvgrammar.data.errors import DataError, check_choice, count, quote
from mvgrammar.data.lazy.rows import LazyRows
from mvgrammar.data.lazy.sums import FirstPass, Ranges, first_pass, named, product_sums, unpacked
from mvgrammar.data.numeric.changes import Changes, check_rows, check_usable
from mvgrammar.data.numeric.matrix import Missing, numeric_names
from mvgrammar.data.weights import names_column, variable_weights

# Centring afterwards may cancel all but this share of a sum of squares.
_LEAST_KEPT = 0.01


@dataclass(frozen=True, eq=False)
class Covariance:
    """Columns' means and their covariances, of which [i, j] is in units of unit[i] × unit[j].

    `usable` counts the rows that have a weight and no missing values.
    """

    rows: LazyRows
    usable: int
    names: tuple[Hashable, ...]
    column_weights: Floats
    center: Floats
    unit: Floats
    matrix: Floats

    def with_columns(self, keep: Bools) -> "Covariance":
        arrays = self.column_weights[keep], self.center[keep], self.unit[keep]
        matrix = self.matrix[np.ix_(keep, keep)]
        return Covariance(self.rows, self.usable, _flagged(self.names, keep), *arrays, matrix)


def covariance_of(
    data: Table,
    columns: Any,
    *,
    missing: Missing,
    drop_constant: bool,
    weights: Any,
    column_weights: Any,
) -> Covariance:
    """Two passes. One warning tells all that was left out or filled."""
    check_choice("missing", missing, ("drop", "mean", "raise"))
    table = LazyTable.of(data)
    skip = [weights] if names_column(table.header, weights) else []
    asked = numeric_names(table.header, columns, skip=skip)
    importance = variable_weights(asked, column_weights)
    seen = first_pass(table, asked, weights)
    check_rows(seen.rows, 2)
    if missing == "raise" and seen.absent.any():
        raise _first_missing(asked, seen)

    changes, used = Changes(), np.isfinite(seen.ranges.low)
    changes.empty(asked, ~used)
    names, incomplete = _flagged(asked, used), _flagged(asked, used & (seen.absent > 0))
    infinite = bool(seen.infinite[used].any())
    rows = LazyRows(
        table, seen.rows, seen.rows, incomplete, weights=weights, total_weight=seen.weight
    )
    if missing == "mean" and incomplete:
        means = dict(zip(asked, seen.ranges.mean.tolist(), strict=True))
        rows = replace(rows, required=(), fills={name: means[name] for name in incomplete})
        changes.filled(int(seen.absent[used].sum()), incomplete, infinite)

    found = _second_pass(rows, names, importance[used], seen.ranges.take(used))
    if found.rows.kept < seen.rows:
        changes.dropped(seen.rows - found.rows.kept, seen.rows, incomplete, infinite)
    if drop_constant:
        constant = np.diag(found.matrix) == 0
        changes.constant(names, constant)
        found = found.with_columns(~constant)
    changes.tell()
    return found


def _second_pass(
    rows: LazyRows,
    names: tuple[Hashable, ...],
    column_weights: Floats,
    ranges: Ranges,
    last: bool = False,
) -> Covariance:
    """It is made again if the rows kept lie far from the mean of all."""
    found = _sums(rows, names, ranges)
    check_usable(int(found["usable"]), 2)
    sums, products = unpacked(found, len(names))
    drift = sums / found["total"]
    centred = products - np.outer(sums, drift)
    if rows.required:
        low, high = (np.array([found[end, j] for j in range(len(names))]) for end in "<>")
    else:
        low, high = ranges.low, ranges.high
    kept_ranges = Ranges(low, high, np.clip(ranges.mean + drift * ranges.unit, low, high))
    varies = ~kept_ranges.constant
    if not last and (np.diag(centred) <= _LEAST_KEPT * np.diag(products))[varies].any():
        return _second_pass(rows, names, column_weights, kept_ranges, last=True)
    matrix = (
        centred * np.outer(varies, varies) / (found["total"] - found["squares"] / found["total"])
    )
    rows = replace(rows, kept=int(found["rows"]))
    usable = int(found["usable"])
    return Covariance(rows, usable, names, column_weights, kept_ranges.mean, ranges.unit, matrix)


def _sums(rows: LazyRows, names: Sequence[Hashable], ranges: Ranges) -> dict[Any, float]:
    values = [rows.value(name) for name in names]
    weights = [] if rows.weight is None else [rows.weight]
    query, (values, deviations, weights) = named(
        rows.query, v=values, d=ranges.deviations(values), w=weights
    )
    wanted = product_sums(deviations, *weights) | {"rows": nw.len()}
    for w in weights:
        values = [nw.when(w > 0).then(value) for value in values]
        wanted |= {"usable": values[0].count(), "total": w.sum(), "squares": (w * w).sum()}
    if rows.required:
        for j, value in enumerate(values):
            wanted |= {("<", j): value.min(), (">", j): value.max()}
    found = row_of(query, wanted)
    return dict.fromkeys(("usable", "total", "squares"), found["rows"]) | found


def _flagged(names: Sequence[Hashable], flags: Bools) -> tuple[Hashable, ...]:
    return tuple(compress(names, flags))


def _first_missing(names: Sequence[Hashable], seen: FirstPass) -> DataError:
    first = int(np.argmax(seen.absent > 0))
    what = "missing or infinite" if seen.infinite[first] else "missing"
    return DataError(
        f"The column {quote(names[first])} is {what} in {count(int(seen.absent[first]), 'row')} "
        f"({count(int(seen.absent.sum()), 'missing value')} in all). "
        "Pass missing='drop' or missing='mean'."
    )
