import numpy as np
import pandas as pd

import mvgrammar as mv
from tests import datasets
from tests.cases import AWKWARD


def iris():
    return mv.pca(datasets.iris())


def awkward():
    values = np.random.default_rng(0).normal(size=(len(AWKWARD) * 2, len(AWKWARD)))
    table = pd.DataFrame(values, columns=AWKWARD, index=AWKWARD * 2)
    return mv.pca(table.assign(**{"a'b\"c\\": AWKWARD * 2}))


def all_layers():
    layers = [mv.Hulls(), mv.Ellipses(), mv.Points(shape="species", size="petalWidth")]
    layers += [mv.Centroids(), mv.Arrows(), mv.Labels(top=5)]
    return mv.biplot(iris(), *layers, color="species", title="Iris")


CASES = {
    "biplot with every layer": all_layers,
    "biplot with a numeric colour": lambda: mv.biplot(mv.pca(datasets.mtcars()), color="hp"),
    "biplot with awkward text": lambda: mv.biplot(awkward(), color="a'b\"c\\", title=AWKWARD[4]),
    "scree": lambda: mv.scree(iris()),
    "loadings as bars": lambda: mv.loadings(awkward()),
    "loadings as a heatmap": lambda: mv.loadings(awkward(), kind="heatmap"),
    "correlation_circle": lambda: mv.correlation_circle(awkward()),
}
