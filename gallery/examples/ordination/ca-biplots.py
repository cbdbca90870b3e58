"""Gabriel and contribution biplots

Both shrink the rare letters, so that the texts can be seen. In the contribution biplot, the
longest arrows are the letters that did most to shape the axes.

Data: letter counts in twelve texts, by Larsen and McGill, as in R's ca package.
"""

import pandas as pd

import mvgrammar as mv

fit = mv.ca(pd.read_csv("gallery/data/author.csv", index_col="text"))
table = fit.diagnostics
gabriel, contribution = (
    mv.biplot(fit, scaling=scaling, title=scaling, width=440, height=420)
    for scaling in ("gabriel", "contribution")
)
chart = gabriel | contribution
