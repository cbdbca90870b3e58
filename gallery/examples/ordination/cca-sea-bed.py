"""Canonical correspondence analysis

Only what the environment explains is mapped. Each species is a diamond at the conditions where it
is most common, so one that lies far along an arrow is found where that measurement is high.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
fit = mv.cca(sites, ["a", "b", "c", "d", "e"], ["pollution", "depth", "temperature"])
table = fit.anova()
chart = mv.biplot(fit, scores="observed", test=table)
