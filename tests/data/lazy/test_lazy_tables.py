import _thread
import datetime
import re
import signal
import subprocess
import sys
import threading

import duckdb
import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.columns import milliseconds_of
from mvgrammar.data.engines import is_lazy, queries
from mvgrammar.data.engines import table as tables
from mvgrammar.data.tables import as_frame
from tests.engines import in_duckdb, in_polars, people
from tests.pictures import Picture

ABCD = list("abcd")
NEED_ROWS = {
    "mds": lambda table: mv.mds(table, ABCD, method="classical").stress,
    "hclust": lambda table: mv.hclust(table, ABCD).linkage.tolist(),
    "heatmap": lambda table: mv.heatmap(table, ABCD, row_annotations="group").to_dict(),
    "pairs": lambda table: mv.pairs(table, ["a", "b"], color="group").to_dict(),
    "pairs of a fit": lambda table: Picture(mv.pairs(mv.pca(table, ["a", "b"]))).pixels.tobytes(),
}


def test_only_lazy_tables_are_lazy(lazy):
    assert is_lazy(lazy(people(3)))
    assert not any(map(is_lazy, [people(3), pl.DataFrame(), np.eye(2), None, "a.parquet"]))


@pytest.mark.slow
def test_a_table_in_memory_loads_no_engine():
    code = (
        "import sys, pandas as pd, mvgrammar as mv;"
        "table = pd.DataFrame({'a': [1, 2, 0], 'b': [2, 1, 0], 'c': list('xyx')});"
        "mv.pca(table).transform(table); mv.crosstab(table); mv.correlation(table);"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"narwhals", "duckdb", "polars", "pyspark"} & set(loaded) == set()


@pytest.mark.parametrize("method", NEED_ROWS)
def test_a_short_table_is_collected(lazy, method):
    assert NEED_ROWS[method](lazy(people(30))) == NEED_ROWS[method](people(30))


@pytest.mark.parametrize("method", [*NEED_ROWS.values(), mv.tsne, mv.svd, mv.mca])
def test_a_long_table_is_refused_before_any_row_comes_back(method, passes, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 299)
    with pytest.raises(mv.DataError, match="DuckDB table has 300 rows; the limit is 299"):
        method(in_duckdb(people()))
    assert set(passes) == {1}


def test_a_wide_table_has_a_lower_limit(monkeypatch):
    monkeypatch.setattr(tables, "MOST_CELLS", 800)
    with pytest.raises(mv.DataError, match="the limit is 100"):
        mv.svd(in_polars(people()))


@pytest.mark.parametrize(("method", "limit"), [(mv.mds, 10_000), (mv.hclust, 30_000)])
def test_a_refusal_gives_code_that_samples_within_the_methods_limit(lazy, method, limit):
    data = lazy(pd.DataFrame({"a": np.arange(40_000.0)}))
    with pytest.raises(mv.DataError, match=f"the limit is {limit:,}") as refusal:
        method(data)
    code = re.search(r"as in (.*)\.$", str(refusal.value))[1]
    assert limit / 4 < len(as_frame(eval(code, {"data": data, "pl": pl}))) < limit


def test_collected_text_has_levels_by_name_and_names_stay_names(lazy):
    table = people(30).iloc[::-1]
    scores = mv.svd(lazy(table), ABCD).scores
    assert list(scores["group"].cat.categories) == ["east", "north", "west"]
    assert set(mv.hclust(lazy(table), ABCD).order["label"]) == set(table["key"])


def test_dates_are_counted_in_milliseconds(lazy):
    days = ["1899-12-31", "1900-03-01", "1969-12-31", "1972-12-31", "2000-03-01", "2101-01-01"]
    moments = pd.Series(pd.to_datetime(days) + pd.Timedelta("13:14:15"))
    table = tables.LazyTable.of(lazy(pd.DataFrame({"at": moments, "on": moments.dt.date})))
    found = queries.fetch(table.query.select(at=table.amount("at"), on=table.amount("on")))
    assert sorted(found["at"].to_pylist()) == list(milliseconds_of(moments))
    assert sorted(found["on"].to_pylist()) == list(milliseconds_of(moments.dt.normalize()))


@pytest.mark.parametrize("lazy", [in_duckdb, in_polars])
def test_durations_are_seconds(lazy):
    table = people(20)[["a"]].assign(t=[datetime.timedelta(hours=k**2) for k in range(20)])
    for method in (lambda t: mv.pca(t, scale=False), mv.svd):
        assert_frame_equal(method(lazy(table)).variance, method(table).variance)


def test_names_that_a_join_repeated_are_numbered():
    joined = duckdb.sql("select range as a, range % 3 as a, range % 2 as b from range(9)")
    with pytest.warns(mv.DataWarning, match="Repeated column names"):
        assert list(mv.pca(joined).loadings["variable"]) == ["a", "a (2)", "b"]


@pytest.mark.slow
def test_ctrl_c_in_duckdb_is_not_a_data_error():
    # DuckDB looks for Ctrl-C on the calling thread, but lets another finish this one long task.
    endless = duckdb.connect(config={"threads": 1}).sql(
        "select range % 2 as a from range(10_000_000_000)"
    )
    mv.crosstab(endless.limit(2), "a")
    # A test run in the background ignores Ctrl-C.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, _thread.interrupt_main)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            mv.crosstab(endless, "a")
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)


def test_a_narwhals_frame_is_its_engines():
    assert isinstance(mv.pca(nw.from_native(in_polars(people()))).scores, pl.LazyFrame)


@pytest.mark.parametrize("scan", [duckdb.read_parquet, pl.scan_parquet])
def test_a_file_that_is_gone_is_a_data_error(scan, tmp_path):
    people().to_parquet(path := tmp_path / "people.parquet")
    table = scan(str(path))
    path.unlink()
    with pytest.raises(mv.DataError, match="couldn't read the table"):
        mv.pca(table)
