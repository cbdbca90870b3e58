"""Keys: a scale and its legend, for colour, shape or size."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.text import distinct, text_of
from mvgrammar.layout.text import shorten, wrap
from mvgrammar.layout.ticks import tick_format, ticks
from mvgrammar.spec import colors
from mvgrammar.spec.style import GUIDE_TEXT, HEADING, INK, LONGEST_NAME, MUTED, TEXT, Json
from mvgrammar.spec.text import field_name, safe
from mvgrammar.spec.values import rounded

MOST_COLORS = 40
_SHAPES = ("circle", "triangle-up", "square", "diamond", "cross", "triangle-down", "triangle-left")
MOST_SHAPES = len(_SHAPES)
_GRADIENT_LENGTH = 120
_LEGEND_ROWS = 20


@dataclass(frozen=True, eq=False)
class Key:
    """How values become colours, shapes or sizes, and the legend that says so.

    A key with `levels` takes their positions; one without takes numbers. `legend` adds to the
    usual Vega-Lite legend properties, or is None for no legend. Keys of one title and one set
    of levels share a legend.
    """

    channel: str
    title: str
    scale: Json
    levels: tuple[str, ...] = ()
    legend: Json | None = field(default_factory=dict)

    def __call__(self, values: ArrayLike) -> "Keyed":
        return Keyed(self, values)

    @property
    def name(self) -> str:
        return field_name(self.title)

    def encoding(self, field: str, legend_offset: int | None = None) -> Json:
        """The channel's definition. It draws the legend only if told how far from the panel."""
        legend = None
        if legend_offset is not None and self.legend is not None:
            lines = wrap(self.title, LONGEST_NAME * 0.7, HEADING, bold=True)
            legend = GUIDE_TEXT | {
                "title": (lines if len(lines) > 1 else lines[0]) or None,
                "offset": legend_offset,
                "titleLimit": 0,
                "labelLimit": 0,
                "labelColor": INK,
                "symbolOpacity": 1,
                "symbolLimit": 0,
                **self.legend,
            }
        kind = "nominal" if self.levels else "quantitative"
        return {"field": field, "type": kind, "scale": self.scale, "legend": legend}


@dataclass(frozen=True, eq=False)
class Keyed:
    """Values to be drawn through a key."""

    key: Key
    values: ArrayLike

    def cells(self, size: int) -> list[Any]:
        values = np.broadcast_to(np.asarray(self.values, dtype=float), size)
        if self.key.levels:
            levels = [safe(level) for level in self.key.levels]
            return [levels[code] for code in values.astype(int)]
        domain = self.key.scale["domain"]
        return rounded(values, (max(domain) - min(domain)) / 1000)


def level_key(
    channel: str,
    title: str,
    levels: Sequence[str],
    looks: Sequence[object],
    used: Sequence[int] | None = None,
    **legend: Any,
) -> Key:
    """A key that gives each level its look. Its legend lists the `used` ones; by default all."""
    names = tuple(distinct(shorten(text_of(level), LONGEST_NAME, TEXT) for level in levels))
    used = range(len(names)) if used is None else used
    scale = {"domain": [names[i] for i in used], "range": [looks[i] for i in used]}
    layout = {"columns": -(-len(used) // _LEGEND_ROWS)} if len(used) > _LEGEND_ROWS else {}
    return Key(channel, title, scale, names, layout | legend)


def ramp_key(title: str, low: float, high: float, stops: Sequence[str], **legend: Any) -> Key:
    """A key that spreads the colours evenly from `low` to `high`."""
    scale = {
        "domain": [low, high],
        "range": list(stops),
        "interpolate": "rgb",
        "clamp": True,
        "nice": False,
        "zero": False,
    }
    values = ticks(low, high, _GRADIENT_LENGTH, spacing=28)
    look = {"gradientLength": _GRADIENT_LENGTH, "gradientThickness": 12, "gradientOpacity": 1}
    labels = {"values": values, "format": tick_format(values)}
    return Key("color", title, scale, (), look | labels | legend)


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
    legend = {"values": values, "format": tick_format(values), "symbolFillColor": MUTED}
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
