"""Axes: their scale, ticks and look."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import shorten
from mvgrammar.layout.ticks import TICK_SPACING, tick_format, ticks
from mvgrammar.settings.theme import theme

Channel = Literal["x", "y"]


@dataclass(frozen=True, eq=False)
class Axis:
    """One side of a panel.

    On an axis with `levels`, level k stands at k, so its frame runs from −0.5 to the last
    level + 0.5, or back. `ticks` are round numbers unless given. An axis that isn't `drawn`
    still scales its marks. `style` adds Vega-Lite axis properties.

    `labels` are the ticks' lines of text, and must be our own words, never the user's. `room` is
    the pixels that labels take, if not one line's. An axis with a `domain` shows that range,
    whatever its marks' frame is.
    """

    title: str | None = None
    levels: tuple[str, ...] = ()
    ticks: Sequence[float] | None = None
    drawn: bool = True
    style: Json = field(default_factory=dict)
    labels: Sequence[Sequence[str]] = ()
    room: float | None = None
    domain: tuple[float, float] | None = None

    @property
    def by_pixel(self) -> bool:
        """Whether marks can't use the scale: a band scale has no place between its levels."""
        return bool(self.levels or self.domain)

    def encoding(self, channel: Channel, frame: Frame) -> Json:
        """The channel's definition on the unit that holds the scales."""
        domain: tuple[float, float] = self.domain or getattr(frame, channel)
        pixels = frame.width if channel == "x" else frame.height
        if self.levels:
            # A band scale starts at the left, or at the top.
            forwards = (domain[0] < domain[1]) == (channel == "x")
            levels = self.levels if forwards else self.levels[::-1]
            kind = "nominal"
            scale: Json = {"type": "band", "domain": levels, "paddingInner": 0, "paddingOuter": 0}
            guide: Json = {
                "ticks": False,
                "labelPadding": 6,
                "labelAngle": 0,
                "labelColor": theme.ink,
            }
        else:
            kind = "quantitative"
            scale = {"domain": sorted(domain), "nice": False, "zero": False}
            if domain[0] > domain[1]:
                scale["reverse"] = True
            values = np.asarray(
                default_ticks(channel, frame) if self.ticks is None else self.ticks, dtype=float
            )
            guide = {"values": values, "format": tick_format(values), "labelFlush": False}
            if guide["format"].endswith("e"):
                guide["labelExpr"] = "datum.value?datum.label:'0'"
            if self.labels:
                lookup = f"indexof({json.dumps(values.tolist())},datum.value)"
                guide["labelExpr"] = f"{json.dumps(self.labels)}[{lookup}]"
        look = theme.guide_text | {
            "title": self.title and shorten(self.title, max(pixels, 120), theme.heading),
            "titleFontWeight": "normal",
            "titlePadding": 8,
            "maxExtent": 2 * theme.longest_name,
            "labelColor": theme.muted,
            "domainColor": theme.line,
            "tickColor": theme.line,
            "tickSize": 4,
            "grid": False,
        }
        axis = look | guide | self.style if self.drawn else None
        return {"field": f"_{channel}", "type": kind, "scale": scale, "axis": axis}

    @property
    def depth(self) -> float:
        """The pixels that this axis takes below a panel."""
        if not self.drawn:
            return 0
        labelled = self.levels or self.ticks is None or len(self.ticks)
        labels = self.room + 8 if self.room else theme.text + 8 if labelled else 0
        return labels + (theme.heading + 9 if self.title else 0)


HIDDEN = Axis(drawn=False)


def default_ticks(channel: Channel, frame: Frame) -> list[float]:
    """Round ticks. With equal aspect, both axes come to the same step."""
    spacing = min(TICK_SPACING, max(30, min(frame.width, frame.height) / 3.5))
    if channel == "x":
        return list(ticks(*frame.x, frame.width, spacing=spacing, font_size=theme.text))
    return list(ticks(*frame.y, frame.height, spacing=spacing))
