"""One panel of a table's columns."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np

from mvgrammar.charts.panels.plot_axes import coordinates_of, with_summary_named
from mvgrammar.charts.panels.tallies import tallied
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.rows import Rows
from mvgrammar.data.snapshots import copy_of
from mvgrammar.data.tables import as_frame
from mvgrammar.layers.core.choosing import with_axes
from mvgrammar.layers.core.drawing import checked
from mvgrammar.layers.core.protocol import Layer, Panel, PanelKind, kind_of_panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.mosaic import Mosaic
from mvgrammar.layers.matrix.tracks import tracks_around
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.rows.search import with_search
from mvgrammar.layers.summaries.boxes import Boxes
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layers.summaries.lines import Lines
from mvgrammar.render.figure import Figure, Page, Plan, columns_of, split_rows
from mvgrammar.render.lists import choices, in_a_grid
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import on_axis
from mvgrammar.scales.frames import unseen_notes
from mvgrammar.spec.canvas import Sheet

_MOST_ROWS_ON_BOXES = 500


@takes_options
def plot(
    data: Table,
    *layers: Layer,
    x: Hashable | list[Any],
    y: Hashable | list[Any] | None = None,
    color: Hashable | list[Any] | None = None,
    weights: Any = None,
    search: bool = False,
    left: Any = None,
    right: Any = None,
    top: Any = None,
    bottom: Any = None,
    facet: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart | alt.VConcatChart:
    """Draw one column, or one against another.

    Parameters
    ----------
    data
        A table or a 2-D array. The chart counts the rows that it leaves out as incomplete.
    *layers
        What to draw, from the bottom up. By default, for two numbers `Points`;
        for a number and a category `Boxes`, with `Points` for up to 500 rows;
        for two categories `Mosaic`; and for one column `Histogram` or `Bars`.
    x, y
        Columns of numbers, dates or categories. A list of them gives a panel for each.
    color
        A categorical or numeric column. Clicking its legend picks out a group. A list of them
        gives a panel for each.
    weights
        Counts or sampling weights. `Bars`, `Mosaic` and `Histogram` add them up, and a `crosstab`
        brings its own. `Boxes`, `Bars`, `Lines`, `Intervals` and `Correlation` weigh numbers.
    search
        Add a box that finds rows by name, in a browser.
    left, right, top, bottom
        A `Track` or a list of them, such as ``Track(Density())`` for the groups' distributions.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.

    Returns
    -------
    altair.LayerChart
        With facets or a list of columns, an ``altair.VConcatChart``.

    Examples
    --------
    >>> chart = mv.plot(iris, x="petalLength", y="petalWidth", color="species")
    >>> chart = mv.plot(iris, mv.Violins(), x="species", y="sepalWidth")
    """
    rows = rows_to_draw(data)
    each, columns = choices(x=x, y=y, color=color)
    tracks = tracks_around(left=left, right=right, top=top, bottom=bottom)
    beside = [layer for _, track in tracks for layer in track.layers_for(len(rows))]
    plan = partial(_plan, rows, checked(layers), beside, copy_of(weights), search)
    figure: Figure[Any] = Figure(
        None,
        columns_of(rows),
        partial(split_rows, rows),
        overlays=True,
        tracks=tracks,
    )
    figure = in_a_grid(
        [replace(figure, plan=partial(plan, tuple(names.values()))) for names in each], columns
    )
    return render(figure.asked(options, facet))


def _plan(
    rows: Rows,
    layers: tuple[Layer, ...],
    beside: list[Layer],
    weights: Any,
    search: bool,
    names: tuple[Any, ...],
    page: Page,
) -> Plan:
    [whole], notes = tallied([_panel(rows, layers, page, *names)], weights, beside)
    if search and not whole.has(Points):
        raise DataError("search=True finds points, and this chart has none. Add mv.Points().")
    kinds = " and ".join(
        dict.fromkeys(name for layer in whole.layers if (name := type(layer).__name__)[0] != "_")
    )
    drawn = [whole.x] if names[1] is None else [whole.y, whole.x]
    whole = with_summary_named(replace(whole, layers=with_search(whole.layers, search)), page)
    if whole.color and not whole.grouped and not (whole.has(Points) or whole.has(Lines)):
        notes.append(f"Only points can show {whole.color.title}; as a category, it would group.")
    coloured = f", coloured by {whole.color.title}" if whole.color else ""
    sheet = Sheet(
        f"{kinds} of {' against '.join(column.title for column in drawn)} "
        f"in {count(len(rows), 'row')}{coloured}.",
        notes=[*notes, *unseen_notes(drawn)],
        pick=whole.key,
        rows=rows.kept,
    )
    panels = page.split(whole)
    return Plan(panels, coordinates_of(panels, page), sheet)


def rows_to_draw(data: Table) -> Rows:
    frame = as_frame(data)
    if frame.empty:
        raise DataError(f"The table has no {'columns' if len(frame) else 'rows'} to draw.")
    return Rows.of(frame)


def _panel(
    rows: Rows,
    layers: tuple[Layer, ...],
    page: Page,
    x: Hashable,
    y: Hashable | None,
    color: Hashable | None,
) -> Panel:
    scales = page.scales
    shade = None if color is None else scales.of(rows, color, "color", "color")
    across = on_axis(scales.of(rows, x, "x"), "x")
    up = None if y is None else on_axis(scales.of(rows, y, "y"), "y")
    need_levels = any(
        "mixed" in layer.kinds and "numbers" not in layer.kinds for layer in (*layers, *page.added)
    )
    # Boxes or bars by a code, such as a number of cylinders, are by its levels, as colours are.
    is_pair = need_levels and kind_of_panel(across, up) == "numbers"
    if is_pair and scales.has_levels(rows.whole(x, "x"), "color"):
        across = on_axis(scales.of(rows, x, "x", "levels"), "x")
    zeros = np.zeros(len(rows))
    if np.isnan(across.values + (zeros if up is None else up.values)).all():
        names = [x] if y is None else [x, y]
        raise DataError(f"No row has a value in {' and '.join(map(listing, zip(names)))}.")
    layers = layers or _default_layers(kind_of_panel(across, up), len(rows))
    panel = Panel(across, across, rows, (*layers, *page.added), scales=scales).colored(shade)
    return with_axes(panel, across, up)


def _default_layers(kind: PanelKind, rows: int) -> tuple[Layer, ...]:
    layers: dict[PanelKind, tuple[Layer, ...]] = {
        "numbers": (Points(),),
        "mixed": (Points(), Boxes()) if rows <= _MOST_ROWS_ON_BOXES else (Boxes(),),
        "categories": (Mosaic(),),
        "number": (Histogram(),),
        "category": (Bars(),),
    }
    return layers[kind]
