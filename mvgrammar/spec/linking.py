"""One brush across charts.

A brush stores ranges of fields, not rows. So each chart's rows gain the coordinates of all the
others, joined by row and under names of their own, and one brush then tests true or false for a
row in every chart alike.
"""

import math
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.settings.transforms import LINEAR, Transform
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.selections import Brush
from mvgrammar.spec.text import digest
from mvgrammar.spec.values import InlineTable, rounded, significant

BRUSH = "brush"
# The field that keys a chart's rows: their position in the user's table.
ROW = "_row"


@dataclass(frozen=True, eq=False)
class Coordinate:
    """Where some rows of a table lie along a panel's x or y, which has so many units a `pixel`.

    In parallel coordinates, `places` has a column for each of the `axes`, which are places on x.
    """

    rows: Ints
    places: Floats
    pixel: float
    transform: Transform = LINEAR
    axes: Floats | None = None

    @cached_property
    def values(self) -> Floats:
        """In the units that a brush reports, and no finer than a pointer can tell."""
        decimals = -math.floor(math.log10(self.pixel / 20))
        return np.asarray(self.transform.inverse(self.places.round(decimals) + 0.0))

    @cached_property
    def field(self) -> str:
        return f"_at_{digest(zlib.crc32(self.rows.tobytes()), zlib.crc32(self.values.tobytes()))}"

    def cells(self, rows: Ints) -> list[Any]:
        """Its values for these rows, with None for those that it lacks."""
        found = pd.Index(self.rows).get_indexer(pd.Index(rows))
        values = self.values[found].ravel()
        cells = (
            [value if math.isfinite(value) else None for value in significant(values, 8).tolist()]
            if self.transform.bends
            else rounded(values, self.pixel / 20)
        )
        k = 1 if self.axes is None else len(self.axes)
        return [
            None if place < 0 else cells[i] if self.axes is None else cells[i * k : (i + 1) * k]
            for i, place in enumerate(found)
        ]

    def within(self, ends: Sequence[float], axis: int) -> Ints:
        values = self.values if self.axes is None else self.values[:, axis]
        return self.rows[(values >= min(ends)) & (values <= max(ends))]


@dataclass(frozen=True, eq=False)
class Selectable:
    """What a chart has for a selection to find its rows by.

    Rows are positions in the `table`. A brush lights those that are `shown`: all, or a raster's
    sample. A click on the legend picks rows by their `groups`, in the selection named `pick`.
    """

    table: pd.DataFrame
    shown: Ints
    coordinates: Sequence[Coordinate]
    groups: Keyed | None
    pick: str | None = None


@dataclass(frozen=True, eq=False)
class Link:
    """The charts that share a brush of this name."""

    charts: Sequence[Selectable]
    name: str = BRUSH

    @classmethod
    def alone(cls, chart: Selectable) -> Self:
        return cls([chart], f"{BRUSH}_{digest([each.field for each in chart.coordinates])}")

    @cached_property
    def coordinates(self) -> dict[str, Coordinate]:
        return {each.field: each for chart in self.charts for each in chart.coordinates}

    @property
    def shown(self) -> Ints:
        return np.concatenate([chart.shown for chart in self.charts])

    def brush(self, shifted: bool = False) -> Brush:
        parallel = (field for field, each in self.coordinates.items() if each.axes is not None)
        return Brush(self.name, shifted, tuple(parallel))

    def join(self, table: InlineTable, rows: Ints) -> None:
        """Give a table of these rows their positions, and all the charts' coordinates."""
        table.add(ROW, rows.tolist())
        for field, coordinate in self.coordinates.items():
            table.add(field, coordinate.cells(rows))

    def selected(self, ranges: Json, axis: int, picks: Sequence[Mapping[str, Any]]) -> Ints:
        """The rows within a brush's `ranges` and in the levels picked; none if neither is made."""
        found = [self.coordinates[field].within(ends, axis) for field, ends in ranges.items()]
        for chart, pick in product(self.charts, picks):
            if chart.groups is not None and (levels := pick.get(chart.groups.key.name)):
                cells = chart.groups.cells(len(chart.table))
                found.append(np.flatnonzero(pd.Index(cells).isin(levels)))
        drawn = np.concatenate([self.shown, *(each.rows for each in self.coordinates.values())])
        return reduce(np.intersect1d, found, drawn) if found else np.empty(0, np.intp)
