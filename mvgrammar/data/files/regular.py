"""Long delimited text with nothing around its table, which Arrow cuts into columns.

Arrow's reader tells no line numbers and takes no ragged rows. So it gets only the files in which
every line below the first is a row, and `find_table` would have nothing to skip or to report.
"""

import csv
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from mvgrammar.data.errors import DataError
from mvgrammar.data.files import limits
from mvgrammar.data.files.grid import Body, Grid, Texts, flags, side_by_side, trimmed
from mvgrammar.data.files.header import SAMPLE_ROWS, find_header, is_units
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.outline import name_columns
from mvgrammar.data.files.plain import plain_columns
from mvgrammar.data.files.spellings import TOTAL
from mvgrammar.data.files.splitting import split_grid

# With fewer, working on all columns at once is the faster.
_LEAST_ROWS = 3000
_BLOCK = 1 << 21  # bytes
_QUOTE, _BREAK, _RETURN = b'"\n\r'


def regular_body(content: bytes, separator: str, hints: Hints) -> Body | None:
    """The table below a header on the first line, or None if the file needs more care."""
    if _after(content, _LEAST_ROWS) == len(content):
        return None
    names = _header(content[: _after(content, SAMPLE_ROWS + 1)], separator, hints.header_row)
    if not names or _may_be_too_large(content, len(names)):
        return None
    parts = side_by_side(partial(_parsed, separator, len(names)), _blocks(content))
    if any(part is None for part in parts):
        return None
    columns = pa.concat_tables(parts)[1:].columns
    return _body(names, columns, separator, hints) if _is_all_data(columns) else None


def _body(names: list[str], columns: Sequence[Texts], separator: str, hints: Hints) -> Body:
    cells = cache(lambda at: _trimmed(columns[at]))
    used = [at for at, name in enumerate(names) if name or not _is_empty(cells(at)).all()]
    named, row_names = name_columns(names, used, cells)
    as_text = hints.text_columns(named)
    free = {name: columns[at] for name, at in named.items() if name not in as_text}
    typed = plain_columns(free, separator, hints.decimal)
    rest = {name: place for place, name in enumerate(name for name in named if name not in typed)}
    lines = np.arange(len(columns[0])) + 2
    grid = Grid.of_columns(side_by_side(cells, map(named.get, rest)), lines, separator)
    return Body(grid, {name: typed.get(name) or rest[name] for name in named}, row_names)


def _after(content: bytes, lines: int) -> int:
    """Where this many lines end."""
    end = 0
    for _ in range(lines):
        if not (end := content.find(b"\n", end) + 1):
            return len(content)
    return end


def _header(top: bytes, separator: str, header_row: int | None) -> list[str] | None:
    """The first line's cells, if they are the names and the data follow at once."""
    try:
        grid = split_grid(top, separator, 0)
        if not grid or grid.lines[0] != 1 or (grid.lengths != grid.lengths[0]).any():
            return None
        position = find_header(grid) if header_row is None else header_row - 1
    except DataError:
        return None
    return None if position != 0 or is_units(grid.rows(slice(1, None))) else grid.row(0)


def _may_be_too_large(content: bytes, width: int) -> bool:
    """Every cell takes a byte, so few files need their lines counted."""
    most = limits.MOST_CELLS
    return len(content) >= most and (content.count(b"\n") + 1) * width > most


def _blocks(content: bytes) -> Iterator[Any]:
    """Runs of whole lines, without the empty ones at the end."""
    tail = content[-100:]
    start, last = 0, len(content) - len(tail) + len(tail.rstrip(b"\r\n"))
    while start < last:
        end = content.find(b"\n", start + _BLOCK, last) + 1 or last
        yield np.frombuffer(content, np.uint8)[start:end]
        start = end


def _parsed(separator: str, width: int, codes: Any) -> Any:
    """A block's cells as text, as Arrow's own types would hide a leading zero. None if odd."""
    starts = np.append(0, np.flatnonzero(codes[:-1] == _BREAK) + 1)
    if np.diff(starts, append=len(codes)).max() > csv.field_size_limit():
        return None
    if not _is_standard(codes, separator):
        return None
    names = [str(at) for at in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(codes),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(codes)),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    return table if len(table) == len(starts) else None


def _is_standard(codes: Any, separator: str) -> bool:
    """Whether lines end in a line feed, and quotes stand only around whole cells."""
    if (codes.take(np.flatnonzero(codes == _RETURN) + 1, mode="clip") != _BREAK).any():
        return False
    quotes = np.flatnonzero(codes == _QUOTE)
    # At either end of the block, a quote is its own neighbour.
    beside = codes.take(np.append(quotes[::2] - 1, quotes[1::2] + 1), mode="clip")
    allowed = [_QUOTE, _BREAK, _RETURN, ord(separator)]
    return len(quotes) % 2 == 0 and bool(np.isin(beside, allowed).all())


def _is_all_data(columns: Sequence[Texts]) -> bool:
    """Whether there are rows, none is empty, and the last is neither a note nor a total."""
    if not len(columns[0]):
        return False
    empty = np.flatnonzero(_is_empty(_trimmed(columns[0])))
    for texts in columns[1:]:
        if len(empty):
            empty = empty[_is_empty(_trimmed(texts.take(empty)))]
    row = _trimmed(pa.chunked_array([[texts[-1].as_py() for texts in columns]]))
    last = list(filter(None, row.to_pylist()))
    return not len(empty) and len(last) >= min(2, len(columns)) and not TOTAL.fullmatch(last[0])


def _trimmed(column: Texts) -> Texts:
    return trimmed(pa.concat_arrays(column.chunks).cast(pa.large_string()))


def _is_empty(texts: Texts) -> Any:
    return flags(pc.equal(texts, ""))
