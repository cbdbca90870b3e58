"""Happiness, given job satisfaction

Each bar is one answer about the job, stretched to 100%.
Of those very satisfied with their job, 39% are very happy; of the very dissatisfied, 14%.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import pandas as pd

import mvgrammar as mv

survey = pd.read_csv("gallery/data/gss_happiness_job.csv")
table = mv.crosstab(survey, ["job", "happiness"], weights="respondents", given="job")
chart = mv.bars(table, "job", "happiness", given="job")
