"""A PNG or PDF needs less of a spec than a page does. What is left out never shows."""

import re
from typing import Any

from mvgrammar.data.arrays import Json
from mvgrammar.spec.inline import nodes
from mvgrammar.spec.selections import unfaded

_ON_WHITE = re.compile(r"luminance\(background\)<0\.2\?[^:]*:'([^']*)'")
# Only plain names, as others may be spelled differently where else they are used.
_FIELD = re.compile(r"'field': '([\w ]+)'")


def at_rest(spec: Json) -> Json:
    """A copy without tooltips, their data, and brushes, in the colours for its background."""
    result: Json = _copied(spec, is_white="background" not in spec | spec.get("config", {}))
    parts = list(nodes(result))
    for part in reversed(parts):
        _drop_hovered_layers(part)
    told = {field for part in parts for field in _drop_tooltip(part)}
    for part in parts:
        if (opacity := unfaded(part.get("encoding", {}).get("opacity"))) is not None:
            part["encoding"]["opacity"] = {"value": opacity}

    # With no rows in it, the spec's text tells what it reads.
    datasets = result.pop("datasets", {})
    tables = [(own, own.pop("data")) for own in parts if "values" in (own.get("data") or ())]
    brushes = [(own, own.pop("params")) for own in parts if _has_only_a_brush(own)]
    if "brush_" in (text := str(result)):
        for part, params in brushes:
            part["params"] = params
        text = str(result)
    unread = {field for field in told if field not in text}
    for part, data in tables:
        part["data"] = data | {"values": _without(data["values"], unread)}
    used = {name: _without(rows, unread) for name, rows in datasets.items() if repr(name) in text}
    return result | {"datasets": used}


def _copied(node: Any, is_white: bool) -> Any:
    if isinstance(node, list):
        return [_copied(own, is_white) for own in node]
    if not isinstance(node, dict):
        return node
    if is_white and (found := _ON_WHITE.fullmatch(str(node.get("expr")))):
        return found[1]
    return {
        key: own if key in ("data", "datasets") else _copied(own, is_white)
        for key, own in node.items()
    }


def _drop_hovered_layers(part: Json) -> None:
    """The part's table goes too, if no other layer draws it."""
    if "layer" in part:
        part["layer"] = [layer for layer in part["layer"] if not _is_only_hovered(layer)]
    if not _is_inherited(part):
        part.pop("data", None)


def _is_only_hovered(layer: Json) -> bool:
    """Whether it is a layer of ours that is invisible, and there for its tooltips."""
    match layer:
        case {"mark": {"type": "rect", "aria": False, "color": _, "fillOpacity": 0, **more}}:
            channels = layer.get("encoding", {}).keys() - {"x", "y", "x2", "y2", "opacity"}
            return channels == {"tooltip"} and not more and "params" not in layer
        case {"layer": [{"layer": [_]}, {"mark": {"aria": False, "opacity": 0, "tooltip": _}}]}:
            return True
    return False


def _is_inherited(part: Json) -> bool:
    """Whether some mark draws this part's table, for want of its own."""
    layers = part.get("layer")
    return layers is None or any("data" not in own and _is_inherited(own) for own in layers)


def _drop_tooltip(part: Json) -> list[str]:
    """The fields that it told. Others' units keep theirs, by which an aggregate may be grouped."""
    match part:
        case {"mark": {"aria": False}, "encoding": {"tooltip": _} as encoding}:
            if "'aggregate'" not in str(encoding):
                return _FIELD.findall(str(encoding.pop("tooltip")))
    return []


def _has_only_a_brush(part: Json) -> bool:
    return len(params := part.get("params", ())) == 1 and params[0]["name"].startswith("brush_")


def _without(rows: Any, fields: set[str]) -> Any:
    if not (isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
        return rows
    return [{field: row[field] for field in row if field not in fields} for row in rows]
