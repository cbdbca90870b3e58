"""Large delimited text in which every line is a full row, which Arrow cuts into columns.

Arrow's reader tells no line numbers and takes no ragged rows. The `csv` module reads all else.
"""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from mvgrammar.data.files import limits
from mvgrammar.data.files.grid import Body, TextGrid, Texts, flags, parallel_map, trimmed
from mvgrammar.data.files.header import SAMPLE_ROWS, find_header, is_units
from mvgrammar.data.files.headings import known_heading
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.outline import find_table, name_columns
from mvgrammar.data.files.plain import plain_columns
from mvgrammar.data.files.spellings import TOTAL

# With fewer, finding the types of all columns at once is the faster.
_LEAST_ROWS = 3000
# Bytes that are cut at once, for so many columns. Each column of each block has its cost.
_BLOCK, _COLUMNS_A_BLOCK = 1 << 21, 500
_QUOTE, _BREAK, _RETURN = b'"\n\r'


def regular_body(content: bytes, separator: str, hints: Hints) -> Body | None:
    """The table, or None if the file is small or needs more care."""
    if not (columns := _columns(content, separator)):
        return None
    if len(columns[0]) > _LEAST_ROWS and not hints.transpose:
        top, data = [c[: SAMPLE_ROWS + 1] for c in columns], [c[1:] for c in columns]
        if _is_all_data(data) and (names := _header(_grid(top, separator), hints.header_row)):
            return _body(names, data, separator, hints)
    grid = _grid(columns, separator)
    return find_table(grid, hints) if len(grid) else None


def _columns(content: bytes, separator: str) -> list[Texts] | None:
    if separator == " " or not separator.isascii():
        return None
    first = io.BytesIO(content).readline()
    width = re.sub(rb'"[^"]*"', b"", first).count(separator.encode()) + 1
    size = _BLOCK * -(-width // _COLUMNS_A_BLOCK)
    if len(content) < size and content.count(b"\n") <= _LEAST_ROWS:
        return None
    # Every cell takes a byte, so few files need their lines counted.
    if len(content) >= limits.MOST_CELLS and content.count(b"\n") * width > limits.MOST_CELLS:
        return None
    parts = parallel_map(partial(_parsed, separator, width), _blocks(content, size))
    return (
        None
        if not parts or any(part is None for part in parts)
        else pa.concat_tables(parts).columns
    )


def _grid(columns: Sequence[Texts], separator: str) -> TextGrid:
    cells = _trimmed(pa.chunked_array([chunk for column in columns for chunk in column.chunks]))
    grid = TextGrid.of_columns([cells], np.arange(len(columns[0])) + 1, separator)
    filled = grid.at.any(axis=1)
    return grid if filled.all() else grid.rows(filled)


def _body(names: list[str], columns: Sequence[Texts], separator: str, hints: Hints) -> Body:
    cells = cache(lambda at: _trimmed(columns[at]))
    used = [at for at, name in enumerate(names) if name or not _is_empty(cells(at)).all()]
    named, row_names = name_columns(names, used, cells)
    as_text = hints.text_columns(named)
    free = {name: columns[at] for name, at in named.items() if name not in as_text}
    typed = plain_columns(free, separator, hints.decimal)
    rest = {name: place for place, name in enumerate(name for name in named if name not in typed)}
    lines = np.arange(len(columns[0])) + 2
    grid = TextGrid.of_columns(parallel_map(cells, map(named.get, rest)), lines, separator)
    return Body(grid, {name: typed.get(name) or rest[name] for name in named}, row_names)


def _header(top: TextGrid, header_row: int | None) -> list[str] | None:
    """The first line's cells, if they are the names and the data follow at once."""
    if top.lines[0] != 1 or known_heading(top):
        return None
    position = find_header(top) if header_row is None else header_row - 1
    return None if position != 0 or is_units(top.rows(slice(1, None))) else top.row(0)


def _blocks(content: bytes, size: int) -> Iterator[Any]:
    """Runs of whole lines, without the empty ones at the end."""
    tail = content[-100:]
    start, last = 0, len(content) - len(tail) + len(tail.rstrip(b"\r\n"))
    while start < last:
        end = content.find(b"\n", start + size, last) + 1 or last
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
    """Whether no row is empty, and the last is neither a note nor a total."""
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
