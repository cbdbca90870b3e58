"""From one scaling to another

Drag the slider to go from the asymmetric map to the contribution biplot. Each letter keeps its
direction, but moves in by the root of its frequency.

Data: letter counts in twelve texts, by Larsen and McGill, as in R's ca package.
"""

import pandas as pd

import mvgrammar as mv

fit = mv.ca(pd.read_csv("gallery/data/author.csv", index_col="text"))
table = fit.masses
chart = mv.biplot(fit, scaling=["rows", "contribution"])
