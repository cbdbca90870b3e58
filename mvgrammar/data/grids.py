"""Numbers that lie on a grid, such as counts, ratings, codes, or means of a few answers."""

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats

_MOST_STEPS, _MOST_CODES = 400, 10
# Of a step: sixths are often stored with two decimals.
_SLACK = 0.08


def grid_step(values: Floats) -> float:
    """The step of an even grid that holds all these finite values, which repeat; otherwise 0."""
    # The first rows settle most columns.
    if len(pd.unique(values[: 2 * _MOST_STEPS])) > _MOST_STEPS:
        return 0.0
    known = np.sort(pd.unique(values))
    if not 1 < len(known) < min(len(values), _MOST_STEPS + 1):
        return 0.0
    gaps = np.diff(known)
    if gaps.min() < np.ptp(known) / 1e6:
        return 0.0
    steps = np.rint(gaps / gaps[gaps < 1.5 * gaps.min()].mean())
    step = float(np.ptp(known) / steps.sum())
    return step if (np.abs(gaps / step - steps) < _SLACK).all() else 0.0


def are_codes(values: Floats) -> bool:
    """Whether numbers are a few whole ones that repeat, and so more likely levels than amounts."""
    if len(pd.unique(values[:500])) > _MOST_CODES + 1:
        return False
    present = values[np.isfinite(values)]
    known = pd.unique(present)
    return 0 < len(known) <= min(_MOST_CODES, len(present) / 2) and not (known % 1).any()
