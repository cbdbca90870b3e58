"""Correspondence analysis

Texts that lie close together use the letters alike, and the two books of one author tend to pair
up. In this symmetric map, compare texts with texts and letters with letters.

Data: letter counts in twelve texts, by Larsen and McGill, as in R's ca package.
"""

import pandas as pd

import mvgrammar as mv

fit = mv.ca(pd.read_csv("gallery/data/author.csv", index_col="text"))
table = fit.scores
chart = mv.biplot(fit)
