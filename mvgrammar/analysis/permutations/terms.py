"""The columns that a test asks about, as numbers."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.permutations.interactions import Parts, products_of
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import as_category, as_column, kind_of
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.numeric.constants import is_constant

MOST_CELLS = 200_000_000


@dataclass(frozen=True, eq=False)
class Term:
    """One column of numbers, or a 0/1 column for each level but the first.

    An interaction has the products of the columns of its `parts`.
    """

    name: Hashable
    columns: Floats
    parts: frozenset[Hashable] = frozenset()

    def is_within(self, other: Self) -> bool:
        """Whether the other is an interaction that holds this term."""
        return (self.parts or {self.name}) < other.parts

    @classmethod
    def of(cls, series: "pd.Series[Any]") -> Self:
        """A column with no missing values."""
        if kind_of(series) == "category":
            return cls.of_levels(series)
        values = as_column(series).values[:, None]
        if np.isnan(values).any():
            raise DataError(f"{quote(series.name)} has infinite values. Leave out their rows.")
        if is_constant(values)[0]:
            raise _constant(series.name)
        return cls(series.name, values)

    @classmethod
    def of_levels(cls, series: "pd.Series[Any]") -> Self:
        codes, levels = sorted_levels(series)
        if len(levels) < 2:
            raise _constant(series.name)
        if len(levels) == len(codes):
            raise DataError(
                f"{quote(series.name)} is different in every row, so it makes no groups. "
                "Choose a column whose values repeat."
            )
        if len(single := levels[np.bincount(codes) == 1]):
            warn(
                f"{quote(series.name)} has {count(len(single), 'group')} of one row "
                f"({listing(single.tolist())}). Such a group has no spread of its own, so the test "
                "can't tell it from an outlier. Leave it out, or join it to another."
            )
        return cls(series.name, indicators(codes, series.name)[:, 1:])


def terms_of(terms: Parts, columns: "Mapping[Hashable, pd.Series[Any]]") -> list[Term]:
    plain = {name: Term.of(series) for name, series in columns.items()}
    factors = [name for name, series in columns.items() if kind_of(series) == "category"]
    choices = {name: list(term.columns.T) for name, term in plain.items()}
    for name in factors:
        choices[name].insert(0, 1 - plain[name].columns.sum(axis=1))
    rows = len(next(iter(columns.values())))
    return [
        plain[name]
        if len(terms[name]) == 1
        else Term(name, np.column_stack(list(map(math.prod, products))), frozenset(terms[name]))
        for name, products in products_of(terms, choices, factors, MOST_CELLS // rows).items()
    ]


def check_aliased(term: Term, others: Sequence[Term], df: int, advice: str) -> None:
    """Tell if a term adds fewer degrees of freedom to the others than it has columns."""
    names = listing(other.name for other in others) or "the mean"
    if not df:
        raise DataError(
            f"{quote(term.name)} is aliased: it follows from {names}, and so has nothing left to "
            f"explain. Leave it out, or {advice}."
        )
    if df < term.columns.shape[1]:
        kind = "an interaction with empty cells" if term.parts else "a nested term"
        warn(
            f"{quote(term.name)} is partly aliased with {names}, as {kind} is, so it adds "
            f"{count(df, 'degree')} of freedom and not {term.columns.shape[1]:,}."
        )


def sorted_levels(series: "pd.Series[Any]") -> tuple[Ints, Any]:
    """Each row's level, and the levels that occur, in an order that the rows' doesn't change."""
    column = as_category(series)
    levels, codes = np.unique(np.take(column.levels, column.codes), return_inverse=True)
    return codes, levels


def indicators(codes: Ints, name: Hashable) -> Floats:
    levels = int(codes.max()) + 1
    if len(codes) * levels > MOST_CELLS:
        raise DataError(
            f"{len(codes):,} rows × the {levels:,} levels of {quote(name)} is past the limit of "
            f"{MOST_CELLS:,} cells. Lump the rare levels, or test a sample."
        )
    return np.asarray(codes[:, None] == np.arange(levels), dtype=float)


def _constant(name: Hashable) -> DataError:
    return DataError(f"{quote(name)} is the same in every row, so there is nothing to compare.")
