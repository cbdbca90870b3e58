"""The alluvial diagram."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.charts.categorical.alluvial_axes import Axes
from mvgrammar.charts.categorical.counts import (
    Counting,
    Paint,
    amounts,
    of_facet,
    share_texts,
    titles,
)
from mvgrammar.charts.categorical.numbers import Numbering, Numbers
from mvgrammar.data.arrays import Ints, Table
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, check_number, check_whole, count, quote
from mvgrammar.layout.ribbons import MIXED, Ribbons, Strata, bundled_paths, whole_paths
from mvgrammar.layout.text import line_height
from mvgrammar.render.figure import Page
from mvgrammar.render.pipeline import render
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.ribbons import Hover, ribbon_mark

MOST_RIBBONS = 20_000
_USUAL_PATHS = 1000
# Among bundles, a path stays whole if it is wide enough to point at.
_THINNEST_WHOLE = 1.0  # pixels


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
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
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
    >>> flowers = iris.assign(wide=iris["sepalWidth"] > 3, long=iris["sepalLength"] > 6)
    >>> chart = mv.alluvial(flowers, ["wide", "species", "long"], color="species")
    """
    check_number("min_share", min_share, 0, 1)
    if max_paths is not None:
        check_whole("max_paths", max_paths, 0)
    followed = color is not None or min_share > 0 or max_paths is not None
    paths = _Paths(min_share, _USUAL_PATHS if max_paths is None else max_paths, followed)
    counted = Counting(
        data, columns, {"weights": weights, "max_levels": max_levels, "color": color}
    )
    figure = counted.figure(partial(_lay_out, paths, Numbers.asked(numbers, "count")))
    return render(figure.asked(width, height, title, palette, scales, style, facet))


@dataclass(frozen=True)
class _Paths:
    """What the user asked of the paths. If anything, they are to be `followed` across all axes."""

    min_share: float
    most: int
    followed: bool


def _lay_out(asked: _Paths, numbers: Numbers, counted: Counting, page: Page) -> Sheet:
    parts, paint = counted.parts(page, 0, untangle=True)
    model, most = Axes.of(parts[0], page), max(cells.total for cells in parts)
    in_steps = not asked.followed and paint is not None and len(paint.family) == len(model) > 2
    merged = in_steps or asked.most == 0
    height, line = model.frame.height, line_height() + 1
    # Panels that share their scale give a count the same width.
    fullest = (replace(model, cells=cells).margins for cells in parts if cells.total == most)
    unit = (
        None
        if page.facets and "y" in page.facets.free
        else Strata.of(next(fullest), height, line).unit
    )
    canvases = []
    for place, cells in enumerate(parts):
        drawn: list[Mark | str] = []
        if cells.total:
            axes = replace(model, cells=cells)
            strata = Strata.of(axes.margins, height, line, unit)
            levels = [(variable.title, variable.texts()) for variable in cells.variables]
            options = (paint and paint.axis, asked, height, place)
            hover = Hover.of(levels, cells.codes.tobytes(), cells.counts.tobytes(), options)
            marks, notes = axes.marks(strata, paint, hover, numbers)
            if len(axes) > 1:
                paths, hidden = _shown(cells, asked.min_share)
                if merged:
                    color = None if in_steps or paint is None else paint.axis
                    ribbons, thin = _steps(paths, strata, color), list[str]()
                else:
                    ribbons, thin = _ribbons(paths, strata, paint, asked.most)
                drawn = [
                    _mark(ribbons, axes, strata, paint, hover, in_steps),
                    *of_facet(page, place, [*hidden, *thin]),
                ]
            drawn += [*marks, *notes]
        canvases.append(Canvas(model.frame, drawn))
    description = f"Alluvial diagram of {titles(model.variables)}. Widths show counts."
    notes = ["Each ribbon joins two neighbouring axes, and can't be followed further."] * merged
    return Sheet(
        canvases, description, [*notes, *numbers.notes(page)], pick=paint.key if paint else None
    )


def _shown(cells: Cells, min_share: float) -> tuple[Cells, list[str]]:
    """The paths to draw, and a note on the others."""
    paths = cells.take(cells.counts > 0)
    shares = paths.shares()
    hidden = shares < min_share * (1 - 1e-12)
    if hidden.all():
        raise DataError(
            f"min_share={quote(min_share)} hides every path: the largest has a share of "
            f"{shares.max():.3g}. Lower it, or name fewer columns."
        )
    if not hidden.any():
        return paths, []
    [share] = share_texts(shares[hidden].sum(keepdims=True))
    note = (
        f"Hidden: {hidden.sum():,} of {len(paths):,} paths, each under {100 * min_share:g}% "
        f"and together {share} of the total."
    )
    return paths.take(~hidden), [note]


def _steps(paths: Cells, strata: Strata, color: int | None) -> Ribbons:
    """All the paths, merged between each two axes."""
    return _checked(bundled_paths(paths, strata, np.zeros(len(paths), dtype=bool), color))


def _ribbons(
    paths: Cells, strata: Strata, paint: Paint | None, max_paths: int
) -> tuple[Ribbons, list[str]]:
    axes, color = len(strata.tops), paint.axis if paint else None
    whole = paths.counts * strata.unit >= _THINNEST_WHOLE
    whole[np.argsort(-paths.counts, kind="stable")[max_paths:]] = False
    if len(paths) > max_paths:
        ribbons = bundled_paths(paths, strata, whole, color)
        if len(ribbons.counts) < len(paths):
            note = (
                f"Thin paths ({(~whole).sum():,} of {len(paths):,}) are merged between "
                "neighbouring axes, and can't be followed further."
            )
            return _checked(ribbons), [note]
    backwards = color is not None and axes / 2 <= color < axes
    return _checked(whole_paths(paths, strata, backwards)), []


def _checked(ribbons: Ribbons) -> Ribbons:
    if len(ribbons.counts) > MOST_RIBBONS:
        raise DataError(
            f"The diagram needs {count(len(ribbons.counts), 'ribbon')}, and the limit is "
            f"{MOST_RIBBONS:,}. Pass min_share=, max_levels= or a lower max_paths=, "
            "or name fewer columns."
        )
    return ribbons


def _colors(ribbons: Ribbons, paint: Paint, in_steps: bool) -> Ints:
    """Each ribbon's place in the key. A step has the colour of the level that it leaves."""
    sources = (
        ribbons.crosses.argmax(axis=1) if in_steps else np.full(len(ribbons.counts), paint.axis)
    )
    colors = np.zeros(len(sources), dtype=np.intp)
    for axis in np.unique(sources):
        colors[sources == axis] = paint(ribbons.codes[sources == axis, axis], axis).values
    return colors


def _mark(
    ribbons: Ribbons, axes: Axes, strata: Strata, paint: Paint | None, hover: Hover, in_steps: bool
) -> Mark:
    # Colours are drawn one by one, or crossings would look woven. Thin ribbons lie on top.
    colors = [_colors(ribbons, paint, in_steps)] if paint else []
    order = np.lexsort([-ribbons.counts, *colors])
    codes, counts = ribbons.codes[order], ribbons.counts[order]
    levels = [
        (variable.title, np.where(column == MIXED, "(any)", variable.texts(column)))
        for variable, column in zip(axes.cells.variables, codes.T, strict=True)
    ]
    return ribbon_mark(
        axes.spaces,
        ribbons.tops[order],
        counts * strata.unit,
        hover,
        numbers=axes.firsts[-1] + np.arange(len(counts)),
        lit_by=[(row + axes.firsts[:-1])[row != MIXED] for row in codes[:, : len(axes)]],
        color=paint.key(colors[0][order]) if paint else theme.rows,
        tooltip=[*levels, *amounts(axes.cells, counts)],
    )
