"""Agglomeration by nearest-neighbour chains, in the distances' own memory.

Follow nearest neighbours until two clusters are each other's, and merge those. The time goes on
reading rows, which a condensed vector scatters. So the chain keeps the rows that it has read, and
a merged cluster takes the earlier of its two rows, more of which is in one piece.
"""

from collections.abc import Callable

import numpy as np

from mvgrammar.analysis.distances import size_of
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.progress import progress

# From the distances a and b of two clusters to all others, those of their union. Also given are
# the two sizes, all the sizes, and the distance between the two. Ward's works on squares.
METHODS: dict[str, Callable[[Floats, Floats, float, float, Floats, float], Floats]] = {
    "single": lambda a, b, *_: np.minimum(a, b),
    "complete": lambda a, b, *_: np.maximum(a, b),
    "average": lambda a, b, m, n, *_: (m * a + n * b) / (m + n),
    "weighted": lambda a, b, *_: (a + b) / 2,
    "ward": lambda a, b, m, n, k, d: ((m + k) * a + (n + k) * b - k * d) / (m + n + k),
}
_ROWS_HELD = 32


class _Condensed:
    """A condensed vector as rows, each infinitely far from itself and from rows that are gone."""

    def __init__(self, distances: Floats) -> None:
        size = size_of(distances)
        self.distances, self.left = distances, np.arange(size)
        # The distance from i to a later j stands at offsets[i] + j.
        self.offsets = self.left * (2 * size - self.left - 3) // 2 - 1
        self.gone = np.zeros(size)
        self.held: dict[int, Floats] = {}

    def row(self, i: int) -> Floats:
        if i not in self.held:
            if len(self.held) == _ROWS_HELD:
                del self.held[next(iter(self.held))]
            row = self.held[i] = self.gone.copy()
            earlier = self._earlier(i)
            row[earlier] = self.distances[self.offsets[earlier] + i]
            row[i] = np.inf
            row[i + 1 :] += self._later(i)
        return self.held[i]

    def merge(self, i: int, j: int, row: Floats) -> None:
        self.gone[j] = np.inf
        self.left = self.left[self.left != j]
        earlier = self._earlier(i)
        self.distances[self.offsets[earlier] + i] = row[earlier]
        self._later(i)[:] = row[i + 1 :]
        self.held = {k: cached for k, cached in self.held.items() if k not in (i, j)}
        for k, other in self.held.items():
            other[i], other[j] = row[k], np.inf

    def _earlier(self, i: int) -> Ints:
        return self.left[: self.left.searchsorted(i)]

    def _later(self, i: int) -> Floats:
        return self.distances[self.offsets[i] + i + 1 : self.offsets[i] + len(self.gone)]


def agglomerate(distances: Floats, method: str) -> Floats:
    """SciPy's linkage matrix for these finite distances, which are overwritten."""
    unit = 1.0
    if method == "ward":
        unit = float(np.ldexp(1.0, np.frexp(distances.max())[1] - 1))
        np.square(np.divide(distances, unit, out=distances), out=distances)
    with progress("Clustering", size_of(distances) - 1) as advance:
        merges = np.array(_merges(distances, method, advance))
    if method == "ward":
        merges[:, 2] = np.sqrt(merges[:, 2]) * unit
    return _numbered(merges)


def _merges(
    distances: Floats, method: str, advance: Callable[[int], object]
) -> list[tuple[int, int, float, float]]:
    """Each merge's two rows, height and size, in the order found."""
    size = size_of(distances)
    table = _Condensed(distances)
    sizes, heights, chained = np.ones(size), [0.0] * size, [False] * size
    chain: list[int] = []
    merges: list[tuple[int, int, float, float]] = []
    while len(merges) < size - 1:
        chain = chain or [0]
        chained[chain[-1]], last = True, table.row(chain[-1])
        # Distances never grow along a chain, so a neighbour in it ties with the one before last.
        if not chained[nearest := int(last.argmin())]:
            chain.append(nearest)
            continue
        distance = last[chain[-2]]
        i, j = sorted((chain.pop(), chain.pop()))
        chained[i] = chained[j] = False
        row = METHODS[method](table.row(i), table.row(j), sizes[i], sizes[j], sizes, distance)
        table.merge(i, j, row)
        sizes[i] += sizes[j]
        # Rounding must not put a merge below those that it joins.
        heights[i] = max(distance, heights[i], heights[j])
        merges.append((i, j, heights[i], sizes[i]))
        advance(1)
    return merges


def _numbered(merges: Floats) -> Floats:
    """The merges by height, with merge k making cluster n + k, and the lower number first."""
    size = len(merges) + 1
    merges = merges[np.argsort(merges[:, 2], kind="stable")]
    clusters = list(range(size))
    joined = merges[:, :2].astype(int).tolist()
    for k, (i, j) in enumerate(joined):
        joined[k], clusters[i] = (clusters[i], clusters[j]), size + k
    merges[:, :2] = np.sort(joined)
    return merges
