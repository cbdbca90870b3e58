import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers, signs

R = datasets.from_r("ordinations")
QUESTIONS = ["cyl", "gear", "am", "vs"]


@pytest.fixture
def author():
    return datasets.published("author", index_col=0)


def test_the_published_inertias(author):
    inertia = mv.ca(author).variance["variance"]
    assert inertia.sum() == pytest.approx(0.01873482, abs=5e-9)
    assert_allclose(inertia[:2], [0.00766386, 0.00368832], atol=5e-9)
    assert_allclose(inertia, np.square(R["ca"]["sv"]), rtol=1e-7)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (None, "symmetric"),
        ("rows", "rowprincipal"),
        ("columns", "colprincipal"),
        ("balanced", "symbiplot"),
        ("gabriel", "rowgab"),
        ("contribution", "rowgreen"),
    ],
)
def test_every_scaling_is_rs(author, ours, theirs):
    fit, r = mv.ca(author, n_components=2), R["ca"]["maps"][theirs]
    rows, columns = (numbers(side, fit) for side in fit.coordinates(ours))
    assert_allclose(rows, r["rows"] * signs(rows, r["rows"]), atol=1e-8)
    assert_allclose(columns, r["cols"] * signs(rows, r["rows"]), atol=1e-8)


def test_masses_and_counts(author):
    fit = mv.ca(author)
    assert_allclose(fit.masses["mass"], R["ca"]["rowmass"] + R["ca"]["colmass"], atol=1e-9)
    assert fit.masses["name"].tolist() == [*author.index, *author.columns]
    assert_allclose(fit.reconstruct(), author, atol=1e-9)


def test_supplementary_rows_and_columns_are_rs(author):
    texts = author.index[[0, 11]]
    fit = mv.ca(author, n_components=2, supplementary_rows=texts, supplementary_columns="z")
    r = R["ca_extra"]
    rows = numbers(fit.coordinates("columns")[0], fit)
    assert_allclose(rows, r["rows"] * signs(rows, r["rows"]), atol=1e-7)
    assert_allclose(numbers(fit.loadings, fit), r["columns"] * signs(rows, r["rows"]), atol=1e-7)
    assert fit.masses.query("mass == 0")["name"].tolist() == [*texts, "z"]


def test_a_crosstab_gives_the_wide_tables_fit():
    long = datasets.published("gss_happiness_job")
    wide = long.pivot_table("respondents", "happiness", "job", "sum", fill_value=0, sort=False)
    fit = mv.ca(mv.crosstab(long, ["happiness", "job"], weights="respondents"))
    assert_allclose(fit.scores, mv.ca(wide).scores.loc[fit.scores.index], atol=1e-9)
    assert fit.scores.index.tolist() == long["happiness"].unique().tolist()


def test_empty_rows_and_columns_are_left_out(author):
    padded = author.assign(nothing=0)
    padded.loc["blank"] = 0
    with pytest.warns(mv.DataWarning, match=r"row \('blank'\) and 1 empty column \('nothing'\)"):
        fit = mv.ca(padded)
    assert_allclose(numbers(fit.scores, fit), mv.ca(author).scores)


def test_a_weak_association_has_no_trivial_axis():
    table = np.outer([3, 5, 7, 2, 4], [11, 13, 17]) * 1e6 + np.eye(5, 3)
    assert mv.ca(table).components == ("CA1", "CA2")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"a": [1, 2], "b": [3, -4]}, "'b' is -4 in row 1"),
        ({"a": [1, 2], "b": [2, 4]}, "same profile"),
        ({"a": [1, 2]}, "needs two of each"),
    ],
)
def test_tables_that_cannot_be_mapped(table, message):
    with pytest.raises(mv.DataError, match=message):
        mv.ca(table)


def test_mca_is_rs():
    fit, r = mv.mca(datasets.mtcars(), QUESTIONS), R["mca"]
    assert_allclose(fit.variance["variance"], np.square(r["sv"]), atol=1e-9)
    rows = numbers(fit.scores, fit)[:, :2]
    turn = signs(rows, r["rows"])
    assert_allclose(rows, r["rows"] * turn, atol=1e-8)
    assert_allclose(numbers(fit.loadings, fit)[:, :2], r["columns"] * turn, atol=1e-8)
    assert_allclose(fit.variance["adjusted_variance"][:2], r["adjusted"][:2], atol=1e-9)
    assert_allclose(fit.variance["adjusted_proportion"][:2], r["adjusted_share"][:2], atol=1e-9)


def test_mca_of_counts_is_that_of_the_respondents():
    cars = datasets.mtcars()[QUESTIONS]
    counted = mv.mca(cars.value_counts().reset_index(), QUESTIONS, weights="count")
    pd.testing.assert_frame_equal(counted.loadings, mv.mca(cars, QUESTIONS).loadings)
    pd.testing.assert_frame_equal(counted.variance, mv.mca(cars, QUESTIONS).variance)


def test_mca_keeps_missing_answers_and_leaves_out_names():
    survey = pd.DataFrame({"id": [f"p{i}" for i in range(12)], "a": ["x", "y", None] * 4})
    with pytest.warns(mv.DataWarning, match="Left out 'id'"):
        fit = mv.mca(survey.assign(b=list("uuuuvvvvvvvu")))
    assert fit.loadings["variable"].tolist() == ["a: x", "a: y", "a: (missing)", "b: u", "b: v"]
    with pytest.warns(mv.DataWarning, match="1 new row"):
        assert len(fit.transform({"a": ["x", "new"], "b": ["u", "u"]})) == 1
