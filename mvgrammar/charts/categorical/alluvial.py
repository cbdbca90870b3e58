"""The alluvial diagram."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.charts.categorical.areas import AreaPanel, Patched
from mvgrammar.charts.categorical.counts import Counting, facet_prefixes
from mvgrammar.data.arrays import Table
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, check_number, check_whole
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import text_of
from mvgrammar.layers.counts.alluvial_axes import THICKNESS, Axes, thickness_for
from mvgrammar.layers.counts.flows import Flows, Routing
from mvgrammar.layers.counts.texts import Numbering, Numbers, titles
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.ribbons import Strata
from mvgrammar.layout.text import line_height, widest
from mvgrammar.render.figure import Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import bounded
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet

_USUAL_PATHS = 1000
_NARROWEST_STEP = 48  # pixels


@takes_options
def alluvial(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    color: Hashable | None = None,
    min_share: float = 0,
    max_levels: int | None = None,
    max_paths: int | None = None,
    numbers: Numbering = True,
    facet: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart | alt.VConcatChart:
    """Draw each combination of levels as a ribbon, across an axis for each variable.

    Hovering over a ribbon lights up its whole path; over a stratum, all the paths through it.
    Levels of plain text are ordered to cut crossings; a categorical or a `Scale` fixes an order.

    Where all the axes share their levels, as in a repeated survey, a ribbon is one step from a
    level to the next axis, in the colour of the level that it leaves. Any of `color`, `min_share`
    and `max_paths` asks for whole paths instead.

    Parameters
    ----------
    data
        A table of rows, or a `crosstab` or `flows`, whose counts are used.
    columns, weights, max_levels
        As in `crosstab`. The axes follow the order of `columns`.
    color
        The variable to colour by, which need not be an axis. By default the first.
    min_share
        Hide the paths with less than this fraction of the total. Strata keep their true size,
        and a note says how much is hidden.
    max_paths
        With more paths than this, by default 1,000, those too thin to see are merged between each
        two axes, by their two levels and their colour. 0 merges them all. A note says so.
    numbers
        ``"count"`` or True prints each stratum's count, and ``"percent"`` its share of the total.
        False or None prints nothing.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    width, height
        The size in pixels, without the outer names and the legend.
        With a unit, as in ``"85mm"``, the whole picture's.

    Returns
    -------
    altair.LayerChart
        With facets, an ``altair.VConcatChart``.

    Examples
    --------
    >>> flowers = iris.assign(wide=iris["sepalWidth"] > 3, long=iris["sepalLength"] > 6)
    >>> chart = mv.alluvial(flowers, ["wide", "species", "long"], color="species")
    """
    check_number("min_share", min_share, 0, 1)
    if max_paths is not None:
        check_whole("max_paths", max_paths, 0)
    followed = color is not None or min_share > 0 or max_paths is not None
    routing = Routing(min_share, _USUAL_PATHS if max_paths is None else max_paths, not followed)
    counted = Counting(
        data, columns, {"weights": weights, "max_levels": max_levels, "color": color}
    )
    figure = counted.figure(partial(_plan, routing, Numbers.asked(numbers, "count")))
    return render(figure.asked(options, facet))


def _plan(routing: Routing, numbers: Numbers, counted: Counting, page: Page) -> Plan:
    page.scales.titles.abreast(counted.names(page))
    parts, paint = counted.parts(page, 0, untangle=True)
    model, most = _axes(parts[0], page), max(cells.total for cells in parts)
    shares_levels = paint is not None and len(paint.family) == len(model) > 2
    routing = replace(routing, in_steps=routing.in_steps and shares_levels)
    height, line = model.frame.height, line_height() + 1
    unit = None
    if not (page.facets and "y" in page.facets.free):
        # Panels that share their scale give a count the same width.
        fullest = next(replace(model, cells=cells) for cells in parts if cells.total == most)
        unit = Strata.of(fullest.margins, height, line).unit
    panels, named = [], paint if paint and not paint.wants_legend else None
    for cells, prefix in zip(parts, facet_prefixes(page), strict=True):
        axes, layers, patches = replace(model, cells=cells), page.added, None
        if cells.total:
            strata = Strata.of(axes.margins, height, line, unit)
            layers = Flows(axes, strata, paint, routing, numbers, prefix), *layers
            patches = axes.patches(strata)
            if named and not any(axes.names_all(strata, k) for k in named.family if k < len(axes)):
                named = None
        panels.append(AreaPanel(*_strata(axes, most), layers, scales=page.scales, patches=patches))
    notes = ["Each ribbon joins two neighbouring axes, and can't be followed further."]
    sheet = Sheet(
        f"Alluvial diagram of {titles(model.variables)}. Widths show counts.",
        [*notes * routing.merges_all, *numbers.notes(page.facets is not None)],
        pick=paint.key if paint else None,
        named=named.key if named else None,
    )
    return Plan(panels, Patched(model.frame), sheet)


def _strata(axes: Axes, most: float) -> tuple[Scaled, Scaled, Rows]:
    """A row for each level on each axis: its x, its y, and its table."""
    variables, margins = axes.variables, axes.margins
    names, places = (
        tuple(text_of(v.name) for v in variables),
        np.repeat(np.arange(len(axes)), np.diff(axes.firsts)),
    )
    x = Scaled(
        "axis", "category", places.astype(float), tuple(v.title for v in variables), names=names
    )
    middles = np.concatenate([np.cumsum(counts) - counts / 2 for counts in margins])
    y = bounded("count", middles, 0, most, "an alluvial has the coordinates of mv.flows")
    levels = [text for variable in variables for text in variable.texts()]
    table = pd.DataFrame(
        {"axis": np.take(names, places), "level": levels, "count": np.concatenate(margins)}
    )
    return x, y, Rows.of(table)


def _axes(cells: Cells, page: Page) -> Axes:
    variables = cells.variables[:-1] if cells.extra else cells.variables
    spaces = len(variables) - 1
    inner = widest((text for v in variables[1:-1] for text in v.texts()), theme.text)
    step = max(theme.scaled(140), 400 / max(spaces, 1) ** 0.7, min(inner + 70, theme.longest_name))
    usual = (
        min(THICKNESS + step * spaces, LARGEST_SIDE),
        max(400, 30 * max(map(len, variables))),
    )
    width, height = page.size(*usual)
    needed = round(THICKNESS + min(theme.scaled(_NARROWEST_STEP), _NARROWEST_STEP) * spaces)
    if theme.screen is not None:
        # A screen can scroll, which is better than names that are cut short.
        width = max(width, round(min(inner + 30, 100) * spaces))
    if page.fitting or not page.width:
        width = max(width, needed if page.fitting else round(theme.scaled(100) * spaces))
    elif width < needed:
        raise DataError(
            f"width={width} is too narrow for {len(variables):,} axes, which need "
            f"{needed:,} pixels. Widen it, or name fewer columns."
        )
    thickness = thickness_for(variables, width)
    if thickness > THICKNESS and not page.width:
        # The outer names no longer stand beside the frame.
        width = min(width + thickness, LARGEST_SIDE)
    frame = Frame.of_pixels(width, height)
    return Axes(cells, variables, frame, page.facets is not None, thickness)
