"""Parts in a grid: how wide and high each is, and where it stands."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.charts.joined.cells import Cell
from mvgrammar.charts.joined.parts import Box, Part, Piece, Slot
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import line_height
from mvgrammar.settings.theme import theme
from mvgrammar.spec.compose import ground
from mvgrammar.spec.furniture import footnote, small_print
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.titles import Title, Words

_APART = 14  # pixels
# Frames are lined up where that costs a part at most this share of its width, or so many lines.
_SHARE_TO_ALIGN, _LINES_TO_ALIGN = 0.15, 4.5


@dataclass(eq=False)
class Arranged:
    """Frames start level in a row, and flush in a column. `widths` are the columns' ratios."""

    parts: Sequence[Part]
    cells: Sequence[Cell]
    shape: tuple[int, int]
    widths: Sequence[float] | None
    words: Words
    tag: str | None = None
    _drafts: dict[tuple[int, Slot], Box] = field(default_factory=dict)

    @property
    def _across(self) -> list[range]:
        return [cell.columns for cell in self.cells]

    @property
    def _down(self) -> list[range]:
        return [cell.rows for cell in self.cells]

    def box(self, slot: Slot, draft: bool = True) -> Box:
        slots, lefts = self._in_columns(slot)
        width = round(lefts[-1] - _apart())
        title = self.words.title and self.words.title.wrapped(width)
        caption = small_print((), self.words.caption, width)
        head, foot = title.height if title else 0, _caption_height(caption)

        # A chart's height can move its frame's top, as its tag may need a line of its own.
        wide, above = slots, np.full(len(slots), np.nan)
        for _ in range(2):
            if np.array_equal(above, above := self._above(slots)):
                break
            if slot.height is None:
                slots, tops = self._in_rows(wide, above)
            else:
                slots, tops = self._in_height(wide, above, slot.height - head - foot)

        boxes = self._boxes(slots) if draft else self._final(slots)
        tops = _edges(self._down, [box.size[1] for box in boxes] + above, tops)
        corners = np.array([[lefts[c.columns.start], tops[c.rows.start]] for c in self.cells])
        frame = Frame.of_pixels(width, round(tops[-1] - _apart() + foot))
        frames = np.zeros(self.shape[0])
        np.maximum.at(
            frames, [rows.start for rows in self._down], [box.frame_height for box in boxes]
        )
        under = partial(self._ground, frame, corners, title, caption)

        def pieces(lower: int) -> list[Piece]:
            start = np.array([0, head + lower])
            found = [(under(), start)]
            for box, corner, more in zip(boxes, corners, above, strict=True):
                found += [(chart, start + corner + at) for chart, at in box.pieces(int(more))]
            return found

        size = np.array([frame.width, frame.height + head], float)
        inset = boxes[0].inset + corners[0] + [0, head + above[0]]
        return Box(size, inset, frames.sum(), pieces)

    def _boxes(self, slots: Sequence[Slot]) -> list[Box]:
        for number, slot in enumerate(slots):
            if (number, slot) not in self._drafts:
                self._drafts[number, slot] = self.parts[number].box(slot)
        return [self._drafts[each] for each in enumerate(slots)]

    def _final(self, slots: Sequence[Slot]) -> list[Box]:
        return [part.box(slot, draft=False) for part, slot in zip(self.parts, slots, strict=True)]

    def _above(self, slots: Sequence[Slot]) -> Floats:
        """The pixels to add above each part, so that the frames of a row start level."""
        insets = np.array([box.inset[1] for box in self._boxes(slots)])
        starts = [rows.start for rows in self._down]
        return np.asarray(np.rint(_aligned(starts, insets, _LINES_TO_ALIGN * theme.text) - insets))

    def _in_columns(self, whole: Slot) -> tuple[list[Slot], Floats]:
        """Each part's slot with its width, and the columns' edges."""
        slots, across = [Slot()] * len(self.parts), self._across
        width, shares, edges = whole.width, self.widths, np.zeros(self.shape[1] + 1)
        if (width is None) != (shares is None):
            natural = np.array([box.size[0] for box in self._boxes(slots)])
            rows = ([row in rows for rows in self._down] for row in range(self.shape[0]))
            width = width or round(max((natural[row] + _apart()).sum() for row in rows) - _apart())
            # A narrow chart needs as much for its axis as a wide one.
            shares = shares or list(np.diff(_edges(across, natural**0.75, edges)))
        if width is not None and shares is not None:
            edges = _divided(shares, width)
            slots = [Slot(int(each)) for each in _lengths(across, edges)]
        boxes = self._boxes(slots)
        insets = [box.inset[0] for box in boxes]
        starts = [columns.start for columns in across]
        lefts = _aligned(
            starts, insets, [_SHARE_TO_ALIGN * box.size[0] for box in boxes], whole.left
        )
        slots = [
            replace(slot, left=left) if left > inset else slot
            for slot, left, inset in zip(slots, lefts, insets, strict=True)
        ]
        return slots, _edges(across, [box.size[0] for box in self._boxes(slots)], edges)

    def _in_rows(self, slots: list[Slot], above: Floats) -> tuple[list[Slot], Floats]:
        """The slots and the rows' edges, where each row is as high as it needs to be."""
        boxes, down = self._boxes(slots), self._down
        highest = _aligned(down, [box.frame_height for box in boxes], np.inf)
        alone, nothing = np.array([len(rows) == 1 for rows in down]), np.zeros(self.shape[0] + 1)
        slots = [
            replace(slot, frame_height=frame_height)
            for slot, frame_height in zip(slots, highest, strict=True)
        ]
        needs = [box.size[1] for box in self._boxes(slots)] + above
        edges = _edges(down, needs, nothing)
        # A chart beside several rows is as high as they are, or else they grow to its height.
        heights = _lengths(down, edges)
        highest = highest + heights - _lengths(down, _edges(down, needs * alone, nothing))
        return [
            replace(slot, frame_height=frame_height)
            if single or not slot.width
            else replace(slot, height=int(high))
            for slot, frame_height, high, single in zip(
                slots, highest, heights - above, alone, strict=True
            )
        ], edges

    def _in_height(self, slots: list[Slot], above: Floats, room: int) -> tuple[list[Slot], Floats]:
        """The same within a height: the frames stretch or shrink, and their text stays."""
        boxes, down = self._boxes(slots), self._down
        heights, frames = np.array([(box.size[1], box.frame_height) for box in boxes]).T
        most = np.where([box.rigid for box in boxes], frames, np.inf)
        # A chart that would be high gets more, but the rows stay near to equal.
        spans = np.array(list(map(len, down)))
        shares = spans * np.cbrt(frames / spans)

        def edges_at(stretch: float) -> Floats:
            needs = heights + above + np.minimum(stretch * shares, most) - frames
            return _edges(down, needs, np.zeros(self.shape[0] + 1))

        low, high = 1.0, float(room)
        for _ in range(24):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if edges_at(middle)[-1] - _apart() <= room else (low, middle)
        edges = _divided(np.maximum(np.diff(edges_at(low)), _apart()), room)
        given = _lengths(down, edges)
        # Frames end level too, so each leaves room for the longest foot in its row.
        feet = heights - frames - [box.inset[1] for box in boxes]
        longest = _aligned([rows.stop for rows in down], feet, _LINES_TO_ALIGN * theme.text)
        given = given - above - (longest - feet)
        return [replace(s, height=round(h)) for s, h in zip(slots, given, strict=True)], edges

    def _ground(
        self, frame: Frame, corners: Floats, title: Title | None, caption: list[str]
    ) -> object:
        """The title, tags and caption. It is drawn even if empty, as it claims the whole size."""
        tags = [part.tag or "" for part in self.parts]
        # At some sizes, Vega takes text to start a pixel above its top.
        look: Json = {"align": "left", "baseline": "top", "dy": 1, "fontWeight": "bold"}
        every = Mark(
            "text", x=corners[:, 0], y=corners[:, 1], text=tags, fontSize=theme.title, **look
        )
        marks = [every.take(np.flatnonzero(list(map(bool, tags))))]
        if caption:
            top = frame.height - _caption_height(caption) + _apart() / 2
            marks.append(footnote(caption, frame, 0, top))
        chart = ground(marks, (), (), frame)
        return chart.properties(title=title.spec) if title else chart


def _apart() -> int:
    return round(theme.scaled(_APART))


def _caption_height(lines: Sequence[str]) -> int:
    return math.ceil(len(lines) * (line_height(theme.small) + 1) + _apart() / 2) if lines else 0


# Edges are those of rows or of columns. Each row or column ends in the gap before the next.
def _divided(shares: ArrayLike, length: float) -> Floats:
    """The edges that cut a length in these ratios."""
    ends = np.append(0, np.cumsum(np.asarray(shares, dtype=float)))
    return np.asarray(np.rint((length + _apart()) * ends / ends[-1]))


def _lengths(spans: Sequence[range], edges: Floats) -> Floats:
    return np.array([edges[span.stop] - edges[span.start] - _apart() for span in spans])


def _edges(spans: Sequence[range], needs: ArrayLike, least: Floats) -> Floats:
    """Edges that give each span what it needs, and are no closer than the `least`."""
    sizes = np.diff(least)
    wanted = zip(spans, np.asarray(needs) + _apart(), strict=True)
    for span, need in sorted(wanted, key=lambda each: len(each[0])):
        spanned = sizes[span.start : span.stop]
        spanned += max(need - spanned.sum(), 0) / len(span)
    return np.asarray(np.ceil(np.append(0, np.cumsum(sizes)) - 1e-6))


def _aligned(
    lines: Sequence[Hashable], margins: ArrayLike, spare: ArrayLike, first: float = 0
) -> Floats:
    """For each part, the largest margin on its line that it can afford. Line 0 has `first` too."""
    offered = [*zip(lines, np.asarray(margins), strict=True), (0, first)]
    limits = np.add(margins, spare)
    return np.array(
        [
            max(margin for on, margin in offered if on == line and margin <= limit)
            for line, limit in zip(lines, limits, strict=True)
        ]
    )
