import runpy
from itertools import combinations, permutations, product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from gallery import catalog
from tests.counts import answers, gss, lopsided


@pytest.mark.parametrize("seed", range(16))
def test_flows_fill_every_axis_and_stratum_exactly(seed):
    data = lopsided(seed)
    flows = mv.flows(data, weights="w")
    assert_allclose(flows["end"] - flows["start"], flows["count"])
    assert (flows.groupby("flow", observed=True)["count"].nunique() == 1).all()
    for axis, rows in flows.sort_values("start").groupby("axis", observed=True):
        assert rows["start"].tolist() == [0, *rows["end"].iloc[:-1]]
        strata = rows.groupby("level", sort=False, observed=True)["end"].max()
        assert_allclose(strata, data.groupby(axis, observed=True)["w"].sum()[strata.index].cumsum())


@pytest.mark.parametrize("seed", range(3))
def test_no_two_paths_cross_more_than_their_levels_force(seed):
    flows = mv.flows(answers(40, 5, 3, seed))
    flows["stratum"] = flows.groupby(["axis", "level"], observed=True)["start"].transform("min")

    def swaps(column):
        paths = flows.pivot(index="flow", columns="axis", values=column).to_numpy()
        signs = (np.sign(a - b) for a, b in combinations(paths, 2))
        return [np.count_nonzero(np.diff(sign[sign != 0])) for sign in signs]

    assert swaps("start") == swaps("stratum")


def test_levels_of_one_name_stay_apart():
    flows = mv.flows(gss())
    assert list(flows) == ["flow", "axis", "level", "count", "start", "end"]
    unsure = flows[flows["level"] == "Don't know"].groupby("axis", observed=True)["count"].sum()
    assert unsure.to_dict() == {"happiness": 25, "job": 127}


def crossings(flows):
    """How often the lines of two people picked at random cross, on average."""
    starts = flows.pivot(index="flow", columns="axis", values="start").to_numpy()
    shares = flows.groupby("flow", observed=True)["count"].first().to_numpy()
    shares = shares / shares.sum()
    swaps = np.count_nonzero(np.diff(np.sign(starts[:, None] - starts), axis=2), axis=2)
    return shares @ swaps @ shares


def as_they_appear(data):
    text = data.select_dtypes(exclude=["number", "category"])
    return data.assign(**{n: pd.Categorical(own, own.unique()) for n, own in text.items()})


@pytest.mark.parametrize(
    ("name", "source", "options", "before", "after"),
    [
        (
            "gss",
            "survey",
            {"columns": ["happiness", "job"], "weights": "respondents"},
            0.117,
            0.114,
        ),
        ("titanic", "aboard", {"weights": "Freq"}, 0.379, 0.160),
        ("survey", "survey", {"max_levels": 5}, 1.114, 1.036),
    ],
)
def test_the_crossings_that_the_manual_states(monkeypatch, name, source, options, before, after):
    monkeypatch.chdir(catalog.ROOT)
    data = runpy.run_path(f"gallery/examples/categorical/{name}-alluvial.py")[source]
    found = [crossings(mv.flows(own, **options)) for own in (as_they_appear(data), data)]
    assert np.round(found, 3).tolist() == [before, after]


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_a_small_table_crosses_less(seed):
    cells = pd.DataFrame(product("abc", "xy", "pqr"))
    weights = np.random.default_rng(seed).lognormal(sigma=1.5, size=len(cells))
    orders = product(*(permutations(cells[k].unique()) for k in cells))
    tables = (cells.astype(dict(enumerate(map(pd.CategoricalDtype, own)))) for own in orders)
    least = min(crossings(mv.flows(table, weights=weights)) for table in tables)
    assert crossings(mv.flows(cells, weights=weights)) == pytest.approx(least)


def test_many_levels_are_untangled_too():
    partners = np.random.default_rng(0).permutation(40)
    pairs = pd.DataFrame({"a": [f"a{k}" for k in range(40)], "b": [f"b{k}" for k in partners]})
    assert crossings(mv.flows(pairs)) == 0
