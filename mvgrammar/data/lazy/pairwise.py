"""Sums of squares and products for each pair of columns, on the rows that have both."""

from collections.abc import Hashable, Sequence
from typing import Any

import narwhals as nw
import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.engines.table import LazyTable, row_of
from mvgrammar.data.lazy.sums import FirstPass, Ranges, named, product_sums, unpacked

# A difference of sums that keeps less than this share of them has lost too many digits.
_LEAST_KEPT = 1e-5


def pair_sums(
    table: LazyTable, names: Sequence[Hashable], seen: FirstPass
) -> tuple[Floats, Floats, Floats]:
    """Square matrices of counts, centred products and centred squares, as in `PairSums`."""
    ranges, incomplete = seen.ranges, seen.absent > 0
    values = [
        table.finite(n) if g else table.number(n) for n, g in zip(names, incomplete, strict=True)
    ]
    counts, sums, raw, cross = _about_the_means(table, values, seen)
    means = sums / np.maximum(counts, 1)
    cross, squares = cross - means * sums.T, raw - means * sums
    flat = (counts < 2) | ranges.constant[:, None]
    squares[flat] = 0
    doubtful = (squares < _LEAST_KEPT * raw) & ~flat & ~flat.T
    if len(pairs := np.argwhere(np.triu(doubtful | doubtful.T))):
        centers = ranges.mean[:, None] + means * ranges.unit[:, None]
        again = _about_their_own(table, values, ranges, centers, pairs)
        for (i, j), products in zip(pairs, again, strict=True):
            (squares[i, j], cross[i, j]), (cross[j, i], squares[j, i]) = products
    return counts, cross, squares


def _about_the_means(
    table: LazyTable, values: list[nw.Expr], seen: FirstPass
) -> tuple[Floats, Floats, Floats, Floats]:
    """Counts, sums, squares and products. Only an incomplete column needs sums of its own rows."""
    size, incomplete = len(values), np.flatnonzero(seen.absent).tolist()
    deviations = seen.ranges.deviations(values)
    held = [(~values[j].is_null()).cast(nw.Float64) for j in incomplete]
    filled = [d.fill_null(0.0) if j in incomplete else d for j, d in enumerate(deviations)]
    query, (filled, held) = named(table.query, d=filled, h=held)
    wanted = product_sums(filled)
    for j, has in zip(incomplete, held, strict=True):
        for i, value in enumerate(filled):
            wanted["sum", i, j] = (value * has).sum()
            wanted["square", i, j] = (value * value * has).sum()
        for i, other in zip(incomplete, held, strict=True):
            if i < j:
                wanted["count", i, j] = (other * has).sum()
    found = row_of(query, wanted)

    totals, cross = unpacked(found, size)
    present = seen.rows - seen.absent
    counts = np.minimum.outer(present, present)
    sums, raw = (np.repeat(whole[:, None], size, axis=1) for whole in (totals, np.diag(cross)))
    matrices = {"sum": sums, "square": raw, "count": counts}
    for (what, *place), total in found.items():
        if what in matrices:
            matrices[what][tuple(place)] = total
    return np.minimum(counts, counts.T), sums, raw, cross


def _about_their_own(
    table: LazyTable, values: list[nw.Expr], ranges: Ranges, centers: Floats, pairs: Ints
) -> list[Floats]:
    """One more pass for all the pairs whose shared rows lie far from a column's mean."""
    wanted: dict[Any, nw.Expr] = {}
    for k, (i, j) in enumerate(pairs):
        shared = ~values[i].is_null() & ~values[j].is_null()
        both = [nw.when(shared).then(values[side]) for side in (i, j)]
        pair_ranges = Ranges(ranges.low[[i, j]], ranges.high[[i, j]], centers[[i, j], [j, i]])
        wanted |= product_sums(pair_ranges.deviations(both), tag=k) | {
            ("count", k): both[0].count()
        }
        for side, value in enumerate(both):
            wanted |= {("low", k, side): value.min(), ("high", k, side): value.max()}
    found, results = row_of(table.query, wanted), []
    for k in range(len(pairs)):
        sums, products = unpacked(found, 2, k)
        low, high = (np.array([found[end, k, 0], found[end, k, 1]]) for end in ("low", "high"))
        varies = ~Ranges(low, high, low).constant
        products = products - np.outer(sums, sums) / found["count", k]
        results.append(products * np.outer(varies, varies))
    return results
