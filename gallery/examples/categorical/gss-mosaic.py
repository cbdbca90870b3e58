"""A mosaic plot

Widths are the shares of each answer about the job, heights the shares of happiness within it.
The band of the very happy narrows as job satisfaction falls.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import pandas as pd

import mvgrammar as mv

survey = pd.read_csv("gallery/data/gss_happiness_job.csv")
table = mv.tiles(survey, ["job", "happiness"], weights="respondents")
chart = mv.mosaic(table)
