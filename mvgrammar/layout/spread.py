"""Labels along one line: moved apart as little as possible, or thinned out."""

import numpy as np

from mvgrammar.data.arrays import Floats, Ints


def spread(wanted: Floats, sizes: Floats, low: float, high: float) -> Floats:
    """The centres nearest to `wanted` at which items keep their order and don't overlap.

    They stay from `low` to `high` if they fit there, and overhang both ends alike if not.
    """
    packed = np.cumsum(sizes) - sizes / 2
    slack = high - low - sizes.sum()
    if slack < 0:
        return np.asarray(packed + low + slack / 2)
    # Each item's shift from the packed row may only grow along it: an isotonic regression.
    runs: list[tuple[float, int]] = []
    for total in wanted - packed:
        items = 1
        while runs and runs[-1][0] / runs[-1][1] > total / items:
            earlier, more = runs.pop()
            total, items = total + earlier, items + more
        runs.append((total, items))
    shifts = np.repeat([total / items for total, items in runs], [items for _, items in runs])
    return np.asarray(packed + np.clip(shifts, low, low + slack))


def thinned(places: Floats, importance: Floats, distance: float) -> Ints:
    """The items that stay where they are, at least `distance` apart, the most important first."""
    kept: list[int] = []
    for item in np.argsort(-importance, kind="stable"):
        if (np.abs(places[kept] - places[item]) >= distance).all():
            kept.append(item)
    return np.sort(kept)
