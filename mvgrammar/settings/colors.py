"""Palettes that colour-blind readers can tell apart."""

import colorsys
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mvgrammar.data.text import MISSING, OTHER

GAP = "#a6a6a6"
_LEFTOVERS = {MISSING: GAP, OTHER: "#6e6e6e"}

# Six of Okabe and Ito's colours, then some of Paul Tol's. A level's colour depends only on its
# position, so it is the same in every chart.
CATEGORIES = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
    *("#332288", "#999933", "#882255", "#ddcc77", "#44aa99", "#aa4499"),
    *("#117733", "#ee99aa", "#663300", "#bbcc33"),
)
# Viridis, without the pale end that vanishes on paper.
SEQUENTIAL = (
    *("#440154", "#482475", "#414487", "#355f8d", "#2a788e"),
    *("#21918c", "#22a884", "#44bf70", "#7ad151", "#bddf26"),
)
# ColorBrewer's RdBu, from blue through a neutral to red.
DIVERGING = (
    *("#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#f7f7f7"),
    *("#fddbc7", "#f4a582", "#d6604d", "#b2182b"),
)
# What a user may name, each from low to high: Matplotlib's ramps and ColorBrewer's.
SEQUENTIAL_SCHEMES = {
    "viridis": SEQUENTIAL,
    "magma": (
        *("#000004", "#1d1147", "#51127c", "#832681", "#b73779"),
        *("#e75263", "#fc8961", "#fec488", "#fcfdbf"),
    ),
    "greens": ("#f7fcf5", "#c7e9c0", "#73c476", "#228a44", "#00441b"),
    "purples": ("#fcfbfd", "#dadaeb", "#9e9ac8", "#6950a3", "#3f007d"),
    "oranges": ("#fff5eb", "#fdd0a2", "#fd8c3b", "#d84801", "#7f2704"),
    "blues": ("#f7fbff", "#c6dbef", "#6aaed6", "#2070b4", "#08306b"),
    "reds": ("#fff5f0", "#fcbba1", "#fb694a", "#ca181d", "#67000d"),
    "greys": ("#ffffff", "#d9d9d9", "#959595", "#515151", "#000000"),
}
DIVERGING_SCHEMES = {
    "bluered": DIVERGING,
    "purplegreen": (
        *("#762a83", "#9970ab", "#c2a5cf", "#e7d4e8", "#f7f7f7"),
        *("#d9f0d3", "#a6dba0", "#5aae61", "#1b7837"),
    ),
    "brownteal": (
        *("#8c510a", "#bf812d", "#dfc27d", "#f6e8c3", "#f5f5f5"),
        *("#c7eae5", "#80cdc1", "#35978f", "#01665e"),
    ),
}


def level_colors(levels: Sequence[str]) -> list[str]:
    """A colour for each level; greys for "(missing)" and "(other)"."""
    return [_LEFTOVERS.get(level) or _nth_color(n) for n, level in enumerate(levels)]


def _nth_color(n: int) -> str:
    if n < len(CATEGORIES):
        return CATEGORIES[n]
    # Steps of the golden angle keep neighbours apart.
    rgb = colorsys.hls_to_rgb(n * 0.381966 % 1, (0.35, 0.5, 0.68)[n % 3], 0.55)
    return hex_colors(255 * np.array([rgb]))[0]


def rgb_colors(colors: Sequence[str]) -> NDArray[np.uint8]:
    return np.array([list(bytes.fromhex(color[1:])) for color in colors], dtype=np.uint8)


def hex_colors(rgb: ArrayLike) -> list[str]:
    return ["#" + row.tobytes().hex() for row in np.rint(rgb).astype(np.uint8).reshape(-1, 3)]


def ramp(stops: Sequence[str], shares: ArrayLike) -> NDArray[np.uint8]:
    """The RGB colours at these shares of the way through the stops, as Vega mixes them."""
    places, channels = np.linspace(0, 1, len(stops)), rgb_colors(stops).T
    mixed = [np.interp(np.asarray(shares, dtype=float), places, channel) for channel in channels]
    return np.asarray(np.rint(np.stack(mixed, axis=-1)), dtype=np.uint8)


def diverges(stops: Sequence[str]) -> bool:
    """Whether a ramp is lighter or darker in its middle than at both ends."""
    low, middle, high = _luminance(ramp(stops, [0, 0.5, 1]))
    return bool(len(stops) > 2 and (middle - low) * (middle - high) > 0)


def _luminance(rgb: ArrayLike) -> NDArray[np.float64]:
    return np.asarray((np.asarray(rgb).reshape(-1, 3) / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722])


def ink_on(rgb: ArrayLike) -> list[str]:
    """Black or white for text on each colour. White reads better on the middle tones."""
    return ["#111" if light else "#fff" for light in _luminance(rgb) > 0.27]
