"""What a page's script is told of a chart's selections, so that it can read and set them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.linking import ROW, Link, Selectable
from mvgrammar.spec.selections import Brush, Pick
from mvgrammar.spec.text import safe
from mvgrammar.spec.units import Shared
from mvgrammar.spec.values import InlineTable
from mvgrammar.spec.zooming import Zoom


@dataclass(frozen=True, eq=False)
class Controls:
    """One chart's selections. One that is `sampled` has only some of its rows in the spec."""

    pick: Pick | None
    brush: Brush | None
    link: Link | None
    # What the brush tests, if there is no link.
    rows: InlineTable
    zooms: Json
    selectable: Selectable | None
    sampled: bool

    @classmethod
    def of(cls, shared: Shared, sheet: Sheet, sampled: bool) -> Self:
        zooms = dict(_axes(shared.zoom, sheet)) if shared.zoom else {}
        pick, brush, link = shared.pick, shared.brush, shared.link
        rows = shared.rows if brush and not link else InlineTable()
        return cls(pick, brush, link, rows, zooms, sheet.selectable, sampled)


def _axes(zoom: Zoom, sheet: Sheet) -> Iterator[tuple[str, Json]]:
    """Each axis that zooms, by the signal that has its range."""
    for canvas in sheet.canvases:
        for channel in zoom.along(canvas):
            name, axis = zoom.signal(canvas, channel), canvas.axis(channel)
            whole = {"ends": axis.ends(channel, canvas.frame), "transform": axis.transform.name}
            yield name, {"name": name, "channel": channel, "free": zoom.free, **whole}


def described(charts: Sequence[Controls]) -> Json:
    """Each selection once, however many charts share it, with the rows that it chooses among."""
    picks = {chart.pick.name: chart.pick for chart in charts if chart.pick}
    brushed = {chart.brush.name: (chart.brush, chart) for chart in charts if chart.brush}
    return {
        "picks": [_pick(pick, charts) for pick in picks.values()],
        "brushes": [_brush(*each) for each in brushed.values()],
        "zooms": list({k: axis for chart in charts for k, axis in chart.zooms.items()}.values()),
        "sampled": any(chart.sampled for chart in charts),
    }


def _pick(pick: Pick, charts: Sequence[Controls]) -> Json:
    key, groups = pick.key, dict[int, str | None]()
    for chart in charts:
        found = chart.selectable
        if found and found.groups and chart.pick and chart.pick.name == pick.name:
            cells = found.groups.cells(len(found.table))
            groups |= {row: cells[row] for row in _shown(chart.link or found).tolist()}
    table = InlineTable()
    table.add(ROW, list(groups))
    table.add(key.name, list(groups.values()))
    return {
        "name": pick.name,
        "clicked": f"{pick.name}_{pick.legend}",
        "field": key.name,
        "title": safe(key.title),
        "levels": list(map(safe, key.scale["domain"])),
        **table.data(),
    }


def _brush(brush: Brush, chart: Controls) -> Json:
    table = chart.rows
    if chart.link:
        chart.link.join(table := InlineTable(), _shown(chart.link))
    axis = brush.axis if brush.parallel else None
    return {"name": brush.name, "axis": axis, "shifted": brush.shifted, **table.data()}


def _shown(charts: Link | Selectable) -> Ints:
    return np.unique(charts.shown)
