import mvgrammar as mv
from tests import datasets
from tests.cases.pca import awkward
from tests.datasets import SPECIES


def tested_map():
    sites = datasets.sea_bed()
    fit = mv.pca(sites, SPECIES, transform="sqrt").add_variables(list(sites)[5:])
    test = mv.permanova(sites, "sediment", SPECIES, transform="sqrt")
    return mv.biplot(fit, mv.Points(), mv.Arrows(p_max=0.05), color="sediment", test=test)


CASES = {
    "biplot with tests": tested_map,
    "biplot of a CCA": lambda: mv.biplot(
        mv.cca(datasets.sea_bed(), SPECIES, ["depth", "sediment"])
    ),
    "biplot of a FAMD": lambda: mv.biplot(mv.famd(datasets.iris())),
    "scree with a reference": lambda: mv.scree(mv.pca(datasets.mtcars()), reference="parallel"),
    "loadings as contributions": lambda: mv.loadings(awkward(), values="contribution"),
    "loadings as cos2": lambda: mv.loadings(awkward(), values="cos2", kind="heatmap"),
    "silhouette of named rows": lambda: mv.silhouette(mv.hclust(datasets.mtcars(), scale=True), 4),
    "silhouette": lambda: mv.silhouette(mv.hclust(datasets.iris(), method="ward"), 3),
}
