"""A panel with other rows than the chart's, or other columns."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.properties import Property
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.scales.axes import on_axis
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.places import located
from mvgrammar.scales.resolving import Role
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key

# Past this many groups, `by` alone gives them no colours.
FEW_GROUPS = 12


def on_table(chart: Panel, table: pd.DataFrame, layer: Layer) -> Panel:
    """Another table's rows on the chart's axes, in its colours if they have that column."""
    rows = Rows(table, np.arange(len(table)))
    if chart.project is not None:
        rows = chart.project(rows)
    spans = getattr(layer, "low", None) is not None

    def axis(column: Scaled, is_needed: bool) -> Scaled:
        if rows.has(column.name):
            return located(column, rows.series(column.name, "data"), "data")
        if is_needed:
            raise DataError(
                f"{type(layer).__name__}'s data has no column {quote(column.name)}, which the "
                f"chart draws. {suggest(column.name, rows.columns)}"
            )
        return replace(column, values=np.zeros(len(rows)))

    # An axis of one level needs no column, nor does one along which two others give a range.
    numbers = chart.x if chart.y.kind == "category" else chart.y
    x, y = (
        axis(column, len(column.levels) != 1 and not (column is numbers and (spans or chart.alone)))
        for column in (chart.x, chart.y)
    )
    if chart.alone and not rows.has(chart.x.name):
        x = axis(chart.x, True)
    kept = {name: getattr(chart, name) for name in ("vectors", "compact", "alone", "scales")}
    panel = Panel(x, y, rows, chart.layers, **kept)
    if chart.color is None or not rows.has(chart.color.name):
        # In the rows' own colour, these would pass for the chart's.
        return replace(panel, plain=theme.ink)
    key, color = keyed(panel, chart, chart.color.name, "color")
    return replace(panel, color=color, key=key)


def keyed(
    view: Panel, chart: Panel, name: Hashable, argument: str, look: Property | None = None
) -> tuple[Key, Scaled]:
    """A column of the view, and its key for a look or for colours.

    That is the key of all the chart's rows, so that a level looks the same in every layer, unless
    the view has values that it lacks, or only a few of its many levels.
    """
    role: Role = look.role if look else "levels" if argument == "by" else "color"
    channel = look.channel if look else "color"
    column, scales = view.column(name, argument, role), view.scales
    if view.rows is chart.rows:
        return scales.key(channel, column, argument), column
    colors = chart.color is not None and chart.color.name == name and look is None
    if colors or chart.rows.has(name):
        shared = chart.color if colors and chart.color else chart.column(name, argument, role)
        with suppress(DataError):
            same = located(shared, view.rows.series(name, argument), argument)
            key = chart.key if colors else None
            if key is None and len(shared.levels) <= FEW_GROUPS:
                key = scales.key(channel, shared, argument)
            if key is not None and key.covers(same.values):
                return key, same
    column = column.in_use() if column.levels else column
    return scales.key(
        channel, column, argument, scope=(column.levels, column.values.tobytes())
    ), column


def crossed(first: Scaled | None, second: Scaled) -> Scaled:
    """The groups that two categories make together."""
    if first is None:
        return second
    pairs, codes = np.unique(first.codes * len(second.levels) + second.codes, return_inverse=True)
    names = zip(*np.divmod(pairs, len(second.levels)), strict=True)
    levels = tuple(f"{first.levels[a]}, {second.levels[b]}" for a, b in names)
    return Scaled(f"{first.title}, {second.title}", "category", codes.astype(float), levels)


def line_up(view: Panel, chart: Panel, places: Ints | None) -> None:
    """Put a view's groups in the chart's lanes, and its rows where those at `places` are."""
    ours, theirs = (panel.grouping and panel.grouping.levels for panel in (view, chart))
    categories = [(a, b) for a, b in ((view.x, chart.x), (view.y, chart.y)) if a.kind == "category"]
    if categories and ours != theirs:
        return
    for column, model in categories:
        lanes = chart.lanes(model)
        if (
            np.array([column.codes.max(initial=0), view.codes.max(initial=0)]) < lanes.offsets.shape
        ).all():
            view.once(("lanes", column), lambda: lanes)  # noqa: B023
    if places is not None:
        view.once("positions", lambda: tuple(values[places] for values in chart.positions))


def in_facet(view: Panel, facet: Panel) -> Ints:
    """The places of a view's rows that belong in a facet. Without its columns, all of them do."""
    if view.rows.table is facet.rows.table:
        return np.flatnonzero(np.isin(view.rows.kept, facet.rows.kept))
    inside = np.ones(len(view.rows), dtype=bool)
    for column, level in facet.facet:
        if view.rows.has(column.name):
            inside &= located(column, view.rows.series(column.name, "data"), "data").codes == level
    for channel in facet.free:
        if (column := getattr(view, channel)).kind == "category":
            inside &= np.isin(np.take(column.levels, column.codes), getattr(facet, channel).levels)
    return np.flatnonzero(inside)


def with_axes(panel: Panel, x: Scaled, y: Scaled | None) -> Panel:
    """The panel with these columns. With no y, layers such as boxes get a strip for each group."""
    drawing = [layer for layer in panel.layers if not layer.annotates]
    in_strips = all("mixed" in layer.kinds and not hasattr(layer, "summary") for layer in drawing)
    zeros = np.zeros(len(panel.rows))
    if (
        y is None
        and x.kind != "category"
        and in_strips
        and not all("number" in layer.kinds for layer in drawing)
    ):
        y = (
            on_axis(panel.grouping, "color")
            if panel.grouping
            else Scaled("", "category", zeros, ("",))
        )
    return replace(panel, x=x, y=y or plain("Rows", zeros), alone=y is None)
