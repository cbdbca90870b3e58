"""P-values adjusted for the number of tests, as by R's p.adjust."""

from typing import Literal, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Floats

Adjustment: TypeAlias = Literal["holm", "fdr"] | None
ADJUSTMENTS = ("holm", "fdr", None)


def adjusted(p_values: Floats, adjust: Adjustment) -> Floats:
    """A missing p-value stays missing, and doesn't count as a test."""
    result = p_values.copy()
    if adjust is None:
        return result
    tests = np.count_nonzero(~np.isnan(p_values))
    order, ranks = np.argsort(p_values)[:tests], np.arange(tests)
    if adjust == "holm":
        result[order] = np.maximum.accumulate(p_values[order] * (tests - ranks))
    else:
        result[order] = np.minimum.accumulate((p_values[order] * tests / (ranks + 1))[::-1])[::-1]
    return np.minimum(result, 1)
