"""Where a user's values stand along a column: numbers, dates, and levels by name."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import SECONDS, as_category, as_column
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.text import text_of
from mvgrammar.scales.columns import Scaled

_WORDS = {"number": "numbers", "date": "dates", "category": "levels"}


@dataclass(frozen=True, eq=False)
class Positions(Scaled):
    """Places that a chart has laid out itself, such as those of a heatmap's rows.

    `find` gives the place of a user's value, or refuses it in the words of the argument that gave
    it. Places that are `slots` are 0, 1, 2, and so on.
    """

    find: Callable[[Any, str], float] = field(kw_only=True)
    slots: bool = True


def bounded(name: str, values: ArrayLike, low: float, high: float, what: str) -> Positions:
    """Numbers on an axis that can't grow. `what` says what they measure."""

    def find(value: Any, argument: str) -> float:
        if (
            isinstance(value, bool)
            or not isinstance(value, Real)
            or not low <= float(value) <= high
        ):
            raise DataError(
                f"{argument}={quote(value)} must be from {low:,g} to {high:,.12g}: {what}."
            )
        return float(value)

    return Positions(name, "number", np.asarray(values, dtype=float), find=find, slots=False)


def along_side(side: MatrixSide, name: str, values: ArrayLike) -> Positions:
    """A heatmap's lines or a tree's leaves, by label. 2.5 is between the third and the fourth."""

    def find(value: Any, argument: str) -> float:
        if (
            isinstance(value, float)
            and value not in side.labels
            and -0.5 <= value <= len(side) - 0.5
        ):
            return value
        if (
            isinstance(value, str)
            and side.names
            and value not in side.labels
            and value in (texts := side.texts())
        ):
            return texts.index(value)
        if len(found := side.find([value], argument)) > 1:
            raise DataError(f"{argument}={quote(value)} names {len(found)} {side.noun}s.")
        return float(found[0])

    return Positions(name, "number", np.asarray(values, dtype=float), find=find)


def has_slots(column: Scaled) -> bool:
    """Whether each of its values owns the room up to halfway to the next."""
    return column.kind == "category" or (isinstance(column, Positions) and column.slots)


def locate(column: Scaled, value: Any, argument: str) -> float:
    """The place of one value."""
    if isinstance(column, Positions):
        return column.find(value, argument)
    if column.kind == "category":
        return level_of(column, value, argument)
    given = f"{argument}={quote(value)}"
    # pandas would take a fraction for nanoseconds. A whole number is a year.
    if column.kind == "date" and isinstance(value, Real) and not isinstance(value, Integral):
        raise DataError(f"{given} is no date, and {quote(column.title)} has dates.")
    try:
        return column.place(int(value) if isinstance(value, np.integer) else value, argument)
    except DataError:
        if column.kind == "number" and isinstance(value, Real) and not isinstance(value, bool):
            raise DataError(
                f"{given} has no place on the {column.transform.name} axis of "
                f"{quote(column.title)}."
            ) from None
        raise DataError(
            f"{given} is no {column.kind}, and {quote(column.title)} has {_WORDS[column.kind]}."
        ) from None


def level_of(column: Scaled, value: Any, argument: str) -> int:
    """The place of a level, by its name in the table or as it is shown."""
    text = text_of(value)
    for names in (column.names, column.levels):
        if text in names:
            return names.index(text)
    raise DataError(
        f"{argument}={quote(value)} is not a level of {quote(column.title)}. "
        + suggest(text, column.names or column.levels)
    )


def located(column: Scaled, series: "pd.Series[Any]", argument: str) -> Scaled:
    """Another table's values along the same axis, or under the same key."""
    if isinstance(column, Positions):
        codes, values = pd.factorize(series)
        places = np.array([*(column.find(value, argument) for value in values), np.nan])
        return replace(column, values=places[codes])
    if column.kind == "category":
        other = as_category(series)
        used, codes = np.unique(other.codes, return_inverse=True)
        places = np.array([level_of(column, other.levels[k], argument) for k in used], float)
        return replace(column, values=places[codes])
    other = as_column(series)
    if other.kind != column.kind:
        raise DataError(
            f"{argument} has {_WORDS[other.kind]} in {quote(series.name)}, where the chart has "
            f"{_WORDS[column.kind]}."
        )
    if other.unit and column.unit:
        other = replace(other, values=other.values * SECONDS[other.unit] / SECONDS[column.unit])
    return replace(column, values=Scaled.of(other, column.scale).values)


def within(column: Scaled, model: Scaled) -> Scaled:
    """A category with only the levels of another, which must hold all its rows'."""
    places = pd.Index(model.levels).get_indexer(pd.Index(column.levels))
    return replace(
        column, values=places[column.codes].astype(float), levels=model.levels, names=model.names
    )


def among_levels(places: Floats, column: Scaled, model: Scaled) -> Floats:
    """Places along a category, on an axis with only some of its levels; NaN for one it lacks."""
    if model.levels == column.levels:
        return places
    kept = pd.Index(column.levels).get_indexer(pd.Index(model.levels))
    before = np.searchsorted(kept, places).astype(float)
    is_level = np.rint(places) == places
    moved = np.where(is_level, np.where(np.isin(places, kept), before, np.nan), before - 0.5)
    return np.where(np.isinf(places), places, moved)
