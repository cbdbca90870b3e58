"""Delimited text cut into cells all at once, where its quotes are as the standard has them.

Arrow's own CSV reader would lose the line numbers, and refuse rows of different lengths.
"""

import csv
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.files import limits
from mvgrammar.data.files.grid import Grid, trimmed

_QUOTE, _BREAK, _SPACE = b'"\n '


def split_grid(content: bytes, separator: str, skip: int) -> Grid | None:
    """The cells below the first `skip` lines. None if the text must be read a line at a time."""
    if separator == " " or not separator.isascii():
        return None
    codes = _codes(content, skip)
    special = codes == ord(separator)
    special |= codes == _BREAK
    if b'"' in content:
        special |= codes == _QUOTE
    if np.count_nonzero(special) > limits.MOST_CELLS:
        return None
    marks = np.flatnonzero(special)
    kinds = codes[marks]
    breaks = marks[kinds == _BREAK]
    quotes = marks[is_quote := kinds == _QUOTE]
    if len(quotes):
        if len(quotes) % 2 or not (special[quotes[::2] - 1] & special[quotes[1::2] + 1]).all():
            return None
        outside = ~(np.logical_xor.accumulate(is_quote) | is_quote)
        marks, kinds = marks[outside], kinds[outside]
    # `marks` now has the break before the first cell, and then the end of every cell.
    ends = np.flatnonzero(kinds == _BREAK)
    lines = np.searchsorted(breaks, marks[ends[:-1]]) + skip + 1
    lengths = np.diff(ends)
    if len(blank := np.flatnonzero(np.diff(marks[ends]) == 1)):
        marks = np.delete(marks, ends[blank + 1])
        lines, lengths = np.delete(lines, blank), np.delete(lengths, blank)
    if np.diff(marks).max(initial=0) > csv.field_size_limit():
        return None
    return Grid.of(_cells(codes, marks, quotes), None, lines, lengths, "line", separator)


def _codes(content: bytes, skip: int) -> Any:
    """A copy of the bytes, with a plain break before and after every line."""
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    start = 0
    for _ in range(skip):
        if not (start := content.find(b"\n", start) + 1):
            start = len(content)
            break
    edge = np.array([_BREAK], np.uint8)
    last = edge[:0] if content.endswith(b"\n") else edge
    return np.concatenate([edge, np.frombuffer(content, np.uint8)[start:], last])


def _cells(codes: Any, marks: Any, quotes: Any) -> Any:
    """An empty text, and then the cells. Separators and outer quotes are trimmed as spaces."""
    doubled = np.flatnonzero(quotes[1:-1:2] + 1 == quotes[2::2]) * 2 + 1
    codes[marks] = _SPACE
    codes[np.delete(quotes, np.append(doubled, doubled + 1))] = _SPACE
    bounds = pa.py_buffer(np.append(0, marks).astype(np.int64, copy=False))
    texts = trimmed(pa.LargeStringArray.from_buffers(len(marks), bounds, pa.py_buffer(codes)))
    return pc.replace_substring(texts, '""', '"') if len(doubled) else texts
