import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.cli import scanning
from mvgrammar.data.engines import table as lazy_tables
from mvgrammar.data.files import limits
from tests.engines import people

TABLE = people(6000)


@pytest.fixture
def large(run, monkeypatch):
    """A file that counts as large, under a name that DuckDB would take for a pattern."""
    monkeypatch.setattr(scanning, "LEAST_CELLS", TABLE.size)
    monkeypatch.setattr(lazy_tables, "MOST_ROWS", 100)
    Path("year=1").mkdir()
    TABLE.set_axis(np.arange(len(TABLE)) ** 2).to_parquet(name := "year=1/big[1].parquet")
    return name


@pytest.fixture
def huge(large, monkeypatch):
    """And too large to read."""
    monkeypatch.setattr(limits, "MOST_CELLS", 100)
    return large


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("pca {} --table loadings", lambda: mv.pca(TABLE).loadings),
        ("correlation {}", lambda: mv.correlation(TABLE)),
        ("chi_square {} --columns group,answer", lambda: mv.chi_square(TABLE, ["group", "answer"])),
    ],
)
def test_tables_come_from_a_scan(run, huge, line, expected):
    outcome = run(line.format(huge))
    assert (outcome.status, outcome.err) == (0, "")
    assert_frame_equal(pd.read_csv(io.StringIO(outcome.out)), expected(), check_dtype=False)


@pytest.mark.parametrize(
    ("line", "drawn"),
    [
        ("biplot {} --color group", "the density of 6,000 rows"),
        ("biplot {} --add 'rule(y=1,label=Limit)'", "Limit"),
        ("alluvial {} --columns group,answer", "north"),
    ],
)
def test_charts_come_from_a_scan(run, huge, line, drawn):
    outcome = run(line.format(huge))
    assert (outcome.status, outcome.err) == (0, "")
    assert drawn in outcome.out


def test_scores_stream_into_parquet(run, huge):
    assert run(f"pca {huge} -o scores.parquet").status == 0
    assert_frame_equal(pd.read_parquet("scores.parquet"), mv.pca(TABLE).scores)
    assert list(Path().glob(".*")) == []


@pytest.mark.parametrize(
    "line",
    [
        "biplot {} --layers hulls",
        "biplot {} --add hulls",
        "biplot {} --top 'track(density)'",
        "pca {}",
        "svd {} --table variance",
    ],
)
def test_what_needs_every_row_reads_the_file(run, large, line):
    outcome = run(line.format(large))
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize(
    ("line", "reason"),
    [("biplot {} --layers hulls", "Hulls needs every row"), ("pca {}", "only to a .parquet file")],
)
def test_a_file_that_can_be_neither_scanned_nor_read(run, huge, line, reason):
    outcome = run(line.format(huge))
    assert outcome.status == 1
    assert "over the limit" in outcome.err
    assert reason in outcome.err


def test_without_duckdb_a_file_is_read_or_the_error_says_to_install_it(run, large, monkeypatch):
    monkeypatch.setattr(scanning, "has_engine", lambda: False)
    assert run(f"correlation {large}").status == 0
    monkeypatch.setattr(limits, "MOST_CELLS", 100)
    assert "pip install duckdb" in run(f"correlation {large}").err


def test_a_small_file_is_read_and_keeps_its_order_of_levels(run):
    pd.DataFrame({"x": ["b", "a"]}).to_parquet("small.parquet")
    assert [line[0] for line in run("crosstab small.parquet").out.splitlines()] == ["x", "b", "a"]


def test_a_scan_has_the_levels_of_the_index_that_are_named(run, huge):
    TABLE.assign(id=np.arange(len(TABLE)) ** 2).set_index(["group", "id"]).to_parquet(huge)
    assert "north" in run(f"biplot {huge} --color group").out
    loadings = pd.read_csv(io.StringIO(run(f"pca {huge} --table loadings").out))
    assert_frame_equal(loadings, mv.pca(TABLE).loadings, check_dtype=False)
