"""A biplot of one axis: a strip for each colour's rows, and below them the variables."""

from dataclasses import replace

import numpy as np

from mvgrammar.analysis.ordinations.space import Space, Vectors
from mvgrammar.charts.ordinations.maps.scene import Scene, components_of
from mvgrammar.layers.core.drawing import crosshair, draw, extents
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.variables.arrows import arrows_in
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.layout.text import shorten_all
from mvgrammar.render.figure import Page
from mvgrammar.render.panels import canvas_of, facet_panels
from mvgrammar.scales.axes import map_axes
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import domain_of, unseen_notes
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.marks import Mark

_LINE = 18  # pixels for each arrow


def strip(scene: Scene, space: Space, page: Page) -> Sheet:
    [along], groups = components_of(space, page.scales), _groups(scene, page.scales)
    strips, named = len(groups.levels), any(isinstance(layer, Labels) for layer in scene.layers)
    depth = max(44, 2 * theme.text, (170 if named else 130) / strips)
    vectors, below = _lined_up(scene, space.vectors, strips - 0.5, depth)
    whole = scene.panel(along, groups, vectors, page.scales)
    panels = facet_panels(whole, page)

    width, height = page.size(520, (strips + below) * depth, keep="y")
    span = Span.of([extent for panel in panels for extent in extents(panel)], "x")
    left, right = domain_of(along, "x", span, width)
    frame = Frame((left, right), (strips - 0.5 + below, -0.5), width, height)
    parts = np.arange(strips - (below == 0)) + 0.5
    under = [
        *crosshair(frame),
        Mark("rule", x=left, x2=right, y=parts, y2=parts, color=theme.faint),
    ]
    names = shorten_all(groups.levels, theme.longest_name, theme.text)
    if whole.grouped and height / (strips + below) >= theme.text:
        under.append(
            Mark("text", x=left, y=np.arange(strips), text=names, align="right", dx=-6, pinned="xy")
        )
    x = scene.measured(map_axes(along, along, frame)[0])
    canvases = [
        canvas_of(panel, frame, [*under, *draw(panel, frame)], x, HIDDEN) for panel in panels
    ]
    return scene.sheet(
        [replace(own, zooms="x") for own in canvases], space, whole, notes=unseen_notes([along])
    )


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
