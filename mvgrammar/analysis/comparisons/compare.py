"""Each pair of groups compared on each variable, as one tidy table."""

from collections.abc import Iterator
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.comparisons import means, wilcoxon
from mvgrammar.analysis.comparisons.adjustment import ADJUSTMENTS, Adjustment, adjusted
from mvgrammar.analysis.comparisons.contrasts import Stratum, matched, strata_of
from mvgrammar.analysis.comparisons.means import Moments
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.errors import DataError, check_choice, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.matrix import numeric_names, values_of
from mvgrammar.data.tables import as_frame, as_list, series_of

ComparisonMethod: TypeAlias = Literal["welch", "wilcoxon", "tukey"]

MOST_TESTS = 10_000_000
# By the method, and whether the rows are paired.
_TESTS = {
    ("welch", False): "Welch's t-test",
    ("welch", True): "Paired t-test",
    ("wilcoxon", False): "Wilcoxon rank-sum test",
    ("wilcoxon", True): "Wilcoxon signed-rank test",
    ("tukey", False): "Tukey's HSD test",
}
_COLUMNS = ("variable", "a", "b", "n_a", "n_b", "difference", "statistic", "p_value", "p_adjusted")


def compare(
    data: Table,
    y: Any = None,
    by: Any = None,
    *,
    method: ComparisonMethod = "welch",
    pairs: Any = None,
    reference: Any = None,
    paired: Any = None,
    within: Any = None,
    adjust: Adjustment = "holm",
) -> pd.DataFrame:
    """Test whether groups differ, pair by pair, in one column or in thousands.

    The p-values are two-sided, and agree with R's ``pairwise.t.test(pool.sd=FALSE)``,
    ``pairwise.wilcox.test`` and ``TukeyHSD``.

    Parameters
    ----------
    data
        A table. Each test uses the values that are present.
    y
        A column of numbers, or a list of them. By default all the other numeric columns.
    by
        The column that gives the groups.
    method
        ``"welch"`` for t-tests that don't assume equal variances; ``"wilcoxon"`` for rank tests;
        or ``"tukey"``, which pools the variance of all groups and allows for all their pairs.
    pairs
        The pairs ``(a, b)`` of groups to compare. By default all.
    reference
        In place of `pairs`, the group to compare each of the others with.
    paired
        The column that names each row's subject, for a paired t-test or a signed-rank test.
    within
        A column, or a list of them, in each of whose levels the groups are compared separately.
    adjust
        ``"holm"``, ``"fdr"`` or None, over all rows of the result. Tukey's p-values allow for the
        pairs already, so each pair's are adjusted only over the variables and `within`.

    Returns
    -------
    pandas.DataFrame
        A row per variable and pair: the columns of `within`, ``variable``, the groups ``a`` and
        ``b``, their counts of values ``n_a`` and ``n_b``, the ``difference`` of their means, b − a,
        ``statistic``, ``p_value`` and ``p_adjusted``. A test with too few values, or none that
        vary, has NaN, with a warning.

    Examples
    --------
    >>> tests = mv.compare(iris, "sepalWidth", "species", reference="virginica")
    >>> tests[["a", "b", "difference", "statistic", "p_adjusted"]].round(3)
               a           b  difference  statistic  p_adjusted
    0  virginica      setosa       0.454      6.450       0.000
    1  virginica  versicolor      -0.204     -3.206       0.002
    """
    check_choice("method", method, ("welch", "wilcoxon", "tukey"))
    check_choice("adjust", adjust, ADJUSTMENTS)
    if (method, paired is not None) not in _TESTS:
        raise DataError("method='tukey' can't be paired. Use 'welch' or 'wilcoxon'.")
    frame = as_frame(data)
    if by is None or isinstance(by, list):
        raise DataError(
            "by must name the one column that gives the groups. To compare them inside the "
            "levels of other columns, name those in within=."
        )
    groups = series_of(frame, by, "by")
    subjects = None if paired is None else series_of(frame, paired, "paired")
    outer = [] if within is None else as_list(within, frame.columns)
    keys = [series_of(frame, name, "within") for name in outer]
    for name in (name for name in outer if name in _COLUMNS):
        raise DataError(f"within={quote(name)} is also a column of the result. Rename it.")
    chosen = numeric_names(frame, y, "y", skip=[by, paired, *outer])
    names = label_index(chosen)
    strata = strata_of(groups, keys, pairs, reference)
    # A row of each group stands for it, so that the result keeps the levels' types.
    a, b = np.array([[s.groups[k][0] for k in pair] for s in strata for pair in s.pairs]).T
    if len(names) * len(a) > MOST_TESTS:
        raise DataError(
            f"{len(names):,} columns and {len(a):,} pairs make more than {MOST_TESTS:,} tests. "
            "Choose fewer with y=, pairs= or reference=."
        )
    values = _finite(values_of(frame, chosen), names)
    if subjects is None:
        results = [test for stratum in strata for test in _independent(values, stratum, method)]
    else:
        results = [_paired(values, *rows, method) for rows in _matches(strata, subjects, groups)]
    n_a, n_b, difference, statistic, p = np.transpose(results, (1, 2, 0))
    # A p-value that underflows to zero would have no place on a log axis.
    p = np.maximum(p, np.finfo(float).tiny)
    p_adjusted = np.empty_like(p)
    families = groups.iloc[[*a, *b]].factorize()[0].reshape(2, -1).T * (method == "tukey")
    for family in np.unique(families, axis=0):
        chosen = (families == family).all(axis=1)
        p_adjusted[:, chosen] = adjusted(p[:, chosen].ravel(), adjust).reshape(len(p), -1)

    a, b = np.tile(a, len(names)), np.tile(b, len(names))
    labels = [names.repeat(p.shape[1]), groups.array[a], groups.array[b]]
    numbers = [n_a.astype(int), n_b.astype(int), difference, statistic, p, p_adjusted]
    columns = [*(key.array[a] for key in keys), *labels, *(part.ravel() for part in numbers)]
    table = pd.DataFrame(dict(enumerate(columns)), copy=False)
    table.columns = label_index([*outer, *_COLUMNS])
    table.attrs = {"test": _TESTS[method, paired is not None], "adjust": adjust}
    _warn_of_untested(table)
    return table


def _finite(values: Floats, names: "pd.Index[Any]") -> Floats:
    if not (infinite := np.isinf(values)).any():
        return values
    columns = np.flatnonzero(infinite.any(axis=0))
    warn(f"Took the infinite values in {listing(names[columns])} as missing.")
    return np.where(infinite, np.nan, values)


def _independent(
    values: Floats, stratum: Stratum, method: ComparisonMethod
) -> Iterator[list[Floats]]:
    """For each pair: the two counts, the difference, the statistic and the p-value."""
    rows = stratum.groups
    needed = rows if method == "tukey" else {group for pair in stratum.pairs for group in pair}
    moments = {group: Moments.of(values[rows[group]]) for group in needed}
    pooled = means.pool(list(moments.values()))
    for first, second in stratum.pairs:
        a, b = moments[first], moments[second]
        if method == "wilcoxon":
            test = wilcoxon.rank_sum(values[rows[first]], values[rows[second]])
        else:
            test = means.welch(a, b) if method == "welch" else means.tukey(a, b, pooled)
        yield [a.n, b.n, b.mean - a.mean, *test]


def _paired(values: Floats, a: Ints, b: Ints, method: ComparisonMethod) -> list[Floats]:
    changes = values[b] - values[a]
    moments = Moments.of(changes)
    test = means.paired_t(moments) if method == "welch" else wilcoxon.signed_rank(changes)
    return [moments.n, moments.n, moments.mean, *test]


def _matches(
    strata: list[Stratum], subjects: "pd.Series[Any]", groups: "pd.Series[Any]"
) -> list[tuple[Ints, Ints]]:
    matches = [rows for stratum in strata for rows in matched(stratum, subjects, groups)]
    if not any(len(a) for a, _ in matches):
        raise DataError(
            f"No subject in paired={quote(subjects.name)} is in both groups of a pair. Leave it "
            "out, or name the column that the groups share."
        )
    asked = [s.groups[group] for s in strata for pair in s.pairs for group in pair]
    sides = zip(asked, (rows for match in matches for rows in match), strict=True)
    alone = np.unique(np.concatenate([np.setdiff1d(*side) for side in sides]))
    if len(alone):
        warn(
            f"Left out {count(len(alone), 'row')} where the other group of a pair lacks the "
            f"{quote(subjects.name)}: {listing(subjects.iloc[alone].unique())}."
        )
    return matches


def _warn_of_untested(table: pd.DataFrame) -> None:
    if len(untested := np.flatnonzero(table["p_value"].isna())):
        variable, a, b = (quote(table[name].iloc[untested[0]]) for name in _COLUMNS[:3])
        warn(
            f"Too few values, or none that vary, leave {len(untested):,} of "
            f"{count(len(table), 'test')} without a p-value, such as {variable} in {a} and {b}."
        )
