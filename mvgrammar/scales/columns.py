"""A column under its scale: titled, with its levels in order and its numbers transformed."""

import datetime
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import compress
from numbers import Real
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import SECONDS, Column, milliseconds_of
from mvgrammar.data.errors import DataError, count, quote, warn
from mvgrammar.data.formats import is_format
from mvgrammar.data.text import distinct
from mvgrammar.layout.dates import moment_texts
from mvgrammar.layout.ticks import bent_ticks, loose_format, loose_texts, tick_texts, ticks
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.transforms import LINEAR, Transform
from mvgrammar.spec.values import significant

Limits: TypeAlias = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Scaled(Column):
    """`values` are transformed, and `levels` are as shown. `names` are the levels in the table."""

    scale: Scale = field(default_factory=Scale)
    label: str | None = None
    names: tuple[str, ...] = ()
    ordered: bool = False

    @classmethod
    def of(cls, column: Column, scale: Scale, label: str | None = None) -> Self:
        """The scale's fields must be those for the column's kind."""
        shown = cls(**vars(column), scale=scale, label=label)
        return shown._arranged() if column.kind == "category" else shown._transformed()

    def _arranged(self) -> Self:
        first = [name for name in self.scale.order or () if name in self.levels]
        names = tuple(dict.fromkeys([*first, *self.levels]))
        values, labels = self.values, self.scale.labels or {}
        if names != self.levels:
            values = pd.Index(names).get_indexer(pd.Index(self.levels))[self.codes].astype(float)
        levels = tuple(distinct(labels.get(name, name) for name in names))
        return replace(self, values=values, levels=levels, names=names)

    def _transformed(self) -> Self:
        pattern, (low, high) = self.scale.format, self.limits
        if pattern is not None and not (
            "%" in pattern[:-1] if self.kind == "date" else is_format(pattern)
        ):
            examples = "'%b %Y'" if self.kind == "date" else "',.0f', '.1%' or '$~s'"
            raise self.refusal(f"format={quote(pattern)} is not a format such as {examples}")
        if low is not None and high is not None and low >= high:
            turn = "" if self.is_reversed else ". To turn the axis, add transform='reverse'"
            raise self.refusal(f"limits must rise{turn}")
        if not self.transform.bends:
            return self
        if self.kind == "date":
            raise self.refusal(f"dates can't take transform={self.scale.transform!r}")
        values = self.transform.forward(self.values)
        if lost := int(np.isnan(values).sum() - np.isnan(self.values).sum()):
            which = "zero or negative" if self.transform.name == "log" else "negative"
            fault = (
                f"A {self.scale.transform} scale can't place {count(lost, 'value')} of "
                f"{quote(self.name)} ({which})"
            )
            remedy = (
                "If they are p-values rounded to 0, replace them with a bound, such as 1e-300"
                if self.is_reversed
                else "transform='symlog' keeps them"
            )
            if np.isnan(values).all():
                raise DataError(f"{fault}. {remedy}.")
            warn(f"{fault}: left out. {remedy}.")
        return replace(self, values=values)

    def refusal(self, fault: str) -> DataError:
        return DataError(f"In the scale of {quote(self.name)}, {fault}.")

    @property
    def title(self) -> str:
        titles = self.scale.title, self.label, super().title
        return next(title for title in titles if title is not None)

    @property
    def transform(self) -> Transform:
        """A "neglog" scale is a log scale that `is_reversed`."""
        name = self.scale.transform
        return LINEAR if name in (None, "reverse") else Transform(str(name).removeprefix("neg"))

    @property
    def is_reversed(self) -> bool:
        return self.scale.transform in ("reverse", "neglog")

    @property
    def limits(self) -> Limits:
        low, high = (
            None if end is None or end in (np.inf, -np.inf) else self.place(end, "limits")
            for end in self.scale.limits or (None, None)
        )
        return low, high

    @property
    def breaks(self) -> Floats | None:
        if self.scale.breaks is None:
            return None
        return np.unique([self.place(value, "breaks") for value in self.scale.breaks])

    def place(self, value: Any, argument: str) -> float:
        """Where a value of the user's stands among `values`."""
        if self.kind == "date":
            try:
                moment = pd.Timestamp(str(value) if isinstance(value, int) else value)
            except (ValueError, TypeError):
                raise self.refusal(f"{argument} has {quote(value)}, which is no date") from None
            value = milliseconds_of(pd.Series([moment]))[0]
        elif self.unit and isinstance(value, datetime.timedelta):
            value = value.total_seconds() / SECONDS[self.unit]
        if isinstance(value, bool) or not isinstance(value, Real):
            raise self.refusal(f"{argument} has {quote(value)}, which is no number")
        if not np.isfinite(place := float(self.transform.forward(float(value)))):
            raise self.refusal(f"{argument} has {quote(value)}, which the scale can't place")
        return place

    def shown(self, places: ArrayLike) -> Floats:
        """Places along the scale as the user's numbers."""
        if not self.transform.bends:
            return np.asarray(places, dtype=float)
        return significant(self.transform.inverse(places), 12)

    def reading(self, values: Floats, at: Floats) -> Floats:
        """What a reader is told of numbers that stand at these places along the other axis."""
        return values

    def ticks(
        self, low: float, high: float, pixels: float, spacing: float, whole: bool = False
    ) -> Floats:
        """The places of numbers that are round in the user's units."""
        if not self.transform.bends:
            return ticks(low, high, pixels, spacing=spacing, whole=whole)
        values = bent_ticks(self.transform, low, high, pixels, spacing)
        return self.transform.forward(values[values % 1 == 0] if whole else values)

    def pattern(self, places: Floats) -> str | None:
        """The format of these ticks, unless they are evenly spaced and need none of their own."""
        uneven = self.transform.bends or self.scale.breaks is not None
        return self.scale.format or (loose_format(self.shown(places)) if uneven else None)

    def texts(self, places: Floats) -> list[str]:
        if self.kind == "date":
            return moment_texts(places, pattern=self.scale.format)
        values, pattern = self.shown(places), self.pattern(places)
        return tick_texts(values, pattern) if pattern == self.scale.format else loose_texts(values)

    def in_use(self) -> Self:
        """Without the levels that no row has."""
        used = np.bincount(self.codes, minlength=len(self.levels)) > 0
        levels, names = (tuple(compress(texts, used)) for texts in (self.levels, self.names))
        return replace(self, values=used.cumsum()[self.codes] - 1.0, levels=levels, names=names)


def plain(name: Hashable, values: ArrayLike) -> Scaled:
    """Numbers that no scale applies to."""
    return Scaled(name, "number", np.asarray(values, dtype=float))


@dataclass(frozen=True, eq=False)
class Percentages(Scaled):
    """Numbers from 0 to 100, which a format such as ".1%" must not multiply again.

    `unsigned` ones grow both ways from zero.
    """

    unsigned: bool = False

    @property
    def _multiplies(self) -> bool:
        return (self.scale.format or "").endswith("%")

    def pattern(self, places: Floats) -> str | None:
        return None if self._multiplies else super().pattern(places)

    def texts(self, places: Floats) -> list[str]:
        if self._multiplies:
            texts = tick_texts(self.shown(places) / 100, self.scale.format)
        else:
            texts = super().texts(places)
        return [text.removeprefix("−") for text in texts] if self.unsigned else texts
