"""Coordinates that gaps have cut apart, as in a mosaic: each patch is moved as a whole."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints

_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Patches:
    """Boxes in `data` units that cover a frame, and the same boxes in `pixels`.

    Both have the rows x, x2, y and y2, in which each second end is the greater.
    """

    data: Floats
    pixels: Floats

    def _moved(self, values: Floats, patches: Ints, along: int) -> Floats:
        (low, high), (start, end) = (
            each[2 * along : 2 * along + 2, patches] for each in (self.data, self.pixels)
        )
        return np.asarray(start + (values - low) / (high - low) * (end - start))

    def points(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The pixels of points, each in its nearest patch."""
        left, right, top, bottom = self.data
        nearest = [
            np.argmin(
                np.maximum(np.maximum(left - a, a - right), 0)
                + np.maximum(np.maximum(top - b, b - bottom), 0)
            )
            for a, b in zip(np.nan_to_num(x), np.nan_to_num(y), strict=True)
        ]
        patches = np.array(nearest, dtype=np.intp)
        return self._moved(x, patches, 0), self._moved(y, patches, 1)

    def pieces(self, boxes: Floats) -> tuple[Ints, Floats]:
        """Boxes, or level or upright lines, cut at the gaps between columns of patches.

        Gives the box that each piece is of, and its x, x2, y and y2 in pixels.
        """
        boxes = np.sort(boxes.reshape(2, 2, -1), axis=1)
        meets = np.ones((boxes.shape[2], self.data.shape[1]), dtype=bool)
        for (low, high), (start, end) in zip(
            boxes[..., None], self.data.reshape(2, 2, -1), strict=True
        ):
            overlaps = np.minimum(high, end) - np.maximum(low, start) > _TOLERANCE
            # A line on the edge between two patches belongs to the first.
            on = (
                ((low > start + _TOLERANCE) | (start == start.min()))
                & (low >= start)
                & (low <= end + _TOLERANCE)
            )
            meets &= np.where(low == high, on, overlaps)
        items, patches = np.nonzero(meets)
        ends = [
            self._moved(
                boxes[along, end, items].clip(*self.data[2 * along : 2 * along + 2, patches]),
                patches,
                along,
            )
            for along, end in np.ndindex(2, 2)
        ]
        columns = pd.DataFrame(np.transpose(ends)).groupby([items, self.data[0, patches].round(9)])
        joined = columns.agg({0: "min", 1: "max", 2: "min", 3: "max"})
        return joined.index.get_level_values(0).to_numpy(np.intp), joined.to_numpy().T
