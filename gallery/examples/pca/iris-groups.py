"""Groups, as layers

Each ellipse is the normal contour that should hold 95% of a species, and the diamond is its mean.
Setosa stands apart along the petal measurements, while the other two species overlap.

Data: Anderson's irises, as in Fisher (1936), from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

fit = mv.pca(local_data.iris())
table = fit.scores
chart = mv.biplot(
    fit, mv.Ellipses(), mv.Points(shape="species"), mv.Centroids(), mv.Arrows(), color="species"
)
