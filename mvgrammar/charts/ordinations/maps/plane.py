"""A biplot of two axes."""

from collections.abc import Sequence
from dataclasses import replace

from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.layers.core.guides import Crosshair
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.rows.raster import Context
from mvgrammar.layout.frame import Frame
from mvgrammar.render.coordinates import Map
from mvgrammar.render.figure import Page, Plan
from mvgrammar.scales.frames import unseen_notes
from mvgrammar.spec.axes import Axis


def plane(scene: Scene, space: Space, page: Page) -> Plan:
    scene = scene.on(page)
    whole = scene.plane(space, page.scales)
    return planes(scene, space, whole, page, unseen_notes([whole.x, whole.y]))


def planes(scene: Scene, space: Space, whole: Panel, page: Page, notes: Sequence[str] = ()) -> Plan:
    """The map, or one for each facet, all in one frame."""
    measured = scene.solution.method.measured
    under: list[Layer] = [Crosshair()] if measured else []
    if page.facets and page.facets.facet.context:
        under.append(Context(len(page.facets.parts)))
    whole = replace(whole, layers=(*under, *whole.layers))
    coordinates = (Map if measured else _Unmeasured)((page.width, page.height), scene.largest(page))
    return Plan(page.split(whole), coordinates, scene.sheet(space, whole, notes))


class _Unmeasured(Map):
    """With no ticks, as the method's distances mean nothing."""

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return [Axis(axis.title, ticks=()) for axis in super().axes(panel, frame)]
