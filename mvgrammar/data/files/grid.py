"""A file's cells as text, before anything is known about them."""

import datetime
import json
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import starmap
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.arrays import Bools, Ints
from mvgrammar.data.errors import DataError
from mvgrammar.data.files.limits import check_shape

# An Arrow array of strings. Arrow does the work per cell, which Python would be slow at.
Texts: TypeAlias = Any
_Result = TypeVar("_Result")

_BATCH = 200_000  # cells
_ASCII_PADDING = " \t\r\n\0\x1a"
_PADDING = _ASCII_PADDING + "\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"


@dataclass(frozen=True, eq=False)
class TextGrid:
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

    @classmethod
    def of(
        cls,
        texts: Texts,
        exact: Bools | None,
        lines: Ints,
        lengths: Ints,
        unit: str,
        separator: str | None,
    ) -> Self:
        """Lay out `texts`, which are "" and then the cells, row after row."""
        widest = int(lengths.max(initial=0))
        check_shape(len(lines), widest)
        positions = _positions(texts)
        if len(positions) == len(lines) * widest:
            at = positions.reshape(len(lines), widest)
        else:
            at = np.zeros((len(lines), widest), dtype=np.int32)
            at[np.arange(widest) < lengths[:, None]] = positions
        at = np.asfortranarray(at)  # most work goes down the columns
        if not (filled := at.any(axis=1)).any():
            raise DataError("it has no values.")
        exact = np.zeros(len(texts), dtype=bool) if exact is None else exact
        grid = cls(texts, exact, at, lines, lengths, unit, separator)
        return grid if filled.all() else grid.rows(filled)

    @classmethod
    def of_columns(cls, columns: Sequence[Texts], lines: Ints, separator: str) -> Self:
        """Lay out trimmed text, which runs down one column after another."""
        texts = pa.concat_arrays([_packed([""]), *columns])
        at = _positions(texts).reshape(-1, len(lines)).T
        lengths = np.full(len(lines), at.shape[1])
        return cls(texts, np.zeros(len(texts), dtype=bool), at, lines, lengths, "line", separator)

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
class Typed:
    """A column's values, and the decimal mark that it shows."""

    values: Any
    mark: str | None


@dataclass(frozen=True, eq=False)
class Body:
    """A table's data. Each named column is a position in `grid`, or has its type already.

    The file itself says that the columns in `text` are no numbers.
    """

    grid: TextGrid
    columns: Mapping[str, int | Typed]
    row_names: Texts | None = None
    text: Collection[str] = ()
    titles: Mapping[str, str] | None = None


def grid_of(
    rows: Iterable[tuple[int, Sequence[Any]]], unit: str, separator: str | None = None
) -> TextGrid:
    """Gather numbered rows: of text if a `separator` split them, else of any values."""
    parts, exact, batch = [_packed([""])], [False], list[str]()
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
            parts.append(_packed(batch))
            batch = []
    texts = pa.concat_arrays([*parts, _packed(batch)])
    sizes = np.array(lengths, dtype=np.intp)
    stored = None if separator else np.array(exact)
    return TextGrid.of(trimmed(texts), stored, np.array(lines), sizes, unit, separator)


def parallel_map(work: Callable[..., _Result], *arguments: Iterable[Any]) -> list[_Result]:
    """`map` on all of Arrow's cores, for work that Arrow or NumPy does."""
    if len(jobs := list(zip(*arguments, strict=True))) < 2:
        return list(starmap(work, jobs))
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        return list(pool.map(lambda job: work(*job), jobs))


def flags(answers: Any) -> Bools:
    """Arrow's booleans as NumPy's, with False for null."""
    return np.asarray(answers.fill_null(False).to_numpy(zero_copy_only=False), dtype=bool)


def matches(texts: Texts, pattern: str) -> Bools:
    """Which texts match from start to end."""
    return flags(pc.match_substring_regex(texts, f"^(?:{pattern})$"))


def text_array(texts: Texts) -> Any:
    """Text as pandas holds it by default: in its own dtype from pandas 3, and before as objects."""
    dtype = pd.Index([""]).dtype
    if isinstance(dtype, pd.StringDtype):
        return pd.array(texts, dtype=dtype)
    return texts.to_numpy(zero_copy_only=False)


def trimmed(texts: Texts) -> Texts:
    # Trimming bytes is the faster, and is enough for most files.
    if np.frombuffer(texts.buffers()[2], np.uint8).max(initial=0) < 128:
        return pc.ascii_trim(texts, _ASCII_PADDING)
    return pc.utf8_trim(texts, _PADDING)


def _positions(texts: Texts) -> Any:
    """Where each text after the first stands. The empty ones all point to the first."""
    positions = np.arange(1, len(texts), dtype=np.int32)
    positions *= pc.binary_length(texts[1:]).to_numpy() > 0
    return positions


def _packed(cells: list[str]) -> Texts:
    try:
        return pa.array(cells, pa.large_string())
    except UnicodeError:  # JSON can spell half of a surrogate pair
        return pa.array([cell.encode(errors="replace") for cell in cells], pa.large_string())


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return str(value)
