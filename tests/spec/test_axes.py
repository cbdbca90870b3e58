import pandas as pd

import mvgrammar as mv
from tests.pictures import Picture


def test_the_first_level_is_named_at_a_width_that_rounds_badly():
    levels = list("abcdefghijk")
    chart = mv.plot(pd.DataFrame({"g": levels, "y": range(11)}), x="g", y="y", width=200)
    assert set(levels) <= set(Picture(chart).words())
