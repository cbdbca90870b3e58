"""Arrow's way through long, regular text gives what the careful way does. FUZZ_ROUNDS applies."""

import os
import random

import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.files import delimited, inference, regular
from mvgrammar.data.files.grid import Typed
from mvgrammar.data.files.hints import Hints
from tests.files import read_with_warnings

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 12))
ODD_CELLS = [
    "", " ", "NA", "nan", "-nan", "+nan", "nan(1)", "inf", "-", ".", "007", "-007", "00.5", "0x1F",
    "-0", "+5", " 5", "5 ", "5.", ".5", "1e5", "0e0", "1e999", "1.5", "1,5", "1.234", "1,234",
    "1.234e5", "1，5", "9" * 16, "9" * 20, "5%", "(5)", "1_0", "٣", "\0", "\ufeff1", "x", "Total",
    "# note", "2021-02-29", "03/04/2020", '""', '"7"', '"1,5"', '"a""b"', '"a\nb"', ' "a"', 'a"b',
    '"a"b', '"open', "a\rb", "true", "0000-01-01", "2020-01-01 24:00:00", "2020-01-01 10:00+01",
    "2020-01-01 10:00", "2016-12-31 23:59:60",
]  # fmt: skip
ODD_LINES = ["", "# remark", "Source: us", "1", "{0}{0}", "Total{0}1{0}2", "1{0}2{0}3{0}4{0}5"]
HINTS = [
    *[{}] * 8, {"decimal": "."}, {"decimal": ","}, {"text": "a"}, {"text": "absent"},
    {"header_row": 0}, {"header_row": 1}, {"header_row": 2},
]  # fmt: skip


def random_file(r):
    """A clean file but for a few cells or lines, most of them below what is sampled."""
    separator, mark = r.choice([",.", ",.", "\t.", "\t,", ";,", ";.", "|."])
    kinds = [
        lambda row: str(row),
        lambda row: str(r.randint(-20, 20)),
        lambda row: r.choice(["", "NA", "0", "12"]),
        lambda row: str(r.gauss(0, 1)).replace(".", mark),
        lambda row: f"{r.uniform(1, 99):.3f}".replace(".", mark),
        lambda row: r.choice(["1", "2", "3", "4", f"2{mark}5"]),
        lambda row: r.choice(["north", '"west, upper"', "é", ""]),
        lambda row: f"2020-01-{r.randint(10, 31)}",
        lambda row: r.choice(["", "2020-01-31 10:00:59", "1500-12-01T00:00:00"]),
        lambda row: f"S{row:04}",
        lambda row: f"EUR {row}",
        lambda row: "",
    ]
    columns = r.choices(kinds, k=r.choice([1, 2, 3, 3, 3, 4]))
    rows = [[make(row) for make in columns] for row in range(r.choice([1, 3, 8, 320]))]
    for _ in range(r.choice([0, 1, 1, 2])):
        r.choice([rows[0], *rows[-5:]])[r.randrange(len(columns))] = r.choice(ODD_CELLS)
    names = [r.choice(["a", "a", "a", "", '""', "b"]), *"bc", r.choice(["d", "", "Total"])]
    lines = [separator.join(cells) for cells in [names[: len(columns)], *rows]]
    if r.random() < 0.15:
        lines.insert(r.choice([0, 1, -2, len(lines)]), r.choice(ODD_LINES).format(separator))
    end = r.choice(["\n", "\r\n"])
    return end.join(lines) + end * r.randint(0, 2)


def outcome(text, hints):
    try:
        return read_with_warnings(text, **hints)
    except mv.DataError as error:
        return None, str(error)


@pytest.mark.parametrize("batch", range(ROUNDS))
def test_tables_warnings_and_errors_are_the_same_both_ways(monkeypatch, batch):
    r = random.Random(batch)
    for _ in range(6):
        text, hints = random_file(r), r.choice(HINTS)
        expected, expected_said = outcome(text, hints)
        with monkeypatch.context() as patch:
            patch.setattr(regular, "_LEAST_ROWS", r.choice([1, 1, 1000]))
            patch.setattr(regular, "_BLOCK", len(text) // 3)
            patch.setattr(inference, "_MANY", 300)
            table, said = outcome(text, hints)
        assert said == expected_said, text
        if table is not None:
            assert_frame_equal(table, expected, check_exact=True, obj=repr(text))


@pytest.mark.parametrize(
    ("header", "row"),
    [("a,b,c\n", "0.5,12,NA\n-1e-05,0,3\n"), ('"a";"b";"c"\r\n', '0,5;"12";\r\n1,25;-3;7\r\n')],
)
def test_arrow_converts_the_numbers_of_a_long_clean_file(header, row):
    body = delimited.delimited_body((header + row * 2000).encode(), Hints(*[None] * 7))
    assert [type(column) for column in body.columns.values()] == [Typed] * 3


def test_an_iterator_names_the_columns_to_keep_as_text():
    table, _ = read_with_warnings("a,b\n" + "1,0.5\n" * 4000, text=iter(["a"]))
    assert table.iloc[0].tolist() == ["1", 0.5]


@pytest.mark.parametrize("late", ["007", "0x1F", "9" * 20, "nan(1)"])
def test_a_late_cell_that_arrow_would_change_is_kept(late):
    table, _ = read_with_warnings("a,b\n" + "1,0.5\n" * 4000 + f"{late},0.5\n")
    assert table["a"].iloc[-1] == late
