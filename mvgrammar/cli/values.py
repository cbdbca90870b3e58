"""The flags' words as columns of the table, and as layers."""

from collections.abc import Hashable, Iterable
from typing import Any

from mvgrammar.cli.layers import layers_of
from mvgrammar.cli.parsing import Request
from mvgrammar.data.arrays import Table


def looked_up(request: Request, table: Table) -> dict[str, Any]:
    labels: dict[str, Hashable] = {str(label): label for label in table.columns}
    values = {}
    for name, value in request.options.items():
        kind = request.command.all_flags[name].value
        if kind == "COLUMN":
            value = labels.get(value, value)
        elif name == "tooltip" and value == ["none"] and "none" not in labels:
            value = False
        elif kind == "COLUMNS":
            value = _columns(value, labels)
        elif kind == "COLUMN[,...]":
            listed = _columns([value], labels)
            value = listed if len(listed) > 1 else listed[0]
        elif kind == "LAYERS":
            value = [layer for text in value for layer in layers_of(text, name)]
        values[name] = value
    return values


def _columns(texts: Iterable[str], labels: dict[str, Hashable]) -> list[Hashable]:
    """Names joined by commas. A name that has commas of its own is recognized whole."""
    found = []
    for text in texts:
        parts = text.split(",")
        while parts:
            starts = [",".join(parts[:end]) for end in range(1, len(parts) + 1)]
            known = [start for start in starts if start in labels or start.strip() in labels]
            name = known[-1] if known else starts[0]
            found.append(labels.get(name, labels.get(name.strip(), name.strip())))
            del parts[: name.count(",") + 1]
    return found
