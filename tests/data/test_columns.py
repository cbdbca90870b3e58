import datetime

import pandas as pd
import pytest

from mvgrammar.data.columns import as_category, as_column


@pytest.mark.parametrize(
    ("values", "levels"),
    [
        (["b", None, "a"], ("b", "a", "(missing)")),
        ([10, 2.5, 9], ("2.5", "9", "10")),
        ([True, False], ("False", "True")),
        (pd.Categorical(["a", "b"], ["c", "b", "a"]), ("c", "b", "a")),
        ([1, "1"], ("1", "1 (2)")),
        ([[1], [2], [1]], ("[1]", "[2]")),
    ],
)
def test_order_of_levels(values, levels):
    assert as_category(pd.Series(values)).levels == levels


@pytest.mark.parametrize(
    "day",
    [
        pd.Timestamp("1970-01-02"),
        pd.Timestamp("1970-01-02", tz="Asia/Tokyo"),
        pd.Period("1970-01-02"),
        datetime.date(1970, 1, 2),
    ],
)
def test_dates_keep_their_wall_clock(day):
    column = as_column(pd.Series([day, None]))
    assert column.kind == "date"
    assert column.values[0] == 86_400_000
    assert pd.isna(column.values[1])
