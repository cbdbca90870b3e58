"""Layers with which charts guide the eye: headings, names at the side, and faint lines."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import line_height, wrap
from mvgrammar.settings.theme import Color, theme
from mvgrammar.spec.marks import Mark


class Guide(Layer):
    """It needs no room in the frame, and draws in every panel, even one with no rows."""

    annotates = True

    def extent(self, panel: Panel) -> Iterable[Extent]:
        return ()


@dataclass(frozen=True, eq=False)
class Room(Guide):
    """Nothing but a frame that holds these values of x, in the user's units."""

    x: Sequence[float]

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent(panel.x.transform.forward(self.x), np.nan)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        return ()


@dataclass(frozen=True, eq=False)
class Baseline(Guide):
    """The upright line at zero from which flat bars run, and faint `leaders` to their names."""

    color: Color
    leaders: bool = False

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if self.leaders:
            levels, (left, right) = np.arange(len(panel.y.levels)), frame.x
            yield Mark(
                "rule", x=left, x2=right, y=levels, y2=levels, color=theme.faint, strokeWidth=0.5
            )
        if min(frame.x) <= (zero := panel.x.transform.forward(0)) <= max(frame.x):
            yield Mark("rule", x=zero, x2=zero, y=frame.y[0], y2=frame.y[1], color=self.color)


@dataclass(frozen=True, eq=False)
class Heading(Guide):
    """Bold text over the frame: centred, or starting so many pixels `back` from its left."""

    text: str
    back: float | None = None

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        look: Json
        if self.back is None:
            room, look = frame.width + 16.0, {"x": np.mean(frame.x), "dy": -theme.scaled(12)}
        else:
            room = frame.width + self.back
            look = {
                "x": frame.x[0],
                "dx": -round(self.back),
                "dy": -3,
                "align": "left",
                "baseline": "bottom",
            }
        lines = wrap(self.text, room, theme.heading, True, 1 if self.back is None else 3)
        if len(lines) > 1:
            look["lineHeight"] = line_height(theme.heading)
            look["dy"] -= (len(lines) - 1) * look["lineHeight"]
        font: Json = {"fontSize": theme.heading, "fontWeight": "bold"}
        yield Mark("text", y=frame.y[1], text="\n".join(lines), pinned="xy", **font, **look)


@dataclass(frozen=True, eq=False)
class SideNames(Guide):
    """The names of y's levels at the left of the frame, each of any number of lines."""

    texts: Sequence[str]
    crowded: str | None = None

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        """Where they don't all fit, some are drawn if there is a `crowded` note, and else none."""
        step = abs(frame.unit[1])
        if (every := math.ceil(theme.text / step)) > 1:
            if self.crowded is None:
                return
            yield self.crowded
        y = [k - text.count("\n") * line_height() / 2 / step for k, text in enumerate(self.texts)]
        look: Json = {"align": "right", "dx": -7, "lineHeight": line_height(), "pinned": "xy"}
        yield Mark("text", x=frame.x[0], y=y[::every], text=self.texts[::every], **look)


@dataclass(frozen=True, eq=False)
class Dividers(Guide):
    """Faint lines below the first so many levels of y."""

    number: int

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        y = np.arange(self.number) + 0.5
        yield Mark("rule", x=frame.x[0], x2=frame.x[1], y=y, y2=y, color=theme.faint)


class Crosshair(Guide):
    """Faint lines through the origin, where the frame holds it."""

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        (left, right), (bottom, top) = frame.x, frame.y
        look: Json = {"color": theme.line, "strokeWidth": 0.6, "strokeDash": [3, 3]}
        if left * right < 0:
            yield Mark("rule", x=0, x2=0, y=bottom, y2=top, pinned="y", **look)
        if bottom * top < 0 and panel.y.kind != "category":
            yield Mark("rule", x=left, x2=right, y=0, y2=0, pinned="x", **look)


class UnitCircle(Guide):
    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent([-1, 1], [-1, 1])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        angles = np.linspace(0, 2 * np.pi, 121)
        yield Mark("line", x=np.cos(angles), y=np.sin(angles), color=theme.line, strokeWidth=1)
