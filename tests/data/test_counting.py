import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.counts import gss, titanic

ODD_COLUMNS = {
    "nullable": pd.array([2, None, 1, 2], dtype="Int64"),
    "boolean": pd.array([True, None, False, True], dtype="boolean"),
    "arrow": pd.array(["b", None, "a", "b"], dtype=pd.ArrowDtype(pa.string())),
    "infinite": [np.inf, np.nan, 0.5, np.inf],
    "interval": pd.cut([3, np.nan, 1, 3], [0, 2, 4]),
    "period": pd.PeriodIndex(["2021", None, "2020", "2021"], freq="Y"),
    "zoned": pd.to_datetime(["2021-01-01", None, "2020-01-01", "2021-01-01"], utc=True),
    "dates": [
        datetime.date(2021, 1, 1),
        None,
        datetime.date(2020, 1, 1),
        datetime.date(2021, 1, 1),
    ],
    "tuples": [(1, 2), None, (3, 4), (1, 2)],
    "lists": [[1], None, [2], [1]],
    "alike": [1, None, "1", 1],
}


@pytest.mark.parametrize("kind", ODD_COLUMNS)
@pytest.mark.parametrize("name", ["v", 0, ("a", "b"), "count", "x", "level"])
def test_any_column_is_counted_and_survives_each_result(kind, name):
    data = pd.DataFrame({"_": ODD_COLUMNS[kind], "g": list("aabb")}).set_axis([0, 0, 1, 1])
    data.columns = pd.Index([name, "g"], tupleize_cols=False)
    table = mv.crosstab(data, [name])
    assert sorted(table["count"]) == [1, 1, 2]
    assert table.iloc[-1, 0] == "(missing)"
    assert mv.crosstab(data, [name], max_levels=2)["count"].sum() == 4
    for result in (mv.crosstab, mv.tiles, mv.flows):
        again = mv.crosstab(result(data, [name, "g"]), [name])
        assert again["count"].tolist() == table["count"].tolist()


def test_levels_keep_their_order_and_their_values():
    size = pd.Categorical(list("SLSL"), ["L", "M", "S"], ordered=True)
    data = pd.DataFrame({"size": size, "text": list("zaza"), "number": [10, 9, 9, 9]})
    assert mv.crosstab(data, "size")["size"].tolist() == ["L", "S"]
    assert mv.crosstab(data, "size")["size"].dtype == size.dtype
    assert mv.crosstab(data, "text")["text"].tolist() == ["z", "a"]
    assert mv.crosstab(data, "number")["number"].tolist() == [9, 10]


@pytest.mark.parametrize("convert", [pl.from_pandas, pa.Table.from_pandas])
def test_other_tables_count_alike(convert):
    data = datasets.published("gss_happiness_job")
    assert_frame_equal(mv.crosstab(convert(data), weights="respondents"), gss())


def test_a_level_of_the_index_can_be_named():
    counts = datasets.mtcars().value_counts(["cyl", "gear"])
    assert mv.crosstab(counts, "cyl", weights="count")["count"].tolist() == [11, 7, 14]


def test_a_filtered_crosstab_is_added_up_even_from_a_file(tmp_path):
    mv.crosstab(datasets.mtcars(), ["cyl", "gear"]).to_csv(tmp_path / "t.csv", index=False)
    table = mv.crosstab(pd.read_csv(tmp_path / "t.csv").query("gear != 5"))
    assert table["count"].tolist() == [1, 8, 2, 4, 12, 0]


def test_flows_give_back_their_crosstab_in_any_order_of_rows():
    again = mv.crosstab(mv.flows(gss()).sample(frac=1, random_state=0))
    assert_frame_equal(again, gss())


def test_flows_may_lose_an_axis_or_a_level():
    flows = mv.flows(titanic())
    assert list(mv.crosstab(flows[flows["axis"] != "Class"]))[:3] == ["Sex", "Age", "Survived"]
    with pytest.warns(mv.DataWarning, match="Left out 4 flows"):
        assert mv.crosstab(flows[flows["level"] != "Crew"])["count"].sum() == 2201 - 885
    with pytest.raises(mv.DataError, match="No flow"):
        mv.crosstab(flows[flows["level"].isin(["Crew", "Child"])])
    with pytest.raises(mv.DataError, match="twice"):
        mv.crosstab(pd.concat([flows, flows]))


def test_the_rarest_levels_are_lumped_by_weight():
    data = pd.DataFrame({"v": ["a", "b", "(other)", "c", "d", None], "w": [1, 8, 9, 2, 7, 1]})
    table = mv.crosstab(data, weights="w", max_levels=3)
    assert table["v"].tolist() == ["b", "d", "(other)", "(missing)"]
    assert table["count"].tolist() == [8, 7, 12, 1]
    assert len(mv.crosstab(data[["v"]], max_levels=5)) == 6


def test_hundreds_of_levels_must_be_asked_for():
    cars = datasets.cars()
    for columns in ("Weight_in_lbs", None):
        with pytest.raises(mv.DataError, match=r"3\d\d levels.*pd.cut.*max_levels"):
            mv.crosstab(cars, columns)
    assert len(mv.crosstab(cars, "Name")) == cars["Name"].nunique()
    assert len(mv.crosstab(cars, "Weight_in_lbs", max_levels=5)) == 5


def test_forgotten_weights_are_pointed_out():
    with pytest.warns(mv.DataWarning, match="weights='count'"):
        mv.crosstab(gss()[["happiness", "job", "count"]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [1, -1]}, "not negative"),
        ({"weights": [1, np.nan]}, "must be present"),
        ({"weights": [1e308, 1e308]}, "too large"),
        ({"weights": "b"}, "must be numbers"),
        ({"columns": ["a", "a"]}, "more than once"),
        ({"columns": "A"}, "Did you mean 'a'"),
        ({"columns": "a", "given": "b"}, "given='b' is not among"),
        ({"max_levels": 1}, "max_levels=1"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.crosstab(pd.DataFrame({"a": ["x", "y"], "b": ["u", "v"]}), **options)


def test_a_table_with_nothing_to_count_is_refused():
    with pytest.raises(mv.DataError, match="no rows"):
        mv.crosstab(gss().head(0))
    with pytest.raises(mv.DataError, match="no categorical columns"):
        mv.crosstab(datasets.mtcars())
