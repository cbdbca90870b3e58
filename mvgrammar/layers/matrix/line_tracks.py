"""Tracks and labels along a heatmap's rows or columns, or along a tree's leaves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.annotations import Annotation
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import DataError
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import series_of
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.drawing import extents
from mvgrammar.layers.core.protocol import Drawing, Layer
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.matrix.margins import callouts, labels
from mvgrammar.layers.matrix.panels import TrackPanel
from mvgrammar.layers.matrix.tiles import Tiles, strip_key
from mvgrammar.layers.matrix.tracks import Margin, Track, track_domain
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.resolving import Role, Scales
from mvgrammar.settings.scale import Scale
from mvgrammar.spec.bounds import overhang


@dataclass(frozen=True, eq=False)
class Lane:
    """A track with its values in the table's order: a Series, or None for the cells."""

    track: Track
    series: "Annotation | None"


@dataclass(eq=False)
class LineMargin(Margin):
    """An edge with a band for each line of a `side`. `cells` has a row of values for each."""

    side: MatrixSide
    bands: Bands
    scales: Scales
    cells: Scaled | None = None
    # The colour of each line's label.
    inks: Sequence[str] | None = None

    def add(self, lane: Lane) -> None:
        track = lane.track
        if isinstance(layer := track.layers[0], Labels):
            self._name(layer, lane.series)
            return
        panel = self._panel(lane)
        y = track_domain(panel, extents(panel), track.pixels)
        frame = Frame((-0.5, len(panel.x.levels) - 0.5), y, self.bands.length, track.pixels)
        title = "Count" if panel.alone else panel.values.title
        if panel.has(Tiles):
            self.keys.append(panel.key or strip_key(panel.values, self.scales))
            title = self.keys[-1].title if track.is_strip else title
        if title == panel.values.heading:
            title = self.scales.titles.listed(text_of(panel.values.name), share=0.7)
        self.stack(track, panel, frame, self.bands.pixels, title)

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
        layers = lane.track.layers_for(len(lines))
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

    def _name(self, layer: Labels, series: "Annotation | None") -> None:
        side = self.side
        if layer.text is not None:
            series = series_of(side.keys, layer.text, "text")
        named = None if layer.only is None else side.find(layer.only, "only")
        if series is not None:
            texts = self.scales.tooltip_entry(series)[1].reset_index(drop=True).dropna()
            side = replace(side, names={int(k): text_of(text) for k, text in texts.items()})
            if named is None and len(texts) < len(side):
                named = np.argsort(side.order)[texts.index]
        if named is None:
            self.name(side, None)
        else:
            self._fill(callouts(self.edge, side, self.bands, named, self.out, self.inks))

    def name(self, side: MatrixSide, named: Ints | None) -> None:
        """Every line's label where they fit, with those `named` in bold; otherwise only those."""
        self._fill(labels(self.edge, side, self.bands, named, self.out, self.inks))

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
