"""A file's cells as text, before anything is known about them."""

import datetime
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.arrays import Bools, Ints
from mvgrammar.data.errors import DataError
from mvgrammar.data.files.limits import check_shape

# An Arrow array of strings. Arrow does the work per cell, which Python would be slow at.
Texts: TypeAlias = Any

_BATCH = 200_000  # cells
_PADDING = " \t\r\n\0\x1a\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of trimmed text, none of them empty.

    `at` gives each cell's position in `texts`, whose first entry is "". `exact` marks the texts
    that the file stored as numbers, so that their point is surely a decimal point.
    `lines` numbers the rows as the user sees them, and `lengths` counts their cells as written.
    """

    texts: Texts
    exact: Bools
    at: Any
    lines: Ints
    lengths: Ints
    unit: str
    separator: str | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self, which: Any) -> Self:
        return replace(
            self, at=self.at[which], lines=self.lines[which], lengths=self.lengths[which]
        )

    def row(self, position: int) -> list[str]:
        cells: list[str] = self.texts.take(self.at[position]).to_pylist()
        return cells

    def column(self, position: int) -> Texts:
        return self.texts.take(self.at[:, position])

    def is_apart(self, position: int) -> bool:
        """Whether an empty row comes before this one. In text, a row may take several lines."""
        breaks = "".join(self.row(position - 1)).count("\n") if self.separator else 0
        return bool(self.lines[position] > self.lines[position - 1] + breaks + 1)

    def place(self, position: int) -> str:
        return f"{self.unit} {self.lines[position]:,}"


@dataclass(frozen=True, eq=False)
class Body:
    """A table's data, with the name and the position in `grid` of each of its columns."""

    grid: Grid
    columns: dict[str, int]
    row_names: int | None = None


def grid_of(
    rows: Iterable[tuple[int, Sequence[Any]]], unit: str, separator: str | None = None
) -> Grid:
    """Gather numbered rows: of text if a `separator` split them, else of any values."""
    parts, exact, batch = [_trimmed([""])], [False], list[str]()
    lines, lengths, widest = [], [], 0
    for line, cells in rows:
        if separator is None:
            exact.extend(type(cell) is float for cell in cells)
            cells = [_text(cell) for cell in cells]
        if not cells:
            continue
        batch.extend(cells)
        lines.append(line)
        lengths.append(len(cells))
        if len(cells) > widest or len(batch) > _BATCH:
            widest = max(widest, len(cells))
            check_shape(len(lines), widest)
            parts.append(_trimmed(batch))
            batch = []
    check_shape(len(lines), widest)
    texts = pa.concat_arrays([*parts, _trimmed(batch)])
    sizes = np.array(lengths, dtype=np.intp)
    positions = np.arange(1, len(texts), dtype=np.int32)
    at = np.zeros((len(lines), widest), dtype=np.int32)
    at[np.arange(widest) < sizes[:, None]] = positions * ~flags(pc.equal(texts[1:], ""))
    if not at.any():
        raise DataError("it has no values.")
    marks = np.zeros(len(texts), dtype=bool) if separator else np.array(exact)
    return Grid(texts, marks, at, np.array(lines), sizes, unit, separator).rows(at.any(axis=1))


def flags(answers: Any) -> Bools:
    """Arrow's booleans as NumPy's, with False for null."""
    return np.asarray(answers.fill_null(False).to_numpy(zero_copy_only=False), dtype=bool)


def matches(texts: Texts, pattern: str) -> Bools:
    """Which texts match from start to end."""
    return flags(pc.match_substring_regex(texts, f"^(?:{pattern})$"))


def _trimmed(cells: list[str]) -> Texts:
    try:
        texts = pa.array(cells, pa.large_string())
    except UnicodeError:  # JSON can spell half of a surrogate pair
        texts = pa.array([cell.encode(errors="replace") for cell in cells], pa.large_string())
    return pc.utf8_trim(texts, _PADDING)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return str(value)
