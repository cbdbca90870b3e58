"""Two figures in one frame, for ``a + b``."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mvgrammar.data.errors import DataError
from mvgrammar.layout.frame import Extent, Frame, equal_frame
from mvgrammar.render.figure import Figure, Page
from mvgrammar.spec.axes import CHANNELS
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark


def overlaid(under: Figure[Any], over: Figure[Any]) -> Figure[Any]:
    """The first one's size, title and style hold, where it has them."""
    assert under.panels is not None
    assert over.panels is not None
    own = {
        name: getattr(over if getattr(under, name) is None else under, name)
        for name in ("width", "height", "title", "palette", "zoom")
    }
    return Figure(
        partial(_lay_out, under.panels, over.panels),
        [*under.columns, *over.columns],
        overlays=True,
        own=under.own.over(over.own),
        usual=under.usual,
        **own,
    )


def _lay_out(under: Callable[[Page], Sheet], over: Callable[[Page], Sheet], page: Page) -> Sheet:
    if page.frame is None:
        page = replace(page, frame=_common(under(page).canvases[0], over(page).canvases[0], page))
    first, second = under(page), over(page)
    [a], [b] = first.canvases, second.canvases
    # A chart has one table of rows, so marks of another table carry their own.
    apart = not np.array_equal(np.asarray(first.rows), np.asarray(second.rows))
    marks = [
        m.take(slice(0 if m.latent else None)) if apart and isinstance(m, Mark) and m.of_rows else m
        for m in b.marks
    ]
    return replace(
        first,
        canvases=[replace(a, marks=[*a.marks, *marks], cropped=a.cropped or b.cropped)],
        description=f"{first.description} {second.description}",
        notes=[*first.notes, *second.notes],
        keys=[*first.keys, *second.keys],
        pick=first.pick or second.pick,
    )


def _common(a: Canvas, b: Canvas, page: Page) -> Frame:
    """A frame that holds both."""
    domains = []
    for channel in CHANNELS:
        one, other = a.axis(channel), b.axis(channel)
        if (one.levels, one.transform, one.dated) != (other.levels, other.transform, other.dated):
            raise DataError(
                f"These charts have different {channel} axes, so + can't overlay them. Use | or &."
            )
        ends = [*getattr(a.frame, channel), *getattr(b.frame, channel)]
        domains.append((min(ends), max(ends))[:: 1 if ends[0] < ends[1] else -1])
    if not a.is_map or (a.frame.x, a.frame.y) == tuple(domains):
        return Frame(domains[0], domains[1], a.frame.width, a.frame.height)
    return equal_frame([Extent(*domains)], page.width, page.height)
