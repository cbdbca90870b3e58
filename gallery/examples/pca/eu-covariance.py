"""The covariance biplot

With `scaling="columns"`, the cosine of the angle between two arrows is close to their correlation.
Purchasing power and GDP go together (0.93), and inflation has little to do with either.

Data: twelve European countries in 2008, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

fit = mv.pca(pd.read_csv("gallery/data/eu2008.csv"))
table = fit.loadings
chart = mv.biplot(fit, mv.Points(), mv.Labels("country"), mv.Arrows(), scaling="columns")
