from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from mvgrammar.analysis.permutations import shuffling
from tests import datasets
from tests.compare import assert_same_terms
from tests.datasets import SPECIES

R, sites = datasets.from_r("inference"), datasets.sea_bed().astype({"depth": float})
BRAY = pd.DataFrame(squareform(pdist(sites[SPECIES], "braycurtis")), sites.index, sites.index)
CALLS = {
    "bray": (["temperature", "sediment", "depth"], {"metric": "braycurtis"}),
    "hellinger": (["sediment", "temperature"], {"transform": "hellinger"}),
    "strata": (["temperature", "depth"], {"metric": "braycurtis", "strata": "block"}),
}


@pytest.mark.parametrize("name", CALLS)
def test_agrees_with_adonis2(name):
    by, options = CALLS[name]
    table = mv.permanova(sites, by, SPECIES, **options)
    assert list(table) == ["term", "df", "sum_of_squares", "r_squared", "f", "p_value"]
    assert table["term"].tolist() == [*by, "Residual", "Total"]
    assert_same_terms(table, R["permanova"][name])


@pytest.mark.parametrize("metric", R["dispersion"])
def test_dispersion_agrees_with_betadisper(metric):
    table = mv.dispersion(sites, "sediment", SPECIES, metric=metric)
    assert_same_terms(table, R["dispersion"][metric])


@pytest.mark.parametrize("test", [mv.permanova, mv.dispersion])
def test_the_order_of_the_rows_changes_nothing(test):
    options, mixed = {"strata": "block"}, sites.sample(frac=1, random_state=1)
    expected = test(sites, "sediment", SPECIES, metric="braycurtis", **options)
    assert_frame_equal(test(mixed, "sediment", SPECIES, metric="braycurtis", **options), expected)
    assert_frame_equal(test(mixed, "sediment", distances=BRAY, **options), expected)


def test_distances_of_many_rows_give_what_their_coordinates_do():
    values = np.random.default_rng(0).normal(size=(600, 3))
    table = pd.DataFrame(values).assign(group=list("xyz") * 200)
    ours = mv.permanova(table, "group", distances=pdist(values), permutations=49)
    assert_frame_equal(ours, mv.permanova(table, "group", permutations=49))


def test_ties_count_as_hits():
    table = pd.DataFrame(np.eye(20) / 3).assign(group=list("xy") * 10)
    assert mv.permanova(table, "group")["p_value"][0] == 1


def test_few_permutations_warn_and_bound_the_p_value():
    table = pd.DataFrame({"y": [0, 1, 2, 90, 91, 93.0], "group": list("xxxyyy")})
    with pytest.warns(mv.DataWarning, match="only 20 distinct permutations"):
        assert_allclose(mv.permanova(table, "group")["p_value"][0], 0.1, atol=0.03)


def test_progress_counts_every_permutation(monkeypatch):
    steps = []
    monkeypatch.setattr(shuffling, "progress", contextmanager(lambda *_: (yield steps.append)))
    monkeypatch.setattr(shuffling, "_BATCH_CELLS", 9000)
    mv.permanova(sites, "sediment", SPECIES, permutations=250)
    assert steps == [100, 100, 50]


def test_rows_with_no_group_are_left_out_of_given_distances():
    lacking = sites.assign(sediment=sites["sediment"].mask(sites.index == "s3"))
    with pytest.warns(mv.DataWarning, match="1 of 30 rows with missing values"):
        table = mv.permanova(lacking, "sediment", distances=BRAY)
    assert_frame_equal(
        table, mv.permanova(sites.drop("s3"), "sediment", SPECIES, metric="braycurtis")
    )


odd = sites.assign(
    lone=["alone", *sites["sediment"][1:]],
    half=np.where(sites["block"] < "B2", "west", "east"),
    copy=sites["sediment"].str.lower(),
    code=np.arange(30) % 3,
    same="x",
    name=sites.index,
)


@pytest.mark.parametrize(
    ("by", "options", "message"),
    [
        ("lone", {}, r"1 group of one row \('alone'\)"),
        (["half", "block"], {}, "partly aliased with 'half'.* 3 degrees of freedom and not 4"),
        ("code", {}, "taken as a gradient"),
        (["half", "depth"], {"strata": "block"}, "'half' can't be tested"),
    ],
)
def test_doubtful_terms_warn(by, options, message):
    with pytest.warns(mv.DataWarning, match=message):
        mv.permanova(odd, by, SPECIES, permutations=9, **options)


@pytest.mark.parametrize(
    ("by", "options", "message"),
    [
        (["sediment", "copy"], {}, "'copy' is aliased: it follows from 'sediment'"),
        ("same", {}, "the same in every row"),
        ("name", {}, "different in every row"),
        ("a", {}, "both columns and by"),
        ("half", {"strata": "block"}, "no permutation within strata"),
        ("half", {"permutations": 0}, "permutations=0"),
        ("half", {"strata": "blok"}, "strata='blok'"),
    ],
)
def test_impossible_terms_are_refused(by, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.permanova(odd, by, SPECIES, **options)


@pytest.mark.parametrize("option", [{"metric": "cosine"}, {"transform": "sqrt"}])
def test_given_distances_take_no_recipe(option):
    with pytest.raises(mv.DataError, match=next(iter(option))):
        mv.permanova(sites, "sediment", distances=BRAY, **option)


def test_negative_eigenvalues_are_told_where_they_show():
    values = np.random.default_rng(0).normal(size=(20, 1))
    table, distances = pd.DataFrame({"group": list("xy") * 10}), pdist(values) ** 2
    with pytest.warns(mv.DataWarning, match="negative squared distance"):
        mv.dispersion(table, "group", distances=distances)
    table["group"] = np.abs(values[:, 0] - values.mean()) > values.std()
    with pytest.warns(mv.DataWarning, match="sum of squares of 'group' is negative"):
        mv.permanova(table, "group", distances=distances)
