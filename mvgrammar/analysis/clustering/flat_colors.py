"""A heatmap in which a few columns of large numbers leave the rest one colour."""

from collections.abc import Callable

import numpy as np

from mvgrammar.analysis.clustering.arrangement import Arrangement, Pair, Preprocessing
from mvgrammar.data.errors import listing, warn

# Values within this share of a ramp look like one colour.
_FLAT = 1 / 20
# Two values may lie close together by chance.
_FEWEST_VALUES = 3


def warn_of_flat_colors(
    matrix: Arrangement, treatment: Preprocessing, rounded: Callable[[float, float], Pair]
) -> None:
    """Warn if half of the columns, or of the rows, vary too little for the colours to show it."""
    chosen = treatment.scale or treatment.transform or treatment.clip or treatment.limits
    if chosen or matrix.dtype is not None or min(matrix.treated.shape) < 2:
        return
    low, high = rounded(*treatment.ends(matrix.treated))
    for side, lines, remedy in (
        (matrix.columns, matrix.treated, "scale=True"),
        (matrix.rows, matrix.treated.T, "scale=True, along='rows'"),
    ):
        spans = np.fmax.reduce(lines) - np.fmin.reduce(lines)
        # Rows differ in level in any table of related columns. Only their spreads tell of units.
        reach = high - low if side is matrix.columns else min(high - low, np.nanmax(spans))
        flat = (spans > 0) & (spans < _FLAT * reach)
        if len(lines) >= _FEWEST_VALUES and flat.any() and 2 * flat.sum() >= (spans > 0).sum():
            warn(
                f"The colours run from {low:.3g} to {high:.3g}, which leaves {flat.sum():,} of the "
                f"{len(side):,} {side.noun}s one flat colour ({listing(side.labels[flat], 3)}). "
                f"If the {side.noun}s' units differ, pass {remedy}. For counts, pass "
                "transform='log'. To keep these colours, give limits=."
            )
            return
