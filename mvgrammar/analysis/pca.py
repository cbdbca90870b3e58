"""Principal component analysis."""

from typing import Any

from mvgrammar.analysis.decomposition import decompose
from mvgrammar.analysis.gram import Centred, quick_pca
from mvgrammar.analysis.moments import standardized, unbiased
from mvgrammar.analysis.ordination import Ordination
from mvgrammar.analysis.placing import Projection, Standardizer
from mvgrammar.analysis.solution import Method, Solution, Variables
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.matrix import Missing, numeric_matrix

PCA = Method("pca", "PCA", "PC")


def pca(
    data: Table,
    columns: Any = None,
    *,
    scale: bool = True,
    n_components: float | None = None,
    weights: Any = None,
    column_weights: Any = None,
    missing: Missing = "drop",
) -> Ordination:
    """Principal component analysis, as R's ``prcomp`` and, with weights, ``cov.wt``.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table, or a 2-D array.
    columns
        The columns to analyse; all the numeric ones by default. The others ride along.
    scale
        Divide each column by its standard deviation. Constant columns are then left out.
    n_components
        How many components to keep or, as a float up to 1, the fraction of the variance.
        By default, all up to the numerical rank.
    weights
        Row weights: a column's name, or a vector.
    column_weights
        A vector, or a mapping from column to weight. A column of weight 0 is supplementary.
    missing
        ``"drop"`` leaves out incomplete rows and ``"mean"`` fills the gaps, each with a
        warning; ``"raise"`` refuses them.

    Returns
    -------
    Ordination
        With components ``PC1``, ``PC2``, ...

    Examples
    --------
    >>> mv.pca(iris, n_components=0.95)
    PCA: 150 rows, 4 variables, 2 components
    component variance proportion cumulative
          PC1    2.918      73.0%      73.0%
          PC2    0.914      22.9%      95.8%
    """
    matrix = numeric_matrix(
        data,
        columns,
        missing=missing,
        drop_constant=scale,
        weights=weights,
        column_weights=column_weights,
    )
    row_weights = unbiased(matrix.weights)
    problem = matrix.values, row_weights, matrix.column_weights, scale, n_components
    found = quick_pca(*problem) or _plain_pca(*problem)
    parts, center, deviations = found.parts, found.center, found.scale
    variables = Variables.of(matrix.names, parts, center, deviations, matrix.column_weights)
    place = Projection(
        Standardizer(matrix.names, center, deviations, center if missing == "mean" else None),
        parts.columns * matrix.column_weights[:, None],
    )
    return Ordination(
        Solution.of(
            PCA, matrix.rows, parts, row_weights, variables, place=place, standardized=scale
        )
    )


def _plain_pca(
    values: Floats, weights: Floats, column_weights: Floats, scale: bool, n_components: float | None
) -> Centred:
    table, center, deviations = standardized(values, weights, scale)
    parts = decompose(table, weights, column_weights, n_components, offsets=center / deviations)
    return Centred(parts, center, deviations)
