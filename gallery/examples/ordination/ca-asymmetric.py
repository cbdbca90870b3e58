"""An asymmetric map

Each letter marks where a text made of that letter alone would lie, and each text is the weighted
average of them. The texts huddle at the centre because all English uses the letters much alike.

Data: letter counts in twelve texts, by Larsen and McGill, as in R's ca package.
"""

import pandas as pd

import mvgrammar as mv

fit = mv.ca(pd.read_csv("gallery/data/author.csv", index_col="text"))
table = fit.loadings
chart = mv.biplot(
    fit, mv.Points(), mv.Points(side="columns"), mv.Labels(side="columns"), scaling="rows"
)
