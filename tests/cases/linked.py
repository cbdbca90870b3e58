import mvgrammar as mv
from tests import datasets

SIZES = ["sepalLength", "petalLength"]


def linked():
    iris = datasets.iris()
    return mv.link(
        mv.biplot(mv.pca(iris), color="species"), mv.pairs(iris, SIZES), mv.heatmap(iris)
    )


def paper():
    fit = mv.pca(datasets.iris().iloc[::3])
    charts = mv.biplot(fit, color="species"), mv.biplot(fit, color="species", components=(1, 3))
    return mv.figure(*charts, mv.scree(fit, title="Variance"), columns=2, width="180mm")


CASES = {"link": linked, "figure": paper}
