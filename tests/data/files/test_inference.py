import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests.files import column, read, read_with_warnings


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234.5", "12", "1,234"], [1234.5, 12, 1234]),
        (["1.234,5", "12", "1.234"], [1234.5, 12, 1234]),
        (["1,234,567", "1,234"], [1234567, 1234]),
        (["1\xa0234,5", "1\u202f000"], [1234.5, 1000]),
        (["1'234.5", "1’000"], [1234.5, 1000]),
        (["12,34,567", "1,000"], [1234567, 1000]),
        (["0,125", "1,234"], [0.125, 1.234]),
        (["1.234", "2.345"], [1.234, 2.345]),
        (["−1.5", "(2.5)", "3.5-", "+4", "１２"], [-1.5, -2.5, -3.5, 4, 12]),
        (["1,5E-3", "2e2", ",5"], [0.0015, 200, 0.5]),
        (["7%", "12.5 %", "-100%", "0"], [0.07, 0.125, -1, 0]),
        (["$1,200.50", "-$3", "$-4", "($5)", "6"], [1200.5, -3, -4, -5, 6]),
        (["1,50 €", "2 €"], [1.5, 2]),
        (["Inf", "-inf", "1"], [np.inf, -np.inf, 1]),
        (["0.30000000000000004", "1e-320"], [0.1 + 0.2, 1e-320]),
        (["9007199254740993", "1"], [2**53 + 1, 1]),
    ],
)
def test_numbers(cells, values):
    assert column(*cells).tolist() == values


@pytest.mark.parametrize(
    "missing",
    ["", "NA", "n/a", "NaN", "null", "None", "-", "—", ".", "?", "#DIV/0!", "#N/A", "\\N"],
)
@pytest.mark.parametrize(
    ("cell", "value"),
    [("1,5", 1.5), ("2020-01-31", pd.Timestamp(2020, 1, 31)), ("TRUE", True), ("007", "007")],
)
def test_missing_values(missing, cell, value):
    values = column(cell, missing, missing)
    assert (values[0], values.isna().tolist()) == (value, [False, True, True])


@pytest.mark.parametrize(
    "cells",
    [
        ["007", "120", "033"],
        ["None", "Mild", "NA", "N/A"],
        ["None", "None"],
        ["12345678901234567890123", "1"],
        ["Yes", "No"],
        ["F", "F"],
        ["1.2.10", "1.3.11"],
        ["18-24", "25-34"],
        ["50-", "55-"],
        ["10:30", "11:00"],
    ],
)
def test_codes_and_levels_stay_as_written(cells):
    assert column(*cells).tolist() == cells


@pytest.mark.parametrize("cells", [("TRUE", "false"), ("T", "F"), ("WAHR", "FALSCH")])
def test_booleans(cells):
    assert (column(*cells).tolist(), column(*cells).dtype) == ([True, False], bool)


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        *(([text], "2020-04-03") for text in ("2020-04-03", "2020/4/3", "03.04.2020")),
        *(([text], "2020-04-03") for text in ("3 Apr 2020", "April 3rd, 2020", "03-APR-2020")),
        (["03/04/2020", "13/04/2020"], "2020-04-03"),
        (["4/3/2020", "4/13/2020"], "2020-04-03"),
        (["4/13/2020 1:05 PM"], "2020-04-13 13:05"),
        (["4/13/2020 12:05:30 am"], "2020-04-13 00:05:30"),
        (["4/13/2020 12:05 PM"], "2020-04-13 12:05"),
        (["2020-04-03T10:00:00.25Z"], "2020-04-03 10:00:00.25+00:00"),
        (["2020-01-03 10:00+01:00", "2020-07-03 10:00+02:00"], "2020-01-03 09:00+00:00"),
        (["1500-01-01", "9999-12-31"], "1500-01-01"),
    ],
)
def test_dates(cells, first):
    assert column(*cells)[0] == pd.Timestamp(first)


def test_what_nothing_settles_names_the_argument_that_does():
    with pytest.raises(mv.DataError, match=r"line 3 has '1,234' in the column 'x'.*decimal=','"):
        column("5", "1,234")
    assert column("1,234", decimal=",")[0] == 1.234
    assert column("1,234", decimal=".")[0] == 1234
    with pytest.raises(mv.DataError, match=r"'1\.234'"):
        read("a;b\nk;1.234\n")
    with pytest.raises(mv.DataError, match=r"'03/04/2020'.*dates='day-first'"):
        column("01/01/2020", "03/04/2020")
    assert column("03/04/2020", dates="day-first")[0].month == 4
    assert column("03/04/2020", dates="month-first")[0].month == 3
    assert column("03/04/2020", text="x")[0] == "03/04/2020"


def test_another_column_settles_it():
    table = read("a;b;c;d\n1,234;0,5;03/04/2020;12/31/2020\n")
    assert (table["a"][0], table["c"][0].month) == (1.234, 3)


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        (["5%", "6%", "7"], "line 4 has '7'"),
        (["$5", "$6", "€7"], "line 4 has '€7'"),
        (["1,5", "2,5", "3.5"], "line 4 has '3.5'"),
        (["2020-01-01", "2020-02-30", "2020-03-01"], "line 3 has '2020-02-30'"),
        (["13/01/2020", "14/01/2020", "01/15/2020"], "line 4 has '01/15/2020'"),
    ],
)
def test_cells_that_disagree_stay_text(cells, told):
    with pytest.warns(mv.DataWarning, match=told):
        assert column(*cells).dtype.kind == "O"


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("x,y\n31/01/68,1\n31/01/69,2\n", "1969 to 2068"),
        ("date,y\n43831,1\n43832,2\n", "43831 would be 2020-01-01"),
        ("k,a,b,Total\nx,1,2,3\ny,4,5,9\n", "'Total' is the sum"),
        ('a,b\n"1,2",1.5\n"2,3",2.5\n', "'a' with a decimal comma, and 'b' with a point"),
    ],
)
def test_what_may_mislead_is_told(content, told):
    assert told in read_with_warnings(content)[1]


@pytest.mark.parametrize("spelling", ["{}.5", "{},5", "1.00{},5 €", "{}%"])
def test_a_pca_reports_the_stray_word_that_read_did(spelling):
    cells = ["n/a", *map(spelling.format, range(4)), "broken"]
    content = "a;b;c\n" + "".join(f"{i};{i * i};{cell}\n" for i, cell in enumerate(cells))
    table, warnings = read_with_warnings(content)
    assert "line 7 has 'broken' in the column 'c'" in warnings
    with pytest.warns(mv.DataWarning, match="Left out the column 'c'.*'broken'"):
        mv.pca(table)
