"""Brackets over pairs of groups, with the stars or the p-value of their test."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NoReturn

import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.errors import DataError, check_choice, check_number, count, quote, warn
from mvgrammar.data.formats import numeral, p_text, stars, stars_key
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of
from mvgrammar.layers.comparisons import pairings
from mvgrammar.layers.comparisons.pairings import Tests
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import base_and_number
from mvgrammar.layout.frame import Extent, Frame, Headroom
from mvgrammar.layout.stacking import clearances
from mvgrammar.layout.text import text_width
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

MOST_BRACKETS = 100
# In heights of the text: a bracket's tips, its gap to the data, and its text with the space around.
_TIP, _GAP, _TEXT = 0.3, 0.6, {"stars": 1.1, "p": 1.3}
# A star is small, so it is set larger.
_STAR_SIZE = 1.2
# Brackets that meet at a group end this many pixels short of its middle.
_INSET = 1.5


@dataclass(frozen=True, eq=False)
class Brackets(Lined):
    """A bracket for each pair of groups that was tested, stacked clear of the data, in `plot`.

    Parameters
    ----------
    table
        A table from `compare`, or some of its rows. Each panel takes those of its own variable and
        facet. By default, Welch's tests of all pairs of levels, with Holm's adjustment; where each
        level has several groups side by side, those are compared.
    text
        ``"stars"``, or ``"p"`` for the p-value, which is the adjusted one if the table has that.
    p_max
        Draw only the brackets whose p-value is at most this.
    only
        The rows to test or, with a `table`, its rows to draw: as in `StyledLayer`.
    color, opacity, line_width, dash
        One of each for all brackets.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Boxes(), mv.Brackets(), x="species", y="sepalWidth")
    >>> tests = mv.compare(iris, "sepalWidth", "species", method="wilcoxon", reference="setosa")
    >>> chart = mv.plot(iris, x="species", y="sepalWidth") + mv.Brackets(tests, text="p")
    """

    table: Any = field(default=None, repr=False)
    _: KW_ONLY
    text: Literal["stars", "p"] = "stars"
    p_max: float | None = None
    only: Any = None

    kinds = ("mixed",)
    annotates = True

    def __post_init__(self) -> None:
        check_choice("text", self.text, _TEXT)
        if self.p_max is not None:
            check_number("p_max", self.p_max, 0, 1)
        if self.table is not None:
            table = as_frame(self.table, "table").copy()
            Tests.of(table)
            if self.only is not None:
                table = table.iloc[np.sort(Rows.of(table).find(self.only, "only"))]
            object.__setattr__(self, "table", table)
        super().__post_init__()

    def extent(self, panel: Panel) -> Iterable[Extent]:
        number = base_and_number(panel)[1]
        if number.kind != "number":
            raise DataError(f"Brackets compares numbers, and {quote(number.name)} has dates.")
        return super().extent(panel) if all(layer.annotates for layer in panel.layers) else ()

    def chosen(self, panel: Panel) -> tuple[Tests, Floats, list[str]]:
        """The tests to draw in a panel, their ends, and notes on what they are and what is not."""
        tests = panel.all.once(
            ("tests", id(self)),
            lambda: (
                pairings.of_rows(panel, self.only) if self.table is None else Tests.of(self.table)
            ),
        )
        tests = pairings.in_panel(tests, panel)
        if not len(tests.p):
            return tests, np.empty((0, 2)), ["Brackets: none where a panel has no test."]
        ends = pairings.ends(tests, panel)
        shown = np.isfinite(ends[:, 0] + tests.p)
        notes = [f"Brackets: {tests.name}."]
        if self.text == "stars":
            plain = "; ns, not significant" if self.p_max is None or self.p_max > 0.05 else ""
            notes.append(f"{stars_key()}{plain}.")
        if not shown.all():
            notes.append("Pairs with too few values have no bracket.")
        if self.p_max is not None:
            shown &= tests.p <= self.p_max
            notes.append(f"Pairs with p > {numeral(self.p_max, 'g')} have no bracket.")
        return tests.take(shown), ends[shown], notes

    def texts(self, p: Floats, scales: Scales) -> list[str]:
        if self.text == "p":
            return [f"p = {p_text(value)}" for value in p]
        return [text or scales.word("p_value", "ns") for text in stars(p)]

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if not len(panel.rows):
            return
        stack: Stack = panel.once("brackets", _refuse)
        tests, _, notes = self.chosen(panel)
        mine = np.flatnonzero(stack.layers == id(self))
        upright = panel.x.kind == "category"
        edge, unit = (frame.y[1], frame.unit[1]) if upright else (frame.x[1], frame.unit[0])
        heights = stack.heights(unit)[mine]
        fits = (edge - heights) * unit >= _TEXT[self.text] * theme.small - 1
        tests, mine, heights = tests.take(fits), mine[fits], heights[fits]
        tips = heights - _TIP * theme.small / unit

        def place(side: Floats, along: Floats) -> Json:
            return {"x": side, "y": along} if upright else {"x": along, "y": side}

        color, texts = self.tint(theme.ink), self.texts(tests.p, panel.scales)
        corners = np.column_stack([tips, heights, heights, tips]).ravel()
        yield Mark(
            "line",
            **place(stack.ends[mine].repeat(2), corners),
            detail=mine.repeat(4),
            color=color,
            strokeWidth=0.9,
            role="reference",
        )
        # A star stands high on its line.
        starred = np.array([text[0] == "*" for text in texts], dtype=bool)
        for some, size, lift in ((starred, _STAR_SIZE, -0.1), (~starred, 1, 0.3)):
            yield Mark(
                "text",
                **place(stack.middles[mine], heights + lift * theme.small / unit),
                text=texts,
                color=color,
                fontSize=round(size * theme.small, 2),
                align="center",
                baseline="alphabetic",
                angle=None if upright else 90,
                tooltip={
                    "Groups": [
                        " and ".join(map(text_of, pair))
                        for pair in zip(tests.a, tests.b, strict=True)
                    ],
                    "p": [p_text(value) for value in tests.p],
                },
            ).take(some)
        yield from notes
        if not fits.all():
            yield "Some brackets have no room."
            warn(
                "Left out the brackets that have no room. Draw fewer with p_max= or pairs=, make "
                "the chart larger, or widen the scale's limits."
            )


def _refuse() -> NoReturn:
    raise DataError(
        "Brackets needs an axis that can grow to hold it. Draw the groups with mv.plot."
    )


@dataclass(frozen=True, eq=False)
class Stack:
    """All of a panel's brackets: each one's layer, by `id`, its ends, and its text's middle.

    Each stands some pixels `above` each level's highest mark, which is at one of the `tops`.
    """

    layers: Ints
    ends: Floats
    middles: Floats
    tops: Floats
    above: Floats

    def heights(self, unit: float) -> Floats:
        """Their places on an axis with so many pixels a unit, which is negative if it is turned."""
        return np.asarray((self.tops * unit + self.above).max(axis=1, initial=-np.inf) / unit)


def room_for_brackets(panel: Panel, frame: Frame, extents: Sequence[Extent]) -> list[Extent]:
    """Stack the brackets over what the frame holds, and ask for the room that they take."""
    layers = {id(layer): layer for layer in panel.layers if isinstance(layer, Brackets)}
    if not (layers and len(panel.rows)):
        return []
    upright = panel.x.kind == "category"
    across, along = frame.unit if upright else frame.unit[::-1]
    across, way = abs(across), np.sign(along)
    chosen = {k: layer.chosen(panel) for k, layer in layers.items()}
    ends = np.vstack([ends for _, ends, _ in chosen.values()])
    ends += np.array([_INSET, -_INSET]) / across
    if len(ends) > MOST_BRACKETS:
        raise DataError(
            f"{count(len(ends), 'bracket')} are too many for a panel; the most is {MOST_BRACKETS}. "
            "Pass p_max=, or a table from mv.compare with pairs= or reference=."
        )
    texts = [
        text
        for k, (tests, _, _) in chosen.items()
        for text in layers[k].texts(tests.p, panel.scales)
    ]
    sizes = (theme.small * (_STAR_SIZE if text[0] == "*" else 1) for text in texts)
    halves = (np.array(list(map(text_width, texts, sizes))) / 2 + 2) / across
    levels = np.arange(len(base_and_number(panel)[0].levels))
    middles = np.clip(ends.mean(axis=1), halves - 0.5, len(levels) - 0.5 - halves)
    spans = np.column_stack(
        [np.minimum(ends[:, 0], middles - halves), np.maximum(ends[:, 1], middles + halves)]
    )
    tops = _tops(extents, len(levels), upright, way)
    text = max(_TEXT[layer.text] for layer in layers.values()) * theme.small
    above = clearances(spans, levels[:, None] + [-0.4, 0.4], text + _TIP * theme.small)
    above += (_GAP + _TIP) * theme.small
    owners = np.repeat(list(chosen), [len(tests.p) for tests, _, _ in chosen.values()])
    panel.once("brackets", lambda: Stack(owners, ends, middles, tops, above))
    room = above.max(axis=0, initial=-np.inf) + text
    under = np.isfinite(room)
    # A hair past the tops, so that the axis of bars that hang from zero doesn't end there.
    at, room = np.nextafter(tops, way * np.inf)[under], way * room[under]
    return [Headroom(np.nan, at, dy=room) if upright else Headroom(at, np.nan, dx=room)]


def _tops(extents: Sequence[Extent], levels: int, upright: bool, way: float) -> Floats:
    """How far the marks of each level reach. One with none counts as the lowest of the others."""
    tops = np.full(levels, np.nan)
    for extent in extents:
        x, y = np.broadcast_arrays(*np.atleast_1d(extent.x, extent.y))
        level, height = (x, y) if upright else (y, x)
        known = np.isfinite(level + height)
        np.fmax.at(tops, np.rint(level[known]).astype(int).clip(0, levels - 1), way * height[known])
    return np.asarray(way * np.nan_to_num(tops, nan=np.fmin.reduce(tops)))
