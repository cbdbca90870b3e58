"""The pairs matrix."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.scaling import Scaling
from mvgrammar.charts.panels import pairs_layers, pairs_source
from mvgrammar.charts.panels.pairs_grid import Grid, Place
from mvgrammar.charts.panels.pairs_layers import Choice
from mvgrammar.charts.panels.pairs_source import Source
from mvgrammar.charts.panels.plot import rows_to_draw
from mvgrammar.charts.panels.tallies import tallied
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, count, quote
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.frame import check_size
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import gap_notes
from mvgrammar.scales.keys import color_key
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet

# In pixels.
_USUAL_SIDE, _LONGEST_SIDE = 900, 1300
_SMALLEST_PANEL, _LARGEST_PANEL, _LARGEST_MAP = 44, 160, 210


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
    title: str | None = None,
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
        A column of counts, as in `plot`.
    lower, upper, diagonal
        A layer, a list of layers, None for nothing, or a mapping to those from the kind of panel:
        ``"numbers"``, ``"mixed"`` and ``"categories"``, or on the diagonal ``"number"`` and
        ``"category"``. A kind that no given layer suits keeps its default.
    scaling
        For a fit; see `Ordination.coordinates`.
    size
        A panel's width and height in pixels.
    title
        The chart's title.

    Returns
    -------
    altair.VConcatChart

    Examples
    --------
    >>> chart = mv.pairs(iris, color="species")
    >>> chart = mv.pairs(iris, lower=mv.Smooth(), upper={"mixed": mv.Violins()}, diagonal=None)
    >>> chart = mv.pairs(mv.pca(iris), lower=[mv.Points(), mv.Arrows()], color="species")
    """
    check_size(size=size)
    source = _source(data, _asked(columns, x, y, upper), scaling, color)
    choices = {"lower": lower, "upper": upper, "diagonal": diagonal}
    return render(
        Figure(partial(_lay_out, source, color, weights, choices, x is None, size), title=title)
    )


def _lay_out(
    source: Source,
    color: Hashable | None,
    weights: Any,
    choices: dict[str, Choice],
    triangles: bool,
    size: int | None,
    page: Page,
) -> Sheet:
    shade = None if color is None else source.rows.color(color)
    panels = _panels(source, shade, choices, triangles)
    weighted, counted = tallied(list(panels.values()), weights)
    panels = dict(zip(panels, weighted, strict=True))
    side = round(size or _panel_size(source))
    spacing = 8 if side >= 70 else 4
    below = [panel.layers for (row, column), panel in panels.items() if row > column]
    above = [panel.layers for (row, column), panel in panels.items() if row < column]
    mirrored = triangles and any(above) and not any(below)
    canvases, notes = Grid(source, panels, side, spacing, mirrored).canvases()
    coloured = f", coloured by {shade.title}" if shade else ""
    return Sheet(
        canvases,
        description=f"Pairs of {', '.join(source.titles.values())} "
        f"in {count(len(source.rows), 'row')}{coloured}.",
        notes=[*notes, *counted, *gap_notes(source.titles)],
        pick=panels[0, 0].key,
        rows=source.rows.kept,
        spacing=spacing,
        flush=True,
        brush=True,
    )


def _asked(columns: Any, x: Any, y: Any, upper: Choice) -> dict[str, Any]:
    if x is None and y is None:
        return {"columns": columns}
    if x is None or y is None or columns is not None:
        raise DataError("Give either columns, or both x and y.")
    if upper is not ... and upper is not None:
        raise DataError("With x and y there is no upper triangle. Give the layers as lower.")
    return {"x": x, "y": y}


def _source(
    data: Table | Ordination, asked: dict[str, Any], scaling: Scaling | None, color: Hashable | None
) -> Source:
    if isinstance(data, Ordination):
        return pairs_source.of_fit(solution_of(data).with_rows("pairs"), asked, scaling)
    if scaling is not None:
        raise DataError(f"scaling={quote(scaling)} is for a fit, as in mv.pairs(mv.pca(data)).")
    return pairs_source.of_table(rows_to_draw(data), asked, color)


def _panels(
    source: Source, shade: Column | None, choices: dict[str, Choice], triangles: bool
) -> dict[Place, Panel]:
    key = color_key(shade) if shade else None
    common: dict[Hashable, Any] = {}
    heights = Column("Rows", "number", np.zeros(len(source.rows)))
    parts: dict[str, dict[Place, Panel]] = {part: {} for part in choices}
    for row, column in np.ndindex(len(source.y), len(source.x)):
        x, y = source.x[column], source.y[row]
        alone = x is y
        part = "diagonal" if alone else "upper" if triangles and row < column else "lower"
        parts[part][row, column] = Panel(
            x,
            heights if alone else y,
            source.rows,
            (),
            shade,
            key,
            source.weights,
            None if alone or source.vectors is None else source.vectors(x, y),
            compact=True,
            alone=alone,
            common=common,
        )
    usual = pairs_layers.defaults(len(source.rows), source.vectors is not None)
    panels: dict[Place, Panel] = {}
    for part, own in parts.items():
        kinds = {panel.kind for panel in own.values()}
        layers = pairs_layers.chosen(part, choices[part], usual[part], kinds)
        panels |= {place: replace(panel, layers=layers[panel.kind]) for place, panel in own.items()}
    return panels


def _panel_size(source: Source) -> float:
    """What fills the usual side; more, if that lets every level be named."""
    most = max(len(source.x), len(source.y))
    largest = _LARGEST_PANEL if source.vectors is None else _LARGEST_MAP
    usual = min(max(_USUAL_SIDE / most - 6, _SMALLEST_PANEL), largest)
    levels = max(len(column.levels) for column in source.titles)
    return max(usual, min(levels * theme.small, _LONGEST_SIDE / most))
