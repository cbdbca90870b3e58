from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.analysis.comparisons.means import studentized_range_tail
from tests import datasets

R = datasets.from_r("compare")
# Ties and gaps; samples on both sides of the exact test's limit; a group of one; subjects.
air, untied, lone, visits = (pd.DataFrame(R[case]["table"]) for case in R)


@pytest.mark.parametrize("adjust", ["holm", "fdr"])
@pytest.mark.parametrize("method", ["welch", "wilcoxon"])
@pytest.mark.parametrize("case", R)
def test_pairwise_tests_agree_with_r(case, method, adjust):
    data, expected = (pd.DataFrame(R[case][part]) for part in ("table", method))
    paired = "subject" if case == "visits" else None
    if paired:  # Subjects are matched by name, not by their order.
        data = data.sort_values(["group", "smooth"])
    untestable = pytest.warns(mv.DataWarning, match="3 of 6 tests .* 'weight' in 'ctrl' and 'lone'")
    with untestable if (case, method) == ("lone", "welch") else nullcontext():
        found = mv.compare(data, by="group", method=method, paired=paired, adjust=adjust)
    columns = ["statistic", "p_value"]
    assert_allclose(found[[*columns, "p_adjusted"]], expected[[*columns, adjust]], rtol=1e-9)


@pytest.mark.parametrize("case", ["air", "untied", "lone"])
def test_tukeys_test_agrees_with_r(case):
    found = mv.compare(pd.DataFrame(R[case]["table"]), by="group", method="tukey")
    expected = pd.DataFrame(R[case]["tukey"])
    assert_allclose(found[list(expected)], expected, rtol=1e-6, atol=1e-8)


def test_tukeys_p_values_are_adjusted_only_for_the_variables():
    one = mv.compare(air, "Ozone", "group", method="tukey")
    assert one["p_adjusted"].equals(one["p_value"])
    chosen = mv.compare(air, ["Ozone", "Wind"], "group", method="tukey", pairs=[("May", "Jul")])
    assert chosen["p_value"][0] == one["p_value"][1]
    assert chosen["p_adjusted"][0] == 2 * chosen["p_value"][0]


@pytest.mark.parametrize("df", [1, 3, 40, 100_000])
def test_the_range_of_two_groups_is_students_t_far_into_the_tail(df):
    from scipy.special import stdtr

    t = np.array([0, 0.1, 2, 8, 30])
    found = studentized_range_tail(t * 2**0.5, 2, np.full(len(t), df))
    assert_allclose(found, 2 * stdtr(df, -t), rtol=1e-6)


def test_a_row_is_a_variable_and_a_pair_with_b_less_a():
    found = mv.compare(air, ["Wind", "Ozone"], "group", pairs=[("Jul", "May"), ("Jun", "Sep")])
    assert " ".join(found) == "variable a b n_a n_b difference statistic p_value p_adjusted"
    means = air.groupby("group")["Ozone"].mean()
    assert found.iloc[3, :5].tolist() == ["Ozone", "Jun", "Sep", 9, 29]
    assert found["difference"][2] == pytest.approx(means["May"] - means["Jul"])


def test_a_reference_is_compared_with_each_other_group_and_levels_keep_their_type():
    found = mv.compare(datasets.mtcars(), "mpg", "cyl", reference="6", adjust=None)
    assert found[["a", "b"]].to_numpy().tolist() == [[6, 4], [6, 8]]
    assert found["p_adjusted"].equals(found["p_value"])


def test_within_tests_each_level_alone_and_adjusts_them_together():
    cars = datasets.mtcars()
    found = mv.compare(cars, "mpg", "am", within="cyl")
    alone = [mv.compare(part, "mpg", "am") for _, part in cars.groupby("cyl")]
    assert found["cyl"].tolist() == [4, 6, 8]
    assert_frame_equal(found.iloc[:, 1:-1], pd.concat(alone, ignore_index=True).iloc[:, :-1])
    assert found["p_adjusted"].min() == 3 * found["p_value"].min()


def test_the_most_certain_difference_has_a_place_on_a_volcano_plot():
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(2000, 3))).assign(g=[0, 1] * 1000)
    data[0] += 50 * data["g"]
    tests = mv.compare(data, by="g")
    assert 0 < tests["p_adjusted"][0] < 1e-300
    scales = {"p_adjusted": mv.Scale(transform="neglog")}
    mv.plot(
        tests, mv.Points(), mv.Labels("variable"), x="difference", y="p_adjusted", scales=scales
    )


@pytest.mark.parametrize("method", ["welch", "wilcoxon", "tukey"])
def test_a_constant_or_empty_column_has_no_test_and_costs_the_others_nothing(method):
    data = untied.assign(flat=0.1, empty=np.nan)
    with pytest.warns(mv.DataWarning, match="6 of 9 tests .* 'flat'"):
        found = mv.compare(data, ["u", "flat", "empty"], "group", method=method)
    assert_frame_equal(found[:3], mv.compare(data, "u", "group", method=method))


@pytest.mark.parametrize(
    ("data", "options", "message", "counts"),
    [
        (visits.assign(group=visits["group"].mask(visits.index == 0)), {}, "no 'group'", [11, 12]),
        (visits.replace(visits["smooth"][0], np.inf), {}, "infinite .* 'smooth'", [11, 12]),
        (visits.drop(4), {"paired": "subject"}, "2 rows .* 'subject': 5", [11, 11]),
    ],
)
def test_what_is_left_out_is_told(data, options, message, counts):
    with pytest.warns(mv.DataWarning, match=message):
        found = mv.compare(data, "smooth", "group", **options)
    assert found.loc[0, ["n_a", "n_b"]].tolist() == counts


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pairs": [("befor", "later")]}, "Did you mean 'before'"),
        ({"reference": "late"}, "Did you mean 'later'"),
        ({"pairs": ("before", "later")}, "must be a list of pairs"),
        ({"pairs": [("later", "later")]}, "with itself"),
        ({"pairs": [("before", "later"), ("later", "before")]}, "twice"),
        ({"pairs": [("before", "later")], "reference": "before"}, "not both"),
        ({"paired": "subject", "method": "tukey"}, "can't be paired"),
        ({"paired": "whole"}, "more than once in 'before'"),
        ({"paired": "smooth"}, "No subject"),
        ({"within": "group"}, "No level of within='group'"),
        ({"by": ["group", "subject"]}, "within="),
        ({"y": "group"}, "not numeric"),
        ({"data": visits[:12]}, "only 'before'"),
    ],
)
def test_what_cant_be_compared_is_named(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.compare(**{"data": visits, "y": "smooth", "by": "group"} | options)
