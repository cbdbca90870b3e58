"""From the marks that were drawn to those that are seen: rescaled, cropped and lettered."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column
from mvgrammar.layers.core.lettering import fit_notes, letter
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.axes import axis_of
from mvgrammar.scales.frames import Domain, ends_of
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.scale import Scale
from mvgrammar.spec.axes import CHANNELS, Channel
from mvgrammar.spec.bounds import on_rects, placed
from mvgrammar.spec.canvas import Canvas, Drawable, Sheet
from mvgrammar.spec.marks import Mark


def rescaled(sheet: Sheet, scales: Scales) -> Sheet:
    """With the user's scales on the axes of computed quantities."""
    canvases = []
    for canvas in sheet.canvases:
        for channel in CHANNELS:
            if (name := canvas.axis(channel).quantity) and scales[name] != Scale():
                canvas = _rescaled(canvas, channel, sheet, scales)
        canvases.append(canvas)
    return replace(sheet, canvases=canvases)


def _rescaled(canvas: Canvas, channel: Channel, sheet: Sheet, scales: Scales) -> Canvas:
    old, axis, along = canvas.frame, canvas.axis(channel), CHANNELS.index(channel)
    column = scales.computed(axis.quantity, [], axis.title)
    low, high = sorted(getattr(old, channel))
    ends = column.transform.forward([low, high])
    if np.isnan(ends).any():
        if low < 0:
            raise column.refusal(
                f"a {column.transform.name} can't place negative values; use 'symlog'"
            )
        # Bars rise from somewhat below the least of them.
        values = np.concatenate([[high], *(v for c in sheet.canvases for v in _values(c, channel))])
        ends[0] = np.log10(values[values > high / 1e12].min() / 2)
    if column.transform.bends:
        ends[1] += 0.06 * np.ptp(ends)
    domain = ends_of(column, (float(ends[0]), float(ends[1])))
    domain = domain[::-1] if getattr(old, channel)[0] == high else domain
    frame = replace(old, **{channel: domain})  # type: ignore[arg-type]
    least, most = sorted(domain)

    def moved(values: Floats) -> Floats:
        """What lies beyond the frame, such as a name, keeps its pixels."""
        places = np.nan_to_num(column.transform.forward(values), nan=least)
        kept = frame.to_data(*old.to_pixels(values, values))[along]
        inside = (values >= low - 1e-9 * (high - low)) & (values <= high + 1e-9 * (high - low))
        return np.asarray(np.where(np.isnan(values), np.nan, np.where(inside, places, kept)))

    marks, cut = [], False
    for mark in canvas.marks:
        if isinstance(mark, Mark) and len(mark):
            mark, own = _moved(mark, channel, moved, (low, high), (least, most))
            cut |= own
        marks.append(mark)
    # A number on a bar goes if the bar has grown too short for it.
    for k, (before, after) in enumerate(zip(canvas.marks, marks, strict=True)):
        for text in (own for own in placed([after]) if own.kind == "text"):
            if on_rects(placed([before])[0], canvas.marks, old, along).all():
                marks[k] = text.take(on_rects(text, marks, frame, along))
    notes = [f"Some of the {column.title.lower()} is out of view."] if cut else []
    ruled = axis_of(column, channel, domain, frame.side(channel))
    ruled = replace(ruled, title=column.title, drawn=axis.drawn, style=axis.style | ruled.style)
    return replace(canvas, frame=frame, marks=[*marks, *notes], **{channel: ruled})  # type: ignore[arg-type]


def _values(canvas: Canvas, channel: Channel) -> list[Floats]:
    drawn = (mark for mark in placed(canvas.marks) if mark.kind in ("rect", "rule", "point"))
    return [
        m.array(n).astype(float)
        for m in drawn
        for n in (channel, f"{channel}2")
        if n in m.properties
    ]


def _moved(
    mark: Mark, channel: Channel, move: Callable[[Floats], Floats], old: Domain, new: Domain
) -> tuple[Mark, bool]:
    """A mark along a new scale, and whether its limits cut any of it off."""
    changes, cut = {}, np.zeros(len(mark), dtype=bool)
    for name in (name for name in (channel, f"{channel}2") if name in mark.properties):
        values = mark.array(name).astype(float)
        places, inside = move(values), (values >= old[0]) & (values <= old[1])
        cut |= (
            inside
            & (values != 0)
            & (values != old[0])
            & (values != old[1])
            & ((places < new[0]) | (places > new[1]))
        )
        changes[name] = (
            places if mark.kind == "line" else np.where(inside, places.clip(*new), places)
        )
    mark = mark.changed(**changes)
    if mark.kind in ("point", "text", "label") and "pinned" not in mark.properties:
        return mark.take(~cut), bool(cut.any())
    return mark.changed(clip=True) if mark.kind == "line" else mark, bool(
        cut.any()
    ) and not mark.of_rows


def finished(sheet: Sheet, zooms: bool) -> Sheet:
    """With nothing past a limit, every label placed, and the canvases' notes among the sheet's."""
    canvases, notes, fits = [], [], np.zeros(2, dtype=int)
    for canvas in sheet.canvases:
        notes += [item for item in canvas.marks if isinstance(item, str)]
        marks = [item for item in canvas.marks if not isinstance(item, str)]
        if canvas.cropped:
            marks = [_cropped(mark, canvas.frame) for mark in marks]
        marks, shown, wanted = letter(marks, canvas.frame, zooms)
        canvases.append(replace(canvas, marks=marks))
        fits += shown, wanted
    notes = list(dict.fromkeys([*notes, *fit_notes(*fits), *sheet.notes]))
    return replace(sheet, canvases=canvases, notes=notes)


def _cropped(mark: Drawable, frame: Frame) -> Drawable:
    """Points and text are in view or not. All else is cut at the frame."""
    if not isinstance(mark, Mark) or "pinned" in mark.properties:
        return mark
    if mark.kind not in ("point", "text", "label") or not placed([mark]):
        return mark.changed(clip=True)
    seen = frame.holds(mark.array("x"), mark.array("y"))
    if not mark.of_rows:
        return mark.take(seen)
    given, x = mark.properties["x"], np.where(seen, mark.array("x"), np.nan)
    return mark.changed(x=replace(given, values=x) if isinstance(given, Column) else x)
