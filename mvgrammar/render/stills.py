"""A PNG or PDF needs less than a page does. Leaving the rest out changes nothing that shows."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from mvgrammar.data.arrays import Json
from mvgrammar.render.crowds import DOT, with_crowds_painted
from mvgrammar.spec.selections import unfaded

_DATA = ("data", "datasets")
# A brush at rest, for whose clip the converter would make a canvas as large as the picture.
_IDLE_BRUSH = re.compile(r'<g [^>]* clip-path="[^>]*><path d="M0,0h0v0h0Z"[^>]*/></g>')
_ON_WHITE = re.compile(r"luminance\(background\)<0\.2\?[^:]*:'([^']*)'")
_GROUP_TAG = re.compile(r"(<g\b[^>]*>|</g>)")
_UNSEEN = re.compile(r' (?:class|role|aria-\w+|pointer-events)="[^"]*"')
_SHIFT = re.compile(r'<g(?: transform="translate\(([^,"]+),([^,"]+)\)")?>')


def at_rest(spec: Json) -> Json:
    """The spec without tooltips and brushes, and with the colours that its background gives it."""
    is_white = "background" not in spec | spec.get("config", {})
    brushes: list[tuple[Json, Json]] = []

    def still(part: Any) -> Any:
        if isinstance(part, list):
            return [still(own) for own in part]
        if not isinstance(part, dict):
            return part
        if is_white and (found := _ON_WHITE.fullmatch(str(part.get("expr")))):
            return found[1]
        part = {key: own if key in _DATA else still(own) for key, own in part.items()}
        if _is_only_hovered(part):
            part["data"] = {"values": []}
        if "encoding" in part:
            part["encoding"].pop("tooltip", None)
            if (opacity := unfaded(part["encoding"].get("opacity"))) is not None:
                part["encoding"]["opacity"] = {"value": opacity}
        if len(params := part.get("params", ())) == 1 and params[0]["name"].startswith("brush_"):
            brushes.append((part, part.pop("params")))
        return part

    result: Json = still(spec)
    if "brush_" in str(result | {"datasets": None}):  # something else reads them
        for unit, params in brushes:
            unit["params"] = params
    return result


def _is_only_hovered(part: Json) -> bool:
    """Whether it is a unit of ours that is invisible, and there for its tooltips."""
    match part:
        case {"mark": {"type": "rect", "aria": False, "color": _, "fillOpacity": 0, **more}}:
            return not more and "tooltip" in part.get("encoding", {})
    return False


def for_pdf(svg: str) -> str:
    """Flat, as a PDF can nest only 28 groups, and with no group for each translucent dot."""
    return _flattened(svg, lambda items, _: DOT.sub(_tinted, items))


def for_png(svg: str, scale: float) -> str:
    """With each crowd of dots as an image, on the grid of the PNG's own pixels."""
    return _flattened(svg, partial(with_crowds_painted, scale=scale))


def _tinted(dot: re.Match[str]) -> str:
    return dot[0].replace(" opacity=", " fill-opacity=")


def _flattened(svg: str, redraw: Callable[[str, complex], str]) -> str:
    """Without the groups that only shift. `redraw` gets each run of items, and their origin."""
    parts: list[str] = []
    origin = applied = 0j
    opened: list[tuple[complex, complex, str]] = []
    for part in filter(None, _GROUP_TAG.split(_IDLE_BRUSH.sub("", svg))):
        shift = origin - applied
        start = f'<g transform="translate({shift.real},{shift.imag})">'
        if part == "</g>":
            origin, applied, end = opened.pop()
            parts.append(end)
        elif not _GROUP_TAG.fullmatch(part):
            parts.append(f"{start}{redraw(part, origin)}</g>" if opened else part)
        elif found := _SHIFT.fullmatch(_UNSEEN.sub("", part)):
            opened.append((origin, applied, ""))
            origin += complex(float(found[1] or 0), float(found[2] or 0))
        elif not part.endswith("/>"):
            opened.append((origin, applied, "</g></g>"))
            parts.append(start + part)
            applied = origin
            if found := re.search(r'translate\(([^,"]+),([^,"]+)\)', part):
                origin = applied = origin + complex(float(found[1]), float(found[2]))
    return "".join(parts)
