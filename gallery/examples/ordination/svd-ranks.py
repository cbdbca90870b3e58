"""The SVD of a table as it stands

Nothing is centred, so the first axis is how much life a site holds, and the second is which kind.
The line gives the quality of each rank: the share of the sum of squares that it fits.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
fit = mv.svd(sites, ["a", "b", "c", "d", "e"])
table = fit.variance
chart = mv.biplot(fit, scaling="balanced", height=380) | mv.scree(fit, height=380)
