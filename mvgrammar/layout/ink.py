"""A pixel map of what a panel has drawn, for labels to keep clear of."""

import numpy as np

from mvgrammar.data.arrays import Floats, Ints

# The weight of a pixel that must not be covered at any price.
SOLID = 1e4


class Ink:
    """Each pixel holds the cost of covering it. Boxes are rows of left, top, right, bottom.

    `dots` are the points that a label could be taken to name, as rows of x, y and radius.
    """

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._cost = np.zeros((height, width))
        self._sums: Floats | None = None
        self.dots = np.empty((0, 3))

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
        self._sums = None

    def add_dots(self, boxes: Floats, weight: float) -> None:
        self.add_boxes(boxes, weight)
        dots = np.column_stack([(boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2] - boxes[:, 0]) / 2])
        self.dots = np.vstack([self.dots, dots[np.isfinite(dots).all(axis=1)]])

    def add_segments(self, x: Floats, y: Floats, x2: Floats, y2: Floats, weight: float) -> None:
        lengths = np.nan_to_num(np.hypot(x2 - x, y2 - y))
        steps = np.minimum(lengths, 2 * (self.width + self.height)).astype(int) + 2
        owner = np.repeat(np.arange(len(steps)), steps)
        along = (np.arange(len(owner)) - (np.cumsum(steps) - steps)[owner]) / (steps[owner] - 1)
        across, down = x[owner] + along * (x2 - x)[owner], y[owner] + along * (y2 - y)[owner]
        self.add_boxes(
            np.column_stack([across - 0.5, down - 0.5, across + 0.5, down + 0.5]), weight
        )

    def under(self, boxes: Floats) -> Floats:
        """The total cost of the pixels under each box."""
        if self._sums is None:
            self._sums = np.pad(self._cost.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        sums, (left, top, right, bottom) = self._sums, self._edges(boxes)
        return np.asarray(
            sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
        )

    def along(self, x: Floats, y: Floats, x2: Floats, y2: Floats, samples: int = 12) -> Floats:
        """The dearest pixel that each short segment passes over, its start left aside."""
        shares = np.linspace(0.15, 1, samples)[:, None]
        columns = np.clip(x + shares * (x2 - x), 0, self.width - 1).astype(np.intp)
        rows = np.clip(y + shares * (y2 - y), 0, self.height - 1).astype(np.intp)
        return np.asarray(self._cost[rows, columns].max(axis=0))

    def _edges(self, boxes: Floats) -> tuple[Ints, Ints, Ints, Ints]:
        size = [self.width, self.height]
        start = np.clip(np.floor(boxes[..., :2]), 0, size).astype(np.intp)
        end = np.clip(np.ceil(boxes[..., 2:]), 0, size).astype(np.intp)
        return start[..., 0], start[..., 1], end[..., 0], end[..., 1]
