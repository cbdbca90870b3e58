"""Keys: a scale and its legend, for colour, shape or size."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mvgrammar.data.arrays import Json
from mvgrammar.data.text import distinct, text_of
from mvgrammar.layout.text import shorten, wrap
from mvgrammar.layout.ticks import tick_format, ticks
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.text import field_name, safe
from mvgrammar.spec.values import rounded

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

    def rgb(self, values: ArrayLike) -> NDArray[np.uint8]:
        """The colours that Vega will give these values, for rasters and for text on them."""
        numbers, domain = np.asarray(values, dtype=float), self.scale["domain"]
        if self.levels:
            drawn = dict(zip(domain, self.scale["range"], strict=True))
            palette = [drawn.get(level, colors.GAP) for level in self.levels]
            return colors.rgb_colors(palette)[numbers.astype(np.intp)]
        shares = np.nan_to_num((numbers - domain[0]) / (domain[1] - domain[0]))
        shades = colors.ramp(self.scale["range"], shares)
        return np.where(np.isnan(numbers)[..., None], colors.rgb_colors([colors.GAP])[0], shades)

    def encoding(self, field: str, legend_offset: int | None = None) -> Json:
        """The channel's definition. It draws the legend only if told how far from the panel."""
        legend = None
        if legend_offset is not None and self.legend is not None:
            lines = wrap(self.title, theme.longest_name * 0.7, theme.heading, bold=True)
            legend = theme.guide_text | {
                "title": (lines if len(lines) > 1 else lines[0]) or None,
                "offset": legend_offset,
                "titleLimit": 0,
                "labelLimit": 0,
                "labelColor": theme.ink,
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
    names = tuple(
        distinct(shorten(text_of(level), theme.longest_name, theme.text) for level in levels)
    )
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
