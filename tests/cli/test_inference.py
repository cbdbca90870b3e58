import json
from pathlib import Path

import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from tests import datasets
from tests.datasets import SPECIES

sites, iris = datasets.sea_bed(), datasets.iris()
COUNTS, MODEL = (
    "sites.csv --columns a,b,c,d,e",
    "sites.csv --responses a,b,c,d,e --predictors depth",
)
TABLES = {
    f"permanova {COUNTS} --by sediment,pollution --transform hellinger --strata block --seed 2": (
        lambda: mv.permanova(
            sites, ["sediment", "pollution"], SPECIES, transform="hellinger", strata="block", seed=2
        )
    ),
    "dispersion square.csv --distances --by sediment": lambda: mv.dispersion(
        sites, "sediment", SPECIES, metric="cityblock"
    ),
    f"cca {MODEL} --given sediment --table anova --permutations 99": lambda: mv.cca(
        sites, SPECIES, "depth", given="sediment"
    ).anova(permutations=99),
    f"pca {COUNTS} --add-variables depth,sediment --table test_variables --components 1,3": (
        lambda: mv.pca(sites, SPECIES).test_variables(["depth", "sediment"], components=(1, 3))
    ),
    f"permanova {COUNTS} --by sediment,sediment:depth --terms marginal --unit block": lambda: (
        mv.permanova(sites, ["sediment", "sediment:depth"], SPECIES, terms="marginal", unit="block")
    ),
    "regression roots.csv --distances --predictors sediment --table anova": lambda: mv.regression(
        sites, predictors="sediment", distances=mv.read("roots.csv").drop(columns="sediment")
    ).anova(),
    "pca iris.csv --table parallel_analysis": lambda: mv.pca(iris).parallel_analysis(),
    "pca iris.csv --rotate 2 --table correlations": lambda: mv.pca(iris).rotate(2).correlations,
    "pca iris.csv --rotate 2 --rotation promax --table component_correlations": lambda: (
        mv.pca(iris).rotate(2, "promax").component_correlations
    ),
    "pca iris.csv --table outliers --k 2 --level 0.99": lambda: mv.pca(iris).outliers(2, 0.99),
    "pca iris.csv --missing impute --n-components 2 --table imputed": lambda: iris,
    f"mds {COUNTS} --add-variables a,b --how average --table loadings": lambda: (
        mv.mds(sites, SPECIES).add_variables(["a", "b"], "average").loadings
    ),
    "famd iris.csv --table variance": lambda: mv.famd(iris).variance,
    "pca iris.csv --table standardization": lambda: mv.pca(iris).standardization,
    "hclust iris.csv --k 3 --table silhouette": lambda: mv.hclust(iris).silhouette(3),
}
CHARTS = {
    "silhouette iris.csv --labels species --metric cityblock": lambda: mv.silhouette(
        iris, "species", metric="cityblock"
    ),
    "silhouette iris.csv --k 3 --transform log": lambda: mv.silhouette(
        mv.hclust(iris, transform="log"), 3
    ),
    "scree iris.csv --reference broken_stick": lambda: mv.scree(
        mv.pca(iris), reference="broken_stick"
    ),
    "biplot iris.csv --add-variables species --layers 'arrows(p_max=0.01)'": lambda: mv.biplot(
        mv.pca(iris).add_variables("species"), mv.Arrows(p_max=0.01)
    ),
}


@pytest.fixture(autouse=True)
def _files(run):
    sites.to_csv("sites.csv")
    square = pd.DataFrame(squareform(pdist(sites[SPECIES], "cityblock")), sites.index, sites.index)
    square.assign(sediment=sites["sediment"]).to_csv("square.csv")
    (square**0.5).assign(sediment=sites["sediment"]).to_csv("roots.csv")


@pytest.mark.parametrize("line", TABLES)
def test_a_table_is_the_one_that_python_gives(run, line):
    assert run(line).out == TABLES[line]().to_csv(index=False)


@pytest.mark.parametrize("line", CHARTS)
def test_a_chart_is_the_one_that_python_gives(run, line):
    assert json.loads(run(line).out) == json.loads(CHARTS[line]().to_json(validate=False))


def test_a_map_reports_a_test_from_its_file(run):
    run("permanova iris.csv --by species -o test.csv")
    assert "species, R² = 0.87" in json.dumps(
        json.loads(run("biplot iris.csv --test test.csv").out), ensure_ascii=False
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("pca iris.csv --permutations 9", "applies only to --table test_variables or parallel"),
        ("pca iris.csv --table test_variables", "needs --add-variables"),
        ("hclust iris.csv --table silhouette", "needs --k"),
        ("silhouette iris.csv", "or --labels"),
        ("silhouette iris.csv --labels species --method ward", "applies to a tree"),
        ("pca iris.csv --table outliers", "needs --k"),
        ("pca iris.csv --rotation promax", "needs --rotate"),
        ("permanova iris.csv", "needs --by"),
    ],
)
def test_refusals(run, line, message):
    assert message in run(line).err


def test_samples_in_columns_and_phylip_distances_give_the_same_maps(run):
    sites[SPECIES].T.to_csv("turned.csv")
    assert (
        run("pca turned.csv --transpose").out
        == mv.pca(sites[SPECIES].rename_axis(None)).scores.to_csv()
    )
    square = pd.read_csv("square.csv", index_col=0).drop(columns="sediment")
    Path("birds").write_text(f"{len(square)}\n" + square.to_csv(sep=" ", header=False))
    expected = mv.mds(distances=square, method="classical").scores
    assert (
        run("mds birds --distances --method classical").out == expected.rename_axis(None).to_csv()
    )
