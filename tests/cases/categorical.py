import numpy as np
import pandas as pd

import mvgrammar as mv
from tests.cases import AWKWARD
from tests.counts import gss, opinions, titanic


def awkward():
    cells = np.random.default_rng(0).choice(AWKWARD, size=(200, 2))
    return pd.DataFrame(cells, columns=AWKWARD[1:3])


CASES = {
    "bars stacked": lambda: mv.bars(gss(), "job", "happiness"),
    "bars side by side": lambda: mv.bars(titanic(), "Class", "Sex", given="Sex", position="dodge"),
    "bars with awkward text": lambda: mv.bars(awkward(), *AWKWARD[1:3], given=AWKWARD[1]),
    "mosaic shaded": lambda: mv.mosaic(titanic(), shade=True),
    "mosaic with awkward text": lambda: mv.mosaic(awkward()),
    "alluvial with small flows hidden": lambda: mv.alluvial(titanic(), min_share=0.01),
    "alluvial of one repeated question": lambda: mv.alluvial(opinions(), numbers="percent"),
    "likert": lambda: mv.likert(opinions()),
    "likert with awkward text": lambda: mv.likert(awkward(), levels=AWKWARD, numbers="count"),
    "alluvial with awkward text": lambda: mv.alluvial(awkward()),
}
