"""A PNG's crowds of dots, which NumPy paints faster than Vega and the converter draw them.

Vega spends its time on each item. So dots that all look alike, and the ends of a large tree's
rules, go to it as the corners of one line, and come back with their places in pixels.
"""

import math
import re
from itertools import cycle
from operator import add
from typing import Any

import numpy as np
from PIL import ImageColor

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.dots import painted
from mvgrammar.spec.images import quick_png_url
from mvgrammar.spec.inline import nodes

# A filled circle with no outline, as Vega writes it.
DOT = re.compile(
    r'<path transform="translate\(([^,"]+),([^,"]+)\)" d="M([.\d]+),0A[^"]*"'
    r' fill="([^"]*)" stroke-width="[^"]*"(?: opacity="([^"]*)")?/>'
)
# No line that is meant as one has this dash.
_DASH = 987654
_LINE = {"type": "line", "aria": False, "order": False, "invalid": "filter", "strokeJoin": "round"}
_RULES_DASH = f' stroke-dasharray="1,{_DASH}"'
_STRING = re.compile(
    r'<path d="M([^"]*)" stroke="([^"]*)" stroke-width="([^"]*)" stroke-linejoin="round"'
    rf' stroke-dasharray="0,{_DASH}" opacity="([^"]*)"/>'
)
# Between these numbers of dots, and up to this radius in pixels, NumPy outruns the converter.
_DOTS, _LARGEST_DOT = range(400, 50_000), 5


def strung(spec: Json) -> Json:
    """The spec, changed in place, with a line for each unit of equal dots or rules."""
    if not spec.get("config", {}).keys() & {"mark", "point", "rule", "line", "style"}:
        for part in nodes(spec):
            _string(part)
    return spec


def _string(part: Any) -> None:
    match part:
        case {
            "mark": {
                "type": "point",
                "aria": False,
                "filled": True,
                "color": str(color),
                "size": float(size),
                **more,
            },
            "encoding": {"x": x, "y": y, "opacity": {"value": opacity, **when}, **others},
        } if not (more or others or when or "params" in part) and _is_plain(x) and _is_plain(y):
            look = {"color": color, "strokeWidth": math.sqrt(size) / 2, "opacity": opacity}
            part["mark"] = _LINE | look | {"strokeDash": [0, _DASH]}
            part["encoding"] = {"x": x, "y": y}
        case {
            "mark": {"type": "rule", "aria": False, "color": str(), "strokeCap": "square"} as mark,
            "transform": [{"flatten": ["_x", "_y", "_x2", "_y2"]}],
            "encoding": {"x": x, "y": y, "x2": _, "y2": _, **others},
            "data": {"values": [ends]},
        } if not others and _is_plain(x) and _is_plain(y):
            both = {c: np.ravel([ends[c], ends[f"{c}2"]], "F").tolist() for c in ("_x", "_y")}
            part["data"], part["transform"] = {"values": [both]}, [{"flatten": list(both)}]
            part["mark"] = mark | _LINE | {"strokeDash": [1, _DASH]}
            part["encoding"] = {"x": x, "y": y}


def _is_plain(channel: Json) -> bool:
    return channel.keys() == {"field", "type"} and channel["type"] == "quantitative"


def with_crowds_painted(items: str, origin: complex, scale: float) -> str:
    """A run of an SVG's items. A crowd becomes an image, on the grid of the PNG's own pixels."""
    if _RULES_DASH in items:  # the pen lifts after each rule
        first, *steps = items.replace(_RULES_DASH, "").split("L")
        return first + "".join(map(add, cycle("LM"), steps))
    if string := _STRING.fullmatch(items):
        path, fill, radius, opacity = string.groups()
        x, y = np.array(re.split("[,L]", path.rstrip("Z")), dtype=float).reshape(-1, 2).T
        circle = f'r="{radius}" fill="{fill}" opacity="{opacity}"/>'
        return _image(x, y, float(radius), [fill], [opacity], origin, scale) or "".join(
            f'<circle cx="{a}" cy="{b}" {circle}' for a, b in zip(x, y, strict=True)
        )
    if (size := items.count("<")) not in _DOTS or len(dots := DOT.findall(items)) < size:
        return items
    *numbers, fills, opacities = zip(*dots, strict=True)
    x, y, radii = np.array(numbers, dtype=float)
    return _image(x, y, radii, fills, opacities, origin, scale) or items


def _image(
    x: Floats, y: Floats, radii: Any, fills: Any, opacities: Any, origin: complex, scale: float
) -> str | None:
    x, y = scale * (x + origin.real), scale * (y + origin.imag)
    radii = np.broadcast_to(scale * radii, len(x))
    # Dots that a clip hides can lie any distance away.
    if len(x) not in _DOTS or radii.max() > _LARGEST_DOT or np.ptp(x) * np.ptp(y) > 400 * len(x):
        return None
    try:
        colors = {fill: ImageColor.getcolor(fill, "RGBA") for fill in set(fills)}
    except ValueError:  # a gradient, say
        return None
    rgba = np.array([colors[fill] for fill in fills]) / 255
    rgba[:, 3] *= np.array([opacity or 1 for opacity in opacities], dtype=float)
    pixels, left, top = painted(x, y, radii, np.broadcast_to(rgba, (len(x), 4)))
    height, width = np.divide(pixels.shape[:2], scale)
    return (
        f'<image x="{left / scale - origin.real}" y="{top / scale - origin.imag}" width="{width}" '
        f'height="{height}" image-rendering="optimizeSpeed" href="{quick_png_url(pixels)}"/>'
    )
