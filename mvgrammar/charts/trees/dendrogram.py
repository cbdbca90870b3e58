"""The dendrogram."""

from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.annotations import Annotation, annotations_of
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.sides import Side
from mvgrammar.analysis.clustering.tree import Tree, cluster_count, parts_of, row_labels
from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import DataError, check_choice
from mvgrammar.layers.core.protocol import Drawing
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.margins import PLACES, Edge, Place
from mvgrammar.layers.matrix.tracks import Lane, Margin, tracks_of
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import SMALLEST_SIDE, Frame
from mvgrammar.render.figure import Figure, Page, columns_of
from mvgrammar.render.pipeline import render
from mvgrammar.scales.keys import MOST_COLORS
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

_USUAL_LENGTH, _USUAL_DEPTH, _MOST_LABELLED = 720, 260, 100


def dendrogram(
    tree: Tree,
    *,
    k: int | None = None,
    cut_height: float | None = None,
    root: Place = "top",
    labels: Any = None,
    color: Any = None,
    tracks: Any = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart:
    """Draw a tree, with each merge at its height.

    Parameters
    ----------
    tree
        The result of `hclust`.
    k
        Cut the tree into so many clusters: draw the line, and colour the branches below it.
    cut_height
        Or cut it at this height.
    root
        Where the root is: ``"top"``, ``"bottom"``, ``"left"`` or ``"right"``.
    labels
        The leaves to call out where not all labels fit, and to embolden where they do. An empty
        list hides them all. A dict or Series, matched by label, also gives them new names.
    color
        A column of the tree's table, or a Series that is matched by label, to colour the leaves by.
    tracks
        A `Track` or a list of them, to stand between the leaves and their labels.
    width, height
        The panel's size in pixels. To cut at a height, see `cut_height`.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

    Returns
    -------
    altair.LayerChart
        On the scales of `Tree.segments`, so that a layer of your own lines up.

    Examples
    --------
    >>> chart = mv.dendrogram(mv.hclust(iris, method="ward"), k=3, root="left")
    """
    branching, rows = parts_of(tree)
    check_choice("root", root, PLACES)
    _check_height(height)
    side = Side.of("row", row_labels(rows), rows.index)
    side = side.on_leaves(branching, side.order)
    cut = None
    if k is not None or cut_height is not None:
        k = cluster_count(branching, k, cut_height, ("k", "cut_height"))
        side, cut = side.split(k, "k"), _between(branching, k) if cut_height is None else cut_height
    # The band to hover over tells what else the table knows of a leaf.
    others = [series for _, series in rows.others.iloc[:, :8].items()]
    side = replace(side, annotations=tuple(s for s in others if s.name != side.labels.name))
    side, named = side.labelled(labels, "labels")

    def beside(entry: Any, argument: str) -> tuple[Annotation, ...]:
        entries = [] if entry is None else [entry]
        return annotations_of(entries, rows.series, side.keys, "leaf", argument)[0]

    lanes = [
        Lane(own, series)
        for own in tracks_of(tracks)
        for series in beside(own.values, "tracks") or [None]
    ]
    shade = next(iter(beside(color, "color")), None)
    panels = partial(_lay_out, tree, side, named, cut, root, shade, lanes)
    figure: Figure[Any] = Figure(panels, columns_of(rows))
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(
    tree: Tree,
    side: Side,
    named: Ints | None,
    cut: float | None,
    root: Place,
    shade: "Annotation | None",
    lanes: list[Lane],
    page: Page,
) -> Sheet:
    (branching, rows), k, side = parts_of(tree), len(side.blocks), margins.titled(side, page.scales)

    top = 1.03 * max(branching.heights[-1], cut or 0) or 1.0
    edge = Edge(_frame(root, len(tree), top, page), root).opposite
    length, depth = edge.sizes
    bands = Bands.even(len(tree), length)
    margin = Margin(
        edge, Edge(edge.frame, "right" if edge.level else "top"), side, bands, page.scales
    )
    leaves: list[Mark] = []
    if shade is not None:
        leaves, margin.out = _leaves(margin, branching, shade, depth / top)
    for lane in lanes:
        margin.add(lane)
    if not any(lane.track.names_lines for lane in lanes):
        margin.name(side, named)
    drawn = [
        *_branches(edge, side, branching, bands, depth / top, page.scales),
        *leaves,
        margins.hover(edge, side, bands, (-depth, 0), True, page.scales),
        *margin.drawn,
    ]
    if cut is not None:
        ends = edge.span(0, -cut * depth / top, length, -cut * depth / top)
        tooltip = [("Cut at", significant(cut)), ("Clusters", [k])]
        drawn.append(Mark("rule", color=theme.muted, strokeDash=[5, 3], tooltip=tooltip, **ends))
    heights = Axis(f"Height ({tree.method} linkage)", style={"offset": 6}, quantity="height")
    axes = (HIDDEN, heights) if edge.level else (heights, HIDDEN)
    return Sheet(
        [Canvas(edge.frame, drawn, axes[0], axes[1], zooms="x" if edge.level else "y")],
        description=f"Dendrogram of {len(tree):,} rows by {tree.method} linkage"
        + ("." if cut is None else f", cut into {k:,} at a height of {cut:.3g}."),
        keys=margin.keys,
        rows=rows.kept[side.order[margins.hovered(bands)]],
    )


def _leaves(
    margin: Margin, branching: Branching, series: Annotation, unit: float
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
        **edge.span(places, 0, places, -merged[at] * unit),
    )
    if pitch < 5:
        tips = edge.span(bands.starts[at], 1, np.append(bands.starts[at][1:], bands.length), 9)
        return [stems, Mark("rect", color=color, **tips)], 9
    side_of_dot = min(pitch - 1, 8)
    return [
        stems,
        Mark("point", color=color, size=side_of_dot**2, **edge.at(places, side_of_dot / 2)),
    ], side_of_dot


def _check_height(height: object) -> None:
    if isinstance(height, int | float) and height < SMALLEST_SIDE:
        raise DataError(
            f"height={height} is the chart's size, and too few pixels. "
            f"To cut the tree there, pass cut_height={height}."
        )


def _between(branching: Branching, k: int) -> float:
    """The height midway between the last merge within k clusters and the first beyond them."""
    heights = np.concatenate([[0], branching.linkage[:, 2], [branching.heights[-1] * 1.06]])
    return float(heights[len(branching) - k :][:2].mean())


def _frame(root: Place, leaves: int, top: float, page: Page) -> Frame:
    """Positions run rightwards or downwards, and heights towards the root."""
    pitch = int(np.ceil(np.clip(_USUAL_LENGTH // leaves, theme.scaled(10), theme.scaled(18))))
    length = max(pitch * leaves, 120) if leaves <= _MOST_LABELLED else _USUAL_LENGTH
    heights = (0, top) if root in ("top", "right") else (top, 0)
    if root in ("top", "bottom"):
        size = page.size(length, _USUAL_DEPTH)
        return Frame((-0.5, leaves - 0.5), heights, *size)
    return Frame(heights, (leaves - 0.5, -0.5), *page.size(_USUAL_DEPTH, length, keep="y"))


def _branches(
    edge: Edge, side: Side, branching: Branching, bands: Bands, unit: float, scales: Scales
) -> Drawing:
    """The tree, with each cluster in its colour up to where it joins another."""
    lines = margins.branch_lines(branching, bands, -unit)
    k = len(side.blocks)
    if side.clusters is None or k > MOST_COLORS:
        yield margins.branches(edge, lines, 0, bands)
        if side.clusters is not None:
            yield f"The {k:,} clusters are too many to colour."
        return
    # A stem belongs to the node below it, and a bar to its merge.
    merges = np.arange(len(branching), 2 * len(branching) - 1)
    nodes = np.column_stack([branching.children[:, 0], merges, branching.children[:, 1]]).ravel()
    within = nodes <= 2 * len(branching) - 1 - k
    clusters = np.where(within, side.clusters[branching.firsts[nodes]], -1)
    scales.colored_by("cluster")
    column = replace(
        scales.column(pd.Series(np.arange(k) + 1, name="cluster"), "levels"), label="Cluster"
    )
    key = scales.key("color", column, symbolType="stroke", symbolStrokeWidth=3)
    yield margins.branches(edge, lines[clusters < 0], 0, bands)
    for code in range(k):
        yield margins.branches(edge, lines[clusters == code], 0, bands, key(column.values[code]))
