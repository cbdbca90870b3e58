"""Canvases as whole Altair charts that join others without harm.

Every unit has its own colour, shape and size scales, and each legend is drawn by an empty unit,
so nothing merges with a neighbouring chart's. The units are plain dicts inside one `LayerSpec`:
Altair doesn't validate them one by one, nor lift, rename and merge their selections.
"""

import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.columns import Column
from mvgrammar.data.text import text_of
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import LINE_HEIGHT, text_width, wrap
from mvgrammar.settings.theme import theme
from mvgrammar.spec.bounds import overhang
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.selections import Brush, Pick, idle_selection
from mvgrammar.spec.text import digest, heading, safe, safe_tree
from mvgrammar.spec.units import Shared, unit

# The field that keys a chart's rows: their position in the user's table.
ROW = "_row"

_OWN_SCALES = ("color", "fill", "stroke", "shape", "size", "strokeDash", "opacity")
_NARROWEST_NOTE = 240


def composed(sheet: Sheet, title: str | None) -> alt.LayerChart | alt.VConcatChart:
    if isinstance(sheet.canvases, Canvas):
        return _single(sheet.canvases, sheet, title)
    return _grid(sheet.canvases, sheet, title)


def _single(canvas: Canvas, sheet: Sheet, title: str | None) -> alt.LayerChart:
    notes, keys, pick = sheet.notes, sheet.keys, sheet.pick
    legends = list(dict.fromkeys([*canvas.keys, *keys]))
    shared = _shared(pick, legends)
    # Vega sets legends clear of axes, but not of marks.
    right, below = overhang(canvas.marks, canvas.frame)
    below = max(below, canvas.x.depth)
    footnotes = [_footnote(notes, canvas.frame, below)] if notes else []
    if sum(map(_legend_height, legends)) > canvas.frame.height + below:
        right = max(right, overhang(footnotes, canvas.frame)[0])
    canvas = replace(canvas, marks=[*canvas.marks, *footnotes])
    units = [*_legend_units(legends, shared, right), *_units(canvas, shared)]
    return _layer(canvas, units, **_top(shared, sheet, title))


def _grid(
    canvases: Sequence[Sequence[Canvas]], sheet: Sheet, title: str | None
) -> alt.VConcatChart:
    notes, pick, spacing, flush, brush = (
        sheet.notes,
        sheet.pick,
        sheet.spacing,
        sheet.flush,
        sheet.brush,
    )
    panels = [canvas for row in canvases for canvas in row]
    legends = list(dict.fromkeys(key for canvas in panels for key in canvas.keys))
    shared = _shared(pick, legends)
    if brush:
        shared = replace(shared, brush=_brush(panels))
    matrix: Json = {"columns": len(canvases[0]), "spacing": spacing}
    if flush:
        matrix |= {"bounds": "flush", "align": "each"}
    matrix["concat"] = [_panel(canvas, _units(canvas, shared)) for canvas in panels]
    if notes:
        width = sum(canvas.frame.width + spacing for canvas in canvases[0])
        look = {
            "font": theme.font,
            "fontSize": theme.small,
            "fontWeight": "normal",
            "color": theme.muted,
        }
        place = {"orient": "bottom", "anchor": "start", "frame": "group", "offset": 10}
        matrix["title"] = safe_tree({"text": _note_lines(notes, width), **look, **place})
    margin = _panel(Canvas(Frame.of_pixels(1, 1), ()), _legend_units(legends, shared, 0))
    body: Any = alt.HConcatSpecGenericSpec(hconcat=[], spacing=0)
    # Altair copies lists deeply, many times over, but leaves a tuple alone.
    body.hconcat = (matrix, margin)
    chart = alt.VConcatChart(**_top(shared, sheet, title))
    chart.vconcat = [body]
    return chart


def _shared(pick: Key | None, legends: Sequence[Key]) -> Shared:
    return Shared(pick=Pick(pick) if pick and pick.levels and pick in legends else None)


def _brush(panels: Sequence[Canvas]) -> Brush | None:
    """A brush named after the columns that it can select by, if there are any."""
    columns = {
        column.title: column
        for canvas in panels
        if (mark := _brushed(canvas)) is not None
        for column in (mark.properties[channel] for channel in _brush_channels(mark, canvas))
    }
    sums = [(title, zlib.crc32(column.values.tobytes())) for title, column in columns.items()]
    return Brush(digest(sums)) if sums else None


def _brushed(canvas: Canvas) -> Mark | None:
    """The mark that holds a panel's brush: the first that draws rows along a scale."""
    marks = (mark for mark in canvas.marks if isinstance(mark, Mark) and len(mark))
    return next((mark for mark in marks if _brush_channels(mark, canvas)), None)


def _brush_channels(mark: Mark, canvas: Canvas) -> list[str]:
    return [
        channel
        for channel, axis in (("x", canvas.x), ("y", canvas.y))
        if isinstance(mark.properties.get(channel), Column) and not axis.by_pixel
    ]


def _top(shared: Shared, sheet: Sheet, title: str | None) -> Json:
    """The properties that a chart has once, at its top."""
    top: Json = {"description": safe(" ".join([sheet.description, *sheet.notes]))}
    if title is not None:
        top["title"] = safe_tree(heading(text_of(title)))
    if sheet.params:
        top["params"] = list(sheet.params)
    if shared.rows:
        if sheet.rows is not None:
            shared.rows.add(ROW, sheet.rows.tolist())
        top["data"] = shared.rows.data()
    return top


def _units(canvas: Canvas, shared: Shared) -> list[Any]:
    units: list[Any] = []
    brushed = _brushed(canvas) if shared.brush else None
    for mark in canvas.marks:
        if not isinstance(mark, Mark):
            units.append(mark)
        elif len(mark):
            units.append(unit(mark, canvas, shared))
            if shared.brush and mark is brushed:
                param = shared.brush.param(_brush_channels(mark, canvas))
                units[-1].setdefault("params", []).append(param)
    return units


def _legend_units(keys: Sequence[Key], shared: Shared, margin: float) -> list[Json]:
    """An empty unit for each legend. One column's colours and shapes share theirs."""
    groups: dict[object, dict[str, Key]] = {}
    for key in sorted(keys, key=lambda key: key.channel != "color"):
        if key.legend is not None:
            same = (key.title, key.levels) if key.levels else (key.title, key.channel)
            groups.setdefault(same, {}).setdefault(key.channel, key)
    units = []
    for group in groups.values():
        offset = round(margin) + 16
        encoding = {name: key.encoding(key.name, offset) for name, key in group.items()}
        stroked = any((key.legend or {}).get("symbolType") == "stroke" for key in group.values())
        mark = {"type": "point", "filled": not stroked, "aria": False}
        if "color" not in group:
            mark["color"] = "#777"
        spec = {"data": {"values": []}, "mark": mark, "encoding": encoding}
        if shared.pick and shared.pick.key in group.values():
            spec["params"] = [shared.pick.param()]
        units.append(safe_tree(spec))
    if not shared.pick:
        units.append(
            {"data": {"values": []}, "mark": {"type": "point"}, "params": [idle_selection()]}
        )
    return units


def _legend_height(key: Key) -> float:
    """About how many pixels a legend takes, with its title."""
    return 30 + (14 * len(key.scale["domain"]) if key.levels else 120)


def _panel(canvas: Canvas, units: list[Any]) -> Json:
    """An empty unit that holds the scales and axes, under a layer of all the others."""
    frame = canvas.frame
    encoding = {"x": canvas.x.encoding("x", frame), "y": canvas.y.encoding("y", frame)}
    mark = {"type": "point", "aria": False}
    scales = {"data": {"values": []}, "mark": mark, "encoding": safe_tree(encoding)}
    drawing = {"layer": units, "resolve": {"scale": dict.fromkeys(_OWN_SCALES, "independent")}}
    return {
        "width": frame.width,
        "height": frame.height,
        "view": {"stroke": theme.faint if canvas.outlined else None},
        "layer": [scales, drawing] if units else [scales],
    }


def _layer(canvas: Canvas, units: list[Any], **top: Any) -> alt.LayerChart:
    """A panel as a chart, to which a user can add layers."""
    panel = _panel(canvas, units)
    plain_scales, *plain_drawings = panel.pop("layer")
    # Parts are assigned after construction, as constructors validate each one, slowly.
    scales, encoding = alt.Chart(plain_scales["data"]), alt.FacetedEncoding()
    encoding.x, encoding.y = plain_scales["encoding"].values()
    scales.mark, scales.encoding = plain_scales["mark"], encoding
    chart = alt.LayerChart(**panel, **top)
    chart.layer = [scales]
    for plain in plain_drawings:
        drawing: Any = alt.LayerSpec(layer=[])
        drawing.layer, drawing.resolve = plain["layer"], plain["resolve"]
        chart.layer.append(drawing)
    return chart


def _note_lines(notes: Sequence[str], width: float) -> list[str]:
    """Notes share a line where they fit whole."""
    width = max(width, _NARROWEST_NOTE)
    lines: list[str] = []
    for note in dict.fromkeys(notes):
        if lines and text_width(f"{lines[-1]} {note}", theme.small) <= width:
            lines[-1] += f" {note}"
        else:
            lines += wrap(note, width, theme.small, most=12)
    return lines


def _footnote(notes: Sequence[str], frame: Frame, margin: float) -> Mark:
    """Notes are a mark and not a subtitle, so that they outlive a new title."""
    return Mark(
        "text",
        x=frame.x[0],
        y=frame.y[0],
        dy=round(margin) + 10,
        text="\n".join(_note_lines(notes, frame.width)),
        align="left",
        baseline="top",
        fontSize=theme.small,
        lineHeight=theme.small * LINE_HEIGHT + 1,
        color=theme.muted,
    )
