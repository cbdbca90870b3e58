"""Nonmetric MDS and its Shepard diagram

The map keeps the order of the sites' Bray-Curtis dissimilarities, and pollution and depth were
added to it afterwards. On the right, the closer the pairs lie to the rising line, the better that
order is kept.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
fit = mv.mds(sites, list("abcde"), method="nonmetric", metric="braycurtis")
table = fit.shepard
chart = mv.biplot(fit.add_variables(["pollution", "depth"]), height=380) | mv.shepard(fit)
