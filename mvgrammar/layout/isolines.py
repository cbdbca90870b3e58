"""Closed lines of equal height on a grid, by marching squares."""

import numpy as np

from mvgrammar.data.arrays import Floats

_Node = tuple[int, int]
_Edge = tuple[_Node, _Node]
_CORNERS = ((0, 0), (0, 1), (1, 1), (1, 0))


def isolines(heights: Floats, level: float) -> list[Floats]:
    """The loops around all that is above a positive level, as fractional grid positions."""
    padded = np.pad(heights, 1)
    onward = _crossings(padded, level)
    loops = []
    while onward:
        edge, edges = next(iter(onward)), []
        while edge in onward:
            edges.append(edge)
            edge = onward.pop(edge)
        inner, outer = np.array(edges).transpose(1, 0, 2)
        high, low = padded[tuple(inner.T)], padded[tuple(outer.T)]
        loops.append(inner + (outer - inner) * ((high - level) / (high - low))[:, None] - 1)
    return loops


def _crossings(heights: Floats, level: float) -> dict[_Edge, _Edge]:
    """For each grid edge that the line crosses, the next one. Edges run from high to low."""
    above = heights > level
    inside = above[:-1, :-1].astype(int) + above[:-1, 1:] + above[1:, 1:] + above[1:, :-1]
    onward = {}
    for row, column in np.argwhere(inside % 4).tolist():
        nodes = [(row + down, column + across) for down, across in _CORNERS]
        for k in range(4):
            if above[nodes[k]] and not above[nodes[k - 1]]:
                last = next(m for m in range(k, k + 4) if not above[nodes[(m + 1) % 4]])
                onward[nodes[k], nodes[k - 1]] = nodes[last % 4], nodes[(last + 1) % 4]
    return onward
