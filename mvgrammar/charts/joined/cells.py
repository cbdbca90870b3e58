"""Which rows and columns of a figure each chart takes."""

import re
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.errors import DataError, count, quote


@dataclass(frozen=True)
class Cell:
    rows: range
    columns: range


def in_rows(charts: int, columns: int) -> list[Cell]:
    """One chart after another, so many to a row."""
    places = (divmod(number, columns) for number in range(charts))
    return [Cell(range(row, row + 1), range(column, column + 1)) for row, column in places]


def from_letters(layout: object, charts: int) -> tuple[list[Cell], tuple[int, int]]:
    """The cells of a layout such as "aab;cdd", in its letters' order, and its rows and columns."""
    if not isinstance(layout, str) or not re.fullmatch(r"[A-Za-z.;\s]+", layout):
        raise DataError(
            f"layout={quote(layout)} must be letters, with ; between rows and . for an empty "
            "place, as in 'aab;cdd'."
        )
    rows = ["".join(row.split()) for row in re.split(r"[;\n]", layout.lower()) if row.strip()]
    if len(set(map(len, rows))) != 1:
        raise DataError(f"The rows of layout={quote(layout)} differ in length. Fill them with '.'.")
    grid, cells = np.array([list(row) for row in rows]), []
    for letter in sorted(set(grid.flat) - {"."}):
        down, across = np.nonzero(grid == letter)
        cell = Cell(range(down.min(), down.max() + 1), range(across.min(), across.max() + 1))
        if len(down) != len(cell.rows) * len(cell.columns):
            raise DataError(f"In layout={quote(layout)}, the letter {letter} is not one rectangle.")
        cells.append(cell)
    if len(cells) != charts:
        raise DataError(
            f"layout={quote(layout)} has {count(len(cells), 'letter')}, and there "
            f"{'is' if charts == 1 else 'are'} {count(charts, 'chart')}."
        )
    return cells, (len(rows), len(rows[0]))
