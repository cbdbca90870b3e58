"""What stands around a sheet's frames: legends, notes and the title, and the room that all takes.

Places are pixels from the top left corner of the first frame.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import line_height, text_width, wrap
from mvgrammar.settings.style import LegendSide
from mvgrammar.settings.theme import theme
from mvgrammar.spec.bounds import boxes
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.titles import Title, Words

# What Vega leaves around a whole chart.
PADDING = 5
_APART, _BELOW = 16, 8
_NARROWEST_NOTE, _TALLEST_STACK = 240, 320

Placed: TypeAlias = tuple[Legend, Json]


@dataclass(frozen=True, eq=False)
class Layout:
    """A sheet with its furniture. `margins` run from its frames to the edge of all but the title.

    A layout that is `padded` takes exactly that room, whatever Vega measures. Another chart
    draws the legends that are `elsewhere`. The `slack` is the part of the right margin that only
    a level legend, the notes or the title take, and that the frames could grow into.
    """

    sheet: Sheet
    legends: Sequence[Placed]
    notes: Sequence[Mark]
    title: Title | None
    margins: Floats
    padded: bool = False
    elsewhere: Sequence[Legend] = ()
    slack: float = 0

    @property
    def outer(self) -> Floats:
        """The margins with the title."""
        return np.asarray(
            self.margins + np.array([0, self.title.height if self.title else 0, 0, 0])
        )

    @property
    def size(self) -> Floats:
        return np.asarray(self.sheet.size + self.outer[:2] + self.outer[2:])

    @property
    def needed_margins(self) -> Floats | None:
        """The pixels around a single frame, across and down, that it could not grow into."""
        if len(self.sheet.canvases) > 1:
            return None
        return np.asarray(self.size - self.sheet.size - [math.floor(self.slack), 0])

    def grown(self, by: ArrayLike) -> Self:
        """With wider margins, and padded."""
        return replace(self, margins=self.margins + np.maximum(by, 0), padded=True)

    @property
    def marks(self) -> list[Mark]:
        """What the first canvas draws for all."""
        if not self.padded:
            return list(self.notes)
        first = self.sheet.canvases[0]
        margins = self.margins - first.outlined
        corners = np.transpose([-margins[:2], self.sheet.size + margins[2:]])
        (x, x2), (y, y2) = first.frame.to_data(*corners)
        spacer: Json = {"opacity": 0, "pinned": "xy", "tooltip": ()}
        return [Mark("point", x=[x, x2], y=[y, y2], size=0, **spacer), *self.notes]


def legends_of(sheet: Sheet) -> list[Legend]:
    keys = [*(key for canvas in sheet.canvases for key in canvas.keys), *sheet.keys]
    headings = {canvas.heading for canvas in sheet.canvases}
    return Legend.all_of(key for key in dict.fromkeys(keys) if key not in headings)


def furnished(
    sheet: Sheet,
    words: Words,
    legends: Sequence[Legend],
    side: LegendSide,
    room: float | None,
    inset: float = 0,
) -> Layout:
    """The sheet with legends on this side, and its frames at least `inset` from the left.

    Given `room`, the furniture keeps within that width.
    """
    (width, height), margins, upright = (
        sheet.size,
        np.ceil(sheet.margins),
        side in ("left", "right"),
    )
    placed, box = (
        packed(legends, True, max(height, theme.scaled(_TALLEST_STACK)))
        if upright
        else ([], np.zeros(2))
    )
    start, apart, below = np.zeros(2), round(theme.scaled(_APART)), round(theme.scaled(_BELOW))
    if placed and side == "left":
        start[0] = -margins[0] - apart - box[0]
        margins[0] = -start[0]
    margins[0] = max(margins[0], inset)

    # Level legends and notes start under the frame, unless they need the margin's room.
    left, length = 0.0, max(width, theme.scaled(_NARROWEST_NOTE))
    if room is not None:
        is_cramped = margins[0] > room / 4 or (
            not upright and _level_height(legends, room) < _level_height(legends, room - margins[0])
        )
        left = -margins[0] if is_cramped and side != "left" else 0
        length = room - margins[0] - left
    if legends and not upright:
        placed, box = packed(legends, False, length)
        start[:] = (
            left,
            height + margins[3] + below if side == "bottom" else -margins[1] - below - box[1],
        )
        margins[3 if side == "bottom" else 1] += box[1] + below
    top, reach = height + margins[3] + below, left + box[0] * (not upright)
    beside = bool(placed) and side == "right" and box[1] > top
    if beside and room is not None:
        length = width + margins[2] - left

    notes, title = [], words.title
    if lines := small_print(
        sheet.notes if theme.style.notes is not False else (), words.caption, length
    ):
        notes.append(footnote(lines, sheet.canvases[0].frame, left, top))
        _, _, right, bottom = boxes(notes[0], sheet.canvases[0].frame)[0]
        margins[2:], reach = (
            (max(margins[2], (right - width) * beside), bottom - height),
            max(reach, right),
        )
    if placed and side == "right":
        start[0] = width + margins[2] + apart
        margins[2] += apart + box[0]
    margins[3] = max(margins[3], (box[1] - height) * upright)

    if title is not None:
        title = title.wrapped(math.inf if room is None else room - margins[0])
    slack = max(0, max(reach, title.width if title else 0) - width - margins[2])
    margins[2] += slack
    # Where Vega stacks them, those of a layer that the user adds join in.
    stacks = side == "right" and sheet.columns is None and room is None
    places = [(legend, at_corner(start + at)) for legend, at in placed]
    # A ramp's ticks need its place, which in Vega's stack is known only at the top.
    if stacks and not any(at[0] or (at[1] and legend.is_ramp) for legend, at in placed):
        stacked = {"orient": "right", "offset": round(start[0] - width)}
        places = [(legend, place | stacked) for legend, place in places]
    return Layout(sheet, places, notes, title, np.ceil(margins), padded=inset > 0, slack=slack)


def _level_height(legends: Sequence[Legend], width: float) -> float:
    return float(packed(legends, False, width)[1][1])


def at_corner(corner: Floats) -> Json:
    return {"orient": "none", "legendX": round(corner[0]), "legendY": round(corner[1])}


def packed(
    legends: Sequence[Legend], upright: bool, length: float
) -> tuple[list[tuple[Legend, Floats]], Floats]:
    """Each legend with its corner, and the size of them all.

    They stand one below another or lie side by side, in as many lines as that length calls for.
    """
    placed, corner, box, along = [], np.zeros(2), np.zeros(2), int(upright)
    for legend in legends if upright else (replace(own, room=length) for own in legends):
        if corner[along] and corner[along] + legend.size[along] > length:
            corner[along], corner[1 - along] = 0, box[1 - along] + (_APART if upright else 6)
        placed.append((legend, corner.copy()))
        box = np.maximum(box, corner + legend.size)
        corner[along] += legend.size[along] + theme.scaled(14 if upright else 20)
    return placed, box


def small_print(notes: Sequence[str], caption: Sequence[str], width: float) -> list[str]:
    """The lines under a chart: its notes, run together, and then the user's caption."""
    lines: list[str] = []
    for note in dict.fromkeys(notes):
        if lines and text_width(f"{lines[-1]} {note}", theme.small) <= width:
            lines[-1] += f" {note}"
        else:
            lines += wrap(note, width, theme.small, most=24)
    return [
        *lines,
        *(line for text in caption for line in wrap(text, width, theme.small, most=len(text) + 1)),
    ]


def footnote(lines: Sequence[str], frame: Frame, left: float, top: float) -> Mark:
    """Notes are a mark and not a subtitle, so that they outlive a new title."""
    x, y = frame.to_data(left, top)
    look: Json = {"align": "left", "baseline": "top", "fontSize": theme.small, "color": theme.muted}
    pitch = line_height(theme.small) + 1
    return Mark("text", x=x, y=y, text="\n".join(lines), lineHeight=pitch, pinned="xy", **look)
