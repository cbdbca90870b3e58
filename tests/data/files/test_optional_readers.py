"""xls, ods, SPSS, Stata and SAS."""

import datetime
import gzip
import io
import shutil
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.cli import main
from mvgrammar.data.files import worker
from tests.files import read, read_with_warnings

pytestmark = pytest.mark.slow  # each of these readers runs in a process of its own
FIXTURES = Path(__file__).parent / "fixtures"
XLS = (FIXTURES / "samples.xls").read_bytes()
AGREE = {3: "yes", 1: "no", 2: "maybe"}
WRITERS = {
    "sav": pyreadstat.write_sav,
    "zsav": lambda *given: pyreadstat.write_sav(*given, compress=True),
    "por": pyreadstat.write_por,
    "dta": pyreadstat.write_dta,
    "old dta": lambda *given: pyreadstat.write_dta(*given, version=8),
    "xpt": pyreadstat.write_xport,
}
TABLE = pd.DataFrame(
    {
        "NAME": ["007", None, "b"],
        "SIZE": [1.5, np.nan, 2.25],
        "COUNT": [1, 2, 3],
        "DAY": np.array(["2020-04-03", "NaT", "1950-01-02"], dtype="datetime64[us]"),
    }
)


@pytest.fixture
def written(tmp_path):
    def write(form, table=TABLE, **options):
        WRITERS[form](pd.DataFrame(table), tmp_path / "file", **options)
        return (tmp_path / "file").read_bytes()

    return write


def ods(*rows, manifest="<manifest/>"):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    kinds = {str: "string-value", float: "value", datetime.date: "date-value", bytes: "time-value"}

    def cell(value):
        kind = kinds[type(value)].removesuffix("-value").replace("value", "float")
        text = value.decode() if isinstance(value, bytes) else value
        stored = f'office:value-type="{kind}" office:{kinds[type(value)]}="{text}"'
        return f"<table:table-cell {stored}/>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", manifest)
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


def test_xls_gives_its_one_visible_sheet():
    table = read(XLS, header_row=2)
    assert table.iloc[0].tolist() == ["007", 1.234, 3, pd.Timestamp("2020-04-03"), True]
    assert [dtype.kind for dtype in table.dtypes] == list("OfiMb")
    assert list(read(XLS, sheet="lookup")) == ["key"]


def test_ods_is_read_with_the_care_of_any_workbook():
    day = datetime.date(2020, 4, 3)
    content = ods(["Field notes"], ["x", "y", "day"], [1.234, "1,5", day], [2.0, "2,5", day])
    table, warnings = read_with_warnings(content)
    assert table.iloc[0].tolist() == [1.234, 1.5, pd.Timestamp(day)]
    assert "Took row 2 for the header" in warnings


def test_a_duration_of_over_a_day_in_ods_makes_its_column_seconds():
    table = read(ods(["took", "at"], [b"PT25H00M00S", b"PT08H00M00S"], [b"PT01H30M00S"] * 2))
    assert table.to_dict("list") == {"took": [90_000, 5400], "at": ["08:00:00", "01:30:00"]}


def test_a_password_is_named_as_the_cause():
    locked = ods(["x"], [1.0], manifest="<manifest><manifest:encryption-data/></manifest>")
    for content in (locked, b"\x1c" + bytes(7) + b"ENCRYPTEDSAV\x15" + bytes(99)):
        with pytest.raises(mv.DataError, match="has a password"):
            read(content)


DAY, MOMENT = pd.Timestamp("2020-01-31"), pd.Timestamp("2020-01-31 01:02:03")
IN_SPSS = 13_799_808_000  # DAY
# By format, a number and what it stands for.
FORMATS = {
    "dta": {
        "%tdDD/NN/CCYY": (21945, DAY),
        "%-dM_d,_CY": (21945, DAY),
        "%tcDDmonCCYY_HH:MM:SS": (1_896_051_723_000, MOMENT),
        "%tC": (1_896_051_750_000, MOMENT),
        "%tw": (3124, pd.Timestamp("2020-01-29")),
        "%tmCCYY-NN": (-1, pd.Timestamp("1959-12-01")),
        "%tq": (241, pd.Timestamp("2020-04-01")),
        "%th": (121, pd.Timestamp("2020-07-01")),
        "%ty": (2020, 2020),
        "%tcHH:MM:SS": (3_723_000, "01:02:03"),
        "%tcHH:MM": (1_896_051_723_000, MOMENT),
        "%tchh:MM": (90_000_000, 90_000),
    },
    "sav": {
        "EDATE10": (IN_SPSS, DAY),
        "MOYR8": (IN_SPSS, DAY),
        "DATETIME22.2": (IN_SPSS + 3723.25, MOMENT + pd.Timedelta("250ms")),
        "TIME8": (90_000, 90_000),
        "TIME11.2": (3723, "01:02:03"),
        "DTIME11": (3600, 3600),
    },
    "xpt": {
        "MONYY7.": (21945, DAY),
        "DTDATE9.": (1_896_051_723, MOMENT),
        "TIME8.": (90_000, 90_000),
        "DOLLAR8.": (21945, 21945),
    },
}


@pytest.mark.parametrize("form", FORMATS)
def test_a_display_format_tells_what_a_number_stands_for(written, form):
    formats = {f"V{k}": pattern for k, pattern in enumerate(FORMATS[form])}
    table = {name: [FORMATS[form][pattern][0], np.nan] for name, pattern in formats.items()}
    found = read(written(form, table, variable_format=formats))
    assert found.iloc[0].tolist() == [value for _, value in FORMATS[form].values()]
    assert found.iloc[1].isna().all()


@pytest.mark.parametrize(
    ("form", "pattern", "day"), [("sav", "DATE11", IN_SPSS), ("dta", "%td", 21945)]
)
def test_a_date_out_of_range_is_missing(written, form, pattern, day):
    content = written(form, {"day": [day, 1e15, -1e300]}, variable_format={"day": pattern})
    table, warnings = read_with_warnings(content)
    assert table["day"].tolist() == [DAY, pd.NaT, pd.NaT]
    assert "2 dates of 'day' as missing" in warnings
    assert "row 2" in warnings


def test_long_strings_in_stata_15_are_read_from_either_writer(tmp_path):
    notes = [f"note {row}" for row in range(1, 301)]
    notes[0] = "long " * 500
    table = pd.DataFrame({"id": range(1, 301), "note": notes})
    table.to_stata(tmp_path / "a.dta", version=119, write_index=False, convert_strl=["note"])
    for path in (FIXTURES / "haven-15.dta.gz", tmp_path / "a.dta"):
        assert [note.strip() for note in mv.read(path)["note"]] == [n.strip() for n in notes]


@pytest.mark.parametrize("form", WRITERS)
def test_a_statistics_package_gives_the_table_that_was_saved(written, form):
    assert_frame_equal(read(written(form)), TABLE)


@pytest.mark.parametrize("form", ["sav", "dta"])
def test_labels_are_categories_in_the_order_of_their_codes(written, form):
    table = {"answer": [3, 1, np.nan, 7, 3], "twice": [1, 2, 1, 2, 1]}
    labels = {"answer": AGREE, "twice": {1: "same", 2: "same"}}
    found = read(written(form, table, variable_value_labels=labels))
    levels = ["no", "maybe", "yes", "7"]
    expected = pd.Categorical(["yes", "no", None, "7", "yes"], levels, ordered=True)
    assert_frame_equal(found[["answer"]], pd.DataFrame({"answer": expected}))
    assert list(found["twice"].cat.categories) == ["same", "same (2)"]


def test_a_measurement_with_a_few_labels_stays_numeric_and_is_reported(written):
    table = {"age": [34, 99, 99, 99, 51], "income": [1.5, 2, 3, 4, 5]}
    labels = {name: {99: "refused"} for name in table}
    found, warnings = read_with_warnings(written("sav", table, variable_value_labels=labels))
    assert found.to_dict("list") == table
    assert "Kept 'age' as numbers" in warnings
    assert "99 is 'refused'" in warnings


def test_spss_missing_values_are_missing_and_no_levels(written):
    content = written(
        "sav",
        {"answer": [1, 8, 9, 3], "age": [34, 99, 20, 51], "sex": ["m", "f", "x", "d"]},
        variable_value_labels={
            "answer": AGREE | {9: "refused"},
            "age": {99: "refused"},
            "sex": {"m": "male", "x": "unknown"},
        },
        missing_ranges={"answer": [{"lo": 8, "hi": 9}], "age": [99], "sex": ["x"]},
    )
    table = read(content)
    assert table.isna().sum().tolist() == [2, 1, 1]
    assert table["age"].max() == 51
    assert list(table["answer"].cat.categories) == ["no", "maybe", "yes"]
    assert list(table["sex"].cat.categories) == ["d", "f", "male"]


def test_stata_missing_values_are_missing_and_no_levels(written):
    content = written(
        "dta",
        {"answer": [1, "a", 3]},
        variable_value_labels={"answer": AGREE | {"a": "refused"}},
        missing_user_values={"answer": ["a"]},
    )
    assert read(content)["answer"].cat.codes.tolist() == [0, -1, 2]


def test_text_in_another_encoding_than_declared_asks_for_it(written):
    content = written("sav", {"town": ["Z?rich"]}).replace(b"Z?rich", b"Z\xfcrich")
    with pytest.raises(mv.DataError, match="encoding='cp1252'"):
        read(content)
    assert read(content, encoding="latin_1")["town"].tolist() == ["Zürich"]


@pytest.mark.parametrize("catalogue", ["survey", "formats", "unrelated"])
def test_sas_takes_labels_from_the_catalogue_beside_it(tmp_path, catalogue):
    path = tmp_path / "survey.sas7bdat.gz"
    path.write_bytes(gzip.compress((FIXTURES / "survey.sas7bdat").read_bytes()))
    shutil.copy(FIXTURES / "survey.sas7bcat", tmp_path / f"{catalogue}.sas7bcat")
    table = mv.read(path)
    answers = [3, 1, 2] if catalogue == "unrelated" else ["yes", "no", "maybe"]
    assert table["answer"].tolist() == answers
    assert table["size"].fillna(0).tolist() == [1.5, 2.5, 0]


def test_a_catalogue_alone_is_named():
    with pytest.raises(mv.DataError, match="SAS catalogue, which has labels but no data"):
        mv.read(FIXTURES / "survey.sas7bcat")


def test_the_command_line_reads_them(capsys):
    main(["read", str(FIXTURES / "survey.sas7bdat")])
    assert capsys.readouterr().out.split() == ["answer,size", "yes,1.5", "no,2.5", "maybe,"]


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [
        ("samples.xls", "python_calamine", "spreadsheets"),
        ("survey.sas7bdat", "pyreadstat", "statistics"),
    ],
)
def test_a_missing_reader_names_its_extra(monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(mv.DataError, match=rf"mvgrammar\[{extra}\]"):
        mv.read(FIXTURES / name)


@pytest.mark.parametrize("form", ["sav", "dta", "xpt", "xls"])
def test_a_file_cut_short_is_refused(written, form):
    content = XLS[:2000] if form == "xls" else written(form, {"x": np.arange(500) / 7})[:-999]
    with pytest.raises(mv.DataError, match="damaged"):
        read(content)


def test_a_readers_crash_is_a_data_error(monkeypatch, tmp_path):
    (tmp_path / "crash.py").write_text("import os; os._exit(139)")
    monkeypatch.setattr(worker, "__file__", str(tmp_path / "crash.py"))
    with pytest.raises(mv.DataError, match="its reader crashed"):
        read(XLS)


@pytest.mark.parametrize("form", ["sav", "por", "dta", "xpt"])
def test_variable_labels_are_titles(written, form):
    labels = {"SIZE": "Size of the leaf", "COUNT": "COUNT"}
    table = read(written(form, column_labels=labels))
    assert table.attrs == {"titles": {"SIZE": "Size of the leaf"}}
    assert list(table) == list(TABLE)


def test_codes_can_be_kept(written, tmp_path, capsys):
    content = written("sav", variable_value_labels={"COUNT": AGREE})
    assert read(content, labels=False)["COUNT"].tolist() == [1, 2, 3]
    main(["crosstab", str(tmp_path / "file"), "--columns", "COUNT", "--codes"])
    assert [line[0] for line in capsys.readouterr().out.splitlines()[1:]] == ["1", "2", "3"]
    with pytest.raises(mv.DataError, match="labels=False doesn't apply to text"):
        read(b"a,b\n1,2\n", labels=False)
