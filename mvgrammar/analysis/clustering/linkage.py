"""Agglomeration by nearest-neighbour chains, in the distances' own memory.

Follow nearest neighbours until two clusters are each other's, and merge those. The time goes on
reading rows, which a condensed vector scatters. So the chain keeps the rows that it has read, and
a merged cluster takes the earlier of its two rows, more of which is in one piece.
"""

from collections.abc import Callable

import numpy as np

from mvgrammar.analysis.distances import size_of
from mvgrammar.data.arrays import Floats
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


class _Table:
    """A condensed vector, read and written as whole rows. Rows that are gone are infinitely far."""

    def __init__(self, distances: Floats) -> None:
        size = size_of(distances)
        self.distances, self.left = distances, np.arange(size)
        # The distance from i to a later j stands at offsets[i] + j.
        self.offsets = self.left * (2 * size - self.left - 3) // 2 - 1
        self.gone = np.zeros(size)

    def read(self, i: int) -> Floats:
        row = self.gone.copy()
        earlier = self.left[: self.left.searchsorted(i)]
        row[earlier] = self.distances[self.offsets[earlier] + i]
        row[i] = np.inf
        row[i + 1 :] += self._later(i)
        return row

    def merge(self, i: int, j: int, row: Floats) -> None:
        self.gone[j] = np.inf
        self.left = self.left[self.left != j]
        earlier = self.left[: self.left.searchsorted(i)]
        self.distances[self.offsets[earlier] + i] = row[earlier]
        self._later(i)[:] = row[i + 1 :]

    def _later(self, i: int) -> Floats:
        return self.distances[self.offsets[i] + i + 1 : self.offsets[i] + len(self.gone)]


def agglomerate(distances: Floats, method: str) -> Floats:
    """SciPy's linkage matrix for these finite distances, which are overwritten."""
    unit = 1.0
    if method == "ward":
        unit = float(np.ldexp(1.0, np.frexp(distances.max())[1] - 1))
        np.square(np.divide(distances, unit, out=distances), out=distances)
    with progress("Clustering", size_of(distances) - 1) as advance:
        merges = np.array(_merges(_Table(distances), method, advance))
    if method == "ward":
        merges[:, 2] = np.sqrt(merges[:, 2]) * unit
    return _numbered(merges)


def _merges(
    table: _Table, method: str, advance: Callable[[int], object]
) -> list[tuple[int, int, float, float]]:
    """Each merge's two rows, height and size, in the order found."""
    sizes, heights = np.ones(len(table.gone)), np.zeros(len(table.gone))
    chain: list[int] = []
    chained = np.zeros(len(sizes), dtype=bool)
    held: dict[int, Floats] = {}
    merges = []
    while len(table.left) > 1:
        chain = chain or [int(table.left[0])]
        last = chain[-1]
        chained[last] = True
        if last not in held:
            held[last] = table.read(last)
        nearest = int(held[last].argmin())
        # Distances never grow along a chain, so a neighbour in it ties with the one before last.
        if not chained[nearest]:
            chain.append(nearest)
            if len(chain) > _ROWS_HELD:
                held.pop(chain[-_ROWS_HELD - 1], None)
            continue
        distance = held[last][chain[-2]]
        i, j = sorted((chain.pop(), chain.pop()))
        chained[i] = chained[j] = False
        a, b = (held.pop(k) if k in held else table.read(k) for k in (i, j))
        row = METHODS[method](a, b, sizes[i], sizes[j], sizes, distance)
        table.merge(i, j, row)
        for k, other in held.items():
            other[i], other[j] = row[k], np.inf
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
    for k, (i, j) in enumerate(merges[:, :2].astype(int).tolist()):
        merges[k, :2] = sorted((clusters[i], clusters[j]))
        clusters[i] = size + k
    return merges
