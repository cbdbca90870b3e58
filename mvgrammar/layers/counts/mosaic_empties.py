"""A mosaic's empty cells, gathered so that a sparse table stays quiet."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.contingency.table import Cells, groups, totals


@dataclass(frozen=True, eq=False)
class Empties:
    """The parts that hold nobody, each as one line with a circle on it.

    A part's `depth` is that of the variable whose split emptied it. `cells` has the one of its
    cells in which most are expected. `lines` are x, x2, y and y2, and `circles` x and y.
    """

    cells: Ints
    depths: Ints
    expected: Floats
    lines: Floats
    circles: Floats

    @classmethod
    def of(cls, cells: Cells, edges: Floats, expected: Floats) -> Self:
        empty, last = np.flatnonzero(cells.counts == 0), len(cells.shape) - 1
        depths = np.sum([filled(cells, depth) for depth in range(last + 1)], axis=0)[empty]
        part, keys = groups(
            np.where(np.arange(last + 1) <= depths[:, None], cells.codes[empty], -1)
        )
        # The cells are sorted, so each part is a run of them.
        firsts = np.searchsorted(part, np.arange(len(keys)))
        chief = empty[np.lexsort([-expected[empty], part])[firsts]]
        low = np.minimum.reduceat(edges[::2, empty], firsts, axis=1)
        high = np.maximum.reduceat(edges[1::2, empty], firsts, axis=1)
        depths = depths[firsts]
        # A part has no thickness in the direction of the split that emptied it.
        flat, middle = np.arange(2)[:, None] == depths % 2, (low + high) / 2
        low, high = np.where(flat, middle, low), np.where(flat, middle, high)
        circles = low + (high - low) * _staggered(keys, depths)
        lines = np.array([low[0], high[0], low[1], high[1]])
        return cls(chief, depths, totals(part, expected[empty]), lines, circles)


def filled(cells: Cells, depth: int) -> Ints:
    """For each cell, 1 if anybody has its levels down to this variable's, and else 0."""
    part, _ = groups(cells.codes[:, : depth + 1])
    return (totals(part, cells.counts)[part] > 0).astype(np.intp)


def _staggered(keys: Ints, depths: Ints) -> Floats:
    """How far along its line each circle is, so that those of neighbouring lines don't touch."""
    steps = np.diff(keys, axis=0, prepend=keys[:1])
    beside = (np.abs(steps).sum(axis=1) == 1) & (steps[np.arange(len(keys)), depths] == 1)
    run = np.cumsum(~beside) - 1
    place = np.arange(len(keys)) - np.flatnonzero(~beside)[run]
    return np.asarray((place + 1) / (np.bincount(run)[run] + 1))
