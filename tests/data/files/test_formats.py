import datetime
import gzip
import io
import zipfile

import pandas as pd
import pytest
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.files import read, read_with_warnings, workbook

ROWS = [["name", "x"], ["a", 1.234], ["b", 2.345]]


def test_a_workbook_gives_the_table_that_was_saved():
    buffer = io.BytesIO()
    datasets.cars().to_excel(buffer, startrow=2, startcol=1)
    assert_frame_equal(read(buffer.getvalue()), datasets.cars(), check_dtype=False)


def test_a_workbooks_numbers_are_not_read_by_the_marks_of_its_text():
    rows = [["x", "y"], [1.234, "1,5"], ["1.000,5", "2,5"], [3, "#DIV/0!"]]
    table = read(workbook(data=rows))
    assert table["x"].tolist() == [1.234, 1000.5, 3]
    assert table["y"].fillna(0).tolist() == [1.5, 2.5, 0]


def test_a_workbooks_codes_dates_and_booleans():
    def pad(book):
        book["data"]["A2"].number_format = "000"

    moment = datetime.datetime(2020, 4, 3, 10, 30)
    rows = [["code", "when", "ok"], [7, moment, True], [120, moment.date(), False]]
    assert read(workbook(pad, data=rows)).iloc[0].tolist() == ["007", moment, True]


@pytest.mark.parametrize("seconds", [1.234, -1.234, 1234, 90_061.5, 0.001])
def test_a_workbooks_durations_are_seconds_whatever_the_marks_of_its_text(seconds):
    rows = [["took", "y"], [datetime.timedelta(seconds=seconds), "1,5"]]
    assert read(workbook(data=rows)).iloc[0].tolist() == [seconds, 1.5]


def test_a_workbooks_times_of_day_stay_text():
    rows = [["at", "y"], [datetime.time(1, 2, 3), "1,5"]]
    assert read(workbook(data=rows)).iloc[0].tolist() == ["01:02:03", 1.5]


def with_shared_strings(texts):
    """A column of text as Excel stores it. openpyxl writes its strings in the sheet."""
    whole = zipfile.ZipFile(io.BytesIO(workbook(data=[[n] for n in range(len(texts))])))
    parts = {name: whole.read(name).decode() for name in whole.namelist()}
    sheet, types = "xl/worksheets/sheet1.xml", "[Content_Types].xml"
    parts[sheet] = parts[sheet].replace('t="n"', 't="s"')
    override = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/>'
    parts[types] = parts[types].replace("</Types>", f"{override}</Types>")
    items = "".join(f"<si><t>{text}</t></si>" for text in texts)
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{SHEET_MAIN_NS}">{items}</sst>'
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return buffer.getvalue()


@pytest.mark.parametrize("write", [with_shared_strings, lambda t: workbook(data=zip(t))])
def test_a_workbooks_escapes_are_undone_once(write):
    cells = {
        "a_x000D_\nb": "a\r\nb",
        "a_x0009__x001f_b": "a\t\x1fb",
        "_x005F_x000D_": "_x000D_",
        "_xD83D__xDE00_": "😀",
        "ax005F_x1_": "ax005F_x1_",
    }
    table = read(write(["size_x000D_\nmm", *cells]))
    assert table.to_dict("list") == {"size mm": list(cells.values())}


def test_several_sheets_need_a_choice():
    content = workbook(first=ROWS, second=[["y"], [5]])
    with pytest.raises(mv.DataError, match=r"'first', 'second'.*sheet='first'"):
        read(content)
    assert list(read(content, sheet="second")) == list(read(content, sheet=2)) == ["y"]
    with pytest.raises(mv.DataError, match="Did you mean 'second'"):
        read(content, sheet="secnd")


def test_empty_and_hidden_sheets_need_none():
    def hide(book):
        book["lookup"].sheet_state = "hidden"

    assert list(read(workbook(hide, empty=[], lookup=[["k"]], data=ROWS))) == ["name", "x"]


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table", "lines"])
def test_json_in_the_shapes_that_pandas_writes(orient):
    table = datasets.cars()
    options = {"orient": "records", "lines": True} if orient == "lines" else {"orient": orient}
    text = table.to_json(date_format="iso", **options)
    assert_frame_equal(read(gzip.compress(text.encode())), table, check_dtype=False)


@pytest.mark.parametrize(
    "text",
    [
        '{"a": [1, 2], "b.c": ["007", null]}',
        '[{"a": 1, "b": {"c": "007"}}, {"a": "2"}]',
        '[["a", "b.c"], [1, "007"], [2, null]]',
        '{"rows": [{"a": 1, "b.c": "007"}, {"a": 2}]}',
    ],
)
def test_json_in_other_shapes(text):
    assert_frame_equal(read(text), pd.DataFrame({"a": [1, 2], "b.c": ["007", None]}))


def test_half_a_surrogate_pair_in_a_json_key_is_replaced():
    assert list(read(r'[{"a\ud83d": 1}]')) == ["a?"]


def test_json_row_names_and_skipped_members():
    table, warnings = read_with_warnings('{"page": 1, "data": [{"x": 1, "_row": "Fiat"}]}')
    assert table.to_dict("index") == {"Fiat": {"x": 1}}
    assert "skipped 'page'" in warnings


def zipped(name):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, "a,b")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"a": 1}\n{"a": 2,}\n', "not valid JSON on line 2"),
        ('[{"a": 1, "a": 2}]', "repeats one of its keys"),
        ('{"a": [1], "b": [1, 2]}', "differ in length"),
        ('{"a": [{"x": 1}], "b": [{"x": 1}]}', "several tables"),
        ("[[1, 2], [3]]", "record 2"),
        ("[[1], 2]", "not a table"),
        ('[{"a": {"b": 1}, "a.b": 2}]', "repeats one of its keys"),
        ('{"columns": 1, "data": [[1]]}', "'columns' is not a list"),
        ('{"columns": ["a"], "data": [[1]], "index": [1, 2]}', "a name for each row"),
        ("[]", "no values"),
        ("[" * 100_000, "nested too deeply"),
        (zipped("data.csv"), "zip archive of 'data.csv'"),
        (zipped("xl/workbook.xml"), "damaged"),
        (workbook(data=ROWS)[:-50], "damaged"),
        (workbook(data=[]), "no values"),
        (datasets.iris().to_parquet()[:-50], "damaged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(mv.DataError, match=message):
        read(content)
