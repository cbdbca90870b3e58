"""The colours, shapes and sizes of a column, as keys."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, count, quote
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.shading import end_labels, shading, within_limits
from mvgrammar.settings import colors
from mvgrammar.settings.scale import SHAPES
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key, level_key

MOST_COLORS = 40
# Of one hue each, so that no ramp of a chart looks like another.
_FURTHER_RAMPS = ("greens", "purples", "oranges", "blues", "reds")
_DASHES = ([1, 0], [6, 3], [1.5, 2.5], [7, 2.5, 1.5, 2.5], [12, 4], [3, 5])
_STROKES: Json = {"symbolType": "stroke", "symbolSize": 500}


class Paints:
    """The default colours that a chart has handed out, so that no two columns share any."""

    def __init__(self) -> None:
        self.taken: set[str] = set()
        self._ramps = 0

    def ramp(self) -> Sequence[str]:
        self._ramps += 1
        return theme.sequential if self._ramps == 1 else self.hue(self._ramps - 2)

    def skip_ramp(self) -> None:
        """Keep the first ramp for the chart's own values, whichever colours those have."""
        self._ramps = max(self._ramps, 1)

    @staticmethod
    def hue(number: int) -> list[str]:
        stops = colors.RAMPS[_FURTHER_RAMPS[number % len(_FURTHER_RAMPS)]]
        return colors.hex_colors(colors.ramp(stops, np.linspace(0.15, 1, 7)))


def color_key(paints: Paints, column: Scaled, argument: str, **legend: Any) -> Key:
    """A palette for levels, and a ramp for numbers and dates."""
    if column.kind != "category":
        usual = paints.ramp() if column.scale.colors is None else None
        return shading(column, *_range(column, argument), usual=usual)
    used = _used(column, argument, MOST_COLORS, "colours")
    palette = _palette(column, paints, used)
    paints.taken.update(palette)
    return _shown(column, level_key("color", column.title, column.levels, palette, used, **legend))


def _palette(column: Scaled, paints: Paints, used: list[int]) -> list[str]:
    """A default colour depends on the set of levels, and not on their order in the table."""
    given = column.scale.colors
    chosen = colors.LEFTOVERS | (dict(given) if isinstance(given, Mapping) else {})
    names = [name for name in column.names if name not in chosen]
    if given is None or isinstance(given, Mapping):
        # Two levels have no order to show, and a ramp's light end is faint.
        stops = paints.ramp() if column.ordered and given is None and len(names) > 2 else None
        taken = paints.taken | set(chosen.values())
        looks: Iterable[str] = (c for c in colors.endless(theme.colors) if c not in taken)
    else:
        looks = listed = colors.colors_of("colors", given)
        stops = listed if colors.is_ramp(given) else None
        if stops is None and len(listed) < len(names):
            names = [name for name in names if column.names.index(name) in used]
        if stops is None and len(listed) < len(names):
            raise column.refusal(
                f"{count(len(listed), 'colour')} can't tell {len(names)} levels apart"
            )
    if stops is not None:
        looks = _steps(stops, len(names))
    elif not isinstance(given, tuple):
        names.sort(key=_naturally)
    chosen |= zip(names, looks, strict=False)
    return [chosen.get(name, colors.GAP) for name in column.names]


def _steps(stops: Sequence[str], number: int) -> list[str]:
    """Even steps along a ramp, short of an end that would vanish on paper."""
    first, last = (colors.ramp(stops, [0, 1]).min(axis=1) > 200) * 0.25
    return colors.visible(colors.ramp(stops, np.linspace(first, 1 - last, number)))


def _naturally(name: str) -> list[Any]:
    """A sort key in which 2 comes before 10."""
    parts = re.split(r"(^-?\d+\.\d+|^-\d+|\d+)", name.casefold(), flags=re.ASCII)
    return [[float(part) if k % 2 else part for k, part in enumerate(parts)], name]


def shape_key(column: Scaled, argument: str) -> Key:
    given, used = column.scale.shapes, _used(column, argument, len(SHAPES), "shapes")
    chosen = dict(given) if isinstance(given, Mapping) else {}
    listed = given if isinstance(given, tuple) else [s for s in SHAPES if s not in chosen.values()]
    names = [name for name in column.names if name not in chosen]
    if len(names) > len(listed):
        names = [name for name in names if column.names.index(name) in used]
    if len(names) > len(listed):
        raise column.refusal(f"{count(len(listed), 'shape')} can't tell {len(names)} levels apart")
    chosen |= zip(
        names if isinstance(given, tuple) else sorted(names, key=_naturally), listed, strict=False
    )
    looks = [chosen.get(name) for name in column.names]
    return _shown(column, level_key("shape", column.title, column.levels, looks, used))


def size_key(column: Scaled, argument: str) -> Key:
    """Areas that grow with the values."""
    if column.kind != "number":
        raise DataError(f"size={quote(column.name)} is not numeric. Use it as shape or color.")
    return _growing(
        "size",
        column,
        argument,
        (theme.area(12), theme.area(220)),
        {"symbolFillColor": theme.muted},
    )


def _growing(
    channel: str, column: Scaled, argument: str, ends: tuple[float, float], legend: Json
) -> Key:
    low, high = within_limits(column, *_range(column, argument))
    places = column.ticks(low, high, 100, 25) if column.breaks is None else column.breaks
    looks = list(ends)[:: -1 if column.is_reversed else 1]
    scale = {"domain": [low, high], "range": looks, "nice": False, "zero": False, "clamp": True}
    key = Key(channel, column.title, scale, (), legend)
    labels = dict(zip(places.tolist(), column.texts(places), strict=True))
    labels = dict(sorted((labels | end_labels(column, low, high)).items()))
    return _shown(column, key.ticked(np.array(list(labels)), list(labels.values())))


def _shown(column: Scaled, key: Key) -> Key:
    legend = None if column.scale.legend is False else key.legend
    return replace(key, legend=legend, ordered=column.ordered)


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
    return float(present.min()), float(present.max())


def graded_key(channel: str, column: Scaled, argument: str) -> Key:
    """Opacities or widths of lines that grow with the values, or from level to level."""
    ends, legend = ((0.2, 1), {}) if channel == "opacity" else ((0.75, 4), _STROKES)
    if column.kind == "category":
        used = _used(column, argument, len(_DASHES), f"steps of {argument}")
        steps = dict(zip(used, np.linspace(*ends, len(used)).round(2).tolist(), strict=True))
        looks = [steps.get(code) for code in range(len(column.levels))]
        return _shown(
            column, level_key(channel, column.title, column.levels, looks, used, **legend)
        )
    return _growing(channel, column, argument, ends, legend)


def dash_key(column: Scaled, argument: str) -> Key:
    used = _used(column, argument, len(_DASHES), "dashes")
    patterns = dict(zip(used, _DASHES, strict=False))
    looks = [patterns.get(code) for code in range(len(column.levels))]
    key = level_key("strokeDash", column.title, column.levels, looks, used, **_STROKES)
    return _shown(column, key)
