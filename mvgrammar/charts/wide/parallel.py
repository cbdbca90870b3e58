"""Parallel coordinates."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Unpack

import altair as alt
import numpy as np

from mvgrammar.charts.panels.plot import rows_to_draw
from mvgrammar.charts.wide.parallel_axes import AxisRulers, Parallel, ParallelPanel
from mvgrammar.charts.wide.parallel_columns import Scaling, Shares, along_x, along_y
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, check_choice, count, listing, quote
from mvgrammar.data.numeric.matrix import numeric_names
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.rows.row_lines import RowLines
from mvgrammar.layers.summaries.intervals import Intervals
from mvgrammar.layers.summaries.lines import Lines
from mvgrammar.render.facets import facet_of
from mvgrammar.render.figure import Figure, Page, Plan, columns_of, split_rows
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.spec.canvas import Sheet

MOST_VALUES = 10_000_000


@takes_options
def parallel_coordinates(
    data: Table,
    columns: Any = None,
    *,
    color: Hashable | None = None,
    scale: Scaling = "range",
    summary: Literal["mean", "median"] | None = None,
    facet: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart | alt.VConcatChart:
    """Draw each row as a line through its values in several columns.

    A drag along an axis selects rows. Many rows are shaded by their density.

    Parameters
    ----------
    data
        A table or a 2-D array. A missing value is a gap in its row's line.
    columns
        From left to right; by default, all the numeric ones but those of `color` and `facet`.
        Columns named by numbers or dates, such as wavelengths, lie along a continuous x.
    color
        A categorical or numeric column. Clicking its legend picks out a group.
    scale
        ``"range"`` gives each column an axis of its own, in its units. ``True`` draws z-scores,
        and ``False`` the values on one axis. Along a continuous x, ``"range"`` is one axis too.
    summary
        In place of the rows, draw each group's ``"mean"``, with its 95% confidence intervals, or
        its ``"median"``. `summarize` gives the numbers.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`. The scale of x is named
        ``"variable"``, unless the table's columns have a name, and that of a shared y ``"value"``.

    Returns
    -------
    altair.LayerChart
        With facets, an ``altair.VConcatChart``.

    Examples
    --------
    >>> chart = mv.parallel_coordinates(iris, color="species")
    >>> chart = mv.parallel_coordinates(iris, color="species", scale=True, summary="mean")
    """
    check_choice("scale", scale, ("range", True, False))
    check_choice("summary", summary, ("mean", "median", None))
    rows = rows_to_draw(data)
    split = facet_of(facet, rows.columns)
    names = numeric_names(rows.table, columns, skip=[color, *(split.names if split else ())])
    if len(names) < 2:
        raise DataError(
            f"Parallel coordinates need two numeric columns, and have only {listing(names)}. "
            "For one, use mv.plot."
        )
    if len(rows) * len(names) > MOST_VALUES:
        raise DataError(
            f"{count(len(rows), 'row')} by {count(len(names), 'column')} are past the limit of "
            f"{MOST_VALUES:,} values. Take a sample of the rows, or choose fewer columns."
        )
    # Layers see a long table: each row once for each of its values.
    long = rows.take(np.repeat(np.arange(len(rows)), len(names)))
    view = _View(rows, long, names, not isinstance(data, np.ndarray), color, scale, summary)
    figure: Figure[Any] = Figure(
        view.plan,
        columns_of(rows, ["variable", *filter(None, rows.table.columns.names)]),
        partial(split_rows, long),
    )
    return render(figure.asked(options, facet))


@dataclass(frozen=True, eq=False)
class _View:
    rows: Rows
    long: Rows
    names: list[Hashable]
    named: bool
    color: Hashable | None
    scale: Scaling
    summary: Literal["mean", "median"] | None

    def plan(self, page: Page) -> Plan:
        scales, k = page.scales, len(self.names)
        x, names = scales.once(
            (self, "x"), partial(along_x, self.rows, self.names, self.named, scales)
        )
        scale = self.scale if x.levels or self.scale != "range" else False
        y, values, notes = scales.once(
            (self, "y"), partial(along_y, self.rows, names, scale, scales)
        )
        shade = None if self.color is None else scales.of(self.long, self.color, "color", "color")
        layers: list[Layer] = [RowLines(values) if self.summary is None else Lines(self.summary)]
        if self.summary is not None and shade is not None and shade.kind != "category":
            raise DataError(
                f"summary draws groups, and color={quote(self.color)} has numbers. Bin them, or "
                "give the column mv.Scale(kind='nominal')."
            )
        if self.summary == "mean":
            layers.insert(0, Intervals())
        rulers = [AxisRulers(y)] if isinstance(y, Shares) else []
        whole = ParallelPanel(
            replace(x, values=np.tile(x.values, len(self.rows))),
            y,
            self.long,
            (*layers, *page.added, *rulers),
            scales=scales,
        ).colored(shade)
        colored = f", coloured by {shade.title}" if shade else ""
        sheet = Sheet(
            f"Parallel coordinates of {count(len(self.rows), 'row')} in {k:,} columns{colored}.",
            notes,
            pick=whole.key,
            rows=self.long.kept,
            brush=self.summary is None,
        )
        return Plan(page.split(whole), Parallel.on(page, x, y), sheet)
