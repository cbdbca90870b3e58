import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.datasets import SPECIES

R, sites = datasets.from_r("inference")["transforms"], datasets.sea_bed()
counts = sites[SPECIES]
RESULTS = {
    "pca": lambda t, **o: mv.pca(t, SPECIES, n_components=4, **o).scores,
    "svd": lambda t, **o: mv.svd(t, SPECIES, n_components=4, **o).scores,
    "mds": lambda t, **o: mv.mds(t, SPECIES, method="classical", **o).scores,
    "regression": lambda t, **o: mv.regression(t, SPECIES, ["depth", "sediment"], **o).scores,
    "hclust": lambda t, **o: mv.hclust(t, SPECIES, **o).merges,
    "permanova": lambda t, **o: mv.permanova(t, "sediment", SPECIES, permutations=9, **o),
    "heatmap": lambda t, **o: mv.heatmap_cells(t, SPECIES, **o).drop(columns="value"),
}


@pytest.mark.parametrize("transform", R)
@pytest.mark.parametrize("name", RESULTS)
def test_is_the_analysis_of_decostands_table(name, transform):
    ready = sites.assign(**pd.DataFrame(R[transform], sites.index, SPECIES))
    unscaled = transform in ("proportion", "hellinger", "clr") and name in (
        "pca",
        "mds",
        "regression",
    )
    pseudocount = 0.5 if transform in ("log", "clr") else None
    ours = RESULTS[name](sites, transform=transform, pseudocount=pseudocount)
    assert_frame_equal(
        ours, RESULTS[name](ready, **{"scale": False} if unscaled else {}), atol=1e-7
    )


def test_tsne_takes_it_too():
    ours = mv.tsne(counts, transform="sqrt", perplexity=5)
    assert_frame_equal(ours.scores, mv.tsne(np.sqrt(counts), perplexity=5).scores)


@pytest.mark.filterwarnings("ignore:Filled")
def test_new_rows_get_it_with_the_columns_that_the_fit_left_out():
    table = counts.assign(absent=0.0).astype(float)
    table.iloc[0, 1] = np.nan
    fit = mv.pca(table, transform="hellinger", scale=True, missing="mean")
    axes = list(fit.components)
    assert_frame_equal(fit.transform(table.iloc[:3, ::-1])[axes], fit.scores[axes][:3])
    assert not np.allclose(fit.transform(table.assign(absent=9))[axes], fit.scores[axes])


def test_rows_with_no_total_or_missing_values_warn():
    table = counts.astype(float)
    table.loc["s4"] = 0
    with pytest.warns(mv.DataWarning, match=r"1 row of zeros \('s4'\)"):
        assert_allclose(mv.svd(table, transform="proportion").scores.loc["s4"], 0)
    table.loc["s4"] = [1, np.nan, 3, 0, 0]
    with pytest.warns(mv.DataWarning, match="only the values present in 1 row"):
        cells = mv.heatmap_cells(table, transform="proportion", cluster=None)
    assert_allclose(cells.query("row == 's4'")["shown"], [0.25, np.nan, 0.75, 0, 0])


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (counts, {"transform": "log"}, "the 0 in column 'a', row 's1'.*pseudocount=1"),
        (counts - 1, {"transform": "hellinger"}, "the -1 in column 'a'"),
        (counts, {"transform": "helinger"}, "Did you mean 'hellinger'"),
        (counts, {"transform": "sqrt", "pseudocount": 1}, "pseudocount=1 is added before a log"),
        (counts, {"transform": "proportion", "column_weights": {"a": 0}}, "whole rows"),
    ],
)
def test_refusals(table, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.pca(table, **options)
