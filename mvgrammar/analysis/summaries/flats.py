"""Lines and planes through a cloud of points in three dimensions."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from mvgrammar.analysis.moments import mean
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError


@dataclass(frozen=True, eq=False)
class Flat:
    """The line or plane through `center` along the rows of `basis`.

    `feet` are the points as it fits them, and `share` is how much of their variance that is.
    """

    center: Floats
    basis: Floats
    feet: Floats
    share: float

    def within(self, low: Floats, high: Floats) -> Floats:
        """A plane's corners in order, inside a box; a line's ends, past the box and its feet."""
        if len(self.basis) == 1:
            with np.errstate(divide="ignore", invalid="ignore"):
                steps = np.sort((np.array([low, high]) - self.center) / self.basis, axis=0)
            reached = [
                np.nanmax(steps[0]),
                np.nanmin(steps[1]),
                *(self.feet - self.center) @ self.basis[0],
            ]
            ends = np.array([min(reached), max(reached)])
            return np.asarray(self.center + np.outer(ends, self.basis))
        starts, ends = box_edges(low, high)
        normal = np.cross(*self.basis)
        before, after = (starts - self.center) @ normal, (ends - self.center) @ normal
        cut = (before * after <= 0) & (before != after)
        along = (before[cut] / (before[cut] - after[cut]))[:, None]
        corners = starts[cut] + along * (ends[cut] - starts[cut])
        across, up = self.basis @ (corners - corners.mean(axis=0)).T
        return np.asarray(corners[np.argsort(np.arctan2(up, across))])


def box_edges(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The starts and ends of a box's twelve edges."""
    corners = np.array(list(product((False, True), repeat=3)))
    start, axis = np.nonzero(~corners)
    ends = corners[start] | np.eye(3, dtype=bool)[axis]
    return np.where(corners[start], high, low), np.where(ends, high, low)


def principal_flat(points: Floats, weights: Floats, dimensions: int) -> Flat:
    """The line or plane nearest to the points, measured at right angles."""
    center = mean(points, weights)
    centered = points - center
    variances, axes = np.linalg.eigh((centered.T * weights) @ centered)
    if variances[-dimensions] <= 1e-24 * variances[-1]:
        raise DataError("The rows lie on one line or one spot, so no single plane fits them best.")
    basis = axes.T[::-1][:dimensions]
    share = variances[-dimensions:].sum() / variances.sum()
    return Flat(center, basis, center + centered @ basis.T @ basis, float(share))


def regression_flat(points: Floats, weights: Floats, response: int) -> Flat:
    """The plane that best predicts one coordinate from the other two."""
    center, others = mean(points, weights), np.arange(3) != response
    rooted = (points - center) * np.sqrt(weights)[:, None]
    lengths = np.linalg.norm(rooted, axis=0)
    unit = rooted / np.where(lengths > 0, lengths, 1)
    slopes, _, rank, _ = np.linalg.lstsq(unit[:, others], unit[:, response], rcond=1e-7)
    if rank < 2:
        raise DataError("The other two axes are collinear, so no single plane fits the rows best.")
    basis = np.eye(3)[others]
    basis[:, response] = slopes * lengths[response] / lengths[others]
    share = float(np.sum((unit[:, others] @ slopes) ** 2))
    return Flat(center, basis, center + (points - center)[:, others] @ basis, share)
