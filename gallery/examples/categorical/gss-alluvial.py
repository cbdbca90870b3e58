"""An alluvial diagram

Each ribbon is as wide as the number of people who gave both of the answers that it joins.
Both questions have a "Not applicable", and most who have it for happiness have it for the job too.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import pandas as pd

import mvgrammar as mv

survey = pd.read_csv("gallery/data/gss_happiness_job.csv")
table = mv.flows(survey, ["happiness", "job"], weights="respondents")
chart = mv.alluvial(table)
