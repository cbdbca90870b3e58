"""The colours, shapes and sizes of a column."""

from typing import Any

import numpy as np

from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, quote
from mvgrammar.layout.ticks import tick_format, ticks
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key, level_key, ramp_key

MOST_COLORS = 40
_SHAPES = ("circle", "triangle-up", "square", "diamond", "cross", "triangle-down", "triangle-left")
MOST_SHAPES = len(_SHAPES)


def color_key(column: Column, argument: str = "color", **legend: Any) -> Key:
    """The colours of a column: a palette for levels, a ramp for numbers and dates."""
    if column.kind == "category":
        used = _used(column, argument, MOST_COLORS, "colours")
        palette = colors.level_colors(column.levels)
        return level_key("color", column.title, column.levels, palette, used, **legend)
    low, high = _range(column, argument)
    if column.kind == "date":
        days = (high - low) / 86_400_000
        pattern = "%b %Y" if days > 730 else "%Y-%m-%d" if days > 3 else "%Y-%m-%d %H:%M:%S"
        legend = {
            "values": [low, high],
            "labelExpr": f"utcFormat(datum.value,'{pattern}')",
        } | legend
    return ramp_key(column.title, low, high, colors.SEQUENTIAL, **legend)


def shape_key(column: Column) -> Key:
    used = _used(column, "shape", len(_SHAPES), "shapes")
    places = range(len(column.levels)) if len(column.levels) <= len(_SHAPES) else used
    shapes = dict(zip(places, _SHAPES, strict=False))
    looks = [shapes.get(code) for code in range(len(column.levels))]
    return level_key("shape", column.title, column.levels, looks, used)


def size_key(column: Column) -> Key:
    """Areas that grow with the values."""
    if column.kind != "number":
        raise DataError(f"size={quote(column.name)} is not numeric. Use it as shape or color.")
    low, high = _range(column, "size")
    values = ticks(low, high, 100, spacing=25)
    scale = {"domain": [low, high], "range": [12, 220], "nice": False, "zero": False}
    legend = {"values": values, "format": tick_format(values), "symbolFillColor": theme.muted}
    return Key("size", column.title, scale, (), legend)


def _used(column: Column, argument: str, most: int, noun: str) -> list[int]:
    used: list[int] = np.flatnonzero(np.bincount(column.codes)).tolist()
    if len(used) > most:
        raise DataError(
            f"{argument}={quote(column.name)} has {len(used):,} levels, and no more than {most} "
            f"{noun} can be told apart. Lump the rare levels, or choose another column."
        )
    return used


def _range(column: Column, argument: str) -> tuple[float, float]:
    present = column.values[np.isfinite(column.values)]
    if not present.size:
        raise DataError(f"{argument}={quote(column.name)} has no values. Choose another column.")
    return widened(float(present.min()), float(present.max()))


def widened(low: float, high: float) -> tuple[float, float]:
    """The ends of a scale, moved apart if they are one value."""
    if high - low > 1e-13 * max(abs(low), abs(high)):
        return low, high
    room = abs(low) / 10 or 1.0
    return low - room, high + room
