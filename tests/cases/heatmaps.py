import numpy as np
import pandas as pd

import mvgrammar as mv
from tests import datasets
from tests.cases import AWKWARD


def awkward():
    values = np.random.default_rng(0).normal(size=(len(AWKWARD), len(AWKWARD)))
    values[2, 3] = np.nan
    return pd.DataFrame(values, columns=AWKWARD, index=pd.Index(AWKWARD, name=AWKWARD[1]))


def annotated():
    notes = pd.DataFrame({AWKWARD[2]: AWKWARD, "Value": range(len(AWKWARD))}, index=AWKWARD)
    return mv.heatmap(awkward(), row_annotations=notes, column_annotations=notes, numbers=True)


def large():
    values = np.random.default_rng(0).normal(size=(120, 100))
    called = {"row_labels": range(12), "column_labels": [3, 4]}
    return mv.heatmap(values, center="mean", clip=(0.05, 0.95), row_clusters=3, **called)


CASES = {
    "composition": lambda: mv.composition(datasets.sea_bed(), list("abcde"), facet="sediment"),
    "heatmap with awkward text": annotated,
    "heatmap as a raster": large,
    "correlation_heatmap with awkward text": lambda: mv.correlation_heatmap(
        awkward(), triangle="upper", numbers=True
    ),
    "correlation_heatmap of two sets": lambda: mv.correlation_heatmap(
        datasets.mtcars(), y=["mpg", "qsec"]
    ),
    "dendrogram with awkward text": lambda: mv.dendrogram(mv.hclust(awkward()), k=3, root="left"),
    "dendrogram with callouts": lambda: mv.dendrogram(mv.hclust(datasets.iris()), labels=[0, 17]),
}
