"""Diverging bars for rating scales."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Unpack, cast

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.ratings import Answers, Ratings
from mvgrammar.charts.categorical.likert_rows import of_groups, of_questions
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.columns import Column
from mvgrammar.data.contingency.counting import check_levels
from mvgrammar.data.contingency.rating_scale import RatingScale, levels_in
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.rows import Rows
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.tables import header_of, series_of
from mvgrammar.data.text import MISSING, distinct, text_of
from mvgrammar.data.weighted_base import base_notes
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.counts.bar_numbers import BarNumbers
from mvgrammar.layers.counts.diverging import DivergingBars
from mvgrammar.layers.counts.texts import Numbering, Numbers, count_texts, share_texts
from mvgrammar.layout.frame import Frame
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Percentages, Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.scale import over
from mvgrammar.settings.style import Style
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Sheet

_NEUTRAL = "#cfcfcf"


@takes_options
def likert(
    data: Table,
    columns: Any = None,
    *,
    levels: Any = None,
    neutral: Any = None,
    weights: Any = None,
    by: Hashable | None = None,
    sort: bool = True,
    numbers: Numbering = True,
    facet: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart | alt.VConcatChart:
    """Draw the answers to questions on one rating scale as diverging bars.

    Each bar is 100% of a question's answers. Negative ones lie left of the centre and positive
    ones right, with the neutral answer astride it. `ratings` gives the same shares as a table.

    Parameters
    ----------
    data, columns, levels, neutral, weights
        As in `ratings`. The `order` of a `Scale` can stand for `levels`.
    by
        A column whose groups each get a bar, one under another below each question.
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
    if by is not None:
        series_of(header, by, "by")
    # Copies, so that a chart drawn again shows the table as it was.
    data = data if is_lazy(data) else header
    data, columns, levels, neutral, weights = copy_of((data, columns, levels, neutral, weights))
    printed = Numbers.asked(numbers, "percent")
    survey = _Survey(data, columns, levels, neutral, weights, by, sort, printed)
    figure: Figure[Any] = Figure(survey.plan, columns_of(header), survey.split)
    figure = figure.asked(options, facet)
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
    by: Hashable | None
    sort: bool
    numbers: Numbers

    def _answers(self, scales: Scales, facets: list[Hashable]) -> Answers:
        if self.by in facets:
            raise DataError(f"{quote(self.by)} is in both by and facet. Leave it out of one.")
        by = facets if self.by is None else [*facets, self.by]
        arguments = self.data, self.columns, self.levels, self.weights, by
        return scales.once(self, lambda: Answers.of(*arguments))

    def split(self, scales: Scales, names: list[Hashable]) -> list[Scaled]:
        groups = self._answers(scales, names).groups[: len(names)]
        return [scales.column(series, "levels") for series in groups]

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

    def plan(self, page: Page) -> Plan:
        scales = page.scales
        if page.facets and page.facets.free:
            raise DataError("Every bar is 100%, so there are no axes to free. Leave out free=.")
        answers = self._answers(scales, [])
        rated = scales.once((self, "ratings"), lambda: self._ratings(scales, answers))
        column = _answer_column(scales, answers, rated)
        order = _by_agreement(rated) if self.sort else np.arange(len(answers.questions))
        parts = [np.arange(len(rated.counts))] if page.facets is None else page.facets.parts
        groups = None
        if self.by is not None:
            check_levels(answers.cells[0].variables[-1])
            groups = scales.column(answers.groups[-1], "levels").in_use()
        table = _table([_bars(rated, part, groups, order) for part in parts])
        questions = [answers.questions[k].name for k in order]
        titles = tuple(distinct(scales.title(name, share=np.inf) for name in questions))
        names = tuple(map(text_of, questions))
        question, group = np.divmod(table["row"].to_numpy(), len(groups.levels) if groups else 1)
        laid = of_groups(titles, groups.levels, page) if groups else of_questions(titles, page)
        y = Scaled("question", "category", laid.places[table["row"]].astype(float))
        if groups is None:
            y = replace(y, levels=titles, names=names)
        else:
            # The rows of a heading go by their question, and a bar by its group too.
            owners = np.searchsorted(laid.places, np.arange(laid.count)) // len(groups.levels)
            called = np.array(names, dtype=object)[owners]
            called[laid.places] = [f"{name}: {own}" for name in names for own in groups.names]
            y = replace(y, levels=tuple(distinct(called)), names=tuple(distinct(called)))
        # A scale that can't place the bars' left ends refuses them here.
        scales.lengths("percent", table["start"], "")
        x = replace(
            cast(Percentages, scales.lengths("percent", table["percent"], "Share (%)")),
            unsigned=True,
        )
        color, cells = column.take(table["code"].to_numpy()), answers.cells[0]
        hover = [
            ("Question", np.take(titles, question)),
            *([(groups.title, np.take(groups.levels, group))] if groups else []),
            (color.title, np.take(color.levels, color.codes)),
            ("Count", count_texts(cells.whole, table["count"].to_numpy())),
            ("Share", share_texts(table["percent"].to_numpy() / 100)),
            ("Answers", count_texts(cells.whole, table["answers"].to_numpy())),
        ]

        def texts(counts: str) -> list[str]:
            shares = (table[counts] / table["answers"]).to_numpy()
            return self.numbers.scaled(scales, cells.whole, table[counts].to_numpy(), shares)

        bars = DivergingBars("sum", "stack")
        printed = BarNumbers(
            bars, self.numbers, texts("count"), texts("positive"), texts("negative"), bold=True
        )
        rows = Rows.of(
            table.assign(
                question=np.take(names, question), answer=np.take(color.names, color.codes)
            )
        )
        # The line at zero goes behind the bars, so that it strikes through no number.
        layers = laid.guide, bars, printed, *page.added
        key = scales.key("color", column, symbolType="square")
        whole = Panel(x, y, rows, layers, color, key, hover=hover, scales=scales)
        panels = page.split(whole, [np.flatnonzero(table["facet"] == k) for k in range(len(parts))])
        abreast = page.facets.columns if page.facets else 1
        panels[::abreast] = [replace(p, layers=(*p.layers, laid.names)) for p in panels[::abreast]]
        sheet = Sheet(
            "Diverging bars of rating scales. Lengths show each answer's share.",
            [
                self._meaning(rated.scale, column),
                *_missing(answers, rated),
                *base_notes(cells.base),
            ],
            pick=key,
        )
        return Plan(panels, _Diverging(x, y, laid.size), sheet)

    def _meaning(self, scale: RatingScale, column: Scaled) -> str:
        note = "Shares are of those who rated each question."
        if not self.numbers:
            return note
        note += " The numbers at the ends add up each side"
        neutral = [text for text, side in zip(column.levels, scale.sides, strict=True) if not side]
        return note + "".join(f", without “{text}”" for text in neutral) + "."


def _bars(rated: Ratings, part: Ints, groups: Scaled | None, order: Ints) -> Ratings:
    """A facet's counts, with a row for each question in this order, and in it for each group."""
    codes = np.zeros(len(part), dtype=np.intp) if groups is None else groups.codes[part]
    counts = np.zeros((len(groups.levels) if groups else 1, *rated.counts.shape[1:]))
    np.add.at(counts, codes, rated.counts[part])
    return replace(rated, counts=counts.swapaxes(0, 1)[order].reshape(-1, counts.shape[-1]))


def _table(facets: list[Ratings]) -> pd.DataFrame:
    """A row for each answer given to each question in each facet, with its question's totals."""
    tables = []
    for facet, rated in enumerate(facets):
        row, code = at = np.nonzero(rated.rated)
        sides = {
            name: rated.rated @ (rated.scale.sides == side)
            for name, side in (("negative", -1), ("positive", 1))
        }
        totals = {
            name: sums[row] for name, sums in (sides | {"answers": rated.rated.sum(axis=1)}).items()
        }
        amounts = {
            "count": rated.rated[at],
            "percent": 100 * rated.shares[at],
            "start": 100 * rated.starts[at],
        }
        tables.append(pd.DataFrame({"facet": facet, "row": row, "code": code, **amounts, **totals}))
    return pd.concat(tables, ignore_index=True)


class _Diverging(Cartesian):
    """The questions are named by a layer, and no tick passes 100%."""

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        if channel == "y":
            return HIDDEN
        axis = super().axis(channel, panel, frame)
        places = np.array([at for at in axis.ticks or () if abs(self.x.shown(at)) <= 100])
        return replace(
            axis, ticks=places.tolist(), labels=[[text] for text in self.x.texts(places)]
        )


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
    return replace(Scaled.of(plain, replace(scale, order=None), "Answer"), ordered=True)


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
    counts = count_texts(answers.cells[0].whole, np.append(lost, rated.counts.sum()))
    parts = [
        f"{text} missing" if name == MISSING else f"{text} “{name}”"
        for name, text, count in zip(rated.others, counts, lost, strict=False)
        if count
    ]
    if len(parts) > 5:
        [total] = count_texts(answers.cells[0].whole, lost.sum(keepdims=True))
        parts = [f"{total} missing or off the scale"]
    [share] = share_texts(lost.sum(keepdims=True) / rated.counts.sum())
    kind = "weighted " if answers.cells[0].base else ""
    return [f"Not drawn: {', '.join(parts)} ({share} of {counts[-1]} {kind}answers)."]
