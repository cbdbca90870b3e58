"""Regression on three predictors

With more than two predictors, the map is the plane that shows most of what they explain. A species
grows with a predictor where their arrows point the same way.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
fit = mv.regression(sites, ["a", "b", "c", "d", "e"], ["pollution", "depth", "temperature"])
table = fit.r_squared
chart = mv.biplot(fit, scaling="columns")
