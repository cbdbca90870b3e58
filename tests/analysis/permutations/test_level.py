"""Under a true null, every permutation test's p-value is uniform."""

import warnings
from functools import cache

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv

TABLES, ROWS, COUNTS, NOISE = 100, 30, list("abcdefgh"), list("uvw")


@cache
def null_table(seed):
    """X follows z and the block, and has no effect of its own. The counts' totals are uneven."""
    random, block = np.random.default_rng(seed), np.arange(ROWS) % 3
    z = block + random.normal(size=ROWS)
    totals = random.lognormal(5, 2.5, (ROWS, 1))
    table = pd.DataFrame(1 + random.poisson(totals * random.gamma(2, size=(ROWS, 8))), None, COUNTS)
    table[NOISE] = random.gamma(20, size=(ROWS, 3))
    return table.assign(
        z=z,
        x=z + 0.3 * random.normal(size=ROWS),
        block=block.astype(str),
        by_block=table["u"] + 30 * block,
        by_z=table["v"] + 30 * z,
        weight=random.lognormal(size=ROWS),
        people=random.integers(1, 1000, ROWS),
    )


NULLS = {
    "permanova": lambda t, **o: mv.permanova(t, "block", COUNTS, metric="braycurtis", **o),
    "strata": lambda t, **o: mv.permanova(t, "x", ["by_block"], strata="block", **o),
    "dispersion": lambda t, **o: mv.dispersion(t, "block", NOISE, **o),
    "given": lambda t, **o: mv.regression(t, ["by_z", "w"], "x", given="z").anova(**o),
    "cca": lambda t, **o: mv.cca(t, COUNTS, ["z", "x"]).anova(**o).iloc[1:],
    "cca, given": lambda t, **o: mv.cca(t, COUNTS, "x", given="z").anova(**o),
    "ca's variables": lambda t, **o: mv.ca(t, COUNTS).test_variables("block", **o),
    "weights": lambda t, **o: mv.pca(t, NOISE, weights="people").test_variables("x", **o),
}


@pytest.mark.parametrize("name", NULLS)
@pytest.mark.filterwarnings("ignore:The p-value of 'block' is too small")
@pytest.mark.slow
def test_p_values_are_uniform(name):
    tests = (NULLS[name](null_table(seed), permutations=19, seed=seed) for seed in range(TABLES))
    found, levels = np.array([test["p_value"].iloc[0] for test in tests]), np.arange(1, 21) / 20
    assert set(found) <= set(levels)
    # Kolmogorov's bound at 1%, and the mean, which is the first to show a small excess.
    assert np.abs((found[:, None] <= levels).mean(axis=0) - levels).max() < 1.63 / np.sqrt(TABLES)
    assert abs(found.mean() - levels.mean()) < 2.5 * levels.std() / np.sqrt(TABLES)


@pytest.mark.slow
def test_parallel_analysis_of_weighted_noise_seldom_keeps_a_component():
    fits = (mv.pca(null_table(seed), NOISE, weights="weight") for seed in range(40))
    assert sum(fit.parallel_analysis(39)["keep"][0] for fit in fits) <= 6


def spread_out(seed, factor=1.0):
    """Five rows lie nearer to their centroid than 25 do, though they are drawn alike."""
    values = np.random.default_rng(seed).normal(size=(30, 200))
    values[5:] *= factor
    return pd.DataFrame(values).assign(group=["few"] * 5 + ["many"] * 25)


def test_dispersion_tells_when_uneven_groups_made_its_p_value():
    with warnings.catch_warnings(record=True, action="always") as told:
        found = [mv.dispersion(spread_out(k), "group", permutations=99) for k in range(8)]
    significant = sum(test["p_value"][0] <= 0.05 for test in found)
    assert significant >= 5
    assert sum("Don't conclude" in str(warning.message) for warning in told) >= 0.7 * significant
    assert mv.dispersion(spread_out(0, 1.5), "group")["p_value"][0] < 0.01
