"""Tracks around the panels of a plot or a map, such as marginal distributions."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.layers.core.choosing import with_axes
from mvgrammar.layers.core.drawing import extents
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.matrix.margins import Edge, Place
from mvgrammar.layers.matrix.tiles import Tiles
from mvgrammar.layers.matrix.tracks import Margin, Track, track_domain
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.spec.axes import Channel
from mvgrammar.spec.bounds import overhang
from mvgrammar.spec.canvas import Canvas

_SIDES: tuple[Place, ...] = ("left", "top", "right", "bottom")
# Where each side's tracks are named: by the panel's axes or, to keep the corners apart, in turn.
_BY_AXES: dict[Place, Place] = {"top": "left", "right": "bottom"}
_IN_TURN: dict[Place, Place] = {"top": "left", "right": "top", "bottom": "right", "left": "bottom"}


class Marginals:
    """For each track, a panel beside each of the chart's. Facets share the tracks' scales."""

    def __init__(self, tracks: Sequence[tuple[Place, Track]], panels: Sequence[Panel]) -> None:
        self._tracks = tracks
        wholes = {
            whole: [_track_panel(track, place, whole) for place, track in tracks]
            for whole in dict.fromkeys(panel.all for panel in panels)
        }
        self._beside = {
            panel: [
                whole
                if panel.places is None
                else whole.part(
                    panel.places, facet=panel.facet, free="x" * (_channel(place) in panel.free)
                )
                for whole, (place, _) in zip(wholes[panel.all], tracks, strict=True)
            ]
            for panel in panels
        }
        self._needs = {beside: extents(beside) for each in self._beside.values() for beside in each}

    def extents(self, panel: Panel) -> Iterator[Extent]:
        """What the tracks need of the axes that they share."""
        for (place, _), beside in zip(self._tracks, self._beside[panel], strict=True):
            for extent in self._needs[beside]:
                yield (
                    Extent(extent.x, np.nan) if _channel(place) == "x" else Extent(np.nan, extent.x)
                )

    def around(self, panel: Panel, canvas: Canvas) -> Canvas:
        """The canvas with its tracks, and with its axes beyond those."""
        places, frame = dict.fromkeys(place for place, _ in self._tracks), canvas.frame
        ends = _BY_AXES if places.keys() <= _BY_AXES.keys() else _IN_TURN
        taken = overhang(canvas.marks, frame) - 1 if places else ()
        for place in places:
            margin = Margin(
                Edge(frame, place), Edge(frame, ends[place]), out=taken[_SIDES.index(place)]
            )
            for number, (side, _) in enumerate(self._tracks):
                if side == place:
                    self._stack(margin, number, panel)
            canvas = replace(canvas, marks=[*canvas.marks, *margin.drawn])
            if place in ("left", "bottom"):
                axis = canvas.axis(channel := _channel(place))
                moved: Json = {
                    channel: replace(axis, style=axis.style | {"offset": math.ceil(margin.out)})
                }
                canvas = replace(canvas, **moved)
        return canvas

    def _stack(self, margin: Margin, number: int, panel: Panel) -> None:
        track, beside, edge = self._tracks[number][1], self._beside[panel][number], margin.edge
        peers = (each[number] for other, each in self._beside.items() if other.all is panel.all)
        needs = [extent for peer in peers for extent in self._needs[peer]]
        # Pixels run down an upright edge.
        x = edge.frame.x if edge.level else edge.frame.y[::-1]
        size = (
            track.pixels
            if track.size is not None
            else min(track.pixels, max(edge.sizes[1] // 5, 20))
        )
        frame = Frame(x, track_domain(beside, needs, size), edge.sizes[0], size)
        title = None
        if track.values is not None:
            title = beside.y.title if beside.y.kind != "category" else None
        elif panel.whole is None and (beside.has(Histogram) or beside.has(Bars)):
            title = "Count"
        margin.stack(
            track, beside, frame, lambda values, _: frame.to_pixels(values, values)[0], title
        )


def _channel(place: Place) -> Channel:
    return "x" if place in ("top", "bottom") else "y"


def _track_panel(track: Track, place: Place, chart: Panel) -> Panel:
    """The chart's rows and colours, with the shared axis as x, and any values of its own as y."""
    if chart.alone and _channel(place) == "y":
        raise DataError(
            f"{place}= would share the y axis, and this chart has only x. Use top= or bottom=."
        )
    if track.names_lines or any(isinstance(layer, Tiles) for layer in track.layers):
        raise DataError(
            f"{place}= has Labels or Tiles, which follow the lines of a heatmap or a tree. Give "
            "its Track a layer such as mv.Density(), mv.Boxes() or mv.Points()."
        )
    x, y = getattr(chart, _channel(place)), None
    if track.values is not None:
        if not isinstance(track.values, Hashable):
            raise DataError(
                f"A Track at {place}= takes the name of a column. Add the values to the table."
            )
        if (y := chart.column(track.values, place)).kind == "category":
            raise DataError(
                f"{place}= needs a column of numbers, and {quote(track.values)} has levels. "
                "Give it to a layer as color=."
            )
    layers = track.layers_for(len(chart.rows))
    return with_axes(replace(chart, layers=layers, vectors=None, compact=True), x, y)
