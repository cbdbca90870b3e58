"""Palettes that colour-blind readers can tell apart."""

import colorsys
import difflib
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mvgrammar.data.errors import DataError, quote, suggest, warn
from mvgrammar.data.text import MISSING, OTHER

GAP = "#a6a6a6"
LEFTOVERS = {MISSING: GAP, OTHER: "#6e6e6e"}

# Six of Okabe and Ito's colours, then some of Paul Tol's.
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
    "plasma": ("#0d0887", "#6a00a8", "#b12a90", "#e16462", "#fca636", "#f0f921"),
    "cividis": ("#00224e", "#35456c", "#666970", "#948e77", "#c8b866", "#fee838"),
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
QUALITATIVE_SCHEMES = {
    "okabeito": (*CATEGORIES[:6], "#f0e442", "#000000"),
    "tableau10": (
        *("#4e79a7", "#f28e2c", "#e15759", "#76b7b2", "#59a14f"),
        *("#edc949", "#af7aa1", "#ff9da7", "#9c755f", "#bab0ab"),
    ),
    "dark2": (
        *("#1b9e77", "#d95f02", "#7570b3", "#e7298a"),
        *("#66a61e", "#e6ab02", "#a6761d", "#666666"),
    ),
    "set1": (
        *("#e41a1c", "#377eb8", "#4daf4a", "#984ea3"),
        *("#ff7f00", "#ffff33", "#a65628", "#f781bf"),
    ),
    "set2": (
        *("#66c2a5", "#fc8d62", "#8da0cb", "#e78ac3"),
        *("#a6d854", "#ffd92f", "#e5c494", "#b3b3b3"),
    ),
}
RAMPS = SEQUENTIAL_SCHEMES | DIVERGING_SCHEMES
_SCHEMES = RAMPS | QUALITATIVE_SCHEMES

Scheme: TypeAlias = str | Sequence[str]


def color_of(argument: str, color: object) -> str:
    """A CSS colour, as hex."""
    from PIL import ImageColor

    try:
        channels = ImageColor.getrgb(str(color))
    except ValueError:
        near = difflib.get_close_matches(str(color).casefold(), ImageColor.colormap, n=1)
        raise DataError(
            f"{argument} has {quote(color)}, which is not a colour such as 'navy' or '#2166ac'."
            + "".join(f" Did you mean {quote(name)}?" for name in near)
        ) from None
    if channels[3:] not in ((), (255,)):
        warn(f"{argument} has {quote(color)}, which is drawn opaque. Give a layer opacity=.")
    return hex_colors(np.clip(channels[:3], 0, 255))[0]


def is_color(color: object) -> bool:
    from PIL import ImageColor

    try:
        return isinstance(color, str) and bool(ImageColor.getrgb(color))
    except ValueError:
        return False


def colors_of(argument: str, scheme: object) -> tuple[str, ...]:
    """The colours of a list, or of a scheme's name. "_r" after the name reverses it."""
    if isinstance(scheme, str):
        name = scheme.casefold().removesuffix("_r")
        if name not in _SCHEMES:
            hint = f"For one colour, pass [{quote(scheme)}]. " if is_color(scheme) else ""
            raise DataError(
                f"{argument}={quote(scheme)} is not a scheme. {hint}{suggest(name, _SCHEMES)}"
            )
        return tuple(_SCHEMES[name][:: 1 if name == scheme.casefold() else -1])
    listed = (
        list(scheme) if isinstance(scheme, Iterable) and not isinstance(scheme, Mapping) else []
    )
    if not listed:
        raise DataError(f"{argument}={quote(scheme)} must be a scheme's name or a list of colours.")
    return tuple(color_of(argument, color) for color in listed)


def is_ramp(scheme: object) -> bool:
    return isinstance(scheme, str) and scheme.casefold().removesuffix("_r") in RAMPS


def endless(first: Iterable[str]) -> Iterator[str]:
    """These colours, then the usual ones, and then as many more as are needed."""
    yield from dict.fromkeys([*first, *CATEGORIES])
    for n in itertools.count(len(CATEGORIES)):
        # Steps of the golden angle keep neighbours apart.
        rgb = colorsys.hls_to_rgb(n * 0.381966 % 1, (0.35, 0.5, 0.68)[n % 3], 0.55)
        yield hex_colors(255 * np.array([rgb]))[0]


def rgb_colors(colors: Sequence[str]) -> NDArray[np.uint8]:
    return np.array([list(bytes.fromhex(color[1:])) for color in colors], dtype=np.uint8)


def hex_colors(rgb: ArrayLike) -> list[str]:
    return ["#" + row.tobytes().hex() for row in np.rint(rgb).astype(np.uint8).reshape(-1, 3)]


def ramp(stops: Sequence[str], shares: ArrayLike) -> NDArray[np.uint8]:
    """The RGB colours at these shares of the way through the stops, as Vega mixes them."""
    places, channels = np.linspace(0, 1, len(stops)), rgb_colors(stops).T
    mixed = [np.interp(np.asarray(shares, dtype=float), places, channel) for channel in channels]
    return np.asarray(np.rint(np.stack(mixed, axis=-1)), dtype=np.uint8)


def visible(rgb: ArrayLike) -> list[str]:
    """These colours, with a light grey for any that would vanish on paper."""
    shades = np.asarray(rgb).reshape(-1, 3)
    return hex_colors(np.where(shades.min(axis=1, keepdims=True) > 235, 214, shades))


def legible(rgb: ArrayLike, on_dark: bool = False) -> list[str]:
    """These colours for text: darkened to a contrast of 4.5 on white, or else lightened."""
    shades = np.asarray(rgb, dtype=float).reshape(-1, 3)
    if on_dark:
        paling = (1 - _luminance(shades) / 0.3).clip(0) / 2
        return hex_colors(shades + (255 - shades) * paling[:, None])
    dimming = (0.18 / np.maximum(_luminance(shades), 0.18)) ** (1 / 2.2)
    return hex_colors(shades * dimming[:, None])


def diverges(stops: Sequence[str]) -> bool:
    """Whether a ramp is lighter or darker in its middle than at both ends."""
    low, middle, high = _luminance(ramp(stops, [0, 0.5, 1]))
    return bool(len(stops) > 2 and (middle - low) * (middle - high) > 0)


def darkest(stops: Sequence[str]) -> str:
    return stops[int(_luminance(rgb_colors(stops)).argmin())]


def _luminance(rgb: ArrayLike) -> NDArray[np.float64]:
    return np.asarray((np.asarray(rgb).reshape(-1, 3) / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722])


def ink_on(rgb: ArrayLike) -> list[str]:
    """Black or white for text on each colour. White reads better on the middle tones."""
    return ["#111" if light else "#fff" for light in _luminance(rgb) > 0.27]
