"""Bar charts of one categorical variable, or two."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, Literal, Unpack

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.charts.categorical.bar_plan import bar_plan
from mvgrammar.charts.categorical.choices import choices_figure
from mvgrammar.charts.categorical.counts import Counting, cell_rows, levels_of
from mvgrammar.data.arrays import Table
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.snapshots import copy_of
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.counts.bar_numbers import BarNumbers
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.texts import Numbering, Numbers, cell_tooltip, share_texts, titles
from mvgrammar.render.figure import Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.counts import column_of
from mvgrammar.spec.canvas import Sheet


@takes_options
def bars(
    data: Table,
    x: Hashable | list[Any],
    color: Hashable | None = None,
    *,
    weights: Any = None,
    given: Any = None,
    position: Literal["stack", "dodge"] = "stack",
    max_levels: int | None = None,
    numbers: Numbering = True,
    facet: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart | alt.VConcatChart:
    """Draw counts, or conditional proportions, as bars.

    The bars lie flat when their names would not fit side by side.

    Parameters
    ----------
    data
        A table of rows, or a `crosstab`, whose counts are used.
    x
        The variable with a bar, or a group of bars, for each level. Or a list of yes/no columns, as
        from a question with several choices: each gets a bar of the share who chose it, and the
        groups of `color` stand side by side.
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
    counting = {"weights": weights, "max_levels": max_levels, "color": color, "argument": "x"}
    is_counts = given is None and not isinstance(x, list)
    printed = Numbers.asked(numbers, "count" if is_counts else "percent")
    if isinstance(x, list):
        if given is not None or max_levels is not None:
            raise DataError(
                "A list of columns draws each one's share. Leave out given and max_levels."
            )
        figure = choices_figure(data, x, color, weights, printed)
    else:
        plan = partial(_plan, copy_of(given), position == "dodge", printed)
        figure = Counting(data, [x], counting).figure(plan)
    return render(figure.asked(options, facet))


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

    def texts(prefix: str) -> list[str]:
        counts, percents = (table[f"{prefix}{each}"].to_numpy() for each in ("count", "percent"))
        return numbers.scaled(scales, cells.whole, counts, percents / 100)

    # Shares of different wholes don't add up.
    has_tips = numbers and (dodged or not within or numbers.kind == "count")
    inside = texts("") if model.extra and not dodged else ()
    bars = Bars("sum", "dodge" if dodged else "stack")
    layers: list[Layer] = [
        bars,
        BarNumbers(bars, numbers, inside, texts("bar ") if has_tips else ()),
    ]
    rows = cell_rows(cells, count=table["count"], percent=table["percent"])
    whole = Panel(levels, lengths, rows, (*layers, *page.added), hover=_hover(parts), scales=scales)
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
    sheet = Sheet(description, notes, pick=whole.key)
    return bar_plan(whole, places, model.size // model.shape[0] if dodged else 1, sheet, page)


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
    if (title := cells.variables[within[0]].title).endswith("?"):
        title = "each colour" if within[0] else "each group"
    return f"Share within {title} (%)"


def _hover(parts: list[Cells]) -> list[tuple[Hashable, Any]]:
    def of(cells: Cells) -> Iterator[tuple[Hashable, Any]]:
        yield from cell_tooltip(cells)
        for axis in range(2 if cells.extra else 0):
            yield f"Share within {cells.variables[axis].title}", share_texts(cells.shares([axis]))

    entries = zip(*(of(cells) for cells in parts if cells.total), strict=True)
    return [(each[0][0], [text for _, texts in each for text in texts]) for each in entries]
