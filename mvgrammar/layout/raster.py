"""Many points as a grid of shaded cells. Positions are pixels from a panel's top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mvgrammar.data.arrays import Floats, Ints

Colors: TypeAlias = NDArray[np.uint8]

# Even the densest cell lets a curve of its own colour show.
_FAINTEST, _BOLDEST = 0.28, 0.88
# More shades than the eye can tell apart would only make the image larger.
_SHADES = 51
_NEIGHBOURHOOD = 5  # pixels, to each side
_MOST_NEIGHBOURS = 6


@dataclass(frozen=True, eq=False)
class Cells:
    """The cell of each point, on a grid of `shape` that fills the panel."""

    shape: tuple[int, int]
    places: Ints

    @classmethod
    def of(cls, x: Floats, y: Floats, width: int, height: int, side: float) -> Self:
        rows, columns = grid_shape(width, height, side)
        down = np.clip(y * (rows / height), 0, rows - 1).astype(np.intp)
        across = np.clip(x * (columns / width), 0, columns - 1).astype(np.intp)
        return cls((rows, columns), down * columns + across)

    def totals(self, points: Ints | slice = slice(None), values: Floats | None = None) -> Floats:
        """How many of these points each cell holds, or the sum of their values."""
        sums = np.bincount(self.places[points], values, self.shape[0] * self.shape[1])
        return sums.reshape(self.shape).astype(float)


def grid_shape(width: int, height: int, side: float) -> tuple[int, int]:
    return max(round(height / side), 1), max(round(width / side), 1)


def cell_side(width: int, height: int, points: int, groups: int) -> int:
    """Pixels a side: more for few points, which would be specks, and to keep the images small."""
    area = width * height
    sparse = 3 if area > 12 * points else 2
    return max(sparse, int(np.ceil(np.sqrt(area * groups / 500_000))))


def opacities(counts: Floats, faintest: float = _FAINTEST) -> Floats:
    """From faint for one point to bold for the most, by the logarithm of the count."""
    shares = np.log(np.maximum(counts, 1)) / np.log(max(counts.max(), 4))
    return np.asarray((counts > 0) * (faintest + (_BOLDEST - faintest) * shares))


def dealt(counts: Sequence[Floats]) -> list[Floats]:
    """An opacity grid for each group. Each cell goes to one group, by a lottery among its points.

    So no group hides another, and no mix of two colours passes for a third.
    """
    running = np.cumsum(counts, axis=0)
    tickets = np.random.default_rng(0).random(running.shape[1:]) * running[-1]
    winners, opacity = (running <= tickets).sum(axis=0), opacities(running[-1])
    return [opacity * (winners == group) for group in range(len(counts))]


def pixels(rgb: Colors, opacity: Floats) -> Colors:
    """RGBA, from one colour or a colour for each cell."""
    alpha = np.rint(opacity * _SHADES) * (255 // _SHADES)
    return np.dstack([np.broadcast_to(rgb, (*opacity.shape, 3)), alpha]).astype(np.uint8)


def isolated(
    x: Floats,
    y: Floats,
    groups: Sequence[Ints],
    width: int,
    height: int,
    most: int,
    counts: Floats | None = None,
) -> Ints:
    """Up to `most` points with the fewest of their own group nearby, the outermost first.

    With `counts`, each point stands for so many.
    """
    cells = Cells.of(x, y, width, height, _NEIGHBOURHOOD)
    rows, columns = cells.shape
    company = np.zeros(len(x))
    for group in groups:
        padded = np.pad(cells.totals(group, None if counts is None else counts[group]), 1)
        near = np.sum([padded[i : i + rows, j : j + columns] for i, j in np.ndindex(3, 3)], axis=0)
        company[group] = near.ravel()[cells.places[group]]
    lone = np.flatnonzero(company <= _MOST_NEIGHBOURS)
    middle = np.average(x, weights=counts), np.average(y, weights=counts)
    remoteness = np.hypot(x[lone] - middle[0], y[lone] - middle[1])
    lone = lone[np.lexsort((-remoteness, company[lone]))]
    return np.sort(lone[:most] if counts is None else lone[np.cumsum(counts[lone]) <= most])
