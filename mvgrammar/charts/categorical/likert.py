"""Diverging bars for rating scales."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.counts.ratings import Answers, Ratings
from mvgrammar.charts.categorical.counts import count_texts, share_texts
from mvgrammar.charts.categorical.likert_bars import Bars, canvases
from mvgrammar.charts.categorical.numbers import Numbering, Numbers
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.columns import Column
from mvgrammar.data.contingency.rating_scale import RatingScale, levels_in
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_choice
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.tables import header_of
from mvgrammar.data.text import MISSING, distinct
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.defaults import ScalesByColumn, Settings, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.scale import over
from mvgrammar.settings.style import Style
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet

_NEUTRAL = "#cfcfcf"


def likert(
    data: Table,
    columns: Any = None,
    *,
    levels: Any = None,
    neutral: Any = None,
    weights: Any = None,
    sort: bool = True,
    numbers: Numbering = True,
    facet: Any = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart | alt.VConcatChart:
    """Draw the answers to questions on one rating scale as diverging bars.

    Each bar is 100% of a question's answers. Negative ones lie left of the centre and positive
    ones right, with the neutral answer astride it. `ratings` gives the same shares as a table.

    Parameters
    ----------
    data, columns, levels, neutral, weights
        As in `ratings`. The `order` of a `Scale` can stand for `levels`.
    sort
        Put the questions with the largest share of positive answers first. False keeps the order
        of `columns`.
    numbers
        ``"percent"`` or True prints each answer's share, and each side's at the ends of the bar.
        ``"count"`` prints counts, and False or None nothing.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    width, height
        The panel's size in pixels, without the questions and the legend.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`. A question's ``title`` is its
        text. The scale of ``"answer"`` serves all the questions, and ``"percent"`` is the axis.

    Returns
    -------
    altair.LayerChart
        With facets, an ``altair.VConcatChart``.

    Examples
    --------
    >>> sizes = iris[["sepalWidth", "petalWidth"]].round()
    >>> chart = mv.likert(sizes, ["sepalWidth", "petalWidth"], levels=range(5))
    """
    check_choice("sort", sort, (True, False))
    header = header_of(data)
    # Copies, so that a chart drawn again shows the table as it was.
    data = data if is_lazy(data) else header
    data, columns, levels, neutral, weights = copy_of((data, columns, levels, neutral, weights))
    printed = Numbers.asked(numbers, "percent")
    survey = _Survey(data, columns, levels, neutral, weights, sort, printed)
    names = [*header.columns, *(name for name in header.index.names if name is not None)]
    figure: Figure[Any] = Figure(survey.lay_out, names, survey.split)
    figure = figure.asked(width, height, title, palette, scales, style, facet)
    # A level legend reads in the order of the bars.
    usual = figure.usual.over(Settings(Style(legend="bottom")))
    chart: alt.LayerChart | alt.VConcatChart = render(replace(figure, usual=usual))
    return chart


@dataclass(frozen=True, eq=False)
class _Survey:
    data: Table
    columns: Any
    levels: Any
    neutral: Any
    weights: Any
    sort: bool
    numbers: Numbers

    def _answers(self, scales: Scales, by: list[Hashable]) -> Answers:
        arguments = self.data, self.columns, self.levels, self.weights, by
        return scales.once(self, lambda: Answers.of(*arguments))

    def split(self, scales: Scales, names: list[Hashable]) -> list[Scaled]:
        return [scales.column(series, "levels") for series in self._answers(scales, names).groups]

    def _ratings(self, scales: Scales, answers: Answers) -> Ratings:
        names, levels = ["answer", *(q.name for q in answers.questions)], self.levels
        if levels is not None:
            for name in names:
                scales.limited(name, ["order"], "levels= gives the order")
        elif order := next((scales[name].order for name in names if scales[name].order), None):
            levels = order
            if any(question.dtype.ordered for question in answers.questions):
                # As in other charts, the levels listed come first.
                known = levels_in(answers.questions) or order
                levels = list(dict.fromkeys([*(text for text in order if text in known), *known]))
        return Ratings.of(answers, levels, self.neutral)

    def lay_out(self, page: Page) -> Sheet:
        scales = page.scales
        if page.facets and page.facets.free:
            raise DataError("Every bar is 100%, so there are no axes to free. Leave out free=.")
        answers = self._answers(scales, [])
        rated = scales.once((self, "ratings"), lambda: self._ratings(scales, answers))
        column = _answer_column(scales, answers, rated)
        key = scales.key("color", column, symbolType="square")
        order = _by_agreement(rated) if self.sort else np.arange(len(answers.questions))
        names = distinct(scales.title(answers.questions[k].name) for k in order)
        parts = [np.array([0])] if page.facets is None else page.facets.parts
        panels = [replace(rated, counts=rated.counts[part].sum(axis=0)[order]) for part in parts]
        bars = [Bars(own, answers.cells[0], names, column, key, self.numbers) for own in panels]
        notes = [self._meaning(rated.scale, column), *_missing(answers, rated)]
        description = "Diverging bars of rating scales. Lengths show each answer's share."
        return Sheet(canvases(bars, page), description, notes, pick=key)

    def _meaning(self, scale: RatingScale, column: Scaled) -> str:
        note = "Shares are of those who rated each question."
        if not self.numbers:
            return note
        note += " The numbers at the ends add up each side"
        neutral = [text for text, side in zip(column.levels, scale.sides, strict=True) if not side]
        return note + "".join(f", without “{text}”" for text in neutral) + "."


def _answer_column(scales: Scales, answers: Answers, rated: Ratings) -> Scaled:
    """The answers under the scale of "answer", and then of any question."""
    scales.colored_by("answer")
    levels = rated.scale.levels
    plain = Column("answer", "category", np.arange(len(levels), dtype=float), levels)
    scale = scales.levels(plain, held=rated.others).scale
    for question in answers.questions:
        own = scales.levels(replace(plain, name=question.name), held=rated.others).scale
        scale = over(scale, replace(own, title=None))
    given = scale.colors
    if given is None or isinstance(given, Mapping) or colors.is_ramp(given):
        stops = colors.colors_of("palette", given) if isinstance(given, str) else theme.diverging
        usual = dict(zip(levels, _diverging(stops, rated.scale), strict=True))
        scale = replace(scale, colors=usual | (dict(given) if isinstance(given, Mapping) else {}))
    return Scaled.of(plain, replace(scale, order=None), "Answer")


def _diverging(stops: Any, scale: RatingScale) -> list[str]:
    """Answers as far from the centre are as dark, and none is as pale as the neutral one."""
    steps = np.ceil(np.abs(np.arange(len(scale.levels)) - scale.center))
    places = 0.5 + scale.sides * (0.05 + 0.42 * steps / max(steps.max(), 1.3))
    shades = colors.visible(colors.ramp(stops, places))
    return [shade if side else _NEUTRAL for shade, side in zip(shades, scale.sides, strict=True)]


def _by_agreement(rated: Ratings) -> Ints:
    """Most positive answers first, over all the groups; and then fewest negative ones."""
    shares = np.nan_to_num(replace(rated, counts=rated.counts.sum(axis=0)).shares, nan=-1)
    negative, positive = ((shares @ (rated.scale.sides == side)).round(12) for side in (-1, 1))
    return np.lexsort([negative, -positive])


def _missing(answers: Answers, rated: Ratings) -> list[str]:
    lost: Floats = rated.counts.sum(axis=(0, 1))[len(rated.scale.levels) :]
    if not lost.any():
        return []
    counts = count_texts(answers.cells[0], np.append(lost, rated.counts.sum()))
    parts = [
        f"{text} missing" if name == MISSING else f"{text} “{name}”"
        for name, text, count in zip(rated.others, counts, lost, strict=False)
        if count
    ]
    if len(parts) > 5:
        parts = [
            f"{count_texts(answers.cells[0], lost.sum(keepdims=True))[0]} missing or off the scale"
        ]
    [share] = share_texts(lost.sum(keepdims=True) / rated.counts.sum())
    return [f"Not drawn: {', '.join(parts)} ({share} of {counts[-1]} answers)."]
