"""Annotations as coloured strips along an edge."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from mvgrammar.analysis.clustering.sides import Side
from mvgrammar.layers.matrix.margins import Edge
from mvgrammar.layout.tracks import Track
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.keys import color_key
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark


def thickness() -> float:
    """A strip is as thick as its name."""
    return round(max(12, theme.scaled(12)))


@dataclass(frozen=True, eq=False)
class Strip:
    """An annotation in the order drawn, and its colours."""

    column: Scaled
    key: Key

    @classmethod
    def all_of(cls, side: Side, scales: Scales) -> list[Self]:
        strips = []
        scales.paints.skip_ramp()
        for series in side.annotations:
            column = scales.column(series, "color").take(side.order)
            make = partial(
                color_key, scales.paints, column, f"{side.noun}_annotations", symbolType="square"
            )
            key = scales.once(
                ("strip", column.name, column.levels or (side.noun, id(series))), make
            )
            strips.append(cls(column, key))
        return strips

    @property
    def has_gaps(self) -> bool:
        """Whether some values are missing and the legend doesn't say so."""
        return bool(np.isnan(self.column.values).any())

    def mark(self, edge: Edge, track: Track, out: float) -> Mark:
        """A rectangle for each run of one value."""
        column = self.column
        values = track.samples(column.codes) if column.levels else track.means(column.values)
        breaks = (values[1:] != values[:-1]) | (track.bin_starts[1:] != track.bin_stops[:-1])
        firsts, lasts = np.flatnonzero([True, *breaks]), np.flatnonzero([*breaks, True])
        ends = edge.span(track.bin_starts[firsts], out, track.bin_stops[lasts], out + thickness())
        return Mark("rect", color=colors.hex_colors(self.key.rgb(values[firsts])), **ends)
