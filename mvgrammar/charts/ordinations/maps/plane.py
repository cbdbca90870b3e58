"""A biplot of two axes."""

from mvgrammar.analysis.ordinations.space import Space
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.layers.core.drawing import crosshair, draw, extents
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.frame import equal_frame
from mvgrammar.spec.canvas import Canvas, Sheet


def plane(scene: Scene, space: Space, panel: Panel | None = None) -> Sheet:
    panel = panel or scene.plane(space)
    frame = equal_frame(extents(panel), scene.page.width, scene.page.height, scene.largest)
    marks, notes = draw(panel, frame, crosshair(frame) if scene.solution.method.measured else ())
    x, y = map(scene.axis, space.titles)
    return scene.sheet(Canvas(frame, marks, x, y), space, notes)
