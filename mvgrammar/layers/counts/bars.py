"""Bars."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, check_choice, quote, warn
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Spots, Summarizing
from mvgrammar.layers.counts.tally import Counts
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.spec.marks import Mark

_THICKEST = 64  # pixels


@dataclass(frozen=True)
class Bars(Summarizing, Filled):
    """A number for each level of a category, or else counts of its levels.

    With two categories, each level of the one with fewer gets a bar chart, all on one scale.
    In a heatmap's `Track`, a bar is a line's number, or the mean of its numbers.

    Parameters
    ----------
    summary
        ``"mean"``, ``"median"`` or ``"sum"``, for the rows that share a bar.
    position
        How a level's groups stand: ``"dodge"`` side by side, ``"stack"`` end to end, or ``"fill"``
        as shares of 100%. By default numbers dodge and counts stack.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Bars(), x="species")
    >>> chart = mv.plot(iris, mv.Bars("median"), x="petalLength", y="species")
    """

    position: Literal["dodge", "stack", "fill"] | None = None

    kinds = ("mixed", "category", "categories", "track")
    tallies = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("position", self.position, ("dodge", "stack", "fill", None))

    def spots(self, panel: Panel) -> Spots:
        if panel.kind == "mixed":
            return super().spots(panel)
        if self.summary != "mean":
            raise DataError(
                f"summary={quote(self.summary)} needs a column of numbers, and these bars count "
                "rows. Give one as y."
            )
        counts = Counts.of(panel)
        (levels, _, codes), each = counts.places, np.arange(len(counts.sizes))
        return Spots(panel, panel.x, panel.y, levels.astype(float), codes, each, each, counts.sizes)

    def dodges(self, panel: Panel) -> bool:
        return self.position == "dodge" or (self.position is None and panel.kind == "mixed")

    def ends(self, spots: Spots) -> tuple[Floats, Floats]:
        """Where each bar starts and stops, in the user's units."""
        lengths = spots.summed_up(self.summary)
        if self.dodges(spots.panel):
            return np.zeros(len(lengths)), lengths
        if spots.number.transform.bends and len(np.unique(spots.at)) < len(spots):
            warn(
                f"On a {spots.number.scale.transform} scale, the parts of a stacked bar can't be "
                "compared by their lengths. Use position='dodge'."
            )
        if self.position == "fill":
            if (lengths < 0).any():
                raise DataError(
                    "position='fill' draws shares, and some bars are negative. Use 'stack'."
                )
            totals = pd.Series(lengths).groupby(spots.at).transform("sum").to_numpy()
            lengths = 100 * np.nan_to_num(ratio(lengths, totals))
        # Stacks of numbers read in the legend's order: from the left, or from the top.
        way = -1 if spots.upright and not spots.panel.alone else 1
        sides = [spots.at[::way], lengths[::way] < 0]
        stops = pd.Series(lengths[::way]).groupby(sides).cumsum().to_numpy()[::way]
        return stops - lengths, np.asarray(stops, dtype=float)

    def lane(self, spots: Spots, frame: Frame) -> tuple[Floats, float]:
        """The bars' middles across their axis, and how far they reach to each side."""
        panel, pixels = spots.panel, abs(frame.unit[not spots.upright])
        dodges = self.dodges(panel)
        width = panel.lanes(spots.base).width if dodges else 0.8
        # Gaps of under a pixel would show as stripes.
        half = min(width, _THICKEST / pixels) / 2 if pixels > 3 else width / 0.8 / 2
        return spots.centers if dodges else spots.at, half

    def title(self, panel: Panel) -> str | None:
        return super().title(panel) if panel.kind == "mixed" else None

    def extent(self, panel: Panel) -> Iterable[Extent]:
        if panel.kind == "categories":
            if self.position not in (None, "stack") or self.summary != "mean":
                raise DataError(
                    "Bars of two categories stack their counts, with no summary or position. "
                    "Give one as color."
                )
            return
        spots = self.spots(panel)
        yield from map(spots.extent, self.ends(spots))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if panel.kind == "categories":
            yield from _grid_of_counts(panel, frame)
            return
        spots = self.spots(panel)
        (starts, stops), (at, half) = self.ends(spots), self.lane(spots, frame)
        if panel.alone:
            tooltip, opacity = Counts.of(panel).tooltip(), 0.8
        else:
            name = self.title(panel) or spots.number.title
            tooltip = spots.tooltip({name: spots.summed_up(self.summary)})
            # Points of the bars' own colour must show on them.
            opacity = (
                0.4
                if any(type(layer) is Points and layer.color is None for layer in panel.layers)
                else 1
            )
            yield from self.notes(panel)
        if spots.number.transform.name == "log" and spots.number.is_reversed:
            # Bars of p-values start at 1.
            starts = spots.number.shown(
                np.full(len(at), max(frame.y if spots.upright else frame.x))
            )
        box = spots.place(
            at - half, spots.scaled(starts, frame), at + half, spots.scaled(stops, frame)
        )
        look: Json = {"color": panel.paint(spots.codes), "fillOpacity": opacity, "role": "tile"}
        yield Mark("rect", tooltip=tooltip, **box, **look)


def _grid_of_counts(panel: Panel, frame: Frame) -> Drawing:
    counts = Counts.of(panel)
    x, y, _ = counts.places
    tallest = float(counts.cells.max())
    ends = np.array([counts.before, counts.before + counts.sizes]) / tallest
    sides = np.array([[-1], [1]])
    if len(panel.y.levels) > len(panel.x.levels):
        across, up = x - 0.45 + 0.9 * ends, y + 0.4 * sides
    else:
        # The first level of y is at the top, so its axis runs downwards.
        across, up = x + sides * min(0.4, _THICKEST / 2 / frame.unit[0]), y + 0.45 - 0.85 * ends
    box: Json = {"x": across[0], "x2": across[1], "y": up[0], "y2": up[1]}
    yield Mark(
        "rect", color=counts.color, fillOpacity=0.8, role="tile", tooltip=counts.tooltip(), **box
    )
    if not panel.compact:
        yield f"Bars are counts; the longest is {numeral(tallest, ',.12g')}."
