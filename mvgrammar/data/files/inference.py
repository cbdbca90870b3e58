"""Columns of text as numbers, dates, booleans or text."""

import unicodedata
from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.arrays import Bools, Ints
from mvgrammar.data.errors import DataError, count, quote, warn
from mvgrammar.data.files.dates import DATE, Dates
from mvgrammar.data.files.grid import (
    Body,
    TextGrid,
    Texts,
    Typed,
    flags,
    matches,
    parallel_map,
    text_array,
)
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.lookalikes import report_lookalikes
from mvgrammar.data.files.numbers import PLAIN, Numerals, as_numbers
from mvgrammar.data.files.shapes import Shapes
from mvgrammar.data.files.simple import simple_numbers
from mvgrammar.data.files.spellings import BOOLEANS, MISSING, SURE_MISSING
from mvgrammar.data.titles import set_titles

_CODE = r"0\d+"
_HAS_DIGIT = r"(?i).*(\p{Nd}|inf|∞).*"
# From so many rows, threads save more than they cost.
_MANY = 3000


@dataclass(frozen=True, eq=False)
class _TextColumn:
    """A column's distinct texts, missing values aside, and each row's position among them."""

    name: str
    grid: TextGrid
    coded: Any  # the column as it was written, dictionary-encoded
    shapes: Shapes
    positions: Any
    counts: Ints
    exact: Bools

    @classmethod
    def of(cls, name: str, grid: TextGrid, position: int) -> Self:
        coded = grid.column(position).dictionary_encode()
        shapes, at = Shapes.of(coded.dictionary), coded.indices.to_numpy()
        present = ~shapes.match(MISSING)
        positions = pa.array(np.cumsum(present) - 1, mask=~present).take(coded.indices)
        exact = np.zeros(len(present), dtype=bool)
        exact[at[grid.exact[grid.at[:, position]]]] = True
        counts = np.bincount(at, minlength=len(present))[present]
        return cls(name, grid, coded, shapes.only(present), positions, counts, exact[present])

    @property
    def texts(self) -> Texts:
        return self.shapes.texts

    def mostly(self, chosen: Bools) -> bool:
        return bool(self.counts[chosen].sum() > self.counts.sum() / 2)

    @cached_property
    def is_code(self) -> bool:
        return bool(self.shapes.match(_CODE).any()) and self.mostly(self.shapes.match(r"\d+"))

    @cached_property
    def numerals(self) -> Numerals | None:
        if self.dates or self.is_code or not self.mostly(self.shapes.match(_HAS_DIGIT)):
            return None
        if self.shapes.match(r"\d+-").all():  # ages from 50-, not debts
            return None
        numerals = Numerals.of(self.shapes, self.exact)
        return numerals if self.mostly(numerals.possible) else None

    @cached_property
    def mark(self) -> str | None:
        return self.numerals.mark(self.counts) if self.numerals else None

    @cached_property
    def dates(self) -> Dates | None:
        if not self.mostly(self.shapes.match(DATE)):
            return None
        dates = Dates.of(self.shapes)
        return dates if any(self.mostly(r.fits) for r in dates.readings.values()) else None

    def words(self, missing: str) -> Any:
        return _words(self.coded.dictionary, missing).take(self.coded.indices.to_numpy())

    def first(self, text: str) -> str:
        """Where a text first stands, for a message."""
        place = self.grid.place(self.coded.dictionary_decode().index(text).as_py())
        return f"{place} has {quote(text)} in the column {quote(self.name)}"


def typed_table(body: Body, hints: Hints) -> pd.DataFrame:
    """Give each column its type. What one column leaves open, the others may settle."""
    as_text = hints.text_columns(body.columns) | set(body.text)
    whole_file = not any(isinstance(at, Typed) for at in body.columns.values())
    simple = simple_numbers(body.grid, hints.decimal, whole_file)
    columns = {
        name: simple.get(at, at) if isinstance(at, int) and name not in as_text else at
        for name, at in body.columns.items()
    }
    rest = {name: at for name, at in columns.items() if isinstance(at, int)}
    each: Any = map if len(body.grid) < _MANY else parallel_map
    looked = each(partial(_first_look, body.grid, as_text), rest, rest.values())
    values: dict[str, Any] = columns | dict(zip(rest, looked, strict=True))
    marks = {
        column.mark: name
        for name, column in values.items()
        if isinstance(column, Typed | _TextColumn)
    }
    others = [column for column in values.values() if isinstance(column, _TextColumn)]
    values |= {name: column.values for name, column in values.items() if isinstance(column, Typed)}
    if {".", ","} <= marks.keys() and hints.decimal is None:
        warn(
            f"Read {quote(marks[','])} with a decimal comma, and {quote(marks['.'])} with a point. "
            f"If its commas are not decimal, pass text={quote(marks[','])}."
        )
    values |= _typed(others, hints, {mark for mark in marks if mark})
    table = pd.DataFrame(values, index=pd.RangeIndex(len(body.grid)))
    if body.row_names is not None:
        table.index = row_index(body.row_names)
    report_lookalikes(table)
    return set_titles(table, body.titles or {})


def _first_look(grid: TextGrid, as_text: Container[Any], name: str, position: int) -> Any:
    """A column's values if it must stay text, or else its cells."""
    if name in as_text:
        return _words(grid.column(position), "")
    return _TextColumn.of(name, grid, position)


def _typed(columns: list[_TextColumn], hints: Hints, marks: set[str]) -> dict[str, Any]:
    orders = {order for cells in columns if cells.dates and (order := cells.dates.order())}
    values = {}
    for cells in columns:
        if cells.numerals:
            mark = hints.decimal or cells.mark or _mark(cells, cells.numerals, marks)
            values[cells.name] = _numbers(cells, cells.numerals, mark)
        elif cells.dates:
            order = hints.dates or cells.dates.order() or _order(cells, cells.dates, orders)
            values[cells.name] = _dates(cells, cells.dates, order)
        else:
            values[cells.name] = _others(cells)
    return values


def _mark(cells: _TextColumn, numerals: Numerals, elsewhere: set[str]) -> str:
    """The decimal mark of a column whose own cells don't show it."""
    if len(elsewhere) == 1:
        return next(iter(elsewhere))
    text = numerals.doubtful()
    # Semicolons are the habit of places where 1.234 is over a thousand.
    if text is None or ("," not in text and cells.grid.separator != ";"):
        return "."
    mark, other = (",", ".") if "," in text else (".", ",")
    raise DataError(
        f"{cells.first(text)}, and nothing shows what its {quote(mark)} means. Pass "
        f"decimal={quote(mark)} if it marks decimals, or decimal={quote(other)} if thousands."
    )


def _order(cells: _TextColumn, dates: Dates, elsewhere: set[str]) -> str:
    """The order of day and month in a column whose own cells don't show it."""
    if len(elsewhere) == 1:
        return next(iter(elsewhere))
    if text := dates.doubtful():
        raise DataError(
            f"{cells.first(text)}, and nothing shows which number is the month. "
            "Pass dates='day-first' or dates='month-first'."
        )
    return "day-first"


def _numbers(cells: _TextColumn, numerals: Numerals, mark: str) -> Any:
    reading = numerals.read(mark, cells.counts)
    if reading.fits.all():
        numbers = as_numbers(reading.values, cells.positions)
        return cells.words(MISSING) if numbers is None else numbers
    _report_strays(cells, reading.fits, "numbers")
    # With the numbers spelled plainly, an analysis finds the same stray cells.
    texts = pc.coalesce(reading.values, cells.texts)
    if (matches(texts, PLAIN) != reading.fits).any():
        texts = cells.texts
    return _words(texts.take(cells.positions).fill_null(""), "")


def _dates(cells: _TextColumn, dates: Dates, order: str) -> Any:
    reading = dates.readings[order]
    if not reading.fits.all():
        _report_strays(cells, reading.fits, "dates")
        return cells.words(MISSING)
    if text := dates.short_year():
        warn(f"Took years of two digits to be from 1969 to 2068: {cells.first(text)}.")
    return reading.values.array.take(cells.positions.fill_null(-1).to_numpy(), allow_fill=True)


def _report_strays(cells: _TextColumn, fits: Bools, kind: str) -> None:
    first = cells.first(str(cells.texts[int(np.argmin(fits))]))
    warn(
        f"A column of {kind} stays text, for {count(cells.counts[~fits].sum(), 'stray cell')}: "
        f"{first}. Correct or empty such cells, or pass text={quote(cells.name)} if it is text."
    )


def _others(cells: _TextColumn) -> Any:
    """Booleans, codes, words, or nothing at all."""
    if not len(cells.texts) and matches(cells.coded.dictionary, f"{SURE_MISSING}|NA|N/A").all():
        return np.full(len(cells.coded), np.nan)
    if 0 < len(cells.texts) <= 6:
        spelled = [text.lower() for text in cells.texts.to_pylist()]
        letters = set(cells.texts.to_pylist()) == {"T", "F"}
        for true, false in [("t", "f")] if letters else BOOLEANS:
            if set(spelled) <= {true, false}:
                truths = pa.array([text == true for text in spelled]).take(cells.positions)
                if truths.null_count:
                    return pd.arrays.BooleanArray(flags(truths), flags(truths.is_null()))
                return flags(truths)
    return cells.words(MISSING if cells.is_code else SURE_MISSING)


def _words(texts: Texts, missing: str) -> Any:
    """Text, with one spelling for each accent, so that equal levels are equal."""
    if (absent := Shapes.of(texts).match(missing)).any():
        texts = pc.if_else(absent, pa.scalar(None, texts.type), texts)
    if not pc.all(pc.string_is_ascii(texts), min_count=0).as_py():
        coded = texts.dictionary_encode()
        composed = [unicodedata.normalize("NFC", text) for text in coded.dictionary.to_pylist()]
        texts = pa.array(composed, texts.type).take(coded.indices)
    return text_array(texts)


def row_index(names: Texts) -> "pd.Index[Any]":
    """Row names. Those that only count the rows, from 0 or from 1, say nothing."""
    if not Shapes.of(names).match(r"0|[1-9]\d{0,14}").all():
        labels: pd.Index[Any] = pd.Index(_words(names, ""))
        return labels
    numbers = np.array(names.cast(pa.int64()))
    counting = (np.diff(numbers) == 1).all() and (numbers[:1] <= 1).all()
    return pd.RangeIndex(len(numbers)) if counting else pd.Index(numbers)
