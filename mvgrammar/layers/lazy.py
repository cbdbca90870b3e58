"""A panel whose rows stay in an engine, and its points, which are drawn from the engine's bins."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.columns import as_column
from mvgrammar.data.formats import numeral
from mvgrammar.data.lazy.cloud import BinGrid, Bins, Cloud
from mvgrammar.data.numeric.scatter import Scatter
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.drawing import missing_key, view_of
from mvgrammar.layers.core.groups import Group
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.core.tooltips import row_tooltip
from mvgrammar.layers.rows.points import Points, shading_notes
from mvgrammar.layers.rows.raster import MOST_OUTLIERS, images
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.raster import Grain
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, eq=False)
class _SummedGroup(Group):
    summed: Scatter

    @property
    def scatter(self) -> Scatter:
        return self.summed


@dataclass(frozen=True, eq=False)
class LazyPanel(Panel):
    """Its x and y hold only the ends of the rows' range, and so does a numeric colour.

    A colour of levels has a value for each of the cloud's groups. These rows are in its `members`.
    """

    cloud: Cloud = field(kw_only=True)
    members: Ints = field(kw_only=True)

    @property
    def positions(self) -> tuple[Floats, Floats]:
        return self.x.values, self.y.values

    def take(self, places: Ints) -> Self:
        return replace(self, members=self.members[places])

    def _split(self) -> list[Group]:
        by, rows, none = self.grouping, np.empty(0, dtype=np.intp), np.empty(0)
        codes = self.code_of(self.members)
        scatters = {int(c): self.cloud.scatter(self.members[codes == c]) for c in np.unique(codes)}
        return [
            _SummedGroup(
                None if by is None else by.levels[code],
                code,
                rows,
                none,
                none,
                none,
                self.paint(code),
                own,
            )
            for code, own in scatters.items()
            if own is not None
        ]

    def code_of(self, groups: Ints) -> Ints:
        """The level that each of the cloud's groups is drawn as."""
        by = self.grouping
        return (
            np.zeros_like(groups)
            if by is None
            else by.codes[np.searchsorted(self.cloud.kept, groups)]
        )

    def grain(self, frame: Frame) -> Grain:
        return Grain.of(frame.width, frame.height, self.cloud.rows.kept, len(self.cloud.kept))

    def binned(self, frame: Frame) -> tuple[BinGrid, Bins, Ints]:
        """The grid and bins of all the chart's rows, and the bins whose rows are points."""

        def fetch() -> tuple[BinGrid, Bins, Ints]:
            cloud, size = self.cloud, (frame.width, frame.height)
            grid = BinGrid(frame.x, frame.y, raster.grid_shape(*size, self.grain(frame).side))
            bins = cloud.bins(grid)
            return grid, bins, _isolated(bins, grid, frame)

        return self.scales.once(("bins", frame), fetch)

    def density(self, frame: Frame) -> tuple[Grain, Floats]:
        grid, bins, _ = self.binned(frame)
        return self.grain(frame), raster.BinnedPoints(grid.shape, bins.places).totals(
            values=bins.counts
        )


def from_bins(layer: Layer) -> Layer:
    """The layer that draws the same from an engine."""
    if type(layer) is Points and layer.side == "rows" and layer.data is None:
        return _Shading(**vars(replace(layer, raster=True)))
    return layer


class _Shading(Points):
    """The raster of `Points`, from the engine's bins, and its isolated rows. Two passes."""

    looks = ("opacity",)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        assert isinstance(panel, LazyPanel)
        cloud, (grid, bins, lone) = panel.cloud, panel.binned(frame)
        own = np.isin(bins.codes, panel.members)
        own[lone] = False
        if own.any():
            yield from _images(panel, frame, bins, grid, np.flatnonzero(own))
        named: list[Hashable] = []
        if lone.size:
            few, groups = _lone_rows(panel, frame)
            if panel.whole is not None:
                few = few.part(np.flatnonzero(np.isin(groups, panel.members)))
            # Only these rows are fetched, so only they can show a column's shapes or sizes.
            points = Points(shape=self.shape, size=self.size)
            few = view_of(points, few)
            named = [column.name for _, column in few.looks.values()]
            at: Json = {"x": few.x.values, "y": few.y.values, "tooltip": row_tooltip(few, named)}
            look = self._looks(few, frame, cloud.rows.kept)
            yield points.restyled(Mark("point", **at, **look), few.looks)
        yield from shading_notes(panel, cloud.rows.kept, bool(named))
        if unseen := cloud.rows.kept - int(bins.counts.sum()):
            yield f"Rows out of view: {numeral(unseen)}."
        if panel.key is not None and (bins.counts - bins.known).any():
            yield from missing_key(panel.key, panel.scales)


def _isolated(bins: Bins, grid: BinGrid, frame: Frame) -> Ints:
    """The bins whose rows are drawn as points, each row taken to lie at its bin's centre."""
    if not len(bins.places):
        return bins.places
    down, across = np.divmod(bins.places, grid.shape[1])
    x, y = (across + 0.5) * frame.width / grid.shape[1], (down + 0.5) * frame.height / grid.shape[0]
    groups = [np.flatnonzero(bins.codes == code) for code in np.unique(bins.codes)]
    return raster.isolated(x, y, groups, frame.width, frame.height, MOST_OUTLIERS, bins.counts)


def _images(panel: LazyPanel, frame: Frame, bins: Bins, grid: BinGrid, crowd: Ints) -> list[Mark]:
    cells, codes = raster.BinnedPoints(grid.shape, bins.places), panel.code_of(bins.codes[crowd])
    present = np.unique(codes)
    counts = [cells.totals(own, bins.counts[own]) for own in (crowd[codes == c] for c in present)]
    grain, means = panel.grain(frame), None
    if panel.color is not None and not panel.grouped:
        means = grain.means(*(cells.totals(crowd, each[crowd]) for each in (bins.sums, bins.known)))
    return images(panel, frame, grain, present, counts, means)


def _lone_rows(panel: LazyPanel, frame: Frame) -> tuple[Panel, Ints]:
    """A panel of the whole chart's isolated rows, and their groups."""
    grid, bins, lone = panel.binned(frame)
    fetch = partial(panel.cloud.within, grid, bins.codes[lone], bins.places[lone], MOST_OUTLIERS)
    table, points, groups = panel.scales.once(("lone rows", frame), fetch)
    x, y = (replace(axis, values=v) for axis, v in zip((panel.x, panel.y), points.T, strict=True))
    rows, color = Rows(table, np.arange(len(table)), panel.rows.analysed), panel.color
    if color is not None:
        if panel.grouped:
            values = panel.code_of(groups).astype(float)
        else:
            values = color.transform.forward(as_column(rows.series(color.name, "color")).values)
        color = replace(color, values=values)
    own: Json = {"vectors": panel.vectors, "scales": panel.scales, "plain": panel.plain}
    return Panel(x, y, rows, (), color, panel.key, **own), groups
