"""Which of a grid's first rows holds the column names."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Bools, Ints
from mvgrammar.data.errors import DataError, listing
from mvgrammar.data.files.grid import TextGrid
from mvgrammar.data.files.shapes import Shapes
from mvgrammar.data.files.spellings import MISSING

SAMPLE_ROWS = 300
_SAMPLE_COLUMNS = 300
_NUMBER = r"[^\pL\d]*\d[^\pL]*([eE][-+]?\d+)?"


@dataclass(frozen=True, eq=False)
class _Sample:
    """What the cells at a grid's top left look like, and which columns the data uses."""

    filled: Bools
    numbers: Bools
    words: Bools
    used: Bools
    numeric: Bools

    @classmethod
    def of(cls, grid: TextGrid) -> Self:
        at = grid.at[:SAMPLE_ROWS, :_SAMPLE_COLUMNS]
        filled, (numbers, words) = at > 0, numbers_and_words(grid, at)
        sizes = filled.sum(axis=1)
        rows = np.flatnonzero(sizes >= min(2, sizes.max()))
        data = rows[len(rows) // 2 :]
        used = filled[data].mean(axis=0) >= 0.5
        numeric = numbers[data].sum(axis=0) > 2 * words[data].sum(axis=0)
        return cls(filled, numbers, words, used, numeric)


def numbers_and_words(grid: TextGrid, at: Ints) -> tuple[Bools, Bools]:
    """What some of a grid's cells look like. A missing value is neither."""
    shapes = Shapes.of(grid.texts.take(at.ravel()))
    numbers = shapes.match(_NUMBER).reshape(at.shape)
    return numbers, ~numbers & ~shapes.match(MISSING).reshape(at.shape)


def find_header(grid: TextGrid) -> int:
    """The first row that spans the table, unless a fuller row of words comes before the data."""
    sample = _Sample.of(grid)
    used = np.flatnonzero(sample.used)
    spans = sample.filled[:, used].sum(axis=1)
    complete = np.asarray(sample.filled[:, used[1:] if len(used) > 1 else used].all(axis=1))
    if grid.separator:  # a header with no cell over the row names is complete too
        complete |= (spans == len(used) - 1) & (spans > 1) & (grid.lengths[: len(spans)] == spans)
    wide = (spans > len(used) / 2) | complete
    all_words = np.asarray(sample.words[:, sample.numeric].all(axis=1) & sample.numeric.any())
    top = int(np.argmax(wide))
    for row in range(top + 1, len(spans)):
        if not wide[row]:
            continue
        if not all_words[row]:
            break
        first = grid.row(top)[0]
        is_title = first.startswith("#") or first.endswith(":") or not complete[top]
        apart = grid.is_apart(row) or not wide[row - 1]
        fuller = spans[row] > spans[top]
        if complete[row] and (is_title or fuller or (apart and spans[row] == spans[top])):
            top = row
    _check_names(grid, sample, top)
    return top


def _check_names(grid: TextGrid, sample: _Sample, top: int) -> None:
    """Refuse a header of numbers, unless they are evidently labels, as years are."""
    over_numbers = sample.numeric & sample.filled[top]
    if len(grid) < 2 or not sample.numbers[top, over_numbers].any():
        return
    if sample.words[top, over_numbers].any():
        return
    cells = grid.row(top)[:_SAMPLE_COLUMNS]
    has_corner = not sample.filled[top, np.argmax(sample.used)]
    labels = [cell for cell, over in zip(cells, over_numbers, strict=True) if over]
    if has_corner or _are_labels(labels, titled=bool(sample.words[top].any())):
        return
    line = grid.lines[top]
    raise DataError(
        f"{grid.place(top)} ({listing(filter(None, cells), 4)}) could be column names or data. "
        f"Pass header_row={line} if they are names, or header_row=0 if the file has none."
    )


def _are_labels(cells: list[str], titled: bool) -> bool:
    """Whether numbers run as years, ranges, doses or wavelengths do, or as pandas' 0, 1, 2."""
    if len(cells) < 2 or len(set(cells)) < len(cells):
        return False
    if all(re.fullmatch(r"[<>≤≥].+|.+\+|\d+ ?[-–/] ?\d+([-/]\d+)?", cell) for cell in cells):
        return titled
    if not all(re.fullmatch(r"\d+([.,]\d+)?", cell) for cell in cells):
        return False
    values = np.array([float(cell.replace(",", ".")) for cell in cells])
    steps = np.diff(values)
    if not ((steps > 0).all() or (steps < 0).all()):
        return False
    years = all(re.fullmatch(r"(18|19|20)\d\d", cell) for cell in cells)
    counting = cells == [str(number) for number in range(len(cells))]
    even = len(cells) > 2 and np.allclose(steps, steps[0])
    return years or counting or (titled and (even or len(cells) > 7))


def is_units(body: TextGrid) -> bool:
    """Whether the first row has only units, over the numeric columns and nowhere else."""
    if len(body) < 3:
        return False
    sample = _Sample.of(body)
    cells = np.array(body.row(0)[:_SAMPLE_COLUMNS])
    units = (sample.words[0] & ~np.char.startswith(cells, "<")) | (cells == "-")
    only_units = (units == sample.filled[0]).all() and not (units & ~sample.numeric).any()
    return bool(only_units and units.sum() >= min(2, len(cells) - 1) and len(cells) > 1)
