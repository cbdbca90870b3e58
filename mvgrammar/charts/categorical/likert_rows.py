"""The rows of a likert chart: one for each question, or for each group under each question."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.data.text import distinct
from mvgrammar.layers.core.guides import Baseline, Guide, SideNames
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.text import line_height, told_apart, widest, wrap
from mvgrammar.render.figure import Page
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_MOST_LINES = 6
# In pixels, for text of the usual size.
_USUAL_WIDTH, _STEP, _CLOSE_STEP, _NARROWEST_NAME = 460, 24, 19, 70
_THINNEST_BAR = 2
_CROWDED = "Some questions are named only in tooltips; a greater height names all."


@dataclass(frozen=True, eq=False)
class LikertRows:
    """A panel's size, and its `count` of rows, of which the bars have these `places`.

    `guide` goes behind the bars of every panel, and `names` beside the leftmost.
    """

    size: tuple[int, int]
    count: int
    places: Ints
    guide: Layer
    names: SideNames


def of_questions(questions: Sequence[str], page: Page) -> LikertRows:
    """The questions beside their bars, in as many lines as there is room for."""
    n, most = len(questions), _MOST_LINES
    if page.height:
        most = int(np.clip((page.height / n - 2) // line_height(), 1, most))
    texts = _wrapped(questions, _room_beside(page), most)
    step = max(theme.scaled(_STEP if n <= 15 else _CLOSE_STEP), _depth(texts) + line_height() / 2)
    names = SideNames(texts, _CROWDED)
    return LikertRows(_size(page, step * n), n, np.arange(n), Baseline(theme.muted), names)


def of_groups(questions: Sequence[str], groups: Sequence[str], page: Page) -> LikertRows:
    """Each question heads its groups' bars, in rows that have no bar."""
    names = _wrapped(groups, _room_beside(page), 2)
    step = max(theme.scaled(_CLOSE_STEP), _depth(names) + 2)
    # A facet has a border, within which its headings stay.
    back = -4 if page.facets else widest("\n".join(names).split("\n"), theme.text) + 7
    # However low the panel, the bars keep some of it, and the headings get the lines that are left.
    spare = (page.height or LARGEST_SIDE) / len(questions) - _THINNEST_BAR * (len(groups) + 1)
    most = int(np.clip(spare / line_height() - 0.25, 0, _MOST_LINES))
    room = _size(page, 0)[0] + back - 4
    headings = _wrapped(questions, room, most, bold=True) if most else [""] * len(questions)
    depths = np.array([bool(text) * _depth([text]) + line_height() / 4 for text in headings])

    def firsts(step: float) -> Ints:
        ends = np.cumsum(np.ceil(depths / step) + len(groups))
        return np.asarray(ends - len(groups), dtype=np.intp)

    size = _size(page, step * (firsts(step)[-1] + len(groups)))
    # In less height the headings take more rows, which makes the rows lower still.
    for _ in range(20):
        step = max(min(step, size[1] / (firsts(step)[-1] + len(groups))), _THINNEST_BAR)
    places = (firsts(step)[:, None] + np.arange(len(groups))).ravel()
    beside = np.full(places[-1] + 1, "", dtype=object)
    notes = [] if most else ["Questions are named only in tooltips; a greater height names them."]
    if step >= _depth(names) - line_height() + theme.text:
        beside[places] = names * len(questions)
    else:
        notes.append(f"Each question's bars, from the top: {'; '.join(groups)}.")
    guide = _Headings(headings, firsts(step), len(groups), back, notes)
    return LikertRows(size, len(beside), places, guide, SideNames(beside.tolist()))


@dataclass(frozen=True, eq=False)
class _Headings(Guide):
    """Each text stands on the first of so many `rows`, which have their own line at zero."""

    texts: Sequence[str]
    firsts: Ints
    rows: int
    back: float
    notes: Sequence[str]

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        yield from self.notes
        tops, lines = self.firsts - 0.5, np.array([text.count("\n") for text in self.texts])
        if min(frame.x) <= (zero := panel.x.transform.forward(0)) <= max(frame.x):
            yield Mark("rule", x=zero, x2=zero, y=tops, y2=tops + self.rows, color=theme.muted)
        look: Json = {"align": "left", "baseline": "bottom", "dx": -math.ceil(self.back)}
        look |= {"fontWeight": "bold", "lineHeight": line_height(), "pinned": "xy", "dy": -1}
        y = tops - lines * line_height() / abs(frame.unit[1])
        yield Mark("text", x=frame.x[0], y=y, text=self.texts, **look)


def _size(page: Page, height: float) -> tuple[int, int]:
    width, _ = page.size(max(_USUAL_WIDTH, theme.scaled(0.75 * _USUAL_WIDTH)), 0)
    return width, page.height or math.ceil(min(height, LARGEST_SIDE) - 0.5)


def _room_beside(page: Page) -> float:
    """On paper the names share the width with the bars."""
    abreast = page.facets.columns if page.facets else 1
    beside = theme.scaled(_NARROWEST_NAME) + 0.25 * _size(page, 0)[0] * abreast
    return min(beside if page.fitting else np.inf, theme.longest_name)


def _wrapped(names: Sequence[str], room: float, most: int, bold: bool = False) -> list[str]:
    wrapped = ["\n".join(wrap(name, room, theme.text, bold, most)) for name in names]
    return list(distinct(told_apart(names, wrapped, room, theme.text)))


def _depth(texts: Sequence[str]) -> float:
    return (1 + max(text.count("\n") for text in texts)) * line_height()
