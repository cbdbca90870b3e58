"""Keys: how values become colours, shapes or sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.text import distinct, text_of
from mvgrammar.layout.text import shorten_all
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.text import field_name, lookup, safe
from mvgrammar.spec.values import rounded

# Odd, so that a midpoint is one. With the colour of missing values, they fit a PNG's palette.
_SHADES = 253
_GAP_COLORS = (colors.GAP, "#e69f00", "#56b4e9", "#000000")

Rgb: TypeAlias = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Key:
    """A Vega-Lite scale for colour, shape or size, and what its legend says.

    A key with `levels` takes their positions or, if it has `edges`, numbers to sort between those.
    Any other takes numbers, and `texts` label its ticks. `legend` adds Vega-Lite legend
    properties, or is None for no legend. Keys of one title and one set of levels share a legend.
    Levels that are `ordered` are listed in one row or one column.
    """

    channel: str
    title: str
    scale: Json
    levels: tuple[str, ...] = ()
    legend: Json | None = field(default_factory=dict)
    texts: Sequence[str] = ()
    edges: Floats | None = None
    ordered: bool = False

    def __call__(self, values: ArrayLike) -> "Keyed":
        return Keyed(self, values)

    @property
    def name(self) -> str:
        return field_name(self.title)

    def ticked(self, places: Floats, texts: Sequence[str], pattern: str | None = None) -> Self:
        """With these ticks in its legend. A format that gives their texts follows the locale."""
        labels = {"format": pattern} if pattern else {"labelExpr": lookup(places, texts)}
        legend = {**(self.legend or {}), "values": places, "labelOverlap": False, **labels}
        return replace(self, legend=legend, texts=texts)

    def codes(self, values: Floats) -> Ints:
        """Each value's place among the levels; −1 if it is missing."""
        if self.edges is None:
            return np.nan_to_num(values, nan=-1).astype(np.intp)
        below = np.searchsorted(self.edges, values + 1e-12 * np.abs(values), "right")
        return np.where(np.isnan(values), -1, len(self.edges) - below)

    def covers(self, values: Floats) -> bool:
        """Whether it has a look for each of these values."""
        known, domain = values[~np.isnan(values)], self.scale["domain"]
        if self.levels:
            return {self.levels[code] for code in np.unique(self.codes(known))} <= set(domain)
        return bool(((known >= min(domain)) & (known <= max(domain))).all())

    @cached_property
    def _shades(self) -> Rgb:
        domain, looks = self.scale["domain"], self.scale["range"]
        if self.levels:
            drawn = dict(zip(domain, looks, strict=True))
            return colors.rgb_colors([drawn.get(level, colors.GAP) for level in self.levels])
        stops, even = self.shares(domain), np.linspace(0, 1, len(domain))
        return colors.ramp(looks, np.interp(np.linspace(0, 1, _SHADES), stops, even))

    def shares(self, values: ArrayLike) -> Floats:
        """How far along the ramp these numbers are, from 0 to 1. Its domain may fall."""
        first, *_, last = self.scale["domain"]
        numbers = np.asarray(values, dtype=float).clip(*sorted((first, last)))
        return np.asarray((numbers - first) / (last - first))

    @cached_property
    def gap(self) -> str:
        """The colour of missing values: grey, unless the key has that."""
        apart = np.abs(colors.rgb_colors(_GAP_COLORS)[:, None] - self._shades.astype(int))
        return _GAP_COLORS[int(np.minimum(apart.max(axis=2).min(axis=1), 24).argmax())]

    def rgb(self, values: ArrayLike) -> Rgb:
        """The colours that Vega gives these values, for rasters and for text on them."""
        numbers = np.asarray(values, dtype=float)
        if self.levels:
            places = self.codes(numbers)
        else:
            steps = np.rint(self.shares(numbers) * (_SHADES - 1))
            places = np.nan_to_num(steps, nan=-1).astype(np.intp)
        return np.asarray(np.vstack([self._shades, colors.rgb_colors([self.gap])]).take(places, 0))

    def encoding(self, field: str, legend: Json | None = None) -> Json:
        graded = self.channel in ("opacity", "strokeWidth")
        kind = "quantitative" if not self.levels else "ordinal" if graded else "nominal"
        return {"field": field, "type": kind, "scale": self.scale, "legend": legend}


@dataclass(frozen=True, eq=False)
class Keyed:
    """Values to be drawn through a key."""

    key: Key
    values: ArrayLike

    def cells(self, size: int) -> list[Any]:
        values = np.broadcast_to(np.asarray(self.values, dtype=float), size)
        if self.key.levels:
            levels = [*map(safe, self.key.levels), None]
            return [levels[code] for code in self.key.codes(values)]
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
    names = tuple(distinct(shorten_all(map(text_of, levels), theme.longest_name, theme.text)))
    used = range(len(names)) if used is None else used
    scale = {"domain": [names[i] for i in used], "range": [looks[i] for i in used]}
    return Key(channel, title, scale, names, legend)
