"""Multivariate regression, and the best plane of its fitted values (redundancy analysis)."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import norms, ratio, standardized, triangular, unbiased
from mvgrammar.analysis.ordinations.decomposition import decompose
from mvgrammar.analysis.ordinations.ordination import Ordination
from mvgrammar.analysis.ordinations.placing import Indicators, Standardizer
from mvgrammar.analysis.ordinations.solution import Method, Predictors, Solution, Variables
from mvgrammar.analysis.ordinations.tidy import observed_scores
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import Blocks, gathered, mapped, side_by_side, whole
from mvgrammar.data.numeric.constants import is_constant
from mvgrammar.data.numeric.matrix import Matrix, Missing, numeric_matrix
from mvgrammar.data.tables import as_frame, names_in

REGRESSION = Method("regression", "Regression", "RDA")

MOST_TERMS = 2000
MOST_CELLS = 200_000_000
_COLLINEAR = 1e-7  # the tolerance of R's lm


def regression(
    data: Table, responses: Any, predictors: Any, *, scale: bool = True, missing: Missing = "drop"
) -> Ordination:
    """Regress each response on the predictors, as R's ``lm``, and map the fit, as ``vegan::rda``.

    The scores are those of the fitted values, and `Ordination.observed_scores` those of the
    responses themselves. ``proportion`` in `Ordination.variance` is of the responses' whole
    variance, so it sums to the overall R².

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table.
    responses
        One numeric column or several.
    predictors
        One column or several. A categorical one becomes a 0/1 column ``"name: level"`` for each
        level but its first.
    scale
        Standardize the responses, so that each counts alike in the map and in the overall R².
    missing
        As in `pca`.

    Returns
    -------
    Ordination
        With components ``RDA1``, ``RDA2``, ..., and `Ordination.coefficients`,
        `Ordination.r_squared` and `Ordination.overall_r_squared`.

    Examples
    --------
    >>> fit = mv.regression(iris, ["petalLength", "petalWidth"], ["sepalLength", "sepalWidth"])
    >>> fit.r_squared["r_squared"].round(2).tolist()
    [0.87, 0.74]
    """
    matrix, n_responses, design = _prepare(as_frame(data), responses, predictors, missing)
    names, weights = matrix.names[:n_responses], unbiased(matrix.weights)
    terms = design.columns(matrix.values[:, n_responses:], matrix.rows.table.iloc[matrix.rows.kept])
    x, x_center, x_scale = standardized(terms, weights, True)
    x = whole(x)
    y, y_center, y_scale = standardized(matrix.values[:, :n_responses], weights, True)
    precision = np.pad(matrix.precision[n_responses:], (0, len(design.dummies.names)))
    precision = np.maximum(precision[design.order], 4 * np.finfo(float).eps)
    fit = _least_squares(x, y, design.names, (precision * np.hypot(x_center / x_scale, 1)).max())

    units = y_scale if scale else np.ones(n_responses)
    slopes, spread = fit.slopes * (y_scale / units), y_scale / units
    if fit.r_squared.max() < 1e-24:
        raise DataError(
            "The predictors are exactly uncorrelated with the responses: nothing to map."
        )
    parts = decompose(mapped(x, lambda block: block @ slopes), weights, np.ones(n_responses))
    parts = replace(parts, total=float(spread @ spread), column_norms=spread)
    overall = float(fit.r_squared @ spread**2 / parts.total)
    _warn_if_overfitted(overall, *x.shape)
    to_scores = slopes @ parts.columns
    coefficients = fit.table(names, design.names, x_center, x_scale, y_center, y_scale)
    p_values = coefficients["p_value"].to_numpy().reshape(n_responses, -1)[:, 1:]
    observed = gathered(y, lambda block: (block * spread) @ parts.columns)
    solution = Solution.of(
        REGRESSION,
        replace(matrix.rows, analysed=(*matrix.names, *design.dummies.levels)),
        parts,
        weights,
        Variables.of(names, parts, y_center, units, np.ones(n_responses)),
        place=_Prediction(design, x_center, to_scores / x_scale[:, None]),
        standardized=scale,
        predictors=Predictors(
            design.names,
            x_center,
            x_scale,
            x,
            to_scores,
            p_values,
            observed,
            not design.numeric.names,
        ),
        extras={
            "coefficients": coefficients,
            "observed_scores": observed_scores,
            "r_squared": pd.DataFrame({"response": label_index(names), "r_squared": fit.r_squared}),
            "overall_r_squared": overall,
        },
    )
    return Ordination(solution)


def _warn_if_overfitted(r_squared: float, rows: int, terms: int) -> None:
    chance = terms / (rows - 1)
    if chance >= 0.5 and r_squared - (adjusted := 1 - (1 - r_squared) / (1 - chance)) >= 0.2:
        warn(
            f"With {count(terms, 'term')} for {rows:,} rows, noise alone would give an R² of "
            f"{chance:.0%}. This fit's {r_squared:.0%} is {adjusted:.0%} when adjusted, so the map "
            "overstates it. Use fewer predictors."
        )


@dataclass(frozen=True, eq=False)
class _Design:
    """How predictors become numeric columns. `order` puts those back in the user's order."""

    numeric: Standardizer
    dummies: Indicators
    order: list[int]

    @property
    def names(self) -> tuple[Hashable, ...]:
        names = (*self.numeric.names, *self.dummies.names)
        return tuple(names[j] for j in self.order)

    def columns(self, numbers: Floats, frame: pd.DataFrame) -> Floats:
        return np.hstack([numbers, self.dummies(frame)])[:, self.order]


@dataclass(frozen=True, eq=False)
class _Prediction:
    design: _Design
    center: Floats
    to_scores: Floats

    def __call__(self, frame: pd.DataFrame) -> Floats:
        terms = self.design.columns(self.design.numeric(frame), frame)
        return (terms - self.center) @ self.to_scores


def _prepare(
    frame: pd.DataFrame, responses: Any, predictors: Any, missing: Missing
) -> tuple[Matrix, int, _Design]:
    """The responses and then the numeric predictors, how many are responses, and the design."""
    responses = names_in(frame, responses, "responses")
    predictors = names_in(frame, predictors, "predictors")
    if both := [name for name in responses if name in predictors]:
        raise DataError(f"{listing(both)} can't be both a response and a predictor.")
    factors = [name for name in predictors if kind_of(frame[name]) == "category"]
    numeric = [name for name in predictors if name not in factors]
    if empty := [
        name for name in [*responses, *predictors] if len(frame) and frame[name].isna().all()
    ]:
        raise DataError(f"There are no values in {listing(empty)}. Leave it out.")
    matrix = numeric_matrix(
        frame, responses + numeric, missing=missing, needs=factors, least_rows=3
    )
    dummies = Indicators.of(frame.iloc[matrix.rows.kept], factors, first=1)
    varying = {
        name
        for name, flat in zip(matrix.names, is_constant(matrix.values), strict=True)
        if not flat
    }
    varying |= {name for name, levels in dummies.levels.items() if len(levels) > 1}
    if constant := [name for name in [*responses, *predictors] if name not in varying]:
        raise DataError(f"There is no variation in {listing(constant)}. Leave it out.")

    owners = numeric + [name for name, levels in dummies.levels.items() for _ in levels[1:]]
    if len(owners) > min(len(matrix.rows) - 2, MOST_TERMS):
        raise DataError(
            f"The predictors make {count(len(owners), 'term')}; {len(matrix.rows):,} rows allow "
            f"{min(len(matrix.rows) - 2, MOST_TERMS):,}. Use fewer predictors, or lump rare levels."
        )
    if len(matrix.rows) * len(owners) > MOST_CELLS:
        raise DataError(
            f"{len(matrix.rows):,} rows × {count(len(owners), 'term')} is past the limit of "
            f"{MOST_CELLS:,} cells. Use fewer predictors, lump rare levels, or fit a sample."
        )
    means = matrix.values[:, len(responses) :].mean(axis=0) if missing == "mean" else None
    read = Standardizer(tuple(numeric), np.zeros(len(numeric)), np.ones(len(numeric)), means)
    order = sorted(range(len(owners)), key=lambda j: predictors.index(owners[j]))
    return matrix, len(responses), _Design(read, dummies, order)


@dataclass(frozen=True, eq=False)
class _LeastSquares:
    """A fit of standardized columns. `inverse` times its transpose is (XᵀX)⁻¹."""

    slopes: Floats
    inverse: Floats
    sigma: Floats
    r_squared: Floats
    n: int

    def table(
        self,
        responses: Sequence[Hashable],
        predictors: Sequence[Hashable],
        x_center: Floats,
        x_scale: Floats,
        y_center: Floats,
        y_scale: Floats,
    ) -> pd.DataFrame:
        """The coefficients in the user's units, each response's intercept first."""
        from scipy.special import stdtr

        slopes = self.slopes * y_scale / x_scale[:, None]
        estimates = np.vstack([y_center - x_center @ slopes, slopes])
        at_zero = np.sqrt(1 / self.n + np.sum(((x_center / x_scale) @ self.inverse) ** 2))
        leverage = np.append(at_zero, np.linalg.norm(self.inverse, axis=1) / x_scale)
        errors = np.outer(leverage, self.sigma * y_scale)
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


def _least_squares(
    predictors: Blocks, responses: Blocks, names: Sequence[Hashable], rounding: float
) -> _LeastSquares:
    n, terms = predictors.shape
    x, y = np.hsplit(triangular(side_by_side(predictors, responses), np.ones(n)), [terms])
    left, singular, right = np.linalg.svd(x, full_matrices=False)
    null = right[singular < singular[0] * max(_COLLINEAR, rounding)]
    if len(null):
        tied = [names[j] for j in np.flatnonzero(np.abs(null).max(axis=0) > 1e-5).tolist()]
        raise DataError(
            f"The predictors {listing(tied)} are collinear: one follows from the others, so their "
            "effects can't be told apart. Leave one out."
        )
    inverse = right.T / singular
    slopes = inverse @ (left.T @ y)
    fitted, ones = x @ slopes, np.ones(len(x))
    sigma = norms(y - fitted, ones) / np.sqrt(n - terms - 1)
    return _LeastSquares(
        slopes, inverse, sigma, np.minimum(norms(fitted, ones) ** 2 / (n - 1), 1), n
    )
