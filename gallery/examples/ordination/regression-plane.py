"""A regression plane and a principal line

On the left, the plane predicts species d from depth and pollution, and its misses are upright. On
the right, the line is nearest to the standardized sites, measured at right angles.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

table = pd.read_csv("gallery/data/bioenv.csv", index_col="site")[["depth", "pollution", "d"]]
raw, standardized = mv.ordination(table), mv.ordination((table - table.mean()) / table.std())
view = {"components": (1, 2, 3), "width": 440, "height": 400}
plane = mv.biplot(raw, mv.Plane("d", residuals=True), mv.Points(), **view)
line = mv.biplot(standardized, mv.PrincipalLine(residuals=True), mv.Points(), **view)
chart = plane | line
