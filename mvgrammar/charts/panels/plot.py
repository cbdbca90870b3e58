"""One panel of a table's columns."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.charts.panels.tallies import tallied
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame
from mvgrammar.layers.core.drawing import checked, draw, extents
from mvgrammar.layers.core.protocol import Layer, Panel, PanelKind, kind_of_panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.mosaic import Mosaic, tiles_in
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.summaries.boxes import Boxes
from mvgrammar.layers.summaries.density import Density
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layers.summaries.smooth import Smooth, Trend
from mvgrammar.layout.frame import Frame, Span, equal_frame
from mvgrammar.layout.spread import spread, thinned
from mvgrammar.layout.text import shorten, text_width, widest
from mvgrammar.layout.ticks import ticks
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import (
    axis_column,
    axis_of,
    domain_of,
    gap_notes,
    height_domain,
    thinning_notes,
)
from mvgrammar.scales.keys import color_key
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark

_WIDTH, _HEIGHT = 440, 320
_MOST_ROWS_ON_BOXES = 500


def plot(
    data: Table,
    *layers: Layer,
    x: Hashable,
    y: Hashable | None = None,
    color: Hashable | None = None,
    weights: Any = None,
    width: int | None = None,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """Draw one column, or one against another.

    Parameters
    ----------
    data
        A table or a 2-D array. The chart counts the rows that it leaves out for a gap.
    *layers
        What to draw, from the bottom up. By default, for two numbers `Points`, with `Smooth` where
        a trend is plain; for a number and a category `Boxes`, with `Points` for up to 500 rows;
        for two categories `Mosaic`; and for one column `Histogram` or `Bars`.
    x, y
        Columns of numbers, dates or categories.
    color
        A categorical or numeric column. Clicking its legend picks out a group.
    weights
        A column of counts, for `Bars`, `Mosaic` and `Histogram` to add up. A `crosstab` brings
        its own.
    width, height
        The panel's size in pixels.
    title
        The chart's title.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.plot(iris, x="petalLength", y="petalWidth", color="species")
    >>> chart = mv.plot(iris, mv.Violins(), x="species", y="sepalWidth")
    """
    rows = rows_to_draw(data)
    return render(
        Figure(partial(_lay_out, rows, checked(layers), x, y, color, weights), width, height, title)
    )


def _lay_out(
    rows: Rows,
    layers: tuple[Layer, ...],
    x: Hashable,
    y: Hashable | None,
    color: Hashable | None,
    weights: Any,
    page: Page,
) -> Sheet:
    width, height = page.width, page.height
    [panel], counted = tallied([_panel(rows, layers, x, y, color)], weights)
    frame = _frame(panel, width, height)
    marks, notes = draw(panel, frame)
    if panel.has(Mosaic) and len(panel.layers) == 1:
        axes, names, lost = _mosaic_axes(panel, frame)
        marks, notes = [*marks, *names], [*notes, *lost]
    else:
        axes = [_axis(panel.x, "x", frame), _y_axis(panel, frame)]
        notes += thinning_notes(axes)
    if panel.color and not panel.grouped and not panel.has(Points):
        notes.append(f"Only points can show {panel.color.title}; as a category, it would group.")
    drawn = [panel.x] if y is None else [panel.y, panel.x]
    kinds = " and ".join(dict.fromkeys(type(layer).__name__ for layer in panel.layers))
    coloured = f", coloured by {panel.color.title}" if panel.color else ""
    return Sheet(
        Canvas(frame, marks, axes[0], axes[1]),
        description=f"{kinds} of {' against '.join(column.title for column in drawn)} "
        f"in {count(len(rows), 'row')}{coloured}.",
        notes=[*notes, *counted, *gap_notes(drawn)],
        pick=panel.key,
        rows=rows.kept,
    )


def rows_to_draw(data: Table) -> Rows:
    frame = as_frame(data)
    if frame.empty:
        raise DataError(f"The table has no {'columns' if len(frame) else 'rows'} to draw.")
    return Rows.of(frame)


def _panel(
    rows: Rows, layers: tuple[Layer, ...], x: Hashable, y: Hashable | None, color: Hashable | None
) -> Panel:
    across = axis_column(rows, x, "x")
    up = None if y is None else axis_column(rows, y, "y")
    shade = None if color is None else rows.color(color)
    zeros = np.zeros(len(rows))
    if np.isnan(across.values + (zeros if up is None else up.values)).all():
        names = [x] if y is None else [x, y]
        raise DataError(f"No row has a value in {' and '.join(map(listing, zip(names)))}.")
    layers = layers or _default_layers(kind_of_panel(across, up), len(rows))
    if up is None and across.kind != "category" and _need_a_category(layers):
        by_colour = shade is not None and shade.kind == "category"
        up = (
            axis_column(rows, color, "color") if by_colour else Column("", "category", zeros, ("",))
        )
    key = color_key(shade) if shade else None
    heights = Column("Rows", "number", zeros)
    return Panel(across, up or heights, rows, layers, shade, key, alone=up is None)


def _need_a_category(layers: tuple[Layer, ...]) -> bool:
    """Whether these layers can draw one number only as a strip, like a box plot."""
    in_strips = all("mixed" in layer.kinds for layer in layers)
    return in_strips and not all("number" in layer.kinds for layer in layers)


def _default_layers(kind: PanelKind, rows: int) -> tuple[Layer, ...]:
    layers: dict[PanelKind, tuple[Layer, ...]] = {
        "numbers": (Points(), Trend()),
        "mixed": (Points(), Boxes()) if rows <= _MOST_ROWS_ON_BOXES else (Boxes(),),
        "categories": (Mosaic(),),
        "number": (Histogram(),),
        "category": (Bars(),),
    }
    return layers[kind]


def _frame(panel: Panel, width: int | None, height: int | None) -> Frame:
    needs = extents(panel)
    if any(isinstance(layer, Smooth) and layer.method == "orthogonal" for layer in panel.layers):
        return equal_frame(needs, width, height, (_WIDTH, _WIDTH))
    across = round(width or _side(panel, panel.x, _WIDTH))
    up = round(height or _side(panel, panel.y, _HEIGHT))
    x = domain_of(panel.x, "x", Span.of(needs, "x"), across)
    if panel.alone:
        return Frame(x, height_domain(needs, up, 6), across, up)
    return Frame(x, domain_of(panel.y, "y", Span.of(needs, "y"), up), across, up)


def _side(panel: Panel, column: Column, usual: int) -> float:
    """The usual pixels; fewer for a few levels, and more for many."""
    if column.kind != "category":
        return usual
    levels = len(column.levels)
    if panel.kind != "mixed":
        return min(max(usual, 15 * levels), 110 * levels + 120)
    lanes = 0.8 / panel.lanes(column).width
    return max(min(usual, 90 * levels * lanes), min(levels * (6 + 9 * lanes), 1500))


def _axis(column: Column, channel: Channel, frame: Frame) -> Axis:
    if column.levels == ("",) and not column.title:
        return HIDDEN
    pixels = frame.width if channel == "x" else frame.height
    return replace(axis_of(column, channel, getattr(frame, channel), pixels), title=column.title)


def _y_axis(panel: Panel, frame: Frame) -> Axis:
    if not panel.alone:
        return _axis(panel.y, "y", frame)
    counts = panel.has(Histogram) or panel.has(Bars)
    title = "Count" if counts else "Density" if panel.has(Density) else None
    return Axis(title, ticks=ticks(*frame.y, frame.height, whole=counts).tolist())


def _mosaic_axes(panel: Panel, frame: Frame) -> tuple[list[Axis], list[Mark], list[str]]:
    """Tiles aren't evenly spaced, so the levels' names are marks, beside the tiles they name."""
    tiles, line = tiles_in(panel, frame.width, frame.height), theme.text + 2
    widths = np.array([text_width(level, theme.text) + 8 for level in panel.x.levels])
    upright = (
        bool((widths <= np.maximum(tiles.width, 40) + 8).all()) and widths.sum() <= frame.width
    )
    sizes = widths if upright else np.full(len(widths), line)
    across, at_x = _names(panel.x, tiles.left, tiles.width, sizes, frame.width)
    sizes = np.full(len(panel.y.levels), line)
    down, at_y = _names(panel.y, tiles.top[0], tiles.height[0], sizes, frame.height)
    x, y = frame.to_data(at_x, at_y)
    turn = {"dy": 11} if upright else {"dx": -6, "angle": 270, "align": "right"}
    marks = [
        Mark("text", x=x, y=frame.y[0], text=across, tooltip=(), **turn),
        Mark("text", x=frame.x[0], y=y, dx=-6, text=down, align="right"),
    ]
    rooms = (theme.text if upright else widest(across, theme.text)), widest(down, theme.text)
    axes = [
        Axis(column.title, ticks=(), room=room, style={"domain": False, "minExtent": room + 6})
        for column, room in zip((panel.x, panel.y), rooms, strict=True)
    ]
    lost = len(across) + len(down) < len(panel.x.levels) + len(panel.y.levels)
    return axes, marks, ["Some levels are named only in tooltips."] if lost else []


def _names(
    column: Column, starts: Floats, lengths: Floats, sizes: Floats, side: int
) -> tuple[list[str], Floats]:
    """The names that fit along a side, and their pixels."""
    middles, kept = starts + lengths / 2, np.arange(len(starts))
    places = spread(middles, sizes, 0, side)
    if (np.abs(places - middles) > lengths / 2 + 2 * theme.text).any() or sizes.sum() > side:
        kept = thinned(middles, lengths, sizes.max())
        places = middles[kept]
    return [shorten(column.levels[k], 170, theme.text) for k in kept], places
