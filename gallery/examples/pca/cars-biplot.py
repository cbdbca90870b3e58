"""A PCA biplot with no options

Each point is a car, and cars that lie close together are alike on all six measurements. An arrow
points where its variable grows, so the heavy, thirsty cars on the right are nearly all American.

Data: Ramos and Donoho, 1983 ASA Data Exposition, from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

fit = mv.pca(local_data.cars())
table = fit.scores
chart = mv.biplot(fit, color="Origin")
