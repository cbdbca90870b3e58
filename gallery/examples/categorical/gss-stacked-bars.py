"""Stacked bars

Each bar counts the people who gave one answer about their job, divided by how happy they are.
The largest group is those to whom the question did not apply.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import pandas as pd

import mvgrammar as mv

survey = pd.read_csv("gallery/data/gss_happiness_job.csv")
table = mv.crosstab(survey, ["job", "happiness"], weights="respondents")
chart = mv.bars(table, "job", "happiness")
