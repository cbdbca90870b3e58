"""The arithmetic of distances: by matrix products where that is quicker, and as accurate.

A product gives |x − y|² as |x|² + |y|² − 2xy, which cancels when the rows are close. So columns
are shifted towards zero first, and the pairs that are still close are computed again, directly.
"""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import DataError, check_choice

ANGULAR = ("correlation", "cosine")
_EUCLIDEAN = ("euclidean", "minkowski", "sqeuclidean", "seuclidean", "mahalanobis")
# To these a column in which two rows agree adds nothing.
_DIFFERENCE_METRICS = ("cityblock", "manhattan", "chebyshev", "canberra", "hamming")
_PRESENCE_METRICS = ("jaccard", "dice", "rogerstanimoto", "russellrao", "sokalsneath", "yule")
# These are for counts, shares or presence, which standardizing would make nonsense of.
ABUNDANCE_METRICS = ("braycurtis", "jensenshannon", "canberra", *_PRESENCE_METRICS)
ALWAYS_DEFINED = (*_EUCLIDEAN, *_DIFFERENCE_METRICS)
NAMES = (
    *_EUCLIDEAN[:1],
    *ANGULAR,
    *_DIFFERENCE_METRICS,
    *("braycurtis", "jensenshannon"),
    *_PRESENCE_METRICS,
    *_EUCLIDEAN[1:],
)
_VEGAN = (
    " Unlike vegan's, 'jaccard' reads only presence, and 'canberra' is not divided by the number"
    " of columns present."
)
# What users of R ask for.
_R_NAMES = {
    "bray": f"Did you mean 'braycurtis'?{_VEGAN}",
    "binary": "Did you mean 'jaccard'?",
    "sorensen": "Did you mean 'dice'?",
    "maximum": "Did you mean 'chebyshev'?",
    "pearson": "Did you mean 'correlation'?",
    "hellinger": "Use transform='hellinger', with the Euclidean metric.",
    "aitchison": "Use transform='clr', with the Euclidean metric.",
}

# A result below this share of the terms that cancelled has lost three digits.
_CLOSE = 1e-3
_ROOT_OF_ROUNDING = 3e-8
_BLOCK_ROWS, _BLOCK_COLUMNS = 128, 2048
# Direct sums are as quick up to this many columns or terms, and break ties as R's do.
_FEW_COLUMNS, _FEW_TERMS = 10, 10_000_000

RowDistances: TypeAlias = Iterator[Floats]  # each row's distances to the rows after it


def check(metric: object) -> None:
    if isinstance(metric, str) and (hint := _R_NAMES.get(metric.casefold())):
        raise DataError(f"metric={metric!r} is not an option. {hint}")
    check_choice("metric", metric, NAMES)


def between_rows(values: Floats, metric: str) -> Floats:
    """Condensed distances: NaN where rows share no column, infinite where they are undefined."""
    if metric in _EUCLIDEAN:
        return _euclidean(values, metric)
    metric = "cityblock" if metric == "manhattan" else metric
    gaps = np.isnan(values)
    if metric in _PRESENCE_METRICS:
        values = np.where(gaps, np.nan, values != 0)
    if metric not in _DIFFERENCE_METRICS:
        return _condensed(_by_gap_pattern(values, metric), len(values))
    if gaps.any():
        by_row = (_from_row(row, values[i + 1 :], metric) for i, row in enumerate(values[:-1]))
        return _condensed(by_row, len(values))
    return _pdist(values, metric)


def angular(values: Floats, centered: bool) -> tuple[Floats, Bools]:
    """One minus the cosine or correlation, and the rows for which it was undefined."""
    present = ~np.isnan(values)
    units, flat = _unit_rows(values, present, centered)
    if not present.all():
        by_row = _angles_with_gaps(values, units, present, centered, flat)
        return _condensed(by_row, len(values)), flat & present.any(axis=1)
    if flat.any():
        # A direction of their own is at right angles to every other row.
        units = np.column_stack([units, flat])
    distances = _squares(units)
    distances /= 2
    return distances, flat


def _euclidean(values: Floats, metric: str) -> Floats:
    largest = max(np.fmax.reduce(values, None, initial=0), -np.fmin.reduce(values, None, initial=0))
    # Squares of extreme numbers would overflow or vanish. A power of two changes no digit.
    unit = 1.0 if 1e-100 < largest < 1e100 else float(np.ldexp(1.0, np.frexp(largest)[1] - 1))
    values = values if unit == 1 else values / unit
    if metric in ("seuclidean", "mahalanobis"):
        values, unit = _whitened(values, metric), 1.0
    distances = _squares(values)
    if metric != "sqeuclidean":
        np.sqrt(distances, out=distances)
    if unit != 1:
        distances *= unit * unit if metric == "sqeuclidean" else unit
    return distances


def _whitened(values: Floats, metric: str) -> Floats:
    """Coordinates in which the metric is the Euclidean one."""
    present = ~np.isnan(values)
    units = _unit_rows(values.T, present.T, centered=True)[0].T
    if metric == "seuclidean":
        return np.where(present, units * np.sqrt(np.maximum(present.sum(axis=0) - 1, 0)), np.nan)
    left, singular, _ = np.linalg.svd(units, full_matrices=False)
    if not present.all() or len(values) <= values.shape[1] or singular[-1] <= 1e-10 * singular[0]:
        raise DataError(
            "metric='mahalanobis' needs more rows than columns, no missing value, and no "
            "column that is constant or follows from the others. "
            "Choose another metric, such as 'seuclidean'."
        )
    return np.asarray(left * np.sqrt(len(values) - 1))


def _squares(values: Floats) -> Floats:
    """Squared Euclidean distances."""
    size, width = values.shape
    if np.isnan(values).any():
        return _condensed(_squares_with_gaps(values), size)
    if width <= _FEW_COLUMNS or size * size * width <= 2 * _FEW_TERMS:
        return _pdist(values, "sqeuclidean")
    return _condensed(_squares_by_product(values), size)


def _squares_by_product(values: Floats) -> RowDistances:
    by_row = _wide(values) if len(values) < values.shape[1] else _tall(values)
    for i, (row_distances, length) in enumerate(by_row):
        # Rows that are close have nearly the same length.
        if row_distances.min() <= (floor := 2 * _CLOSE * length):
            close = np.flatnonzero(row_distances <= floor)
            row_distances[close] = _cdist(values[i], values[i + 1 + close], "sqeuclidean")
        yield row_distances


def _tall(values: Floats) -> Iterator[tuple[Floats, float]]:
    """Each row's squared distances to later rows and its squared length, by blocks of rows."""
    size, shifted = len(values), values - _origin(values)
    lengths, ones = np.einsum("ij,ij->i", shifted, shifted), np.ones(size)
    # With a column of squared lengths and one of ones, a single product gives the distances.
    right, buffer = np.column_stack([shifted, lengths, ones]), np.empty(_BLOCK_ROWS * size)
    for start in range(0, size - 1, _BLOCK_ROWS):
        rows = slice(start, min(start + _BLOCK_ROWS, size - 1))
        left = np.column_stack([-2 * shifted[rows], ones[rows], lengths[rows]])
        block = buffer[: len(left) * (size - start)].reshape(len(left), -1)
        for k, row in enumerate(np.matmul(left, right[start:].T, out=block)):
            yield row[k + 1 :], lengths[start + k]


def _wide(values: Floats) -> Iterator[tuple[Floats, float]]:
    """The same from a block of columns at a time, which saves a copy of the table."""
    origin, gram = _origin(values), np.zeros((len(values), len(values)))
    for start in range(0, values.shape[1], _BLOCK_COLUMNS):
        columns = slice(start, start + _BLOCK_COLUMNS)
        block = values[:, columns] - origin[columns]
        gram += block @ block.T
    lengths = np.diagonal(gram)
    for i, length in enumerate(lengths[:-1]):
        yield length + lengths[i + 1 :] - 2 * gram[i, i + 1 :], length


def _squares_with_gaps(values: Floats) -> RowDistances:
    present = ~np.isnan(values)
    shifted = np.where(present, values - _origin(values), 0.0)
    mask, squared = present.astype(float), shifted * shifted
    for i, product in _products(len(values)):
        shared, terms = product(mask, mask), product(squared, mask) + product(mask, squared)
        row_distances = terms - 2 * product(shifted, shifted)
        close = np.flatnonzero(row_distances <= _CLOSE * terms)
        row_distances *= values.shape[1] / np.maximum(shared, 1)
        if close.size:
            row_distances[close] = _from_row(values[i], values[i + 1 + close], "sqeuclidean")
        yield row_distances


def _angles_with_gaps(
    values: Floats, units: Floats, present: Bools, centered: bool, flat: Bools
) -> RowDistances:
    """Also marks in `flat` the rows that are flat on just the columns shared with another."""
    mask, squared = present.astype(float), units * units
    for i, product in _products(len(values)):
        shared, xy = np.maximum(product(mask, mask), 1), product(units, units)
        xx, yy = product(squared, mask), product(mask, squared)
        terms = xx * yy
        if centered:
            x, y = product(units, mask), product(mask, units)
            xx, yy, xy = xx - x * x / shared, yy - y * y / shared, xy - x * y / shared
        accurate = xx * yy > _CLOSE * terms
        row_distances = 1 - xy / np.sqrt(np.where(accurate, xx * yy, 1))
        if (recomputed := np.flatnonzero(~accurate | (row_distances < _CLOSE))).size:
            both = present[i] & present[i + 1 + recomputed]
            first, first_flat = _unit_rows(np.broadcast_to(values[i], both.shape), both, centered)
            second, second_flat = _unit_rows(values[i + 1 + recomputed], both, centered)
            overlap = both.any(axis=1)
            direct = np.square(first - second).sum(axis=1) / 2
            row_distances[recomputed] = np.where(
                overlap, np.where(first_flat ^ second_flat, 1, direct), np.nan
            )
            # Rows that meet in one column have no correlation, and aren't alike for that.
            row_distances[recomputed[(both.sum(axis=1) == 1) & centered]] = 1
            flat[i] |= (first_flat & overlap).any()
            flat[i + 1 + recomputed] |= second_flat & overlap
        yield row_distances


def _products(size: int) -> Iterator[tuple[int, Callable[[Floats, Floats], Floats]]]:
    """Each row i with a function for `a[i] @ b[i + 1 :].T`, which works a block at a time."""
    blocks: dict[tuple[int, int], Floats] = {}

    def product(a: Floats, b: Floats) -> Floats:
        if (id(a), id(b)) not in blocks:
            blocks[id(a), id(b)] = a[i : i + _BLOCK_ROWS] @ b[i:].T
        return blocks[id(a), id(b)][i % _BLOCK_ROWS, i % _BLOCK_ROWS + 1 :]

    for i in range(size - 1):
        if i % _BLOCK_ROWS == 0:
            blocks.clear()
        yield i, product


def _origin(values: Floats) -> Floats:
    """A typical value of each column. Being one of its values, it keeps whole numbers whole."""
    sample = np.sort(values[:: max(1, len(values) // 15)], axis=0)
    middle = np.maximum((~np.isnan(sample)).sum(axis=0) - 1, 0) // 2
    return np.asarray(np.nan_to_num(sample[middle, np.arange(values.shape[1])]))


def _unit_rows(values: Floats, present: Bools, centered: bool) -> tuple[Floats, Bools]:
    """Rows of length one with zeros where missing, and which rows had no length."""
    rows = np.where(present, values, 0.0)
    size = np.maximum(rows.max(axis=1), -rows.min(axis=1))[:, None]
    if centered:
        # The second pass takes out what rounding left of a mean far from zero.
        for _ in range(2):
            rows -= (rows.sum(axis=1) / np.maximum(present.sum(axis=1), 1))[:, None]
            rows *= present
    spread = np.maximum(rows.max(axis=1), -rows.min(axis=1))[:, None]
    flat = spread <= 2 * np.spacing(size)
    rows /= np.where(flat, np.inf, spread)
    rows /= np.where(flat, 1, np.sqrt(np.einsum("ij,ij->i", rows, rows))[:, None])
    return rows, flat[:, 0]


def _from_row(row: Floats, others: Floats, metric: str) -> Floats:
    """One row's distances to others, on the columns that each shares with it."""
    gaps = np.isnan(others) | np.isnan(row)
    filled = np.nan_to_num(row)
    distances = _cdist(filled, np.where(gaps, filled, others), metric)
    shared = len(row) - gaps.sum(axis=1)
    if metric != "chebyshev":
        distances *= len(row) / np.maximum(shared, 1)
    return np.where(shared > 0, distances, np.nan)


def _by_gap_pattern(values: Floats, metric: str) -> RowDistances:
    """Any metric, for the rows that lack the same columns, at once."""
    present = ~np.isnan(values)
    patterns, kinds = np.unique(present, axis=0, return_inverse=True)
    for i, row in enumerate(values[:-1]):
        row_distances = np.full(len(values) - i - 1, np.nan)
        for kind in np.unique(kinds[i + 1 :]):
            shared, places = present[i] & patterns[kind], np.flatnonzero(kinds[i + 1 :] == kind)
            if shared.any():
                others = values[i + 1 + places][:, shared]
                found = _cdist(row[shared], others, metric)
                if metric == "jensenshannon":
                    found[_have_one_profile(row[shared], others, found)] = 0
                for place in np.flatnonzero(~np.isfinite(found) | (found < 0)):
                    found[place] = 0 if (others[place] == row[shared]).all() else np.inf
                row_distances[places] = found
        yield row_distances


def _have_one_profile(row: Floats, others: Floats, found: Floats) -> Bools:
    """The rows whose divergence is rounding about zero, of which SciPy's root is noise or NaN."""
    same = ~(found > _ROOT_OF_ROUNDING)
    same[same] = (others[same] >= 0).all(axis=1) & others[same].any(axis=1)
    return np.asarray(same & (row >= 0).all() & row.any())


def _condensed(by_row: RowDistances, size: int) -> Floats:
    distances, start = np.empty(size * (size - 1) // 2), 0
    for row_distances in by_row:
        distances[start : start + len(row_distances)] = row_distances
        start += len(row_distances)
    return distances


def _pdist(values: Floats, metric: Any) -> Floats:
    from scipy.spatial.distance import pdist

    return np.asarray(pdist(np.ascontiguousarray(values), metric))


def _cdist(row: Floats, others: Floats, metric: Any) -> Floats:
    from scipy.spatial.distance import cdist

    return np.asarray(cdist(row[None], others, metric)[0])
