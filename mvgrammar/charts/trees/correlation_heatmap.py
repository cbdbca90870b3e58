"""The heatmap of correlations."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import altair as alt
import numpy as np

from mvgrammar.analysis.clustering.arrangement import Arrangement
from mvgrammar.analysis.clustering.correlation_matrix import correlation_matrix
from mvgrammar.analysis.clustering.hclust import Clustering, Linkage
from mvgrammar.analysis.clustering.linkage import METHODS
from mvgrammar.analysis.clustering.sides import both_labelled
from mvgrammar.analysis.summaries.correlation import Method
from mvgrammar.charts.trees.matrix import Margin, scheme_of, sheet
from mvgrammar.data.arrays import Ints, Json, Table
from mvgrammar.data.errors import DataError, check_choice, count
from mvgrammar.data.tables import header_of
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.cells import Cells
from mvgrammar.layout.tracks import length_of, usual_pitch
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.shading import shading
from mvgrammar.settings.colors import Scheme
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.spec.canvas import Sheet

_USUAL_SIDE = 560


def correlation_heatmap(
    data: Table,
    columns: Any = None,
    *,
    x: Any = None,
    y: Any = None,
    method: Method | None = None,
    cluster: bool = True,
    linkage: Linkage = "complete",
    clusters: int | None = None,
    triangle: Literal["lower", "upper"] | None = None,
    numbers: bool | str = False,
    labels: Any = None,
    scheme: Scheme | None = None,
    raster: bool | None = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart:
    """Draw correlations as square cells, on a scale from −1 to 1.

    Parameters
    ----------
    data
        A table of variables, or the table from `correlation`. Pairs that were filtered out of
        that stay blank.
    columns
        The variables; by default all the numeric columns.
    x, y
        Instead, one set of variables across and another down. A set left out is all the rest.
    method
        For a table of variables: ``"pearson"``, the default, ``"spearman"`` or ``"kendall"``.
    cluster
        Whether to put correlated variables side by side, by a tree of 1 − r. Two sets are each
        ordered by their correlations with the other.
    linkage
        That tree's method, as in `hclust`.
    clusters
        Split the variables into so many clusters, with gaps.
    triangle
        Draw only the ``"lower"`` or the ``"upper"`` half, with the diagonal.
    numbers
        True, or a format such as ``".1f"``, prints each correlation.
    labels
        The variables to call out where not all labels fit. A dict or Series, matched by label,
        also gives them new names.
    scheme, raster
        As in `heatmap`.
    width, height
        The most pixels that the cells may take.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> half = mv.correlation_heatmap(iris, triangle="lower", numbers=True)
    >>> strong = mv.correlation_heatmap(mv.correlation(iris).query("abs(r) > 0.5"))
    """
    check_choice("cluster", cluster, (True, False))
    check_choice("triangle", triangle, ("lower", "upper", None))
    check_choice("linkage", linkage, METHODS)
    pairs = correlation_matrix(data, columns, x, y, method)
    matrix = pairs.arranged(Clustering(linkage) if cluster else None, clusters)
    (rows, named_rows), (across, named_columns) = both_labelled(matrix.rows, matrix.columns, labels)
    matrix, blank = replace(matrix, rows=rows, columns=across), pairs.absent
    if triangle is not None:
        if not pairs.symmetric:
            raise DataError(f"triangle={triangle!r} needs the same variables on both sides.")
        places = np.argsort(rows.order) * (1 if triangle == "lower" else -1)
        blank = blank | (places[:, None] < places)
    legend = (
        "Correlation" if method in (None, "pearson") else f"{str(method).capitalize()} correlation"
    )
    options = {
        "exact": [(name, pairs.details[name]) for name in ("n",) if name in pairs.details],
        "computed": [
            ("r", pairs.r),
            *((name, v) for name, v in pairs.details.items() if name != "n"),
        ],
        "blank": blank,
        "numbers": ".2f" if numbers is True else numbers,
        "raster": raster,
    }
    panels = partial(_lay_out, matrix, legend, options, pairs, named_rows, named_columns, triangle)
    figure: Figure[Any] = Figure(panels, [*header_of(data).columns, *rows.labels, *across.labels])
    return render(figure.asked(width, height, title, scheme_of(scheme, palette), scales, style))


def _lay_out(
    matrix: Arrangement,
    legend: str,
    options: Json,
    pairs: Any,
    named_rows: Ints | None,
    named_columns: Ints | None,
    triangle: str | None,
    page: Page,
) -> Sheet:
    scales, width, height = page.scales, page.width, page.height
    rows, across = (margins.titled(side, scales) for side in (matrix.rows, matrix.columns))
    scales.colored_by("r")
    shades = scales.computed("r", matrix.treated, legend)
    key = shading(shades, -1, 1, midpoint=0)
    cells = Cells(replace(matrix, rows=rows, columns=across), key, shades.values, **options)
    pitch = max(usual_pitch(max(len(rows), len(across)), _USUAL_SIDE), *cells.least_size)
    given = [(side, length) for side, length in ((rows, height), (across, width)) if length]
    if given:
        pitch = min((length - length_of(side.blocks, 0)) / len(side) for side, length in given)
        pitch = math.floor(pitch) if pitch >= 1 else max(pitch, 0.01)
    first, second = (
        Margin(side, max(length_of(side.blocks, pitch), 1), named, "left")
        for side, named in ((rows, named_rows), (across, named_columns))
    )
    upper = triangle == "upper"
    against = "" if pairs.symmetric else f" with {len(rows):,} others"
    return sheet(
        cells,
        replace(first, labels="right" if upper else "left"),
        replace(second, labels="top" if upper else "bottom"),
        description=f"Heatmap of the correlations of {count(len(across), 'variable')}{against}.",
        of_rows=False,
        scales=scales,
        notes=["Blank: pairs that are not in the table."] if pairs.absent.any() else [],
    )
