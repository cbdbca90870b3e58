"""Panels of rows on a page: one for each facet, and each as a canvas."""

from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Frame
from mvgrammar.render.figure import Page
from mvgrammar.scales.frames import is_cropped
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas


def facet_panels(whole: Panel, page: Page) -> list[Panel]:
    facets = page.facets
    return [whole] if facets is None else [whole.part(rows, facets.free) for rows in facets.parts]


def canvas_of(panel: Panel, frame: Frame, drawn: Drawing, x: Axis, y: Axis) -> Canvas:
    rows = None if panel.whole is None else panel.rows.kept
    return Canvas(frame, list(drawn), x, y, cropped=is_cropped([panel.x, panel.y]), rows=rows)
