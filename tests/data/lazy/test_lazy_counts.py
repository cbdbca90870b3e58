import datetime

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.lazy import counts
from tests.cases import AWKWARD
from tests.engines import in_duckdb, in_polars, people, told

BOTH = ["group", "answer"]


def with_gaps():
    table = people()
    table.loc[10:30, "group"] = None
    stars = pa.array([1.0, 2.5, np.nan, None, 10.0] * 60)
    flags = pa.array([True, None, False] * 100)
    days = pa.array([datetime.date(2020, 1, 2), datetime.date(2019, 1, 1)] * 150).cast(
        pa.timestamp("us", "UTC")
    )
    arrow = pa.Table.from_pandas(table).append_column("stars", stars)
    return arrow.append_column("flag", flags).append_column("day", days)


def odd_names():
    names = {"group": AWKWARD[0], "answer": "rows", "weight": "to`tal.*"}
    return people()[list(names)].rename(columns=names).assign(count="one")


CASES = {
    "plain": (people, {"columns": BOTH}),
    "weights": (people, {"columns": BOTH, "weights": "weight"}),
    "gaps and types": (with_gaps, {"columns": ["group", "stars", "flag", "day"]}),
    "odd names": (odd_names, {"weights": "to`tal.*"}),
    "lumped": (people, {"columns": ["key", "group"], "max_levels": 3}),
    "forgotten weights": (lambda: people(3)[["group"]].assign(freq=[5, 1, 2]), {}),
}


@pytest.mark.parametrize("case", CASES)
def test_a_crosstab_equals_that_in_memory(lazy, passes, case):
    make, options = CASES[case]
    expected, warnings = told(mv.crosstab, make(), **options)
    found, own_warnings = told(mv.crosstab, table := lazy(make()), **options)
    if "day" in expected and hasattr(table, "sparkSession"):
        # Spark shows a moment on its session's clock, here UTC, with no zone.
        expected["day"] = expected["day"].map(lambda day: day.tz_localize(None))
    assert_frame_equal(found.astype(object), expected.astype(object), check_exact=False)
    assert own_warnings == warnings
    assert len(passes) == 1


@pytest.mark.parametrize("analysis", [mv.tiles, mv.flows, mv.chi_square])
def test_what_is_built_on_counts_equals_that_in_memory(lazy, analysis):
    assert_frame_equal(analysis(lazy(people()), BOTH), analysis(people(), BOTH))


@pytest.mark.parametrize(
    "draw",
    [
        lambda table: mv.bars(table, "group", "answer", given="group"),
        lambda table: mv.mosaic(table, BOTH, shade=True),
        lambda table: mv.alluvial(table, BOTH, color="flag"),
    ],
)
def test_charts_are_those_in_memory_from_one_small_result(lazy, passes, draw):
    assert draw(lazy(with_gaps())).to_dict() == draw(with_gaps()).to_dict()
    assert len(passes) == 1
    assert passes[0] <= 4 * 2 * 3


def test_text_levels_sort_by_name(lazy):
    table = pd.DataFrame({"x": ["pear", None, "fig", "apple"], "y": ["b", "b", "a", "b"]})
    found = mv.crosstab(lazy(table))
    assert list(found["x"].cat.categories) == ["apple", "fig", "pear", "(missing)"]
    assert list(found["y"].cat.categories) == ["a", "b"]


def test_an_enum_keeps_its_order_and_a_polars_categorical_has_none():
    order, sizes = ["small", "medium", "large"], pl.LazyFrame({"x": ["small", "large", None]})
    enum = duckdb.sql(
        "select unnest(['large', 'small', null])::enum('small', 'medium', 'large') as x"
    )
    for table in (enum, sizes.cast(pl.Enum(order))):
        assert list(mv.crosstab(table)["x"].cat.categories) == [*order, "(missing)"]
    assert list(mv.crosstab(sizes.cast(pl.Categorical))["x"]) == ["large", "small", "(missing)"]


def test_a_stored_crosstab_is_added_up(lazy):
    stored = mv.crosstab(people(), BOTH).astype(dict.fromkeys(BOTH, str))
    assert_frame_equal(mv.crosstab(lazy(stored), "group"), mv.crosstab(people(), "group"))


REFUSALS = {
    "no rows to count": (lambda: with_gaps().slice(0, 0), {"columns": BOTH}),
    "'key' has 300 levels": (people, {}),
    "Did you mean 'group'": (people, {"columns": "gruop"}),
    "negative in 120 rows": (with_gaps, {"columns": BOTH, "weights": "stars"}),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals(lazy, message):
    make, options = REFUSALS[message]
    with pytest.raises(mv.DataError, match=message):
        mv.crosstab(lazy(make()), **options)


@pytest.mark.parametrize("lazy", [in_duckdb, in_polars])
def test_too_many_combinations_stay_in_the_engine(lazy, passes, monkeypatch):
    monkeypatch.setattr(counts, "MOST_GROUPS", 20)
    with pytest.raises(mv.DataError, match="more than 20 combinations"):
        mv.crosstab(lazy(people()), "key")
    assert passes == [21]
