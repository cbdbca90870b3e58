"""A large table is analysed where it lies, however it is stored."""

import tracemalloc
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.numeric import blocks, sharing
from tests.pictures import Picture


def numbers(rows, columns):
    random = np.random.default_rng(0)
    shared = random.normal(size=(rows, 2)) * [40, 20] @ random.normal(size=(2, columns))
    return np.rint(shared + 10 * random.normal(size=(rows, columns)))


def by_column(values):
    """As pandas reads a file: each column is an array of its own."""
    return pd.DataFrame({f"v{j}": column.copy() for j, column in enumerate(values.T)}, copy=False)


def with_gaps(values):
    frame = by_column(values)
    frame.loc[::9, "v1"] = np.nan
    return frame


def in_chunks(frame):
    table = pa.Table.from_pandas(frame, preserve_index=False)
    return pa.Table.from_batches(table.to_batches(len(frame) // 7))


STORES = {
    "array": (np.asarray, {}),
    "array of integers": (lambda v: v.astype(int), {}),
    "one block": (lambda v: pd.DataFrame(v).assign(group="a"), {}),
    "columns": (by_column, {}),
    "mixed dtypes": (lambda v: by_column(v).astype({"v0": "int32", "v2": "float32"}), {}),
    "some columns": (by_column, {"columns": [f"v{j}" for j in (5, 0, 3, 1)]}),
    "dropped gaps": (with_gaps, {}),
    "filled gaps": (with_gaps, {"missing": "mean"}),
    "nullable": (lambda v: with_gaps(v).astype("Int64"), {}),
    "constant column": (lambda v: by_column(v).assign(one=1), {}),
    "empty column": (lambda v: by_column(v).assign(none=np.nan), {}),
    "ill-conditioned": (lambda v: by_column(v).assign(big=v[:, 0] * 1e9), {"scale": False}),
    "zero weights": (lambda v: by_column(v).assign(w=v[:, 0] > -50), {"weights": "w"}),
    "arrow": (lambda v: in_chunks(with_gaps(v)), {}),
    "polars": (lambda v: pl.from_arrow(in_chunks(with_gaps(v)), rechunk=False), {}),
}


def fit_of(data, **options):
    with warnings.catch_warnings(action="ignore", category=mv.DataWarning):
        return mv.pca(data, n_components=2, **options)


@pytest.fixture(scope="module")
def tall():
    return numbers(110_000, 50)


@pytest.mark.parametrize("store", STORES)
@pytest.mark.slow
def test_tall_pca_needs_under_half_the_table(tall, store):
    wrap, options = STORES[store]
    fit_of(wrap(tall[:11_000]), **options)  # imports are no part of it
    data = wrap(tall)
    held_by_arrow = pa.total_allocated_bytes()
    tracemalloc.start()
    fit = fit_of(data, **options)
    scores = fit.scores
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(scores) > 90_000
    assert peak + pa.total_allocated_bytes() - held_by_arrow < tall.nbytes / 2


@pytest.mark.slow
def test_a_tall_table_of_many_columns_needs_under_half_too():
    data = by_column(numbers(18_000, 300))
    fit_of(data)
    tracemalloc.start()
    fit_of(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < data.size * 8 / 2


@pytest.fixture
def all_is_large(monkeypatch):
    def switch():
        monkeypatch.setattr(sharing, "MOST_CELLS_COPIED", 0)
        monkeypatch.setattr(blocks, "_BLOCK_CELLS", 1)

    return switch


@pytest.mark.parametrize("store", STORES)
def test_gives_what_a_copy_gives(all_is_large, store):
    wrap, options = STORES[store]
    data = wrap(numbers(500, 6))
    copied = fit_of(data, **options)
    all_is_large()
    shared = fit_of(data, **options)
    assert_frame_equal(shared.scores, copied.scores)
    assert_frame_equal(shared.correlations, copied.correlations)


@pytest.mark.parametrize("wrap", [in_chunks, lambda t: pl.from_arrow(in_chunks(t), rechunk=False)])
def test_other_columns_ride_along_as_in_a_small_table(all_is_large, wrap):
    frame = with_gaps(numbers(500, 4)).assign(
        whole=range(500),
        gapped=pd.array([1, None] * 250),
        kind=pd.Categorical(list("ba") * 250),
        text=[f"row {i}" for i in range(500)],
        day=pd.date_range("2020-01-01", periods=500),
    )
    data, columns = wrap(frame), ["v0", "v2", "v3"]
    copied = fit_of(data, columns=columns)
    all_is_large()
    shared = fit_of(data, columns=columns)
    assert_frame_equal(shared.scores, copied.scores)
    got, wanted = (Picture(mv.biplot(fit, color="v0"), tooltips=True) for fit in (shared, copied))
    for look in ("fill", "tooltip"):
        assert [point[look] for point in got.points] == [point[look] for point in wanted.points]


def test_an_arrow_table_keeps_the_index_that_pandas_gave_it(all_is_large):
    frame = by_column(numbers(500, 4)).set_axis(pd.Index(np.arange(500) ** 2, name="id"))
    all_is_large()
    scores = fit_of(pa.Table.from_pandas(frame)).scores
    assert scores.index.tolist() == frame.index.tolist()
    assert_allclose(scores, fit_of(frame).scores)


def test_editing_a_large_array_does_not_reach_its_fit(all_is_large):
    values = numbers(500, 6)
    wanted = fit_of(values, columns=[0, 1, 2]).scores
    all_is_large()
    fit = fit_of(values, columns=[0, 1, 2])
    values[:] = 0
    assert_frame_equal(fit.scores, wanted)


def test_text_is_refused_by_name(all_is_large):
    all_is_large()
    with pytest.raises(mv.DataError, match="'name' is not numeric"):
        mv.pca(by_column(numbers(500, 2)).assign(name="x"), ["v0", "name"])


def test_long_integers_and_infinite_dates_are_as_in_a_small_table(all_is_large):
    frame = pd.DataFrame(numbers(3, 3), columns=list("abc"))
    days = pa.array([0, 2**31 - 1, 1], pa.int32()).cast(pa.date32())
    tables = [
        pl.from_pandas(frame).with_columns(key=pl.Series([1, 2**100, None], dtype=pl.Int128)),
        pa.table(frame).append_column("day", days),
    ]
    small = [mv.pca(table, list("abc")).scores for table in tables]
    all_is_large()
    for table, expected in zip(tables, small, strict=True):
        assert_frame_equal(mv.pca(table, list("abc")).scores, expected)
