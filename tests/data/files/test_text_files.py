import bz2
import gzip
import io
import lzma

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.files import read, read_with_warnings

CLEAN = "name,size,count\nZoë,1.5,1200\nMüller,-2.25,30\nJosé,3.0,4\n"
TABLE = pd.DataFrame(
    {"name": ["Zoë", "Müller", "José"], "size": [1.5, -2.25, 3.0], "count": [1200, 30, 4]}
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)

SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{pack.__name__: pack.compress(CLEAN.encode()) for pack in (gzip, bz2, lzma)},
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n \n", ",\n")},
    **{repr(s): CLEAN.replace(",", s) for s in (";", "\t", "|", " ", "   ", " , ", ",,")},
    "decomposed accents": CLEAN.replace("ë", "e\u0308"),
    "decimal commas": GERMAN,
    "thousands": GERMAN.replace("1200", "1.200"),
    "sep line": "sep=;\n" + GERMAN,
    "comments": "# a, b, c\n# made today\n" + CLEAN + "# end\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "empty rows": f"\n,,\n{HEADER}\n,,\n{BODY},,\n",
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "separator after data only": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "spaces around quotes": CLEAN.replace("Zoë,1.5", ' "Zoë" , "1.5"'),
    "padding": CLEAN.replace("Zoë", "\xa0Zoë\0") + "\x1a",
    "pandas": TABLE.to_csv(),
    "R": TABLE.set_axis([1, 2, 3]).to_csv(quoting=2),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_these_give_the_clean_table_without_a_word(content):
    assert_frame_equal(read(content), TABLE)


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (CLEAN.encode("cp1252"), "encoding='cp1252', which gives 'Zoë'"),
        ("Survey\n\n" + CLEAN, "line 3 for the header"),
        ("Survey,,\nSource:,Lab,\n" + CLEAN, "skipped 2 lines"),
        ("Survey, 2020\nby A, B\n" + GERMAN, "Survey, 2020"),
        ("Who,What,\n" + CLEAN, "Who What"),
        (f"{HEADER}\n,cm,n\n{BODY}", "units"),
        (CLEAN + "Total,2.25,1234\n", "totals in line 5"),
        (CLEAN + "\nCounted in May,,\n", "1 note under the table"),
        (CLEAN + "Source: the lab\n", "Source: the lab"),
    ],
)
def test_these_give_the_clean_table_and_say_how(content, told):
    table, warnings = read_with_warnings(content)
    assert_frame_equal(table, TABLE)
    assert told in warnings


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1252", "größe 20°C € São_Paulo Besançon m² ação"),
        ("cp1250", "Łódź Białystok Gdańsk Wrocław Częstochowa Świętokrzyskie Elbląg"),
        ("cp1251", "Москва Новосибирск Екатеринбург Казань Челябинск Самара Ростов"),
        ("cp1253", "Αθήνα Θεσσαλονίκη Πάτρα Ηράκλειο Λάρισα Βόλος Ιωάννινα"),
        (
            "cp932",
            "東京の大学 日本の会社 新しい車です 大きな山と川 これは本です 今日は雨でした",
        ),
    ],
)
def test_code_pages_are_recognized(page, words):
    content = "city,n\n" + "".join(f"{word},1\n" for word in words.split())
    table, warnings = read_with_warnings(content.encode(page))
    assert list(table["city"]) == words.split()
    assert page in warnings


def test_an_unclear_code_page_is_asked_for():
    content = "city,n\n北京,1\n上海,2\n".encode("gbk")
    with pytest.raises(mv.DataError, match="code page is unclear"):
        read(content)
    assert list(read(content, encoding="gbk")["city"]) == ["北京", "上海"]


@pytest.mark.parametrize(
    "content",
    [',x,y\n"a",1,2\n"b",3,4\n', '"x" "y"\n"a" 1 2\n"b" 3 4\n', "x\ty\na\t1\t2\nb\t3\t4\n"],
)
def test_an_unnamed_first_column_names_the_rows(content):
    assert read(content).to_dict("index") == {"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": 4}}


def test_numbers_that_name_rows_stay_out_of_the_columns():
    table = read(",x\n7,1.5\n7,2.5\n3,0.5\n")
    assert (list(table.index), list(table)) == ([7, 7, 3], ["x"])


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("country,2019,2020\nPeru,1,2\nChad,3,4\n", ["country", "2019", "2020"]),
        ("id,400,402,404\na,0.1,0.2,0.4\nb,0.3,0.2,0.1\n", ["id", "400", "402", "404"]),
        ("0,1\n5.5,2\n3,4\n", ["0", "1"]),
        ("sex,18-24,25+\nm,1,2\nf,3,4\n", ["sex", "18-24", "25+"]),
        ("Size, cm;Mass, g\n1,5;2,5\n3,5;4,5\n", ["Size, cm", "Mass, g"]),
        ('"a\nb",c\n1,2\n', ["a b", "c"]),
        ("#,x\n1,2\n2,5\n", ["#", "x"]),
        ("city\nNew York\nLos Angeles\n", ["city"]),
        ("tags,n\na;b,1\nc;d,2\n", ["tags", "n"]),
        ("# x y\n1.5 2\n3 4\n", ["x", "y"]),
        ("a,b\n", ["a", "b"]),
    ],
)
def test_headers(content, names):
    assert list(read(content)) == names


def test_a_lone_column_keeps_its_decimal_commas():
    assert read("x\n1,5\n2,5e-1\n3\n").to_dict("list") == {"x": [1.5, 0.25, 3]}


def test_a_first_row_of_numbers_is_asked_about():
    content = "5.1,3.5,setosa\n4.9,3.0,setosa\n"
    with pytest.raises(mv.DataError, match=r"line 1 .* header_row=0"):
        read(content)
    assert read(content, header_row=0)["column 1"].tolist() == [5.1, 4.9]
    assert list(read(content, header_row=1)) == ["5.1", "3.5", "setosa"]


def test_blank_and_repeated_names_are_told():
    table, warnings = read_with_warnings("a,a,,b\n1,2,3,4\n5,6,7,8\n")
    assert list(table) == ["a", "a (2)", "column 3", "b"]
    assert "'a (2)', 'column 3'" in warnings


def test_a_short_line_is_told():
    table, warnings = read_with_warnings(CLEAN + "Ann,1.5")
    assert np.isnan(table["count"].iloc[-1])
    assert "line 5" in warnings
    assert "2 short lines" in read_with_warnings("a,b,c\n1,2\n3,4\n")[1]


@pytest.mark.parametrize(
    ("content", "hints", "message"),
    [
        (CLEAN + "Ann,1,5,7\n", {}, "line 5 .* has 4 cells, and the header has 3"),
        (CLEAN + '"Ann,1,5\nBob,2,6\n', {}, "line 5 opens a quote"),
        (CLEAN.encode() + b"Ren\xe9,1,2\n", {}, "line 5 is not valid utf-8"),
        ("", {}, "empty"),
        (",,\n,,\n", {}, "no values"),
        (bytes(range(256)), {}, "not text"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), {}, "xls workbook is damaged"),
        ("<!DOCTYPE html><p>Not found", {}, "web page"),
        (gzip.compress(CLEAN.encode())[:-12], {}, "cut short"),
        (CLEAN, {"sheet": 1}, "doesn't apply"),
        (CLEAN, {"decimal": ";"}, "decimal=';'"),
        (CLEAN, {"separator": "::"}, "one character"),
        (CLEAN, {"encoding": "klingon"}, "not known"),
        (CLEAN, {"header_row": -1}, "whole number"),
        (CLEAN, {"text": "nmae"}, "Did you mean 'name'"),
    ],
)
def test_what_cannot_be_read_is_named(content, hints, message):
    with pytest.raises(mv.DataError, match=message):
        read(content, **hints)


def test_paths(tmp_path):
    (tmp_path / "data.csv").write_text(CLEAN, "utf-8")
    assert_frame_equal(mv.read(tmp_path / "data.csv"), TABLE)
    assert_frame_equal(mv.read(io.StringIO(CLEAN)), TABLE)
    with pytest.raises(mv.DataError, match=r"Did you mean 'data\.csv'"):
        mv.read(tmp_path / "dta.csv")
    with pytest.raises(mv.DataError, match="Can't read"):
        mv.read(tmp_path)
    with pytest.raises(mv.DataError, match="not DataFrame"):
        mv.read(TABLE)


@pytest.mark.parametrize("table", [datasets.cars(), datasets.mtcars()], ids=["cars", "mtcars"])
@pytest.mark.parametrize(
    "options", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t", "na_rep": "NA"}]
)
def test_real_tables_come_back(table, options):
    assert_frame_equal(
        read(table.to_csv(**options)),
        table,
        check_dtype=False,
        check_index_type=False,
        check_exact=True,
    )


@pytest.mark.slow
def test_damage_gives_a_table_or_a_data_error():
    random = np.random.default_rng(0)
    pieces = [*',;\t\n"# .-%(', "", "NA", "Total", "1/2/2020", "\n\n", "é", "1e999", "\0"]
    outcomes = set()
    for _ in range(400):
        text = list(CLEAN[: random.integers(1, 90)])
        for _ in range(random.integers(1, 9)):
            text[random.integers(len(text))] = pieces[random.integers(len(pieces))]
        try:
            outcomes.add(type(read_with_warnings("".join(text))[0]))
        except mv.DataError:
            outcomes.add(mv.DataError)
    assert outcomes == {pd.DataFrame, mv.DataError}


@pytest.mark.parametrize("separator", ",;\t| ")
@pytest.mark.parametrize("inside", [",", ";", "\t", "|", '";"', ";\n;"])
def test_what_stands_in_quotes_is_no_separator(separator, inside):
    cells = [f"{a}{inside}{b}" for a, b in ("sm", "ab", "cd")]
    quoted = ['"' + cell.replace('"', '""') + '"' for cell in cells]
    table = read("".join(f"{n}{separator}{cell}\n" for n, cell in zip("n12", quoted, strict=True)))
    assert table.to_dict("list") == {"n": [1, 2], " ".join(cells[0].split()): cells[1:]}


def test_of_two_separators_in_every_line_the_even_one_wins():
    table = read("n,tag|tag\n1,a|b|c\n2,d|e\n")
    assert table.to_dict("list") == {"n": [1, 2], "tag|tag": ["a|b|c", "d|e"]}


def test_a_row_after_a_cell_of_two_lines_is_no_note():
    assert read('n,text\n1,"a\nb"\n2,\n')["n"].tolist() == [1, 2]
