"""PHYLIP's distances: a line with their number, and then each row's name and distances."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product
from typing import TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.data.errors import DataError, count, quote, warn
from mvgrammar.data.files.grid import Body, grid_of
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.inference import typed_table
from mvgrammar.data.files.limits import check_shape
from mvgrammar.data.files.outline import column_names
from mvgrammar.data.files.spellings import MISSING

_Line: TypeAlias = tuple[int, str]
_Row: TypeAlias = tuple[int, str, list[str]]  # its first line's number, its name and its cells

_BLANK = ' \t\n,;|"\x1a'
_COUNT = re.compile(rf"[{_BLANK}]*+[0-9]{{1,6}}[{_BLANK}]*")
_REMARK = re.compile("# |```")
_MOST_TITLES = 8
_NUMBER = re.compile(rf"[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?|(?i:inf)|{MISSING}")
_ZERO = re.compile(r"-?0*[.,]?0*([eE][-+]?\d+)?")
_NAME_WIDTH = 10
# The columns that row i of n has. With its diagonal, a triangle is tried before one without.
_SHAPES: dict[str, Callable[[int, int], range]] = {
    "square": lambda i, n: range(n),
    "lower with zeros": lambda i, n: range(i + 1),
    "lower": lambda i, n: range(i),
    "upper": lambda i, n: range(i + 1, n),
}


class _MisfitError(Exception):
    """Its arguments are how many distances fitted the shape, and what then did not."""


def phylip_table(content: bytes, hints: Hints) -> pd.DataFrame | None:
    """The square table, or None if the file is something else."""
    head = list(islice(_lines(content, 0), _MOST_TITLES))
    counts = (at for at, (_, line) in enumerate(head[:-1]) if _COUNT.fullmatch(line))
    if hints.header_row is not None or (start := next(counts, None)) is None:
        return None
    size = int(head[start][1].strip(_BLANK))
    misfits = [(0, "")]
    separators = hints.separator or " \t;,|"
    for separator, shape, padded in product(separators, _SHAPES, (False, True)):
        if size < (3 if start else 2) or (padded and separator != " "):
            continue
        rows = partial(_rows, content, start + 1, size, separator, shape, padded)
        try:
            names = [name for _, name, _ in rows()]
        except _MisfitError as misfit:
            misfits.append(misfit.args)
        else:
            if start:
                warn(f"Skipped {count(start, 'line')} above the number of PHYLIP's rows.")
            hints.allow("PHYLIP distances", "separator", "decimal", "encoding")
            return _square(rows(), column_names(names), separator, shape, hints)
    fitted, reason = max(misfits, key=lambda misfit: misfit[0])
    if fitted < 3 or start:  # by chance, as under the title 2024
        return None
    raise DataError(
        f"it starts as PHYLIP distances between {size:,} rows, but {reason}. If it is another "
        f"table, name its header's line, as in header_row={head[1][0]}."
    )


def _lines(content: bytes, skip: int) -> Iterator[_Line]:
    """The lines that say something, with their numbers."""
    numbered = enumerate(io.TextIOWrapper(io.BytesIO(content), encoding="utf-8"), 1)
    lines = (each for each in numbered if each[1].strip(_BLANK) and not _REMARK.match(each[1]))
    return islice(lines, skip, None)


def _rows(
    content: bytes, skip: int, size: int, separator: str, shape: str, padded: bool
) -> Iterator[_Row]:
    """A row may run on over lines. A `padded` name fills ten characters, and may hold anything."""
    rest, fitted = _lines(content, skip), 0
    for row in range(size):
        number, line = next(rest, (0, ""))
        if not number:
            raise _MisfitError(fitted, f"it ends after {row:,}")
        name, cells = _named(line, separator, padded)
        wanted = len(_SHAPES[shape](row, size))
        while 0 < len(cells) < wanted:
            more = _cells(next(rest, (0, ""))[1], separator)
            if not more or not _NUMBER.fullmatch(more[0]) or len(cells) + len(more) > wanted:
                break
            cells += more
        where = f"line {number:,} ({quote(name)})"
        if len(cells) != wanted or not name or (cells and not _NUMBER.fullmatch(cells[0])):
            if shape == "square" and not row:  # a diagonal of zeros still shows what was meant
                top = islice(_lines(content, skip), 3)
                later = [_named(text, separator, padded)[1] for _, text in top]
                fitted = size**2 * _has_zero_diagonal(later)
            raise _MisfitError(fitted, f"{where} has {count(len(cells), 'cell')}, not {wanted:,}")
        if shape == "lower with zeros" and not _ZERO.fullmatch(cells[-1]):
            raise _MisfitError(fitted, f"{where} doesn't end in 0")
        fitted += wanted
        yield number, name, cells
    for number, _ in rest:
        raise _MisfitError(fitted, f"more follows on line {number:,}. Keep one table in a file")


def _has_zero_diagonal(rows: list[list[str]]) -> bool:
    return len(rows) > 1 and all(
        len(cells) > at and _ZERO.fullmatch(cells[at]) for at, cells in enumerate(rows)
    )


def _named(line: str, separator: str, padded: bool) -> tuple[str, list[str]]:
    if padded:
        return line[:_NAME_WIDTH].strip(), line[_NAME_WIDTH:].split()
    cells, words = _cells(line, separator), 1
    while separator == " " and words < len(cells) and not _NUMBER.fullmatch(cells[words]):
        words += 1
    return " ".join(cells[:words]), cells[words:]


def _cells(line: str, separator: str) -> list[str]:
    if separator == " " and '"' not in line:
        return line.split()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [text for cell in cells if (text := cell.strip())]


def _square(
    rows: Iterator[_Row], names: list[str], separator: str, shape: str, hints: Hints
) -> pd.DataFrame:
    size = len(names)
    check_shape(size, size)

    def filled() -> Iterator[tuple[int, list[str]]]:
        for row, (number, _, cells) in enumerate(rows):
            line, given = ["0"] * size, _SHAPES[shape](row, size)
            line[given.start : given.stop] = cells
            yield number, line

    grid = grid_of(filled(), "line", separator)
    table = typed_table(Body(grid, {name: at for at, name in enumerate(names)}), hints)
    for name in table.select_dtypes(exclude="number"):
        raise DataError(f"not all of the distances to {quote(name)} are numbers. Correct them.")
    values = table.to_numpy(float)
    if shape != "square":
        values = values + np.transpose(values)
    return pd.DataFrame(values, index=names, columns=names)
