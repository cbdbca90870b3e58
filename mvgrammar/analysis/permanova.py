"""Whether groups of rows differ in their centres, and which do."""

import math
from collections.abc import Hashable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.chosen import with_columns
from mvgrammar.analysis.comparisons.adjustment import ADJUSTMENTS, Adjustment, adjusted
from mvgrammar.analysis.comparisons.contrasts import MOST_PAIRS
from mvgrammar.analysis.permutations.model import Model, TermOrder
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.analysis.permutations.terms import Term, terms_of
from mvgrammar.analysis.study import Study
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import is_coded, levels_of
from mvgrammar.data.errors import DataError, check_choice, listing, quote, warn
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.text import text_of


def permanova(
    data: Table,
    by: Any,
    columns: Any = None,
    *,
    distances: Any = None,
    metric: str = "euclidean",
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    terms: TermOrder = "sequential",
    strata: Hashable | None = None,
    unit: Hashable | None = None,
    permutations: int = 999,
    seed: int = 0,
    missing: Missing = "drop",
) -> pd.DataFrame:
    """Test whether groups differ, by permutation, as R's ``vegan::adonis2(by="terms")``.

    Groups that differ only in their spread can give a small p-value too; see `dispersion`.

    Parameters
    ----------
    data
        A table with a row per observation.
    by
        The terms: a column or a list of them, and interactions such as ``"a:b"``. A numeric
        column is a gradient, with one degree of freedom.
    columns
        The columns to compare, which are not scaled; all the other numeric ones by default.
    distances, metric
        As in `mds`. Given `distances`, `data` only describes their rows.
    transform, pseudocount, missing
        As in `pca`.
    terms
        ``"sequential"`` tests each term after those before it, and ``"marginal"`` after all the
        others. A term within an interaction has no marginal test, and no row.
    strata
        A column of blocks. Rows are permuted only within their own.
    unit
        The column of subjects, in repeated measures. A term that is constant within each is
        tested by permuting whole subjects, and any other by permuting each subject's rows.
    permutations, seed
        How many random orders to try, and their seed.

    Returns
    -------
    pandas.DataFrame
        A row per term, then ``Residual`` and ``Total``: ``term``, ``df``, ``sum_of_squares``,
        ``r_squared``, ``f`` and ``p_value``, which is (hits + 1) / (permutations + 1).
        ``attrs["columns"]`` lists the columns compared.

    Examples
    --------
    >>> mv.permanova(iris, "species")[["term", "df", "r_squared", "p_value"]].round(3)
           term   df  r_squared  p_value
    0   species    2      0.869    0.001
    1  Residual  147      0.131      NaN
    2     Total  149      1.000      NaN
    """
    permuter = Permutations(permutations, seed)
    data_transform = DataTransform(transform, pseudocount)
    study = Study.of(data, by, strata, columns, distances, metric, data_transform, missing, unit)
    for series in study.columns.values():
        if series.dtype.kind in "iu" and is_coded(series) and series.nunique() > 2:
            warn(
                f"by={quote(series.name)} is taken as a gradient, though its {series.nunique()} "
                "whole numbers may be codes. Use astype('category') for groups, or astype(float)."
            )
    model = Model(study.variation, terms_of(study.terms, study.columns), np.ones(len(study.rows)))
    test = "Marginal PERMANOVA" if terms == "marginal" else "PERMANOVA"
    table = model.testing(terms, unit).table(test, permuter.within(study.rows, strata, unit))
    return with_columns(table, study.rows.analysed)


def pairwise_permanova(
    data: Table,
    by: Hashable,
    columns: Any = None,
    *,
    distances: Any = None,
    metric: str = "euclidean",
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    strata: Hashable | None = None,
    unit: Hashable | None = None,
    adjust: Adjustment = "holm",
    permutations: int = 999,
    seed: int = 0,
    missing: Missing = "drop",
) -> pd.DataFrame:
    """Test which groups differ, as R's ``vegan::adonis2`` on the rows of each pair.

    Parameters
    ----------
    data, columns, distances, metric, transform, pseudocount, strata, unit, permutations, seed
        As in `permanova`.
    by
        The column whose values are the groups.
    adjust
        ``"holm"``, ``"fdr"`` or None, over all the pairs.
    missing
        As in `pca`.

    Returns
    -------
    pandas.DataFrame
        A row per pair of groups: ``a``, ``b``, ``df``, ``r_squared``, ``f``, ``p_value`` and
        ``p_adjusted``.

    Examples
    --------
    >>> mv.pairwise_permanova(iris, "species")[["a", "b", "r_squared", "p_adjusted"]].round(3)
                a           b  r_squared  p_adjusted
    0      setosa  versicolor      0.849       0.003
    1      setosa   virginica      0.906       0.003
    2  versicolor   virginica      0.470       0.003
    """
    check_choice("adjust", adjust, ADJUSTMENTS)
    permuter = Permutations(permutations, seed)
    data_transform = DataTransform(transform, pseudocount)
    study = Study.of(data, by, strata, columns, distances, metric, data_transform, missing, unit)
    if len(study.columns) > 1:
        raise DataError(
            f"by names {listing(study.columns)}, and pairs are of one column's groups. Join them "
            "into one column, or choose one."
        )
    [series] = study.columns.values()
    codes, levels = levels_of(series, natural=True)
    present = np.unique(codes)
    if (pairs := math.comb(len(present), 2)) > MOST_PAIRS:
        raise DataError(
            f"by={quote(series.name)} makes {pairs:,} pairs of groups, past the limit of "
            f"{MOST_PAIRS:,}. Lump rare levels."
        )
    Term.of_levels(series)  # for its refusals and warnings
    if adjust == "holm" and pairs > 1 and (least := pairs / (permutations + 1)) > 0.05:
        warn(
            f"With {pairs:,} pairs and {permutations:,} permutations, no p_adjusted can fall below "
            f"{min(least, 1):.2g}. Pass permutations={100 * pairs - 1}, or adjust='fdr'."
        )
    permuter, found = permuter.within(study.rows, strata, unit), []
    for a, b in combinations(present, 2):
        rows = np.flatnonzero(np.isin(codes, [a, b]))
        names = levels[a], levels[b]
        term = Term(" vs ".join(map(text_of, names)), (codes[rows, None] == b).astype(float))
        model = Model(study.variation.among(rows), [term], np.ones(len(rows)))
        test = model.table("PERMANOVA", permuter.among(rows))
        found.append((*names, 1, *test[["r_squared", "f", "p_value"]].iloc[0]))
    table = pd.DataFrame(found, columns=["a", "b", "df", "r_squared", "f", "p_value"])
    table["p_adjusted"] = adjusted(table["p_value"].to_numpy(), adjust)
    table.attrs = {"test": "Pairwise PERMANOVA", "permutations": int(permutations)}
    return with_columns(table, study.rows.analysed)
