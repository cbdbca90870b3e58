"""Job satisfaction, given happiness

The same table, conditioned the other way: each bar is one answer about happiness.
Half of the very happy are very satisfied, though only 39% of the very satisfied are very happy.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import pandas as pd

import mvgrammar as mv

survey = pd.read_csv("gallery/data/gss_happiness_job.csv")
table = mv.crosstab(survey, ["job", "happiness"], weights="respondents", given="happiness")
chart = mv.bars(table, "happiness", "job", given="happiness")
