"""A table that is read in many blocks gives what it gives as one."""

from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.numeric import blocks

ROWS = 600


def table(kind):
    random = np.random.default_rng(0)
    group = np.sort(random.integers(3, size=ROWS))
    values = random.normal(size=(ROWS, 5)) + group[:, None] * [1, -1, 0, 2, 0]
    values[:, 4] += group == 1
    if kind == "far from zero":
        values += 1e7
    elif kind == "near duplicates":
        values[1::2] = values[::2] + 1e-9 * values[1::2]
    elif kind == "nearly collinear":
        values[:, 1] = values[:, 0] + 1e-5 * values[:, 1]
    elif kind == "unlike units":
        values *= [1e-6, 1, 1e6, 1, 1]
    elif kind == "constant at first":
        values[:300, 2] = 7
    elif kind == "gaps":
        values[40:130, 0], values[::7, 3], values[-1, 1] = np.nan, np.nan, np.inf
    frame = pd.DataFrame(values, columns=list("abcde"))
    return frame.assign(group=np.array(["x", "y", "z"])[group])


WEIGHTS = np.where(np.arange(ROWS) < 100, 0, np.arange(ROWS))
FITS = {
    "pca": mv.pca,
    "weighted pca": lambda t: mv.pca(t, weights=WEIGHTS, column_weights={"e": 0, "a": 2}),
    "filled pca": lambda t: mv.pca(t, missing="mean", scale=False),
    "svd": lambda t: mv.svd(t, weights=WEIGHTS),
    "ca": lambda t: mv.ca(t[list("abcde")].rank(), supplementary_columns="e"),
    "mca": lambda t: mv.mca(t.assign(c=t["c"] > t["c"][400], e=t["e"] > t["e"][0])),
    "regression": lambda t: mv.regression(t, ["a", "b", "c"], ["d", "group"]),
    "lda": lambda t: mv.lda(t, "group"),
    "added": lambda t: mv.pca(t, ["c", "d", "e"]).add_variables(["a", "b"]),
}
KINDS = [
    "far from zero",
    "near duplicates",
    "nearly collinear",
    "unlike units",
    "constant at first",
    "gaps",
]


@pytest.fixture
def both_ways(monkeypatch, recwarn):
    def run(work):
        at_once = work()
        told = [str(warning.message) for warning in recwarn]
        assert all(warning.category is mv.DataWarning for warning in recwarn)
        recwarn.clear()
        monkeypatch.setattr(blocks, "_BLOCK_CELLS", 1)
        monkeypatch.setattr(blocks, "_USUAL_ROWS", 23)
        assert len(blocks.spans(np.empty((ROWS, 5)))) == 27
        with pytest.warns(mv.DataWarning) if told else nullcontext([]) as caught:
            in_blocks = work()
        assert [str(warning.message) for warning in caught] == told
        assert not recwarn
        return at_once, in_blocks

    return run


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", FITS)
def test_fits(both_ways, method, kind):
    at_once, in_blocks = both_ways(lambda: FITS[method](table(kind)))
    # Rounding is relative to the first singular value.
    got, wanted = (np.sqrt(fit.variance["variance"]) for fit in (in_blocks, at_once))
    assert_allclose(got, wanted, rtol=1e-7, atol=1e-13 * wanted[0])
    assert_frame_equal(in_blocks.variance, at_once.variance)
    for name in ("scores", "loadings", "correlations"):
        got, wanted = (getattr(f, name)[list(f.components)] for f in (in_blocks, at_once))
        size = wanted.abs().max()
        assert_allclose(got / size, wanted / size, atol=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_correlations_are_those_of_pandas(both_ways, kind):
    frame = table(kind).drop(columns="group")
    at_once, in_blocks = both_ways(lambda: mv.correlation(frame))
    assert_frame_equal(in_blocks, at_once, rtol=1e-6, atol=1e-12)
    assert_allclose(in_blocks["r"], frame.corr().to_numpy().ravel(), atol=1e-8)


def test_a_pair_whose_shared_rows_lie_far_from_the_rest(both_ways):
    frame = table("plain")[["a", "b"]]
    frame.loc[:399, "a"] += 1e9
    frame.loc[:399, "b"] = np.nan
    _, in_blocks = both_ways(lambda: mv.correlation(frame))
    assert in_blocks["r"][1] == pytest.approx(np.corrcoef(frame[400:].T)[0, 1], abs=1e-12)
