import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import sparse

import mvgrammar as mv

CALLS = {
    "pca": mv.pca,
    "unscaled": lambda x, **o: mv.pca(x, scale=False, transform="log1p", **o),
    "hellinger": lambda x, **o: mv.pca(x, range(2, 12), transform="hellinger", **o),
    "weighted": lambda x, **o: mv.pca(
        x, weights=np.arange(x.shape[0]) % 3, column_weights={0: 0, 1: 2}, **o
    ),
    "svd": mv.svd,
    "ca": lambda x, **o: mv.ca(x, supplementary_rows=[1], supplementary_columns=[2], **o),
}


def counts(*shape):
    return np.random.default_rng(0).poisson(0.9, shape)


def assert_same_fit(ours, theirs):
    for name in ("variance", "scores", "loadings", "correlations", "diagnostics"):
        # A dense table's scores also have the columns that were not analysed.
        table = getattr(ours, name)
        expected = getattr(theirs, name)[list(table)]
        assert_frame_equal(table, expected, atol=1e-6, check_column_type=False)


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize(("shape", "k"), [((60, 14), None), ((20, 50), 0.8), ((340, 310), 3)])
def test_gives_the_dense_result(name, shape, k):
    dense = counts(*shape)
    ours, theirs = (CALLS[name](x, n_components=k) for x in (sparse.csr_array(dense), dense))
    assert_same_fit(ours, theirs)
    placed = ours.transform(sparse.coo_matrix(dense[:5]))
    assert_frame_equal(
        placed, theirs.scores[list(theirs.components)][:5], atol=1e-6, check_column_type=False
    )


def test_many_blocks_of_rows_give_the_same(monkeypatch):
    matrix = sparse.csr_array(counts(70, 12))
    expected = mv.pca(matrix)
    monkeypatch.setattr("mvgrammar.data.numeric.sparse._BLOCK_VALUES", 25)
    assert_same_fit(mv.pca(matrix), expected)


def test_cells_stored_twice_are_summed_in_a_copy():
    matrix = sparse.csr_matrix(([1.0, 2, 3, 4, 5], [1, 1, 0, 0, 1], [0, 2, 3, 5]))
    assert_same_fit(mv.svd(matrix), mv.svd(matrix.toarray()))
    assert matrix.nnz == 5


def test_constant_and_empty_columns_are_left_out():
    dense = counts(40, 8) * [1, 0, 0, 1, 1, 1, 1, 1] + [0, 0, 3, 0, 0, 0, 0, 0]
    with pytest.warns(mv.DataWarning, match=r"2 constant columns \(1, 2\)"):
        assert len(mv.pca(sparse.csc_array(dense)).loadings) == 6
    with pytest.warns(mv.DataWarning, match=r"1 empty column \(1\)"):
        inertia = mv.ca(sparse.csc_array(dense)).variance["variance"]
    assert_allclose(inertia, mv.ca(np.delete(dense, 1, axis=1)).variance["variance"])


def test_the_table_is_never_dense():
    matrix = sparse.random(4000, 3500, 0.004, "csr", random_state=np.random.default_rng(0))
    mv.pca(sparse.csr_array(counts(9, 3)))  # imports
    tracemalloc.start()
    mv.pca(matrix, n_components=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4000 * 3500 * 8 / 10
    with pytest.raises(mv.DataError, match="n_components=30"):
        mv.pca(matrix)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: mv.pca(x, transform="clr", pseudocount=1), "fill in all the zeros"),
        (lambda x: mv.pca(-x, transform="sqrt"), "undefined for the -"),
        (lambda x: mv.pca(x * np.nan), "missing or infinite"),
        (lambda x: mv.svd(x * 0), "no variation"),
        (lambda x: mv.ca(-x), "can't be negative"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call(sparse.csr_array(counts(10, 5)))
