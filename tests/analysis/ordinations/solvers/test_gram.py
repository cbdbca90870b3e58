"""The quick path for large tables, against the plain one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from mvgrammar.analysis.moments import unbiased
from mvgrammar.analysis.ordinations.solvers import gram
from mvgrammar.data.numeric import blocks
from tests.compare import numbers


def table(shape, kind):
    random = np.random.default_rng(0)
    values = random.normal(size=shape) + random.normal(size=(shape[0], 3)) @ random.normal(
        size=(3, shape[1])
    )
    if kind == "far from zero":
        values += 1e9
    elif kind == "sorted":
        values[:, 0] += np.arange(shape[0]) * 1e3
    elif kind == "near duplicates":
        values[1::2] = values[::2] + 1e-9 * values[1::2]
    elif kind == "nearly collinear":
        values[:, 1] = values[:, 0] + 1e-7 * values[:, 1]
    elif kind == "extreme units":
        values *= np.logspace(-170, 140, shape[1])
    return values


@pytest.mark.parametrize("shape", [(3000, 8), (20, 2100)])
@pytest.mark.parametrize(
    "kind", ["far from zero", "sorted", "near duplicates", "nearly collinear", "extreme units"]
)
@pytest.mark.parametrize(
    "options", [{}, {"n_components": 2, "scale": False}, {"n_components": 0.5}]
)
@pytest.mark.parametrize("weighted", [False, True])
def test_agrees_with_the_plain_path(monkeypatch, shape, kind, options, weighted):
    values = table(shape, kind)
    if weighted:
        options = options | {
            "weights": np.arange(shape[0]) + 1,
            "column_weights": np.arange(shape[1]) + 1,
        }
    monkeypatch.setattr(blocks, "_BLOCK_CELLS", 1)
    plain = mv.pca(values, **options)
    monkeypatch.setattr(gram, "LEAST_CELLS", 0)
    quick = mv.pca(values, **options)
    assert_allclose(quick.variance.iloc[:, 1:], plain.variance.iloc[:, 1:], rtol=1e-9)
    assert_allclose(quick.scores, plain.scores, atol=1e-6 * plain.scores.abs().max().max())
    assert_allclose(
        numbers(quick.correlations, plain), numbers(plain.correlations, plain), atol=1e-6
    )
    assert_allclose(quick.diagnostics.iloc[:, 3:], plain.diagnostics.iloc[:, 3:], atol=1e-6)


@pytest.mark.parametrize(
    ("shape", "kind", "taken"),
    [
        ((70_000, 8), "far from zero", True),
        ((70_000, 8), "nearly collinear", False),
        ((20, 30_000), "far from zero", True),
        ((20, 30_000), "near duplicates", False),
    ],
)
def test_is_taken_only_where_it_is_accurate(shape, kind, taken):
    found = gram.gram_pca(
        table(shape, kind), unbiased(np.ones(shape[0])), np.ones(shape[1]), True, None
    )
    assert (found is not None) == taken


def test_a_few_components_of_many_rows_are_found_by_iteration():
    values = table((400, 1500), "plain")
    singular = np.linalg.svd(values - values.mean(axis=0), compute_uv=False)
    fit = mv.pca(values, scale=False, n_components=6)
    assert_allclose(fit.variance["variance"], singular[:6] ** 2 / 399, rtol=1e-10)
