"""Columns that vary by no more than rounding, as 0.1 + 0.2 does from 0.3."""

from collections.abc import Hashable, Sequence
from itertools import compress

import numpy as np

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import listing, warn
from mvgrammar.data.numeric.blocks import Blocks, blocks, mapped

# A sum of dozens of terms, such as a row's total, ends within so many of its last digit's steps.
_STEPS = 16
# A float16 has too few digits to spare that many.
_COARSEST = 2e-3


def are_alike(low: Floats, high: Floats) -> Bools:
    """Whether each least and greatest value differ only by rounding."""
    return np.asarray(high - low <= _STEPS * np.spacing(np.maximum(np.abs(low), np.abs(high))))


def extremes(values: Blocks) -> tuple[Floats, Floats]:
    """Each column's least and greatest value. NaN is skipped, unless there is nothing else."""
    low = high = np.full(values.shape[1], np.nan)
    for _, block in blocks(values):
        low = np.fmin(low, np.fmin.reduce(block, axis=0, initial=np.nan))
        high = np.fmax(high, np.fmax.reduce(block, axis=0, initial=np.nan))
    return low, high


def is_constant(values: Blocks) -> Bools:
    # Most columns show in a few rows that they vary.
    flat = are_alike(*extremes(values[:: max(1, len(values) // 50)]))
    if flat.any():
        flat[flat] = are_alike(*extremes(mapped(values, lambda block: block[:, flat])))
    return flat


def warn_of_constants(values: Blocks, names: Sequence[Hashable]) -> None:
    """For columns that a default took and that stay in. A species that is never seen does no harm.

    Among a few rows, equal counts are chance. An array's columns are all of one kind.
    """
    flat = is_constant(values) & np.array([isinstance(name, str) for name in names])
    if len(values) < 5 or flat.all() or not flat.any():
        return
    flat[flat] = extremes(mapped(values, lambda block: block[:, flat]))[0] != 0
    if flat.any():
        warn(
            f"Analysed {listing(compress(names, flat))}, which is constant. That tells no rows "
            "apart, but distorts shares and distances such as Bray-Curtis. Name the columns to "
            "analyse."
        )


def leveled(values: Blocks, precision: Floats) -> Blocks:
    """A table in which each column that varies only within its relative `precision` doesn't."""
    if not precision.any():
        return values
    slack = np.minimum(_STEPS * precision, _COARSEST)

    def are_close(low: Floats, high: Floats) -> Bools:
        with np.errstate(invalid="ignore"):  # a column of infinities
            return np.asarray(high - low < slack * np.minimum(np.abs(low), np.abs(high)))

    if not are_close(*extremes(values[:: max(1, len(values) // 50)])).any():
        return values
    low, high = extremes(values)
    if not (flat := are_close(low, high) & (low < high)).any():
        return values
    return mapped(values, lambda block: np.where(flat & ~np.isnan(block), low, block))
