import mvgrammar as mv
from tests import datasets
from tests.cases.pca import awkward


def author():
    return mv.ca(datasets.published("author", index_col=0))


def regression(*predictors):
    sites = datasets.published("bioenv", index_col=0)
    return mv.regression(sites, list("abcde"), list(predictors))


def calibrated():
    fit = awkward()
    some = fit.loadings["variable"][:3]
    return mv.biplot(fit, mv.Contours(some[0]), mv.CalibratedAxes(some), mv.Projections("title"))


CASES = {
    "biplot of a CA": lambda: mv.biplot(author()),
    "biplot of a regression": lambda: mv.biplot(regression("depth", "pollution")),
    "biplot with calibrated axes": calibrated,
    "biplot of one component": lambda: mv.biplot(awkward(), components=1, color="a'b\"c\\"),
    "biplot of three components": lambda: mv.biplot(awkward(), components=(1, 2, 3)),
    "biplot between scalings": lambda: mv.biplot(awkward(), scaling=["rows", 0.25]),
    "shepard": lambda: mv.shepard(mv.mds(datasets.mtcars(), method="nonmetric")),
}
