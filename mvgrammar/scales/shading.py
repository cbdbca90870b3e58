"""Numbers as colours: along a ramp, or in steps."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.formats import formatted
from mvgrammar.data.locales import LOCALE
from mvgrammar.layout.dates import DAY, moment_texts
from mvgrammar.layout.ticks import round_step, tick_format
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key, level_key
from mvgrammar.spec.values import significant

_LEGEND_LENGTH, _TICK_SPACING = 120, 28  # pixels


def shading(
    column: Scaled,
    low: float,
    high: float,
    *,
    usual: Sequence[str] | None = None,
    midpoint: float | None = None,
    exact: bool = False,
) -> Key:
    """Colours from `low` to `high`, unless the column's scale says otherwise.

    A ramp that diverges is neutral at its midpoint, by default zero. It runs as far to both sides
    of that, unless its ends are `exact`. The legend marks an end that some values pass.
    """
    scale = column.scale
    if scale.midpoint is not None:
        midpoint, exact = column.place(scale.midpoint, "midpoint"), True
    low, high = within_limits(column, low, high)
    if scale.colors is not None:
        stops: Sequence[str] = colors.colors_of("colors", scale.colors)
    else:
        stops = (usual or theme.sequential) if midpoint is None else theme.diverging
    if len(stops) < 2:
        raise column.refusal("numbers need two colours or more")
    if midpoint is None and low < 0 < high and colors.diverges(stops):
        midpoint = 0
    stops = stops[::-1] if column.is_reversed else stops
    if column.breaks is not None:
        key = _stepped(column, column.breaks, stops, midpoint)
    else:
        first, last = low, high
        if midpoint is not None and (scale.midpoint is not None or colors.diverges(stops)):
            reach = max(abs(low - midpoint), abs(high - midpoint))
            first, last = midpoint - reach, midpoint + reach
            low, high = (low, high) if exact or scale.limits else (first, last)
        key = _ramp(column, low, high, np.linspace(first, last, len(stops)), stops)
    if scale.transform == "neglog":
        # As on an axis, the smallest values are at the top, or at the right.
        key = replace(key, scale=key.scale | {n: key.scale[n][::-1] for n in ("domain", "range")})
    return replace(key, legend=None) if scale.legend is False else key


def within_limits(column: Scaled, low: float, high: float) -> tuple[float, float]:
    """These ends, or the user's. Ends that are one value are moved apart."""
    least, most = column.limits
    if least is not None:
        low, high = least, max(high, least)
    if most is not None:
        low, high = min(low, most), most
    if high - low > 1e-13 * max(abs(low), abs(high)):
        return low, high
    room = abs(low) / 10 or 1.0
    return low - room * (least is None), high + room * (most is None)


def round_ends(column: Scaled, low: float, high: float) -> tuple[float, float]:
    """Ends that cut some values off, moved outwards to round numbers."""
    if not _passed_ends(column, low, high) or low == high:
        return low, high
    ends = column.shown([low, high])
    steps = np.full(2, round_step((high - low) / 12))
    if column.transform.bends:
        steps = 10 ** np.floor(np.log10(np.where(ends, np.abs(ends), 1)))
    counts = (ends / steps).round(9)
    ends = significant(steps * [math.floor(counts[0]), math.ceil(counts[1])], 12)
    low, high = column.transform.forward(ends).tolist()
    return low, high


def _ramp(column: Scaled, low: float, high: float, places: Floats, stops: Sequence[str]) -> Key:
    """The part from `low` to `high` of a ramp whose stops are at these places."""
    domain, span = [low, high], high - low
    if (places[0], places[-1]) != (low, high):
        domain = [low, *places[(places > low) & (places < high)].tolist(), high]
        stops = colors.hex_colors(colors.ramp(stops, (domain - places[0]) / np.ptp(places)))
    look = {"interpolate": "rgb", "clamp": True, "nice": False, "zero": False}
    key = Key("color", column.title, {"domain": domain, "range": list(stops), **look})
    if column.kind == "date":
        ends, days = np.array([low, high]), span / DAY
        usual = "%b %Y" if days > 730 else "%Y-%m-%d" if days > 3 else "%Y-%m-%d %H:%M:%S"
        texts = moment_texts(ends, pattern=column.scale.format or usual)
        signs = _passed_ends(column, low, high)
        return key.ticked(
            ends, [signs.get(end, "") + t for end, t in zip(ends, texts, strict=True)]
        )
    ticks = column.ticks(low, high, theme.scaled(_LEGEND_LENGTH), theme.scaled(_TICK_SPACING))
    labels = dict(zip(ticks.tolist(), column.texts(ticks), strict=True))
    labels = _spaced(labels | end_labels(column, low, high), low, high)
    if labels and column.pattern(ticks) is None and list(labels.values()) == column.texts(ticks):
        return key.ticked(ticks, column.texts(ticks), tick_format(ticks))
    return key.ticked(np.sort(list(labels)), [labels[at] for at in sorted(labels)])


def _spaced(labels: dict[float, str], low: float, high: float) -> dict[float, str]:
    """The labels that stand a line apart. Those at the ends come first, and lie within the ramp."""
    line = (high - low) * theme.text / theme.scaled(_LEGEND_LENGTH)
    kept: dict[float, float] = {}
    for at in sorted(labels, key=lambda at: (at not in (low, high), at)):
        middle = {low: low + line / 2, high: high - line / 2}.get(at, at)
        if all(abs(middle - other) >= line for other in kept.values()):
            kept[at] = middle
    return {at: text for at, text in labels.items() if at in kept}


def _passed_ends(column: Scaled, low: float, high: float) -> dict[float, str]:
    """The sign before each end of a key that also stands for the values beyond it."""
    slack = (high - low) / 1e9
    ends = (low, "≤ ", column.values < low - slack), (high, "≥ ", column.values > high + slack)
    return {end: sign for end, sign, beyond in ends if beyond.any()}


def end_labels(column: Scaled, low: float, high: float) -> dict[float, str]:
    """The labels of the ends that some numbers pass."""
    labels = {}
    for end, sign in _passed_ends(column, low, high).items():
        digits = max(3, 3 + math.floor(math.log10(abs(end) / (high - low) or 1)))
        (value,) = column.shown([end])
        usual = f",.{digits}~r" if not value or 1e-4 <= abs(value) < 1e9 else f".{digits - 1}~e"
        labels[end] = sign + formatted(value, column.scale.format or usual)
    return labels


def _stepped(column: Scaled, edges: Floats, stops: Sequence[str], midpoint: float | None) -> Key:
    """A colour for each step between breaks, listed from the top. It holds its lower break."""
    if not len(edges):
        raise column.refusal("breaks is empty, and colours need at least one")
    steps = np.arange(len(edges) + 1)
    if len(stops) == len(steps):
        shares = steps / len(edges)
    else:
        middle = len(edges) / 2
        if midpoint is not None:
            middle = (np.sum(edges < midpoint) + np.sum(edges <= midpoint)) / 2
        shares = 0.5 + (steps - middle) / max(middle, len(edges) - middle) / 2
    texts = column.texts(edges)
    levels = [
        f"< {texts[0]}",
        *(f"{a} {'to' if LOCALE.get() is None else '…'} {b}" for a, b in pairwise(texts)),
        f"≥ {texts[-1]}",
    ]
    shades = colors.ramp(stops, shares)
    palette = colors.hex_colors(shades) if column.scale.colors else colors.visible(shades)
    key = level_key("color", column.title, levels[::-1], palette[::-1], symbolType="square")
    return replace(key, edges=edges, ordered=True)
