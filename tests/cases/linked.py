import mvgrammar as mv
from tests import datasets

SIZES = ["sepalLength", "petalLength"]


def linked():
    iris = datasets.iris()
    return mv.link(
        mv.biplot(mv.pca(iris), color="species"), mv.pairs(iris, SIZES), mv.heatmap(iris)
    )


CASES = {"link": linked}
