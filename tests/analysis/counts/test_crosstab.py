import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.counts import answers, from_base_r, gss, lopsided

R = datasets.from_r("categorical")


def test_gss_totals_and_conditional_proportions():
    assert mv.crosstab(gss(), "happiness")["count"].tolist() == [4270, 7979, 1991, 25, 4383, 18]
    for given, published in (("job", 0.3870675602), ("happiness", 0.5004683841)):
        first = mv.crosstab(gss(), given=given).iloc[0]
        assert (first["happiness"], first["job"]) == ("Very happy", "Very satisfied")
        assert first["proportion"] == pytest.approx(published, abs=5e-11)


@pytest.mark.parametrize(("name", "key"), [("Titanic", "titanic"), ("HairEyeColor", "hair")])
def test_residuals_and_test_match_loglin(name, key):
    table = from_base_r(name)
    for column in ("expected", "residual"):
        assert_allclose(table[column], R[key][column], rtol=1e-9)
    test = mv.chi_square(table).iloc[0]
    for column in ("statistic", "df", "p_value"):
        assert_allclose(test[column], R[key][column], rtol=1e-8)
    assert np.isnan(test["cramers_v"])


def test_two_variables_match_chisq_test_and_prop_table():
    cars, reference = datasets.mtcars(), R["gears"]
    test = mv.chi_square(cars, ["cyl", "gear"])
    assert list(test) == ["statistic", "df", "p_value", "cramers_v"]
    assert_allclose(test.iloc[0], [reference[column] for column in test], rtol=1e-9)
    table = mv.crosstab(cars, ["cyl", "gear"], given="gear")
    assert_allclose(table["proportion"], reference["given_gear"], rtol=1e-9)


def test_people_and_their_counts_give_one_table():
    counts = gss()
    people = counts.loc[counts.index.repeat(counts["count"]), ["happiness", "job"]]
    assert_frame_equal(mv.crosstab(people), counts)
    assert counts["count"].dtype.kind == "i"


@pytest.mark.parametrize("seed", range(8))
def test_survey_weights_add_up(seed):
    data = lopsided(seed)
    table = mv.crosstab(data, weights="w", given="a")
    assert_allclose(table[["count", "expected"]].sum(), data["w"].sum())
    assert_allclose(table.groupby("a", observed=True)["proportion"].sum(), 1)


def test_a_level_with_no_weight_has_no_residual_and_no_degrees_of_freedom():
    data = pd.DataFrame({"a": list("xxyyz"), "b": list("uvuvu"), "w": [3, 1, 1, 3, 0]})
    table = mv.crosstab(data, weights="w", given="a")
    assert table.loc[table["a"] == "z", ["proportion", "residual"]].isna().all(axis=None)
    assert mv.chi_square(table)[["statistic", "df"]].iloc[0].tolist() == pytest.approx([2, 1])


def test_the_test_needs_two_variables_that_vary():
    for columns in (["job"], ["job", "constant"]):
        with pytest.raises(mv.DataError, match="two variables"):
            mv.chi_square(gss().assign(constant="k"), columns)


@pytest.mark.slow
def test_work_follows_the_cells_that_occur():
    data = answers(100_000, 10, 10)
    occurring = len(data.drop_duplicates())
    assert len(mv.crosstab(data)) == len(mv.tiles(data)) == occurring
    assert len(mv.flows(data)) == 10 * occurring
    test = mv.chi_square(data).iloc[0]
    assert test["df"] == 10**10 - 91
    assert test["statistic"] == pytest.approx(test["df"], rel=1e-3)


def test_more_cells_than_an_integer_holds_stay_apart_and_sorted():
    data = answers(300, 70, 2).apply(lambda column: pd.Categorical(column))
    table = mv.crosstab(pd.concat([data, data]))
    assert_frame_equal(table[list(data)], data.sort_values(list(data), ignore_index=True))
    assert set(table["count"]) == {2}
