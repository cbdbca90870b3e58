import numpy as np
import pandas as pd

import mvgrammar as mv
from mvgrammar.data.text import text_of


def test_a_column_with_no_label_is_called_missing():
    table = pd.DataFrame([["a", "b"]], columns=[None, "h"])
    assert list(mv.flows(table)["axis"]) == ["(missing)", "h"]


def test_a_date_after_the_year_9999_has_a_name():
    assert text_of(pd.Timestamp(np.datetime64("12020-01-02", "s"))) == "12020-01-02"
