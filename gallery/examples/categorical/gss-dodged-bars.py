"""Bars side by side

Every bar starts at zero, so any two counts can be compared.
"Pretty happy" is the commonest answer at all four levels of job satisfaction.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import pandas as pd

import mvgrammar as mv

survey = pd.read_csv("gallery/data/gss_happiness_job.csv")
table = mv.crosstab(survey, ["job", "happiness"], weights="respondents")
chart = mv.bars(table, "job", "happiness", position="dodge")
