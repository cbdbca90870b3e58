"""One mark as one Vega-Lite unit."""

import json
import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.columns import Column
from mvgrammar.data.text import text_of
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.italics import font_styles
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.linking import Link
from mvgrammar.spec.marks import POSITIONS, Formula, Mark, unwrapped, varies
from mvgrammar.spec.selections import FADED, Brush, Pick, fading
from mvgrammar.spec.text import field_name, safe_tree, tooltip_titles
from mvgrammar.spec.values import (
    InlineTable,
    Interactive,
    Sealed,
    literal,
    readable,
    rounded,
    significant,
)
from mvgrammar.spec.zooming import Zoom

_PIXEL_RESOLUTION = 0.05
# A large tree is stored by column, at half the size.
_MOST_RULES_BY_ROW = 800
_DEFAULTS: dict[str, Json] = {
    "point": {"filled": True, "opacity": 1},
    "line": {"strokeWidth": 1.5, "strokeJoin": "round"},
    "text": {"baseline": "middle", "lineBreak": "\n"},
    "image": {"smooth": False, "aspect": False},
}
_INKED = ("point", "rule", "line", "text")
_PLAIN_CHANNELS = ("text", "url", "detail")


@dataclass(frozen=True, eq=False)
class Shared:
    """What all of a chart's units share: the table of its rows, and its selections."""

    rows: InlineTable = field(default_factory=InlineTable)
    pick: Pick | None = None
    brush: Brush | None = None
    zoom: Zoom | None = None
    link: Link | None = None
    _cells: dict[Hashable, tuple[object, list[Any]]] = field(default_factory=dict)

    def cells(self, source: object, form: Hashable, convert: Callable[[], list[Any]]) -> list[Any]:
        """A column in some form, converted once however many panels draw it."""
        if (id(source), form) not in self._cells:
            # Holding the source keeps its id from being used again.
            self._cells[id(source), form] = source, convert()
        return self._cells[id(source), form][1]


def unit(mark: Mark, canvas: Canvas, shared: Shared) -> Json:
    """The mark's data, style and encoding. Its scales are the canvas's, or its keys'."""
    corners, mark = mark, mark.take(slice(None, None, mark.vertices)) if mark.vertices else mark
    size = len(mark)
    table = shared.rows if mark.of_rows else InlineTable()
    # Spoken descriptions of items are built by pasting titles into expressions.
    style = {"type": mark.kind, "aria": False, **_DEFAULTS.get(mark.kind, {})}
    if mark.kind in _INKED and not {"fill", "stroke"} <= mark.properties.keys():
        style["color"] = theme.ink
    pinned = shared.zoom.pinned(mark, canvas) if shared.zoom else mark.pinned
    encoding: Json = {}
    transforms: list[Json] = []
    tests: list[Json] = []

    # Keyed values come first: a pick finds its group by the field's name.
    for name, value in mark.properties.items():
        if isinstance(value, Keyed):
            cells = value.cells(size)
            keyed = value.key.encoding(table.add(value.key.name, cells))
            if None in cells:
                gap = value.key.gap if value.key.channel == "color" else value.key.scale["range"][0]
                keyed["condition"] = {"test": f"!isValid(datum['{keyed['field']}'])", "value": gap}
                style["invalid"] = "show"
            if name != "group":
                encoding[name] = keyed
            if shared.pick and value.key is shared.pick.key:
                tests = [{"param": shared.pick.name}]

    for name, value in mark.properties.items():
        if isinstance(value, Formula):
            inputs = [rounded(np.broadcast_to(part, size), 1e-4) for part in value.inputs]
            expression = value.template.format(*(f"datum.{table.add('_in', i)}" for i in inputs))
            if name in (*POSITIONS, "order"):
                transforms.append({"calculate": expression, "as": f"_now_{name}"})
                typed = {} if name.endswith("2") else {"type": "quantitative"}
                encoding[name] = {"field": f"_now_{name}", **typed}
            else:
                style[name] = {"expr": expression}
        elif name in POSITIONS:
            encoding[name], has_gaps = _position(
                name, corners, canvas, table, shared, name[0] in pinned
            )
            if has_gaps and mark.kind not in ("line", "area"):
                transforms.append({"filter": f"isValid(datum['{encoding[name]['field']}'])"})
        elif isinstance(value, Keyed):
            style.pop(name, None)
        elif name in _PLAIN_CHANNELS:
            cells = literal(value) if varies(name, value) else literal([value]) * size
            encoding[name] = {"field": table.add(f"_{name}", cells), "type": "nominal"}
        elif varies(name, value):
            style[name] = {"expr": f"datum.{table.add(f'_{name}', literal(value))}"}
        else:
            style[name] = value

    for name, values in mark.fields.items():
        table.add(name, values.tolist() if np.ndim(values) == 2 else literal(values))
    if "text" in encoding and (slants := font_styles(table.columns[encoding["text"]["field"]])):
        style["fontStyle"] = {"expr": f"datum.{table.add('_slant', slants)}"}
    _follow_theme(style)
    if mark.vertices:
        encoding["detail"] = {"field": table.add("_line", list(range(size))), "type": "nominal"}
    elif mark.kind == "line":
        # Vega-Lite would otherwise sort the line's points along x.
        encoding["order"] = {
            "field": table.add("_order", list(range(size))),
            "type": "quantitative",
        }
    if mark.tooltip:
        encoding["tooltip"] = Interactive(safe_tree(_tooltip(mark, encoding, table, shared)), None)
    joined = shared.link is not None and mark.rows is not None
    if shared.link and mark.rows is not None:
        shared.link.join(table, mark.rows)
    if mark.vertices:
        transforms += _unfolded(table)
    if shared.brush and (mark.of_rows or joined) and mark.latent:
        transforms.insert(0, {"filter": shared.brush.test(empty=False)})
    elif shared.brush and (mark.of_rows or joined or mark.in_brush):
        tests.append(shared.brush.test())
    if tests:
        opacity = safe_tree(encoding.get("opacity", {"value": style.pop("opacity", 1)}))
        # Lines overlap far more than points do.
        faint = FADED / 3 if mark.vertices else FADED
        encoding["opacity"] = Interactive(fading(tests, opacity, round(faint, 2)), opacity)

    encoding |= mark.unit.get("encoding", {})
    transforms += mark.unit.get("transform", [])
    spec: Json = safe_tree({"mark": style, **mark.unit, "encoding": encoding})
    by_column = mark.kind == "rule" and size > _MOST_RULES_BY_ROW and not mark.of_rows
    if by_column:
        transforms.insert(0, {"flatten": list(table.columns)})
    if transforms:
        spec["transform"] = transforms
    if shared.zoom:
        shared.zoom.keep_in_view(spec, mark, canvas, pinned)
    if mark.sees_zoom:
        # Nobody has zoomed a still picture, and Vega is slow to read these steps.
        spec["transform"] = Interactive(spec["transform"], [{"filter": "false"}] * mark.latent)
    if mark.of_rows:
        return spec
    return {"data": Sealed([table.columns] if by_column else table.data()["values"]), **spec}


def _unfolded(table: InlineTable) -> list[Json]:
    """A line is stored as one row, at a fraction of the size, and these steps give its vertices.

    All lines have one x, and a brush may have stored their y already.
    """
    x, y = table.columns.pop("_x")[0], table.columns.pop("_y")
    stored = next((name for name, cells in table.columns.items() if cells == y), "_heights")
    flatten = {"flatten": ["_x", table.add(stored, y)], "as": ["_x", "_y"]}
    return [{"calculate": json.dumps(x), "as": "_x"}, flatten]


def _follow_theme(style: Json) -> None:
    """Text is in the theme's font, and lines follow its width."""
    if style["type"] == "text":
        style.setdefault("font", theme.font)
        style.setdefault("fontSize", theme.text)
    width = style.get("strokeWidth", 1 if style["type"] == "rule" else None)
    if isinstance(width, int | float) and theme.line_factor != 1:
        style["strokeWidth"] = round(width * theme.line_factor, 2)


def _position(
    name: str, mark: Mark, canvas: Canvas, table: InlineTable, shared: Shared, pinned: bool
) -> tuple[Json, bool]:
    """A position channel, and whether it has gaps."""
    given, values = mark.properties[name], mark.array(name)
    along = "xy".index(name[0])
    axis = canvas.axis(name)
    by_pixel = pinned or axis.by_pixel
    resolution = _PIXEL_RESOLUTION / abs(canvas.frame.unit[along])
    cells: list[Any]
    if by_pixel:
        cells = rounded(canvas.frame.to_pixels(values, values)[along], _PIXEL_RESOLUTION)
    elif isinstance(given, Column):
        cells = shared.cells(given.values, resolution, lambda: _shown(values, resolution, axis))
    else:
        cells = _shown(values, resolution, axis)
    if mark.vertices:
        cells = [cells[k : k + mark.vertices] for k in range(0, len(cells), mark.vertices)]
    own_name = isinstance(given, Column) and not by_pixel
    channel: Json = {
        "field": table.add(field_name(text_of(given.name)) if own_name else f"_{name}", cells)
    }
    if len(name) == 1:
        channel["type"] = "quantitative"
        if by_pixel:
            channel["scale"] = None
        if mark.kind in ("area", "bar"):
            channel["stack"] = None
    return channel, None in cells


def _shown(places: Floats, resolution: float, axis: Axis) -> list[Any]:
    """Places along an axis as the user's values, no finer than a screen can show."""
    if not axis.transform.bends:
        return rounded(places, resolution)
    digits = min(3 - math.floor(math.log10(resolution)), 15)
    values = significant(axis.transform.inverse(places), max(digits - 1, 4))
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _tooltip(mark: Mark, encoding: Json, table: InlineTable, shared: Shared) -> list[Json]:
    """Each value is stored under its column's name. Those that place the mark are there already."""
    names, entries = [text_of(name) for name, _ in mark.tooltip], []
    for name, title, (_, value) in zip(names, tooltip_titles(names), mark.tooltip, strict=True):
        if (field := _position_field(mark, value, encoding)) is None:
            column = getattr(value, "name", None)
            value = unwrapped(value)
            values: Any = value if varies(name, value) else np.repeat(value, len(mark))
            cells = shared.cells(values, "readable", partial(readable, values))
            field = field_name(name if column is None else text_of(column))
            # A column that colours the mark is stored already, under its legend's title.
            colored = encoding.get("color", {}).get("field")
            field = colored if table.columns.get(colored) == cells else table.add(field, cells)
        entries.append({"field": field, "type": "nominal", "title": title})
    return entries


def _position_field(mark: Mark, value: Any, encoding: Json) -> str | None:
    for channel in "xy" if isinstance(value, Column) and mark.of_rows else ():
        is_scaled = "scale" not in encoding[channel]
        if is_scaled and np.array_equal(value.values, mark.array(channel), equal_nan=True):
            return str(encoding[channel]["field"])
    return None
