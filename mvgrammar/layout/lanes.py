"""Room along a category's axis, on which level k owns the band from k − 0.5 to k + 0.5."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats, Ints

_FILLED = 0.8
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, eq=False)
class Lanes:
    """Each band split among the groups that occur in it. `offsets` is levels × groups."""

    offsets: Floats
    width: float

    def center(self, levels: ArrayLike, groups: ArrayLike) -> Floats:
        at = np.asarray(levels, dtype=np.intp)
        return np.asarray(at + self.offsets[at, np.asarray(groups, dtype=np.intp)])


def lanes_of(levels: Ints, groups: Ints) -> Lanes:
    """Lanes of one width, side by side around the middle of each band."""
    occurs = np.zeros((levels.max(initial=0) + 1, groups.max(initial=0) + 1), dtype=bool)
    occurs[levels, groups] = True
    neighbours = occurs.sum(axis=1, keepdims=True)
    width = _FILLED / max(int(neighbours.max()), 1)
    return Lanes((occurs.cumsum(axis=1) - (neighbours + 1) / 2) * width, width)


def jitter(cells: Ints, along: Floats) -> Floats:
    """Offsets from −0.5 to 0.5 that part the rows of a cell that are neighbours in `along`.

    Steps of the golden ratio spread more evenly than chance, and the same way every time.
    A little seeded noise hides their lattice.
    """
    order = np.lexsort((along, cells))
    turn = np.empty(len(cells))
    turn[order] = np.arange(len(cells)) - np.searchsorted(cells[order], cells[order])
    noise = np.random.default_rng(0).uniform(-0.12, 0.12, len(cells)) * (turn > 0)
    return np.asarray((turn * _GOLDEN + noise + 0.5) % 1 - 0.5)
