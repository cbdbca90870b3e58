"""The units that a link's brush adds to a panel."""

from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.marks import POSITIONS, Formula, Mark
from mvgrammar.spec.selections import AXIS, BRUSH_LOOK, Brush
from mvgrammar.spec.units import Shared, unit

_VEIL = 0.8
# How many pixels to each side of a parallel axis a drag may begin, and its brush is drawn.
_REACH, _HALF_WIDTH = 14, 6


def with_brush(units: list[Any], canvas: Canvas, shared: Shared, brush: Brush) -> list[Any]:
    """A panel's units, with one that holds the brush, and a veil over bands that are not in it."""
    first = next((m for m in canvas.marks if isinstance(m, Mark) and m.of_rows and len(m)), None)
    if first is not None and first.kind == "rect":
        opacity = {"condition": {"test": brush.test(), "value": 0}, "value": _VEIL}
        places = {name: first.properties[name] for name in POSITIONS}
        veil = Mark("rect", color=theme.paper, unit={"encoding": {"opacity": opacity}}, **places)
        units = [*units, unit(veil, canvas, shared)]
    if not canvas.coordinates:
        return units
    encoding = {
        channel: {"field": coordinate.field, "type": "quantitative"}
        for channel, coordinate in canvas.coordinates.items()
    }
    holder: Json = {"data": {"values": []}, "mark": {"type": "point"}, "encoding": encoding}
    if (along := canvas.coordinates.get("y")) is None or along.axes is None:
        return [holder | {"params": [brush.param(list(encoding))]}, *units]
    span, axis = brush.axis_params()
    reach = np.nanmin(np.abs(np.diff(along.axes))) * abs(canvas.frame.unit[0]) / 2
    handles = _strips(along.axes, min(reach, _REACH), canvas).changed(
        fillOpacity=0, cursor="crosshair", unit={"params": [axis]}
    )
    shown = _dragged(_strips(along.axes, _HALF_WIDTH, canvas), brush, along.field)
    # Handles that leave no room between them lie under the lines, or those could not be hovered.
    marks = list(units)
    marks.insert(0 if reach <= _REACH else len(units), unit(handles, canvas, shared))
    # Vega's own rectangle is as wide as the panel. In a layer of its own, it is under all else.
    return [{"layer": [holder | {"params": [span]}]}, *marks, unit(shown, canvas, shared)]


def _strips(axes: Floats, half: float, canvas: Canvas) -> Mark:
    reach, (bottom, top) = half / abs(canvas.frame.unit[0]), canvas.frame.y
    numbers = {AXIS: np.arange(len(axes))}
    return Mark("rect", x=axes - reach, x2=axes + reach, y=bottom, y2=top, fields=numbers)


def _dragged(strips: Mark, brush: Brush, field: str) -> Mark:
    """The part of one strip that the brush covers."""
    ends, axis = f"{brush.name}.{field}", f"{brush.axis}.{AXIS}"
    y, y2 = (Formula(0, f"{ends}?{ends}[{k}]:null", ()) for k in (0, 1))
    chosen = {"filter": f"{ends}&&{axis}&&{axis}[0]==datum.{AXIS}"}
    look = BRUSH_LOOK | {"fillOpacity": 0.3, "stroke": theme.ink}
    return strips.changed(y=y, y2=y2, latent=True, unit={"transform": [chosen]}, **look)
