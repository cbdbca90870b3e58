import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import approx_fprime
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from mvgrammar.analysis.ordinations.solvers import stress, threads
from tests import datasets
from tests.compare import numbers, signs

R = datasets.from_r("ordinations")
ROADS = np.array(R["eurodist"], dtype=float)
ITERATIVE = ["metric", "relative", "sammon", "nonmetric"]


def plane(n=25):
    return np.random.default_rng(0).normal(size=(n, 2))


def test_classical_is_cmdscale():
    fit, r = mv.mds(distances=ROADS, method="classical"), R["cmdscale"]
    assert_allclose(fit.scores, r["points"] * signs(fit.scores, r["points"]), atol=1e-5)
    assert_allclose(fit.variance["variance"] * 20, r["eig"])
    assert fit.variance["cumulative"][1] == pytest.approx(r["share"])


def test_classical_is_the_same_from_a_table_and_from_its_distances():
    values = np.random.default_rng(0).normal(size=(400, 5)) * [5, 4, 3, 2, 1]
    table = mv.mds(values, method="classical", scale=False)
    given = mv.mds(distances=pdist(values), method="classical")
    assert_allclose(table.scores, given.scores, atol=1e-8)
    pd.testing.assert_frame_equal(table.variance, given.variance)


@pytest.mark.parametrize("method", ["sammon", "nonmetric"])
def test_stress_is_no_higher_than_rs(method):
    assert mv.mds(distances=ROADS, method=method).stress <= R["stress"][method]["roads"]
    assert mv.mds(datasets.mtcars(), method=method).stress <= R["stress"][method]["cars"]


def test_the_published_sammon_mapping():
    assert (
        mv.mds(datasets.iris().drop_duplicates(), method="sammon", scale=False).stress <= 0.004015
    )


@pytest.mark.parametrize(
    ("method", "formula"),
    [
        ("classical", lambda d, t: np.sum((d - t) ** 2) / np.sum(t**2)),
        ("metric", lambda d, t: np.sum((d - t) ** 2) / np.sum(t**2)),
        ("relative", lambda d, t: np.sum(((d - t) / t) ** 2)),
        ("sammon", lambda d, t: np.sum((d - t) ** 2 / t) / np.sum(t)),
        ("nonmetric", lambda d, t: np.sqrt(np.sum((d - t) ** 2) / np.sum(d**2))),
    ],
)
def test_stress_follows_its_formula(method, formula):
    fit = mv.mds(distances=ROADS, method=method)
    assert_allclose(fit.shepard["distance"], ROADS)
    assert_allclose(fit.shepard["map_distance"], pdist(fit.scores))
    assert fit.shepard.sort_values(["distance", "target"])["target"].is_monotonic_increasing
    assert fit.stress == pytest.approx(formula(pdist(fit.scores), fit.shepard["target"]))


@pytest.mark.parametrize("method", ITERATIVE)
def test_gradients_match_finite_differences(method, monkeypatch):
    monkeypatch.setattr(stress, "_BLOCK_CELLS", 1)
    distances = ROADS / 2000
    distances[[3, 50]] = np.nan
    objective = stress.KruskalStress.of(distances)
    if method != "nonmetric":
        objective = stress.SquaredStress.of(distances, stress.pair_weights(method, distances), 21)
    slopes = approx_fprime(plane(21).ravel(), lambda x: objective(x.reshape(21, 2))[0])
    assert_allclose(objective(plane(21))[1].ravel(), slopes, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("method", ITERATIVE)
def test_duplicate_rows_land_on_one_spot(method):
    fit = mv.mds(datasets.iris().iloc[95:145], method=method, init="random")
    assert (numbers(fit.scores.loc[[101]], fit) == numbers(fit.scores.loc[[142]], fit)).all()


@pytest.mark.parametrize("method", ITERATIVE[:3])
@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_missing_distances_are_skipped(method, unit):
    whole = pdist(plane()) * unit
    gapped = np.where(np.arange(300) % 4 == 0, np.nan, whole)
    fit = mv.mds(distances=gapped, method=method)
    assert_allclose(pdist(fit.scores), whole, rtol=1e-5)
    assert len(fit.shepard) == 225


def test_restarts_escape_a_poor_start():
    start = {"distances": ROADS, "init": np.random.default_rng(4).normal(size=(21, 1))}
    poor = mv.mds(**start, n_components=1)
    assert mv.mds(**start, n_components=1, restarts=20).stress < poor.stress


def test_stopping_short_warns():
    with pytest.warns(mv.DataWarning, match="short of convergence after 2 steps"):
        mv.mds(distances=ROADS, max_iter=2)


def test_a_table_rides_along_with_distances_by_label():
    cars = datasets.mtcars()
    square = pd.DataFrame(squareform(pdist(cars)), cars.index, cars.index)
    fit = mv.mds(cars.sort_index(), distances=square)
    assert fit.scores["hp"].equals(cars["hp"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distances": [[0, 1, 2], [1, 0, 3], [2, 4, 0]]}, "row 1, column 2"),
        ({"distances": [[0, -1, 2], [-1, 0, 3], [2, 3, 0]]}, "row 0, column 1"),
        ({"distances": [1, np.nan, np.nan]}, "links row 0 to row 2"),
        ({"distances": [1, 1, np.nan], "method": "classical"}, "needs every distance"),
        ({"distances": [0, 0, 0]}, "nothing to map"),
        ({"distances": ROADS, "init": plane()}, "init must be 21 × 2"),
        ({"data": np.random.default_rng(0).normal(size=(10_001, 2))}, "Map a sample"),
        ({}, "Give a table"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.mds(**options)


@pytest.mark.parametrize("method", ["metric", "sammon"])
def test_threads_find_the_same_map(monkeypatch, method):
    values = np.random.default_rng(0).normal(size=(200, 4)) * [5, 3, 1, 1] + 1e6
    values[1::2] = values[::2] + 1e-4
    plain = mv.mds(values, method=method, scale=False)
    monkeypatch.setattr(stress, "_BLOCK_CELLS", 1)
    assert (
        len(stress.SquaredStress.of(pdist(values), None, 200).blocks) > threads._BLOCKS_PER_WORKER
    )
    shared = mv.mds(values, method=method, scale=False)
    assert shared.stress == pytest.approx(plain.stress, rel=1e-8)
    assert_allclose(shared.scores, plain.scores, atol=1e-5)
    assert shared.scores.equals(mv.mds(values, method=method, scale=False).scores)
