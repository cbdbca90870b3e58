"""Work on all the cells at once gives what work on each would."""

import random

import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.files import regular, shapes
from tests.files import column, read_with_warnings

CELLS = ["1", "2.5", "a", "", " é ", '""', '"a,""b"""', '"a\r\n\nb"', ' "a"', '5" nail', '"open']


def outcome(text):
    try:
        return read_with_warnings(text, separator=",")
    except mv.DataError as error:
        return None, str(error)


@pytest.mark.slow
def test_arrow_splits_text_as_the_csv_module_does(monkeypatch):
    for seed in range(60):
        r = random.Random(seed)
        cells = r.choices(CELLS, k=4)
        rows = [",".join(r.choices(cells, k=r.choice([0, 2, 3, 3, 3]))) for _ in range(4)]
        text = r.choice(["\n", "\r\n", "\r"]).join(["x,y,z", *rows])
        expected, expected_said = outcome(text)
        with monkeypatch.context() as patch:
            patch.setattr(regular, "_BLOCK", 8)
            table, said = outcome(text)
        assert said == expected_said, text
        if table is not None:
            assert_frame_equal(table, expected, obj=repr(text))


@pytest.mark.parametrize(
    ("last", "value"), [("007", "007"), ("1e-05", 1e-5), ("1,5", 1.5), ("9" * 20, "9" * 20)]
)
def test_a_late_cell_decides_its_column(monkeypatch, last, value):
    monkeypatch.setattr(shapes, "_BATCH", 64)
    assert column(*range(500), last).iloc[-1] == value


def test_a_late_date_that_does_not_exist_is_named():
    with pytest.warns(mv.DataWarning, match="line 502 has '2021-02-29'"):
        column(*["2021-02-28"] * 500, "2021-02-29")
