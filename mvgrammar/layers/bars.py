"""Bars."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.errors import count
from mvgrammar.layers.counts import Counts
from mvgrammar.layers.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.spec.marks import Mark

_WIDEST = 80  # pixels


@dataclass(frozen=True)
class Bars(Layer):
    """Counts of a category's levels, stacked by colour.

    With two categories, each level of y gets a row of bars, and all rows have one scale.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Bars(), x="species")
    """

    kinds = ("category", "categories")

    def extent(self, panel: Panel) -> Iterable[Extent]:
        if panel.alone:
            yield Extent(np.nan, [0, Counts.of(panel).cells.max()])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        counts = Counts.of(panel)
        x, y, _ = counts.places
        tallest = int(counts.cells.max())
        # The first level of y is at the top, so its axis runs downwards.
        floor, unit = (0, 1) if panel.alone else (y + 0.45, -0.85 / tallest)
        half = min(0.4, _WIDEST / 2 / frame.unit[0])
        yield Mark(
            "rect",
            x=x - half,
            x2=x + half,
            y=floor + unit * counts.before,
            y2=floor + unit * (counts.before + counts.sizes),
            color=counts.color,
            fillOpacity=0.8,
            tooltip=counts.tooltip(),
        )
        if not (panel.alone or panel.compact):
            yield f"Bars are counts; the tallest is {count(tallest, 'row')}."
