"""Two factor matrices, with calibrated axes

A table of rank two is the product of a point for each row and an arrow for each column. Drop a
perpendicular from a point to a column's axis, and it lands exactly on that row's value.

Data: a teaching example from Michael Greenacre's slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

rows = pd.DataFrame([[2, 2], [1, 2], [-1, 1], [1, -1], [2, -2]], ["x1", "x2", "x3", "x4", "x5"])
columns = pd.DataFrame([[3, 1], [2, -1], [-1, 2], [-2, -1]], ["y1", "y2", "y3", "y4"])
fit = mv.ordination(rows, columns)
table = fit.reconstruct()
chart = mv.biplot(
    fit,
    mv.CalibratedAxes("y1"),
    mv.Projections(),
    mv.Points(),
    mv.Labels(),
    mv.Arrows(["y2", "y3", "y4"]),
)
