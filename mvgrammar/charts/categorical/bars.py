"""Bar charts of one categorical variable, or two."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.charts.categorical.counts import Counting, cell_rows, levels_of
from mvgrammar.data.arrays import Json, Table
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.text import distinct
from mvgrammar.layers.core.guides import Heading
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.counts.bar_numbers import BarNumbers
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.texts import Numbering, Numbers, cell_tooltip, share_texts, titles
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.text import shorten_all, text_width, widest
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Page, Plan
from mvgrammar.render.pipeline import render
from mvgrammar.scales.counts import column_of
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis, Channel
from mvgrammar.spec.canvas import Sheet

_WIDEST, _BAND = 560, 0.8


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
        partial(_plan, copy_of(given), position == "dodge", printed)
    )
    return render(figure.asked(width, height, title, palette, scales, style, facet))


def _plan(given: Any, dodged: bool, numbers: Numbers, counted: Counting, page: Page) -> Plan:
    parts, paint = counted.parts(page, None)
    model, scales = parts[0], page.scales
    within = None if given is None else model.positions(given, "given")
    if within and len(within) == len(model.variables):
        raise DataError(
            f"given={quote(given)} would make every bar 100%. Give one of two variables, "
            "or given=[] for proportions of the total."
        )
    # An empty facet has no bars, and any other has one for each cell.
    parts = [cells.completed() if cells.total else cells.take(slice(0)) for cells in parts]
    table = _table(parts, within, dodged)
    cells = replace(
        model, codes=np.vstack([p.codes for p in parts]), counts=table["count"].to_numpy()
    )
    name = "count" if within is None else "percent"
    lengths = scales.lengths(name, table[name], _quantity(cells, within))
    levels = levels_of(model.variables[0], cells.codes[:, 0])
    names = tuple(distinct(shorten_all(levels.levels, theme.longest_name, theme.text)))
    flat, size = _shape(names, model.size // len(names) if dodged else 1, page)

    def texts(prefix: str) -> list[str]:
        counts, percents = (table[f"{prefix}{each}"].to_numpy() for each in ("count", "percent"))
        if numbers and (printed := scales.computed(numbers.kind, [])).scale.format:
            amounts = counts if numbers.kind == "count" else percents
            return replace(printed, scale=Scale(format=printed.scale.format)).texts(amounts)
        return numbers.texts(cells, counts, percents / 100)

    # Shares of different wholes don't add up.
    has_tips = numbers and (dodged or not within or numbers.kind == "count")
    inside = texts("") if model.extra and not dodged else ()
    bars = Bars("sum", "dodge" if dodged else "stack")
    layers: list[Layer] = [bars, BarNumbers(bars, inside, texts("bar ") if has_tips else ())]
    if headed := flat and page.facets is None:
        # Beside the names of flat bars, their title would have to be turned and cut.
        back = min(widest(names, theme.text), text_width(levels.title, theme.heading, bold=True))
        layers.append(Heading(levels.title, back + 6))
    x, y = (lengths, levels) if flat else (levels, lengths)
    rows = cell_rows(cells, count=table["count"], percent=table["percent"])
    whole = Panel(x, y, rows, (*layers, *page.added), hover=_hover(parts), scales=scales)
    if paint is not None:
        color = replace(
            column_of(model, paint.axis), values=np.asarray(paint(cells.codes[:, -1]).values, float)
        )
        whole = replace(whole, color=color, key=paint.key)

    notes = numbers.notes(page.facets is not None) if within is None else []
    if within is not None and numbers.kind == "count":
        notes = ["The numbers on the bars are counts."]
    description = f"Bar chart of {titles(model.variables)}. Lengths show: {lengths.label}."
    places = np.split(np.arange(len(cells)), np.cumsum([len(part) for part in parts])[:-1])
    coordinates = _Named(x, y, size, "x" if flat else "y", names, titled=not headed)
    return Plan(page.split(whole, places), coordinates, Sheet(description, notes, pick=whole.key))


def _table(parts: list[Cells], within: list[int] | None, dodged: bool) -> pd.DataFrame:
    """Each cell's count and percent, and those of the whole bar that it is in."""
    tables = []
    for cells in parts:
        table = pd.DataFrame(
            {"count": cells.counts, "percent": 100 * np.nan_to_num(cells.shares(within or ()))}
        )
        bars = table if dodged else table.groupby(cells.codes[:, 0]).transform("sum")
        tables.append(table.join(bars.add_prefix("bar ")))
    return pd.concat(tables, ignore_index=True)


def _quantity(cells: Cells, within: list[int] | None) -> str:
    if within is None:
        return "Count" if cells.whole else "Weighted count"
    if not within:
        return "Share of the total (%)"
    return f"Share within {cells.variables[within[0]].title} (%)"


def _hover(parts: list[Cells]) -> list[tuple[Hashable, Any]]:
    def of(cells: Cells) -> Iterator[tuple[Hashable, Any]]:
        yield from cell_tooltip(cells)
        for axis in range(2 if cells.extra else 0):
            yield f"Share within {cells.variables[axis].title}", share_texts(cells.shares([axis]))

    entries = zip(*(of(cells) for cells in parts if cells.total), strict=True)
    return [(each[0][0], [text for _, texts in each for text in texts]) for each in entries]


def _shape(names: tuple[str, ...], abreast: int, page: Page) -> tuple[bool, tuple[int, int]]:
    """Whether the bars lie flat, and the panel's size, with so many side by side at each name."""
    levels, widest_side = len(names), page.size(_WIDEST, 0)[0]
    named = widest(names, theme.text) + 8
    roomy = max(named, 12 * abreast / _BAND, min(56, widest_side / levels))
    if named * levels > page.width if page.width else roomy * levels > widest_side + 1:
        step = max(
            theme.scaled(24 if levels <= 20 else 16),
            min(12 * abreast / _BAND, 720 / levels),
            3 * abreast / _BAND,
        )
        return True, page.size(420, min(step * levels, LARGEST_SIDE), keep="y")
    usual = max(roomy, min(30 * abreast / _BAND, widest_side / levels))
    across, along = page.size(max(usual * levels, 120), 280, keep="x")
    if page.fitting and not page.height:
        along = min(along, round(max(0.75 * across, theme.scaled(160))))
    return False, (across, along)


@dataclass(frozen=True, eq=False)
class _Named(Cartesian):
    """The bars' `names` are always level: the chart lies flat before they would be turned."""

    names: tuple[str, ...] = ()
    titled: bool = True

    @property
    def _every(self) -> int:
        return math.ceil(len(self.names) * theme.text / self.size[1]) if self.lengths == "x" else 1

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        if channel == self.lengths:
            return super().axis(channel, panel, frame)
        style: Json = {"labelLimit": 0}
        if self._every > 1:
            style["values"] = self.names[self._every // 2 :: self._every]
        return Axis(self.column(channel).title if self.titled else None, self.names, style=style)

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        yield from super().marks(panel, frame)
        if self._every > 1:
            yield "Some bars are named only in their tooltips; a greater height names all."
