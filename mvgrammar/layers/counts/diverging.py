"""Stacked bars that lie astride zero, for rating scales."""

from dataclasses import dataclass

from mvgrammar.data.arrays import Floats
from mvgrammar.layers.core.spots import Spots
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme

_BAND, _THICKEST = 0.76, 26


@dataclass(frozen=True)
class DivergingBars(Bars):
    """Each row's bar runs from its "start"."""

    def ends(self, spots: Spots) -> tuple[Floats, Floats]:
        starts = spots.panel.rows.column("start", "x").values[spots.first_rows]
        return starts, starts + spots.summed_up("sum")

    def lane(self, spots: Spots, frame: Frame) -> tuple[Floats, float]:
        return spots.at, min(_BAND, theme.scaled(_THICKEST) / abs(frame.unit[1])) / 2
