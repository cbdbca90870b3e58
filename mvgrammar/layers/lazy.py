"""A panel whose rows stay in an engine, and the layers that can draw from its sums."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.space import Space, Vectors
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column
from mvgrammar.data.lazy.cloud import Bins, Cloud, Grid
from mvgrammar.data.rows import Rows
from mvgrammar.data.scatter import Scatter
from mvgrammar.layers.core.protocol import Drawing, Group, Layer, Panel
from mvgrammar.layers.core.tooltips import row_tooltip
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points, gaps_note, shading_notes
from mvgrammar.layers.rows.raster import MOST_OUTLIERS, images
from mvgrammar.layers.summaries.groups import Centroids, Ellipses
from mvgrammar.layers.summaries.line import Line
from mvgrammar.layers.variables.arrows import Arrows, arrows_in, suited_stretch
from mvgrammar.layers.variables.calibrated import CalibratedAxes, Contours
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

_FROM_SUMS = (Arrows, CalibratedAxes, Centroids, Contours, Ellipses, Line)


def needs_rows(layer: Layer) -> bool:
    """Whether a layer reads the rows one by one. A user's own is taken to."""
    if type(layer) is Points:
        return layer.raster is False
    if type(layer) is Labels:
        return layer.side == "rows"
    return type(layer) not in _FROM_SUMS


@dataclass(frozen=True, eq=False)
class _SummedGroup(Group):
    summed: Scatter

    @property
    def scatter(self) -> Scatter:
        return self.summed


@dataclass(frozen=True, eq=False)
class SummedPanel(Panel):
    """Its x and y hold only the ends of the rows' range."""

    cloud: Cloud = field(kw_only=True)

    @classmethod
    def of(
        cls, cloud: Cloud, space: Space, rows: Rows, layers: tuple[Layer, ...], key: Key | None
    ) -> Self:
        x, y = (Column(n, "number", v) for n, v in zip(space.names, cloud.corners.T, strict=True))
        vectors = _stretched(space.vectors, layers, cloud.radii)
        own = tuple(map(_shading, layers))
        return cls(x, y, rows, own, cloud.color, key, vectors=vectors, cloud=cloud)

    def _split(self) -> list[Group]:
        names = self.color.levels if self.color is not None and self.grouped else (None,)
        rows, none = np.empty(0, dtype=np.intp), np.empty(0)
        return [
            _SummedGroup(names[code], code, rows, none, none, none, self.paint(code), scatter)
            for code, scatter in self.cloud.scatters.items()
        ]


def _stretched(vectors: Vectors, layers: tuple[Layer, ...], radii: Floats) -> Vectors:
    chosen = arrows_in(layers, vectors)
    if vectors.stretch or not chosen:
        return vectors
    tips = vectors.coordinates[np.concatenate(chosen)]
    return replace(vectors, stretch=suited_stretch(radii[:, None], tips))


def _shading(layer: Layer) -> Layer:
    if type(layer) is Points and layer.side == "rows":
        return _Shading(**vars(replace(layer, raster=True)))
    return layer


class _Shading(Points):
    """The raster of `Points`, from the engine's bins, and its isolated rows. Two passes."""

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        assert isinstance(panel, SummedPanel)
        cloud, size = panel.cloud, (frame.width, frame.height)
        colors = len(cloud.color.values) if cloud.color is not None and panel.grouped else 1
        side = raster.cell_side(*size, cloud.rows.kept, colors)
        grid = Grid(frame.x, frame.y, raster.grid_shape(*size, side))
        bins = cloud.bins(grid)
        lone = _isolated(bins, grid, frame)
        yield _images(panel, frame, bins, grid, lone)
        named: list[Hashable] = []
        if lone.size:
            few = _lone_rows(panel, grid, bins.codes[lone], bins.places[lone])
            looks, named = self._looks(few, frame, cloud.rows.kept)
            tooltip = row_tooltip(few, named)
            yield Mark("point", x=few.x.values, y=few.y.values, tooltip=tooltip, **looks)
        yield from shading_notes(panel, cloud.rows.kept, bool(named))
        if panel.key is not None and (gaps := int((bins.counts - bins.known).sum())):
            yield gaps_note("Grey", gaps, panel.key)


def _isolated(bins: Bins, grid: Grid, frame: Frame) -> Ints:
    """The bins whose rows are drawn as points, each row taken to lie at its bin's centre."""
    down, across = np.divmod(bins.places, grid.shape[1])
    x, y = (across + 0.5) * frame.width / grid.shape[1], (down + 0.5) * frame.height / grid.shape[0]
    groups = [np.flatnonzero(bins.codes == code) for code in np.unique(bins.codes)]
    return raster.isolated(x, y, groups, frame.width, frame.height, MOST_OUTLIERS, bins.counts)


def _images(panel: Panel, frame: Frame, bins: Bins, grid: Grid, lone: Ints) -> Mark:
    cells, present = raster.Cells(grid.shape, bins.places), np.unique(bins.codes)
    crowd = np.delete(np.arange(len(bins.codes)), lone)
    groups = [crowd[bins.codes[crowd] == code] for code in present]
    counts = [cells.totals(group, bins.counts[group]) for group in groups]
    means = None
    if panel.color is not None and not panel.grouped:
        means = ratio(cells.totals(crowd, bins.sums[crowd]), cells.totals(crowd, bins.known[crowd]))
    return images(panel, frame, present, counts, means)


def _lone_rows(panel: SummedPanel, grid: Grid, codes: Ints, places: Ints) -> Panel:
    table, points, colors = panel.cloud.within(grid, codes, places, MOST_OUTLIERS)
    x, y = (replace(axis, values=v) for axis, v in zip((panel.x, panel.y), points.T, strict=True))
    color = None if panel.color is None else replace(panel.color, values=colors)
    rows = Rows.of(table, analysed=panel.rows.analysed)
    return Panel(x, y, rows, (), color, panel.key, vectors=panel.vectors)
