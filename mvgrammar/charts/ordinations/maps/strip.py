"""A biplot of one axis: a strip for each colour's rows, and below them the variables."""

from dataclasses import replace

import numpy as np

from mvgrammar.analysis.ordinations.space import Space, Vectors
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.data.columns import Column
from mvgrammar.layers.core.drawing import crosshair, draw, extents
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.variables.arrows import arrows_in
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.layout.text import shorten
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark

_LINE = 18  # pixels for each arrow


def strip(scene: Scene, space: Space) -> Sheet:
    groups = _groups(scene)
    strips, named = len(groups.levels), any(isinstance(layer, Labels) for layer in scene.layers)
    depth = max(44, (170 if named else 130) / strips)
    vectors, below = _lined_up(scene, space.vectors, strips - 0.5, depth)
    panel = scene.panel(Column(space.names[0], "number", space.rows[:, 0]), groups, vectors)

    width = round(scene.page.width or 520)
    height = round(scene.page.height or (strips + below) * depth)
    x_range = Span.of(extents(panel), "x").domain(width)
    frame = Frame(x_range, (strips - 0.5 + below, -0.5), width, height)
    left, right = x_range
    parts = np.arange(strips - (below == 0)) + 0.5
    under = [
        *crosshair(frame),
        Mark("rule", x=left, x2=right, y=parts, y2=parts, color=theme.faint),
    ]
    if panel.grouped and height / (strips + below) >= theme.text:
        names = [shorten(level, theme.longest_name, theme.text) for level in groups.levels]
        under.append(Mark("text", x=left, y=np.arange(strips), text=names, align="right", dx=-6))
    marks, notes = draw(panel, frame, under)
    return scene.sheet(Canvas(frame, marks, scene.axis(space.titles[0]), HIDDEN), space, notes)


def _groups(scene: Scene) -> Column:
    """The colour's levels that have rows, or one level for all."""
    color = scene.color
    if color is None or color.kind != "category":
        return Column("Strip", "category", np.zeros(len(scene.solution.rows)), ("All rows",))
    used, codes = np.unique(color.codes, return_inverse=True)
    return replace(color, values=codes.astype(float), levels=tuple(color.levels[k] for k in used))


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
            top + (np.arange(len(drawn)) + 1) * _LINE / depth
        )
        below = (len(drawn) + 1) * _LINE / depth
    elif any(getattr(layer, "side", None) == "columns" for layer in scene.layers):
        below = 1.0
    return replace(vectors, coordinates=np.column_stack([along, y])), below
