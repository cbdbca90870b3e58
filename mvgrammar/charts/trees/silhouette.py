"""The silhouette plot."""

from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.tree import Tree, parts_of
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.rows import Rows
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import LINE_HEIGHT, shorten_all
from mvgrammar.render.figure import Figure, Page, columns_of
from mvgrammar.render.pipeline import render
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

_MOST_BARS, _MOST_NAMED, _MOST_COLORED = 500, 40, 20


def silhouette(
    tree: Tree,
    k: int,
    *,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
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
    title
        The chart's title.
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
    figure: Figure[Any] = Figure(partial(_lay_out, table, rows), columns_of(rows, table.columns))
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(table: pd.DataFrame, rows: Rows, page: Page) -> Sheet:
    widths, codes = table["width"].to_numpy(), np.asarray(table["cluster"].cat.codes, np.intp)
    n, sizes, line = len(widths), np.bincount(codes), theme.small * LINE_HEIGHT
    k, named = len(sizes), rows.names is not None and n <= _MOST_NAMED
    needed = (n + k) * line if named else min(2 * k, 40) * line
    width, height = page.size(300, max(needed, 120 if named else 280), keep="y" if named else "")
    least = min(float(widths.min()), 0) - 0.02
    frame = Frame((least, 1), (height, 0), width, height)

    # The space after a cluster, in pixels, keeps even the smallest one's caption clear.
    gap = min(line, height / 2 / k)
    pitch = (height - gap * k) / n
    tops = gap / 2 + pitch * (np.cumsum(sizes) - sizes) + gap * np.arange(k)
    shown, starts, ends = _bars(widths, codes)
    top, bottom = (tops[codes[shown]] + pitch * edge for edge in (starts, ends))
    # Wide bars stand apart, and thin ones overlap so that no seam shows between them.
    inset = 0.1 * pitch if pitch >= 5 else -0.25

    page.scales.colored_by("cluster")
    clusters = page.scales.column(pd.Series(np.arange(k) + 1, name="cluster"), "levels")
    clusters = replace(clusters, label="Cluster")
    names = np.take(clusters.levels, clusters.codes)
    color: Any = theme.rows
    if k <= _MOST_COLORED:
        color = page.scales.key("color", clusters)(clusters.values[codes[shown]])
    tooltip = [
        ("Row", rows.labels(shown)),
        (clusters.title, names[codes[shown]]),
        ("Neighbour", names[table["neighbor"].cat.codes.to_numpy()[shown]]),
        ("Width", significant(widths[shown])),
    ]
    mean, edges = float(widths.mean()), {"y": top + inset, "y2": bottom - inset}
    drawn: list[Mark | str] = [
        Mark("rect", x=0, x2=widths[shown], color=color, tooltip=tooltip, **edges),
        Mark("rule", x=0, x2=0, y=0, y2=height, color=theme.line),
        Mark("rule", x=mean, x2=mean, y=0, y2=height, color=theme.ink, strokeDash=[4, 3]),
        f"Dashed: the mean width, {_text(mean)}.",
    ]
    text: dict[str, Any] = {"fontSize": theme.small, "pinned": "x"}
    if named and pitch >= theme.small:
        labels = shorten_all(rows.labels(shown), theme.longest_name, theme.small)
        middles = (top + bottom) / 2
        drawn.append(Mark("text", x=least, y=middles, text=labels, align="right", dx=-4, **text))
    if gap + pitch * sizes.min() >= theme.small:
        means = np.bincount(codes, widths) / sizes
        captions = [f"{_text(own)} (n = {size:,})" for own, size in zip(means, sizes, strict=True)]
        middles = tops + pitch * sizes / 2
        drawn.append(Mark("text", x=1, y=middles, text=captions, align="left", dx=4, **text))
        drawn.append("At the right: each cluster's mean.")
    if len(shown) < n:
        drawn.append(f"{len(shown):,} of the {n:,} rows, evenly spaced, trace the outline.")
    if k > _MOST_COLORED:
        drawn.append(f"The {k:,} clusters are too many to colour.")
    return Sheet(
        [Canvas(frame, drawn, Axis("Silhouette width", quantity="width"), HIDDEN)],
        description=f"Silhouettes of {n:,} rows in {k:,} clusters, of mean width {_text(mean)}.",
    )


def _bars(widths: Floats, codes: Ints) -> tuple[Ints, Floats, Floats]:
    """The rows to draw, and the ranks in their clusters that each bar spans.

    Of many rows, each cluster shows an even sample that includes its best and its worst.
    """
    order, bars = np.lexsort((-widths, codes)), []
    for members in np.split(order, np.cumsum(np.bincount(codes))[:-1]):
        size = len(members)
        number = min(size, max(2, round(size * _MOST_BARS / len(widths))))
        edges = np.linspace(0, size, number + 1)
        ranks = np.linspace(0, size - 1, number).round().astype(np.intp)
        bars.append((members[ranks], edges[:-1], edges[1:]))
    shown, starts, ends = map(np.concatenate, zip(*bars, strict=True))
    return shown, starts, ends


def _text(width: float) -> str:
    return f"{width:z.2f}".replace("-", "−")
