"""Zooming and panning. What is in data units moves; names, trees and notes stay at the edge."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.spec.axes import CHANNELS, Channel
from mvgrammar.spec.bounds import ends, placed
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.selections import ZOOM_KEY, dragging
from mvgrammar.spec.text import digest
from mvgrammar.spec.values import significant

# The field that says at what magnification an item appears.
FROM_ZOOM = "_from"


@dataclass(frozen=True)
class Zoom:
    """The wheel and a drag, along these channels. Unless it is `free`, they need a key held."""

    name: str
    channels: str = "xy"
    free: bool = True

    def along(self, canvas: Canvas) -> list[Channel]:
        own = (c for c in CHANNELS if c in canvas.zooms and not canvas.axis(c).by_pixel)
        return [channel for channel in own if channel in self.channels]

    def _field(self, canvas: Canvas, channel: Channel) -> str:
        """Axes that show one range zoom together. A map's two must keep their own."""
        ends = significant(sorted(canvas.axis(channel).ends(channel, canvas.frame)), 9).tolist()
        square = sorted(canvas.frame.x) == sorted(canvas.frame.y)
        return f"_zoom_{digest(ends, channel * square)}"

    def _range(self, canvas: Canvas, channel: Channel) -> str:
        """An expression for the range in view, which is null until the user zooms."""
        return f"{self.name}.{self._field(canvas, channel)}"

    def bind(self, holder: Json, canvas: Canvas, brushed: bool) -> None:
        """Let the unit that holds a panel's scales zoom them."""
        if not (channels := self.along(canvas)):
            return
        select: Json = {"type": "interval", "encodings": channels}
        held = "!event.shiftKey" if self.free else ZOOM_KEY
        if brushed or not self.free:
            select["translate"] = dragging(held)
        if not self.free:
            # A pinch on a touchpad comes as the wheel with Ctrl.
            select["zoom"] = f"wheel![{held}]"
        holder["params"] = [{"name": self.name, "select": select, "bind": "scales"}]
        for channel in channels:
            encoding, zoomed = holder["encoding"][channel], self._range(canvas, channel)
            encoding["field"] = self._field(canvas, channel)
            axis, own = encoding["axis"], canvas.axis(channel)
            if axis and isinstance(axis["values"], list) and axis["values"]:
                text = (
                    "utcFormat(datum.value,'%Y-%m-%d')"
                    if own.dated
                    else f"format(datum.value,'{own.pattern or ',.9~r'}')"
                )
                axis["tickCount"] = max(2, len(axis["values"]) - 2 * own.dated)
                axis["values"] = {"expr": f"{zoomed}?null:{axis['values']}"}
                axis["labelExpr"] = f"{zoomed}?{text}:({axis.get('labelExpr', 'datum.label')})"

    def pinned(self, mark: Mark, canvas: Canvas) -> str:
        """The channels along which a mark stays put: it says so, or it lies outside the frame."""
        if not placed([mark]) or mark.moves:
            return ""
        x, y, x2, y2 = ends(mark, canvas.frame)
        sides = {
            "x": (np.append(x, x2), canvas.frame.width),
            "y": (np.append(y, y2), canvas.frame.height),
        }
        outside = [
            c for c, (at, side) in sides.items() if (at <= 0.01).all() or (at >= side - 0.01).all()
        ]
        return mark.pinned or ("" if mark.properties.get("clip") else "".join(outside))

    def _is_near(self, canvas: Canvas) -> str:
        """An expression for whether the view is as close as an item needs it."""
        if len(self.along(canvas)) < 2 or canvas.x.transform.bends or canvas.x.dated:
            return "false"
        zoomed, whole = self._range(canvas, "x"), np.ptp(canvas.frame.x)
        return f"{zoomed}&&abs(span({zoomed}))*datum.{FROM_ZOOM}<={whole:.6g}"

    def keep_in_view(self, unit: Json, mark: Mark, canvas: Canvas, pinned: str) -> None:
        """What zooms is clipped to the frame. What is pinned is cut along one side only."""
        if FROM_ZOOM in mark.fields:
            unit["transform"] = [{"filter": self._is_near(canvas)}, *unit.get("transform", ())]
        if not self.along(canvas):
            return
        if not pinned and not mark.moves:
            unit["mark"].setdefault("clip", True)
            return
        unit["mark"]["clip"] = False
        for channel in self.along(canvas):
            if channel in pinned or mark.of_rows or mark.moves:
                continue
            zoomed, encoding = self._range(canvas, channel), unit["encoding"]
            names = [name for name in (channel, f"{channel}2") if name in encoding]
            at = ",".join(f"datum.{encoding[name]['field']}" for name in names)
            low, high = (f"{f}({zoomed}[0],{zoomed}[1])" for f in ("min", "max"))
            steps: list[Json] = [{"filter": f"!{zoomed}||max({at})>={low}&&min({at})<={high}"}]
            for name in names if len(names) > 1 else ():
                value, encoding[name]["field"] = f"datum.{encoding[name]['field']}", f"_in_{name}"
                steps.append(
                    {
                        "calculate": f"{zoomed}?clamp({value},{low},{high}):{value}",
                        "as": f"_in_{name}",
                    }
                )
            unit["transform"] = [*unit.get("transform", ()), *steps]
