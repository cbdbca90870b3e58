"""The pairs matrix."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.results.scaling import Scaling
from mvgrammar.charts.ordinations.maps.scene import shares_of
from mvgrammar.charts.panels import pairs_layers, pairs_source
from mvgrammar.charts.panels.pairs_grid import Matrix, Place
from mvgrammar.charts.panels.pairs_layers import Choice
from mvgrammar.charts.panels.pairs_source import Source, Variables
from mvgrammar.charts.panels.plot import rows_to_draw
from mvgrammar.charts.panels.tallies import tallied
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, check_number, count, quote
from mvgrammar.data.snapshots import copy_of
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.frame import LARGEST_SIDE, SMALLEST_SIDE
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.frames import unseen_notes
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet

# In pixels.
_USUAL_SIDE, _LONGEST_SIDE = 900, 1300
_LEAST_PANEL, _SMALLEST_PANEL, _LARGEST_PANEL, _LARGEST_MAP = 24, 44, 160, 210
_LEAST_ON_SCREENS, _SCROLLED_PANEL = 56, 84


@takes_options
def pairs(
    data: Table | Ordination,
    columns: Any = None,
    *,
    x: Any = None,
    y: Any = None,
    color: Hashable | None = None,
    weights: Any = None,
    lower: Choice = ...,
    upper: Choice = ...,
    diagonal: Choice = ...,
    scaling: Scaling | None = None,
    size: int | None = None,
    **options: Unpack[Options],
) -> alt.VConcatChart:
    """Draw every column against every other. Dragging over points highlights them in all panels.

    Parameters
    ----------
    data
        A table or a 2-D array; or a fit, whose components are then the columns.
    columns
        Up to 25 columns. By default all but those like identifiers, or a fit's first four
        components.
    x, y
        Instead of `columns`, the columns across and those down. All pairs then follow `lower`.
    color
        A categorical or numeric column. Clicking its legend picks out a group.
    weights
        Counts or sampling weights, as in `plot`.
    lower, upper, diagonal
        A layer, a list of layers, None for nothing, or a mapping to those from the kind of panel:
        ``"numbers"``, ``"mixed"`` and ``"categories"``, or on the diagonal ``"number"`` and
        ``"category"``. A kind that no given layer suits keeps its default.
    scaling
        For a fit; see `Ordination.coordinates`.
    size
        A panel's width and height in pixels.
    width, height
        Instead, the most pixels that the panels may take together. With a unit, as in ``"85mm"``,
        the whole picture's.

    Returns
    -------
    altair.VConcatChart

    Examples
    --------
    >>> chart = mv.pairs(iris, color="species")
    >>> chart = mv.pairs(iris, lower=mv.Smooth(), upper={"mixed": mv.Violins()}, diagonal=None)
    >>> chart = mv.pairs(mv.pca(iris), lower=[mv.Points(), mv.Arrows()], color="species")
    """
    if size is not None:
        check_number("size", size, SMALLEST_SIDE, LARGEST_SIDE)
        if options.get("width") is not None or options.get("height") is not None:
            raise DataError("size is a panel's side, and width and height the matrix's. Give one.")
    source = _source(data, _asked(columns, x, y, upper), scaling, color, weights)
    choices = copy_of({"lower": lower, "upper": upper, "diagonal": diagonal})
    plan = partial(_plan, source, color, weights, choices, x is None, size)
    figure: Figure[Any] = Figure(plan, source.names)
    if source.solution is not None:
        figure = replace(figure, shares=shares_of(source.solution), base=source.solution.base)
    return render(figure.asked(options))


def _plan(
    table: Source,
    color: Hashable | None,
    weights: Any,
    choices: dict[str, Choice],
    triangles: bool,
    size: int | None,
    page: Page,
) -> Plan:
    page.scales.titles.abreast(next(iter(table.asked.values())))
    shade = None if color is None else page.scales.of(table.rows, color, "color", "color")
    source = table.variables(page.scales)
    panels = _panels(source, shade, choices, triangles, page.scales)
    panels = dict(
        zip(panels, pairs_layers.with_added(list(panels.values()), page.added), strict=True)
    )
    weighted, counted = tallied(list(panels.values()), weights)
    panels = dict(zip(panels, weighted, strict=True))
    side, spacing = _sizes(source, size, page)
    below = [panel.layers for (row, column), panel in panels.items() if row > column]
    above = [panel.layers for (row, column), panel in panels.items() if row < column]
    mirrored = triangles and any(above) and not any(below)
    coloured = f", coloured by {shade.title}" if shade else ""
    sheet = Sheet(
        f"Pairs of {', '.join(column.title for column in source.columns)} "
        f"in {count(len(source.rows), 'row')}{coloured}.",
        notes=[*source.notes, *counted, *unseen_notes(source.columns)],
        pick=panels[0, 0].key,
        rows=source.rows.kept,
        columns=len(source.x),
        flush=(spacing, spacing),
        brush=True,
    )
    matrix = Matrix(source, panels, side, spacing, mirrored)
    return Plan([panels[place] for place in sorted(panels)], matrix, sheet)


def _asked(columns: Any, x: Any, y: Any, upper: Choice) -> dict[str, Any]:
    if x is None and y is None:
        return {"columns": columns}
    if x is None or y is None or columns is not None:
        raise DataError("Give either columns, or both x and y.")
    if upper is not ... and upper is not None:
        raise DataError("With x and y there is no upper triangle. Give the layers as lower.")
    return {"x": x, "y": y}


def _source(
    data: Table | Ordination,
    asked: dict[str, Any],
    scaling: Scaling | None,
    color: Hashable | None,
    weights: Any,
) -> Source:
    if isinstance(data, Ordination):
        return pairs_source.of_fit(with_rows(solution_of(data), "pairs"), asked, scaling)
    if scaling is not None:
        raise DataError(f"scaling={quote(scaling)} is for a fit, as in mv.pairs(mv.pca(data)).")
    return pairs_source.of_table(rows_to_draw(data), asked, color, weights)


def _panels(
    source: Variables,
    shade: Scaled | None,
    choices: dict[str, Choice],
    triangles: bool,
    scales: Scales,
) -> dict[Place, Panel]:
    heights = plain("Rows", np.zeros(len(source.rows)))
    model = Panel(
        heights, heights, source.rows, (), weights=source.weights, compact=True, scales=scales
    ).colored(shade)
    parts: dict[str, dict[Place, Panel]] = {part: {} for part in choices}
    for row, column in np.ndindex(len(source.y), len(source.x)):
        x, y = source.x[column], source.y[row]
        alone = x is y
        part = "diagonal" if alone else "upper" if triangles and row < column else "lower"
        vectors = None if alone or source.vectors is None else source.vectors(x, y)
        parts[part][row, column] = replace(
            model,
            x=x,
            y=heights if alone else y,
            vectors=vectors,
            alone=alone,
            project=source.project,
        )
    usual = pairs_layers.defaults(len(source.rows), source.vectors is not None)
    panels: dict[Place, Panel] = {}
    for part, own in parts.items():
        kinds = {panel.kind for panel in own.values()}
        layers = pairs_layers.chosen(part, choices[part], usual[part], kinds)
        panels |= {place: replace(panel, layers=layers[panel.kind]) for place, panel in own.items()}
    return panels


def _sizes(source: Variables, size: float | None, page: Page) -> tuple[int, int]:
    """A panel's side, and the spacing. Unasked, it fills the usual side or lets levels be named."""
    given = [
        (length, len(own))
        for length, own in ((page.width, source.x), (page.height, source.y))
        if length
    ]
    if given:
        spacing = 8 if min((length + 8) // panels - 8 for length, panels in given) >= 70 else 4
        side = min((length + spacing) // n - spacing for length, n in given)
        # A screen can scroll, which is better than panels too small to read.
        if theme.screen is None or side >= _LEAST_ON_SCREENS:
            return max(side, _LEAST_PANEL), spacing
        return min(_sizes(source, size, page.unsized)[0], _SCROLLED_PANEL), 4
    if size is None:
        most = max(len(source.x), len(source.y))
        largest = _LARGEST_PANEL if source.vectors is None else _LARGEST_MAP
        usual = min(max(_USUAL_SIDE / most - 6, theme.scaled(_SMALLEST_PANEL)), largest)
        levels = max(len(column.levels) for column in source.columns)
        size = max(usual, min(levels * theme.small, _LONGEST_SIDE / most))
    return round(size), 8 if size >= 70 else 4
