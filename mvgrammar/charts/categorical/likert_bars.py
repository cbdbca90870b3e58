"""The panels of a Likert chart: its bars, their numbers and the questions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.counts.ratings import Ratings
from mvgrammar.charts.categorical.counts import count_texts, share_texts
from mvgrammar.charts.categorical.numbers import Numbers, fitting
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.text import distinct
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.text import line_height, told_apart, widest, wrap
from mvgrammar.layout.ticks import ticks
from mvgrammar.render.figure import Page
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

_MOST_LINES, _BAND = 6, 0.76
# In pixels, for text of the usual size.
_USUAL_WIDTH, _STEP, _THICKEST, _NARROWEST_NAME = 460, 24, 26, 70


@dataclass(frozen=True, eq=False)
class Bars:
    """One panel. `rated` has a row for each of `names`, and `cells` tell how counts are written."""

    rated: Ratings
    cells: Cells
    names: list[str]
    answers: Scaled
    key: Key
    numbers: Numbers

    @property
    def ends(self) -> Floats:
        """The left and right end of each bar, in percent; NaN where there is no bar."""
        return np.asarray(100 * (self.rated.starts[:, 0] + np.array([[0], [1]])))

    def totals(self, side: int) -> list[str]:
        own = self.rated.scale.sides == side
        return self.numbers.texts(self.cells, self.rated.rated @ own, self.rated.shares @ own)

    def marks(self, frame: Frame) -> Iterator[Mark]:
        rated, step = self.rated, frame.height / len(self.names)
        row, answer = np.nonzero(rated.rated)
        counts, shares = rated.rated[row, answer], rated.shares[row, answer]
        x, half = 100 * rated.starts[row, answer], min(_BAND, theme.scaled(_THICKEST) / step) / 2
        tooltip = [
            ("Question", np.array(self.names)[row]),
            (self.answers.title, np.array(self.answers.levels)[answer]),
            ("Count", count_texts(self.cells, counts)),
            ("Share", share_texts(shares)),
            ("Answers", count_texts(self.cells, rated.rated.sum(axis=1)[row])),
        ]
        # Behind the bars, so that it strikes through no number.
        yield Mark("rule", x=0, y=frame.y[0], y2=frame.y[1], color=theme.muted, strokeWidth=1)
        if not len(row):
            return
        box: Json = {"x": x, "x2": x + 100 * shares, "y": row - half, "y2": row + half}
        yield Mark("rect", color=self.key(answer), tooltip=tooltip, **box)
        texts = self.numbers.texts(self.cells, counts, shares)
        yield Mark(
            "text",
            x=x + 50 * shares,
            y=row,
            text=texts,
            fontSize=theme.small,
            color=colors.ink_on(self.key.rgb(answer)),
            group=self.key(answer),
        ).take(fitting(texts, 100 * shares * abs(frame.unit[0]), 2 * half * step))
        for side, end, align in zip((-1, 1), self.ends, ("right", "left"), strict=True):
            texts = self.totals(side)
            look: Json = {"dx": 4 * side, "align": align, "fontSize": theme.small}
            totals = Mark("text", x=end, y=range(len(end)), text=texts, fontWeight="bold", **look)
            yield totals.take(fitting(texts, np.inf, step) & np.isfinite(end))


def canvases(panels: list[Bars], page: Page) -> list[Canvas]:
    """All on one scale. The questions are named left of each row of panels."""
    names, abreast = panels[0].names, page.facets.columns if page.facets else 1
    width, _ = page.size(max(_USUAL_WIDTH, theme.scaled(0.75 * _USUAL_WIDTH)), 0)
    # On paper the questions share the width with the bars.
    beside = theme.scaled(_NARROWEST_NAME) + 0.25 * width * abreast
    room = min(beside if page.fitting else np.inf, theme.longest_name)
    most = _MOST_LINES
    if page.height:
        most = int(np.clip((page.height / len(names) - 2) // line_height(), 1, most))
    wrapped = ["\n".join(wrap(name, room, theme.text, most=most)) for name in names]
    texts = distinct(told_apart(names, wrapped, room, theme.text))
    lines = 1 + max(text.count("\n") for text in texts)
    step = max(theme.scaled(_STEP if len(names) <= 15 else 19), (lines + 0.5) * line_height())
    height = page.height or round(min(step * len(names), LARGEST_SIDE))
    frame = Frame(_domain(panels, width), (len(names) - 0.5, -0.5), width, height)
    questions, axis = list(_questions(texts, frame)), _axis(frame, page)
    return [
        Canvas(frame, [*bars.marks(frame), *(questions if k % abreast == 0 else ())], axis)
        for k, bars in enumerate(panels)
    ]


def _domain(panels: list[Bars], width: int) -> tuple[float, float]:
    """From end to end of the bars, with room for the numbers beyond them."""
    ends = np.nan_to_num([bars.ends for bars in panels])
    low, high = (float(ends.min()), float(ends.max())) if ends.any() else (-50, 50)
    texts = [text for bars in panels for side in (-1, 1) for text in bars.totals(side)]
    room = min(widest(texts, theme.small, bold=True) + 7, width / 3)
    beyond = (high - low) * room / (width - 2 * room)
    return low - beyond, high + beyond


def _axis(frame: Frame, page: Page) -> Axis:
    places = ticks(
        *frame.x, frame.width, spacing=min(theme.scaled(56), frame.width / 4), font_size=theme.text
    )
    # Shares grow both ways from the centre.
    label = f"format(abs(datum.value),'{page.scales['percent'].format or '~g'}')"
    shown = list(places[np.abs(places) <= 100])
    return Axis("Share (%)", ticks=shown, style={"labelExpr": label}, quantity="percent")


def _questions(texts: list[str], frame: Frame) -> Iterator[Mark | str]:
    step = frame.height / len(texts)
    every = math.ceil(theme.text / step)
    y = [k - text.count("\n") * line_height() / 2 / step for k, text in enumerate(texts)]
    # Just outside the frame, where a scale of the user's leaves them alone.
    x, _ = frame.to_data(-8, 0)
    look: Json = {"align": "right", "lineHeight": line_height(), "pinned": "xy"}
    yield Mark("text", x=float(x), y=y[::every], text=texts[::every], **look)
    if every > 1:
        yield "Some questions are named only in tooltips; a greater height names all."
