"""A regression biplot

The axes are the two predictors, and each species' arrow is its pair of coefficients. All but
species c thin out with pollution, and the lines show where species d is predicted to be equally
common.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
fit = mv.regression(sites, ["a", "b", "c", "d", "e"], ["depth", "pollution"])
table = fit.coefficients
chart = mv.biplot(fit, mv.Contours("d"), mv.Points(), mv.Labels(), mv.Arrows())
