"""A pixel map of what a panel has drawn, for labels to keep clear of."""

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats, Ints

# The weight of a pixel that must not be covered at any price.
SOLID = 1e4


class Ink:
    """Each pixel holds the cost of covering it. Boxes are rows of left, top, right, bottom."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._cost = np.zeros((height, width))

    def add_boxes(self, boxes: Floats, weight: float) -> None:
        left, top, right, bottom = self._edges(boxes[np.isfinite(boxes).all(axis=1)])
        if not len(left):
            return
        x, y = min(left.min(), right.min()), min(top.min(), bottom.min())
        cost = self._cost[y : max(top.max(), bottom.max()), x : max(left.max(), right.max())]
        corners = np.zeros(np.add(cost.shape, 1), dtype=np.int32)
        for row, column, sign in (
            (top, left, 1),
            (top, right, -1),
            (bottom, left, -1),
            (bottom, right, 1),
        ):
            np.add.at(corners, (row - y, column - x), np.int32(sign))
        covered = corners.cumsum(0, np.int32).cumsum(1, np.int32)[:-1, :-1] > 0
        np.maximum(cost, weight, out=cost, where=covered)

    def add_dots(self, x: Floats, y: Floats, radius: ArrayLike, weight: float) -> None:
        r = np.asarray(radius)
        self.add_boxes(np.column_stack([x - r, y - r, x + r, y + r]), weight)

    def add_segments(self, x: Floats, y: Floats, x2: Floats, y2: Floats, weight: float) -> None:
        lengths = np.nan_to_num(np.hypot(x2 - x, y2 - y))
        steps = np.minimum(lengths, 2 * (self.width + self.height)).astype(int) + 2
        owner = np.repeat(np.arange(len(steps)), steps)
        along = (np.arange(len(owner)) - (np.cumsum(steps) - steps)[owner]) / (steps[owner] - 1)
        across, down = x[owner] + along * (x2 - x)[owner], y[owner] + along * (y2 - y)[owner]
        self.add_dots(across, down, 0.5, weight)

    def under(self, boxes: Floats) -> Floats:
        """The total cost of the pixels under each box."""
        sums = np.pad(self._cost.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        left, top, right, bottom = self._edges(boxes)
        return np.asarray(
            sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
        )

    def along(self, x: Floats, y: Floats, x2: Floats, y2: Floats, samples: int = 12) -> Floats:
        """The dearest pixel that each short segment passes over, its start left aside."""
        dearest = np.zeros(np.shape(x2))
        for share in np.linspace(0.15, 1, samples):
            columns = np.clip(x + share * (x2 - x), 0, self.width - 1).astype(np.intp)
            rows = np.clip(y + share * (y2 - y), 0, self.height - 1).astype(np.intp)
            dearest = np.maximum(dearest, self._cost[rows, columns])
        return dearest

    def _edges(self, boxes: Floats) -> tuple[Ints, Ints, Ints, Ints]:
        size = [self.width, self.height]
        start = np.clip(np.floor(boxes[..., :2]), 0, size).astype(np.intp)
        end = np.clip(np.ceil(boxes[..., 2:]), 0, size).astype(np.intp)
        return start[..., 0], start[..., 1], end[..., 0], end[..., 1]
