"""Five survey questions

Paths are merged between each two axes, so the colours show how happy the people of each step are.
Sex and work are plain text, whose levels are ordered so that the ribbons cross least.

Data: those who answered all five in the General Social Survey (NORC), 1994 to 2006, as in
R's `wooldridge` package.
"""

import pandas as pd
import rdatasets

import mvgrammar as mv

people = rdatasets.data("wooldridge", "happiness")
survey = pd.DataFrame(
    {
        "Happiness": pd.Categorical(
            people["happy"], ["very happy", "pretty happy", "not too happy"]
        ),
        "Sex": people["female"].map({0: "male", 1: "female"}),
        "Work": people["workstat"].replace("other", "(other)"),
        "Schooling": pd.cut(
            people["educ"],
            [-1, 11, 12, 15, 20],
            labels=["under 12 years", "12 years", "13 to 15 years", "16 or more"],
        ),
        "Television a day": pd.cut(
            people["tvhours"], [-1, 1, 3, 24], labels=["up to 1 hour", "2 to 3 hours", "4 or more"]
        ),
    }
).dropna()
table = mv.flows(survey, max_levels=5)
chart = mv.alluvial(table, max_paths=0)
