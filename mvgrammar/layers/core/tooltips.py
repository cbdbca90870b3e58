"""What hovering over a row or a variable tells."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.analysis.ordinations.results.space import Vectors
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.formats import percent
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import is_label
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.dates import moment_texts
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.spec.marks import subset
from mvgrammar.spec.values import significant

# A title, with a value for each item.
Entry: TypeAlias = tuple[Hashable, Any]
_MOST_ENTRIES = 12


def row_tooltip(
    panel: Panel, first: Sequence[Hashable] = (), chosen: Ints | None = None
) -> list[Entry]:
    """A row's name, what is drawn of it, and as many of its other values as are quick to read.

    It has values for the `chosen` rows, or for all.
    """
    rows, scales = panel.rows, panel.scales
    drawn, computed = [*([] if panel.color is None else [panel.color.name]), *first], {}
    for axis in (panel.x, panel.y):
        if panel.vectors is None and is_label(axis.name, rows.table.columns):
            drawn.append(axis.name)
        elif axis.kind == "number":
            places = axis if chosen is None else axis.take(chosen)
            # A spec needs no second copy of the places that its mark is drawn at.
            values = significant(axis.shown(places.values)) if axis.transform.bends else places
            computed[axis.name] = axis.title, values
    if scales.tooltip is not None:
        return asked_tooltip(rows if chosen is None else rows.take(chosen), scales, computed)
    if panel.hover:
        some = slice(None) if chosen is None else chosen
        return [(title, subset(values, some)) for title, values in panel.hover]

    entries: dict[Hashable, Any] = {} if rows.names is None else {rows.names.name: rows.names}
    # A few of thousands of analysed columns would tell nothing.
    analysed = rows.held if len(rows.analysed) <= _MOST_ENTRIES else ()
    others = [] if panel.all.compact else [*rows.others.columns[:_MOST_ENTRIES], *analysed]
    for name in [*drawn, *others]:
        if name not in entries and len(entries) < _MOST_ENTRIES:
            if ("series", name) not in panel.common:
                panel.common["series", name] = rows.series(name, "tooltip")
            entries[name] = panel.common["series", name]
    if chosen is not None:
        entries = {name: series.iloc[chosen] for name, series in entries.items()}
    return [*map(scales.tooltip_entry, entries.values()), *computed.values()]


def asked_tooltip(
    rows: Rows, scales: Scales, computed: Mapping[Hashable, Entry] | None = None
) -> list[Entry]:
    """The columns of ``tooltip=`` that these rows have, or that their chart has `computed`."""
    entries, computed = [], computed or {}
    for name in scales.tooltip or ():
        if name in computed or rows.has(name):
            entries.append(computed.get(name) or scales.tooltip_entry(rows.series(name, "tooltip")))
            scales.hovered.add(name)
    return entries


def value_texts(column: Scaled, values: Floats) -> Any:
    """Places along a column's axis as a reader would name them."""
    if column.kind == "category":
        return [column.levels[code] for code in np.rint(values).astype(int)]
    return moment_texts(values) if column.kind == "date" else significant(column.shown(values), 6)


def group_entry(panel: Panel, codes: ArrayLike) -> list[Entry]:
    """The name of each item's group, unless there are none or an axis already tells it."""
    by = panel.grouping
    if by is None or by.name in (panel.x.name, panel.y.name):
        return []
    return [(by.title, value_texts(by, np.asarray(codes, dtype=float)))]


def variable_tooltip(panel: Panel, vectors: Vectors, chosen: Ints) -> list[Entry]:
    axes = zip((panel.x, panel.y), vectors.readings(chosen).T, strict=False)
    return [
        ("Variable", vectors.labels(chosen)),
        *((axis.title, significant(values)) for axis, values in axes if axis.kind == "number"),
        *([] if vectors.unseen else [("Shown here", percent(vectors.quality[chosen]))]),
    ]
