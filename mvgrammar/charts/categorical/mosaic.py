"""The mosaic plot."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.counts.chi_square import NOT_COUNTS, independence, is_weighted
from mvgrammar.analysis.counts.crosstab import expected_counts, residuals
from mvgrammar.analysis.counts.tiles import corners
from mvgrammar.charts.categorical.counts import (
    Counting,
    Paint,
    cell_tooltip,
    of_facet,
    share_texts,
    titles,
)
from mvgrammar.charts.categorical.mosaic_empties import Empties
from mvgrammar.charts.categorical.mosaic_margins import margins
from mvgrammar.charts.categorical.numbers import Numbering, Numbers, fitting
from mvgrammar.data.arrays import Bools, Floats, Ints, Table
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, check_choice, listing, quote, warn
from mvgrammar.layout.frame import Frame
from mvgrammar.render.figure import Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.shading import shading
from mvgrammar.settings import colors
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.scale import Scale, over
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.keys import Key, Keyed
from mvgrammar.spec.marks import Mark, subset
from mvgrammar.spec.values import significant

MOST_TILES = 5000
# Gaps in pixels: between the innermost tiles, and the growth at each step outwards.
_GAP, _GAP_GROWTH, _MOST_OF_SIDE_IN_GAPS = 2.6, 1.8, 0.25
_RESIDUAL_BREAKS = (-4, -2, 2, 4)
_UNTESTED = "The weights aren't counts, so the colours describe the table, and test nothing."


def mosaic(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    color: Hashable | None = None,
    shade: bool = False,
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
    """Draw a contingency table as tiles whose areas are its counts.

    The first variable splits the width, the second the height, the third the width again, and so
    on. They are named at the top, left, bottom and right, in turn. A circle marks an empty cell.

    Parameters
    ----------
    data
        A table of rows, or a `crosstab`, whose counts are used.
    columns, weights, max_levels
        As in `crosstab`.
    color
        The variable to colour by; by default the last. One not in `columns` makes a last split.
    shade
        Colour by Pearson residual instead, cut at ±2 and ±4, and state the chi-square test of
        mutual independence. Fractional `weights` aren't counts, and get no test.
    numbers
        ``"count"`` or True prints each tile's count, and ``"percent"`` its share of the total.
        False or None prints nothing.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    width, height
        The size in pixels, without the names and the legend.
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
    >>> chart = mv.mosaic(iris.assign(wide=iris["sepalWidth"] > 3), shade=True)
    """
    check_choice("shade", shade, (False, True))
    if shade and color is not None:
        raise DataError(f"color={quote(color)} and shade=True both fill the tiles. Choose one.")
    counted = Counting(
        data, columns, {"weights": weights, "max_levels": max_levels, "color": color}
    )
    figure = counted.figure(partial(_lay_out, shade, Numbers.asked(numbers, "count")))
    return render(figure.asked(width, height, title, palette, scales, style, facet))


def _lay_out(shade: bool, numbers: Numbers, counted: Counting, page: Page) -> Sheet:
    parts, paint = counted.parts(page, None if shade else -1)
    model = parts[0]
    if page.facets and page.facets.free:
        raise DataError("Each mosaic fills its panel, so it has no axes to free. Leave out free=.")
    if model.size > MOST_TILES:
        raise DataError(
            f"columns gives {listing(model.names)}, which make {model.size:,} tiles, and a mosaic "
            f"holds {MOST_TILES:,}. Name fewer columns, pass max_levels=, or use mv.alluvial."
        )
    height = _usual_side(model.shape[1::2], 380 if len(model.shape) > 1 else 80)
    frame = Frame.of_pixels(*page.size(_usual_side(model.shape[::2], 480), height))
    if weighted := shade and is_weighted(parts, counted.data, counted.options["weights"]):
        warn(f"The chart shows no test. {NOT_COUNTS}")
    canvases, key = [], None
    for place, cells in enumerate(part.completed() for part in parts):
        drawn: list[Mark | str] = []
        if cells.total:
            edges = _parted(cells, frame)
            fill = _shaded(cells, page.scales) if shade else _colored(cells, paint)
            names, notes = margins(cells, edges, frame)
            test = of_facet(page, place, _test(cells)) if shade and not weighted else []
            drawn = [*([_UNTESTED] if weighted else test), *numbers.notes(page)]
            drawn += [_tiles(cells, edges, fill), *_empties(cells, edges, fill, shade)]
            drawn += [_numbers(cells, edges, fill, numbers), *names, *notes]
            key = fill.key
        canvases.append(Canvas(frame, drawn))
    within = "" if page.facets is None else " within each panel"
    return Sheet(
        canvases, f"Mosaic plot of {titles(model.variables)}. Areas show counts{within}.", pick=key
    )


def _usual_side(shape: tuple[int, ...], least: int) -> float:
    """Room for each level's name, and for many tiles."""
    return max(
        least, theme.scaled(14) * max(shape, default=0), min(16 * math.prod(shape), 1.6 * least)
    )


def _parted(cells: Cells, frame: Frame) -> Floats:
    """The tiles' x, x2, y and y2 in pixels. Gaps only shift them, so areas stay true."""
    edges, depths = corners(cells), len(cells.shape)
    for direction, side in enumerate((frame.width, frame.height)):
        shifts, all_gaps = np.zeros(len(cells)), 0.0
        for depth in reversed(range(direction, depths, 2)):
            stride = all_gaps + _GAP * _GAP_GROWTH ** min(depths - 1 - depth, 12)
            shifts += stride * cells.codes[:, depth]
            all_gaps += stride * (cells.shape[depth] - 1)
        squeeze = min(1, _MOST_OF_SIDE_IN_GAPS * side / (all_gaps or 1))
        along = slice(2 * direction, 2 * direction + 2)
        edges[along] = edges[along] * (side - all_gaps * squeeze) + shifts * squeeze
    return edges


@dataclass(frozen=True, eq=False)
class _Fill:
    """The tiles' colours, and the colour of text on each."""

    colors: Keyed | None
    ink: list[str]

    @property
    def key(self) -> Key | None:
        return self.colors.key if self.colors else None

    def on(self, tiles: Bools | Ints) -> Any:
        return subset(self.colors, tiles) if self.colors else None


def _colored(cells: Cells, paint: Paint | None) -> _Fill:
    if paint is None:
        return _Fill(None, ["#fff"] * len(cells))
    codes = cells.codes[:, paint.axis]
    return _Fill(paint(codes), paint.ink(codes))


def _shaded(cells: Cells, scales: Scales) -> _Fill:
    scales.colored_by("residual")
    column = scales.computed("residual", np.nan_to_num(residuals(cells)), "Pearson residual")
    column = replace(column, scale=over(column.scale, Scale(breaks=_RESIDUAL_BREAKS)))
    key = scales.once("residual", lambda: shading(column, -4, 4, midpoint=0))
    return _Fill(key(column.values), colors.ink_on(key.rgb(column.values)))


def _tooltip(cells: Cells) -> list[tuple[Hashable, Any]]:
    tooltip, outer = cell_tooltip(cells), cells.variables[:-1]
    if outer:
        tooltip += [
            (f"Share within {titles(outer)}", share_texts(cells.shares(range(len(outer))))),
            ("Expected", significant(expected_counts(cells))),
            ("Residual", np.nan_to_num(residuals(cells)).round(2) + 0.0),
        ]
    return tooltip


def _tiles(cells: Cells, edges: Floats, fill: _Fill) -> Mark:
    full = cells.counts > 0
    tooltip = [(title, subset(values, full)) for title, values in _tooltip(cells)]
    x, x2, y, y2 = edges[:, full]
    # The outline keeps a sliver in sight.
    color = fill.on(full) or theme.rows
    look = {"fill": color, "stroke": color, "strokeWidth": 0.6}
    return Mark("rect", x=x, x2=x2, y=y, y2=y2, tooltip=tooltip, **look)


def _empties(cells: Cells, edges: Floats, fill: _Fill, shade: bool) -> Iterator[Mark | str]:
    if cells.counts.all():
        return
    empties = Empties.of(cells, edges, expected_counts(cells))
    tooltip = [(title, subset(values, empties.cells)) for title, values in _tooltip(cells)]
    for depth, (title, levels) in enumerate(tooltip[: len(cells.shape)]):
        tooltip[depth] = title, np.where(depth > empties.depths, "(any)", levels)
    if len(cells.shape) > 1:
        tooltip[-2] = "Expected", significant(empties.expected)
    x, x2, y, y2 = empties.lines
    yield Mark("rule", x=x, x2=x2, y=y, y2=y2, tooltip=(), color=theme.line, strokeWidth=0.6)
    # An empty cell can have a large residual, so shading fills its circle too.
    inside = fill.on(empties.cells) if shade else theme.paper
    ring = {"fill": inside, "stroke": theme.muted, "strokeWidth": 0.7, "size": theme.scaled(20)}
    yield Mark("point", x=empties.circles[0], y=empties.circles[1], tooltip=tooltip, **ring)
    single = len(empties.cells) == (cells.counts == 0).sum()
    yield "A circle marks an empty cell" + ("." if single else ", or a block of them.")


def _numbers(cells: Cells, edges: Floats, fill: _Fill, numbers: Numbers) -> Mark:
    texts = numbers.texts(cells, cells.counts)
    x, x2, y, y2 = edges
    shown = fitting(texts, x2 - x, y2 - y - 2)
    return Mark(
        "text",
        x=(x + x2)[shown] / 2,
        y=(y + y2)[shown] / 2,
        text=np.array(texts)[shown],
        fontSize=theme.small,
        color=np.array(fill.ink)[shown],
        group=fill.on(shown),
    )


def _test(cells: Cells) -> list[str]:
    test = independence(cells)
    if test is None:
        return ["Independence can't be tested: that needs two variables with two levels each."]
    p = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
    name = "Independence" if len(cells.shape) == 2 else "Mutual independence"
    notes = [f"{name}: χ² = {test.statistic:,.1f}, df = {test.df:,}, {p}."]
    expected = expected_counts(cells)
    if few := int(((expected > 0) & (expected < 5)).sum()):
        notes.append(f"The expected count is under 5 in {few:,} of {len(cells):,} cells.")
    return notes
