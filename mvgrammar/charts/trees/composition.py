"""Stacked bars of each row's shares."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Unpack, cast

import altair as alt
import numpy as np

from mvgrammar.analysis.clustering.arrangement import (
    Arrangement,
    Preprocessing,
    SideOptions,
    arrange,
)
from mvgrammar.analysis.clustering.hclust import Clustering
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.counts.shares import Parts
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import Column, as_column
from mvgrammar.data.errors import DataError, count
from mvgrammar.data.numeric.transforms import DataTransform
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, is_label, series_of
from mvgrammar.data.text import OTHER, distinct, text_of
from mvgrammar.layers.core.drawing import detached, draw, extents
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.flanks import Flank, flank_marks
from mvgrammar.layers.matrix.line_tracks import Lane, LineMargin
from mvgrammar.layers.matrix.margins import Edge, Place
from mvgrammar.layers.matrix.panels import by_line, in_pixels
from mvgrammar.layers.matrix.stacks import Stacks
from mvgrammar.layers.matrix.tracks import tracks_of
from mvgrammar.layout.bands import Bands, length_of, usual_pitch
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.render.coordinates import Fixed
from mvgrammar.render.facets import Facet
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import axis_of
from mvgrammar.scales.places import along_side
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.scale import Scale
from mvgrammar.spec.axes import HIDDEN, Axis
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.marks import Mark

MOST_ROWS = 200_000
_USUAL_WIDTH, _USUAL_HEIGHT = 640, 260
_REST = "#d0d0d0"


@takes_options
def composition(
    data: Table,
    columns: Any = None,
    *,
    top: int | None = 10,
    order: Hashable | None = None,
    facet: Any = None,
    tracks: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw each row as a stacked bar of its shares, as of the species in a sample.

    The rows are named where there is room. Thousands of them are drawn as one image.

    Parameters
    ----------
    data, columns, top
        As in `shares`, which gives the same numbers. The minor columns are grey.
    order
        ``"cluster"`` puts rows that are alike together, by average linkage of Bray-Curtis
        distances. One of the `columns` sorts them by its share, from the largest, and any other
        column by its values. By default, the table's order.
    facet
        A column whose levels get a block each, as wide as their rows need.
    tracks
        A `Track` or a list of them, to stand below the bars.
    width, height
        The size of the bars' area in pixels.
        With a unit, as in ``"85mm"``, the whole picture's.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`. The scale of ``"variable"``
        colours the parts, and that of ``"percent"`` is the axis.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.composition(iris, top=3, order="cluster", facet="species")
    """
    if isinstance(facet, Facet):
        if len(facet.names) > 1 or facet.wrap is not None or "y" in (facet.free or ""):
            raise DataError("A composition's blocks stand in one row. Give facet one column.")
        [facet] = facet.names
    frame, below = as_frame(data), tracks_of(tracks)
    if len(frame) > MOST_ROWS:
        raise DataError(f"composition draws up to {MOST_ROWS:,} rows. Add them up by group first.")
    if facet is not None and isinstance(facet, Hashable):
        series_of(frame, facet, "facet")
    rows = SideOptions(None, None, None, facet, [("tracks", track.values) for track in below])
    matrix = arrange(
        data,
        columns,
        Preprocessing(None, False, "columns", None, None, DataTransform(None, None)),
        None,
        Clustering(),
        rows,
        SideOptions(None, None, None),
    )
    parts = Parts.of(
        list(matrix.columns.labels), matrix.values, matrix.dtype, matrix.rows.labels, top
    )
    lanes = [
        Lane(track, series)
        for track, found in zip(below, matrix.tracks, strict=True)
        for series in found or [None]
    ]
    assert matrix.table is not None
    table = Rows(matrix.table, np.arange(len(frame)))
    plan = partial(_plan, table, _ordered(matrix, parts, order), parts, lanes)
    figure: Figure[Any] = Figure(plan, columns_of(table))
    figure = figure.asked(options)
    # The rest may be most of a bar, so it is paler than in other charts.
    usual = figure.usual.over(Settings(scales={"variable": Scale(colors={OTHER: _REST})}))
    chart: alt.LayerChart = render(replace(figure, usual=usual))
    return chart


def _ordered(matrix: Arrangement, parts: Parts, order: Hashable | None) -> MatrixSide:
    side, table = matrix.rows, matrix.table
    assert table is not None
    if order is None:
        return side
    if order == "cluster" and not is_label(order, table.columns):
        clustering = Clustering("average", "braycurtis")
        if side.groups is None:
            return side.clustered(parts.whole, clustering)
        return side.grouped(side.groups, parts.whole, clustering)
    if is_label(order, matrix.columns.labels):
        keys = -parts.whole[:, matrix.columns.labels.get_loc(order)]
    else:
        keys = as_column(series_of(table, order, "order")).values
    blocks = np.zeros(len(side)) if side.clusters is None else side.clusters
    return replace(side, order=side.order[np.lexsort([keys[side.order], blocks])])


def _plan(rows: Rows, side: MatrixSide, parts: Parts, lanes: list[Lane], page: Page) -> Plan:
    scales = page.scales
    if side.groups is not None:
        side = side.with_blocks(scales.column(side.groups, "levels").codes)
    side = margins.titled(side, scales)
    usual = length_of(side.blocks, usual_pitch(len(side), _USUAL_WIDTH))
    width, height = page.size(min(usual, 900), _USUAL_HEIGHT)
    bands = Bands.of(side.blocks, width)

    scales.colored_by("variable")
    names = tuple(distinct(map(text_of, parts.names)))
    column = scales.levels(
        Column("variable", "category", np.arange(len(names), dtype=float), names)
    )
    labels = column.scale.labels or {}
    shown = tuple(distinct(labels.get(name) or scales.title(name) for name in column.names))
    column = replace(column, levels=shown, label=text_of(rows.table.columns.name or ""))
    key = scales.key("color", column, "top", symbolType="square")
    shares = parts.shares[np.ix_(side.order, np.argsort(column.codes))]

    scales.limited("percent", ["transform", "limits"], "every bar runs from 0 to 100%")
    y = scales.computed("percent", np.zeros(len(side)), "Share (%)")
    layers = Stacks(shares, column, key, side, bands), *page.added
    x = along_side(side, "row", np.arange(len(side)))
    panel = Panel(x, y, rows.take(side.order), layers, scales=scales)
    sheet = Sheet(
        f"Shares of {count(parts.whole.shape[1], 'column')} in {count(len(side), 'row')}.", pick=key
    )
    frame = Frame((0, bands.length), (0, 100), bands.length, height)
    return Plan([panel], _ByLine(frame, side, bands, lanes), sheet)


@dataclass(frozen=True, eq=False)
class _ByLine(Fixed):
    """Layers draw with a unit for each row along x, and that is set on whole pixels."""

    side: MatrixSide
    bands: Bands
    lanes: list[Lane]

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        axis = axis_of(replace(panel.y, values=np.empty(0)), "y", frame.y, frame.height)
        return HIDDEN, replace(axis, title=panel.y.title, style=axis.style | {"offset": 3})

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        if any(not 0 <= y <= 100 for y in Span.of(extents(panel), "y").values):
            raise DataError("A composition's y runs from 0 to 100%, and a layer lies beyond that.")
        for item in map(detached, draw(panel, replace(frame, x=(-0.5, len(self.side) - 0.5)))):
            yield (
                in_pixels(item, by_line(self.bands), lambda y, _: y)
                if isinstance(item, Mark)
                else item
            )
        below, above = (
            LineMargin(
                Edge(frame, place), Edge(frame, "right"), self.side, self.bands, panel.scales
            )
            for place in cast(list[Place], ["bottom", "top"])
        )
        yield from flank_marks(Flank("bottom", lanes={"bottom": self.lanes}), below, above, False)
        yield from below.keys
