"""Placing new rows on a fit's axes."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import mean
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import as_category
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import Blocks, Some, derived, size_of, whole
from mvgrammar.data.numeric.matrix import Missing, NumericMatrix, values_of
from mvgrammar.data.numeric.transforms import NO_TRANSFORM, DataTransform
from mvgrammar.data.text import distinct, text_of

MOST_LEVELS = 100


@dataclass(frozen=True, eq=False)
class Standardizer:
    """A fit's own columns, centre and scale. NaN stays NaN, unless `fill` gives their values.

    A `transform` comes after the filling. It reads its own `inputs`, as a row's total includes
    the columns that the fit then left out.
    """

    names: tuple[Hashable, ...]
    center: Floats
    scale: Floats
    fill: Floats | None = None
    transform: DataTransform = NO_TRANSFORM
    inputs: tuple[Hashable, ...] = ()

    @classmethod
    def of(cls, matrix: NumericMatrix, center: Floats, scale: Floats, missing: Missing) -> Self:
        raw = matrix.raw or matrix
        fill = mean(raw.numbers, raw.weights) if missing == "mean" else None
        return cls(matrix.names, center, scale, fill, matrix.transform, raw.names)

    @property
    def steps(self) -> tuple[str, ...]:
        """What it does, in words."""
        done = {
            "any gaps filled with the mean": self.fill is not None,
            "centred": self.center.any(),
            "scaled": (self.scale != 1).any(),
        }
        filling, *others = (step if flag else "" for step, flag in done.items())
        return tuple(filter(None, [filling, *self.transform.steps, *others]))

    def __call__(self, frame: pd.DataFrame) -> Floats:
        inputs = self.inputs or self.names
        require_columns(frame, inputs)
        values = values_of(frame, inputs)
        gaps = ~np.isfinite(values)
        if self.fill is not None:
            warn_of_filled(int(gaps.sum()))
        values = np.where(gaps, np.nan if self.fill is None else self.fill, values)
        if self.transform:
            values[np.isnan(values).any(axis=1)] = np.nan
            values = whole(self.transform.applied(values, inputs, frame.index))
            values = values[:, label_index(inputs).get_indexer(label_index(self.names))]
        return (values - self.center) / self.scale


@dataclass(frozen=True, eq=False)
class Projection:
    """Scores as a linear function of the standardized columns."""

    standardize: Standardizer
    coefficients: Floats

    def __call__(self, frame: pd.DataFrame) -> Floats:
        return self.standardize(frame) @ self.coefficients


def warn_of_filled(gaps: int) -> None:
    if gaps:
        warn(f"Filled {count(gaps, 'missing value')} with the fit's mean.")


def warn_of_unplaced(rows: int) -> None:
    if rows:
        lost = count(rows, "new row")
        warn(f"Left out {lost} that can't be placed, for missing or unknown values.")


def require_columns(frame: pd.DataFrame, names: tuple[Hashable, ...]) -> None:
    """Refuse new rows that lack a column of the fit."""
    if absent := [name for name in names if name not in frame.columns]:
        raise DataError(
            f"The new rows lack {listing(absent)}. Columns are matched by name, "
            f"and the new rows have {listing(frame.columns)}."
        )


@dataclass(frozen=True, eq=False)
class Indicators:
    """Categorical columns as a 0/1 column for each of their levels.

    A row with a level that the fit never saw is NaN.
    """

    levels: Mapping[Hashable, tuple[str, ...]]

    @classmethod
    def of(cls, frame: pd.DataFrame, names: Sequence[Hashable]) -> Self:
        """The levels that occur in these columns."""
        columns = {name: as_category(frame[name]) for name in names}
        used = {n: tuple(compress(c.levels, np.bincount(c.codes))) for n, c in columns.items()}
        return cls(used)

    def checked(self) -> Self:
        """Refuse more levels than a map can show."""
        for question, levels in self.levels.items():
            if len(levels) > MOST_LEVELS:
                raise DataError(
                    f"{quote(question)} has {len(levels):,} levels, past the limit of "
                    f"{MOST_LEVELS}. Bin it with pandas.qcut, or lump its rare levels."
                )
        return self

    @property
    def names(self) -> tuple[str, ...]:
        pairs = ((name, level) for name, all_ in self.levels.items() for level in all_)
        return tuple(distinct(f"{text_of(name)}: {level}" for name, level in pairs))

    def __call__(self, frame: pd.DataFrame) -> Floats:
        return whole(self.blocks(frame))

    def blocks(self, frame: pd.DataFrame) -> Blocks:
        require_columns(frame, tuple(self.levels))
        answers = [(_codes(frame[name], known), len(known)) for name, known in self.levels.items()]

        def read(rows: Some) -> Floats:
            parts = [np.empty((0, size_of(rows, len(frame))))]
            for codes, size in answers:
                chosen = np.arange(size)[:, None] == codes[rows]
                parts.append(np.where(codes[rows] < 0, np.nan, chosen))
            return np.vstack(parts).T

        return derived((len(frame), len(self.names)), read)


@dataclass(frozen=True, eq=False)
class MixedProjection:
    """Scores as a linear function of numeric columns, followed by the indicators of levels.

    Given `products`, it is a function of those instead.
    """

    numbers: Standardizer
    indicators: Indicators
    center: Floats
    coefficients: Floats
    products: Sequence[tuple[int, ...]] = ()

    def __call__(self, frame: pd.DataFrame) -> Floats:
        values = np.hstack([self.numbers(frame), self.indicators(frame)])
        values = multiplied(values, self.products) if self.products else values
        return (values - self.center) @ self.coefficients


def multiplied(values: Floats, products: Sequence[tuple[int, ...]]) -> Floats:
    """A column for each product of the columns at some places."""
    result = values[:, [places[0] for places in products]]
    for j, places in enumerate(products):
        for place in places[1:]:
            result[:, j] *= values[:, place]
    return result


def _codes(series: "pd.Series[Any]", levels: tuple[str, ...]) -> Ints:
    """Each row's place among the levels; −1 if it has none."""
    column = as_category(series)
    return pd.Index(levels).get_indexer(pd.Index(column.levels))[column.codes]
