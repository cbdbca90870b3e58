"""A biplot of two axes."""

from mvgrammar.analysis.ordinations.space import Space
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.layers.core.drawing import crosshair, draw, extents
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.rows.raster import backdrop
from mvgrammar.render.figure import Page
from mvgrammar.render.panels import canvas_of, facet_panels
from mvgrammar.scales.axes import map_axes
from mvgrammar.scales.frames import map_frame, unseen_notes
from mvgrammar.spec.canvas import Sheet


def plane(scene: Scene, space: Space, page: Page) -> Sheet:
    return planes(scene, space, scene.plane(space, page.scales), page)


def planes(
    scene: Scene, space: Space, whole: Panel, page: Page, count_unseen: bool = True
) -> Sheet:
    """The map, or one for each facet, all in one frame."""
    panels, axes = facet_panels(whole, page), [whole.x, whole.y]
    needs = [extent for panel in panels for extent in extents(panel)]
    frame = page.frame or map_frame(
        whole.x, whole.y, needs, page.width, page.height, scene.largest(page)
    )
    x, y = map(scene.measured, map_axes(whole.x, whole.y, frame))
    canvases = []
    for panel in panels:
        under = list(crosshair(frame)) if scene.solution.method.measured else []
        if page.facets and page.facets.facet.context:
            under.append(backdrop(panel, frame, len(panels)))
        canvases.append(canvas_of(panel, frame, [*under, *draw(panel, frame)], x, y))
    return scene.sheet(canvases, space, whole, notes=unseen_notes(axes) if count_unseen else ())
