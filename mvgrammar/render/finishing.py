"""From the marks that were drawn to those that are seen: in order, cropped and lettered."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mvgrammar.data.columns import Column
from mvgrammar.layers.core.clearing import clear_of_text
from mvgrammar.layers.core.lettering import fit_notes, letter
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.bounds import placed
from mvgrammar.spec.canvas import Drawable, Sheet
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.zooming import Zoom


def finished(
    sheet: Sheet, zoom: Zoom | None, fitted: Sequence[str] | None = None
) -> tuple[Sheet, list[str]]:
    """With nothing past a limit, every label placed, and the canvases' notes among the sheet's.

    Also gives the notes on labels that found no room. Given those, it leaves the labels out: they
    are slow to place, and take no room around the frames. Nor does it then make an image whose
    `url` is given as a function.
    """
    canvases, notes, keys, fits = [], [], [], np.zeros(2, dtype=int)
    for canvas in sheet.canvases:
        notes += [item for item in canvas.marks if isinstance(item, str)]
        keys += [item for item in canvas.marks if isinstance(item, Key)]
        marks = [item for item in canvas.marks if not isinstance(item, str | Key)]
        marks.sort(key=lambda item: not (isinstance(item, Mark) and item.role == "backdrop"))
        marks = clear_of_text(marks, canvas.frame)
        if canvas.cropped:
            marks = [_cropped(mark, canvas.frame) for mark in marks]
        if fitted is not None:
            marks = [
                mark for mark in marks if not (isinstance(mark, Mark) and mark.kind == "label")
            ]
        else:
            marks = list(map(_developed, marks))
        zooms = "".join(zoom.along(canvas)) if zoom and not canvas.params else ""
        marks, shown, wanted = letter(marks, canvas.frame, zooms)
        canvases.append(replace(canvas, marks=marks))
        fits += shown, wanted
    left_out = fit_notes(*fits) if fitted is None else list(fitted)
    notes = list(dict.fromkeys([*sheet.lead, *notes, *left_out, *sheet.notes]))
    return replace(sheet, canvases=canvases, notes=notes, keys=[*sheet.keys, *keys]), left_out


def _developed(mark: Drawable) -> Drawable:
    if isinstance(mark, Mark) and callable(url := mark.properties.get("url")):
        return mark.changed(url=url())
    return mark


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
