"""Zooming and panning. What is in data units moves; names, trees and notes stay at the edge."""

import math
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.layout.text import text_width
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, Channel
from mvgrammar.spec.bounds import boxes, ends, placed
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.selections import CLEAR, ZOOM_KEY, dragging
from mvgrammar.spec.text import digest
from mvgrammar.spec.values import significant

# The field that holds an item's pixels in x and y, and the magnification. It is null until a zoom.
IN_VIEW = "_view"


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

    def signal(self, canvas: Canvas, channel: Channel) -> str:
        """Vega's name for the same range, by which a page can set it."""
        return f"{self.name}_{self._field(canvas, channel)}"

    def bind(self, holder: Json, canvas: Canvas, brushed: bool) -> None:
        """Let the unit that holds a panel's scales zoom them."""
        if not (channels := self.along(canvas)):
            return
        select: Json = {"type": "interval", "encodings": channels, "clear": CLEAR}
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
                if channel == "y" and own.title:
                    text = self._beside_title(axis, canvas, text)
                axis["tickCount"] = max(2, len(axis["values"]) - 2 * own.dated)
                axis["values"] = {"expr": f"{zoomed}?null:{axis['values']}"}
                axis["labelExpr"] = f"{zoomed}?{text}:({axis.get('labelExpr', 'datum.label')})"

    def _beside_title(self, axis: Json, canvas: Canvas, text: str) -> str:
        """A zoom adds decimals, which would push the title out of the picture.

        So the title stays, and a label that would run into it is left out.
        """
        own, frame, zoomed = canvas.y, canvas.frame, self._range(canvas, "y")
        room, length = own.label_room(frame), own.span or frame.height
        reach = min(text_width(own.title or "", theme.heading), length / 2)
        axis["maxExtent"] = {"expr": f"{zoomed}?{room}:{axis['maxExtent']}"}
        axis["titleLimit"] = {"expr": f"{zoomed}?{math.ceil(length / 2)}:0"}
        characters = int(room / text_width("0", theme.text) + 0.5)
        from_title = f"abs({self._pixel(canvas, 'y', 'datum.value')}-{length / 2:g})"
        return (
            f"(length({text})>{characters}&&{from_title}<{(reach + theme.text) / 2:.0f}?'':{text})"
        )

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

    def _ends(self, canvas: Canvas, channel: Channel) -> list[str]:
        """Expressions for the lowest and the highest value in view, in the frame's units."""
        axis = canvas.axis(channel)
        whole = significant(axis.ends(channel, canvas.frame), 12).tolist()
        zoomed = f"extent({self._range(canvas, channel)}||{whole})"
        return [axis.transform.expression(f"{zoomed}[{k}]") for k in (0, 1)]

    def _pixel(self, canvas: Canvas, channel: Channel, value: str) -> str:
        """An expression for where one of the user's values is now."""
        frame, along = canvas.frame, CHANNELS.index(channel)
        low, high = self._ends(canvas, channel)
        ends = np.sort(getattr(frame, channel))
        pixels = frame.to_pixels(ends, ends)[along].round().tolist()
        place = canvas.axis(channel).transform.expression(value)
        return f"lerp({pixels},({place}-{low})/({high}-{low}))"

    def _magnification(self, canvas: Canvas) -> str:
        factors = (
            "{0:.9g}/({2}-{1})".format(np.ptp(getattr(canvas.frame, c)), *self._ends(canvas, c))
            for c in self.along(canvas)
        )
        return f"min({','.join(factors)})"

    def _is_zoomed(self, canvas: Canvas) -> str:
        return "||".join(self._range(canvas, channel) for channel in self.along(canvas))

    def _view(self, canvas: Canvas, encoding: Json) -> Json:
        """The step that gives `IN_VIEW`. A position with a null scale is in pixels already."""
        places = {c: f"datum['{encoding[c]['field']}']" for c in CHANNELS}
        x, y = (
            at if "scale" in encoding[c] else self._pixel(canvas, c, at) for c, at in places.items()
        )
        now = f"[{x},{y},{self._magnification(canvas)}]"
        return {"calculate": f"{self._is_zoomed(canvas)}?{now}:null", "as": IN_VIEW}

    def keep_in_view(self, unit: Json, mark: Mark, canvas: Canvas, pinned: str) -> None:
        """What zooms is clipped to the frame. What is pinned is cut along one side only."""
        if mark.sees_zoom:
            unit["transform"].insert(0, self._view(canvas, unit["encoding"]))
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
            if mark.kind == "text" and (least := _least_zoom(mark, canvas, channel)):
                steps.append({"filter": f"!{zoomed}||{self._magnification(canvas)}>={least}"})
            for name in names if len(names) > 1 else ():
                value, encoding[name]["field"] = f"datum.{encoding[name]['field']}", f"_in_{name}"
                steps.append(
                    {
                        "calculate": f"{zoomed}?clamp({value},{low},{high}):{value}",
                        "as": f"_in_{name}",
                    }
                )
            unit["transform"] = [*unit.get("transform", ()), *steps]


def _least_zoom(texts: Mark, canvas: Canvas, channel: Channel) -> float:
    """How far a reader can zoom out before a row of names or ticks runs together."""
    along = CHANNELS.index(channel)
    low, high = boxes(texts, canvas.frame)[:, along::2].T
    order = np.argsort(low + high)
    apart, sizes = np.diff((low + high)[order] / 2), (high - low)[order]
    needs = ((sizes[1:] + sizes[:-1]) / 2)[apart > 0] / apart[apart > 0]
    return round(min(float(needs.max(initial=0)), 0.99), 2)
