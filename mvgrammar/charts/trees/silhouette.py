"""The silhouette plot."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any, Unpack

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.tree import Tree, parts_of
from mvgrammar.analysis.silhouette_widths import labelled_widths
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError
from mvgrammar.data.formats import numeral
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import header_of, is_label
from mvgrammar.layers.annotations.rule import Rule
from mvgrammar.layers.core.guides import Baseline, Room
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.matrix.silhouettes import Silhouettes
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.layout.text import line_height
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.frames import Domain
from mvgrammar.scales.places import Positions
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.values import significant

_MOST_NAMED, _MOST_COLORED = 40, 20


@takes_options
def silhouette(
    data: Table | Tree = None,
    labels: Any = None,
    *,
    columns: Any = None,
    distances: Any = None,
    metric: str = "euclidean",
    scale: bool = False,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    tree: Tree | None = None,
    k: int | None = None,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw how well each row sits in its cluster: the table of `silhouette_widths`, sorted.

    Parameters
    ----------
    data, labels, columns, distances, metric, scale, transform, pseudocount
        The rows and their clusters, from any method, as in `silhouette_widths`.
    tree, k
        Or the result of `hclust`, and how many clusters, as in `Tree.silhouette`. These two may
        stand first, in place of `data` and `labels`.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.silhouette(iris, "species", scale=True)
    >>> chart = mv.silhouette(mv.hclust(iris, method="ward"), 3)
    """
    if tree is None and isinstance(data, Tree):
        tree, data = data, None
        k, labels = (labels, None) if k is None else (k, labels)
    measure = columns, distances, metric, scale, DataTransform(transform, pseudocount)
    if tree is None and k is None and not _is_count(labels, data):
        table, rows, name = labelled_widths(data, labels, *measure)
    else:
        rows, name = parts_of(data if tree is None else tree)[1], "cluster"
        unset = all(each is None for each in (data, labels, columns, distances, transform))
        if not unset or scale or metric != "euclidean" or tree is None or k is None:
            raise DataError(
                "A tree has its own distances, and takes only k, the number of clusters. For "
                "other clusters, pass a table and its labels."
            )
        table = tree.silhouette(k)
    table = table.iloc[rows.kept]
    order = np.lexsort((-table["width"], table["cluster"].cat.codes))
    plan = partial(_plan, table.iloc[order], rows.take(order), name)
    figure: Figure[Any] = Figure(plan, columns_of(rows, table.columns))
    return render(figure.asked(options))


def _is_count(labels: Any, data: Table) -> bool:
    """Whether a number was meant as k, and names no column."""
    return isinstance(labels, Integral) and not is_label(labels, header_of(data).columns)


def _plan(table: pd.DataFrame, rows: Rows, name: Hashable, page: Page) -> Plan:
    widths, codes = table["width"].to_numpy(), np.asarray(table["cluster"].cat.codes, np.intp)
    n, k, line, scales = len(widths), codes.max() + 1, line_height(theme.small), page.scales
    named = rows.names is not None and n <= _MOST_NAMED
    needed = (n + k) * line if named else min(2 * k, 40) * line
    width, height = page.size(300, max(needed, 120 if named else 280), keep="y" if named else "")
    # The space after a cluster, in pixels, keeps even the smallest one's caption clear.
    gap = min(line, height / 2 / k)
    pitch = (height - gap * k) / n
    middles = pitch * (np.arange(n) + 0.5) + gap * (codes + 0.5)
    y = Positions(
        "row",
        "number",
        middles,
        slots=False,
        find=lambda row, argument: middles[rows.find([row], argument)[0]],
    )

    scales.colored_by(name)
    levels = table["cluster"].cat.categories
    clusters = scales.column(pd.Series(pd.Categorical(levels, levels), name=name), "levels")
    clusters = replace(clusters, label="Cluster") if name == "cluster" else clusters
    names, clusters = np.take(clusters.levels, clusters.codes), clusters.take(codes)
    hover = [
        ("Row", rows.labels(np.arange(n))),
        (clusters.title, names[codes]),
        ("Neighbour", names[table["neighbor"].cat.codes.to_numpy()]),
        ("Width", significant(widths)),
    ]
    mean = float(widths.mean())
    layers = (
        Silhouettes(widths, codes, pitch, gap, named),
        Room([1]),
        Baseline(theme.line),
        Rule(x=mean, color=theme.ink),
        *page.added,
    )
    x = scales.lengths("width", widths, "Silhouette width")
    panel = Panel(x, y, rows, layers, hover=hover, scales=scales)
    average = numeral(mean, ".2f")
    notes, keys = [f"The mean width is {average}."], scales.symbol("Mean", "dashes", theme.ink)
    if k <= _MOST_COLORED:
        panel = panel.colored(clusters)
    else:
        notes.append(f"The {numeral(k)} clusters are too many to colour.")
    description = (
        f"Silhouettes of {numeral(n)} rows in {numeral(k)} clusters, of mean width {average}."
    )
    return Plan(
        [panel], _Downwards(x, y, (width, height), "x"), Sheet(description, notes, keys=keys)
    )


class _Downwards(Cartesian):
    """y is in pixels from the top, and has no axis."""

    def domain(self, channel: Channel, span: Span) -> Domain:
        return super().domain(channel, span) if channel == "x" else (self.size[1], 0)

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        return super().axis(channel, panel, frame) if channel == "x" else HIDDEN
