"""From the marks that were drawn to those that are seen: in order, cropped and lettered."""

from dataclasses import replace

import numpy as np

from mvgrammar.data.columns import Column
from mvgrammar.layers.core.lettering import fit_notes, letter
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.bounds import placed
from mvgrammar.spec.canvas import Drawable, Sheet
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark


def finished(sheet: Sheet, zooms: bool) -> Sheet:
    """With nothing past a limit, every label placed, and the canvases' notes among the sheet's."""
    canvases, notes, keys, fits = [], [], [], np.zeros(2, dtype=int)
    for canvas in sheet.canvases:
        notes += [item for item in canvas.marks if isinstance(item, str)]
        keys += [item for item in canvas.marks if isinstance(item, Key)]
        marks = [item for item in canvas.marks if not isinstance(item, str | Key)]
        marks.sort(key=lambda item: not (isinstance(item, Mark) and item.role == "backdrop"))
        if canvas.cropped:
            marks = [_cropped(mark, canvas.frame) for mark in marks]
        marks, shown, wanted = letter(marks, canvas.frame, zooms)
        canvases.append(replace(canvas, marks=marks))
        fits += shown, wanted
    notes = list(dict.fromkeys([*sheet.lead, *notes, *fit_notes(*fits), *sheet.notes]))
    return replace(sheet, canvases=canvases, notes=notes, keys=[*sheet.keys, *keys])


def _cropped(mark: Drawable, frame: Frame) -> Drawable:
    """Points and text are in view or not. All else is cut at the frame."""
    if not isinstance(mark, Mark) or mark.pinned:
        return mark
    if mark.kind not in ("point", "text", "label") or not placed([mark]):
        return mark.changed(clip=True)
    seen = frame.holds(mark.array("x"), mark.array("y"))
    if not mark.of_rows:
        return mark.take(seen)
    given, x = mark.properties["x"], np.where(seen, mark.array("x"), np.nan)
    return mark.changed(x=replace(given, values=x) if isinstance(given, Column) else x)
