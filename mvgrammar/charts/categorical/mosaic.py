"""The mosaic plot."""

import math
from collections.abc import Hashable
from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np

from mvgrammar.analysis.counts.chi_square import NOT_COUNTS, is_weighted
from mvgrammar.analysis.counts.tiles import corners
from mvgrammar.charts.categorical.areas import AreaPanel, Patched
from mvgrammar.charts.categorical.counts import Counting, cell_rows, facet_prefixes
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, check_choice, listing, quote, warn
from mvgrammar.layers.counts.mosaic_margins import names_all
from mvgrammar.layers.counts.mosaic_tiles import MosaicTiles, parted
from mvgrammar.layers.counts.texts import Numbering, Numbers, titles
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.patches import Patches
from mvgrammar.render.figure import Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.places import bounded
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet

MOST_TILES = 5000


@takes_options
def mosaic(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    survey: bool = False,
    color: Hashable | None = None,
    shade: bool = False,
    max_levels: int | None = None,
    numbers: Numbering = True,
    facet: Any = None,
    **options: Unpack[Options],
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
    survey
        With `shade`, take `weights` for sampling weights, as `crosstab` and `chi_square` do.
    color
        The variable to colour by; by default the last. One not in `columns` makes a last split.
    shade
        Colour by Pearson residual instead, cut at ±2 and ±4, and state the chi-square test of
        mutual independence. Fractional `weights` aren't counts, and need `survey` for a test.
    numbers
        ``"count"`` or True prints each tile's count, and ``"percent"`` its share of the total.
        False or None prints nothing.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    width, height
        The size in pixels, without the names and the legend.
        With a unit, as in ``"85mm"``, the whole picture's.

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
    if survey and not shade:
        raise DataError("survey=True is for the residuals and their test. Add shade=True.")
    counting = {"weights": weights, "survey": survey, "max_levels": max_levels, "color": color}
    counted = Counting(data, columns, counting)
    figure = counted.figure(partial(_plan, shade, Numbers.asked(numbers, "count")))
    return render(figure.asked(options, facet))


def _plan(shade: bool, numbers: Numbers, counted: Counting, page: Page) -> Plan:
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
    panels, key, is_named = [], None, False
    for part, prefix in zip(parts, facet_prefixes(page), strict=True):
        cells = part.completed()
        tiles = MosaicTiles(cells, paint, shade, not weighted, numbers, prefix)
        full = cells.counts > 0
        square, patches = np.zeros((4, 0)), None
        if cells.total:
            square, key = corners(cells)[:, full], tiles.fill(page.scales).key
            patches = Patches(square, (edges := parted(cells, frame))[:, full])
            if paint and not paint.wants_legend and counted.options["color"] is None:
                is_named |= names_all(cells, edges, frame, paint.axis)
        x, y = (
            bounded(name, ends.mean(axis=0), 0, 1, "a mosaic has the coordinates of mv.tiles")
            for name, ends in zip("xy", square.reshape(2, 2, -1), strict=True)
        )
        rows = cell_rows(cells.take(full), count=cells.counts[full])
        panels.append(
            AreaPanel(x, y, rows, (tiles, *page.added), scales=page.scales, patches=patches)
        )
    within = "" if page.facets is None else " within each panel"
    description = f"Mosaic plot of {titles(model.variables)}. Areas show counts{within}."
    sheet = Sheet(description, pick=key, named=key if is_named else None)
    return Plan(panels, Patched(frame), sheet)


def _usual_side(shape: tuple[int, ...], least: int) -> float:
    """Room for each level's name, and for many tiles."""
    return max(
        least, theme.scaled(14) * max(shape, default=0), min(16 * math.prod(shape), 1.6 * least)
    )
