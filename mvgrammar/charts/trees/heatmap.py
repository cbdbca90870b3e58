"""The clustered heatmap."""

from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt

from mvgrammar.analysis.clustering.arrangement import (
    SIDES,
    Along,
    Arrangement,
    Pair,
    Request,
    Sides,
    Treatment,
    arrange,
)
from mvgrammar.analysis.clustering.centering import Center
from mvgrammar.analysis.clustering.hclust import Clustering, Linkage
from mvgrammar.analysis.clustering.sides import Side
from mvgrammar.analysis.clustering.tree import Tree
from mvgrammar.charts.trees.matrix import Margin, scheme_of, sheet
from mvgrammar.data.arrays import Ints, Json, Table
from mvgrammar.data.errors import check_choice, count
from mvgrammar.data.numeric.transforms import Transform, TransformName
from mvgrammar.data.tables import header_of
from mvgrammar.data.text import text_of
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.cells import Cells
from mvgrammar.layers.matrix.margins import Place
from mvgrammar.layout.tracks import length_of, usual_pitch
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.shading import shading
from mvgrammar.settings.colors import Scheme
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.spec.canvas import Sheet

_USUAL_WIDTH, _USUAL_HEIGHT = 640, 560


def heatmap(
    data: Table,
    columns: Any = None,
    *,
    cluster: Sides = "both",
    method: Linkage = "complete",
    metric: str = "euclidean",
    optimal_order: bool = False,
    row_tree: Tree | None = None,
    column_tree: Tree | None = None,
    row_clusters: int | None = None,
    column_clusters: int | None = None,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    center: Center | None = None,
    scale: bool = False,
    along: Along = "columns",
    clip: Pair | None = None,
    limits: Pair | None = None,
    row_annotations: Any = None,
    column_annotations: Any = None,
    dendrograms: Sides = "both",
    row_labels: Any = None,
    column_labels: Any = None,
    scheme: Scheme | None = None,
    numbers: bool | str = False,
    raster: bool | None = None,
    legend_title: str | None = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart:
    """Draw a table as coloured cells, with like rows and like columns side by side.

    Parameters
    ----------
    data
        A table or a 2-D array. Missing cells have a colour of their own.
    columns
        The columns to draw; by default all the numeric ones that aren't annotations.
    cluster
        Which sides to order by a tree: ``"both"``, ``"rows"``, ``"columns"`` or None.
    method, metric, optimal_order
        How to cluster, as in `hclust`.
    row_tree, column_tree
        A ready `Tree` for that side. Its leaves are matched by label.
    row_clusters, column_clusters
        Split that side into so many clusters, with gaps.
    transform, pseudocount
        As in `pca`. The transform comes before centring, scaling and clustering.
    center
        Subtract each column's ``"mean"`` or ``"median"`` before clustering.
    scale
        Also divide by its standard deviation. Alone, it gives z-scores.
    along
        ``"rows"`` centres and scales each row instead.
    clip
        Two quantiles, such as ``(0.01, 0.99)``, at which the colours stop.
    limits
        Or two values at which they stop.
    row_annotations, column_annotations
        Coloured strips: names of the table's columns (for columns, of its header's levels), or
        a table or Series that is matched by label, or a list of these.
    dendrograms
        Which sides' trees to draw. The others still set the order.
    row_labels, column_labels
        The lines to call out where not all labels fit, and to embolden where they do. An empty
        list hides them all. A dict or Series, matched by label, also gives them new names.
    scheme
        ``"viridis"``, ``"magma"``, ``"blues"``, ``"greens"``, ``"greys"``, ``"oranges"``,
        ``"purples"`` or ``"reds"``; the diverging ``"bluered"``, ``"brownteal"`` or
        ``"purplegreen"``; or a list of colours from low to high.
    numbers
        True, or a format such as ``".1f"``, prints each value as centred and scaled.
    raster
        Whether to draw the cells as one image, with a tooltip for each row and not each cell.
        By default past 3,000 cells.
    legend_title
        What the values are.
    width, height
        The size of the cells' area in pixels.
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
    >>> chart = mv.heatmap(iris, scale=True, row_annotations="species", row_clusters=3)
    """
    check_choice("dendrograms", dendrograms, SIDES)
    treatment = Treatment(center, scale, along, clip, limits, Transform(transform, pseudocount))
    matrix = arrange(
        data,
        columns,
        treatment,
        cluster,
        Clustering(method, metric, optimal_order),
        Request(row_tree, row_clusters, row_annotations),
        Request(column_tree, column_clusters, column_annotations),
    )
    rows, named_rows = matrix.rows.labelled(row_labels, "row_labels")
    across, named_columns = matrix.columns.labelled(column_labels, "column_labels")
    matrix = replace(matrix, rows=rows, columns=across)
    legend = treatment.title if legend_title is None else text_of(legend_title)
    options = {"numbers": numbers, "raster": raster}
    panels = partial(
        _lay_out, matrix, treatment, legend, options, named_rows, named_columns, dendrograms
    )
    header = header_of(data)
    names = [
        *header.columns,
        *header.index.names,
        *(s.name for own in (rows, across) for s in own.annotations),
    ]
    figure: Figure[Any] = Figure(panels, names)
    return render(figure.asked(width, height, title, scheme_of(scheme, palette), scales, style))


def _lay_out(
    matrix: Arrangement,
    treatment: Treatment,
    legend: str,
    options: Json,
    named_rows: Ints | None,
    named_columns: Ints | None,
    dendrograms: Sides,
    page: Page,
) -> Sheet:
    scales = page.scales
    rows, across = (margins.titled(side, scales) for side in (matrix.rows, matrix.columns))
    scales.colored_by("value")
    shades = scales.computed("value", matrix.treated, legend)
    low, high = (
        shades.transform.forward(treatment.ends(matrix.treated))
        if treatment.limits
        else treatment.ends(shades.values)
    )
    key = shading(
        shades,
        low,
        high,
        midpoint=0 if treatment.centers else None,
        exact=treatment.limits is not None,
    )
    exact = [("Value" if treatment.changes else shades.title, matrix.values)]
    computed = [(shades.title, matrix.treated)] if treatment.changes else []
    cells = Cells(
        replace(matrix, rows=rows, columns=across), key, shades.values, exact, computed, **options
    )

    def margin(
        side: Side, length: int | None, pitch: float, named: Ints | None, place: Place
    ) -> Margin:
        tree = dendrograms in ("both", f"{side.noun}s")
        return Margin(side, round(length or length_of(side.blocks, pitch)), named, place, tree)

    row_pitch = max(usual_pitch(len(rows), _USUAL_HEIGHT), cells.least_size[1])
    column_pitch = max(usual_pitch(len(across), _USUAL_WIDTH), cells.least_size[0])
    clustered = [f"{side.noun}s" for side in (rows, across) if side.branching is not None]
    return sheet(
        cells,
        margin(rows, page.height, row_pitch, named_rows, "right"),
        margin(across, page.width, column_pitch, named_columns, "bottom"),
        description=f"Heatmap of {count(len(rows), 'row')} by {count(len(across), 'column')}"
        + (f", with {' and '.join(clustered)} in clustered order." if clustered else "."),
        of_rows=True,
        scales=scales,
    )
