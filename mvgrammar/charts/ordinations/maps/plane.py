"""A biplot of two axes."""

import altair as alt

from mvgrammar.analysis.ordinations.space import Space
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.layers.drawing import crosshair, draw, extents
from mvgrammar.layers.protocol import Panel
from mvgrammar.layout.frame import equal_frame
from mvgrammar.spec.canvas import Canvas


def plane(scene: Scene, space: Space, panel: Panel | None = None) -> alt.LayerChart:
    panel = panel or scene.plane(space)
    frame = equal_frame(extents(panel), scene.width, scene.height, scene.largest)
    marks, notes = draw(panel, frame, crosshair(frame) if scene.solution.method.measured else ())
    x, y = map(scene.axis, space.titles)
    return scene.chart(Canvas(frame, marks, x, y), space, notes)
