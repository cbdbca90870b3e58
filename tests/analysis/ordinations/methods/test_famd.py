import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.compare import assert_same_axes, numbers

R = datasets.from_r("inference")["famd"]
sites = datasets.sea_bed().iloc[:, 5:9].astype({"sediment": "category"})


def test_agrees_with_factominer():
    fit = mv.famd(sites)
    assert_allclose(fit.variance["variance"], R["eigenvalues"], rtol=1e-6)
    ours = [fit.scores, fit.correlations[:3], fit.coordinates()[1][3:]]
    theirs = np.vstack([R["rows"], R["numbers"], R["levels"]])
    assert_same_axes(np.vstack([numbers(table, fit) for table in ours]), theirs)
    shares = fit.diagnostics.query("side == 'column'")["contribution"]
    assert_allclose(100 * shares, np.ravel(R["contributions"]), rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("kept", [2, 5])
def test_a_level_s_cos2_is_its_centroid_s(kept):
    cos2 = mv.famd(sites, n_components=kept).diagnostics.query("side == 'column'")["cos2"]
    assert_allclose(cos2, np.array(R["cos2"])[:, :kept].ravel(), rtol=1e-6, atol=1e-9)


def test_a_missing_number_costs_its_row_and_a_missing_level_is_one():
    lacking = sites.astype({"depth": float})
    lacking.loc["s1", "depth"] = lacking.loc["s2", "sediment"] = np.nan
    with pytest.warns(mv.DataWarning, match="1 of 30 rows"):
        fit = mv.famd(lacking)
    assert fit.loadings["variable"].iloc[-1] == "sediment: (missing)"


@pytest.mark.parametrize(("column", "other"), [("depth", "mv.pca"), ("sediment", "mv.mca")])
def test_one_kind_of_column_is_another_method(column, other):
    with pytest.raises(mv.DataError, match=other):
        mv.famd(sites, [column])
