import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import distance
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from mvgrammar.analysis import metrics
from mvgrammar.analysis.distances import MOST_ROWS, given_distances, pair_at, pairwise
from tests import datasets
from tests.datasets import SPECIES

PRESENCE = ["jaccard", "dice", "rogerstanimoto", "russellrao", "sokalsneath", "yule"]


def hard(kind, rows=300, columns=240):
    """Tables large enough for matrix products, and hard on them."""
    rng = np.random.default_rng(1)
    noise = rng.normal(size=(rows, columns))
    return {
        "far from zero": noise + 1e9,
        "near duplicates": np.repeat(noise[: rows // 3], 3, axis=0) + 1e-7 * noise,
        "nearly collinear": np.outer(noise[:, 0], noise[0]) + 1e-6 * noise,
        "distant clusters": noise + 1e7 * (np.arange(rows) % 3)[:, None] * noise[0],
        "unlike units": noise * np.logspace(-9, 12, columns),
    }[kind]


HARD = ["far from zero", "near duplicates", "nearly collinear", "distant clusters", "unlike units"]


def with_gaps(values, share=0.15):
    return np.where(np.random.default_rng(2).random(values.shape) < share, np.nan, values)


def plainly(values, measure):
    """Pair by pair, on the columns that the pair shares."""
    pairs = (values[[i, j]] for i, j in zip(*np.triu_indices(len(values), 1), strict=True))
    return np.array([measure(*pair[:, ~np.isnan(pair).any(axis=0)]) for pair in pairs])


def one_minus_r(x, y):
    x, y = (np.longdouble(row) - row[0] for row in (x, y))
    x, y = x - x.mean(), y - y.mean()
    return float(np.square(x / np.sqrt(x @ x) - y / np.sqrt(y @ y)).sum() / 2)


@pytest.mark.parametrize("metric", [name for name in metrics.NAMES if name != "manhattan"])
def test_every_metric_is_scipys(metric):
    values = np.random.default_rng(0).poisson(1.2, size=(40, 14)).astype(float)
    theirs = pdist(values > 0 if metric in PRESENCE else values, metric)
    assert_allclose(pairwise(values, metric), theirs, rtol=1e-11, atol=1e-14)


@pytest.mark.parametrize("kind", HARD)
@pytest.mark.parametrize("shape", [(300, 240), (90, 4200)])
def test_products_are_as_accurate_as_direct_sums(kind, shape):
    values = hard(kind, *shape)
    assert_allclose(pairwise(np.asfortranarray(values)), pdist(values), rtol=1e-11)


@pytest.mark.parametrize("kind", HARD)
def test_products_are_as_accurate_with_gaps(kind):
    values = with_gaps(hard(kind, 135, 30))
    direct = plainly(values, lambda x, y: np.sqrt(np.mean((x - y) ** 2) * 30))
    assert_allclose(pairwise(values), direct, rtol=1e-11)


@pytest.mark.parametrize("kind", HARD)
@pytest.mark.parametrize("share", [0, 0.15])
def test_correlations_keep_their_digits(kind, share, monkeypatch):
    monkeypatch.setattr(metrics, "_FEW_TERMS", 0)
    values = with_gaps(hard(kind, 135, 30), share)
    # Rounding a unit vector moves it by 1e-16, so that is the limit for the distance's root.
    ours, direct = pairwise(values, "correlation"), plainly(values, one_minus_r)
    assert_allclose(np.sqrt(ours), np.sqrt(direct), rtol=1e-10, atol=1e-15)


@pytest.mark.parametrize("metric", ["cosine", "braycurtis", "chebyshev", "hamming", "jaccard"])
def test_ratios_and_maxima_use_the_shared_columns_as_they_are(metric):
    values = with_gaps(np.random.default_rng(0).poisson(2, size=(25, 14)).astype(float))
    direct = plainly(values, getattr(distance, metric))
    assert_allclose(pairwise(values, metric), direct, atol=1e-13)


@pytest.mark.parametrize("metric", ["euclidean", "correlation", "cosine", "cityblock"])
@pytest.mark.parametrize("share", [0, 0.1])
def test_duplicate_rows_are_exactly_zero_apart(metric, share):
    values = with_gaps(hard("far from zero"), share)
    values[250] = values[3]
    assert squareform(pairwise(values, metric))[3, 250] == 0


def test_ties_in_whole_numbers_stay_ties():
    values = np.random.default_rng(0).integers(0, 3, size=(300, 240)).astype(float)
    assert_array_equal(pairwise(values), pdist(values))


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_extreme_units(unit):
    assert_allclose(pairwise(np.array([[0, 0], [3, 4]]) * unit), [5 * unit])


@pytest.mark.parametrize("metric", ["euclidean", "correlation", "canberra", "braycurtis"])
def test_rows_that_share_nothing_are_nan_apart(metric):
    values = np.array([[1, 2, np.nan, np.inf], [np.nan, np.nan, 1, 3], [1, 3, 4, 9]])
    assert np.isnan(pairwise(values, metric)).tolist() == [True, False, False]


@pytest.mark.parametrize("last", [4, np.nan])
def test_constant_rows_are_unrelated_under_correlation(last):
    values = np.array([[1, 2, 3, last], [5, 5, 5, 5], [0.3, 0.1 + 0.2, 0.3, 0.3], [4, 3, 2, 1]])
    with pytest.warns(mv.DataWarning, match=r"2 rows \('b', 'c'\): constant"):
        assert_allclose(pairwise(values, "correlation", labels="abcd"), [1, 1, 2, 0, 1, 1])


def test_refusals():
    with pytest.raises(mv.DataError, match="Did you mean 'euclidean'"):
        pairwise(np.eye(3), "euclid")
    with pytest.raises(mv.DataError, match="more rows than columns"):
        pairwise(np.eye(3), "mahalanobis")
    with pytest.raises(mv.DataError, match="undefined between the rows 0 and 1"):
        pairwise(np.array([[1.0, -2], [1, 2]]), "jensenshannon")
    with pytest.raises(mv.DataError, match="limit is 30,000 rows"):
        pairwise(np.zeros((MOST_ROWS + 1, 1)))


def test_places_in_a_condensed_vector():
    assert [pair_at(k, 5) for k in range(10)] == list(zip(*np.triu_indices(5, 1), strict=True))


def cities():
    return pd.DataFrame(squareform([3.0, 4, 5]), index=list("abc"), columns=list("abc"))


@pytest.mark.parametrize(
    ("given", "labels"),
    [
        (cities(), "abc"),
        (cities()[list("cab")], "abc"),
        (cities().reset_index(), "abc"),
        (pl.from_pandas(cities()), "abc"),
        (cities().to_numpy(), range(3)),
        (cities().to_numpy().tolist(), range(3)),
        ([3, 4, 5], range(3)),
        (np.array([3, 4, 5]), range(3)),
        (pl.Series([3, 4, 5]), range(3)),
    ],
)
def test_given_distances_in_every_form(given, labels):
    vector, found = given_distances(given)
    assert vector.tolist() == [3, 4, 5]
    assert list(found) == list(labels)


@pytest.mark.parametrize(
    ("cells", "value", "message"),
    [
        (["ab"], 9, "9 in row 'a', column 'b' but 3 in row 'b', column 'a'"),
        (["bc", "cb"], -1, "-1 in row 'b', column 'c'"),
        (["cc"], 1, "1 in row 'c', column 'c'"),
        (["ac", "ca"], np.nan, "missing in row 'a', column 'c'"),
        (["ac", "ca"], np.inf, "inf in row 'a', column 'c'"),
    ],
)
def test_a_bad_cell_is_named(cells, value, message):
    table = cities()
    for row, column in cells:
        table.loc[row, column] = value
    with pytest.raises(mv.DataError, match=message):
        given_distances(table)


@pytest.mark.parametrize("given", [[1, 2], [], np.ones((2, 3)), [[0]], "far", ["a", "b", "c"]])
def test_other_shapes_are_refused(given):
    with pytest.raises(mv.DataError, match="distances"):
        given_distances(given)


def test_missing_distances_where_allowed():
    table = [[np.nan, np.nan, np.nan], [3, 0, 5], [np.nan, np.nan, 0]]
    assert_array_equal(given_distances(table, allow_missing=True)[0], [3, np.nan, 5])


COMPARISONS = {
    "mds": lambda t, **o: mv.mds(t, SPECIES, method="classical", **o),
    "hclust": lambda t, **o: mv.hclust(t, SPECIES, **o),
    "permanova": lambda t, **o: mv.permanova(t, "sediment", SPECIES, permutations=9, **o),
    "regression": lambda t, **o: mv.regression(t, SPECIES, "depth", **o),
}


@pytest.mark.parametrize("name", COMPARISONS)
def test_metrics_of_amounts_tell_of_values_that_are_none(name):
    sites, compare = datasets.sea_bed(), COMPARISONS[name]
    with pytest.warns(mv.DataWarning, match=r"negative values in 30 rows \('s1'.*'clr'") as told:
        compare(sites, metric="canberra", transform="clr", pseudocount=1)
    assert {warning.filename for warning in told} == {__file__}
    sites.loc[["s3", "s7"], SPECIES] = 0
    for metric in ("braycurtis", "jaccard"):
        with pytest.warns(mv.DataWarning, match=r"2 rows \('s3', 's7'\), of all zeros"):
            compare(sites, metric=metric)
    with pytest.raises(mv.DataError, match=r"Did you mean 'braycurtis'\? Unlike vegan's"):
        compare(sites, metric="bray")


def test_the_ways_to_vegan_s_jaccard_and_canberra():
    theirs, counts = datasets.from_r("inference")["distances"], datasets.sea_bed()[SPECIES].values
    bray, present = pairwise(counts, "braycurtis")[:29], (counts[0] + counts[1:] > 0).sum(axis=1)
    assert_allclose(pairwise(counts, "jaccard")[:29], theirs["jaccard"])
    assert_allclose(2 * bray / (1 + bray), theirs["ruzicka"])
    assert_allclose(pairwise(counts, "canberra")[:29] / present, theirs["canberra"])
