"""Axes: their scale, ticks and look."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import text_width, widest, wrap
from mvgrammar.layout.ticks import TICK_SPACING, tick_format, tick_texts, ticks
from mvgrammar.settings.theme import theme
from mvgrammar.settings.transforms import LINEAR, Transform
from mvgrammar.spec.italics import guide_styles
from mvgrammar.spec.text import lookup
from mvgrammar.spec.values import significant

Channel = Literal["x", "y"]
CHANNELS: tuple[Channel, ...] = ("x", "y")


def _gaps() -> tuple[int, int, int]:
    """The length of a tick, and the pixels from it to its label and from that to the title."""
    tick, label, title = (max(round(theme.scaled(pixels)), 1) for pixels in (4, 2, 7))
    return tick, label, title


@dataclass(frozen=True, eq=False)
class Axis:
    """One side of a panel. Its frame and its `ticks` are in the units that `transform` gives.

    On an axis with `levels`, level k stands at k, so its frame runs from −0.5 to the last
    level + 0.5, or back. `ticks` are round numbers unless given, in the d3 format `pattern` or
    with the lines of text `labels`. An axis that isn't `drawn` still scales its marks. `style`
    adds Vega-Lite axis properties.

    `room` is the pixels that labels take, if they are marks or of several lines. An axis with a
    `domain` shows that range, whatever its marks' frame is. A title that serves several panels is
    centred on its `span`, in pixels from this panel's start.
    """

    title: str | None = None
    levels: tuple[str, ...] = ()
    ticks: Sequence[float] | None = None
    drawn: bool = True
    style: Json = field(default_factory=dict)
    labels: Sequence[Sequence[str]] = ()
    room: float | None = None
    domain: tuple[float, float] | None = None
    transform: Transform = LINEAR
    pattern: str | None = None
    dated: bool = False
    span: float | None = None

    @property
    def by_pixel(self) -> bool:
        """Whether marks can't use the scale: a band scale has no place between its levels."""
        return bool(self.levels or self.domain)

    def ends(self, channel: Channel, frame: Frame) -> list[float]:
        """The user's values at the start and the end."""
        return list(self.transform.inverse(self.domain or getattr(frame, channel)).tolist())

    def _places(self, channel: Channel, frame: Frame) -> Floats:
        return np.asarray(
            default_ticks(channel, frame) if self.ticks is None else self.ticks, float
        )

    def _values(self, channel: Channel, frame: Frame) -> Floats:
        places = self._places(channel, frame)
        return significant(self.transform.inverse(places), 12) if self.transform.bends else places

    def _title(self, channel: Channel, frame: Frame) -> list[str]:
        """A title that is too long for its axis takes more lines."""
        room = max(self.span or frame.side(channel), theme.scaled(120))
        return wrap(self.title, room, theme.heading, most=4) if self.title else []

    def encoding(self, channel: Channel, frame: Frame) -> Json:
        """The channel's definition on the unit that holds the scales."""
        (start, end), (tick, label, title) = self.ends(channel, frame), _gaps()
        if self.levels:
            # A band scale starts at the left, or at the top.
            levels = self.levels if (start < end) == (channel == "x") else self.levels[::-1]
            kind = "nominal"
            scale: Json = {"type": "band", "domain": levels, "paddingInner": 0, "paddingOuter": 0}
            # Centred, the first band can start at −1e-14, and Vega then drops its label.
            scale["align"] = 0
            guide: Json = {
                "ticks": False,
                "labelPadding": tick + label,
                "labelAngle": 0,
                "labelColor": theme.ink,
            }
        else:
            kind = "quantitative"
            scale = {"domain": sorted((start, end)), "nice": False, "zero": False}
            if self.transform.bends:
                scale = {"type": self.transform.name, "domain": scale["domain"], "nice": False}
            if self.transform.name in ("sqrt", "symlog"):
                scale["zero"] = False
            if start > end:
                scale["reverse"] = True
            guide = self._numbers(self._values(channel, frame))
        lines = self._title(channel, frame)
        look = theme.guide_text | {
            "title": lines if len(lines) > 1 else next(iter(lines), None),
            "titleFontWeight": "normal",
            "titlePadding": title,
            "labelPadding": label,
            "maxExtent": 2 * theme.longest_name,
            "labelColor": theme.muted,
            "domainColor": theme.line,
            "tickColor": theme.line,
            "tickSize": tick,
            # Vega would move each tick by up to a pixel, off the lines that marks draw there.
            "translate": 0,
            "tickRound": False,
            "grid": False,
        }
        names = self.levels or [" ".join(own) for own in self.labels]
        look |= guide_styles(lines, names, self.levels or list(self._values(channel, frame)))
        if theme.line_factor != 1:
            look |= dict.fromkeys(("domainWidth", "tickWidth"), round(theme.line_factor, 2))
        if self.span:
            look[f"title{channel.upper()}"] = self.span / 2
        grid = {}
        if theme.style.grid and not self.by_pixel and len(guide["values"]):
            grid = {
                "grid": True,
                "gridColor": theme.faint,
                "gridWidth": round(0.6 * theme.line_factor, 2),
            }
        axis = look | guide | grid | self.style if self.drawn else None
        if grid and not self.drawn:
            axis = {"values": guide["values"], "title": None, **grid}
            axis |= dict.fromkeys(("labels", "ticks", "domain"), False)
        return {"field": f"_{channel}", "type": kind, "scale": scale, "axis": axis}

    def _numbers(self, values: Floats) -> Json:
        guide: Json = {"values": values, "format": tick_format(values), "labelFlush": False}
        # Vega drops every other tick where there are more than it would have chosen.
        guide["tickCount"] = max(len(values), 1)
        if self.labels:
            guide["labelExpr"] = lookup(values, self.labels)
        elif self.pattern:
            # As an axis's format, Vega would choose the digits again.
            guide["labelExpr"] = f"format(datum.value,'{self.pattern}')"
        if (self.pattern or guide["format"]).endswith("e") and not self.labels:
            guide["labelExpr"] = f"datum.value?{guide.get('labelExpr', 'datum.label')}:'0'"
        return guide

    def label_room(self, frame: Frame) -> int:
        """The pixels from an upright axis of numbers to the far end of its labels."""
        texts = [*map("\n".join, self.labels)] or tick_texts(self._values("y", frame), self.pattern)
        return math.ceil(widest(texts, theme.text)) + sum(_gaps()[:2])

    def margins(self, channel: Channel, frame: Frame) -> Floats:
        """How many pixels it takes beyond its frame: at the left, top, right and bottom."""
        if not self.drawn:
            return np.zeros(4)
        size, length = self.style.get("labelFontSize", theme.text), frame.side(channel)
        if self.levels:
            shown = self.style.get("values", self.levels)
            texts, places = list(shown), np.array([self.levels.index(text) for text in shown])
        else:
            places = self._places(channel, frame)
            texts = [*map("\n".join, self.labels)] or tick_texts(
                self._values(channel, frame), self.pattern
            )
        start, end = self.domain or getattr(frame, channel)
        at = (places - start) / (end - start) * length
        at = at if channel == "x" else length - at
        wide = np.array([text_width(text, size) for text in texts])
        high = np.array([(size + 2) * text.count("\n") + size for text in texts])
        level = channel == "x" and not self.style.get("labelAngle")
        apart = sum(_gaps()[:2])
        along, out = (wide, high) if level else (high, wide)
        depth = max(
            out.max(initial=-apart) + apart, self.style.get("minExtent", 0)
        ) + self.style.get("offset", 0)
        before, after = (along / 2 - at).max(initial=0), (at + along / 2 - length).max(initial=0)
        if lines := self._title(channel, frame):
            depth += _gaps()[2] + (theme.heading + 2) * len(lines) - 2
            spare = (widest(lines, theme.heading) - (self.span or length)) / 2
            before, after = max(before, spare), max(after, spare)
        depths = [0, depth + 1] if channel == "x" else [depth + 1, 0]
        near, far = depths[::-1] if self.style.get("orient") in ("top", "right") else depths
        return np.array(
            [before, near, after, far] if channel == "x" else [near, before, far, after]
        )


HIDDEN = Axis(drawn=False, ticks=())


def default_ticks(channel: Channel, frame: Frame) -> list[float]:
    """Round ticks. With equal aspect, both axes come to the same step."""
    spacing = min(TICK_SPACING, max(30, min(frame.width, frame.height) / 3.5))
    spacing = max(spacing, theme.scaled(spacing))
    if channel == "x":
        return list(ticks(*frame.x, frame.width, spacing=spacing, font_size=theme.text))
    return list(ticks(*frame.y, frame.height, spacing=spacing))
