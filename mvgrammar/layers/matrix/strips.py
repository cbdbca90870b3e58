"""Annotations as coloured strips along an edge."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mvgrammar.analysis.clustering.sides import Side
from mvgrammar.data.columns import Column, as_color
from mvgrammar.layers.matrix.margins import Edge
from mvgrammar.layout.tracks import Track
from mvgrammar.scales.keys import color_key
from mvgrammar.settings import colors
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

THICKNESS, PITCH = 12, 14
# Ramps of one hue each, so that no strip looks like another or like the cells.
_RAMPS = ("greens", "purples", "oranges", "blues", "reds")


@dataclass(frozen=True, eq=False)
class Strip:
    """An annotation in the order drawn, and its colours."""

    column: Column
    key: Key

    @classmethod
    def all_of(cls, *sides: Side) -> list[list[Self]]:
        """Each side's strips."""
        strips: list[list[Self]] = [[] for _ in sides]
        ramps = 0
        for side, found in zip(sides, strips, strict=True):
            for series in side.annotations:
                column = as_color(series).take(side.order)
                key = color_key(column, f"{side.noun}_annotations")
                if key.levels:
                    key = replace(key, legend={**(key.legend or {}), "symbolType": "square"})
                else:
                    key, ramps = _with_ramp(key, _RAMPS[ramps % len(_RAMPS)]), ramps + 1
                found.append(cls(column, key))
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
        ends = edge.span(track.bin_starts[firsts], out, track.bin_stops[lasts], out + THICKNESS)
        return Mark("rect", color=colors.hex_colors(self.key.rgb(values[firsts])), **ends)


def _with_ramp(key: Key, name: str) -> Key:
    stops = colors.hex_colors(colors.ramp(colors.SEQUENTIAL_SCHEMES[name], np.linspace(0.1, 1, 7)))
    legend = {**(key.legend or {}), "gradientLength": 80}
    return replace(key, scale=key.scale | {"range": stops}, legend=legend)
