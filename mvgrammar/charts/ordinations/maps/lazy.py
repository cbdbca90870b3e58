"""A biplot of a fit whose rows stay in an engine."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from mvgrammar.analysis.ordinations.remote import linear
from mvgrammar.analysis.ordinations.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import Space
from mvgrammar.charts.ordinations.maps.plane import plane
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.data.lazy.cloud import Cloud
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.lazy import SummedPanel, needs_rows
from mvgrammar.layers.rows.points import Points, is_crowded
from mvgrammar.render.figure import Page
from mvgrammar.scales.keys import color_key
from mvgrammar.spec.canvas import Sheet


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
    solution: Solution,
    layers: tuple[Layer, ...],
    space: Space,
    scaling: Scaling | None,
    color: Hashable | None,
    page: Page,
) -> Sheet:
    assert solution.source is not None
    assert solution.singular is not None
    axes, divisors = solution.positions(space.names), scaled(solution, scaling).divisors
    scores = linear(solution, 1 / divisors)
    points = replace(scores, coefficients=scores.coefficients[:, axes])
    typical = float(np.hypot(*(solution.singular / divisors)[axes]))
    cloud = Cloud.of(solution.source, points, typical, color)
    key = color_key(cloud.color) if cloud.color else None
    panel = SummedPanel.of(cloud, space, solution.rows, layers, key)
    return plane(Scene(solution, layers, cloud.color, key, page), space, panel)
