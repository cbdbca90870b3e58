import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.compare import assert_same_axes, assert_same_p_values, numbers
from tests.datasets import SPECIES

R, sites = datasets.from_r("inference"), datasets.sea_bed()
OUTSIDE = ["depth", "temperature", "sediment"]
FITS = {
    "pca": mv.pca(sites, SPECIES, transform="hellinger"),
    "ca": mv.ca(sites, SPECIES),
    "cca": mv.cca(sites, SPECIES, ["temperature", "sediment", "pollution"]),
}


@pytest.mark.parametrize("name", FITS)
def test_agrees_with_envfit(name):
    table = FITS[name].test_variables(OUTSIDE)
    assert table["variable"].tolist() == OUTSIDE
    assert_allclose(table["r_squared"], R["envfit"][name]["r"], rtol=1e-6)
    assert_same_p_values(table["p_value"], list(R["envfit"][name]["p"]))


def test_a_second_table_is_matched_by_label():
    mixed = sites[OUTSIDE].sample(frac=1, random_state=0)
    assert_frame_equal(FITS["pca"].test_variables(mixed), FITS["pca"].test_variables(OUTSIDE))


def test_missing_values_and_circular_tests_warn():
    lacking = sites[OUTSIDE].assign(sediment=sites["sediment"].mask(sites["depth"] > 90))
    with pytest.warns(mv.DataWarning, match="Tested 'sediment' without"):
        table = FITS["pca"].test_variables(lacking)
    assert_frame_equal(table[:2], FITS["pca"].test_variables(OUTSIDE[:2]))
    with pytest.warns(mv.DataWarning, match="'a' shaped these axes"):
        FITS["pca"].test_variables("a")


def test_an_unnamed_vector_is_not_the_column_of_its_number():
    fit = mv.pca(sites[SPECIES].to_numpy())
    assert fit.test_variables(sites["pollution"].to_numpy())["p_value"].tolist() == [0.001]


def with_levels(fit):
    levels = fit.coordinates()[1].query("supplementary").sort_values("variable")
    return np.vstack([numbers(fit.scores, fit), numbers(levels, fit)])[:, :2]


def test_levels_agree_with_factominer():
    fit = mv.pca(sites, SPECIES, scale=False).add_variables("sediment")
    assert_same_axes(with_levels(fit), np.vstack(list(R["centroids"].values())))
    assert_frame_equal(fit.loadings, fit.coordinates()[1])
    cars = datasets.mtcars().astype({"vs": str})
    survey = mv.mca(cars, ["cyl", "gear", "am"]).add_variables("vs")
    assert_same_axes(with_levels(survey), np.vstack(list(R["mca_levels"].values())))


@pytest.mark.parametrize("scaling", ["rows", "columns", 0.3])
def test_a_level_stays_at_its_centroid(scaling):
    fit = mv.pca(sites, SPECIES).add_variables("sediment").rotate(3).flip(2)
    rows, columns = fit.coordinates(scaling)
    means = rows.groupby("sediment", sort=False)[list(fit.components)].mean()
    assert_allclose(numbers(columns[5:], fit), means, atol=1e-12)


def test_names_are_no_groups():
    with pytest.warns(mv.DataWarning, match="'name': neither numbers nor groups"):
        FITS["pca"].add_variables(sites[["depth"]].assign(name=sites.index.str.upper()))
