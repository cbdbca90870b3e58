"""Looking at a box in three dimensions from one side, with no perspective."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Floats


@dataclass(frozen=True)
class Camera:
    """A view turned about the upright axis and then tilted down, in degrees.

    The world's axes point right, up, and towards a viewer with no turn or tilt.
    """

    turn: int
    tilt: int

    @classmethod
    def best_for(cls, points: Floats) -> Self:
        """The view, among those that show all three axes, in which the points cover most."""
        covariance = np.cov(points.T, bias=True)
        turns = (sign * angle for angle in range(25, 66, 5) for sign in (1, -1))
        views = [cls(turn, tilt) for turn, tilt in product(turns, (20, 25, 30))]
        areas = np.array([np.linalg.det(v.matrix[:2] @ covariance @ v.matrix[:2].T) for v in views])
        return views[int(np.argmax(areas >= areas.max() - 1e-9 * abs(areas.max())))]

    @property
    def matrix(self) -> Floats:
        """Its rows give a point's place rightwards, upwards and towards the viewer."""
        (cos, cos_tilt), (sin, sin_tilt) = (
            f(np.radians([self.turn, self.tilt])) for f in (np.cos, np.sin)
        )
        return np.array(
            [
                [cos, 0, -sin],
                [-sin * sin_tilt, cos_tilt, -cos * sin_tilt],
                [sin * cos_tilt, sin_tilt, cos * cos_tilt],
            ]
        )

    def reach(self, half_sides: Floats) -> Floats:
        """Half the width, height and depth that a box takes."""
        return np.asarray(np.abs(self.matrix) @ half_sides)

    def edge(self, axis: int) -> tuple[Floats, Floats]:
        """The box's edge along an axis that is on its outline: the leftmost, or the lowest.

        Gives its side along each axis, as 1 or −1, and the way outwards from it on the screen.
        """
        across, up, towards = self.matrix
        if axis == 1:
            return np.where(across > 1e-9, -1.0, 1.0), np.array([-1.0, 0.0])
        sides = np.where(towards > 0, 1.0, -1.0) * [1, 0, 1] - [0, 1, 0]
        sides[axis] = 1
        normal = np.array([up[axis], -across[axis]]) / np.hypot(up[axis], across[axis])
        return sides, normal * -np.sign(normal[1])
