import datetime
import io

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.files import read

WORDS = ["ant", "ant", "anteater", None, "bee"]
NESTED = {
    "list": pa.array([[word] for word in WORDS]),
    "struct": pa.array([{"word": word, "n": 1} for word in WORDS]),
    "map": pa.array([[("k", word)] for word in WORDS], pa.map_(pa.string(), pa.string())),
    "categories": pa.ListArray.from_arrays(range(6), pa.array(WORDS).dictionary_encode()),
}


def written(table, **options):
    pq.write_table(table, buffer := io.BytesIO(), **options)
    return buffer.getvalue()


def test_types_and_index_are_kept():
    table = datasets.mtcars().assign(
        code="12", cyl=lambda t: t["cyl"].astype(str).astype("category")
    )
    assert_frame_equal(read(table.to_parquet(row_group_size=9)), table, check_index_type=False)


@pytest.mark.parametrize("encoding", ["PLAIN", "DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_text_in_any_encoding(encoding):
    content = written(pa.table({"a.b": WORDS}), use_dictionary=False, column_encoding=encoding)
    assert_frame_equal(read(content), pd.DataFrame({"a.b": WORDS}))


def test_duckdbs_second_version(tmp_path):
    query = "select 'w' || range as word, range / 2 as x from range(50)"
    duckdb.sql(f"copy ({query}) to '{tmp_path / 'a'}' (format parquet, parquet_version v2)")
    assert_frame_equal(mv.read(tmp_path / "a"), duckdb.sql(query).df())


@pytest.mark.parametrize("cells", NESTED.values(), ids=NESTED)
def test_nested_text_in_several_row_groups(cells):
    table = read(written(pa.table({"a": cells}), row_group_size=2))
    assert pa.array(table["a"], cells.type).to_pylist() == cells.to_pylist()


@pytest.mark.parametrize("store_schema", [True, False])
def test_sparks_timestamps_keep_any_year(store_schema):
    moments = [datetime.datetime(9999, 12, 31, 2, 3, 4, 5), datetime.datetime(1, 1, 1)]
    options = {"use_deprecated_int96_timestamps": True, "store_schema": store_schema}
    assert read(written(pa.table({"at": moments}), **options))["at"].tolist() == moments


def test_intervals_are_durations_and_infinite_dates_are_missing(tmp_path):
    rows = "(interval '1 month 2 days 3.5 seconds', date 'infinity'), (null, date '2020-01-02')"
    duckdb.sql(f"from (values {rows}) t(took, day)").write_parquet(str(tmp_path / "a"))
    assert mv.read(tmp_path / "a").to_dict("list") == {
        "took": [pd.Timedelta(days=32, seconds=3.5), pd.NaT],
        "day": [pd.NaT, pd.Timestamp("2020-01-02")],
    }


@pytest.mark.parametrize("cells", [[1, None], [[1], None]])
def test_a_damaged_footer_does_not_abort_the_process(cells):
    content = written(pa.table({"a": cells}), store_schema=False)
    # The schema's field 3 goes from optional to required, which its statistics then contradict.
    optional, required = b"\x25\x02\x18", b"\x25\x00\x18"
    assert content.count(optional) == 1
    with pytest.raises(mv.DataError, match="damaged"):
        read(content.replace(optional, required))
