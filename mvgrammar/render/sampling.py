"""What a brush can select on a sheet. For a raster, a sample of its rows stands in and is lit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Ints
from mvgrammar.data.columns import Column
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.spec.canvas import Canvas, Drawn, Sheet
from mvgrammar.spec.keys import Key, Keyed
from mvgrammar.spec.linking import Coordinate, Link, Selectable
from mvgrammar.spec.marks import Mark, subset

SAMPLED = 1500
# Of lines with more vertices than this, the sample is smaller.
_MOST_VERTICES = 12
_GOLDEN = (5**0.5 - 1) / 2


def with_selectable(sheet: Sheet, panels: Sequence[Panel]) -> Sheet:
    """The sheet, knowing where each of its rows is, before any are left to a raster."""
    if sheet.rows is None:
        return sheet
    canvases = [_with_coordinates(canvas, sheet.rows) for canvas in sheet.canvases]
    whole = panels[0].all
    table = whole.rows.table if sheet.table is None else sheet.table
    share = SAMPLED / max(len(table), 1)
    shown = [rows for canvas in canvases for rows in _shown(canvas, sheet.rows, share)]
    if not shown:
        return sheet
    selectable = Selectable(
        table,
        np.unique(np.concatenate(shown)),
        [each for canvas in canvases for each in canvas.coordinates.values()],
        _groups(whole, sheet.pick),
    )
    return replace(sheet, canvases=canvases, selectable=selectable)


def _groups(panel: Panel, pick: Key | None) -> Keyed | None:
    """The colour of every row of the table: linked charts may draw those that this one lacks."""
    color, rows = panel.color, panel.rows
    if color is None or pick is None or pick is not panel.key or not pick.levels:
        return None
    if len(rows) != len(rows.table):
        every = replace(rows, kept=np.arange(len(rows.table)))
        color = panel.scales.of(every, color.name, "color", "levels" if color.levels else "axis")
    return pick(color.values)


def _with_coordinates(canvas: Canvas, rows: Ints) -> Canvas:
    """A band, such as a heatmap's row, is where its middle is."""
    if canvas.coordinates or (mark := canvas.brushed) is None:
        return canvas
    coordinates = {}
    for channel in canvas.brush_channels(mark):
        ends = [mark.array(name) for name in (channel, f"{channel}2") if name in mark.properties]
        coordinates[channel] = Coordinate(
            rows if canvas.rows is None else canvas.rows,
            ends[0] if len(ends) == 1 else np.mean(ends, axis=0),
            1 / abs(canvas.frame.unit[channel == "y"]),
            canvas.axis(channel).transform,
        )
    return replace(canvas, coordinates=coordinates)


def _shown(canvas: Canvas, shared: Ints, share: float) -> Iterator[Ints]:
    """The rows of each mark, or those that stand in for its raster."""
    for mark in canvas.marks:
        if isinstance(mark, Mark) and len(mark) and (mark.of_rows or mark.rows is not None):
            rows = next(each for each in (mark.rows, canvas.rows, shared) if each is not None)
            if mark.lone is None:
                yield rows
            else:
                # By position in the table, so that all its charts take the same, with no period.
                yield rows[rows * _GOLDEN % 1 < share / max(mark.vertices / _MOST_VERTICES, 1)]
                yield rows[mark.lone]


def sampled(sheet: Sheet, link: Link | None) -> Sheet:
    """With few stand-ins, among them the rows of linked charts; or none, if there is no brush."""
    if not any(_stands_in(mark) for canvas in sheet.canvases for mark in canvas.marks):
        return sheet
    if sheet.selectable is None or not (link.coordinates if link else sheet.brush):
        bare = [
            replace(canvas, marks=[mark for mark in canvas.marks if not _stands_in(mark)])
            for canvas in sheet.canvases
        ]
        return replace(sheet, canvases=bare)
    assert sheet.rows is not None
    shown = sheet.selectable.shown if link is None else link.shown
    kept, canvases = np.isin(sheet.rows, shown), []
    for canvas in sheet.canvases:
        flags = kept if canvas.rows is None else np.isin(canvas.rows, shown)
        marks = [_thinned(mark, flags, shown) for mark in canvas.marks]
        rows = None if canvas.rows is None else canvas.rows[flags]
        canvases.append(replace(canvas, marks=marks, rows=rows))
    told = f"{sheet.description} A brush lights a sample of the shaded rows."
    return replace(sheet, canvases=canvases, rows=sheet.rows[kept], description=told)


def has_raster(sheet: Sheet) -> bool:
    marks = (mark for canvas in sheet.canvases for mark in canvas.marks)
    return any(isinstance(mark, Mark) and mark.in_brush for mark in marks)


def _stands_in(mark: Drawn) -> bool:
    return isinstance(mark, Mark) and mark.lone is not None and len(mark) > 0


def _thinned(mark: Any, kept: Any, shown: Ints) -> Any:
    if not _stands_in(mark):
        return mark
    if mark.rows is not None:
        return mark.take(np.isin(mark.rows, shown)).changed(lone=None)
    some = {
        name: replace(value, values=value.values[kept])
        if isinstance(value, Column)
        else subset(value, kept)
        for name, value in mark.properties.items()
    }
    return mark.changed(lone=None, **some)
