"""The cells of a contingency table: all that counts and their charts know about a table."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column, as_category
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_list, is_label

_LARGEST_KEY, _LARGEST_EXACT = 2**62, 2**53


@dataclass(frozen=True, eq=False)
class Variable:
    """A categorical variable. Its codes count the levels that occur, which are at `places`.

    `dtype` holds the unused levels too, so that the others keep their colours. A `loose`
    variable is plain text, whose order is only that of the rows.
    """

    name: Hashable
    dtype: pd.CategoricalDtype
    places: Ints
    loose: bool = field(default=False, kw_only=True)

    def __len__(self) -> int:
        return len(self.places)

    def values(self, codes: Ints) -> "pd.Series[Any]":
        """The user's own values for these codes."""
        values = pd.Categorical.from_codes(self.places[codes], dtype=self.dtype)
        return pd.Series(values, name=self.name)

    @cached_property
    def column(self) -> Column:
        """The variable as charts see it, with a row for each level that occurs."""
        return as_category(self.values(np.arange(len(self))))

    @property
    def title(self) -> str:
        return self.column.title

    def texts(self, codes: Ints | None = None) -> list[str]:
        """How these codes read; by default, each level once."""
        places = self.column.codes if codes is None else self.column.codes[codes]
        return [self.column.levels[place] for place in places]


@dataclass(frozen=True, eq=False)
class Cells:
    """Distinct combinations of levels, sorted, with a row of `codes` and a count for each.

    With `extra`, the last variable was counted only to colour by. So many variables `beyond` that
    were counted only for facets. Weighted cells know their unweighted `base`. Those of a survey
    have a `sample`: each one's number of rows, and the sums of their weights and of those squared,
    in units of the largest weight.
    """

    variables: tuple[Variable, ...]
    codes: Ints
    counts: Floats
    extra: bool = False
    beyond: int = 0
    base: int | None = None
    sample: Floats | None = None

    def __len__(self) -> int:
        return len(self.counts)

    @property
    def names(self) -> list[Hashable]:
        return [variable.name for variable in self.variables]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.variables))

    @property
    def size(self) -> int:
        """The number of cells in the full table, empty ones included."""
        return math.prod(self.shape)

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def rows(self) -> float:
        """The number of observations: the total, unless that adds up a survey's weights."""
        return self.total if self.sample is None else float(self.sample[:, 0].sum())

    @property
    def freedom(self) -> int:
        """The degrees of freedom of mutual independence. Levels that nobody has add none."""
        shape = [int(np.count_nonzero(self.margin(axis))) for axis in range(len(self.variables))]
        return math.prod(shape) - 1 - sum(levels - 1 for levels in shape) if all(shape) else 0

    @property
    def whole(self) -> bool:
        """Whether the counts are whole numbers, as survey weights are not."""
        return self.total < _LARGEST_EXACT and not (self.counts % 1).any()

    def typed(self, counts: Floats) -> Floats | Ints:
        """Sums of the counts, as integers if the counts are."""
        return counts.astype(np.intp) if self.whole else counts

    def margin(self, axis: int) -> Floats:
        """The total of each level of one variable."""
        return totals(self.codes[:, axis], self.counts, self.shape[axis])

    def shares(self, given: Sequence[int] = ()) -> Floats:
        """Each cell's share of those with its levels of `given`; NaN where all are empty."""
        group, _ = groups(self.codes[:, list(given)])
        whole = totals(group, self.counts)[group]
        return self.counts / np.where(whole > 0, whole, np.nan)

    def positions(self, names: Any, argument: str) -> list[int]:
        """Where the variables that the user named are."""
        known = label_index(self.names)
        wanted = as_list(names, known)
        for name in wanted:
            if not is_label(name, known):
                raise DataError(
                    f"{argument}={quote(name)} is not among the variables counted. "
                    + suggest(name, known)
                )
        return sorted({self.names.index(name) for name in wanted})

    def take(self, cells: Any) -> Self:
        sample = None if self.sample is None else self.sample[cells]
        return replace(self, codes=self.codes[cells], counts=self.counts[cells], sample=sample)

    def gathered(self, places: Ints, codes: Ints) -> Self:
        """The cells with these `codes`, into which the present ones go at their `places`."""
        sample = self.sample
        if sample is not None:
            sample = np.column_stack([totals(places, column, len(codes)) for column in sample.T])
        counts = totals(places, self.counts, len(codes))
        return replace(self, codes=codes, counts=counts, sample=sample)

    def within(self, cells: Ints) -> Self:
        """A facet's cells, without the variables that only split them."""
        kept = len(self.variables) - self.beyond
        part = replace(self, variables=self.variables[:kept], codes=self.codes[:, :kept], beyond=0)
        return part.take(cells)

    def completed(self) -> Self:
        """With the empty cells too. Check `size` first."""
        strides = np.array([math.prod(self.shape[j + 1 :]) for j in range(len(self.shape))])
        codes = np.arange(self.size)[:, None] // strides % self.shape
        return self.gathered(self.codes @ strides, codes)


def totals(group: Ints, counts: Floats, size: int = 0) -> Floats:
    return np.asarray(np.bincount(group, counts, size), dtype=float)


def groups(codes: Ints) -> tuple[Ints, Ints]:
    """Each row's rank among the distinct rows, and those rows in sorted order."""
    key, bound = np.zeros(len(codes), dtype=np.int64), 1
    for column in codes.T:
        size = int(column.max(initial=0)) + 2  # with room for −1
        if bound * size > _LARGEST_KEY:
            key, bound = pd.factorize(key, sort=True)[0], len(codes)
        key, bound = key * size + column + 1, bound * size
    group, keys = pd.factorize(key, sort=True)
    example = np.empty(len(keys), dtype=np.intp)
    example[group] = np.arange(len(codes))
    return group, codes[example]
