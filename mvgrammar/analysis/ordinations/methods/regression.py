"""Multivariate regression, and the best plane of its fitted values (redundancy analysis)."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis import metrics
from mvgrammar.analysis.distances import given_distances
from mvgrammar.analysis.moments import norms, standardized, unbiased
from mvgrammar.analysis.ordinations.families.constraint import (
    Constraint,
    ModelFormula,
    check_fitted,
    refuse_constant,
)
from mvgrammar.analysis.ordinations.families.proximities import described
from mvgrammar.analysis.ordinations.methods.dbrda import dbrda
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import decompose
from mvgrammar.analysis.permutations.variation import variation_of
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, count, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import gathered, mapped
from mvgrammar.data.numeric.constants import is_constant
from mvgrammar.data.numeric.matrix import Missing, NumericMatrix
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.tables import as_frame
from mvgrammar.data.weights import sampling_weights

REGRESSION = Method("regression", "Regression", "RDA")


def regression(
    data: Table,
    responses: Any = None,
    predictors: Any = None,
    *,
    given: Any = None,
    weights: Any = None,
    distances: Any = None,
    metric: str | None = None,
    scale: bool | None = None,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    missing: Missing = "drop",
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
        level but its first. ``"a:b"`` is an interaction, with the products of their columns.
    given
        Columns whose effects are taken out first (partial RDA). The map and each R² are then of
        what the predictors add to them, as a share of the responses' whole variance.
    weights
        Sampling weights: a column's name, or a value per row. The coefficients, their standard
        errors and p-values are then as ``survey::svyglm``. Rows of weight 0 are left out. Not for
        `distances` or `metric`, and the fit has no `Ordination.anova`.
    distances
        A square table or a condensed vector to fit, as ``vegan::dbrda``. `data` describes its
        rows. Any `responses` are then only placed on the map, by regression.
    metric
        As in `mds`: fit the distances between the rows' responses, as ``vegan::dbrda``. The
        components are then ``dbRDA1``, ..., and single responses have no coefficients or R².
    scale
        Standardize the responses, so that each counts alike in the map and in the overall R².
        By default as in `mds`.
    transform, pseudocount, missing
        As in `pca`. The transform applies to the responses.

    Returns
    -------
    Ordination
        With components ``RDA1``, ``RDA2``, ..., and `Ordination.coefficients`,
        `Ordination.r_squared`, `Ordination.overall_r_squared` and `Ordination.anova`.

    Examples
    --------
    >>> fit = mv.regression(iris, ["petalLength", "petalWidth"], ["sepalLength", "sepalWidth"])
    >>> fit.r_squared["r_squared"].round(2).tolist()
    [0.87, 0.74]
    """
    data_transform = DataTransform(transform, pseudocount)
    if metric is not None:
        metrics.check(metric)
    if predictors is None or (responses is None and distances is None):
        raise DataError("regression needs predictors=, and responses= or distances=.")
    if weights is not None and (distances is not None or metric not in (None, "euclidean")):
        raise DataError("A regression of distances takes no weights. Leave out one or the other.")
    frame, ready = as_frame(data), None
    if distances is not None:
        if metric is not None:
            raise DataError(f"metric={metric!r} computes distances, and these are given.")
        if responses is None and (scale is not None or data_transform):
            raise DataError("scale and transform apply to responses, and there are none.")
        ready, labels = given_distances(distances)
        frame = described(labels, frame)
    sampled = sampling_weights(frame, weights)
    formula = ModelFormula.of(frame, responses, predictors, given, missing, sampled)
    if not (counted := formula.matrix.weights > 0).all():
        warn(f"Left out {count(int(np.count_nonzero(~counted)), 'row')} of weight zero.")
        formula = formula.with_rows(counted)
    matrix, scale = formula.responses.transformed(data_transform), data_transform.scales(scale)
    constraint = Constraint.of(formula, unbiased(matrix.weights))
    scale = scale and metric not in metrics.ABUNDANCE_METRICS
    if ready is not None or metric not in (None, "euclidean"):
        solution = dbrda(matrix, constraint, metric, scale, ready)
    else:
        solution = _rda(matrix, constraint, scale, sampled is not None)
    steps = (*data_transform.steps, *["scaled"] * scale) if matrix.names else ()
    return Ordination(replace(solution, steps=tuple(f"responses {step}" for step in steps)))


def _rda(responses: NumericMatrix, constraint: Constraint, scale: bool, sampled: bool) -> Solution:
    names, weights, ones = responses.names, constraint.weights, np.ones(len(responses.names))
    refuse_constant(list(compress(names, is_constant(responses.values))))
    y, center, deviations = standardized(responses.values, weights, True)
    fit, units = constraint.fit(y), deviations if scale else ones
    spread = deviations / units
    slopes = constraint.partial(fit.slopes) * spread
    fitted = mapped(constraint.x, lambda block: block @ slopes)
    r_squared = np.minimum((norms(fitted, weights) / spread) ** 2, 1)
    check_fitted(r_squared.max())
    decomposition = decompose(fitted, weights, ones)
    decomposition = replace(decomposition, total=float(spread @ spread), column_norms=spread)
    errors = None
    if sampled:
        errors = fit.design_errors(constraint.x, y, weights, constraint.center / constraint.scale)
    coefficients = fit.table(
        names, constraint.names, constraint.center, constraint.scale, center, deviations, errors
    )
    p_values = coefficients["p_value"].to_numpy().reshape(len(names), -1)[:, 1 + constraint.given :]
    solution = Solution.of(
        REGRESSION,
        responses.rows,
        decomposition,
        weights,
        FittedVariables.of(names, decomposition, center, units, ones),
        standardized=scale,
        base=responses.base,
        notes=responses.transform.notes,
        extras={
            "coefficients": coefficients,
            "r_squared": pd.DataFrame({"response": label_index(names), "r_squared": r_squared}),
        },
    )
    table = gathered(y, lambda block: block * spread)
    return constraint.finished(
        solution,
        None if sampled else variation_of(table),
        slopes @ decomposition.columns,
        table @ decomposition.columns,
        p_values,
    )
