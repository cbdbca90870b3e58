"""Three scalings of one PCA

On the left, distances between countries are true; on the right, angles between arrows are.
Projections onto an arrow read the same in all three.

Data: twelve European countries in 2008, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

fit = mv.pca(pd.read_csv("gallery/data/eu2008.csv"))
table = fit.coordinates("balanced")[1]
rows, balanced, columns = (
    mv.biplot(fit, scaling=scaling, title=scaling, width=310, height=280)
    for scaling in ("rows", "balanced", "columns")
)
chart = rows | balanced | columns
