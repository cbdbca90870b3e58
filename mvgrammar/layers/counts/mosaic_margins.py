"""The names of a mosaic's variables and levels, on its four margins."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from mvgrammar.data.arrays import Bools, Floats, Ints, Json
from mvgrammar.data.contingency.table import Cells, groups, totals
from mvgrammar.data.text import distinct
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.counts.mosaic_empties import filled
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import spread
from mvgrammar.layout.text import (
    LINE_HEIGHT,
    line_height,
    shorten_all,
    text_height,
    text_width,
    told_apart,
    wrap,
)
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_MOST_LINES = 3
# In pixels.
_LONGEST_NAME, _NARROWEST_WRAP, _SPACE, _FURTHEST_STRAY = 170, 56, 7, 12


@dataclass(frozen=True)
class _Side:
    """A margin. Places on it are pixels along the tiles, and out from them."""

    horizontal: bool
    sign: int
    edge: int
    length: int

    @property
    def overhang(self) -> int:
        """The corners belong to the top and the bottom."""
        return 30 if self.horizontal else 0

    def place(self, along: Any, out: Any, suffix: str = "") -> dict[str, Any]:
        across = self.edge + self.sign * out
        x, y = (along, across) if self.horizontal else (across, along)
        return {f"x{suffix}": x, f"y{suffix}": y}


@dataclass(frozen=True, eq=False)
class _Names:
    """Texts that each name the span from `low` to `high`. A whole run names each level once."""

    whole: list[str]
    texts: list[str]
    low: Floats
    high: Floats
    run: Ints
    level: Ints
    # Which texts run out from the tiles, and not along them.
    outwards: Bools

    @property
    def boxes(self) -> tuple[Floats, Floats]:
        """The pixels that each text takes along the margin, and out from it."""
        wide = np.array([text_width(text, theme.text) for text in self.texts])
        high = np.array([text_height(text, theme.text) for text in self.texts])
        return np.where(self.outwards, high, wide + _SPACE), np.where(self.outwards, wide, high)

    def places(self, side: _Side) -> Floats:
        middles = (self.low + self.high) / 2
        return spread(middles, self.boxes[0], -side.overhang, side.length + side.overhang)

    def strays(self, side: _Side) -> Floats:
        """How far each text's middle is from its span."""
        at = self.places(side)
        return np.asarray(np.abs(at - np.clip(at, self.low, self.high)))

    def take(self, items: Any) -> Self:
        whole, texts = (np.array(t, dtype=object)[items].tolist() for t in (self.whole, self.texts))
        others = self.low, self.high, self.run, self.level, self.outwards
        return type(self)(whole, texts, *(values[items] for values in others))

    def longer_than(self, least: float) -> Self:
        """Without the names of shorter spans, as long as each level keeps one.

        A run that would lose a name loses all, as "No, Yes, Yes" reads like a mistake.
        """
        spans = self.high - self.low
        broken = self.run[(spans > 1e-6) & (spans <= least)]
        kept = (spans > least) & (~np.isin(self.run, broken) | np.isin(self.run, broken).all())
        longest = np.lexsort([-spans.round(6), ~kept])
        kept[longest[np.unique(self.level[longest], return_index=True)[1]]] = True
        return self.take(kept)


def margins(
    cells: Cells, edges: Floats, frame: Frame, panel: Panel
) -> tuple[list[Mark], list[str]]:
    """The marks that name the variables in turn at the top, left, bottom and right, and notes."""
    marks, notes = [], []
    for first, side in enumerate(_sides(frame)):
        out = 4.0
        # Where variables share a side, the innermost is nearest to the tiles.
        for depth in reversed(range(first, len(cells.shape), 4)):
            variable = cells.variables[depth]
            names = _fitted(_spans(cells, edges, depth, side), side)
            if len(names.texts) < len(variable):
                notes.append(f"The smallest levels of {variable.title} are named only in tooltips.")
            # Facets side by side need the width, so only the first has titles at its sides.
            is_titled = side.horizontal or not any(place for _, place in panel.facet)
            tier, out = _tier(names, variable.title * is_titled, side, out)
            marks += tier
    return marks, notes


def names_all(cells: Cells, edges: Floats, frame: Frame, depth: int) -> bool:
    """Whether each of a variable's levels is named beside a tile whose colour can be seen."""
    side = _sides(frame)[depth % 4]
    names = _fitted(_spans(cells, edges, depth, side), side)
    seen = names.level[names.high - names.low >= line_height() / 2]
    return len(np.unique(seen)) == cells.shape[depth]


def _sides(frame: Frame) -> list[_Side]:
    return [
        _Side(True, -1, 0, frame.width),
        _Side(False, -1, 0, frame.height),
        _Side(True, 1, frame.height, frame.width),
        _Side(False, 1, frame.width, frame.height),
    ]


def _spans(cells: Cells, edges: Floats, depth: int, side: _Side) -> _Names:
    """What each level spans where it comes nearest to the side, once for each outer part."""
    direction = depth % 2
    run, _ = groups(cells.codes[:, direction:depth:2])
    # Empty parts are split evenly, which tells nothing: look past them.
    beside = np.ones(len(cells), dtype=bool) if depth == 0 else filled(cells, depth - 1) > 0
    for outer in range(1 - direction, depth, 2):
        parent, _ = groups(cells.codes[:, :outer])
        nearness = np.where(filled(cells, outer), side.sign * cells.codes[:, outer], -np.inf)
        nearest = np.full(parent.max() + 1, -np.inf)
        np.maximum.at(nearest, parent, nearness)
        beside &= nearness == nearest[parent]
    span, keys = groups(np.column_stack([run, cells.codes[:, depth]])[beside])
    low, high = np.full(len(keys), np.inf), np.full(len(keys), -np.inf)
    np.minimum.at(low, span, edges[2 * direction, beside])
    np.maximum.at(high, span, edges[2 * direction + 1, beside])
    variable, (runs, codes) = cells.variables[depth], keys.T
    short = distinct(shorten_all(variable.texts(), theme.scaled(_LONGEST_NAME), theme.text))
    texts = [short[code] for code in codes]
    outwards = np.ones(len(keys), dtype=bool)
    return _Names(variable.texts(codes), texts, low, high, runs, codes, outwards)


def _fitted(names: _Names, side: _Side) -> _Names:
    """The first arrangement that fits; failing all, the names of the longest spans."""
    # Leaders to slivers make a tangle, and are needless if the same levels are named elsewhere.
    for least in (1e-6, line_height() / 2, line_height()):
        option, _ = _arrangements(names.longer_than(least), side)[0]
        if option.boxes[0].sum() < 0.75 * side.length and _fits(option, side, 1):
            return option
    lengths = totals(names.run, names.high - names.low)
    # Naming every run is best, but one run is enough to name every level.
    for option, stray in _arrangements(names, side):
        needs = totals(option.run, option.boxes[0])
        choices = [option] if len(needs) == 1 or needs.sum() < 0.75 * side.length else []
        for choice in [*choices, option.take((needs <= lengths + line_height())[option.run])]:
            if choice.texts and _fits(choice, side, stray):
                return choice.longer_than(1e-6)
    one = names.take(names.run == lengths.argmax())
    longest = np.argsort(one.low - one.high, kind="stable")[: int(side.length / line_height())]
    return one.take(np.sort(longest))


def _fits(names: _Names, side: _Side, stray: float) -> bool:
    has_room = names.boxes[0].sum() <= side.length + 2 * side.overhang
    return bool(has_room and names.strays(side).max() <= stray)


def _arrangements(names: _Names, side: _Side) -> list[tuple[_Names, float]]:
    """Ways to set the names, from best to worst, and how far each lets them stray.

    A wide name that strays would seem to be its neighbour's, so the cramped ones are turned.
    """
    spans = names.high - names.low
    if not side.horizontal:
        wrapped = [
            _wrapped(
                text,
                theme.scaled(_LONGEST_NAME),
                int(np.clip(span / line_height(), 1, _MOST_LINES)),
            )
            for text, span in zip(names.whole, spans, strict=True)
        ]
        wrapped = told_apart(names.whole, wrapped, theme.scaled(_LONGEST_NAME), theme.text)
        return [(replace(names, texts=wrapped), _FURTHEST_STRAY), (names, np.inf)]
    room = np.maximum(spans - _SPACE, theme.scaled(_NARROWEST_WRAP))
    lines = [_wrapped(text, width) for text, width in zip(names.whole, room, strict=True)]
    lines = told_apart(names.whole, lines, theme.scaled(_LONGEST_NAME), theme.text)
    level = replace(names, texts=lines, outwards=~names.outwards)
    cramped = level.boxes[0] > np.maximum(spans, line_height()) + _SPACE
    mixed = replace(names, texts=np.where(cramped, names.texts, lines).tolist(), outwards=cramped)
    return [(level, _FURTHEST_STRAY), (mixed, side.length / 8), (names, np.inf)]


def _wrapped(text: str, width: float, most: int = _MOST_LINES) -> str:
    """The text broken between words only, on lines made longer if it would be cut short."""
    least = max(width, *(text_width(word, theme.text) for word in text.split(" ")))
    for room in (min(least, theme.scaled(_LONGEST_NAME)), max(width, theme.scaled(_LONGEST_NAME))):
        lines = wrap(text, room, theme.text, most=most)
        if "…" not in lines[-1]:
            break
    return "\n".join(lines)


def _tier(names: _Names, title: str, side: _Side, out: float) -> tuple[list[Mark], float]:
    """One variable's marks from `out` outwards, and where the next variable's may start."""
    at, wanted = names.places(side), (names.low + names.high) / 2
    moved = names.strays(side) > 1
    reach = float(np.clip(np.abs(at - wanted)[moved].max() / 2, 7, 28)) if moved.any() else 0
    thin: Json = {"color": theme.line, "strokeWidth": 0.8}
    spans = side.place(names.low, out) | side.place(names.high, out, "2")
    leaders = side.place(wanted[moved], out) | side.place(at[moved], out + reach, "2")
    start = out + reach + 3
    lines, line = wrap(title, side.length, theme.heading, bold=True), theme.heading * LINE_HEIGHT
    middle, more = start + names.boxes[1].max() + 6 + line / 2, (len(lines) - 1) * line
    # Lines hang below the first, and so towards the tiles on all sides but the bottom.
    first = middle + more * (not side.horizontal or side.sign < 0)
    heading: Json = {
        "text": "\n".join(lines),
        "lineHeight": line if more else None,
        "fontSize": theme.heading,
        "fontWeight": "bold",
        "angle": None if side.horizontal else 90 * side.sign % 360,
    }
    marks = [
        Mark("rule", **spans | thin),
        Mark("rule", **leaders | thin),
        *_lettering(names, at, start, side),
    ]
    if not title:
        return marks, middle - theme.heading / 2
    marks.append(Mark("text", **side.place(side.length / 2, first) | heading))
    return marks, middle + more + theme.heading


def _lettering(names: _Names, at: Floats, out: float, side: _Side) -> Iterator[Mark]:
    """The texts, placed by their first lines, below which the others hang."""
    texts, (along, depth), outwards = np.array(names.texts), names.boxes, names.outwards
    yield Mark(
        "text",
        text=texts[outwards],
        align="left" if (side.sign > 0) != side.horizontal else "right",
        angle=270 if side.horizontal else None,
        lineHeight=line_height(),
        **side.place((at - (along - line_height()) / 2)[outwards], out),
    )
    place = side.place(at[~outwards], out + depth[~outwards] * (side.sign < 0))
    yield Mark("text", text=texts[~outwards], baseline="top", lineHeight=line_height(), **place)
