"""A biplot of a fit whose rows stay in an engine."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import narwhals as nw
import numpy as np

from mvgrammar.analysis.ordinations.results.lazy_scores import linear
from mvgrammar.analysis.ordinations.results.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.charts.ordinations.maps.plane import planes
from mvgrammar.charts.ordinations.maps.scene import Scene, components_of, projected
from mvgrammar.data.errors import DataError
from mvgrammar.data.lazy.cloud import Cloud, few_values
from mvgrammar.data.tables import series_of
from mvgrammar.layers.core.grouping import OfRows
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.lazy import LazyPanel, from_bins
from mvgrammar.layers.rows.points import Points, is_crowded
from mvgrammar.layers.variables.arrows import arrows_in, suited_stretch
from mvgrammar.layers.variables.colors import with_titles
from mvgrammar.render.figure import Page, Plan
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales


def need_of_rows(rows: int, layers: tuple[Layer, ...], spaces: list[Space]) -> str | None:
    """What in a picture can't be drawn from sums, if anything."""
    if len(spaces) > 1:
        return "A slider between scalings"
    if len(spaces[0].names) != 2:
        return "A biplot of one axis or of three"
    for layer in layers:
        # A user's subclass may draw in any way.
        if layer.needs_rows or not type(layer).__module__.startswith("mvgrammar."):
            if isinstance(layer, OfRows) and layer.regroups:
                return "A layer with a color, by or only of its own"
            return (
                ("summary='max'" if layer.summary else "raster=False")
                if type(layer) is Points
                else f"The layer {type(layer).__name__}"
            )
    return None if is_crowded(rows, compact=False) else "A point for each row"


@dataclass(frozen=True, eq=False)
class LazyMap:
    """A plane of a fit under a scaling. One pass sums its rows, by colour and by facet."""

    scene: Scene
    space: Space
    scaling: Scaling | None

    def split(self, scales: Scales, names: list[Hashable]) -> list[Scaled]:
        cloud = self._cloud(scales, names)
        return [scales.column(cloud.groups[name], "levels").take(cloud.kept) for name in names]

    def plan(self, page: Page) -> Plan:
        scene, space, scales = self.scene.on(page), self.space, page.scales
        if need := need_of_rows(scene.solution.row_count, page.added, [space]):
            raise DataError(
                f"{need} needs the rows, and this map is drawn from its engine's bins. Give it to "
                "mv.biplot itself, which then fetches them."
            )
        cloud = self._cloud(scales, [])
        x, y = components_of(replace(space, rows=cloud.corners), scales)
        vectors, layers = with_titles(space.vectors, scales), tuple(map(from_bins, scene.layers))
        if not vectors.stretch and (chosen := arrows_in(layers, vectors)):
            tips = vectors.coordinates[np.concatenate(chosen)]
            vectors = replace(vectors, stretch=suited_stretch(cloud.radii[:, None], tips))
        color, rows = None, scene.solution.rows
        if cloud.value is not None:
            empty = scales.column(rows.whole(scene.color, "color"))
            color = replace(empty, values=cloud.ends)
        elif scene.color is not None:
            color = scales.column(cloud.groups[scene.color], "levels").take(cloud.kept)
        panel = LazyPanel(
            x,
            y,
            rows,
            layers,
            vectors=vectors,
            scales=scales,
            project=partial(projected, scene.solution, space),
            cloud=cloud,
            members=cloud.kept,
        )
        return planes(scene, space, panel.colored(color), page)

    def _cloud(self, scales: Scales, facets: list[Hashable]) -> Cloud:
        return scales.once(self, partial(self._summed, scales, facets))

    def _summed(self, scales: Scales, facets: list[Hashable]) -> Cloud:
        solution, color, value = self.scene.solution, self.scene.color, None
        assert solution.source is not None
        assert solution.singular is not None
        table, by = solution.source.table, list(facets)
        for name in facets:
            series_of(table.header, name, "facet")
        if color is not None:
            scales.colored_by(color)
            if scales.has_levels(few_values(table, color), "color"):
                by = list(dict.fromkeys([color, *facets]))
            else:
                value = _transformed(table.amount(color), scales[color].transform)
        axes, divisors = (
            solution.positions(self.space.names),
            scaled(solution, self.scaling).divisors,
        )
        scores = linear(solution, 1 / divisors)
        points = replace(scores, coefficients=scores.coefficients[:, axes])
        typical = float(np.hypot(*(solution.singular / divisors)[axes]))
        return Cloud.of(solution.source, points, typical, by, value)


def _transformed(value: nw.Expr, transform: str | None) -> nw.Expr:
    """As `Transform.forward`, in the engine."""
    if transform in ("log", "neglog"):
        return nw.when(value > 0).then(value).log(10)
    if transform == "sqrt":
        return nw.when(value >= 0).then(value).sqrt()
    if transform == "symlog":
        return (value.abs() + 1).log() * nw.when(value < 0).then(-1).otherwise(1)
    return value
