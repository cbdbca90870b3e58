"""Random files. To try more of them, set FUZZ_ROUNDS=2000 in the environment."""

import contextlib
import gzip
import io
import os
import random
import zipfile

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests.files import read_with_warnings

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 12))
LETTERS = [*"abXé東😀", *",;|\t\"' \n\\#=:{[", "1", "_x"]
SCRAPS = [
    *",;|\t\"' \n\r\0#{}[]:.-%$(", "NA", "1e999", "1,5", "1.234", "9" * 30, "31/12/2020", "Total",
    "2020-01-01T25:00+01", "0001-01-01", "9999-12-31 11:59 PM", "null", "true", "sep=", "٣", "²",
    '"_row"', '"columns"', '"data"', '"index"', "\\ud800", "date", "-inf", "1" + "0" * 5000,
]  # fmt: skip


def as_xlsx(table):
    table.to_excel(buffer := io.BytesIO(), index=False)
    return buffer.getvalue()


def as_json(table, **options):
    return table.to_json(orient="records", date_format="iso", **options).encode()


WRITERS = {
    "csv": lambda table: table.to_csv(index=False).encode(),
    "semicolons": lambda table: table.to_csv(index=False, sep=";", decimal=",").encode(),
    "tsv": lambda table: table.to_csv(index=False, sep="\t").encode(),
    "json": as_json,
    "jsonl": lambda table: as_json(table, lines=True),
    "xlsx": as_xlsx,
    "parquet": lambda table: table.to_parquet(),
}


def random_table(r):
    """Text starts and ends with a letter, as padding and lookalikes are changed on purpose."""
    rows = r.randint(1, 9)

    def word():
        return "w" + "".join(r.choices(LETTERS, k=r.randint(0, 4))) + "z"

    def some(make):
        return [make(), *(None if r.random() < 0.2 else make() for _ in range(rows - 1))]

    kinds = [
        lambda: some(word),
        lambda: some(lambda: round(r.gauss(0, 1) * 10 ** r.randint(-2, 5), 6)),
        lambda: [r.random() < 0.5 for _ in range(rows)],
        lambda: some(lambda: pd.Timestamp(r.randint(0, 2**32), unit="s").floor(r.choice("Ds"))),
        lambda: [r.randint(-5000, 5000) for _ in range(rows)],
    ]
    columns = [*r.choices(kinds, k=r.randint(1, 4)), kinds[-1]]
    r.shuffle(columns)
    return pd.DataFrame(
        {" ".join(f"{word()}{j}".split()): make() for j, make in enumerate(columns)}
    )


def damaged(content, r):
    if content.startswith(b"PK\x03\x04") and r.random() < 0.8:  # or a checksum would catch all
        whole, buffer = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name in whole.namelist():
                part = whole.read(name)
                archive.writestr(name, damaged(part, r) if "sheet1" in name else part)
        return buffer.getvalue()
    content = bytearray(content)
    for _ in range(r.randint(1, 3)):
        at = r.randrange(len(content) + 1)
        if r.random() < 0.5:
            content[at : at + 1] = r.randbytes(1)
        else:
            content[at : at + r.choice([0, 1, 5, 50])] = r.choice(SCRAPS).encode()
    return bytes(content)


def scraps(r):
    separator, width = r.choice(",;\t "), r.randint(1, 4)
    lines = (
        separator.join(r.choices([*SCRAPS, *"123ab" * 4], k=width)) for _ in range(r.randint(1, 5))
    )
    return "\n".join(lines).encode()


@pytest.mark.parametrize("form", WRITERS)
def test_what_pandas_writes_reads_back_equal(form):
    for seed in (*range(ROUNDS), 57):  # as CSV, that one has a | on each line too
        table = random_table(random.Random(seed))
        found, told = read_with_warnings(content := WRITERS[form](table))
        if form == "csv" and "pass separator=','" in told:
            found, _ = read_with_warnings(content, separator=",")
        found = found.astype(table.select_dtypes("datetime").dtypes)  # pandas 2 compares ticks
        assert_frame_equal(found, table, check_dtype=False, rtol=1e-12, obj=f"seed {seed}")


@pytest.mark.parametrize("form", [*WRITERS, "gzip", "scraps"])
def test_any_bytes_give_a_table_or_a_data_error(form):
    for seed in range(ROUNDS):
        r = random.Random(seed)
        if form in WRITERS:
            content = damaged(WRITERS[form](random_table(r)), r)
        else:
            content = (
                scraps(r) if form == "scraps" else damaged(gzip.compress(scraps(r), mtime=0), r)
            )
        with contextlib.suppress(mv.DataError):
            table, _ = read_with_warnings(content)
            assert table.astype(object).shape == table.shape, f"seed {seed}"
