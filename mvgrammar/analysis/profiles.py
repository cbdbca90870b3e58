"""What sets each group of rows apart from the whole table."""

from collections.abc import Hashable
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.results.projection import MOST_LEVELS, Indicators
from mvgrammar.analysis.permutations.terms import indicators
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.columns import as_category, kind_of, levels_of
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.numeric.matrix import measurements_of, numeric_names
from mvgrammar.data.tables import as_frame, names_in, series_of
from mvgrammar.data.weights import names_column, row_weights

_LEAST_P = np.finfo(float).tiny


def profiles(
    data: Table, by: Hashable, columns: Any = None, *, weights: Any = None
) -> pd.DataFrame:
    """Describe each group against the whole table, as R's ``FactoMineR::catdes``.

    Clusters that were made from these columns differ by construction. For them `v_test` ranks the
    variables, and the p-values prove nothing.

    Parameters
    ----------
    data
        A table with a row per observation.
    by
        The column whose values are the groups, such as clusters.
    columns
        Numbers and categories; by default all the others, but for names and dates. Each number
        uses the rows that have it, and a missing category is a level.
    weights
        As in `pca`. Whole numbers count observations, and others are scaled to a mean of 1.

    Returns
    -------
    pandas.DataFrame
        A row per ``group`` and ``variable``, which is a number or a ``"column: level"``: its mean
        or share in the group (``value``) and in the table (``overall``), their difference as a
        normal deviate (``v_test``), and a two-sided ``p_value``. In each group, `v_test` falls.

    Examples
    --------
    >>> mv.profiles(iris, "species").head(2).round(2)
        group     variable  value  overall  v_test  p_value
    0  setosa   sepalWidth   3.43     3.06    7.36      0.0
    1  setosa  sepalLength   5.01     5.84   -8.76      0.0
    """
    from scipy.special import ndtr

    frame = as_frame(data)
    series, given = series_of(frame, by, "by"), row_weights(frame, weights)
    numeric, factors = _columns(frame, columns, [by, *[weights] * names_column(frame, weights)])
    if lacking := int(series.isna().sum()):
        warn(f"Left out {count(lacking, 'row')} with no {quote(by)}.")
    sizes = np.ones(len(frame)) if given is None else given
    kept = series.notna().to_numpy() & (sizes > 0)
    frame, sizes = frame[kept], sizes[kept]
    series = series[kept]
    codes = levels_of(series, natural=True)[0]
    _, present, codes = np.unique(codes, return_index=True, return_inverse=True)
    if len(present) < 2:
        raise DataError(f"profiles needs two groups, and by={quote(by)} has {len(present)}.")
    sizes = sizes if (sizes == np.round(sizes)).all() else sizes / sizes.mean()
    members = indicators(codes, by).T * sizes

    levels = Indicators.of(frame, factors).checked()
    names = [*numeric, *levels.names]
    parts = [_of_numbers(whole(measurements_of(frame, numeric)), members)] if numeric else []
    parts += [_of_levels(levels(frame), members)] if factors else []
    value, overall, v_test = (np.hstack(part) for part in zip(*parts, strict=True))
    if untested := list(compress(names, np.isnan(v_test).any(axis=0))):
        warn(
            f"Some groups have no v_test for {listing(untested)}, which is constant, or has no "
            "value inside the group or outside it."
        )
    table = pd.DataFrame(
        {
            "group": series.iloc[present.repeat(len(names))].reset_index(drop=True),
            "variable": label_index(names * len(present)),
            "value": value.ravel(),
            "overall": np.tile(overall, len(present)),
            "v_test": v_test.ravel(),
            "p_value": np.maximum(2 * ndtr(-np.abs(v_test.ravel())), _LEAST_P),
        }
    )
    order = np.argsort(-v_test, axis=1, kind="stable") + len(names) * np.c_[: len(present)]
    return table.take(order.ravel()).reset_index(drop=True)


def _columns(
    frame: pd.DataFrame, columns: Any, skip: list[Hashable]
) -> tuple[list[Hashable], list[Hashable]]:
    """The numbers and the categories to describe."""
    if columns is not None:
        names = names_in(frame, columns)
        factors = [name for name in names if kind_of(frame[name]) == "category"]
        return [name for name in names if name not in factors], factors
    kinds = {name: kind_of(series) for name, series in frame.items() if name not in skip}
    factors = [name for name, kind in kinds.items() if kind == "category"]
    sizes = {name: len(np.unique(as_category(frame[name]).codes)) for name in factors}
    factors = [name for name in factors if sizes[name] < len(frame)]
    if many := [name for name in factors if sizes[name] > MOST_LEVELS]:
        warn(f"Left out {listing(many)}, of more than {MOST_LEVELS} levels.")
    factors = [name for name in factors if name not in many]
    only_factors = factors and "number" not in kinds.values()
    return [] if only_factors else numeric_names(frame, skip=skip), factors


def _of_numbers(values: Floats, members: Floats) -> tuple[Floats, Floats, Floats]:
    """Each group's mean against that of as many rows drawn without replacement."""
    present = np.isfinite(values)
    origin = np.nan_to_num(
        values[present.argmax(axis=0), np.arange(values.shape[1])], posinf=0, neginf=0
    )
    centred, weights = np.where(present, values - origin, 0), members.sum(axis=0)
    unit = np.abs(centred).max(axis=0)
    centred /= np.where(unit > 0, unit, 1)  # so that no square overflows
    sizes = members @ present
    total = sizes.sum(axis=0)
    overall, means = ratio(weights @ centred, total), ratio(members @ centred, sizes)
    variance = ratio(weights @ np.where(present, centred - overall, 0) ** 2, total)
    errors = np.sqrt(ratio(variance * (total - sizes), sizes * np.maximum(total - 1, 0)))
    return origin + unit * means, origin + unit * overall, ratio(means - overall, errors)


def _of_levels(flags: Floats, members: Floats) -> tuple[Floats, Floats, Floats]:
    """The same for a level's count, by the hypergeometric law, in which a tie counts half."""
    from scipy.special import ndtri
    from scipy.stats import hypergeom

    counts, sizes = members @ flags, members.sum(axis=1, keepdims=True)
    law = hypergeom(np.round(sizes.sum()), np.round(counts.sum(axis=0)), np.round(sizes))
    found = np.round(counts)
    below, above = (tail + law.pmf(found) / 2 for tail in (law.cdf(found - 1), law.sf(found)))
    value, overall = counts / sizes, counts.sum(axis=0) / sizes.sum()
    deviates = np.abs(ndtri(np.clip(np.minimum(below, above), _LEAST_P / 2, 0.5)))
    return value, overall, np.where(value > overall, deviates, -deviates)
