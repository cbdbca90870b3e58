"""Walking a linkage matrix, by loops alone: a tree may be as deep as it has leaves.

Nodes are numbered as in SciPy: the n leaves first, and then merge k is node n + k.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mvgrammar.data.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Branching:
    """The shape of a tree, apart from what its leaves are called."""

    linkage: Floats

    def __len__(self) -> int:
        return len(self.linkage) + 1

    @cached_property
    def children(self) -> Ints:
        return self.linkage[:, :2].astype(np.intp)

    @cached_property
    def heights(self) -> Floats:
        """The height of every node."""
        return np.concatenate([np.zeros(len(self)), self.linkage[:, 2]])

    @cached_property
    def firsts(self) -> Ints:
        """The position of every node's first leaf."""
        size = len(self)
        sizes, firsts = [1] * size + self.linkage[:, 3].astype(int).tolist(), [0] * (2 * size - 1)
        for node, (left, right) in reversed(list(enumerate(self.children.tolist(), size))):
            firsts[left], firsts[right] = firsts[node], firsts[node] + sizes[left]
        return np.array(firsts)

    @cached_property
    def leaves(self) -> Ints:
        """The leaves from first to last."""
        return np.argsort(self.firsts[: len(self)])

    def clusters(self, k: int) -> Ints:
        """The cluster at each position, from 0, when the last k − 1 merges are undone."""
        starts = np.zeros(len(self), dtype=np.intp)
        starts[self.firsts[self.children[len(self) - k :, 1]]] = 1
        return np.cumsum(starts)

    def places(self, leaf_places: Floats) -> Floats:
        """Where every node stands, given a place for each position: midway between its two."""
        places: list[float] = leaf_places[self.firsts[: len(self)]].tolist()
        for left, right in self.children.tolist():
            places.append((places[left] + places[right]) / 2)
        return np.array(places)

    def segments(self, leaf_places: Floats) -> Floats:
        """Three lines a merge, as place, height, place, height: a stem, the bar, a stem."""
        places, top = self.places(leaf_places), self.linkage[:, 2]
        (a, b), (a_top, b_top) = places[self.children].T, self.heights[self.children].T
        return np.column_stack([a, a_top, a, top, a, top, b, top, b, b_top, b, top]).reshape(-1, 4)
