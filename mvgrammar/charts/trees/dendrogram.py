"""The dendrogram."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np

from mvgrammar.analysis.clustering.annotations import Annotation, annotations_of
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.clustering.tree import Tree, cluster_count, parts_of, row_labels
from mvgrammar.data.errors import DataError, check_choice
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.drawing import detached, drawing_of
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.branches import Branches
from mvgrammar.layers.matrix.line_tracks import Lane
from mvgrammar.layers.matrix.margins import PLACES, Place
from mvgrammar.layers.matrix.tracks import tracks_of
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import SMALLEST_SIDE, Frame, Span
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.frames import Domain
from mvgrammar.scales.places import along_side
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas, Sheet

_USUAL_LENGTH, _USUAL_DEPTH, _MOST_LABELLED = 720, 260, 100


@takes_options
def dendrogram(
    tree: Tree,
    *,
    k: int | None = None,
    cut_height: float | None = None,
    root: Place = "top",
    labels: Any = None,
    color: Any = None,
    tracks: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw a tree, with each merge at its height.

    Parameters
    ----------
    tree
        The result of `hclust`.
    k
        Cut the tree into so many clusters: draw the line, number the clusters on it as `Tree.cut`
        does, and colour their branches and their leaves' names.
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
    _check_height(options.get("height"))
    side = MatrixSide.of("row", row_labels(rows), rows.index)
    side = side.on_leaves(branching, side.order)
    cut = None
    if k is not None or cut_height is not None:
        k = cluster_count(branching, k, cut_height, ("k", "cut_height"))
        side, cut = side.split(k, "k"), _between(branching, k) if cut_height is None else cut_height
    # The band to hover over tells what else the table knows of a leaf.
    others = [series for _, series in rows.others.iloc[:, :8].items()]
    others = [series for series in others if series.name != side.labels.name]
    side = replace(side, rows=rows, annotations=tuple(others))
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
    branches = Branches(branching, side, named, cut, shade, lanes)
    figure: Figure[Any] = Figure(partial(_plan, tree, branches, root), columns_of(rows))
    return render(figure.asked(options))


def _plan(tree: Tree, branches: Branches, root: Place, page: Page) -> Plan:
    rows, leaves, level = parts_of(tree)[1], len(tree), root in ("top", "bottom")
    side = margins.titled(branches.side, page.scales)
    along = along_side(side, "leaf", np.arange(leaves))
    title = f"Height ({tree.method} linkage)"
    heights = page.scales.lengths("height", branches.branching.linkage[:, 2], title)
    x, y = (along, heights) if level else (heights, along)
    ground = page.scales.lengths("height", np.zeros(leaves), title)
    layers = replace(branches, side=side), *page.added
    at = (along, ground) if level else (ground, along)
    panel = Panel(at[0], at[1], rows.take(side.order), layers, scales=page.scales)

    pitch = int(np.ceil(np.clip(_USUAL_LENGTH // leaves, theme.scaled(10), theme.scaled(18))))
    length = max(pitch * leaves, 120) if leaves <= _MOST_LABELLED else _USUAL_LENGTH
    size = page.size(length, _USUAL_DEPTH) if level else page.size(_USUAL_DEPTH, length, keep="y")
    cut, k = branches.cut, len(side.blocks)
    sheet = Sheet(
        f"Dendrogram of {numeral(leaves)} rows by {tree.method} linkage"
        + (
            "." if cut is None else f", cut into {numeral(k)} at a height of {numeral(cut, '.3g')}."
        ),
        rows=panel.rows.kept[margins.hovered(Bands.even(leaves, size[not level]))],
    )
    return Plan([panel], _Rooted(x, y, size, "y" if level else "x", root), sheet)


@dataclass(frozen=True, eq=False)
class _Rooted(Cartesian):
    """Leaves run rightwards or downwards, and heights towards the root."""

    root: Place = "top"

    def domain(self, channel: Channel, span: Span) -> Domain:
        if channel == self.lengths:
            start, end = super().domain(channel, span)
            return (start, end) if self.root in ("top", "right") else (end, start)
        last = len(self.column(channel).values) - 0.5
        return (-0.5, last) if channel == "x" else (last, -0.5)

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        if channel != self.lengths:
            return HIDDEN
        axis = super().axis(channel, panel, frame)
        return replace(axis, style=axis.style | {"offset": 6})

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        """The chart's table of rows holds the leaves that can be hovered, which may not be all."""
        branches, *added = panel.layers
        yield from drawing_of(branches, panel, frame)
        yield from (detached(item) for layer in added for item in drawing_of(layer, panel, frame))

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        return replace(super().canvas(panel, frame), zooms="x" if self.lengths == "y" else "y")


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
