"""Outliers of two kinds

A car to the right of the line is extreme along the first two components, and one above it is not
described by them. Fourteen missing values are imputed, so no car is left out.

Data: 406 cars, from vega-datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

fit = mv.pca(local_data.cars(), n_components=2, missing="impute")
table = fit.outliers(2, level=0.99)
limits = mv.Rule(x=table["t2_limit"].iloc[0], y=table["q_limit"].iloc[0], label="99%")
beyond = (table["t2"] > table["t2_limit"]) | (table["q"] > table["q_limit"])
chart = mv.plot(
    table,
    mv.Points(),
    limits,
    mv.Labels("Name", only=beyond),
    x="t2",
    y="q",
    color="Origin",
    scales={"t2": mv.Scale(title="Hotelling’s T²"), "q": mv.Scale(title="Squared residual, Q")},
)
