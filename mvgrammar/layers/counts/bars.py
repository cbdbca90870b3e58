"""Bars."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layers.core.looks import Filled, Grouped
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.counts.tally import Counts
from mvgrammar.layers.summaries.samples import Samples
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.spec.marks import Mark

_WIDEST = 80  # pixels


@dataclass(frozen=True)
class Bars(Grouped, Filled):
    """Counts of a category's levels, stacked by colour.

    With two categories, each level of the one with fewer gets a bar chart, all on one scale.
    In a heatmap's `Track`, a bar is a line's number, or the mean of its numbers.

    Parameters
    ----------
    color, opacity, line_width, dash, fill, by
        See `Layer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Bars(), x="species")
    """

    kinds = ("category", "categories", "track")
    tallies = True

    def extent(self, panel: Panel) -> Iterable[Extent]:
        if panel.kind == "mixed":
            yield Extent(np.nan, np.append(_means(Samples.of(panel)), panel.y.transform.forward(0)))
        elif panel.alone:
            yield Extent(np.nan, [0, Counts.of(panel).cells.max()])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if panel.kind == "mixed":
            samples = Samples.of(panel)
            at, means = samples.centers, _means(samples)
            half = 0.4 * panel.lanes(panel.x).width / 0.8 if frame.unit[0] > 3 else 0.5
            # On a log scale there is no zero to rise from.
            base = frame.y[0] if panel.y.transform.name == "log" else 0
            look: Json = {"color": panel.paint(samples.codes), "fillOpacity": 0.9}
            tooltip = samples.tooltip({panel.y.title: means})
            yield Mark("rect", x=at - half, x2=at + half, y=base, y2=means, tooltip=tooltip, **look)
            return
        counts = Counts.of(panel)
        x, y, _ = counts.places
        tallest = float(counts.cells.max())
        ends = np.array([counts.before, counts.before + counts.sizes])
        sides = np.array([[-1], [1]])
        if len(panel.y.levels) > len(panel.x.levels):
            across, up = x - 0.45 + 0.9 * ends / tallest, y + 0.4 * sides
        else:
            across = x + sides * min(0.4, _WIDEST / 2 / frame.unit[0])
            # The first level of y is at the top, so its axis runs downwards.
            up = ends if panel.alone else y + 0.45 - 0.85 * ends / tallest
        yield Mark(
            "rect",
            x=across[0],
            x2=across[1],
            y=up[0],
            y2=up[1],
            color=counts.color,
            fillOpacity=0.8,
            tooltip=counts.tooltip(),
        )
        if not (panel.alone or panel.compact):
            yield f"Bars are counts; the longest is {tallest:,.12g}."


def _means(samples: Samples) -> Floats:
    return np.array([values.sum() / len(values) for values in samples.values])
