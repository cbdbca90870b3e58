"""Small files that would fill the memory are refused, in a process that has little of it."""

import gzip
import json
import subprocess
import sys
import zipfile

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from mvgrammar.data.files import limits
from tests.files import workbook

MEGABYTE = b"1,2\n" * 250_000
TOO_MANY = limits.MOST_BYTES // len(MEGABYTE) + 1

# The cap allows 400 MB more than the libraries have mapped once they have read a file.
CAPPED = """
import io, resource, sys
import pandas as pd, mvgrammar as mv
mv.read(io.BytesIO(pd.DataFrame({"a": ["b"]}).to_parquet()))
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 400_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
try:
    mv.read(sys.argv[1])
except mv.DataError as error:
    print(error)
"""


def large_file(path):
    with path.open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)


def gzip_bomb(path):
    path.write_bytes(gzip.compress(MEGABYTE) * TOO_MANY)


def workbook_bomb(path):
    path.write_bytes(workbook(data=[["a"]]))
    with zipfile.ZipFile(path, "a") as archive:
        archive.getinfo("xl/worksheets/sheet1.xml").file_size = limits.MOST_BYTES + 1
        archive.comment = b"rewrites the directory"


def sparse_workbook(path):
    def far_corner(book):
        book["data"]["XFD20000"] = 1

    path.write_bytes(workbook(far_corner, data=[[1]] * 15_000))


def ragged_text(path):
    path.write_text("a,b\n" * 5000 + "," * 50_000)


def one_long_line(path):
    path.write_text("a," * 5_000_000)


def sparse_json(path):
    path.write_text(json.dumps([{str(key): 1} for key in range(20_000)]))


def constant_parquet(path):
    block = pa.table({"a": pa.nulls(1_000_000, pa.float64())})
    with pq.ParquetWriter(path, block.schema) as writer:
        for _ in range(limits.MOST_CELLS // len(block) + 1):
            writer.write_table(block)


def repeated_text_parquet(path):
    texts = pa.DictionaryArray.from_arrays(np.zeros(100_000, dtype="int32"), ["x" * 100_000])
    pq.write_table(pa.table({"a": texts}), path, store_schema=False)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap needs Linux")
@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (large_file, "1,000 MB."),
        (gzip_bomb, "1,000 MB once decompressed"),
        (workbook_bomb, "1,000 MB once decompressed"),
        (repeated_text_parquet, "1,000 MB once decompressed"),
        (sparse_workbook, "200,000,000 cells"),
        (ragged_text, "200,000,000 cells"),
        (sparse_json, "200,000,000 cells"),
        (constant_parquet, "200,000,000 cells"),
        (one_long_line, "200,000 columns"),
    ],
)
@pytest.mark.slow
def test_a_file_past_a_limit_is_refused_before_it_is_loaded(tmp_path, write, limit):
    write(tmp_path / "file")
    message = subprocess.check_output([sys.executable, "-c", CAPPED, tmp_path / "file"], text=True)
    assert f"over the limit of {limit}" in message
    assert "Keep fewer rows" in message
