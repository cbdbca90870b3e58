"""Long delimited text with nothing around its table, which Arrow cuts into columns.

Arrow's reader tells no line numbers and takes no ragged rows. So it gets only the files in which
every line below the first is a row, and `find_table` would have nothing to skip or to report.
"""

import csv
import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from mvgrammar.data.errors import DataError
from mvgrammar.data.files import limits
from mvgrammar.data.files.grid import Body, Grid, Texts, flags, trimmed
from mvgrammar.data.files.header import SAMPLE_ROWS, find_header, is_units
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.outline import name_columns
from mvgrammar.data.files.plain import plain_numbers
from mvgrammar.data.files.spellings import TOTAL
from mvgrammar.data.files.splitting import split_grid

# With fewer, working on all columns at once is the faster.
_LEAST_ROWS = 3000
_HEAD = re.compile(rb"(?:[^\n]*+\n?){%d}" % (SAMPLE_ROWS + 1))


def regular_body(content: bytes, separator: str, hints: Hints) -> Body | None:
    """The table below a header on the first line, or None if the file needs more care."""
    rows = _rows(content)
    if rows < _LEAST_ROWS or not (names := _header(content, separator, hints.header_row)):
        return None
    if (rows + 1) * len(names) > limits.MOST_CELLS or not _is_standard(content, separator):
        return None
    columns = _columns(content, separator, len(names))
    if not columns or len(columns[0]) != rows or not _is_all_data(columns):
        return None

    def cells(at: int) -> Texts:
        return _trimmed(columns[at])

    used = [at for at, name in enumerate(names) if name or flags(pc.not_equal(cells(at), "")).any()]
    named, row_names = name_columns(names, used, cells)
    as_text = hints.text_columns(named)
    free = {name: columns[at] for name, at in named.items() if name not in as_text}
    numbers = plain_numbers(free, separator, hints.decimal)
    rest = [at for name, at in named.items() if name not in numbers]
    grid = Grid.of_columns([cells(at) for at in rest], np.arange(rows) + 2, separator)
    places = {at: place for place, at in enumerate(rest)}
    return Body(
        grid,
        {name: numbers.get(name) or places[at] for name, at in named.items()},
        row_names,
    )


def _rows(content: bytes) -> int:
    """The lines below the first, but for empty ones at the end."""
    tail = content[-100:]
    breaks = np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n"))
    return int(breaks) - tail[len(tail.rstrip(b"\r\n")) :].count(b"\n")


def _header(content: bytes, separator: str, header_row: int | None) -> list[str] | None:
    """The first line's cells, if they are the names and the data follow at once."""
    try:
        head = split_grid(next(_HEAD.finditer(content))[0], separator, 0)
        if not head or head.lines[0] != 1 or (head.lengths != head.lengths[0]).any():
            return None
        top = header_row - 1 if header_row is not None else find_header(head)
    except DataError:
        return None
    return None if top != 0 or is_units(head.rows(slice(1, None))) else head.row(0)


def _is_standard(content: bytes, separator: str) -> bool:
    """Whether lines end in a line feed, and quotes stand only around whole cells."""
    codes = np.frombuffer(content, np.uint8)
    if b"\r" in content:
        returns = np.flatnonzero(codes[:-1] == ord("\r"))
        if (codes[returns + 1] != ord("\n")).any():
            return False
    if b'"' not in content:
        return True
    quotes = np.flatnonzero(codes == ord('"'))
    # At either end of the file, a quote is its own neighbour.
    beside = codes.take(np.append(quotes[::2] - 1, quotes[1::2] + 1), mode="clip")
    return len(quotes) % 2 == 0 and bool(np.isin(beside, list(f'"\r\n{separator}'.encode())).all())


def _columns(content: bytes, separator: str, width: int) -> list[Texts] | None:
    """The cells as they are written. Arrow's own types would hide a leading zero."""
    names = [str(at) for at in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(content),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, newlines_in_values=True),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    return list(table[1:].columns)


def _is_all_data(columns: Sequence[Texts]) -> bool:
    """Whether no cell is too long, no row is empty, and the last is neither a note nor a total."""
    if any(pc.max(pc.binary_length(texts)).as_py() > csv.field_size_limit() for texts in columns):
        return False
    empty = np.flatnonzero(flags(pc.equal(_trimmed(columns[0]), "")))
    for texts in columns[1:]:
        if len(empty):
            empty = empty[flags(pc.equal(_trimmed(texts.take(empty)), ""))]
    last = [cell for texts in columns if (cell := _trimmed(texts[-1:])[0].as_py())]
    return not len(empty) and len(last) >= min(2, len(columns)) and not TOTAL.fullmatch(last[0])


def _trimmed(column: Texts) -> Texts:
    return trimmed(pa.concat_arrays(column.cast(pa.large_string()).chunks))
