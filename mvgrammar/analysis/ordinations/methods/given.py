"""Fits and coordinates that were made elsewhere."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.families.pipelines import is_estimator
from mvgrammar.analysis.ordinations.families.proximities import described
from mvgrammar.analysis.ordinations.methods.wrapped import wrapped
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, check_number, count, listing, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.matrix import numeric_matrix, numeric_names, values_of
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, as_list, beside, names_in
from mvgrammar.data.text import distinct, text_of

GIVEN = Method(
    "ordination", "Ordination", "Dim", ("rows",), given=True, correlated=True, unseen=True
)


def ordination(
    rows: Any,
    columns: Table | None = None,
    *,
    data: Table | None = None,
    components: Any = None,
    variance: Any = None,
) -> Ordination:
    """Wrap another tool's fit or coordinates, to draw them as they are.

    Parameters
    ----------
    rows
        A fitted scikit-learn transformer or pipeline, or any that keeps its conventions, such as
        UMAP. Or scikit-bio's ``OrdinationResults``. Or coordinates, a row per observation: its
        numeric columns are the axes, under their own names, or ``Dim1``, ``Dim2``, ... where they
        have none, and the others are supplementary.
    columns
        After an estimator or scikit-bio's results, this is `data`. After coordinates, it has a
        row per variable, with the same axes: by name, or else in the same order. Its index,
        or a text column, names the variables. The table that the two stand for is
        rows × columnsᵀ. Its correlations overstate the data's if components were left out.
    data
        The table for an estimator to transform; its other columns are supplementary. Otherwise, a
        table that describes the rows, matched by label, or in order to an array.
    components
        The columns of coordinates that are axes, where not all the numeric ones are.
    variance
        Each axis' share of the whole variance, as a fraction, where the fit has none.

    Returns
    -------
    Ordination

    Examples
    --------
    >>> from sklearn.decomposition import NMF
    >>> model = NMF(2, max_iter=1000).fit(iris.iloc[:, :4])
    >>> mv.ordination(model, iris).scores.columns.tolist()
    ['NMF1', 'NMF2', 'species']
    >>> fit = mv.ordination([[2, 2], [1, 2], [-1, 1]], [[3, 1], [2, -1]])
    >>> fit.reconstruct().to_numpy().tolist()
    [[8.0, 2.0], [5.0, 0.0], [-2.0, -3.0]]
    """
    if is_estimator(rows) or type(rows).__name__ == "OrdinationResults":
        if columns is not None and data is not None:
            raise DataError("A fit takes one table, as in mv.ordination(estimator, data).")
        if components is not None:
            raise DataError(
                "components chooses among a table's columns, and a fit has its own axes. Choose "
                "them in the chart, as in mv.biplot(fit, components=(1, 3))."
            )
        data = columns if data is None else data
        solution = wrapped(rows, data) if is_estimator(rows) else _of_scikit_bio(rows, data)
    else:
        solution = _of_coordinates(as_frame(rows, "rows"), columns, components, data)
    return Ordination(solution if variance is None else _with_shares(solution, variance))


def _of_coordinates(frame: pd.DataFrame, columns: Table, components: Any, data: Table) -> Solution:
    frame = _with_named_axes(frame)
    variable_table = None if columns is None else as_frame(columns, "columns")
    if components is not None:
        components = names_in(frame, components, "components")
    elif variable_table is not None and _shares_axes(variable_table, frame):
        components = numeric_names(variable_table)
    if data is not None:
        components = components or numeric_names(frame)
        others = described(frame.index, data)
        frame = beside(frame, others)
    matrix = numeric_matrix(frame, components, least_rows=1)
    scores = matrix.values.copy()
    variables = FittedVariables.none(len(matrix.names))
    if variable_table is not None:
        variables = _variables(variable_table, matrix.names, scores)
    names = tuple(distinct(map(text_of, matrix.names)))
    return Solution(GIVEN, names, matrix.rows, scores, matrix.weights, variables)


def _of_scikit_bio(results: Any, data: Table) -> Solution:
    """Its tables may be pandas', Polars' or arrays, and its axes of no length are left out."""
    eigenvalues = np.asarray(results.eigvals, dtype=float)
    real = np.flatnonzero(eigenvalues > 1e-12 * eigenvalues.max())
    title = results.short_method_name or "Ordination"
    prefix = {"PCoA": "PC", "Ordination": "Axis"}.get(title, title)
    quantity = "inertia" if title in ("CA", "CCA") else "variance"
    method = replace(GIVEN, title=title, prefix=prefix, quantity=quantity, given=False)
    method = replace(
        method, shown="PCoA" * (title == "PCoA"), principal=title not in ("RDA", "CCA")
    )
    axes = [f"{prefix}{k + 1}" for k in real]

    def table(values: Any, ids: str) -> pd.DataFrame:
        labels = values.index if isinstance(values, pd.DataFrame) else getattr(results, ids, None)
        return pd.DataFrame(np.asarray(values, dtype=float)[:, real], labels, axes)

    features = None if results.features is None else table(results.features, "feature_ids")
    solution = _of_coordinates(table(results.samples, "sample_ids"), features, axes, data)
    if results.biplot_scores is not None:
        warn("Left out the constraints' arrows. To draw them, use fit.add_variables(constraints).")
    solution = replace(solution, method=method, standardized=False)
    if results.proportion_explained is None:
        return solution
    # An eigenvalue is an inertia, or else a sum of squares.
    variances = eigenvalues[real] / (1 if quantity == "inertia" else len(solution.rows) - 1)
    total = variances[0] / np.asarray(results.proportion_explained, dtype=float)[real[0]]
    return replace(solution, singular=np.sqrt(variances), total=float(total))


def _with_shares(solution: Solution, variance: Any) -> Solution:
    axes = solution.components
    if solution.proportions is not None:
        raise DataError(f"This {solution.method.title} fit has its shares. Leave out variance.")
    if isinstance(variance, Mapping | pd.Series):
        by_name = {text_of(name): share for name, share in variance.items()}
        if set(axes) <= set(by_name) or isinstance(variance, Mapping) or set(axes) & set(by_name):
            variance = [by_name[axis] for axis in axes if axis in by_name]
    shares = as_list(variance, label_index([]))
    if len(shares) != len(axes):
        raise DataError(
            f"variance has {count(len(shares), 'share')} for the axes {listing(axes)}. "
            "Give one for each."
        )
    for share in shares:
        check_number("variance", share, 0)
    if sum(shares) > 1.005:  # shares that were rounded may pass 1 by a little
        raise DataError(
            f"variance adds up to {sum(shares):.4g}, but shares are fractions of 1. Divide "
            "percents by 100, and eigenvalues by the whole variance."
        )
    return replace(solution, shares=np.array(shares, dtype=float))


def _with_named_axes(frame: pd.DataFrame) -> pd.DataFrame:
    """Labels 0, 1, ... would be taken for component numbers, which count from 1."""
    if frame.columns.equals(pd.RangeIndex(frame.shape[1])):
        return frame.set_axis(list(GIVEN.components(frame.shape[1])), axis=1)
    return frame


def _shares_axes(variable_table: pd.DataFrame, frame: pd.DataFrame) -> bool:
    return set(numeric_names(variable_table)) <= set(frame.columns)


def _variables(
    variable_table: pd.DataFrame, axes: tuple[Hashable, ...], scores: Floats
) -> FittedVariables:
    variable_axes = (
        list(axes) if set(axes) <= set(variable_table.columns) else numeric_names(variable_table)
    )
    if len(variable_axes) != len(axes):
        raise DataError(
            f"rows has {count(len(axes), 'dimension')} ({listing(axes)}) and columns has "
            f"{len(variable_axes)}. Give columns a row per variable and a column per dimension."
        )
    if any(name in axes and name != axis for name, axis in zip(variable_axes, axes, strict=True)):
        raise DataError(
            f"rows has the dimensions {listing(axes)}, and columns has {listing(variable_axes)}. "
            "Give both the same names."
        )
    coordinates = values_of(variable_table, variable_axes).copy()
    if not np.isfinite(coordinates).all():
        raise DataError("columns has missing or infinite coordinates. Leave those variables out.")
    labels = Rows(variable_table, np.arange(len(variable_table)), tuple(variable_axes)).names
    if labels is None:
        names: tuple[Hashable, ...] = tuple(f"V{j + 1}" for j in range(len(variable_table)))
    else:
        names = tuple(labels if labels.is_unique else distinct(map(text_of, labels)))

    # The product's moments follow from those of the scores.
    centered = scores - scores.mean(axis=0)
    products = centered.T @ centered
    lengths = np.sqrt(np.maximum(np.sum(coordinates @ products * coordinates, axis=1), 0))
    correlations = ratio(coordinates @ products, np.outer(lengths, np.sqrt(np.diag(products))))
    parts = coordinates**2 * np.square(scores).sum(axis=0)
    cos2 = ratio(parts, parts.sum(axis=1, keepdims=True))
    ones = np.ones(len(names))
    return FittedVariables.plain(names, coordinates, correlations, cos2, 0 * ones, ones, ones)
