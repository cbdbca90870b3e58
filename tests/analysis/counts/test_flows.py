from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.counts import answers, gss, lopsided


@pytest.mark.parametrize("seed", range(16))
def test_flows_fill_every_axis_and_stratum_exactly(seed):
    data = lopsided(seed)
    flows = mv.flows(data, weights="w")
    assert_allclose(flows["end"] - flows["start"], flows["count"])
    assert (flows.groupby("flow")["count"].nunique() == 1).all()
    for axis, rows in flows.sort_values("start").groupby("axis"):
        assert rows["start"].tolist() == [0, *rows["end"].iloc[:-1]]
        strata = rows.groupby("level", sort=False)["end"].max()
        assert list(strata.index) == list(data[axis].unique())
        assert_allclose(strata, data.groupby(axis, sort=False)["w"].sum().cumsum())


@pytest.mark.parametrize("seed", range(3))
def test_no_two_paths_cross_more_than_their_levels_force(seed):
    flows = mv.flows(answers(40, 5, 3, seed))
    flows["stratum"] = flows.groupby(["axis", "level"])["start"].transform("min")

    def swaps(column):
        paths = flows.pivot(index="flow", columns="axis", values=column).to_numpy()
        signs = (np.sign(a - b) for a, b in combinations(paths, 2))
        return [np.count_nonzero(np.diff(sign[sign != 0])) for sign in signs]

    assert swaps("start") == swaps("stratum")


def test_levels_of_one_name_stay_apart():
    flows = mv.flows(gss())
    assert list(flows) == ["flow", "axis", "level", "count", "start", "end"]
    unsure = flows[flows["level"] == "Don't know"].groupby("axis")["count"].sum()
    assert unsure.to_dict() == {"happiness": 25, "job": 127}
