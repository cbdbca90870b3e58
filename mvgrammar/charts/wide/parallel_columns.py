"""The columns of parallel coordinates: their places along x, and their values along y."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from mvgrammar.analysis.clustering.centering import z_scores
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.numeric.matrix import values_of
from mvgrammar.data.rows import Rows
from mvgrammar.scales.axes import MOST_LEVELS
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import ends_of, is_cropped
from mvgrammar.scales.places import Positions, bounded
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.sequences import sequence_of
from mvgrammar.settings.scale import Scale

Scaling: TypeAlias = Literal["range"] | bool

# An array of more columns than this is taken for a series of measurements.
_MOST_UNNAMED = 30


@dataclass(frozen=True, eq=False)
class Shares(Positions):
    """Places from 0 to 1 on the axes of several `columns`, each running between its `ends`."""

    columns: Sequence[Scaled] = field(kw_only=True)
    ends: Floats = field(kw_only=True)

    def reading(self, values: Floats, at: Floats) -> Floats:
        readings = np.full(len(values), np.nan)
        for k, (column, (start, end)) in enumerate(zip(self.columns, self.ends, strict=True)):
            readings[at == k] = column.shown(start + values[at == k] * (end - start))
        return readings


def along_x(
    rows: Rows, names: list[Hashable], named: bool, scales: Scales
) -> tuple[Scaled, list[Hashable]]:
    """A place for each column, and their names in that order."""
    title = rows.table.columns.name
    x = sequence_of(names, title, scales, as_levels=not named and len(names) <= _MOST_UNNAMED)
    if len(x.levels) > MOST_LEVELS:
        words = [name for name in names if sequence_of([name], title, scales).levels]
        raise DataError(
            f"{len(names):,} columns are past the limit of {MOST_LEVELS} parallel axes. Choose "
            "some with columns=[...]. There can be more if all are named by numbers or dates"
            + (f", unlike {listing(words)}." if words else ".")
        )
    if x.levels:
        scales.limited(x.name, ["order", "labels"], "each column has its own place and title")
    order = np.argsort(x.values, kind="stable")
    return replace(x.take(order), label="" if title is None else None), [names[k] for k in order]


def along_y(
    rows: Rows, names: list[Hashable], scale: Scaling, scales: Scales
) -> tuple[Scaled, Floats, list[str]]:
    """The place of each value, row after row; the values, as a matrix; and notes."""
    values = values_of(rows.table, names)
    values = np.where(np.isfinite(values), values, np.nan)
    if (empty := np.isnan(values).all(axis=0)).all():
        raise DataError(f"No row has a value in {listing(names)}.")
    gaps = int(np.isnan(values).sum())
    notes = [f"{count(gaps, 'missing value')} left out."] if gaps else []
    if scale != "range":
        unable = ["limits", "breaks", "format", *([] if scale else ["transform"])]
        for name in names if scales else ():
            scales.limited(name, unable, "the columns share one axis, whose scale is 'value'")
    if scale is False:
        return scales.computed("value", values.ravel(), "Value"), values, notes
    columns = [
        scales.numbers(scales.titled(Column(name, "number", each)))
        for name, each in zip(names, values.T, strict=True)
    ]
    places = np.column_stack([column.values for column in columns])
    if scale is True:
        places, constant = z_scores(places)
        if (constant := constant & ~empty).any():
            flat = [name for name, is_flat in zip(names, constant, strict=True) if is_flat]
            warn(
                f"Can't scale {count(len(flat), 'constant column')} ({listing(flat)}); shown as 0."
            )
        places *= [-1 if column.is_reversed else 1 for column in columns]
        return scales.computed("value", places.ravel(), "z-score"), values, notes
    scales.limited("value", ["limits", "breaks", "format", "transform"], "each column has its axis")
    ends = np.array([ends_of(column, _range(column)) for column in columns])
    shares = (places - ends[:, 0]) / (ends[:, 1] - ends[:, 0])
    y = bounded("value", shares.ravel(), 0, 1, "each axis has units of its own, unless scale=False")
    if is_cropped(columns):
        y = replace(y, scale=Scale(limits=(0, 1)))
        if beyond := int((np.abs(shares - 0.5) > 0.5 + 1e-9).sum()):
            notes.append(f"{count(beyond, 'value')} out of view.")
    return Shares(**vars(y), columns=columns, ends=ends), values, notes


def _range(column: Scaled) -> tuple[float, float]:
    """From its least value to its greatest. A single value stands in the middle."""
    known = column.values[~np.isnan(column.values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    spare = 0 if low < high else abs(low) or 1
    return low - spare, high + spare
