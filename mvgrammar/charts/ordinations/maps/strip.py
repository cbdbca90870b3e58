"""A biplot of one axis: a strip for each colour's rows, and below them the variables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mvgrammar.analysis.ordinations.results.space import Space, Vectors
from mvgrammar.charts.ordinations.maps.scene import Scene, components_of
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.guides import Crosshair, Dividers, SideNames
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.variables.arrows import arrows_in
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.layout.text import shorten_all
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Page, Plan
from mvgrammar.scales.axes import map_axes
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import Domain, unseen_notes
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas

_LINE = 18  # pixels for each arrow


def strip(scene: Scene, space: Space, page: Page) -> Plan:
    scene = scene.on(page)
    [along], groups = components_of(space, page.scales), _groups(scene, page.scales)
    strips, named = len(groups.levels), any(isinstance(layer, Labels) for layer in scene.layers)
    depth = max(44, 2 * theme.text, (170 if named else 130) / strips)
    vectors, below = _lined_up(scene, space.vectors, strips - 0.5, depth)
    whole = scene.panel(along, groups, replace(space, vectors=vectors), page.scales)
    under: list[Layer] = [Crosshair(), Dividers(strips - (below == 0))]
    if whole.grouped:
        under.append(SideNames(shorten_all(groups.levels, theme.longest_name, theme.text)))
    whole = replace(whole, layers=(*under, *whole.layers))
    size = page.size(520, (strips + below) * depth, keep="y")
    coordinates = _Strips(along, groups, size, scene=scene, below=below)
    sheet = scene.sheet(space, whole, unseen_notes([along]))
    # The strips are named, so a key adds nothing, unless it was asked for or given a title.
    is_wanted = groups.scale.legend or groups.title != text_of(groups.name)
    if whole.grouped and not is_wanted and size[1] / (strips + below) >= theme.text:
        sheet = replace(sheet, named=whole.key)
    return Plan(page.split(whole), coordinates, sheet)


@dataclass(frozen=True, eq=False, kw_only=True)
class _Strips(Cartesian):
    """The variables go so many strips deep `below` the rows."""

    scene: Scene
    below: float

    def domain(self, channel: Channel, span: Span) -> Domain:
        start, end = super().domain(channel, span)
        return start + self.below * (channel == "y"), end

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return self.scene.measured(map_axes(self.x, self.x, frame)[0]), HIDDEN

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        return replace(super().canvas(panel, frame), zooms="x", is_map=True)


def _groups(scene: Scene, scales: Scales) -> Scaled:
    """The colour's levels that have rows, or one level for all."""
    color = scene.shade(scales)
    if color is None or color.kind != "category":
        return Scaled("Strip", "category", np.zeros(len(scene.solution.rows)), ("All rows",))
    return color.in_use()


def _lined_up(scene: Scene, vectors: Vectors, top: float, depth: float) -> tuple[Vectors, float]:
    """The variables with a y each, from `top` down, and how many strips deep they go.

    Arrows get a line each, in order of length. Variables drawn as points share one strip.
    """
    along = vectors.coordinates[:, 0]
    y, below = np.full(len(vectors), top + 0.5), 0.0
    arrows = arrows_in(scene.layers, vectors)
    if arrows and len(vectors):
        drawn = np.unique(np.concatenate(arrows))
        y[drawn[np.argsort(-along[drawn], kind="stable")]] = (
            top + (np.arange(len(drawn)) + 1) * theme.scaled(_LINE) / depth
        )
        below = (len(drawn) + 1) * theme.scaled(_LINE) / depth
    elif any(getattr(layer, "side", None) == "columns" for layer in scene.layers):
        below = 1.0
    return replace(vectors, coordinates=np.column_stack([along, y])), below
