"""The silhouette plot."""

from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.tree import Tree, parts_of
from mvgrammar.data.formats import numeral
from mvgrammar.data.rows import Rows
from mvgrammar.layers.annotations.rule import Rule
from mvgrammar.layers.core.guides import Baseline, Room
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.matrix.silhouettes import Silhouettes
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.layout.text import line_height
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.pipeline import render
from mvgrammar.scales.frames import Domain
from mvgrammar.scales.places import Positions
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.titles import Words
from mvgrammar.spec.values import significant

_MOST_NAMED, _MOST_COLORED = 40, 20


def silhouette(
    tree: Tree,
    k: int,
    *,
    width: Length | None = None,
    height: Length | None = None,
    title: Any = None,
    subtitle: str | None = None,
    caption: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart:
    """Draw how well each row sits in its cluster: the widths of `Tree.silhouette`, sorted.

    Parameters
    ----------
    tree
        The result of `hclust`.
    k
        How many clusters.
    width, height
        The panel's size in pixels.
        With a unit, as in ``"85mm"``, the whole picture's.
    title, subtitle, caption
        Text above and below. The title may be a list of lines, or an ``altair.Title``.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.silhouette(mv.hclust(iris, method="ward"), 3)
    """
    rows = parts_of(tree)[1]
    table = tree.silhouette(k).iloc[rows.kept]
    order = np.lexsort((-table["width"], table["cluster"].cat.codes))
    plan = partial(_plan, table.iloc[order], rows.take(order))
    figure: Figure[Any] = Figure(plan, columns_of(rows, table.columns))
    return render(
        figure.asked(width, height, Words.of(title, subtitle, caption), palette, scales, style)
    )


def _plan(table: pd.DataFrame, rows: Rows, page: Page) -> Plan:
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
        find=lambda name, argument: middles[rows.find([name], argument)[0]],
    )

    scales.colored_by("cluster")
    clusters = replace(
        scales.column(pd.Series(np.arange(k) + 1, name="cluster"), "levels"), label="Cluster"
    )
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
    notes = [f"Dashed: the mean width, {average}."]
    if k <= _MOST_COLORED:
        panel = panel.colored(clusters)
    else:
        notes.append(f"The {numeral(k)} clusters are too many to colour.")
    description = (
        f"Silhouettes of {numeral(n)} rows in {numeral(k)} clusters, of mean width {average}."
    )
    return Plan([panel], _Downwards(x, y, (width, height), "x"), Sheet(description, notes))


class _Downwards(Cartesian):
    """y is in pixels from the top, and has no axis."""

    def domain(self, channel: Channel, span: Span) -> Domain:
        return super().domain(channel, span) if channel == "x" else (self.size[1], 0)

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        return super().axis(channel, panel, frame) if channel == "x" else HIDDEN
