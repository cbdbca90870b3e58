"""QIIME 2, Qualtrics, PHYLIP and samples in columns. All the files are made up."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from skbio import DistanceMatrix
from skbio.metadata import SampleMetadata

import mvgrammar as mv
from tests.files import read, read_with_warnings, workbook


def written(rows, separator="\t", end="\n", **options):
    csv.writer(text := io.StringIO(), delimiter=separator, lineterminator=end, **options).writerows(
        rows
    )
    return text.getvalue()


def padded(rows):
    return [[*row, *[""] * (max(map(len, rows)) - len(row))] for row in rows]


SAVED = {
    "tabs": written,
    "commas": lambda rows: written(rows, ",", "\r\n").encode("utf-8-sig"),
    "spreadsheet": lambda rows: written(padded(rows), ";", "\r\n").encode("cp1252"),
    "utf-16": lambda rows: written(rows, end="\r\n").encode("utf-16"),
    "old Mac": lambda rows: written(rows).replace("\n", "\r"),
    "all quoted": lambda rows: written(rows, ",", quoting=csv.QUOTE_ALL),
    "xlsx": lambda rows: workbook(data=rows),
}
as_people_save = pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
pytestmark = pytest.mark.filterwarnings("ignore:The file is not UTF-8")

METADATA = [
    ["# Sampled in May, by boat"],
    ["#SampleID", "site", "subject", "ph"],
    ["#q2:types", "categorical", "Categorical", "numeric"],
    ["10.10", "Zürich", "1", "6.5"],
    ["#10.15", "failed", "1", "0"],
    ["10.1", "NA", "2", ""],
    ["10.20", "Bern", "2", "7.25"],
]


@as_people_save
@pytest.mark.parametrize("key", ["#SampleID", "sample-id"])
def test_qiime_metadata_are_what_scikit_bio_reads(save, key):
    rows = [METADATA[0], [key, *METADATA[1][1:]], *METADATA[2:]]
    expected = SampleMetadata.read(io.StringIO(written(rows)), format="sample_metadata")
    table = read(save(rows)).set_index(key)
    assert_frame_equal(table, expected.to_dataframe(), check_dtype=False, check_index_type=False)
    assert table["subject"].tolist() == ["1", "2", "2"]


def test_qiime_metadata_may_have_been_through_pandas():
    text = pd.read_csv(io.StringIO(written(METADATA[1:])), sep="\t", na_filter=False).to_csv()
    assert read(text).to_csv(index=False) == read(written(METADATA)).to_csv(index=False)


def test_a_list_of_columns_is_no_qiime_file():
    assert read("column,kind\nph,number\n#SampleID,text\nsite,text\n").shape == (3, 2)


def test_qiime_metadata_may_name_their_missing_values():
    rows = [["id", "ph", "note"], ["#q2:missing", "INSDC:missing", "blank"]]
    table = read(written([*rows, ["a", "not collected", "missing"], ["b", "7", "fine"]]))
    assert table.fillna(-1).to_numpy().tolist() == [["a", -1, "missing"], ["b", 7, "fine"]]


NAMES = ["StartDate", "ResponseId", "Q1", "Q2_1"]
QUESTIONS = ["Start Date", "Response ID", "Your âge,\nin years?", 'Rate "us"; be frank - Price']
IDS = ['{"ImportId":"startDate","timeZone":"Z"}']
IDS += [f'{{"ImportId":"{name}"}}' for name in ("_recordId", "QID1_TEXT", "QID2_1")]
ANSWERS = [["2024-05-01 09:30:00", "R_a", "31", "Good"], ["2024-05-02 10:00:00", "R_b", "45", ""]]


@as_people_save
@pytest.mark.parametrize("under", [[QUESTIONS, IDS], [QUESTIONS], [IDS]], ids=["both", "q", "ids"])
def test_qualtrics_questions_are_titles_and_no_respondents(save, under):
    table = read(save([NAMES, *under, *ANSWERS]))
    assert_frame_equal(table, read(written([NAMES, *ANSWERS])))
    titles = {name: " ".join(text.split()) for name, text in table.attrs.get("titles", {}).items()}
    assert titles.get("Q1") == ("Your âge, in years?" if QUESTIONS in under else None)


def test_a_question_titles_a_chart():
    table = read(written([row[2:] for row in (NAMES, QUESTIONS, IDS, *ANSWERS)], ","))
    assert "in years?" in mv.plot(table, mv.Histogram(), x="Q1").to_json(ensure_ascii=False)


@pytest.mark.parametrize("save", [written, SAVED["xlsx"]])
def test_header_row_may_choose_the_questions(save):
    table = read(save([NAMES, QUESTIONS, IDS, *ANSWERS]), header_row=2)
    assert table["Your âge, in years?"].tolist() == [31, 45]


def test_several_choices_are_no_decimal_number():
    rows = [["Q1", "Q2"], ["Which?", "How much?"], IDS[2:], ["1,3", "4,2"], ["2", "1,5"]]
    table, told = read_with_warnings(written(rows))
    assert table.to_numpy().tolist() == [["1,3", 4.2], ["2", 1.5]]
    assert "Kept 'Q1' as text" in told
    assert read(written(rows), decimal=",")["Q1"].tolist() == [1.3, 2]


def test_long_files_have_the_same_headings():
    survey = read(written([NAMES, ["a", "b", "Age", "d"], IDS, *ANSWERS * 1600]))
    assert (survey["Q1"].sum(), survey.attrs["titles"]["Q1"]) == (76 * 1600, "Age")
    samples = read(written([*METADATA[1:3], *METADATA[3:] * 1000]))
    assert samples["subject"].tolist() == ["1", "2", "2"] * 1000


TAXA = ["Émeu", "Kiwi", "Moa", "Rhea"]
SQUARE = np.array([[0, 1.5, 2, 0.25], [1.5, 0, 3, 4], [2, 3, 0, 5.5], [0.25, 4, 5.5, 0]])
SHAPES = {
    "square": lambda i: SQUARE[i],
    "lower": lambda i: SQUARE[i, :i],
    "diagonal": lambda i: SQUARE[i, : i + 1],
    "upper": lambda i: SQUARE[i, i + 1 :],
}
each_shape = pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)


@each_shape
@pytest.mark.parametrize("save", [name for name in SAVED if name != "xlsx"])
def test_phylip_distances_are_a_square_table(shape, save):
    rows = [[4], *([name, *shape(i)] for i, name in enumerate(TAXA))]
    assert_frame_equal(read(SAVED[save](rows)), pd.DataFrame(SQUARE, TAXA, TAXA))


@each_shape
@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("per_line", [2, 9])
@pytest.mark.parametrize(
    "names",
    [
        ["Chimpanzee", "Orangutan1", "Gibbon_sp2", "Macaque_10"],
        ["Site 0    ", "Site 1    ", "Site 2    ", "E. coli   "],
        ["1 ", "2 ", "3 ", "4 "],
        ["gi|1|a_long_name ", "Homo sapiens neanderthalensis ", "a,b ", "NA "],
    ],
)
def test_phylip_names_may_be_padded_and_rows_may_run_on(shape, mark, per_line, names):
    text = "    4\n"
    for i, name in enumerate(names):
        cells = [f"{value:.4f}".replace(".", mark) for value in shape(i)]
        parts = [" ".join(cells[at : at + per_line]) for at in range(0, len(cells), per_line)]
        text += name + "\n ".join(parts) + "\n"
    labels = [name.strip() for name in names]
    assert_frame_equal(read(text), pd.DataFrame(SQUARE, labels, labels))


def test_scikit_bios_distances_come_back():
    matrix = DistanceMatrix(SQUARE, TAXA)
    for form in ("phylip_dm", "lsmat"):
        table = read(matrix.write(io.StringIO(), format=form).getvalue())
        assert_frame_equal(table, matrix.to_data_frame())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4\na\nb 1\nc 2 3\n", "4 rows, but it ends after 3"),
        ("3\na 0 1 2\nb 1 0\nc 2 3 0\n", r"line 3 \('b'\) has 2 cells, not 3"),
        ("3\na 0 1 2 9\nb 1 0 3\nc 2 3 0\n", r"line 2 \('a'\) has 4 cells, not 3"),
        ("3\na\nb 1\nc 2 3\n" * 2, "more follows on line 5"),
        ("3\na 0 1 x\nb 1 0 3\nc 2 3 0\n", "distances to 'c' are"),
    ],
)
@pytest.mark.filterwarnings("ignore:A column of numbers")
def test_broken_phylip_files_are_refused(text, message):
    with pytest.raises(mv.DataError, match=message):
        read(text)


def test_phylip_distances_may_have_a_title():
    table, told = read_with_warnings("# by dnadist\nBirds\n\n3\na\nb 1\nc 2 3\n")
    assert (table["c"].tolist(), "Skipped 1 line" in told) == ([2, 3, 0], True)


def test_a_number_may_be_a_title_or_a_value():
    table, told = read_with_warnings("3\nname,size\na,1\nb,2\n")
    assert (table["size"].tolist(), "skipped 1 line" in told) == ([1, 2], True)
    assert read("3\n1\n2\n3\n4\n5\n6\n", header_row=0).shape == (7, 1)


FEATURES = [["f1", 1, 0, 4], ["f2", 3, 7, 2], ["fé", 5, 1, 0], ["f4", 0, 0, 9]]
COUNTS = pd.DataFrame({row[0]: row[1:] for row in FEATURES}, ["1", "2", "3"])


@as_people_save
def test_a_biom_table_is_turned_without_its_taxonomy(save):
    rows = [["# Constructed from biom file"], ["#OTU ID", *COUNTS.index, "taxonomy"]]
    rows += [[*row, "k__Bacteria; p__Firmicutes; c__"] for row in FEATURES]
    table, told = read_with_warnings(save(rows), transpose=True)
    assert_frame_equal(table, COUNTS)
    assert "Left out 'taxonomy'" in told


GENES = COUNTS.set_axis(["a", "b", "c"]).T
NAMED = GENES.reset_index(names="gene")


@pytest.mark.parametrize(
    "content",
    [
        GENES.to_csv(),
        GENES.to_csv(sep="\t", index_label=False),
        NAMED.to_csv(),
        NAMED.to_csv(index=False),
        NAMED.to_json(orient="records"),
        GENES.to_parquet(),
        NAMED.to_parquet(),
    ],
    ids=range(7),
)
def test_any_format_is_turned(content):
    assert_frame_equal(read(content, transpose=True), GENES.T, check_dtype=False)


def test_each_row_has_its_own_type_once_turned():
    text = "sample;a;b\ntissue;liver;lung\ncode;007;012\ndose;1;2\nHAMP;1,5;NA\n"
    expected = {"tissue": ["liver", "lung"], "code": ["007", "012"], "dose": ["1", "2"]}
    expected = pd.DataFrame(expected | {"HAMP": [1.5, np.nan]}, ["a", "b"])
    assert_frame_equal(read(text, transpose=True, text="dose"), expected)
    assert read("x,1,5\ny,2,7\n", transpose=True, header_row=0).to_dict("list") == {
        "x": [1, 5],
        "y": [2, 7],
    }


@pytest.mark.parametrize("rows", [2, 3200])
def test_a_point_is_decimal_unless_another_column_has_commas(rows):
    assert read("a\tb\n" + "1.234\t2\n" * rows)["a"][0] == 1.234
    assert read("a\tb\n" + "1.234\t2,5\n" * rows)["a"][0] == 1234


def test_a_long_table_is_turned():
    table = pd.DataFrame(np.arange(6400).reshape(-1, 2), columns=["a", "b"]).rename("g{}".format)
    assert_frame_equal(read(table.to_csv(), transpose=True), table.T)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("a,b,c\n1,2,3\n4,5,7\n", "Took the numbers in 'a' for the variables' names"),
        ("gene,b,c,Total\nx,2,3,5\ny,5,7,12\n", "Left out 'Total'"),
        ("gene,b,c\nx,2,3\nx,5,7\n", "were named 'x (2)'"),
    ],
)
def test_turning_tells_what_it_guessed(text, told):
    table, said = read_with_warnings(text, transpose=True)
    assert (table.index.tolist(), told in said) == (["b", "c"], True)


def test_one_column_cant_be_turned():
    with pytest.raises(mv.DataError, match="needs a column of names"):
        read("gene\na\nb\n", transpose=True)
