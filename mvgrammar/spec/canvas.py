"""Canvases and sheets: panels' marks, frames and axes, on their way to being Vega-Lite."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, TypeAlias

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, HIDDEN, Axis
from mvgrammar.spec.bounds import overhang
from mvgrammar.spec.keys import Key, Keyed
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.linking import Coordinate, Selectable
from mvgrammar.spec.marks import Mark

Drawable: TypeAlias = Mark | alt.Chart | alt.LayerChart
# A text is a note for under the chart, and a key asks for a legend that no mark draws through.
Drawn: TypeAlias = Drawable | str | Key

_KEY_APART = 4


@dataclass(frozen=True, eq=False)
class Canvas:
    """Marks in drawing order. They may reach outside the frame, which then grows a margin.

    Until `render` has finished it, there may also be labels, notes and keys among the marks.
    The data of a `cropped` canvas run past its frame. `rows` are the positions of its own rows, if
    it doesn't share the sheet's. It `zooms` along these channels, and a map along both or none.
    `params` are its sliders. The legend of its `heading` stands above it, and not with the sheet's.
    A drag selects rows by their `coordinates`, along x or y or both.
    """

    frame: Frame
    marks: Sequence[Drawn]
    x: Axis = HIDDEN
    y: Axis = HIDDEN
    outlined: bool = False
    cropped: bool = False
    rows: Ints | None = None
    zooms: str = "xy"
    is_map: bool = False
    params: Sequence[Any] = ()
    heading: Key | None = None
    coordinates: Mapping[str, Coordinate] = field(default_factory=dict)

    def axis(self, channel: str) -> Axis:
        return self.x if channel[0] == "x" else self.y

    def brush_channels(self, mark: Mark) -> list[str]:
        """The channels along which a mark's rows lie on a scale."""
        return [
            channel
            for channel in CHANNELS
            if isinstance(mark.properties.get(channel), Column) and not self.axis(channel).by_pixel
        ]

    @property
    def brushed(self) -> Mark | None:
        """The mark that a drag selects from: the first that draws rows along a scale."""
        marks = (mark for mark in self.marks if isinstance(mark, Mark) and len(mark))
        return next((mark for mark in marks if self.brush_channels(mark)), None)

    @property
    def ranges(self) -> dict[str, list[float]]:
        """The ends of its axes of numbers, in the user's units."""
        axes = {channel: self.axis(channel) for channel in CHANNELS}
        return {
            c: axis.ends(c, self.frame)
            for c, axis in axes.items()
            if axis.drawn and not axis.by_pixel
        }

    @property
    def keys(self) -> list[Key]:
        """The keys that the marks draw through, in order of first use."""
        found = (
            value.key
            for mark in self.marks
            if isinstance(mark, Mark) and len(mark)
            for name, value in mark.properties.items()
            if isinstance(value, Keyed) and name != "group"
        )
        return list(dict.fromkeys(found))

    @cached_property
    def margins(self) -> Floats:
        """How many pixels it takes beyond its frame: at the left, top, right and bottom."""
        axes = (self.axis(channel).margins(channel, self.frame) for channel in CHANNELS)
        # Vega counts a pixel more around all that an outlined panel draws.
        margins = np.max([overhang(self.marks, self.frame), *axes], axis=0) + self.outlined
        for legend in self.legends:
            width, height = legend.size
            margins[1:3] = (
                margins[1] + height + _KEY_APART,
                max(margins[2], width - self.frame.width),
            )
        return np.asarray(margins)

    @cached_property
    def legends(self) -> list[Legend]:
        keys = [self.heading] if self.heading is not None and theme.style.legend else []
        return [replace(legend, room=self.frame.width) for legend in Legend.all_of(keys)]


@dataclass(frozen=True, eq=False)
class Sheet:
    """A chart's canvases: one, or a grid of so many `columns`, row by row.

    `notes` stand below, after the layers' own, and those that `lead` before. `keys` get a legend
    though no mark draws through them. A click on the legend of `pick` picks out a group. `rows` are
    the positions of the rows that marks share. Canvases are `spacing` apart, or their frames
    `flush`: so many pixels across and down. With a `brush`, a drag over any panel's rows selects
    them in all. The levels of the key `named` are written beside their marks, so it needs no
    legend. A corner that is `vacant`, for so many pixels along both its sides, may hold one.
    """

    description: str
    notes: Sequence[str] = ()
    lead: Sequence[str] = ()
    keys: Sequence[Key] = ()
    pick: Key | None = None
    named: Key | None = None
    vacant: tuple[Literal["top right", "bottom left"], float] | None = None
    rows: Ints | None = None
    # The table that those positions are in, if it is not that of the first panel.
    table: pd.DataFrame | None = None
    columns: int | None = None
    spacing: int = 12
    flush: tuple[int, int] | None = None
    brush: bool = False
    canvases: Sequence[Canvas] = ()
    selectable: Selectable | None = None

    @cached_property
    def grid(self) -> list[Sequence[Canvas]]:
        columns = self.columns or 1
        return [self.canvases[k : k + columns] for k in range(0, len(self.canvases), columns)]

    @cached_property
    def gaps(self) -> tuple[int, int]:
        """The pixels between frames, across and down."""
        if self.flush:
            return self.flush
        beside = [a.margins[2] + b.margins[0] for row in self.grid for a, b in pairwise(row)]
        pairs = zip(self.canvases, self.canvases[self.columns or 1 :], strict=False)
        below = [a.margins[3] + b.margins[1] for a, b in pairs]
        across, down = (self.spacing + math.ceil(max(own, default=0)) for own in (beside, below))
        return across, down

    @cached_property
    def corners(self) -> Floats:
        """Each frame's left, top, right and bottom, in pixels from the first's top left corner."""
        sizes = np.array([[canvas.frame.width, canvas.frame.height] for canvas in self.canvases])
        places = np.divmod(np.arange(len(sizes)), self.columns or 1)[::-1]
        starts = []
        for lines, lengths, gap in zip(places, sizes.T, self.gaps, strict=True):
            steps = [lengths[lines == line].max() + gap for line in range(lines.max())]
            starts.append(np.cumsum([0, *steps])[lines])
        return np.hstack([np.transpose(starts), np.transpose(starts) + sizes]).astype(float)

    @property
    def size(self) -> Floats:
        """The width and height of the frames together."""
        return np.asarray(self.corners[:, 2:].max(axis=0))

    @property
    def margins(self) -> Floats:
        """How many pixels the canvases take around the frames."""
        outer = self.corners + [canvas.margins * [-1, -1, 1, 1] for canvas in self.canvases]
        return np.append(-outer[:, :2].min(axis=0), outer[:, 2:].max(axis=0) - self.size)
