"""Tracks: what layers draw along a side of a heatmap, or along a tree's leaves."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.analysis.clustering.annotations import Annotation
from mvgrammar.analysis.clustering.sides import Side
from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError
from mvgrammar.data.rows import Rows
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.tables import series_of
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.drawing import checked, extents
from mvgrammar.layers.core.protocol import Drawing, Layer
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.matrix.margins import Edge, callouts, labels
from mvgrammar.layers.matrix.panels import TrackPanel, outwards
from mvgrammar.layers.matrix.tiles import Tiles, strip_key
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.summaries.boxes import Boxes
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.layout.spread import thinned
from mvgrammar.layout.text import text_width, widest
from mvgrammar.scales.axes import axis_of
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.frames import Domain, ends_of, height_domain
from mvgrammar.scales.resolving import Role, Scales
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import theme
from mvgrammar.spec.bounds import overhang
from mvgrammar.spec.canvas import Drawable
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

_STRIP, _PLOT = 12, 56  # pixels
_MOST_POINTS = 20_000


@dataclass(frozen=True, eq=False, init=False)
class Track:
    """A strip or a small plot along a heatmap's rows or columns, in their order.

    Give it to `heatmap` as ``left=``, ``right=``, ``top=`` or ``bottom=``, or to `dendrogram`.

    Parameters
    ----------
    values
        A column of the table, or a Series, dict or table that is matched by label. None stands
        for each line's own cells.
    *layers
        `Tiles`, `Bars`, `Points`, `Boxes`, `Violins`, or your own. By default `Tiles`, or `Boxes`
        for the cells. ``Labels(only=[...])``, alone, names chosen lines with leader lines.
    size
        How thick it is, in pixels or with a unit.

    Examples
    --------
    >>> sizes = iris.head(20)
    >>> right = [mv.Track("petalLength", mv.Bars()), mv.Track(None, mv.Labels(only=[0, 7]))]
    >>> chart = mv.heatmap(sizes, left=mv.Track("species"), right=right, top=mv.Track())
    """

    values: Any
    layers: tuple[Layer, ...]
    size: Length | None

    def __init__(self, values: Any = None, *layers: Layer, size: Length | None = None) -> None:
        if isinstance(values, Layer):
            values, layers = None, (values, *layers)
        if size is not None:
            pixels_of("size", size, 2, 2000)
        own = checked(layers) or (Boxes() if values is None else Tiles(),)
        if len(own) > 1 and any(isinstance(layer, Labels) for layer in own):
            raise DataError("Labels need a Track of their own.")
        vars(self).update(values=copy_of(values), layers=own, size=size)

    @property
    def names_lines(self) -> bool:
        return isinstance(self.layers[0], Labels)

    @property
    def is_strip(self) -> bool:
        return all(isinstance(layer, Tiles) for layer in self.layers)


def tracks_of(given: Any) -> list[Track]:
    """One track or several. What is not a `Track` is the values of one."""
    listed = [] if given is None else given if isinstance(given, list) else [given]
    if isinstance(given, tuple) and any(isinstance(own, Track) for own in given):
        listed = list(given)
    return [own if isinstance(own, Track) else Track(own) for own in listed]


@dataclass(frozen=True, eq=False)
class Lane:
    """A track with its values in the table's order: a Series, or None for the cells."""

    track: Track
    series: "Annotation | None"


@dataclass(eq=False)
class Margin:
    """One edge, which is filled from the frame outwards. Tracks are named on the edge `ends`.

    `cells` has a row of values for each line, and `keys` gathers the legends of its strips.
    """

    edge: Edge
    ends: Edge
    side: Side
    bands: Bands
    scales: Scales
    cells: Scaled | None = None
    out: float = 0
    drawn: list[Drawable | str] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)

    def add(self, lane: Lane) -> None:
        track = lane.track
        if isinstance(layer := track.layers[0], Labels):
            self._name(layer, lane.series)
            return
        usual = (
            max(_STRIP, theme.scaled(_STRIP)) if track.is_strip else max(_PLOT, theme.scaled(_PLOT))
        )
        size = round(usual if track.size is None else pixels_of("size", track.size, 2, 2000))
        self.out += (2 if self.out else 3) if track.is_strip else 5
        panel = self._panel(lane)
        needs = extents(panel)
        if panel.alone:
            y = height_domain(needs, size, 0)
        else:
            y = _domain(panel.y, Span.of(needs, "y"), size, from_zero=panel.has(Bars))
        frame = Frame((-0.5, len(panel.x.levels) - 0.5), y, self.bands.length, size)
        self.drawn += panel.drawn(frame, self.edge, self.out)
        title = "Count" if panel.alone else panel.values.title
        if panel.has(Tiles):
            self.keys.append(panel.key or strip_key(panel.values, self.scales))
            title = self.keys[-1].title if track.is_strip else title
        depth = 0 if track.is_strip else self._axis(panel, frame)
        if size >= theme.text - 1:
            weight, room = ("bold", 0) if track.is_strip else (None, size)
            at = self._across(size / 2)
            self.drawn.append(self.ends.text([title], at, depth + 4, room, fontWeight=weight))
        self.out += size + 3 * (not track.is_strip)

    def _across(self, out: ArrayLike) -> Floats:
        """Pixels into the next track, as pixels along the edge at its end."""
        far = {"right": self.edge.frame.width, "bottom": self.edge.frame.height}.get(
            self.edge.place
        )
        return np.asarray(-np.add(self.out, out) if far is None else far + np.add(self.out, out))

    def _panel(self, lane: Lane) -> TrackPanel:
        side, bands, layers = self.side, self.bands, lane.track.layers
        if lane.series is not None:
            role: Role = "color" if lane.track.is_strip else "axis"
            values, lines = (
                self.scales.column(lane.series, role).take(side.order),
                np.arange(len(side)),
            )
            table = side.keys.reset_index(drop=True).iloc[side.order].reset_index(drop=True)
            table[values.name] = lane.series.array.take(side.order)
        elif self.cells is not None:
            values, lines = _of_cells(self.cells.take(side.order), layers)
            table = pd.DataFrame(index=range(len(lines)))
        else:
            raise DataError("A tree has no cells. Give its Track a column or a Series.")
        if any(isinstance(layer, Points) for layer in layers) and len(lines) > _MOST_POINTS:
            raise DataError(
                f"A Track draws up to {_MOST_POINTS:,} points. Use mv.Boxes or mv.Violins."
            )
        layers = tuple(
            replace(own, raster=False) if isinstance(own, Points) else own for own in layers
        )
        x = Scaled(
            side.title, "category", bands.bins[lines].astype(float), tuple(side.texts(bands.firsts))
        )
        if any(isinstance(layer, Points) for layer in layers):
            table.index = pd.Index(np.array(side.texts(), dtype=object)[lines], name=side.title)
        alone = values.kind == "category"
        y = plain("Count", np.zeros(len(lines))) if alone else values
        key = (
            (
                strip_key(values, self.scales)
                if lane.series is not None
                else self.scales.key("color", values)
            )
            if alone
            else None
        )
        rows = Rows(table, np.arange(len(lines)))
        return TrackPanel(
            x,
            y,
            rows,
            layers,
            values if alone else None,
            key,
            compact=True,
            alone=alone,
            scales=self.scales,
            bands=bands,
            values=values,
        )

    def _axis(self, panel: TrackPanel, frame: Frame) -> float:
        """A ruler across the track's end. Gives the pixels that it takes."""
        size, level = theme.small, self.ends.level
        column = plain("Count", [0, 1]) if panel.alone else panel.y
        places, texts = _few_ticks(column, frame, side_by_side=level)
        at, ends = (self._across(outwards(own, frame, self.edge)) for own in (places, frame.y))
        self.drawn += [
            Mark("rule", color=theme.line, **self.ends.span(ends[0], 3, ends[1], 3)),
            Mark("rule", color=theme.line, **self.ends.span(at, 3, at, 6)),
            self.ends.text(texts, at, 8, math.inf, fontSize=size, color=theme.muted),
        ]
        return 7 + (size if level else widest(texts, size))

    def _name(self, layer: Labels, series: "Annotation | None") -> None:
        side = self.side
        if layer.text is not None:
            series = series_of(side.keys, layer.text, "text")
        named = None if layer.only is None else side.find(layer.only, "only")
        if series is not None:
            texts = self.scales.told(series)[1].reset_index(drop=True).dropna()
            side = replace(side, names={int(k): text_of(text) for k, text in texts.items()})
            if named is None and len(texts) < len(side):
                named = np.argsort(side.order)[texts.index]
        if named is None:
            self.name(side, None)
        else:
            self._fill(callouts(self.edge, side, self.bands, named, self.out))

    def name(self, side: Side, named: Ints | None) -> None:
        """Every line's label where they fit, with those `named` in bold; otherwise only those."""
        self._fill(labels(self.edge, side, self.bands, named, self.out))

    def _fill(self, drawing: Drawing) -> None:
        drawn = list(drawing)
        self.drawn += drawn
        reach = overhang(drawn, self.edge.frame)[
            ("left", "top", "right", "bottom").index(self.edge.place)
        ]
        self.out = max(self.out, reach)


def _of_cells(cells: Scaled, layers: tuple[Layer, ...]) -> tuple[Scaled, Ints]:
    """The cells that have a value, one after another, and the line of each."""
    only_bars = all(isinstance(layer, Bars) for layer in layers)
    lines, present = np.arange(len(cells.values)), ~np.isnan(cells.values)
    if sorted(cells.names) == ["False", "True"]:
        trues = (cells.values == cells.names.index("True")).sum(axis=1)
        return plain("Count", trues), lines
    if only_bars and not cells.levels:
        means = ratio(np.nansum(cells.values, axis=1), present.sum(axis=1))
        return replace(
            cells, values=means, scale=Scale(transform=cells.scale.transform), label="Mean"
        ), lines
    own = (
        cells.scale
        if cells.levels
        else Scale(transform=cells.scale.transform, format=cells.scale.format)
    )
    return replace(cells, values=cells.values[present], scale=own, label=cells.title), np.nonzero(
        present
    )[0]


def _domain(column: Scaled, span: Span, pixels: int, from_zero: bool) -> Domain:
    """Bars start at the track's side, and all else a little within it."""
    low, high = float(span.values.min()), float(span.values.max())
    if column.transform.name == "log" and from_zero:
        if column.is_reversed:
            # Bars of p-values start at 1.
            high = 0 if high <= 0 else high + 0.3
        else:
            low -= 0.3
    room = 0 if from_zero else (high - low) * 3 / max(pixels - 6, 2)
    return ends_of(column, (low - room, high + room))


def _few_ticks(column: Scaled, frame: Frame, side_by_side: bool) -> tuple[Floats, list[str]]:
    axis = axis_of(column, "x" if side_by_side else "y", frame.y, frame.height, spacing=12)
    places = np.asarray(axis.ticks, dtype=float)
    texts = [" ".join(lines) for lines in axis.labels] or column.texts(places)
    sizes = [text_width(text, theme.small) + 4 if side_by_side else theme.small for text in texts]
    kept = thinned(frame.to_pixels(places, places)[1], np.zeros(len(places)), max(sizes, default=0))
    return places[kept.astype(int)], [texts[k] for k in kept.astype(int)]
