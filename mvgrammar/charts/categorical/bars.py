"""Bar charts of one categorical variable, or two."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import altair as alt
import numpy as np

from mvgrammar.charts.categorical.counts import (
    Counting,
    Paint,
    cell_tooltip,
    share_texts,
    titles,
)
from mvgrammar.charts.categorical.numbers import Numbering, Numbers, fitting
from mvgrammar.data.arrays import Bools, Floats, Json, Table
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, check_choice, quote, warn
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.text import distinct
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.text import line_height, shorten, shorten_all, text_width, widest
from mvgrammar.layout.ticks import ticks
from mvgrammar.render.figure import Page
from mvgrammar.render.pipeline import render
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark

_WIDEST, _BAND, _THICKEST = 560, 0.8, 64


def bars(
    data: Table,
    x: Hashable,
    color: Hashable | None = None,
    *,
    weights: Any = None,
    given: Any = None,
    position: Literal["stack", "dodge"] = "stack",
    max_levels: int | None = None,
    numbers: Numbering = True,
    facet: Any = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart | alt.VConcatChart:
    """Draw counts, or conditional proportions, as bars.

    The bars lie flat when their names would not fit side by side.

    Parameters
    ----------
    data
        A table of rows, or a `crosstab`, whose counts are used.
    x
        The variable with a bar, or a group of bars, for each level.
    color
        A second variable, which divides each bar.
    weights, max_levels
        As in `crosstab`.
    given
        The name of `x` or of `color`, to draw proportions within each of its levels; or ``[]``
        for proportions of the total. By default, counts.
    position
        ``"stack"`` the colours, or ``"dodge"`` them side by side.
    numbers
        What the bars say: ``"count"``; ``"percent"``, within `given` or else of the total; True
        for whichever their lengths show; False or None for nothing.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    width, height
        The panel's size in pixels.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

    Returns
    -------
    altair.LayerChart
        With facets, an ``altair.VConcatChart``.

    Examples
    --------
    >>> flowers = iris.assign(wide=iris["sepalWidth"] > 3)
    >>> chart = mv.bars(flowers, "species", "wide", given="species")
    """
    check_choice("position", position, ("stack", "dodge"))
    options = {"weights": weights, "max_levels": max_levels, "color": color, "argument": "x"}
    printed = Numbers.asked(numbers, "count" if given is None else "percent")
    figure = Counting(data, [x], options).figure(
        partial(_lay_out, copy_of(given), position == "dodge", printed)
    )
    return render(figure.asked(width, height, title, palette, scales, style, facet))


def _lay_out(given: Any, dodged: bool, numbers: Numbers, counted: Counting, page: Page) -> Sheet:
    parts, paint = counted.parts(page, None)
    within = None if given is None else parts[0].positions(given, "given")
    if within and len(within) == len(parts[0].variables):
        raise DataError(
            f"given={quote(given)} would make every bar 100%. Give one of two variables, "
            "or given=[] for proportions of the total."
        )
    tables = [_Bars(cells.completed(), within, dodged, paint, numbers) for cells in parts]
    axis = page.scales["count" if within is None else "percent"]
    if axis.transform not in (None, "reverse") and parts[0].extra and not dodged:
        warn(
            f"On a {axis.transform} scale, the parts of a stacked bar can't be compared by their "
            "lengths. Use position='dodge'."
        )
    tallest = max(tables, key=lambda table: table.tips.max())
    shared, canvases = _panel(tallest, page), []
    for table in tables:
        free = (
            page.facets is not None and "yx"[shared.flat] in page.facets.free and table.tips.any()
        )
        panel = (
            replace(shared, limit=shared.limit * table.tips.max() / tallest.tips.max())
            if free
            else shared
        )
        canvases.append(_canvas(table, panel, headed=page.facets is None))
    description = f"Bar chart of {titles(parts[0].variables)}. Lengths show: {tallest.quantity}."
    notes = numbers.notes(page) if within is None else []
    if within is not None and numbers.kind == "count":
        notes = ["The numbers on the bars are counts."]
    return Sheet(canvases, description, notes, pick=paint.key if paint else None)


@dataclass(frozen=True, eq=False)
class _Bars:
    """What is drawn. `within` is None for counts, or the variables that shares are within."""

    cells: Cells
    within: list[int] | None
    dodged: bool
    paint: Paint | None
    numbers: Numbers

    @property
    def values(self) -> Floats:
        """The lengths: a row for each level of x, and a column for each colour."""
        cells = self.cells
        values = cells.counts if self.within is None else 100 * cells.shares(self.within)
        return np.nan_to_num(values).reshape(cells.shape[0], -1)

    @property
    def abreast(self) -> int:
        """The bars side by side at each level of x."""
        return self.values.shape[1] if self.dodged else 1

    @property
    def tips(self) -> Floats:
        return self.values.ravel() if self.dodged else self.values.sum(axis=1)

    @property
    def names(self) -> tuple[str, ...]:
        texts = self.cells.variables[0].texts()
        return tuple(distinct(shorten_all(texts, theme.longest_name, theme.text)))

    @property
    def quantity(self) -> str:
        if self.within is None:
            return "Count" if self.cells.whole else "Weighted count"
        if not self.within:
            return "Share of the total (%)"
        return f"Share within {self.cells.variables[self.within[0]].title} (%)"

    def texts(self, of_tips: bool) -> list[str]:
        """The number of each part of a bar, or of each whole bar."""
        amounts = np.nan_to_num([self.cells.counts, self.cells.shares(self.within or ())])
        if of_tips and not self.dodged:
            amounts = amounts.reshape(2, len(self.values), -1).sum(axis=2)
        return self.numbers.texts(self.cells, *amounts)

    @property
    def has_totals(self) -> bool:
        """Whether the tips get a number: shares of different wholes don't add up."""
        adds_up = self.dodged or not self.within or self.numbers.kind == "count"
        return bool(self.numbers) and adds_up


@dataclass(frozen=True)
class _Panel:
    """Pixels across the levels and along the bars, and the value at the far end."""

    flat: bool
    across: int
    along: int
    limit: float

    def place(self, level: Any, value: Any, suffix: str = "") -> dict[str, Any]:
        x, y = (value, level) if self.flat else (level, value)
        return {f"x{suffix}": x, f"y{suffix}": y}

    def fits(self, texts: list[str], across: float, along: Any = np.inf) -> Bools:
        """Which texts fit in a box of these pixels."""
        return fitting(texts, *((along, across) if self.flat else (across, along)))


def _panel(table: _Bars, page: Page) -> _Panel:
    levels, widest_side = len(table.names), page.size(_WIDEST, 0)[0]
    named = widest(table.names, theme.text) + 8
    roomy = max(named, 12 * table.abreast / _BAND, min(56, widest_side / levels))
    flat = named * levels > page.width if page.width else roomy * levels > widest_side + 1
    if flat:
        step = max(
            theme.scaled(24 if levels <= 20 else 16), min(12 * table.abreast / _BAND, 720 / levels)
        )
        step = max(step, 3 * table.abreast / _BAND)
        along, across = page.size(420, min(step * levels, LARGEST_SIDE), keep="y")
    else:
        usual = max(roomy, min(30 * table.abreast / _BAND, widest_side / levels))
        across, along = page.size(max(usual * levels, 120), 280, keep="x")
        if page.fitting and not page.height:
            along = min(along, round(max(0.75 * across, theme.scaled(160))))
    room = (
        widest(table.texts(of_tips=True), theme.small) if flat else line_height(theme.small)
    ) + 4
    stretch = along / max(along - room, along / 2) if table.has_totals else 1
    return _Panel(flat, round(across), round(along), float(table.tips.max()) * stretch)


def _canvas(table: _Bars, panel: _Panel, headed: bool) -> Canvas:
    levels, notes = len(table.names), []
    style: Json = {"labelLimit": 0}
    if panel.flat and (every := math.ceil(levels * theme.text / panel.across)) > 1:
        style["values"] = table.names[every // 2 :: every]
        notes.append("Some bars are named only in their tooltips; a greater height names all.")
    title = table.cells.variables[0].title
    names = Axis(None if panel.flat and headed else title, table.names, style=style)
    whole = table.within is None and table.cells.whole
    font_size = theme.text if panel.flat else None
    values = ticks(0, panel.limit, panel.along, font_size=font_size, whole=whole)
    amounts = Axis(
        table.quantity, ticks=list(values), quantity="count" if table.within is None else "percent"
    )
    marks = [*(_marks(table, panel) if table.cells.total else ()), *notes]
    if panel.flat:
        frame = Frame((0, panel.limit), (levels - 0.5, -0.5), panel.along, panel.across)
        return Canvas(
            frame, [*marks, *[_heading(title, table.names, frame)] * headed], amounts, names
        )
    frame = Frame((-0.5, levels - 0.5), (0, panel.limit), panel.across, panel.along)
    return Canvas(frame, marks, names, amounts)


def _heading(title: str, names: tuple[str, ...], frame: Frame) -> Mark:
    """The title over the names of flat bars: beside them, it would have to be turned and cut."""
    back = min(widest(names, theme.text), text_width(title, theme.heading, bold=True)) + 6
    text = shorten(title, back + frame.width, theme.heading, bold=True)
    look: Json = {
        "align": "left",
        "baseline": "bottom",
        "fontSize": theme.heading,
        "fontWeight": "bold",
    }
    return Mark(
        "text",
        x=0,
        y=frame.y[1],
        dx=-round(back),
        dy=-3,
        text=text,
        pinned="xy",
        tooltip=(),
        **look,
    )


def _marks(table: _Bars, panel: _Panel) -> Iterator[Mark]:
    cells, values, paint = table.cells, table.values, table.paint
    step = panel.across / len(values)
    thickness = min(_BAND / table.abreast, _THICKEST / step)
    middles = cells.codes[:, 0].astype(float)
    if table.abreast > 1:
        middles += (cells.codes[:, 1] - (table.abreast - 1) / 2) * thickness
    # Stacks read in the legend's order: from the left, or from the top.
    stacked = np.cumsum(values, 1) if panel.flat else np.cumsum(values[:, ::-1], 1)[:, ::-1]
    ends, lengths = (values if table.dodged else stacked).ravel(), values.ravel()
    tooltip = cell_tooltip(cells)
    for axis in range(2 if cells.extra else 0):
        within = f"Share within {cells.variables[axis].title}"
        tooltip.append((within, share_texts(cells.shares([axis]))))
    yield Mark(
        "rect",
        color=paint(cells.codes[:, -1]) if paint else theme.rows,
        tooltip=tooltip,
        **panel.place(middles - thickness / 2, ends - lengths),
        **panel.place(middles + thickness / 2, ends, "2"),
    )
    if table.has_totals:
        room = step if table.abreast == 1 else thickness * step
        yield from _tips(table, panel, middles if table.dodged else np.unique(middles), room)
    if paint and cells.extra and not table.dodged:
        texts = table.texts(of_tips=False)
        shown = panel.fits(texts, thickness * step, lengths / panel.limit * panel.along - 2)
        codes = cells.codes[shown, -1]
        yield Mark(
            "text",
            text=np.array(texts)[shown],
            fontSize=theme.small,
            color=paint.ink(codes),
            group=paint(codes),
            **panel.place(middles[shown], (ends - lengths / 2)[shown]),
        )


def _tips(table: _Bars, panel: _Panel, middles: Floats, room: float) -> Iterator[Mark]:
    """Each bar's value beyond its end, if there is room for them all."""
    texts = table.texts(of_tips=True)
    if panel.fits(texts, room).all():
        beyond = {"dx": 3, "align": "left"} if panel.flat else {"dy": -2, "baseline": "bottom"}
        place: Json = panel.place(middles, table.tips) | beyond
        yield Mark("text", text=texts, fontSize=theme.small, color=theme.muted, **place)
