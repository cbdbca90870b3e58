"""A layout as a whole Altair chart that joins others without harm.

Every unit has its own colour, shape and size scales, and each legend is drawn by an empty unit,
so nothing merges with a neighbouring chart's. The units are plain dicts inside one `LayerSpec`:
Altair doesn't validate them one by one, nor lift, rename and merge their selections.
"""

import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS
from mvgrammar.spec.brushing import with_brush
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.furniture import Layout, Placed, at_corner
from mvgrammar.spec.linking import BRUSH, ROW, Link
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.selections import Brush, Pick, idle_selection
from mvgrammar.spec.text import digest, safe, safe_tree
from mvgrammar.spec.units import Shared, unit
from mvgrammar.spec.values import InlineTable, Sealed, as_json
from mvgrammar.spec.zooming import Zoom

KEYED = ("color", "fill", "stroke", "shape", "size", "strokeDash", "strokeWidth", "opacity")


def composed(layout: Layout, zoom: Zoom | None, link: Link | None) -> tuple[Json, Shared]:
    """The properties of a LayerChart or, for a grid, of a VConcatChart; and its selections."""
    sheet, pick = layout.sheet, pick_of(layout)
    shared = _sharing_brush(Shared(pick=pick, zoom=zoom), sheet, link)
    first, *others = sheet.canvases
    first = replace(first, marks=[*first.marks, *layout.marks])
    panels = [_panel(first, shared, _legend_units(layout.legends, [pick] if pick else []))]
    panels += [_panel(canvas, shared, []) for canvas in others]

    top: Json = {"description": safe(" ".join(dict.fromkeys([sheet.description, *sheet.notes])))}
    if layout.title:
        top["title"] = layout.title.spec
    if first.params:
        top["params"] = list(first.params)
    if shared.rows:
        top["data"] = _data(shared, sheet.rows)
    if sheet.columns is None:
        return top | _layered(panels[0]), shared
    spacing = dict(zip(("column", "row"), sheet.gaps, strict=True))
    grid = concatenated(
        panels, columns=sheet.columns, spacing=spacing, bounds="flush", align="each"
    )
    return top | {"vconcat": [grid]}, shared


def pick_of(layout: Layout) -> Pick | None:
    """The click on a legend, if there is a legend to click."""
    key, legends = layout.sheet.pick, [*(legend for legend, _ in layout.legends), *layout.elsewhere]
    return Pick(key) if key and key.levels and any(map(Pick(key).is_in, legends)) else None


def _holding(schema: Any, key: str) -> Any:
    """One of Altair's classes, without its slow walk through the plain specs under a key."""

    def to_dict(
        self: Any, validate: bool = True, *, ignore: Any = None, context: Any = None
    ) -> Any:
        if validate or ignore:
            return schema.to_dict(self, validate, ignore=ignore, context=context)
        rest = schema.to_dict(self, False, ignore=[key], context=context)
        return {key: as_json(self[key], context), **rest}

    own = {"to_dict": to_dict, "_class_is_valid_at_instantiation": False, "__module__": __name__}
    return type(f"_{schema.__name__}", (schema,), own)


_ConcatSpecGenericSpec = _holding(alt.ConcatSpecGenericSpec, "concat")
_LayerSpec = _holding(alt.LayerSpec, "layer")


def concatenated(parts: Sequence[Json], **arrangement: Any) -> Any:
    grid: Any = _ConcatSpecGenericSpec(concat=[], **arrangement)
    # Altair copies lists deeply, many times over, but leaves a tuple alone.
    grid.concat = tuple(parts)
    return grid


def _data(shared: Shared, rows: Ints | None) -> Json:
    if rows is not None:
        shared.rows.add(ROW, rows.tolist())
        if shared.link:
            shared.link.join(shared.rows, rows)
    return shared.rows.data()


def _sharing_brush(shared: Shared, sheet: Sheet, link: Link | None) -> Shared:
    """The link's brush, or else the sheet's, named after the columns that it can select by."""
    shifted = shared.zoom is not None and shared.zoom.free
    marks = [mark for canvas in sheet.canvases for mark in canvas.marks if isinstance(mark, Mark)]
    if sheet.selectable is None or not (link or sheet.brush):
        return shared
    if link is None and any(mark.rows is not None for mark in marks):
        # Marks with tables of their own lack the fields that the others are drawn by.
        link = Link.alone(sheet.selectable)
    if link is not None:
        return replace(shared, brush=link.brush(shifted), link=link) if link.coordinates else shared
    columns = {
        column.title: column
        for canvas in sheet.canvases
        if (mark := canvas.brushed) is not None
        for column in (mark.properties[channel] for channel in canvas.brush_channels(mark))
    }
    sums = [(title, zlib.crc32(column.values.tobytes())) for title, column in columns.items()]
    return replace(shared, brush=Brush(f"{BRUSH}_{digest(sums)}", shifted)) if sums else shared


def ground(
    marks: Sequence[Mark], legends: Sequence[Placed], picks: Sequence[Pick], frame: Frame
) -> alt.LayerChart:
    """What a figure draws for all its charts: tags, a caption, and the legends that they share."""
    return alt.LayerChart(
        **_layered(_panel(Canvas(frame, marks), Shared(), _legend_units(legends, picks)))
    )


def _unlifting(join: Any, schema: Any) -> Any:
    """One of Altair's joins, for charts whose parameters have been lifted out already.

    Altair's own copies its charts to lift them, whenever it is made or copied, so the time would
    double with each join that holds another.
    """
    return type(f"_{join.__name__}", (join,), {"__init__": schema.__init__, "__module__": __name__})


_HConcatChart = _unlifting(alt.HConcatChart, alt.TopLevelHConcatSpec)
_VConcatChart = _unlifting(alt.VConcatChart, alt.TopLevelVConcatSpec)


def nothing() -> alt.Chart:
    """An empty chart. One that follows it in a row is placed by its left edge, not by its frame."""
    # Vega-Lite 5 takes a size of zero for none given.
    look: Json = {"mark": "point", "width": 1, "height": 1, "view": {"stroke": None}}
    return alt.Chart({"values": []}, **look)


def pinned_at(pieces: Sequence[tuple[Any, Floats]]) -> Json:
    """The properties of a VConcatChart of charts, each with its first frame's corner at a pixel.

    Vega-Lite can only set charts in rows. But with flush bounds a row takes no room, so all start
    at one point, and the spacing after an empty chart moves each from there.
    """
    apart: Json = {"bounds": "flush", "resolve": {"scale": dict.fromkeys(KEYED, "independent")}}
    lifted, moved = alt.VConcatChart(vconcat=[chart for chart, _ in pieces]), []
    for chart, (_, corner) in zip(lifted.vconcat, pieces, strict=True):
        x, y = map(round, corner)
        before, above = ([nothing()] * (at > 0) for at in (x, y))
        down = _VConcatChart(vconcat=[*above, chart], spacing=max(y - 1, 0), **apart)
        moved.append(_HConcatChart(hconcat=[*before, down], spacing=max(x - 1, 0), **apart))
    given = {name: lifted[name] for name in ("params", "data") if lifted[name] is not alt.Undefined}
    return given | {"vconcat": [_VConcatChart(vconcat=moved, spacing=0, **apart)]}


def _legend_units(legends: Sequence[Placed], picks: Sequence[Pick]) -> list[Json]:
    """An empty unit for each legend."""
    units, picking = [], set()
    for legend, place in legends:
        stroked = legend.given.get("symbolType") == "stroke"
        mark: Json = {"type": "point", "filled": not stroked, "aria": False}
        if "color" not in legend.keys:
            mark["color"] = "#777"
        spec: Json = {"data": {"values": []}, "mark": mark, "encoding": legend.encoding(place)}
        for pick in [own for own in picks if own.name not in picking and own.is_in(legend)][:1]:
            spec["params"] = [pick.param()]
            picking.add(pick.name)
        units.append(safe_tree(spec))
        if legend.is_ramp and (ticks := legend.ticks(place["legendX"], place["legendY"])):
            units.append(_ticks_unit(ticks))
    if not picking:
        units.append(
            {"data": {"values": []}, "mark": {"type": "point"}, "params": [idle_selection()]}
        )
    return units


def _ticks_unit(ticks: list[Json]) -> Json:
    mark: Json = {"type": "rule", "aria": False, "ariaRoleDescription": "legend-tick"}
    mark["strokeWidth"] = round(0.8 * theme.line_factor, 2)
    encoding = {name: {"value": {"expr": f"datum.{name}"}} for name in ticks[0]}
    return {"data": {"values": ticks}, "mark": mark, "encoding": encoding}


def _panel(canvas: Canvas, shared: Shared, units: list[Any]) -> Json:
    """An empty unit that holds the scales and axes, under a layer of all the others."""
    frame = canvas.frame
    panel: Json = {}
    if canvas.rows is not None:
        shared = replace(shared, rows=InlineTable())
    for legend in canvas.legends:
        units += _legend_units([(legend, at_corner(np.array([0, -canvas.margins[1]])))], [])[:1]
    brushed = canvas.brushed if shared.link is None else None
    for mark in canvas.marks:
        if not isinstance(mark, Mark):
            units.append(mark)
        elif len(mark):
            units.append(unit(mark, canvas, shared))
            if shared.brush and mark is brushed:
                param = shared.brush.param(canvas.brush_channels(mark))
                units[-1].setdefault("params", []).append(param)
    if shared.link and shared.brush:
        units = with_brush(units, canvas, shared, shared.brush)
    if canvas.rows is not None and shared.rows:
        panel["data"] = Sealed(_data(shared, canvas.rows)["values"])

    encoding = {channel: canvas.axis(channel).encoding(channel, frame) for channel in CHANNELS}
    mark_look = {"type": "point", "aria": False}
    scales = {"data": {"values": []}, "mark": mark_look, "encoding": safe_tree(encoding)}
    if shared.zoom:
        shared.zoom.bind(scales, canvas, shared.brush is not None)
    drawing = {"layer": units, "resolve": {"scale": dict.fromkeys(KEYED, "independent")}}
    return panel | {
        "width": frame.width,
        "height": frame.height,
        "view": {"stroke": theme.faint if canvas.outlined else None},
        "layer": [scales, drawing] if units else [scales],
    }


def _layered(panel: Json) -> Json:
    """A panel as Altair's objects, to which a user can add layers."""
    holder, plain = panel["layer"]
    if "params" in holder:
        plain["layer"].insert(0, _zoomer(holder))
    # Parts are assigned after construction, as constructors validate each one, slowly.
    scales, encoding = alt.Chart(holder["data"]), alt.FacetedEncoding()
    encoding.x, encoding.y = holder["encoding"].values()
    scales.mark, scales.encoding = holder["mark"], encoding
    drawing: Any = _LayerSpec(layer=[])
    # As a tuple, they aren't copied again for each chart that holds this one.
    drawing.layer, drawing.resolve = tuple(plain["layer"]), plain["resolve"]
    return panel | {"layer": [scales, drawing]}


def _zoomer(holder: Json) -> Json:
    """The holder's selection on a unit of its own, where Altair won't lift it."""
    fields = {
        c: {"field": own["field"], "type": own["type"]} for c, own in holder["encoding"].items()
    }
    encoding = {channel: fields[channel] for channel in holder["params"][0]["select"]["encodings"]}
    return holder | {"encoding": encoding}
