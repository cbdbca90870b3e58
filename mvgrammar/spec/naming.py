"""Changing the names in a finished spec, so that Altair's own ways of joining can use it."""

import re
from collections.abc import Sequence
from typing import Any, cast

from mvgrammar.data.arrays import Json
from mvgrammar.spec.text import digest

_OURS = re.compile(r"\b(idle|(?:pick|zoom|hover)_[0-9a-f]{8})\b")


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
        )
        return _OURS.sub(rf"\1_{suffix}", node) if names else node

    return cast(Json, visit(spec))


def with_views(panels: Sequence[Json]) -> tuple[tuple[Json, ...], list[str]]:
    """The panels with a name on the first unit of rows in each, and those names.

    Where no panel draws rows, it is the unit that holds its scales.
    """
    units: list[Json] = []
    holders: list[Json] = []

    def copied(node: Json) -> Json:
        node = dict(node)
        for key in node.keys() & {"layer", "concat", "vconcat"}:
            node[key] = [copied(child) if isinstance(child, dict) else child for child in node[key]]
        layers = [child for child in node.get("layer", ()) if isinstance(child, dict)]
        units.extend([unit for unit in layers if "mark" in unit and "data" not in unit][:1])
        holders.extend(layers[:1] if "width" in node else ())
        return node

    panels = tuple(map(copied, panels))
    for k, unit in enumerate(units or holders):
        unit.setdefault("name", f"view_{digest(unit['encoding'])}_{k}")
    return panels, [unit["name"] for unit in units or holders]
