"""Several charts as one figure, as a paper prints it."""

import itertools
import math
import string
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, product
from typing import Any, Literal, TypeAlias, cast

import altair as alt

from mvgrammar.charts.joined.arranging import Arranged
from mvgrammar.charts.joined.cells import Cell, from_letters, in_rows
from mvgrammar.charts.joined.parts import Other, Ours, Part, Slot, agree_on_colors
from mvgrammar.charts.joined.plain import plain_config
from mvgrammar.charts.joined.shared_keys import with_shared_legends
from mvgrammar.data.errors import DataError, check_choice, check_number, check_whole, count, quote
from mvgrammar.data.text import text_of
from mvgrammar.layout.frame import LARGEST_SIDE
from mvgrammar.render.figure import Figure
from mvgrammar.render.options import Options
from mvgrammar.render.screens import abreast, narrowed
from mvgrammar.render.sharing import (
    Joined,
    check_charts,
    following,
    selectable_in,
    together,
    within,
)
from mvgrammar.render.subclasses import parts_in, recipe_of
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.spec.compose import pinned_at
from mvgrammar.spec.furniture import PADDING
from mvgrammar.spec.text import safe
from mvgrammar.spec.titles import Words

Tags: TypeAlias = Literal["a", "A"] | Sequence[str] | None


def figure(
    *charts: alt.TopLevelMixin,
    columns: int | None = None,
    layout: str | None = None,
    widths: Sequence[float] | None = None,
    width: Length | None = None,
    height: Length | None = None,
    tags: Tags = "a",
    title: Any = None,
    subtitle: str | None = None,
    caption: str | None = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.VConcatChart:
    """Lay charts out as one figure: frames aligned, panels tagged, and each shared legend once.

    Parameters
    ----------
    *charts
        Any of our charts, other figures, and plain Altair charts.
    columns
        How many charts stand in a row. By default up to three, and two if there are more.
    layout
        Instead, a letter for each chart, in their order, as in ``"aab;cdd"``. A chart takes all the
        places of its letter, ``;`` starts a row, and ``.`` is an empty place.
    widths
        The columns' ratios. By default those of a `layout` are equal, and otherwise wider charts
        get wider columns.
    width, height
        The whole picture's, as in ``"180mm"`` or ``"1920px"``, or in pixels. Each chart is laid out
        again to fit, and text keeps its size.
    tags
        ``"a"`` or ``"A"`` for letters, a list of your own, or None. Letters run on through a
        figure within this one, unless that has ``tags=None``.
    title, subtitle, caption
        Text above and below. The title may be a list of lines, or an ``altair.Title``.
    scales, style
        For all the charts, where their own arguments are silent.

    Returns
    -------
    altair.VConcatChart

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> charts = mv.biplot(fit, color="species"), mv.scree(fit)
    >>> paper = mv.figure(*charts, width="180mm", style=mv.Style(font_size="7pt"))
    >>> mv.save(paper, folder / "figure-1.pdf")
    """
    check_charts("figure", charts)
    if layout is not None:
        if columns is not None:
            raise DataError("layout and columns both arrange the charts. Give one of them.")
        cells, shape = from_letters(layout, len(charts))
        widths = [1] * shape[1] if widths is None else widths
    else:
        if columns is not None:
            check_whole("columns", columns)
        cells, shape = _in_columns(len(charts), columns or (len(charts) if len(charts) <= 3 else 2))
    if widths is not None:
        widths = _ratios(widths, shape[1])
    if isinstance(tags, str | None) or not isinstance(tags, Iterable):
        check_choice("tags", tags, ("a", "A", None))
    else:
        tags = [text_of(tag) for tag in tags]
    plan = _Plan(cells, shape, widths, tags)
    words = Options(title=title, subtitle=subtitle, caption=caption)
    whole: Figure[Any] = Figure(None).asked(
        words | Options(width=width, height=height, scales=scales, style=style)
    )
    return cast(alt.VConcatChart, together(plan.join, whole, charts, plan))


def _ratios(widths: Any, columns: int) -> list[float]:
    ratios = list(widths) if isinstance(widths, Iterable) and not isinstance(widths, str) else []
    if len(ratios) != columns:
        raise DataError(
            f"widths={quote(widths)} must have a number for each of {count(columns, 'column')}."
        )
    for ratio in ratios:
        check_number("widths", ratio, 1e-3)
    return ratios


def _in_columns(charts: int, columns: int) -> tuple[list[Cell], tuple[int, int]]:
    columns = min(int(columns), charts)
    return in_rows(charts, columns), (math.ceil(charts / columns), columns)


@dataclass(frozen=True)
class _Plan:
    cells: Sequence[Cell]
    shape: tuple[int, int]
    widths: Sequence[float] | None
    tags: Tags

    def join(self, whole: Figure[Any], charts: Sequence[Any]) -> Joined:
        leaves: list[Ours | Other] = []
        grid = self._grid(charts, self._tags(), leaves, whole, Words())
        if isinstance(self.tags, list) and len(self.tags) != (
            found := sum(own.tag is not None for own in leaves)
        ):
            raise DataError(
                f"tags has {count(len(self.tags), 'tag')}, and the figure {count(found, 'panel')}."
            )
        width, height = (
            None
            if length is None
            else round(pixels_of(name, length, 60, LARGEST_SIDE)) - 2 * PADDING
            for name, length in (("width", whole.width), ("height", whole.height))
        )
        agree_on_colors(leaves, whole.settings)
        # On a phone, a legend under the last chart would be far out of sight of the first.
        is_stacked = abreast(2, whole.screen) == 1
        ours = [leaf for leaf in leaves if isinstance(leaf, Ours)]
        keyed = grid if is_stacked else with_shared_legends(grid, ours)
        words = Words(whole.title, whole.caption)
        page = (
            Arranged([keyed], *_in_columns(1, 1), [1] if width else None, words)
            if words != Words()
            else keyed
        )
        box = page.box(Slot(width, height), draft=False)
        properties = pinned_at(box.pieces(0))
        told = [
            (own.tag, own.chart.description)
            for own in leaves
            if isinstance(own.chart.description, str)
        ]
        description = " ".join(f"({tag}) {text}" if tag else text for tag, text in told)
        properties["description"] = safe(description or "Figure.")
        config = plain_config() if any(isinstance(leaf, Other) for leaf in leaves) else {}
        drawn = [leaf.chart for leaf in leaves]
        return Joined(properties, drawn, round(box.size[0] + 2 * PADDING), config)

    def _tags(self) -> Iterator[str | None]:
        if isinstance(self.tags, list):
            return chain(self.tags, itertools.repeat(""))
        if self.tags is None:
            return itertools.repeat(None)
        letters = string.ascii_lowercase if self.tags == "a" else string.ascii_uppercase
        return ("".join(own) for n in itertools.count(1) for own in product(letters, repeat=n))

    def _grid(
        self,
        charts: Sequence[Any],
        tags: Iterator[str | None],
        leaves: list[Ours | Other],
        whole: Figure[Any],
        words: Words,
    ) -> Arranged:
        parts: list[Part] = []
        cells, shape, widths = self.cells, self.shape, self.widths
        if whole.screen is not None:
            columns = abreast(min(shape[1], len(charts)), whole.screen)
            if columns < shape[1]:
                cells, shape = _in_columns(len(charts), columns)
            whole, widths = replace(whole, screen=whole.screen // columns), [1] * columns
        for chart in charts:
            if top := [
                key
                for key in ("config", "background", "padding", "autosize")
                if chart._get(key) is not alt.Undefined
            ]:
                raise DataError(
                    f"A chart with {quote(top[0])} can't be part of a figure. Set it on the figure."
                )
            recipe, joins = recipe_of(chart), parts_in(chart)
            # Our charts are drawn just once, when their places are known.
            figure = within(whole, recipe.figure) if recipe and recipe.figure else None
            if figure and whole.screen is not None:
                figure = replace(figure, screen=whole.screen)
            if figure and whole.link and selectable_in(chart):
                figure = replace(figure, link=whole.link)
            if recipe and figure and isinstance(plan := recipe.plan, _Plan):
                own = plan._tags() if isinstance(plan.tags, list) else tags
                if plan.tags is None:
                    own = chain([next(tags)], itertools.repeat(None))
                around = Words(figure.title, figure.caption)
                parts.append(plan._grid(recipe.parts, own, leaves, figure, around))
            elif joins and recipe is None and chart.title is alt.Undefined:
                columns = len(joins) if isinstance(chart, alt.HConcatChart) else 1
                plan = _Plan(*_in_columns(len(joins), columns), None, None)
                joins = [_with_params(own, chart) for own in joins]
                parts.append(plan._grid(joins, tags, leaves, whole, Words()))
            else:
                drawable = figure is not None and figure.plan is not None
                if whole.screen is not None and not drawable:
                    chart = narrowed(chart, whole.screen)
                leaves.append(
                    Ours(chart, figure, next(tags))
                    if figure and drawable
                    else Other(following(whole, chart), next(tags))
                )
                parts.append(leaves[-1])
        return Arranged(parts, cells, shape, widths, words)


def _with_params(part: Any, whole: Any) -> Any:
    """A part of a join, with the parameters that Altair lifted out of it."""
    if whole.params is alt.Undefined and whole.data is alt.Undefined:
        return part
    part = part.copy(deep=False)
    part.params = whole.params
    if part.data is alt.Undefined:
        part.data = whole.data
    return part
