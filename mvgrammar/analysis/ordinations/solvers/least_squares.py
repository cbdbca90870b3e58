"""Several responses regressed on the same columns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import norms, ratio, triangular
from mvgrammar.analysis.sampling import standard_errors
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import DataError, listing
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import Blocks, side_by_side, whole

_COLLINEAR = 1e-7  # the tolerance of R's lm


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """A fit of standardized columns. `inverse` times its transpose is (XᵀX)⁻¹."""

    slopes: Floats
    inverse: Floats
    sigma: Floats
    n: int

    def design_errors(self, x: Floats, y: Blocks, weights: Floats, offsets: Floats) -> Floats:
        """Under sampling weights, the standard errors of the value at −`offsets` and the slopes."""
        weights = weights / weights.max()
        slopes = x @ self.inverse @ self.inverse.T
        pulls = np.column_stack([1 / weights.sum() - slopes @ offsets, slopes]) * weights[:, None]
        residuals = whole(y) - x @ self.slopes
        return np.array([standard_errors(pull[:, None] * residuals) for pull in pulls.T])

    def table(
        self,
        responses: Sequence[Hashable],
        predictors: Sequence[Hashable],
        x_center: Floats,
        x_scale: Floats,
        y_center: Floats,
        y_scale: Floats,
        errors: Floats | None = None,
    ) -> pd.DataFrame:
        """The coefficients in the user's units, each response's intercept first.

        Standardized `errors` stand in for those of ordinary least squares.
        """
        from scipy.special import stdtr

        slopes = self.slopes * y_scale / x_scale[:, None]
        estimates = np.vstack([y_center - x_center @ slopes, slopes])
        if errors is None:
            intercept = np.sqrt(1 / self.n + np.sum(((x_center / x_scale) @ self.inverse) ** 2))
            factors = np.append(intercept, np.linalg.norm(self.inverse, axis=1))
            errors = np.outer(factors, self.sigma)
        errors = errors * y_scale / np.append(1, x_scale)[:, None]
        t = np.where(errors > 0, ratio(np.abs(estimates), errors), np.inf)
        terms = ["(intercept)", *predictors]
        return pd.DataFrame(
            {
                "response": label_index(name for name in responses for _ in terms),
                "predictor": label_index(terms * len(responses)),
                "estimate": estimates.T.ravel(),
                "standardized": np.vstack([np.zeros(len(responses)), self.slopes]).T.ravel(),
                "std_error": errors.T.ravel(),
                "p_value": 2 * stdtr(self.n - len(terms), -t).T.ravel(),
            }
        )


def independent(predictors: Floats, weights: Floats) -> Bools:
    """Which standardized columns don't follow from those before them."""
    x = triangular(predictors, weights / weights.sum())
    kept = np.abs(np.diagonal(x)) > _COLLINEAR
    if kept.all():
        return kept
    basis = np.zeros_like(x)
    for j, column in enumerate(x.T):
        for _ in range(2):  # the second pass takes out the rounding of the first
            column = column - (basis[:j] @ column) @ basis[:j]
        length = np.linalg.norm(column)
        kept[j] = length > _COLLINEAR
        basis[j] = column / length if kept[j] else 0
    return kept


def least_squares(
    predictors: Blocks,
    responses: Blocks,
    weights: Floats,
    names: Sequence[Hashable],
    rounding: float,
) -> LeastSquares:
    n, terms = predictors.shape
    x, y = np.hsplit(
        triangular(side_by_side(predictors, responses), weights / weights.max()), [terms]
    )
    left, singular, right = np.linalg.svd(x, full_matrices=False)
    null = right[singular < singular[0] * max(_COLLINEAR, rounding)]
    if len(null):
        collinear = [names[j] for j in np.flatnonzero(np.abs(null).max(axis=0) > 1e-5).tolist()]
        raise DataError(
            f"The predictors {listing(collinear)} are collinear: one follows from the others, so "
            "their effects can't be told apart. Leave one out."
        )
    inverse = right.T / singular
    slopes = inverse @ (left.T @ y)
    fitted, ones = x @ slopes, np.ones(len(x))
    sigma = norms(y - fitted, ones) / np.sqrt(n - terms - 1)
    return LeastSquares(slopes, inverse, sigma, n)
