"""The mosaic plot."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.counts.chi_square import independence
from mvgrammar.analysis.counts.crosstab import expected_counts, residuals
from mvgrammar.analysis.counts.tiles import corners
from mvgrammar.charts.categorical.counts import (
    cell_tooltip,
    count_texts,
    drawable_cells,
    paint_of,
    share_texts,
    titles,
)
from mvgrammar.charts.categorical.mosaic_margins import margins
from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.cells import Cells
from mvgrammar.data.errors import DataError, check_choice, listing, quote
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import LINE_HEIGHT, text_width
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.keys import Key, Keyed, level_key
from mvgrammar.spec.marks import Mark, subset
from mvgrammar.spec.values import significant

MOST_TILES = 5000
# Gaps in pixels: between the innermost tiles, and the growth at each step outwards.
_GAP, _GAP_GROWTH, _MOST_OF_SIDE_IN_GAPS = 2.6, 1.8, 0.25
# Blue for more than expected and red for fewer, as readers of mosaics know them.
_SHADES = {
    "above 4": colors.DIVERGING[0],
    "2 to 4": colors.DIVERGING[2],
    "−2 to 2": "#d6d6d6",
    "−4 to −2": colors.DIVERGING[-3],
    "below −4": colors.DIVERGING[-1],
}


def mosaic(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    color: Hashable | None = None,
    shade: bool = False,
    max_levels: int | None = None,
    width: int | None = None,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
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
        mutual independence.
    width, height
        The size in pixels, without the names and the legend.
    title
        The chart's title.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.mosaic(iris.assign(wide=iris["sepalWidth"] > 3), shade=True)
    """
    check_choice("shade", shade, (False, True))
    if shade and color is not None:
        raise DataError(f"color={quote(color)} and shade=True both fill the tiles. Choose one.")
    cells = drawable_cells(data, columns, weights=weights, max_levels=max_levels, color=color)
    if cells.size > MOST_TILES:
        raise DataError(
            f"columns gives {listing(cells.names)}, which make {cells.size:,} tiles, and a mosaic "
            f"holds {MOST_TILES:,}. Name fewer columns, pass max_levels=, or use mv.alluvial."
        )
    return render(Figure(partial(_lay_out, cells, color, shade), width, height, title))


def _lay_out(cells: Cells, color: Hashable | None, shade: bool, page: Page) -> Sheet:
    width, height = page.width, page.height
    cells = cells.completed()
    frame = Frame.of_pixels(
        round(width or _usual_side(cells.shape[::2], 480)),
        round(height or _usual_side(cells.shape[1::2], 380 if len(cells.shape) > 1 else 80)),
    )
    edges = _parted(cells, frame)
    fill = _shaded(cells) if shade else _colored(cells, color)
    names, notes = margins(cells, edges, frame)
    if not cells.counts.all():
        notes.append("A circle marks an empty cell.")
    return Sheet(
        Canvas(frame, [*_tiles(cells, edges, fill, shade), *_counts(cells, edges, fill), *names]),
        description=f"Mosaic plot of {titles(cells.variables)}. Areas show counts.",
        notes=[*(_test(cells) if shade else []), *notes],
        pick=fill.key,
    )


def _usual_side(shape: tuple[int, ...], least: int) -> float:
    """Room for each level's name, and for many tiles."""
    return max(least, 14 * max(shape, default=0), min(16 * math.prod(shape), 1.6 * least))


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

    def on(self, tiles: Bools) -> Any:
        return subset(self.colors, tiles) if self.colors else None


def _colored(cells: Cells, color: Hashable | None) -> _Fill:
    paint = paint_of(cells, color, len(cells.shape) - 1)
    if paint is None:
        return _Fill(None, ["#fff"] * len(cells))
    codes = cells.codes[:, paint.axis]
    return _Fill(paint(codes), paint.ink(codes))


def _shaded(cells: Cells) -> _Fill:
    residual = np.nan_to_num(residuals(cells))
    steps = np.searchsorted([2, 4], np.abs(residual))
    classes = 2 - np.sign(residual).astype(int) * steps
    palette = list(_SHADES.values())
    key = level_key("color", "Pearson residual", list(_SHADES), palette, symbolType="square")
    return _Fill(key(classes), colors.ink_on(colors.rgb_colors(palette)[classes]))


def _tooltip(cells: Cells) -> list[tuple[Hashable, Any]]:
    tooltip, outer = cell_tooltip(cells), cells.variables[:-1]
    if outer:
        tooltip += [
            (f"Share within {titles(outer)}", share_texts(cells.shares(range(len(outer))))),
            ("Expected", significant(expected_counts(cells))),
            ("Residual", np.nan_to_num(residuals(cells)).round(2) + 0.0),
        ]
    return tooltip


def _tiles(cells: Cells, edges: Floats, fill: _Fill, shade: bool) -> Iterator[Mark]:
    tooltip, full = _tooltip(cells), cells.counts > 0
    on_full, on_empty = ([(k, subset(v, tiles)) for k, v in tooltip] for tiles in (full, ~full))
    x, x2, y, y2 = edges[:, full]
    # The outline keeps a sliver in sight.
    color = fill.on(full) or theme.rows
    look = {"fill": color, "stroke": color, "strokeWidth": 0.6}
    yield Mark("rect", x=x, x2=x2, y=y, y2=y2, tooltip=on_full, **look)
    x, x2, y, y2 = edges[:, ~full]
    line = {"color": theme.line, "strokeWidth": 0.5, "strokeDash": [2, 2]}
    yield Mark("rule", x=x, x2=x2, y=y, y2=y2, tooltip=(), **line)
    # An empty cell can have a large residual, so shading fills its circle too.
    inside = fill.on(~full) if shade else theme.paper
    ring = {"fill": inside, "stroke": theme.ink, "strokeWidth": 0.7, "size": 24}
    yield Mark("point", x=(x + x2) / 2, y=(y + y2) / 2, tooltip=on_empty, **ring)


def _counts(cells: Cells, edges: Floats, fill: _Fill) -> Iterator[Mark]:
    """The count on each tile that has room for it."""
    texts = np.array(count_texts(cells, cells.counts))
    widths = np.array([text_width(text, theme.small) for text in texts])
    x, x2, y, y2 = edges
    shown = (x2 - x > widths + 4) & (y2 - y > theme.small * LINE_HEIGHT + 1)
    yield Mark(
        "text",
        x=(x + x2)[shown] / 2,
        y=(y + y2)[shown] / 2,
        text=texts[shown],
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
