"""One brush across finished charts.

A brush stores ranges of fields, not rows. So each chart's table of rows gains the coordinates of
all the others, joined by row and under names of their own, and one brush then tests true or false
for a row in every chart alike.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.settings.theme import theme
from mvgrammar.spec.compose import ROW, concatenated
from mvgrammar.spec.inline import CHILDREN, inner_spec, nodes
from mvgrammar.spec.selections import Brush, fading
from mvgrammar.spec.text import digest
from mvgrammar.spec.titles import Title

BRUSH = "brush"
# JupyterChart reports only top-level parameters, and this one mirrors the selections within.
SELECTION = "selection"

_VEIL = 0.8


@dataclass(frozen=True, eq=False)
class _Panel:
    """A list of units, and those among them that draw the rows of a table."""

    units: list[Json]
    of_rows: list[Json]
    table: list[Json]
    view: Json


def linked(charts: Sequence[alt.TopLevelMixin], columns: int, title: Title | None) -> Json:
    """The properties of a VConcatChart of the charts in a grid, sharing a brush."""
    specs = [_inlined(chart) for chart in charts]
    panels = [list(_panels(spec, None)) for spec in specs]
    for number, own in enumerate(panels, 1):
        if not own:
            raise DataError(
                f"Chart {number} draws no rows that a brush could light. Link biplots of one or "
                "two components, plots, pairs and heatmaps, of a table in memory. "
                "Add other charts with | or &."
            )
    tables = list({id(panel.table): panel.table for own in panels for panel in own}.values())
    coordinates: dict[str, dict[int, float]] = {}
    for panel in (panel for own in panels for panel in own):
        _add_brush(panel, coordinates)
    for row in (row for table in tables for row in table):
        row |= {
            field: by_row[row[ROW]] for field, by_row in coordinates.items() if row[ROW] in by_row
        }

    picks = dict.fromkeys(
        param["name"]
        for node in nodes({"concat": specs})
        for param in node.get("params", [])
        if param.get("bind") == "legend"
    )
    mirror = f"{{brush:{BRUSH},picks:[{','.join(picks)}]}}"
    lifted = [p for chart in charts if chart.params is not alt.Undefined for p in chart.params]
    descriptions = ["Linked charts.", *(spec.get("description", "") for spec in specs)]
    return {
        "description": " ".join(descriptions),
        "params": [*lifted, alt.VariableParameter(name=SELECTION, expr=mirror)],
        "vconcat": [concatenated(specs, columns=columns, spacing=24)],
        **({} if title is None else {"title": title.spec}),
    }


def rows_in(spec: Json) -> Ints:
    """The positions of all the rows that a chart holds."""
    return np.unique([row[ROW] for panel in _panels(spec, None) for row in panel.table])


def brush_fields(spec: Json) -> list[str]:
    """The fields that a linked chart's brush can select by, panel by panel."""
    holders = (n for n in nodes(spec) if any(p["name"] == BRUSH for p in n.get("params", ())))
    return [own["field"] for holder in holders for own in holder["encoding"].values()]


def chosen_rows(spec: Json, selection: Mapping[str, Any]) -> list[int]:
    """The positions of the rows that a linked chart has lit; none if nothing is selected."""
    rows: dict[int, list[Json]] = {}
    for table in {id(panel.table): panel.table for panel in _panels(spec, None)}.values():
        for row in table:
            rows.setdefault(row[ROW], []).append(row)
    ranges = selection.get("brush") or {}
    picks = [item for pick in selection.get("picks", []) for item in (pick or {}).items()]
    levels = [(field, values) for field, values in picks if field != "vlPoint"]
    if not (ranges or levels):
        return []

    def is_lit(copies: list[Json]) -> bool:
        row = copies[0]
        inside = all(f in row and min(ends) <= row[f] <= max(ends) for f, ends in ranges.items())
        return inside and all(any(c.get(f) in values for c in copies) for f, values in levels)

    return sorted(position for position, copies in rows.items() if is_lit(copies))


def _inlined(chart: alt.TopLevelMixin) -> Json:
    """A chart as a plain spec of its own, fit to stand inside another."""
    spec = inner_spec(chart)
    if top := [key for key in ("config", "background", "padding", "autosize") if key in spec]:
        raise DataError(f"A chart with {quote(top[0])} can't be linked. Set it on link's result.")
    spec.pop("params", None)
    return spec


def _panels(spec: Json, table: list[Json] | None, view: Json | None = None) -> Iterator[_Panel]:
    if "data" in spec:
        values = spec["data"].get("values")
        table = values if values and ROW in values[0] else None
    units, view = spec.get("layer", []), spec if "width" in spec or view is None else view
    of_rows = [unit for unit in units if "mark" in unit and "data" not in unit]
    if table and of_rows:
        yield _Panel(units, of_rows, table, view)
    for child in (child for key in CHILDREN for child in spec.get(key, [])):
        yield from _panels(child, table, view)


def _add_brush(panel: _Panel, coordinates: dict[str, dict[int, float]]) -> None:
    """Let a drag over this panel select rows, and let its rows show what is selected."""
    first = panel.of_rows[0]
    # A heatmap's rows are bands, which lie along one axis.
    banded = first["mark"]["type"] == "rect"
    encoding = {}
    for channel in ("x", "y"):
        if banded and first["encoding"][channel]["field"].startswith("_"):
            continue
        if "scale" in first["encoding"][channel]:  # placed by pixel, as along a category
            continue
        ends = [
            first["encoding"][c]["field"]
            for c in (channel, f"{channel}2")
            if c in first["encoding"]
        ]
        present = (row for row in panel.table if all(end in row for end in ends))
        by_row = {row[ROW]: sum(row[end] for end in ends) / len(ends) for row in present}
        coordinates[field := f"_at_{digest(by_row)}"] = by_row
        encoding[channel] = {"field": field, "type": "quantitative"}
    for unit in panel.units:
        # A raster has no rows, but fades for those that stand in for it.
        if any(unit is own for own in panel.of_rows) or Brush("").name in str(
            unit.get("encoding", {}).get("opacity", {}).get("condition")
        ):
            _fade(unit)
    if banded:
        places = {channel: first["encoding"][channel] for channel in ("x", "x2", "y", "y2")}
        veil = {"condition": {"param": BRUSH, "value": 0}, "value": _VEIL}
        mark = {"type": "rect", "color": theme.paper, "aria": False}
        panel.units.append({"mark": mark, "encoding": places | {"opacity": veil}})
    if encoding:
        zooms = any(
            p.get("bind") == "scales" and "zoom" not in p["select"]
            for node in nodes(panel.view)
            for p in node.get("params", ())
        )
        param = Brush("", zooms).param(list(encoding)) | {"name": BRUSH}
        holder = {
            "data": {"values": []},
            "mark": {"type": "point"},
            "encoding": encoding,
            "params": [param],
        }
        panel.units.insert(0, holder)


def _fade(unit: Json) -> None:
    """Fade the unit's rows by the shared brush, in place of its chart's own."""
    own = Brush("").name
    if params := [p for p in unit.pop("params", []) if not p["name"].startswith(own)]:
        unit["params"] = params
    for step in unit.get("transform", ()):
        if isinstance(test := step.get("filter"), dict) and test.get("param", "").startswith(own):
            step["filter"] = test | {"param": BRUSH}
    condition = unit["encoding"].get("opacity", {}).get("condition", {})
    tests = condition.get("test", {}).get("and", [])
    kept = [test["param"] for test in tests if not test["param"].startswith(own)]
    opacity = condition or unit["encoding"].get(
        "opacity", {"value": unit["mark"].pop("opacity", 1)}
    )
    unit["encoding"]["opacity"] = fading([*kept, BRUSH], opacity)
