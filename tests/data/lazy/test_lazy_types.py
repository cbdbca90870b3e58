"""Values and columns that an engine has and pandas lacks, lazy and in memory."""

import duckdb
import numpy as np
import polars as pl
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.tables import as_frame
from tests import datasets
from tests.engines import fetched, people, told

SCANS = [duckdb.read_parquet, lambda path: duckdb.sql(f'from "{path}"'), pl.scan_parquet]


def in_duckdb(z, rows=20):
    return duckdb.sql(f"select i::double a, sin(i) b, {z} z from range({rows}) t(i)")


@pytest.mark.parametrize(
    ("unit", "seconds"),
    [("milliseconds", 1e-3), ("minutes", 60), ("days", 86_400), ("years", 360 * 86_400)],
)
def test_intervals_are_their_whole_length(unit, seconds):
    table = in_duckdb(f"to_{unit}(i::int * 17)")
    for form in (table, as_frame(table), table.to_arrow_table()):
        assert mv.correlation(form, ["a", "z"])["r"].tolist() == pytest.approx([1] * 4)
        variance = mv.pca(form, ["z"], scale=False).variance["variance"][0]
        assert variance == pytest.approx(35 * (17 * seconds) ** 2)


@pytest.mark.parametrize(
    ("kind", "polars", "values"),
    [
        ("hugeint", pl.Int128, [1, 2, 4]),
        ("hugeint", pl.Int128, [-(2**127), None, 2**100, 2**100 + 1]),
        ("uhugeint", getattr(pl, "UInt128", None), [0, 2**127, 2**128 - 1]),
    ],
)
def test_long_integers_are_numbers_and_keep_their_digits(kind, polars, values):
    if polars is None:
        pytest.skip("this Polars has no unsigned integers of 128 bits")
    eager = pl.DataFrame({"z": pl.Series(values, dtype=polars)})
    texts = [value if value is None else str(value) for value in values]
    relation = duckdb.from_arrow(pl.DataFrame({"z": texts}).to_arrow()).select(f"z::{kind} z")
    expected = np.var([float(value) for value in values if value is not None], ddof=1)
    for table in (eager, eager.lazy(), relation):
        assert as_frame(table)["z"].tolist() == values
        assert len(mv.crosstab(table, "z")) == len(values)
        fit, _ = told(mv.pca, table, ["z"], scale=False)
        assert fit.variance["variance"][0] == pytest.approx(expected)


@pytest.mark.parametrize("kind", ["date", "timestamp", "timestamptz", "timestamp_ns"])
def test_infinite_dates_are_missing(kind):
    def dated(first, second):
        days = "(date '2020-01-01' + (i % 9)::int)::text"
        z = f"(case i when 0 then {first} when 1 then {second} else {days} end)::{kind}"
        return in_duckdb(z, 5001)

    def colors(table):
        spec = mv.biplot(mv.pca(table, ["a", "b"]), mv.Points(), color="z").to_json(validate=False)
        return spec.count("2020-01-09"), spec.count("missing")

    endless, gapped = dated("'infinity'", "'-infinity'"), dated("null", "null")
    arrow = endless.to_arrow_table()
    for table in (endless, arrow, pl.from_arrow(arrow), pl.from_arrow(arrow).lazy()):
        assert np.flatnonzero(as_frame(table)["z"].isna()).tolist() == [0, 1]
    assert colors(endless) == colors(pl.from_arrow(arrow).lazy()) == colors(gapped)


def test_infinite_dates_in_pandas_are_missing_and_the_table_stays():
    table = in_duckdb("'-infinity'::timestamp").df()
    assert as_frame(table)["z"].isna().all()
    assert table["z"].notna().all()


@pytest.mark.parametrize(
    "table",
    [in_duckdb("union_value(k := i)"), pl.DataFrame({"z": [[1]]}, {"z": pl.List(pl.Int128)})],
    ids=["union", "list"],
)
def test_a_column_that_pandas_cannot_hold_is_named(table):
    with pytest.raises(mv.DataError, match="The column 'z' holds values that pandas can't"):
        as_frame(table)


def test_an_unnamed_index_is_no_variable(lazy):
    table = people(30)[["a", "b"]]
    stored = lazy(table.assign(__index_level_0__=np.arange(30) * 7 % 31))
    assert_frame_equal(mv.pca(stored).loadings, mv.pca(table).loadings)


@pytest.mark.parametrize("scan", SCANS)
@pytest.mark.parametrize("name", [None, "id"])
def test_a_scanned_file_has_the_index_that_read_gives(scan, name, tmp_path):
    path = str(tmp_path / "it's, here.parquet")
    datasets.iris().sample(120, random_state=0).rename_axis(name).to_parquet(path)
    table, fit = mv.read(path), mv.pca(scan(path))
    assert_frame_equal(fit.loadings, mv.pca(table).loadings)
    assert_frame_equal(mv.correlation(scan(path)), mv.correlation(table))
    assert_frame_equal(mv.svd(scan(path)).scores.iloc[:, :4], mv.svd(table).scores.iloc[:, :4])
    assert set(fetched(fit.scores)[name or "__index_level_0__"]) == set(table.index)


@pytest.mark.parametrize("scan", [duckdb.read_parquet, pl.scan_parquet])
def test_a_named_index_can_still_be_asked_for(scan, tmp_path):
    table = people(5001).assign(id=np.arange(5001) * 7 % 5003).set_index(["group", "id"])
    table[["a", "b"]].to_parquet(tmp_path / "part.parquet")
    data = scan(str(tmp_path / "*.parquet"))
    assert mv.crosstab(data, "group")["count"].sum() == 5001
    assert '"id"' in mv.biplot(mv.pca(data), color="id").to_json(validate=False)
    assert list(mv.pca(data).loadings["variable"]) == ["a", "b"]
    with pytest.warns(mv.DataWarning, match="'id', which looks like an identifier"):
        assert list(mv.pca(data.select("id", "a")).loadings["variable"]) == ["id", "a"]
    with pytest.raises(mv.DataError, match="'id' is not a column, but the table's index"):
        mv.pca(data, ["id", "a"])


@pytest.mark.slow
@pytest.mark.xdist_group("spark")
def test_spark_values_are_as_spark_shows_them(spark):
    spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
    try:
        table = spark.sql(
            "select timestamp'2020-01-01 03:00:00' at, make_ym_interval(1, 2) term, "
            "array(make_interval(0, 1)) terms, make_dt_interval(1) wait"
        )
        row, level = as_frame(table).iloc[0], mv.crosstab(table, "at")["at"][0]
    finally:
        spark.conf.set("spark.sql.session.timeZone", "UTC")
    assert str(row["at"]) == str(level) == "2020-01-01 03:00:00"
    assert row["term"] == "INTERVAL '1-2' YEAR TO MONTH"
    assert row["wait"].days == 1
