import csv
import io

import pandas as pd
import pytest

from mvgrammar.data.csv_text import csv_text


def cells(table, **options):
    return list(csv.reader(io.StringIO(csv_text(table, **options), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=A1", "\r=A1", " =A1"])
@pytest.mark.parametrize("dtype", ["str", "category", object])
def test_a_formula_is_escaped_wherever_it_stands(text, dtype):
    table = pd.DataFrame({text: [text]}, index=pd.Index([text], name=text), dtype=dtype)
    assert cells(table, index=True) == [[f"'{text}"] * 2] * 2
    assert table.iloc[0, 0] == text


def test_numbers_and_plain_text_are_not():
    table = pd.DataFrame({"x": [-1.5, None], "y": ["-2", "a\r=b"], -3: [True, False]})
    assert cells(table) == [["x", "y", "-3"], ["-1.5", "-2", "True"], ["", "a\r=b", "False"]]
