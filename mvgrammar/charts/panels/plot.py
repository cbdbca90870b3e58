"""One panel of a table's columns."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.charts.panels.mosaic_axes import mosaic_axes
from mvgrammar.charts.panels.tallies import tallied
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame
from mvgrammar.layers.core.drawing import checked, draw, extents
from mvgrammar.layers.core.protocol import Layer, Panel, PanelKind, kind_of_panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.mosaic import Mosaic
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.rows.search import with_search
from mvgrammar.layers.summaries.boxes import Boxes
from mvgrammar.layers.summaries.density import Density
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layers.summaries.smooth import Smooth, Trend
from mvgrammar.layout.frame import Extent, Frame, Span
from mvgrammar.layout.ticks import ticks
from mvgrammar.render.figure import Figure, Page, columns_of, split_rows
from mvgrammar.render.panels import canvas_of, facet_panels
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import axis_of, on_axis, thinning_notes
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.frames import domain_of, height_domain, map_frame, unseen_notes
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas, Sheet

_WIDTH, _HEIGHT = 440, 320
_MOST_ROWS_ON_BOXES = 500


def plot(
    data: Table,
    *layers: Layer,
    x: Hashable,
    y: Hashable | None = None,
    color: Hashable | None = None,
    weights: Any = None,
    search: bool = False,
    facet: Any = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart | alt.VConcatChart:
    """Draw one column, or one against another.

    Parameters
    ----------
    data
        A table or a 2-D array. The chart counts the rows that it leaves out as incomplete.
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
    search
        Add a box that finds rows by name, in a browser.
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
    >>> chart = mv.plot(iris, x="petalLength", y="petalWidth", color="species")
    >>> chart = mv.plot(iris, mv.Violins(), x="species", y="sepalWidth")
    """
    rows = rows_to_draw(data)
    panels = partial(_lay_out, rows, checked(layers), (x, y, color), weights, search)
    figure: Figure[Any] = Figure(panels, columns_of(rows), partial(split_rows, rows), overlays=True)
    return render(figure.asked(width, height, title, palette, scales, style, facet))


def _lay_out(
    rows: Rows,
    layers: tuple[Layer, ...],
    names: tuple[Any, ...],
    weights: Any,
    search: bool,
    page: Page,
) -> Sheet:
    [whole], notes = tallied([_panel(rows, layers, page.scales, *names)], weights)
    if search and not whole.has(Points):
        raise DataError("search=True finds points, and this chart has none. Add mv.Points().")
    kinds = " and ".join(dict.fromkeys(type(layer).__name__ for layer in whole.layers))
    whole = replace(whole, layers=with_search(whole.layers, search))
    panels = facet_panels(whole, page)
    frames = [page.frame] if page.frame else _frames(whole, panels, page)
    if whole.color and not whole.grouped and not whole.has(Points):
        notes.append(f"Only points can show {whole.color.title}; as a category, it would group.")
    drawn = [whole.x] if names[1] is None else [whole.y, whole.x]
    coloured = f", coloured by {whole.color.title}" if whole.color else ""
    return Sheet(
        list(map(_canvas, panels, frames)),
        f"{kinds} of {' against '.join(column.title for column in drawn)} "
        f"in {count(len(rows), 'row')}{coloured}.",
        notes=[*notes, *unseen_notes(drawn)],
        pick=whole.key,
        rows=rows.kept,
    )


def _canvas(panel: Panel, frame: Frame) -> Canvas:
    drawn = draw(panel, frame)
    if panel.has(Mosaic) and len(panel.layers) == 1:
        axes, names = mosaic_axes(panel, frame)
        return canvas_of(panel, frame, [*drawn, *names], *axes)
    axes = [_axis(panel.all.x, "x", frame), _y_axis(panel.all, frame)]
    return canvas_of(panel, frame, [*drawn, *thinning_notes(axes)], *axes)


def rows_to_draw(data: Table) -> Rows:
    frame = as_frame(data)
    if frame.empty:
        raise DataError(f"The table has no {'columns' if len(frame) else 'rows'} to draw.")
    return Rows.of(frame)


def _panel(
    rows: Rows,
    layers: tuple[Layer, ...],
    scales: Scales,
    x: Hashable,
    y: Hashable | None,
    color: Hashable | None,
) -> Panel:
    shade = None if color is None else scales.of(rows, color, "color", "color")
    across = on_axis(scales.of(rows, x, "x"), "x")
    up = None if y is None else on_axis(scales.of(rows, y, "y"), "y")
    zeros = np.zeros(len(rows))
    if np.isnan(across.values + (zeros if up is None else up.values)).all():
        names = [x] if y is None else [x, y]
        raise DataError(f"No row has a value in {' and '.join(map(listing, zip(names)))}.")
    layers = layers or _default_layers(kind_of_panel(across, up), len(rows))
    if up is None and across.kind != "category" and _need_a_category(layers):
        by_colour = shade is not None and shade.kind == "category"
        up = (
            on_axis(shade, "color") if shade and by_colour else Scaled("", "category", zeros, ("",))
        )
    panel = Panel(across, up or plain("Rows", zeros), rows, layers, alone=up is None, scales=scales)
    return panel.colored(shade)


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


def _frames(whole: Panel, panels: list[Panel], page: Page) -> list[Frame]:
    """A frame for each panel, with one range along each axis that is not free."""
    each = [extents(panel) for panel in panels]
    shared = [extent for own in each for extent in own]
    if any(isinstance(layer, Smooth) and layer.method == "orthogonal" for layer in whole.layers):
        largest = replace(page, width=None, height=None).size(_WIDTH, _WIDTH)
        frame = map_frame(whole.x, whole.y, shared, page.width, page.height, largest)
        return [
            map_frame(whole.x, whole.y, own, frame.width, frame.height, largest)
            if own and panel.free
            else frame
            for panel, own in zip(panels, each, strict=True)
        ]
    usual = _side(whole, whole.x, _WIDTH), _side(whole, whole.y, _HEIGHT)
    keep = "y" * (len(whole.y.levels) * 2 * theme.text > _HEIGHT / 2)
    width, height = page.size(*usual, keep=keep)

    def frame_of(panel: Panel, own: list[Extent]) -> Frame:
        across, up = (own if own and channel in panel.free else shared for channel in "xy")
        x = domain_of(whole.x, "x", Span.of(across, "x"), width)
        if whole.alone:
            return Frame(x, height_domain(up, height, 6), width, height)
        return Frame(x, domain_of(whole.y, "y", Span.of(up, "y"), height), width, height)

    return list(map(frame_of, panels, each))


def _side(panel: Panel, column: Column, usual: int) -> float:
    """The usual pixels; fewer for a few levels, and more for many."""
    if column.kind != "category":
        return usual
    levels = len(column.levels)
    if panel.kind != "mixed":
        return min(max(usual, theme.scaled(15) * levels), 110 * levels + 120)
    lanes = 0.8 / panel.lanes(column).width
    return max(min(usual, 90 * levels * lanes), min(levels * (theme.scaled(6) + 9 * lanes), 1500))


def _axis(column: Scaled, channel: Channel, frame: Frame) -> Axis:
    if column.levels == ("",) and not column.title:
        return HIDDEN
    pixels = frame.width if channel == "x" else frame.height
    return replace(axis_of(column, channel, getattr(frame, channel), pixels), title=column.title)


def _y_axis(panel: Panel, frame: Frame) -> Axis:
    if not panel.alone:
        return _axis(panel.y, "y", frame)
    counts = panel.has(Histogram) or panel.has(Bars)
    title = "Count" if counts else "Density" if panel.has(Density) else None
    return Axis(
        title,
        ticks=ticks(*frame.y, frame.height, whole=counts).tolist(),
        quantity=title and title.lower(),
    )
