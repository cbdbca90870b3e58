"""Each cluster's rows as bars of their silhouette widths."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.formats import formatted, numeral
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.core.tooltips import row_tooltip
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import shorten_all
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark, subset

_MOST_BARS = 500


@dataclass(frozen=True, eq=False)
class Silhouettes(Layer):
    """Bars for rows that run cluster by cluster, widest first.

    The panel's y is each one's middle in pixels, a `pitch` apart, with a `gap` after each cluster.
    """

    widths: Floats
    clusters: Ints
    pitch: float
    gap: float
    named: bool

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent(panel.x.values, np.nan)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        codes, pitch, sizes = self.clusters, self.pitch, np.bincount(self.clusters)
        tops = panel.y.values[np.cumsum(sizes) - sizes] - pitch / 2
        shown, starts, ends = _bars(sizes)
        top, bottom = (tops[codes[shown]] + pitch * edge for edge in (starts, ends))
        # Wide bars stand apart, and thin ones overlap so that no seam shows between them.
        inset = 0.1 * pitch if pitch >= 5 else -0.25
        x, x2 = (
            np.nan_to_num(at, nan=min(frame.x))
            for at in (panel.x.transform.forward(0), panel.x.values[shown])
        )
        box: Json = {"x": x, "x2": x2, "y": top + inset, "y2": bottom - inset}
        yield Mark(
            "rect",
            color=subset(panel.paint(), shown),
            tooltip=row_tooltip(panel, chosen=shown),
            **box,
        )

        left, right = frame.x
        look: Json = {"fontSize": theme.small, "pinned": "x"}
        if self.named and pitch >= theme.small:
            names = shorten_all(
                panel.scales.row_names(panel.rows.identities.take(shown)),
                theme.longest_name,
                theme.small,
            )
            yield Mark(
                "text", x=left, y=(top + bottom) / 2, text=names, align="right", dx=-4, **look
            )
        if self.gap + pitch * sizes.min() >= theme.small:
            means = np.bincount(codes, self.widths) / sizes
            captions = [
                f"{formatted(mean, '.2f')} (n = {numeral(size)})"
                for mean, size in zip(means, sizes, strict=True)
            ]
            yield Mark(
                "text",
                x=right,
                y=tops + pitch * sizes / 2,
                text=captions,
                align="left",
                dx=4,
                **look,
            )
            yield "At the right: each cluster's mean."
        if len(shown) < len(codes):
            some = f"{numeral(len(shown))} of the {numeral(len(codes))} rows"
            yield f"{some}, evenly spaced, trace the outline."


def _bars(sizes: Ints) -> tuple[Ints, Floats, Floats]:
    """The rows to draw, and the ranks in their clusters that each bar spans.

    Of many rows, each cluster shows an even sample that includes its best and its worst.
    """
    bars = []
    for first, size in zip(np.cumsum(sizes) - sizes, sizes, strict=True):
        number = min(size, max(2, round(size * _MOST_BARS / sizes.sum())))
        edges = np.linspace(0, size, number + 1)
        ranks = np.linspace(0, size - 1, number).round().astype(np.intp)
        bars.append((first + ranks, edges[:-1], edges[1:]))
    shown, starts, ends = map(np.concatenate, zip(*bars, strict=True))
    return shown, starts, ends
