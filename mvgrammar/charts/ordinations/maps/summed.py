"""A biplot of a fit whose rows stay in an engine."""

from collections.abc import Hashable
from dataclasses import replace

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.remote import linear
from mvgrammar.analysis.ordinations.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.space import Space
from mvgrammar.charts.ordinations.maps.plane import plane
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.data.lazy.cloud import Cloud
from mvgrammar.layers.points import Points, is_crowded
from mvgrammar.layers.protocol import Layer
from mvgrammar.layers.summed import SummedPanel, needs_rows
from mvgrammar.spec.keys import color_key


def need_of_rows(rows: int, layers: tuple[Layer, ...], spaces: list[Space]) -> str | None:
    """What in a picture can't be drawn from sums, if anything."""
    if len(spaces) > 1:
        return "A slider between scalings"
    if len(spaces[0].names) != 2:
        return "A biplot of one axis or of three"
    for layer in filter(needs_rows, layers):
        return "raster=False" if type(layer) is Points else f"The layer {type(layer).__name__}"
    return None if is_crowded(rows, compact=False) else "A point for each row"


def summed(
    scene: Scene, space: Space, scaling: Scaling | None, color: Hashable | None
) -> alt.LayerChart:
    solution = scene.solution
    assert solution.source is not None
    assert solution.singular is not None
    axes, divisors = solution.positions(space.names), scaled(solution, scaling).divisors
    scores = linear(solution, 1 / divisors)
    points = replace(scores, coefficients=scores.coefficients[:, axes])
    typical = float(np.hypot(*(solution.singular / divisors)[axes]))
    cloud = Cloud.of(solution.source, points, typical, color)
    key = color_key(cloud.color) if cloud.color else None
    panel = SummedPanel.of(cloud, space, solution.rows, scene.layers, key)
    return plane(replace(scene, color=cloud.color, key=key), space, panel)
