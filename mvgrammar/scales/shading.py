"""Numbers as colours, worked out here so that a raster and rectangles come out alike."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.text import MISSING
from mvgrammar.layout.ticks import tick_texts
from mvgrammar.scales.keys import widened
from mvgrammar.settings import colors
from mvgrammar.spec.keys import Key, level_key, ramp_key

Scheme: TypeAlias = str | Sequence[str]
Rgb: TypeAlias = NDArray[np.uint8]

# Odd, so that zero is neutral. With the gaps' colours, they fit a PNG's palette.
_STEPS = 253
_LEGEND_STOPS = 37
_GAP_COLORS = (colors.GAP, "#e69f00", "#56b4e9", "#000000")


@dataclass(frozen=True, eq=False)
class Shading:
    """The colours of `steps`, spread evenly from `low` to `high`."""

    low: float
    high: float
    steps: Rgb

    @classmethod
    def of(
        cls, scheme: Scheme | None, low: float, high: float, *, centered: bool, exact: bool = False
    ) -> Self:
        """A diverging scheme is neutral at zero, and symmetric unless the ends are `exact`."""
        stops, diverges = _stops(scheme, centered)
        low, high = widened(low, high)
        shares, reach = np.linspace(0, 1, _STEPS), max(abs(low), abs(high))
        if diverges and (centered or low < 0 < high):
            low, high = (low, high) if exact else (-reach, reach)
            shares = (np.linspace(low / reach, high / reach, _STEPS) + 1) / 2
        return cls(low, high, colors.ramp(stops, shares))

    @cached_property
    def gap(self) -> str:
        """The colour of missing values: grey, unless the scheme has that."""
        apart = np.abs(colors.rgb_colors(_GAP_COLORS)[:, None] - self.steps.astype(int))
        return _GAP_COLORS[int(np.minimum(apart.max(axis=2).min(axis=1), 24).argmax())]

    def rgb(self, values: Floats) -> Rgb:
        shares = (values.clip(self.low, self.high) - self.low) / (self.high - self.low)
        places = np.nan_to_num(np.rint(shares * (_STEPS - 1)), nan=_STEPS).astype(np.intp)
        palette = np.vstack([self.steps, colors.rgb_colors([self.gap])])
        return np.asarray(palette.take(places, axis=0))

    def key(self, title: str, values: Floats) -> Key:
        """The legend. An end that some values pass is marked as open."""
        stops = colors.hex_colors(self.steps[:: (_STEPS - 1) // (_LEGEND_STOPS - 1)])
        plain, span = ramp_key(title, self.low, self.high, stops), self.high - self.low
        ticks: Floats = np.asarray((plain.legend or {})["values"])
        labels = dict(zip(ticks.tolist(), tick_texts(ticks), strict=True))
        for end, sign, passed in (
            (self.low, "≤", (values < self.low).any()),
            (self.high, "≥", (values > self.high).any()),
        ):
            if passed:
                labels = {at: text for at, text in labels.items() if abs(at - end) > span / 8}
                labels[end] = f"{sign} {_end_text(end, span)}"
        places = sorted(labels)
        texts = json.dumps([labels[at] for at in places])
        # The exporter reads some long numbers a hair off, so none is looked up exactly.
        passed_by = "+".join(f"(datum.value>{(a + b) / 2!r})" for a, b in pairwise(places))
        lookup = f"{texts}[0+{passed_by or 0}]"
        look: dict[str, Any] = {"values": places, "labelExpr": lookup, "labelOverlap": False}
        return ramp_key(title, self.low, self.high, stops, **look)

    @property
    def gap_key(self) -> Key:
        return level_key("color", "", [MISSING], [self.gap], symbolType="square")


def _end_text(end: float, span: float) -> str:
    digits = 2 + max(0, math.floor(math.log10(abs(end) / span or 1)) + 1)
    rounded = float(f"{end:.{max(digits, 3)}g}")
    return f"{rounded:,.15g}".replace("-", "−")


def _stops(scheme: Scheme | None, centered: bool) -> tuple[Sequence[str], bool]:
    """A scheme's colours, and whether its middle stands for zero."""
    if scheme is None:
        return colors.DIVERGING if centered else colors.SEQUENTIAL, centered
    if isinstance(scheme, list | tuple) and len(scheme) > 1:
        stops = [_hex(color) for color in scheme]
        return stops, centered or colors.diverges(stops)
    named = colors.SEQUENTIAL_SCHEMES | colors.DIVERGING_SCHEMES
    check_choice("scheme", scheme, named)
    return named[str(scheme)], scheme in colors.DIVERGING_SCHEMES


def _hex(color: object) -> str:
    from PIL import ImageColor

    try:
        return colors.hex_colors(ImageColor.getrgb(str(color))[:3])[0]
    except ValueError:
        raise DataError(
            f"scheme has {quote(color)}, which is not a colour such as 'navy' or '#2166ac'."
        ) from None
