"""Job satisfaction, given happiness

The same table, conditioned the other way: each bar is one answer about happiness.
Half of the very happy are very satisfied, though only 39% of the very satisfied are very happy.

Data: 18,666 respondents to the General Social Survey (NORC), as tabulated by Guntuboyina and
Purdom.
"""

import io

import pandas as pd

import mvgrammar as mv

counts = """job,Very happy,Pretty happy,Not too happy,Don't know,Not applicable,No answer
Very satisfied,2137,2725,436,11,204,8
Mod. satisfied,843,2569,527,1,134,2
A little dissat,154,562,247,4,36,1
Very dissatisfied,61,213,161,0,12,3
Don't know,25,61,39,1,1,0
Not applicable,1011,1776,549,8,3990,4
No answer,39,73,32,0,6,0"""
wide = pd.read_csv(io.StringIO(counts))
survey = wide.melt("job", var_name="happiness", value_name="respondents")

table = mv.crosstab(survey, ["job", "happiness"], weights="respondents", given="happiness")
chart = mv.bars(table, "happiness", "job", given="happiness")
