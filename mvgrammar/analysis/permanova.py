"""Whether groups of rows differ: in their centres, and in their spread."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.chosen import with_columns
from mvgrammar.analysis.ordinations.families.proximities import (
    MOST_PAIRED,
    Proximities,
    inner_products,
    proximities,
)
from mvgrammar.analysis.permutations.model import Model
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.analysis.permutations.terms import Term, indicators, sorted_levels
from mvgrammar.analysis.permutations.variation import (
    CenteredTable,
    InnerProducts,
    Variation,
    variation_of,
)
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.columns import is_coded
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, names_in

# Up to this many rows, a significant dispersion is checked by refitting the centroids.
_MOST_REFITTED = 1000


def permanova(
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
    """Test whether groups differ, by permutation, as R's ``vegan::adonis2(by="terms")``.

    Groups that differ only in their spread can give a small p-value too; see `dispersion`.

    Parameters
    ----------
    data
        A table with a row per observation.
    by
        A column or a list of them, each tested after those before it. A numeric column is a
        gradient, with one degree of freedom.
    columns
        The columns to compare, which are not scaled; all the other numeric ones by default.
    distances, metric
        As in `mds`. Given `distances`, `data` only describes their rows.
    transform, pseudocount, missing
        As in `pca`.
    strata
        A column of blocks. Rows are permuted only within their own.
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
    study = _Study.of(data, by, strata, columns, distances, metric, data_transform, missing)
    for series in study.terms:
        if series.dtype.kind in "iu" and is_coded(series) and series.nunique() > 2:
            warn(
                f"by={quote(series.name)} is taken as a gradient, though its {series.nunique()} "
                "whole numbers may be codes. Use astype('category') for groups, or astype(float)."
            )
    model = Model(study.variation, list(map(Term.of, study.terms)), np.ones(len(study.rows)))
    table = model.table("PERMANOVA", permuter.within(study.rows, strata))
    return with_columns(table, study.rows.analysed)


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
    study = _Study.of(data, by, strata, columns, distances, metric, data_transform, missing)
    terms = list(map(Term.of_levels, study.terms))
    levels = np.column_stack([sorted_levels(series)[0] for series in study.terms])
    groups = np.unique(levels, axis=0, return_inverse=True)[1].ravel()
    if np.bincount(groups).max() < 3:
        raise DataError(
            f"No group of {listing(term.name for term in terms)} has three rows, and two are "
            "always equally far from their centroid. Use larger groups."
        )
    members = indicators(groups, terms[0].name)
    squares = study.variation.from_centroids(members)
    rounding = 1e-12 * study.variation.of_rows.max()
    if negative := int(np.count_nonzero(squares < -rounding)):
        warn(
            f"These distances have negative eigenvalues, which give {count(negative, 'row')} a "
            "negative squared distance to the centroid, taken as 0. Their square roots usually "
            "have none: pass those instead."
        )
    centroid_distances = np.sqrt(np.where(squares > rounding, squares, 0))[:, None]
    model = Model(
        CenteredTable(centroid_distances - centroid_distances.mean()),
        terms,
        np.ones(len(centroid_distances)),
    )
    permuter = permuter.within(study.rows, strata)
    table = model.table("Dispersion", permuter, of_residuals=True)
    significant = table["p_value"].to_numpy()[:-2] <= 0.05
    if significant.any() and len(centroid_distances) <= _MOST_REFITTED:
        refitted_p = _refitted(model, study.variation, members, permuter)
        for k in np.flatnonzero(significant & (refitted_p > 0.1)):
            warn(
                f"The p-value of {quote(terms[k].name)} is too small, as this test's is where "
                "groups are small, uneven or skewed. With the centroids found anew in each "
                f"permutation it is {refitted_p[k]:.2f}. Don't conclude that the spreads differ."
            )
    return with_columns(table, study.rows.analysed)


def _refitted(
    model: Model, variation: Variation, members: Floats, permuter: Permutations
) -> Floats:
    """The p-values from permuting the centred rows, and not their distances from the centroids.

    A row lies near its centroid because it helped to place it, and more so in a small group.
    """
    centred = variation.without(members / np.sqrt(members.sum(axis=0)))

    def f(order: Ints) -> Floats:
        centroid_distances = np.empty((len(order), 1))
        centroid_distances[order, 0] = np.sqrt(centred.from_centroids(members[order]).clip(0))
        return model.f(CenteredTable(centroid_distances - centroid_distances.mean()))

    return replace(permuter, number=199).p_values(
        model.f(model.variation), lambda orders: np.array(list(map(f, orders))), model.ranking, 1
    )


@dataclass(frozen=True, eq=False)
class _Study:
    """The rows that have all their values, their terms, and how they vary."""

    rows: Rows
    terms: list["pd.Series[Any]"]
    variation: Variation

    @classmethod
    def of(
        cls,
        data: Table,
        by: Any,
        strata: Hashable | None,
        columns: Any,
        distances: Any,
        metric: str,
        transform: DataTransform,
        missing: Missing,
    ) -> Self:
        frame = as_frame(data)
        if isinstance(by, str) and by not in frame and "+" in by:
            terms = [term.strip() for term in by.split("+")]
            raise DataError(f"by={quote(by)} is a formula. Give its terms as a list: by={terms}.")
        names = names_in(frame, by, "by")
        needs = names if strata is None else [*names, *names_in(frame, [strata], "strata")]
        if columns is not None and (both := [n for n in names_in(frame, columns) if n in needs]):
            raise DataError(f"{listing(both)} can't be in both columns and by or strata.")
        if distances is not None and metric != "euclidean":
            raise DataError(f"metric={quote(metric)} computes distances, and these are given.")
        source = proximities(
            frame,
            columns,
            distances,
            scale=False,
            metric=metric,
            missing=missing,
            allow_missing=False,
            transform=transform,
            needs=list(dict.fromkeys(needs)),
        )
        return cls(
            source.rows, [source.rows.series(name, "by") for name in names], _variation(source)
        )


def _variation(source: Proximities) -> Variation:
    if source.values is not None and source.metric == "euclidean":
        return variation_of(source.values)
    if len(source.rows) > MOST_PAIRED:
        raise DataError(
            f"{len(source.rows):,} rows are past the limit of {MOST_PAIRED:,} for a table of all "
            "pairs. Take a sample, or use metric='euclidean' after transform='hellinger'."
        )
    return InnerProducts(inner_products(source.distances))
