"""Distance-based redundancy analysis: `regression` under another metric, or of ready distances."""

from dataclasses import replace

import numpy as np

from mvgrammar.analysis.distances import among, pairwise
from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.ordinations.families.constraint import Constraint, check_fitted
from mvgrammar.analysis.ordinations.families.proximities import MOST_PAIRED, inner_products
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.results.supplementary import regress
from mvgrammar.analysis.ordinations.solvers.decomposition import largest_positive
from mvgrammar.analysis.permutations.variation import InnerProducts
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, count, warn
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.numeric.matrix import NumericMatrix

DBRDA = Method("regression", "Distance-based RDA", "dbRDA")

_ROUNDING = 1e-10


def dbrda(
    responses: NumericMatrix,
    constraint: Constraint,
    metric: str | None,
    scale: bool,
    given: Floats | None = None,
) -> Solution:
    """The responses have no axes of their own, so each is placed by regression on the scores.

    `given` distances are between all the table's rows, also those that were left out.
    """
    rows, weights = responses.rows, constraint.weights
    n, source = len(rows), "distances" if metric is None else f"metric={metric!r}"
    if n > MOST_PAIRED:
        raise DataError(
            f"{source} compares all pairs of rows, and {n:,} is past the limit of "
            f"{MOST_PAIRED:,}. Fit a sample, or use transform='hellinger' instead."
        )
    if given is None:
        table = standardized(responses.values, weights, True)[0] if scale else responses.values
        products = inner_products(pairwise(whole(table), str(metric), labels=rows.identities))
    else:
        products = inner_products(among(given, rows.kept))
    if not (total := float(np.trace(products))) > 0:
        raise DataError("There is nothing to map: all distances are zero.")

    basis = np.linalg.qr(constraint.x)[0][:, constraint.given :]
    eigenvalues, vectors = np.linalg.eigh(basis.T @ products @ basis)
    real = np.flatnonzero(eigenvalues > _ROUNDING * total)[::-1]
    scores = basis @ vectors[:, real] * np.sqrt(eigenvalues[real])
    to_scores = constraint.fit(scores).slopes
    check_fitted(eigenvalues[real].sum() / total)
    if len(negative := eigenvalues[eigenvalues < -_ROUNDING * total]):
        warn(
            f"{source} gives {count(len(negative), 'negative eigenvalue')}, "
            f"{-negative.sum() / total:.2%} of the variance, which no axis can show. The tests "
            "and the overall R² include them. transform='hellinger' with no metric has none."
        )
    variables = FittedVariables.none(len(real))
    if responses.names:
        variables = regress(responses.names, responses.values, scores, weights, scale)
    signs = largest_positive(variables.coordinates if responses.names else scores)
    solution = Solution(
        DBRDA,
        DBRDA.components(len(real)),
        responses.rows,
        scores * signs,
        weights,
        replace(variables.mirrored(signs), weights=np.ones(len(variables))),
        np.sqrt(eigenvalues[real] / (n - 1)),
        total / (n - 1),
        standardized=False,
        extras={"overall_r_squared": float(eigenvalues.sum() / total)},
        notes=(*responses.transform.notes, f"Distances: {metric or 'as given'}."),
    )
    observed = products @ solution.scores / eigenvalues[real]
    return constraint.finished(solution, InnerProducts(products), to_scores * signs, observed)
