"""Whether groups of rows differ in their spread."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.chosen import with_columns
from mvgrammar.analysis.permutations.model import Model
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.analysis.permutations.terms import Term, indicators
from mvgrammar.analysis.permutations.variation import (
    CenteredTable,
    Variation,
)
from mvgrammar.analysis.study import Study
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.tables import beside

# Up to this many rows, a significant dispersion is checked by refitting the centroids.
_MOST_REFITTED = 1000


def dispersion(
    data: Table,
    by: Any,
    columns: Any = None,
    *,
    distances: Any = None,
    metric: str = "euclidean",
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    strata: Hashable | None = None,
    permutations: int = 999,
    seed: int = 0,
    missing: Missing = "drop",
) -> pd.DataFrame:
    """Test whether groups differ in spread, as R's ``betadisper(type="centroid")``.

    This is an analysis of variance of each row's distance to its group's centroid. As in vegan's
    ``permutest``, its residuals are permuted. That makes p too small where groups are small, uneven
    or skewed, so a warning tells if it doesn't survive finding the centroids anew each time.

    Parameters
    ----------
    data, columns, distances, metric, transform, pseudocount, strata, permutations, seed, missing
        As in `permanova`.
    by
        The column whose values are the groups. Given several, the groups are their combinations.

    Returns
    -------
    pandas.DataFrame
        As from `permanova`.

    Examples
    --------
    >>> mv.dispersion(iris, "species")["f"].round(1).tolist()[0]
    11.3
    """
    permuter = Permutations(permutations, seed)
    data_transform = DataTransform(transform, pseudocount)
    study = Study.of(data, by, strata, columns, distances, metric, data_transform, missing)
    groups, terms = study.groups(), list(map(Term.of_levels, study.columns.values()))
    if np.bincount(groups).max() < 3:
        raise DataError(
            f"No group of {listing(term.name for term in terms)} has three rows, and two are "
            "always equally far from their centroid. Use larger groups."
        )
    members = indicators(groups, terms[0].name)
    spreads = _from_centroids(study.variation, members)[:, None]
    model = Model(CenteredTable(spreads - spreads.mean()), terms, np.ones(len(spreads)))
    permuter = permuter.within(study.rows, strata)
    table = model.table("Dispersion", permuter, of_residuals=True)
    significant = table["p_value"].to_numpy()[:-2] <= 0.05
    if significant.any() and len(spreads) <= _MOST_REFITTED:
        refitted_p = _refitted(model, study.variation, members, permuter)
        for k in np.flatnonzero(significant & (refitted_p > 0.1)):
            warn(
                f"The p-value of {quote(terms[k].name)} is too small, as this test's is where "
                "groups are small, uneven or skewed. With the centroids found anew in each "
                f"permutation it is {refitted_p[k]:.2f}. Don't conclude that the spreads differ."
            )
    return with_columns(table, study.rows.analysed)


def centroid_distances(
    data: Table,
    by: Any,
    columns: Any = None,
    *,
    distances: Any = None,
    metric: str = "euclidean",
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    missing: Missing = "drop",
) -> pd.DataFrame:
    """Each row's distance to its group's centroid, as R's ``betadisper(type="centroid")``.

    These are the numbers that `dispersion` tests.

    Parameters
    ----------
    data, by, columns, distances, metric, transform, pseudocount, missing
        As in `dispersion`.

    Returns
    -------
    pandas.DataFrame
        A row per row analysed, on the input's index: ``distance``, then the columns in `by`.

    Examples
    --------
    >>> mv.centroid_distances(iris, "species").head(2).round(2)
       distance species
    0      0.14  setosa
    1      0.45  setosa
    """
    data_transform = DataTransform(transform, pseudocount)
    study = Study.of(data, by, None, columns, distances, metric, data_transform, missing)
    names = list(study.columns)
    found = _from_centroids(study.variation, indicators(study.groups(), names[0]))
    table = beside(pd.DataFrame({"distance": found}), study.rows.others[names])
    return with_columns(table, study.rows.analysed)


def _from_centroids(variation: Variation, members: Floats) -> Floats:
    squares = variation.from_centroids(members)
    rounding = 1e-12 * variation.of_rows.max()
    if negative := int(np.count_nonzero(squares < -rounding)):
        warn(
            f"These distances have negative eigenvalues, which give {count(negative, 'row')} a "
            "negative squared distance to the centroid, taken as 0. Their square roots usually "
            "have none: pass those instead."
        )
    return np.sqrt(np.where(squares > rounding, squares, 0))


def _refitted(
    model: Model, variation: Variation, members: Floats, permuter: Permutations
) -> Floats:
    """The p-values from permuting the centred rows, and not their distances from the centroids.

    A row lies near its centroid because it helped to place it, and more so in a small group.
    """
    centred = variation.without(members / np.sqrt(members.sum(axis=0)))

    def f(order: Ints) -> Floats:
        spreads = np.empty((len(order), 1))
        spreads[order, 0] = np.sqrt(centred.from_centroids(members[order]).clip(0))
        return model.f(CenteredTable(spreads - spreads.mean()))

    return replace(permuter, number=199).p_values(
        model.f(model.variation), lambda orders: np.array(list(map(f, orders))), model.ranking, 1
    )
