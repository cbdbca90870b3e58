"""Delimited text as the body of a table."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby, islice
from statistics import mode

from mvgrammar.data.errors import DataError, warn
from mvgrammar.data.files.grid import Body, TextGrid, grid_of
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.limits import check_shape
from mvgrammar.data.files.outline import find_table
from mvgrammar.data.files.regular import regular_body

# Commas come last and lose ties, since numbers and prose have them too.
_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 300
_QUOTED_CELL = re.compile(rf'(?<![^{_SEPARATORS} \n])"(?:[^"]|"")*+"(?![^{_SEPARATORS} \n])')
# Neither a comma of prose nor a decimal one.
_BARE_COMMA = re.compile(r",[^\s\d]")
_ONE_VALUE = re.compile(r"[^\w,]*\d[\d. ]*(,\d+([eE][-+]?\d+)?|(,\d{3})+(\.\d+)?)[^\w,]*|[^,]*")


class _StrayQuoteError(Exception):
    """Its argument is the line on which the cell starts."""


def delimited_body(content: bytes, hints: Hints) -> Body:
    separator, skip = hints.separator, max((hints.header_row or 0) - 1, 0)
    if declared := re.match(rb'"?sep=([ -~\t])"?[,;]*[\r\n]', content):
        separator, skip = separator or declared[1].decode(), max(skip, 1)
    # What stands in quotes is no sign of the separator, whichever that is.
    head = "".join(islice(_lines(content), skip, skip + _SAMPLE_LINES))
    sample = (_QUOTED_CELL.sub('""', head) if '"' in head else head).split("\n")
    separator = separator or _separator([line for line in sample if line.strip()])
    check_shape(1, max((line.count(separator) for line in sample), default=0))
    if not skip and (body := regular_body(content, separator, hints)):
        return body
    return find_table(_grid(content, separator, skip), hints)


def _grid(content: bytes, separator: str, skip: int) -> TextGrid:
    for strict in (True, False):
        try:
            return grid_of(_rows(content, separator, skip, strict), "line", separator)
        except _StrayQuoteError as error:
            line = error.args[0]
    raise DataError(
        f"a cell on line {line:,} opens a quote that is not closed, or is over "
        f'{csv.field_size_limit():,} characters long. Close the quote, or write it as "".'
    )


def _lines(content: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(content), encoding="utf-8")


def _rows(
    content: bytes, separator: str, skip: int, strict: bool
) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its first line.

    Unless `strict`, text may follow a closing quote. A stray quote would then swallow the lines
    after it, so a row must keep to one line.
    """
    lines: Iterator[str] = islice(_lines(content), skip, None)
    if separator == " ":
        lines = (line.strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    line = skip + 1
    try:
        for cells in reader:
            if not strict and any("\n" in cell for cell in cells):
                raise _StrayQuoteError(line)
            yield line, cells
            line = skip + reader.line_num + 1
    except csv.Error:
        raise _StrayQuoteError(line) from None


def _separator(lines: list[str]) -> str:
    """The separator that splits the longest run of lines. A lone column gets one that is absent."""
    lines = [line for line in lines if not line.startswith(("# ", "```"))] or lines
    widths = {separator: _widths(lines, separator) for separator in _SEPARATORS}
    runs = {separator: _run(found) for separator, found in widths.items()}
    even = {separator: len(set(found)) == 1 for separator, found in widths.items()}
    best = max(runs, key=lambda separator: (runs[separator], runs[separator] and even[separator]))
    lone_numbers = (
        best == ","
        and _widths(lines[:1], ",") == [1]
        and all(_ONE_VALUE.fullmatch(line.strip()) for line in lines[1:])
    )
    if lone_numbers and runs[best]:
        return "\x1f"
    if (
        best != ","
        and even[","]
        and widths[","][0] > widths[best][0] > 1
        and _BARE_COMMA.search(lines[0])
    ):
        warn(
            f"Split the lines at {best!r}, though commas would split them evenly too. "
            "If that is wrong, pass separator=','."
        )
    if runs[best] >= min(2, len(lines)) or (runs[best] and best in lines[0]):
        return best
    return " " if _is_spaced(lines) else "\x1f"


def _widths(lines: list[str], separator: str) -> list[int]:
    if separator == " ":
        lines = [line.strip() for line in lines]
    if separator == " " or any('"' in line for line in lines):
        with suppress(csv.Error):
            rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            return [len(row) for row in rows]
    # Finding that a line has none is many times quicker than counting them.
    return [line.count(separator) + 1 if separator in line else 1 for line in lines]


def _run(widths: list[int]) -> int:
    """The most rows in a row that are split, not counting narrow titles above them."""
    longest = 0
    for split, group in groupby(widths, key=lambda width: width > 1):
        if split:
            run = list(group)
            usual = mode(run)
            longest = max(longest, len(run) - next(i for i, w in enumerate(run) if w >= usual))
    return longest


def _is_spaced(lines: list[str]) -> bool:
    """Whether spaces separate the cells, as R's write.table and many instruments have it."""
    header, *rest = _widths(lines, " ")
    allowed = (header, header + 1) if lines[0].startswith(('"', " ")) else (header,)
    has_numbers = any(re.search(r"(^|\s)-?[\d.]+(\s|$)", line) for line in lines[1:])
    quoted = lines[0].startswith('"')
    return header > 1 and len(set(rest)) == 1 and rest[0] in allowed and (has_numbers or quoted)
