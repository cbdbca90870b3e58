"""Changing the names in a finished spec, so that Altair's own ways of joining can use it."""

import re
from collections.abc import Sequence
from typing import Any, cast

from mvgrammar.data.arrays import Json
from mvgrammar.spec.text import digest

_OURS = re.compile(r"\b(idle|(?:pick|zoom|hover|cell|find)_[0-9a-f]{8})(?![^\W_])")


def renamed(spec: Json) -> Json:
    """With selections named for this chart alone."""
    suffix = digest(spec)

    def visit(node: Any, key: str = "") -> Any:
        if isinstance(node, dict):
            return {
                name: child if name == "data" else visit(child, name)
                for name, child in node.items()
            }
        if isinstance(node, list):
            return [visit(child, key) for child in node]
        names = isinstance(node, str) and key in (
            "name",
            "param",
            "test",
            "expr",
            "labelExpr",
            "filter",
            "calculate",
            "toggle",
        )
        return _OURS.sub(rf"\1_{suffix}", node) if names else node

    return cast(Json, visit(spec))


def with_views(panels: Sequence[Json]) -> tuple[tuple[Json, ...], list[str]]:
    """The panels with an unseen, named copy of their rows for selections to go on, and the names.

    Vega-Lite would drop a unit's own selections for those that name it. Where no panel draws rows,
    the copies are of the units that hold the scales.
    """
    of_rows: list[tuple[list[Any], Json]] = []
    holders: list[tuple[list[Any], Json]] = []

    def copied(node: Json) -> Json:
        node = dict(node)
        for key in node.keys() & {"layer", "concat", "vconcat"}:
            node[key] = [copied(own) if isinstance(own, dict) else own for own in node[key]]
        units = [own for own in node.get("layer", ()) if isinstance(own, dict) and "mark" in own]
        of_rows.extend([(node["layer"], unit) for unit in units if "data" not in unit][-1:])
        holders.extend([(node["layer"], unit) for unit in units][-1:] if "width" in node else ())
        return node

    panels, names = tuple(map(copied, panels)), list[str]()
    for layer, unit in of_rows or holders:
        names.append(unit.get("name") or f"view_{digest(unit['encoding'])}_{len(names)}")
        if "name" not in unit:
            own = {key: value for key, value in unit.items() if key in ("data", "transform")}
            encoding = {c: v for c, v in unit["encoding"].items() if c[0] in "xy" or c == "tooltip"}
            mark = {"type": unit["mark"]["type"], "filled": True, "opacity": 0, "aria": False}
            layer.append(own | {"name": names[-1], "mark": mark, "encoding": encoding})
    return panels, names
