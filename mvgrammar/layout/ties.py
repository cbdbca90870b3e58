"""Numbers with few values, such as ratings or months, on which points hide each other."""

import zlib
from collections.abc import Callable

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column
from mvgrammar.layout.lanes import Lanes, jitter

_MOST_STEPS, _MOST_STEPS_APART = 32, 12
_ROWS_A_SPOT = 3
# Past this many rows, those on one value make a solid line even if no two are alike.
_ROWS_IN_A_LINE = 1000
_WIDTH = 0.6  # of a step


def steps_to_jitter(x: Column, y: Column) -> tuple[float, float]:
    """Each side's step, if it has few values and rows would be hidden; otherwise 0."""
    steps = step_of(x), step_of(y)
    rows = len(x.values)
    if any(steps) and rows <= _ROWS_IN_A_LINE:
        spots = len(np.unique(x.values + 1j * y.values))
        return steps if rows >= _ROWS_A_SPOT * spots else (0, 0)
    return steps


def step_of(column: Column) -> float:
    """The least distance between a number's values, if a few such steps span them; otherwise 0."""
    # The first rows settle most columns.
    if column.kind != "number" or len(pd.unique(column.values[:500])) > _MOST_STEPS + 2:
        return 0
    known = np.sort(pd.unique(column.values[np.isfinite(column.values)]))
    step = float(np.diff(known).min()) if len(known) > 1 else 0
    return step if step and np.ptp(known) <= _MOST_STEPS * step else 0


def jittered(column: Column, step: float) -> Floats:
    """The values, moved by noise that is the same in every panel with this column."""
    random = np.random.default_rng(zlib.crc32(column.title.encode(errors="replace")))
    # Many narrow steps with gaps between them would only make stripes.
    few = np.nanmax(column.values) - np.nanmin(column.values) <= _MOST_STEPS_APART * step
    return column.values + (_WIDTH if few else 1) * step * (random.random(len(column.values)) - 0.5)


def spread_rows(
    x: Column, y: Column, steps: tuple[float, float], groups: Ints, lanes: Callable[[Column], Lanes]
) -> tuple[Floats, Floats]:
    """Rows' places, jittered within their groups' lanes along a category, or within a step."""
    if x.kind == y.kind == "category":
        cells = x.codes * len(y.levels) + y.codes
        # Rows go up the cell in a shuffled order, so that colours mix.
        shuffled = np.random.default_rng(0).random(len(cells)) - 0.5
        return x.values + 0.7 * jitter(cells, shuffled), y.values + 0.7 * shuffled

    def along(column: Column, other: Column, step: float) -> Floats:
        if step:
            return jittered(column, step)
        if column.kind != "category":
            return column.values
        room = lanes(column)
        cells = column.codes * room.offsets.shape[1] + groups
        return room.center(column.codes, groups) + 0.8 * room.width * jitter(cells, other.values)

    return along(x, y, steps[0]), along(y, x, steps[1])
