"""What hovering over a row or a variable tells."""

from collections.abc import Hashable, Sequence
from typing import Any

from mvgrammar.analysis.space import Vectors
from mvgrammar.data.arrays import Ints
from mvgrammar.data.tables import is_label
from mvgrammar.layers.protocol import Panel
from mvgrammar.spec.values import percent, significant

_MOST_ENTRIES = 12


def row_tooltip(panel: Panel, first: Sequence[Hashable] = ()) -> list[tuple[Hashable, Any]]:
    """A row's name, what is drawn of it, and as many of its other values as are quick to read."""
    return panel.once(("tooltip", *first), lambda: _row_tooltip(panel, first))


def _row_tooltip(panel: Panel, first: Sequence[Hashable]) -> list[tuple[Hashable, Any]]:
    rows = panel.rows
    entries: dict[Hashable, Any] = {}
    if rows.names is not None:
        entries[rows.names.name] = rows.names
    drawn = [*([] if panel.color is None else [panel.color.name]), *first]
    computed = []
    for axis in (panel.x, panel.y):
        if panel.vectors is None and is_label(axis.name, rows.table.columns):
            drawn.append(axis.name)
        elif axis.kind == "number":
            computed.append((axis.name, significant(axis.values)))
    # A few of thousands of analysed columns would tell nothing.
    analysed = rows.analysed if len(rows.analysed) <= _MOST_ENTRIES else ()
    others = [] if panel.compact else [*rows.others.columns[:_MOST_ENTRIES], *analysed]
    for name in [*drawn, *others]:
        if name not in entries and len(entries) < _MOST_ENTRIES:
            entries[name] = rows.series(name, "tooltip")
    return [*entries.items(), *computed]


def variable_tooltip(panel: Panel, vectors: Vectors, chosen: Ints) -> list[tuple[Hashable, Any]]:
    axes = zip((panel.x, panel.y), vectors.coordinates[chosen].T, strict=False)
    return [
        ("Variable", vectors.labels(chosen)),
        *((axis.name, significant(values)) for axis, values in axes if axis.kind == "number"),
        ("Shown here", percent(vectors.quality[chosen])),
    ]
