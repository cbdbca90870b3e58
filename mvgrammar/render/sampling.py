"""A raster in a brush: a sample of its rows stands in for it, as points that the brush lights."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Ints
from mvgrammar.data.columns import Column
from mvgrammar.spec.canvas import Canvas, Drawn, Sheet
from mvgrammar.spec.marks import Mark, subset

SAMPLED = 1500
_GOLDEN = (5**0.5 - 1) / 2


def sampled(sheet: Sheet, linked: Ints | None) -> Sheet:
    """With few stand-ins, among them the rows of `linked` charts; or none, if there is no brush."""
    if not any(map(_stands_in, _marks(sheet.canvases))):
        return sheet
    if not sheet.brush and linked is None:
        return replace(
            sheet,
            canvases=[
                replace(own, marks=[mark for mark in own.marks if not _stands_in(mark)])
                for own in sheet.canvases
            ],
        )
    assert sheet.rows is not None
    share, canvases, rows = SAMPLED / len(sheet.rows), list[Canvas](), sheet.rows
    if sheet.canvases[0].rows is None:
        canvases, rows = _thinned(sheet.canvases, rows, share, linked)
    for canvas in sheet.canvases[len(canvases) :]:
        assert canvas.rows is not None
        [canvas], own = _thinned([canvas], canvas.rows, share, linked)
        canvases.append(replace(canvas, rows=own))
    told = f"{sheet.description} A brush lights a sample of the shaded rows."
    return replace(sheet, canvases=canvases, rows=rows, brush=True, description=told)


def has_raster(sheet: Sheet) -> bool:
    return any(mark.in_brush for mark in _marks(sheet.canvases))


def _marks(canvases: Sequence[Canvas]) -> list[Mark]:
    return [mark for canvas in canvases for mark in canvas.marks if isinstance(mark, Mark)]


def _stands_in(mark: Drawn) -> bool:
    return isinstance(mark, Mark) and mark.lone is not None and mark.of_rows


def _thinned(
    canvases: Sequence[Canvas], rows: Ints, share: float, linked: Ints | None
) -> tuple[list[Canvas], Ints]:
    """Canvases that share these rows, and the rows that they keep."""
    # By position in the table, so that all its charts take the same, evenly and with no period.
    kept = (rows * _GOLDEN % 1 < share) | np.isin(rows, [] if linked is None else linked)
    for mark in _marks(canvases):
        if _stands_in(mark):
            kept[mark.lone] = True
        elif mark.of_rows:
            kept[:] = True

    def thinned(mark: Any) -> Any:
        if not _stands_in(mark):
            return mark
        own = {
            name: replace(value, values=value.values[kept])
            if isinstance(value, Column)
            else subset(value, kept)
            for name, value in mark.properties.items()
        }
        return mark.changed(lone=None, **own)

    return [replace(own, marks=list(map(thinned, own.marks))) for own in canvases], rows[kept]
