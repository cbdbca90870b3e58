"""A matrix of biplots

All three components share one unit, so the later ones look as small as they are. The species part
along the first, where the petal measurements point.

Data: Anderson's irises, as in Fisher (1936), from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

fit = mv.pca(local_data.iris())
table = fit.scores
chart = mv.pairs(fit, [1, 2, 3], lower=[mv.Points(), mv.Arrows()], color="species")
