import pandas as pd

import mvgrammar as mv


def test_a_column_with_no_label_is_called_missing():
    table = pd.DataFrame([["a", "b"]], columns=[None, "h"])
    assert list(mv.flows(table)["axis"]) == ["(missing)", "h"]
