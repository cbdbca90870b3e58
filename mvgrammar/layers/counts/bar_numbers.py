"""The numbers printed on bars and beyond their ends."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Bools, Floats, Ints, Json
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.core.spots import Spots
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.texts import Numbers
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import line_height, text_width, widest
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, eq=False)
class BarNumbers(Layer):
    """Numbers for `bars` of one row each.

    The texts are by row of the whole table: that `inside` its own bar, and those at the `tips` and
    the `tails` of the stack that it is in.
    """

    bars: Bars
    numbers: Numbers
    inside: Sequence[str] = ()
    tips: Sequence[str] = ()
    tails: Sequence[str] = ()
    bold: bool = False

    def _beyond(self, spots: Spots) -> Iterator[tuple[int, Ints, Floats, list[str]]]:
        """For each end: its direction, a spot of each stack, the end's value, and its text."""
        stacks = np.arange(len(spots)) if self.bars.dodges(spots.panel) else spots.at
        firsts, rows = (
            np.unique(stacks, return_index=True)[1],
            spots.panel.rows.kept[spots.first_rows],
        )
        starts, stops = (pd.Series(ends).groupby(stacks) for ends in self.bars.ends(spots))
        for way, texts, ends in ((1, self.tips, stops.max()), (-1, self.tails, starts.min())):
            if len(texts):
                yield (
                    way,
                    firsts,
                    np.asarray(ends, dtype=float),
                    [texts[row] for row in rows[firsts]],
                )

    def extent(self, panel: Panel) -> Iterable[Extent]:
        spots = self.bars.spots(panel)
        for way, _, ends, texts in self._beyond(spots):
            room = (
                line_height(theme.small) if spots.upright else widest(texts, theme.small, self.bold)
            )
            places = spots.number.transform.forward(ends)
            yield (
                Extent(np.nan, places, dy=way * room)
                if spots.upright
                else Extent(places, np.nan, dx=way * room)
            )

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        spots = self.bars.spots(panel)
        at, half = self.bars.lane(spots, frame)
        across, along = frame.unit[:: 1 if spots.upright else -1]

        def fits(texts: list[str], thickness: float, length: Any = np.inf) -> Bools:
            return fitting(texts, *(thickness, length)[:: 1 if spots.upright else -1])

        if len(self.inside) and panel.key is not None:
            low, high = sorted(frame.y if spots.upright else frame.x)
            starts, stops = (
                spots.scaled(ends, frame).clip(low, high) for ends in self.bars.ends(spots)
            )
            texts = [self.inside[row] for row in panel.rows.kept[spots.first_rows]]
            shown = fits(texts, 2 * half * abs(across), np.abs((stops - starts) * along) - 2)
            if (~shown & (stops != starts)).any():
                yield from self.numbers.left_out("bars")
            yield Mark(
                "text",
                text=texts,
                fontSize=theme.small,
                color=colors.ink_on(panel.key.rgb(spots.codes)),
                group=panel.membership(spots.codes),
                **spots.place(at, (starts + stops) / 2),
            ).take(shown)
        is_abreast = len(np.unique(at)) > len(np.unique(spots.at))
        room = abs(across) * (panel.lanes(spots.base).width if is_abreast else 1)
        for way, firsts, ends, texts in self._beyond(spots):
            # Some bars with numbers and some without would look like a difference in the data.
            if fits(texts, room).all():
                look = _outside(spots.upright, way * along > 0)
                look |= {"fontWeight": "bold"} if self.bold else {"color": theme.muted}
                place = spots.place(at[firsts], spots.scaled(ends, frame))
                yield Mark("text", text=texts, fontSize=theme.small, **place, **look)
            else:
                yield from self.numbers.left_out("bars")


def _outside(upright: bool, forwards: bool) -> Json:
    if upright:
        return {"dy": -2, "baseline": "bottom"} if forwards else {"dy": 2, "baseline": "top"}
    return {"dx": 4, "align": "left"} if forwards else {"dx": -4, "align": "right"}


def fitting_sizes(texts: Iterable[str], width: ArrayLike, height: ArrayLike) -> Floats:
    """The font size at which each number fits a box of these pixels; 0 if it can't be read."""
    widths = np.array([text_width(text, 1) or np.inf for text in texts])
    sizes = np.minimum(np.subtract(width, 1) / widths, np.divide(height, 0.9))
    # Where a number shrinks anyway, it keeps a little clear of its box.
    roomy = np.clip(np.floor(4 * 0.85 * sizes) / 4, theme.least, theme.small)
    return np.asarray(np.where(sizes >= theme.least, roomy, 0))


def fitting(texts: list[str], width: ArrayLike, height: ArrayLike) -> Bools:
    """Which numbers fit in boxes of these pixels. The others are left to tooltips."""
    widths = np.array([text_width(text, theme.small) for text in texts])
    return np.asarray(
        (widths > 0) & (widths + 4 <= width) & (line_height(theme.small) - 1 <= np.asarray(height))
    )
