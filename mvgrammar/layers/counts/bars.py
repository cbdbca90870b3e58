"""Bars."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mvgrammar.layers.core.looks import Filled, Grouped
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.counts.tally import Counts
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.spec.marks import Mark

_WIDEST = 80  # pixels


@dataclass(frozen=True)
class Bars(Grouped, Filled):
    """Counts of a category's levels, stacked by colour.

    With two categories, each level of the one with fewer gets a bar chart, all on one scale.

    Parameters
    ----------
    color, opacity, line_width, dash, fill, by
        See `Layer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Bars(), x="species")
    """

    kinds = ("category", "categories")
    tallies = True

    def extent(self, panel: Panel) -> Iterable[Extent]:
        if panel.alone:
            yield Extent(np.nan, [0, Counts.of(panel).cells.max()])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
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
