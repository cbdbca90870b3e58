"""Several charts as one figure, as a paper prints it."""

import itertools
import math
import string
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from typing import Any, Literal, TypeAlias, cast

import altair as alt
import numpy as np

from mvgrammar.charts.joined.parts import Box, Other, Ours, Part, agree_on_colors, blank, joined
from mvgrammar.charts.joined.plain import plain_config
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, check_choice, check_whole, count, quote
from mvgrammar.data.text import text_of
from mvgrammar.layout.frame import LARGEST_SIDE
from mvgrammar.render.figure import Figure
from mvgrammar.render.sharing import check_charts, following, together
from mvgrammar.render.subclasses import parts_in, recipe_of
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.theme import theme
from mvgrammar.spec.compose import legends_alone
from mvgrammar.spec.furniture import PADDING, at_corner, packed
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.selections import Pick
from mvgrammar.spec.text import safe
from mvgrammar.spec.titles import Title

Tags: TypeAlias = Literal["a", "A"] | Sequence[str] | None
_APART = 16  # pixels


def figure(
    *charts: alt.TopLevelMixin,
    columns: int | None = None,
    width: Length | None = None,
    tags: Tags = "a",
    title: str | None = None,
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
    width
        The whole figure's, as in ``"180mm"``, or in pixels. Each chart is laid out again to fit,
        and text keeps its size. Wider charts get wider columns.
    tags
        ``"a"`` or ``"A"`` for letters, a list of your own, or None. Letters run on through a
        figure within this one, unless that has ``tags=None``.
    title
        The title of the whole.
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
    if columns is None:
        columns = len(charts) if len(charts) <= 3 else 2
    check_whole("columns", columns)
    if isinstance(tags, str | None) or not isinstance(tags, Iterable):
        check_choice("tags", tags, ("a", "A", None))
    else:
        tags = [text_of(tag) for tag in tags]
    plan = _Plan(int(columns), tags)
    whole: Figure[Any] = Figure(None).asked(width, None, title, None, scales, style)
    return cast(alt.VConcatChart, together(plan.join, whole, charts, plan))


@dataclass(frozen=True)
class _Plan:
    columns: int
    tags: Tags

    def join(self, whole: Figure[Any], charts: list[Any]) -> tuple[Json, Json]:
        if whole.height is not None:
            raise DataError("A figure's height follows from its charts'. Give them a height.")
        leaves: list[Ours | Other] = []
        grid = self._grid(charts, self._tags(), leaves, whole.title)
        if isinstance(self.tags, list) and len(self.tags) != (
            found := sum(own.tag is not None for own in leaves)
        ):
            raise DataError(
                f"tags has {count(len(self.tags), 'tag')}, and the figure {count(found, 'panel')}."
            )
        room = None
        if whole.width is not None:
            room = round(pixels_of("width", whole.width, 60, LARGEST_SIDE)) - 2 * PADDING
        agree_on_colors(leaves, whole.settings)
        chart = _with_legends(grid, [leaf for leaf in leaves if isinstance(leaf, Ours)], room)
        told = [
            (own.tag, own.chart.description)
            for own in leaves
            if isinstance(own.chart.description, str)
        ]
        description = " ".join(f"({tag}) {text}" if tag else text for tag, text in told)
        top = alt.VConcatChart(vconcat=[chart], description=safe(description or "Figure."))
        properties = {
            name: value for name, value in top._kwds.items() if value is not alt.Undefined
        }
        return properties, plain_config() if any(isinstance(own, Other) for own in leaves) else {}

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
        title: Title | None = None,
    ) -> "_Grid":
        parts: list[Part] = []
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
            figure = recipe.figure if recipe else None
            if recipe and figure and isinstance(plan := recipe.plan, _Plan):
                own = plan._tags() if isinstance(plan.tags, list) else tags
                if plan.tags is None:
                    own = chain([next(tags)], itertools.repeat(None))
                parts.append(plan._grid(following(figure, recipe.parts), own, leaves, figure.title))
            elif joins and recipe is None and chart.title is alt.Undefined:
                plan = _Plan(len(joins) if isinstance(chart, alt.HConcatChart) else 1, None)
                parts.append(plan._grid([_with_params(own, chart) for own in joins], tags, leaves))
            else:
                drawable = figure is not None and figure.plan is not None
                leaves.append(
                    Ours(chart, figure, next(tags))
                    if figure and drawable
                    else Other(chart, next(tags))
                )
                parts.append(leaves[-1])
        return _Grid(parts, min(self.columns, len(parts)), title)


@dataclass(frozen=True, eq=False)
class _Grid:
    """Parts row by row. Frames start level in a row, and flush in a column."""

    parts: Sequence[Part]
    columns: int
    title: Title | None

    @cached_property
    def _natural(self) -> list[Box]:
        return [part.box(None) for part in self.parts]

    def _by_column(self, values: Iterable[float]) -> Floats:
        own = np.array(list(values))
        return np.array([own[k :: self.columns].max() for k in range(self.columns)])

    def box(self, room: int | None, left: float = 0, deep: float | None = None) -> Box:
        boxes, apart, columns = self._natural, round(theme.scaled(_APART)), self.columns
        rooms: list[int | None] = [None] * columns
        if room is not None:
            # A narrow chart needs as much for its axis as a wide one.
            shares = self._by_column(box.size[0] ** 0.75 for box in boxes).cumsum()
            edges = np.rint((room - apart * (columns - 1)) * shares / shares[-1])
            rooms = np.diff(edges, prepend=0).astype(int).tolist()
            boxes = [part.box(rooms[k % columns]) for k, part in enumerate(self.parts)]
        lefts = self._by_column(box.inset[0] for box in boxes)
        lefts[0] = max(lefts[0], left)
        rows = []
        for start in range(0, len(boxes), columns):
            line = list(zip(self.parts[start:], boxes[start:], rooms, lefts, strict=False))
            depth = max(box.deep for _, box, _, _ in line)
            rows.append(
                [
                    box
                    if (box.inset[0], box.deep) == (inset, depth)
                    else part.box(own, inset, depth)
                    for part, box, own, inset in line
                ]
            )

        tops = [max(box.inset[1] for box in row) for row in rows]
        widths = self._by_column(box.size[0] for row in rows for box in row)
        heights = [
            max(box.size[1] + top - box.inset[1] for box in row)
            for row, top in zip(rows, tops, strict=True)
        ]
        width = widths.sum() + apart * (columns - 1)
        title = self.title and self.title.wrapped(width)
        head = title.height if title else 0

        def chart(above: int) -> Any:
            drawn = []
            for k, (row, top) in enumerate(zip(rows, tops, strict=True)):
                cells = [
                    joined(
                        "hconcat",
                        [
                            *blank(box.lead * (box is not row[0])),
                            box.chart(round(top - box.inset[1]) + above * (k == 0)),
                            *blank(round(own - box.size[0])),
                        ],
                        0,
                    )
                    for box, own in zip(row, widths, strict=False)
                ]
                drawn.append(joined("hconcat", cells, apart))
            whole = joined("vconcat", drawn, apart)
            return (
                alt.VConcatChart(vconcat=[whole], title=title.spec | {"frame": "bounds"})
                if title
                else whole
            )

        size = np.array([width, sum(heights) + apart * (len(rows) - 1) + head])
        return Box(size, np.array([lefts[0], tops[0] + head]), 0, chart)


def _with_legends(grid: _Grid, ours: list[Ours], room: int | None) -> Any:
    """The grid, and beside or below it the legends that several of its charts have."""
    legends = [legend for own in ours for legend, _ in own.natural.legends]
    times = Counter(legend.identity for legend in legends)
    shared = {
        legend.identity: Legend(legend.keys) for legend in legends if times[legend.identity] > 1
    }
    for own in ours:
        own.shared = shared
    if not shared:
        return grid.box(room).chart(0)
    side = theme.style.legend if isinstance(theme.style.legend, str) else "bottom"
    upright = side in ("left", "right")
    box = None if upright else grid.box(room)
    placed, (width, height) = packed(
        list(shared.values()), upright, math.inf if box is None else box.size[0] - box.inset[0]
    )
    width, apart = math.ceil(width), round(theme.scaled(10))
    box = box or grid.box(room and room - width - apart)
    picks = [
        Pick(own.natural.sheet.pick)
        for own in ours
        if own.natural.sheet.pick and own.natural.sheet.pick.levels
    ]
    key = alt.LayerChart(
        **legends_alone(
            [(legend, at_corner(at)) for legend, at in placed],
            picks,
            width,
            math.ceil(height),
        )
    )
    order = [box.chart(0), key][:: 1 if side in ("right", "bottom") else -1]
    return joined("hconcat" if upright else "vconcat", order, apart)


def _with_params(part: Any, whole: Any) -> Any:
    """A part of a join, with the parameters that Altair lifted out of it."""
    if whole.params is alt.Undefined and whole.data is alt.Undefined:
        return part
    part = part.copy(deep=False)
    part.params = whole.params
    if part.data is alt.Undefined:
        part.data = whole.data
    return part
