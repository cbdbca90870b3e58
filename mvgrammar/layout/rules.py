"""Fewer lines that draw the same picture."""

import numpy as np

from mvgrammar.data.arrays import Floats


def fused(lines: Floats) -> Floats:
    """Level and upright lines (x, y, x2, y2) on whole pixels, with those that overlap as one.

    However many go in, the pixels that they cover bound how many come out.
    """
    snapped = np.floor(lines) + 0.5
    upright = snapped[:, 0] == snapped[:, 2]
    across = [1, 0, 3, 2]
    return np.vstack([_joined(snapped[upright]), _joined(snapped[~upright][:, across])[:, across]])


def _joined(lines: Floats) -> Floats:
    """The same for upright lines alone."""
    spans = np.column_stack([lines[:, 0], np.sort(lines[:, [1, 3]], axis=1)])
    runs: list[list[float]] = []
    for x, low, high in spans[np.lexsort(spans.T[::-1])].tolist():
        if runs and runs[-1][0] == x and low <= runs[-1][3] + 1:
            runs[-1][3] = max(runs[-1][3], high)
        else:
            runs.append([x, low, x, high])
    return np.array(runs).reshape(-1, 4)
