"""Scree plot and loadings

The bars on the left show that one component holds four fifths of the variance. Those on the right
show what it is made of: size and power against economy and slow acceleration.

Data: Ramos and Donoho, 1983 ASA Data Exposition, from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

fit = mv.pca(local_data.cars())
table = fit.variance
chart = mv.scree(fit) | mv.loadings(fit, height=260)
