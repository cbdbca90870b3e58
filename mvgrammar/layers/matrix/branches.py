"""A tree's branches, with all that stands along its leaves."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.annotations import Annotation
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.line_tracks import Lane, LineMargin
from mvgrammar.layers.matrix.margins import Edge, Place
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.spread import spread
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.keys import MOST_COLORS
from mvgrammar.scales.places import Positions
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

Depths: TypeAlias = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Branches(Layer):
    """The tree of a `side`, with its leaves along the panel's axis of positions.

    `shade` colours the leaves, and `lanes` stand between them and their labels.
    """

    branching: Branching
    side: MatrixSide
    named: Ints | None
    cut: float | None
    shade: "Annotation | None"
    lanes: Sequence[Lane]

    def extent(self, panel: Panel) -> Iterable[Extent]:
        level = isinstance(panel.x, Positions)
        heights = np.append(self.branching.linkage[:, 2], self.cut or 0)
        places = (panel.y if level else panel.x).transform.forward(heights)
        yield Extent(np.nan, places) if level else Extent(places, np.nan)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        level, side, scales = isinstance(panel.x, Positions), self.side, panel.scales
        column, (start, end) = (panel.y, frame.y) if level else (panel.x, frame.x)
        places: tuple[Place, Place] = ("bottom", "top") if level else ("left", "right")
        edge = Edge(frame, places[start > end])
        length, depth = edge.sizes

        def depths(heights: Floats) -> Floats:
            """Heights as pixels out from the leaves, which is less than none."""
            shares = (column.transform.forward(heights) - min(start, end)) / abs(end - start)
            return np.asarray(-depth * np.nan_to_num(shares).clip(0, 1))

        bands = Bands.even(len(side), length)
        margin = LineMargin(edge, Edge(frame, "right" if level else "top"), side, bands, scales)
        clusters = _Clusters.of(side, scales)
        yield from _branches(edge, side, self.branching, bands, depths, clusters, self.cut or 0)
        if clusters is not None and self.shade is None:
            margin.inks = np.take(clusters.inks, clusters.codes).tolist()
        if self.shade is not None:
            leaves, margin.out = _leaves(margin, self.branching, self.shade, depths)
            yield leaves[0]
            margin.drawn.append(leaves[1])
        for lane in self.lanes:
            margin.add(lane)
        if not any(lane.track.names_lines for lane in self.lanes):
            margin.name(side, self.named)
        yield margins.hover(edge, side, bands, (-depth, 0), True, scales)
        for item in margin.drawn:
            # Limits on the heights must not cut what stands beyond the leaves.
            if isinstance(item, Mark) and not item.pinned:
                item = item.changed(pinned="y" if level else "x")
            yield item
        yield from margin.listed_keys
        if self.cut is not None and -depth < (out := depths(np.array(self.cut))) < 0:
            tooltip = [("Cut at", significant(self.cut)), ("Clusters", [len(side.blocks)])]
            look: Json = {"color": theme.muted, "strokeDash": [5, 3], "role": "reference"}
            yield Mark("rule", tooltip=tooltip, **edge.span(0, out, length, out), **look)


def _leaves(
    margin: LineMargin, branching: Branching, series: Annotation, depths: Depths
) -> tuple[list[Mark], float]:
    """Each leaf's stem and tip in its colour, and the pixels that the tips take."""
    side, bands, edge, scales = margin.side, margin.bands, margin.edge, margin.scales
    scales.colored_by(series.name)
    column = scales.column(series, "color").take(side.order)
    key, at = scales.key("color", column), margins.hovered(bands)
    merged = np.empty(len(side))
    for children in branching.children.T:
        own = children < len(side)
        merged[branching.firsts[children[own]]] = branching.linkage[own, 2]
    pitch, places, color = float(bands.sizes.min()), bands.centers[at], key(column.values[at])
    stems = Mark(
        "rule",
        color=color,
        strokeWidth=min(max(pitch / 3, 1), 1.8),
        **edge.span(places, 0, places, depths(merged[at])),
    )
    if pitch < 5:
        tips = edge.span(bands.starts[at], 1, np.append(bands.starts[at][1:], bands.length), 9)
        return [stems, Mark("rect", color=color, **tips)], 9
    side_of_dot = min(pitch - 1, 8)
    return [
        stems,
        Mark("point", color=color, size=side_of_dot**2, **edge.at(places, side_of_dot / 2)),
    ], side_of_dot


@dataclass(frozen=True, eq=False)
class _Clusters:
    """The cluster of each leaf, a `column` with a value for each cluster, and their colours."""

    codes: Ints
    column: Scaled
    key: Key

    @classmethod
    def of(cls, side: MatrixSide, scales: Scales) -> Self | None:
        if side.clusters is None or len(side.blocks) > MOST_COLORS:
            return None
        scales.colored_by("cluster")
        numbers = pd.Series(np.arange(len(side.blocks)) + 1, name="cluster")
        column = replace(scales.column(numbers, "levels"), label="Cluster")
        key = scales.key("color", column, symbolType="stroke", symbolStrokeWidth=3)
        return cls(side.clusters, column, key)

    @property
    def inks(self) -> list[str]:
        """Each one's colour for text."""
        return colors.legible(self.key.rgb(self.column.values), bool(theme.dark))

    @property
    def has_names(self) -> bool:
        """Whether a legend would tell more than their numbers do."""
        return bool(self.column.scale.given(("legend", "labels", "title")))


def _branches(
    edge: Edge,
    side: MatrixSide,
    branching: Branching,
    bands: Bands,
    depths: Depths,
    clusters: _Clusters | None,
    cut: float,
) -> Drawing:
    """The tree, with each cluster in its colour up to where it joins another, and numbered."""
    lines = np.array(branching.segments(bands.centers))
    lines[:, 1::2] = depths(lines[:, 1::2])
    k = len(side.blocks)
    if clusters is None:
        yield margins.branches(edge, lines, 0, bands)
        if side.clusters is not None:
            yield f"The {numeral(k)} clusters are too many to colour."
        return
    # A stem belongs to the node below it, and a bar to its merge.
    merges = np.arange(len(branching), 2 * len(branching) - 1)
    nodes = np.column_stack([branching.children[:, 0], merges, branching.children[:, 1]]).ravel()
    within = nodes <= 2 * len(branching) - 1 - k
    codes = np.where(within, clusters.codes[branching.firsts[nodes]], -1)
    diameter = 1.5 * theme.text
    numbered = k > 1 and k * diameter <= bands.length
    key, values = clusters.key, clusters.column.values
    if numbered and not clusters.has_names:
        key = replace(key, legend=None)
    yield margins.branches(edge, lines[codes < 0], 0, bands)
    for code in range(k):
        yield margins.branches(edge, lines[codes == code], 0, bands, key(values[code]))
    if numbered:
        # A cluster's number stands where the cut crosses its stem, which leaves its last node.
        stems = [np.where(codes == code, nodes, -1) for code in range(k)]
        roots = [np.flatnonzero(own == own.max())[-1] for own in stems]
        along = spread(lines[roots, 0], np.full(k, diameter), 0, bands.length)
        at = edge.at(along, np.minimum(depths(np.full(k, cut)), -diameter / 2))
        yield Mark("point", color=key(values), size=round(diameter**2), **at)
        look: Json = {"fontWeight": "bold", "color": colors.ink_on(key.rgb(values))}
        texts = [str(code + 1) for code in range(k)]
        yield Mark("text", text=texts, fontSize=theme.small, **look, **at)
