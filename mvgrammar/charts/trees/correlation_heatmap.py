"""The heatmap of correlations."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, Literal, Unpack

import altair as alt
import numpy as np

from mvgrammar.analysis.clustering.arrangement import Arrangement
from mvgrammar.analysis.clustering.correlation_matrix import CorrelationMatrix, correlation_matrix
from mvgrammar.analysis.clustering.hclust import Clustering, Linkage
from mvgrammar.analysis.clustering.linkage import METHODS
from mvgrammar.analysis.clustering.sides import both_labelled
from mvgrammar.analysis.comparisons.adjustment import Adjustment
from mvgrammar.analysis.summaries.correlation import CorrelationMethod
from mvgrammar.charts.trees.matrix import cell_layers, matrix_plan, with_scheme
from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.errors import DataError, check_choice, count
from mvgrammar.data.formats import numeral
from mvgrammar.data.tables import header_of
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.cells import Text, least_cell
from mvgrammar.layers.matrix.flanks import Flank
from mvgrammar.layers.matrix.panels import Cells
from mvgrammar.layout.bands import length_of, usual_pitch
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.shading import shading
from mvgrammar.settings.colors import Scheme
from mvgrammar.spec.canvas import Sheet

_USUAL_SIDE = 560


@takes_options
def correlation_heatmap(
    data: Table,
    columns: Any = None,
    *,
    x: Any = None,
    y: Any = None,
    weights: Any = None,
    method: CorrelationMethod | None = None,
    adjust: Adjustment = None,
    cluster: bool = True,
    linkage: Linkage = "complete",
    clusters: int | None = None,
    triangle: Literal["lower", "upper"] | None = None,
    cells: Any = None,
    numbers: bool | str = False,
    labels: Any = None,
    scheme: Scheme | None = None,
    raster: bool | None = None,
    **options: Unpack[Options],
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
    weights
        For a table of variables: sampling weights, as in `correlation`.
    method
        For a table of variables: ``"pearson"``, the default, ``"spearman"`` or ``"kendall"``.
    adjust
        For a table of variables: how `correlation` adjusts the p-values of tooltips and `Stars`.
    cluster
        Whether to put correlated variables side by side, by a tree of 1 − r. Two sets are each
        ordered by their correlations with the other.
    linkage
        That tree's method, as in `hclust`.
    clusters
        Split the variables into so many clusters, with gaps.
    triangle
        Draw only the ``"lower"`` or the ``"upper"`` half, without the diagonal of ones. The key
        stands in the empty corner if it fits there.
    cells
        As in `heatmap`. `Stars` needs no table here.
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
    pairs = correlation_matrix(data, columns, x, y, method, adjust, weights)
    sizes = None if weights is None else pairs.details["n"][~np.isnan(pairs.r)]
    matrix = pairs.arranged(Clustering(linkage) if cluster else None, clusters)
    subject, blank = count(len(pairs.x), "variable"), pairs.absent
    if not pairs.symmetric:
        subject += f" with {numeral(len(pairs.y))} others"
    if triangle is not None:
        if not pairs.symmetric or len(pairs.x) < 2:
            raise DataError(
                f"triangle={triangle!r} needs the same variables on both sides, two or more."
            )
        pairs, matrix = pairs.halved(matrix, triangle == "lower")
        below = np.tri(len(pairs.x), dtype=bool)
        blank = pairs.absent | ~(below if triangle == "lower" else below.T)
    (rows, named_rows), (across, named_columns) = both_labelled(matrix.rows, matrix.columns, labels)
    matrix = replace(matrix, rows=rows, columns=across)
    legend = (
        "Correlation" if method in (None, "pearson") else f"{str(method).capitalize()} correlation"
    )
    layers = tuple(
        replace(own, format=".2f")
        if isinstance(own, Text) and own.table is None and not own.format
        else own
        for own in cell_layers(cells, numbers, raster)
    )
    upper = triangle == "upper"
    flanks = (
        Flank("right" if upper else "left", named_rows, bare=bool(triangle)),
        Flank("top" if upper else "bottom", named_columns, bare=bool(triangle)),
    )
    panels = partial(_plan, matrix, pairs, blank, legend, layers, flanks, subject, triangle)
    figure: Figure[Any] = Figure(panels, columns_of(header_of(data), rows.labels, across.labels))
    if sizes is not None:
        figure = replace(figure, base=(int(sizes.min()), int(sizes.max())))
    return render(figure.asked(with_scheme(scheme, options)))


def _plan(
    matrix: Arrangement,
    pairs: CorrelationMatrix,
    blank: Bools,
    legend: str,
    layers: tuple[Layer, ...],
    flanks: tuple[Flank, Flank],
    subject: str,
    triangle: str | None,
    page: Page,
) -> Plan:
    scales, details = page.scales, pairs.details
    rows, across = (
        margins.titled(side, scales, "variable") for side in (matrix.rows, matrix.columns)
    )
    scales.colored_by("r")
    shades = scales.computed("r", matrix.treated, legend)
    cells = Cells(
        replace(matrix, rows=rows, columns=across),
        shades,
        shading(shades, -1, 1, midpoint=0),
        exact=[(name, details[name]) for name in ("n",) if name in details],
        computed=[("r", pairs.r), *((name, own) for name, own in details.items() if name != "n")],
        blank=blank,
        half={"lower": 1, "upper": -1, None: 0}[triangle],
        p_values=_p_values(pairs),
    )
    panel = cells.panel((*layers, *page.added), scales)
    pitch = max(usual_pitch(max(len(rows), len(across)), _USUAL_SIDE), *least_cell(panel))
    if given := [(side, own) for side, own in ((rows, page.height), (across, page.width)) if own]:
        pitch = min((length - length_of(side.blocks, 0)) / len(side) for side, length in given)
        pitch = math.floor(pitch) if pitch >= 1 else max(pitch, 0.01)
    sheet = Sheet(
        f"Heatmap of the correlations of {subject}.",
        notes=["Blank: pairs that are not in the table."] if pairs.absent.any() else [],
    )
    if triangle is not None:
        empty = pitch * (len(rows) - 1)
        sheet = replace(
            sheet, vacant=("top right" if triangle == "lower" else "bottom left", empty)
        )
    lengths = length_of(rows.blocks, pitch), length_of(across.blocks, pitch)
    return matrix_plan(panel, flanks, lengths, sheet)


def _p_values(pairs: CorrelationMatrix) -> tuple[str, Floats] | None:
    """The adjusted ones if there are any. A variable with itself has none."""
    for title, name in (("p, adjusted", "adjusted p"), ("p", "p")):
        if title in pairs.details:
            itself = pairs.x.get_indexer(pairs.y)[:, None] == np.arange(len(pairs.x))
            return name, np.where(itself, np.nan, pairs.details[title])
    return None
