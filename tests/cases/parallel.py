import numpy as np
import pandas as pd

import mvgrammar as mv
from tests import datasets
from tests.cases import AWKWARD


def awkward():
    values = np.random.default_rng(0).normal(size=(12, len(AWKWARD) - 1))
    table = pd.DataFrame(values, columns=AWKWARD[1:]).assign(**{AWKWARD[0]: AWKWARD[:3] * 4})
    return mv.parallel_coordinates(table, color=AWKWARD[0])


def shaded():
    walks = np.random.default_rng(0).normal(size=(2100, 40)).cumsum(axis=1)
    return mv.parallel_coordinates(walks, width=240, height=120)


CASES = {
    "parallel_coordinates": lambda: mv.parallel_coordinates(datasets.iris()[::3], color="species"),
    "parallel_coordinates of means": lambda: mv.parallel_coordinates(
        datasets.iris(), color="species", scale=True, summary="mean"
    ),
    "parallel_coordinates awkward": awkward,
    "parallel_coordinates shaded": shaded,
}
