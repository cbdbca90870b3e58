import numpy as np
import pandas as pd

import mvgrammar as mv
from tests import datasets
from tests.cases import AWKWARD


def awkward():
    values = np.random.default_rng(0).normal(size=len(AWKWARD) * 2)
    return pd.DataFrame({AWKWARD[1]: values, AWKWARD[5]: values**3, AWKWARD[2]: AWKWARD * 2})


def fits():
    layers = mv.Points(), mv.Smooth(), mv.Smooth("linear"), mv.Line(), mv.Correlation()
    return mv.plot(datasets.iris(), *layers, x="sepalLength", y="petalLength", color="species")


def crowd():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(6000, 2)))
    return mv.plot(table.assign(high=table[0] > 0), x=0, y=1, color="high")


CASES = {
    "plot with several fits": fits,
    "plot as a raster": crowd,
    "plot with awkward text": lambda: mv.plot(awkward(), x=AWKWARD[2], y=AWKWARD[1]),
    "pairs with awkward text": lambda: mv.pairs(awkward(), color=AWKWARD[2]),
    "pairs of components": lambda: mv.pairs(
        mv.pca(datasets.iris()), [1, 2], lower=[mv.Points(), mv.Arrows()], color="species"
    ),
}
