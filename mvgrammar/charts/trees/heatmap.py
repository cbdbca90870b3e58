"""The clustered heatmap."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Unpack, cast

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.arrangement import (
    SIDES,
    Along,
    Arrangement,
    Pair,
    Preprocessing,
    SideOptions,
    Sides,
    arrange,
)
from mvgrammar.analysis.clustering.centering import Center
from mvgrammar.analysis.clustering.flat_colors import warn_of_flat_colors
from mvgrammar.analysis.clustering.hclust import Clustering, Linkage
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.clustering.tree import Tree
from mvgrammar.charts.trees.matrix import cell_layers, matrix_plan, with_scheme
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import check_choice, count
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.tables import header_of
from mvgrammar.data.text import MISSING, text_of
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.cells import least_cell
from mvgrammar.layers.matrix.flanks import Flank
from mvgrammar.layers.matrix.line_tracks import Lane
from mvgrammar.layers.matrix.margins import PLACES, Place
from mvgrammar.layers.matrix.panels import Cells
from mvgrammar.layers.matrix.tracks import Track, tracks_around
from mvgrammar.layout.bands import length_of, usual_pitch
from mvgrammar.render.figure import Figure, Page, Plan, columns_of
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.shading import round_ends, shading
from mvgrammar.settings.colors import Scheme
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet

_USUAL_WIDTH, _USUAL_HEIGHT = 640, 560
# A table of a few columns still gives its cells more of the width than its names and legends.
_LEAST_WIDTH = 320
_ABSENT = "#ebebeb"


@takes_options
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
    row_split: Any = None,
    column_split: Any = None,
    cells: Any = None,
    left: Any = None,
    right: Any = None,
    top: Any = None,
    bottom: Any = None,
    dendrograms: Sides = "both",
    row_labels: Any = None,
    column_labels: Any = None,
    scheme: Scheme | None = None,
    numbers: bool | str = False,
    raster: bool | None = None,
    legend_title: str | None = None,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw a table as coloured cells, with like rows and like columns side by side.

    Parameters
    ----------
    data
        A table or a 2-D array. Cells may be numbers, booleans or categories, and missing ones
        have a colour of their own.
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
        Two quantiles, such as ``(0.01, 0.99)``, at which the colours stop. By default they stop
        short only of far outliers.
    limits
        Or two values at which they stop.
    row_annotations, column_annotations
        Coloured strips: names of the table's columns (for columns, of its header's levels), or
        a table or Series that is matched by label, or a list of these.
    row_split, column_split
        Known groups, given as an annotation is. Each block has its title and its own tree.
    cells
        What to draw in the cells: `Tiles`, which is the default, `Dots`, `Text`, `Stars` or a list.
    left, right, top, bottom
        A `Track` or a list of them, from the cells outwards. Annotations are short for strips on
        the left and on top.
    dendrograms
        Which sides' trees to draw. The others still set the order.
    row_labels, column_labels
        The lines to call out where not all labels fit, and to embolden where they do. An empty
        list hides them all. A dict or Series, matched by label, also gives them new names.
    scheme
        Short for the ``colors`` of the `Scale` of ``"value"``: a scheme's name, such as
        ``"viridis"`` or the diverging ``"bluered"``, or a list of colours from low to high.
    numbers
        True, or a format such as ``".1f"``, prints each value as centred and scaled.
    raster
        Whether to draw the cells as one image. By default past 3,000 cells.
    legend_title
        What the values are.
    width, height
        The size of the cells' area in pixels.
        With a unit, as in ``"85mm"``, the whole picture's.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.heatmap(iris, scale=True, row_annotations="species", row_clusters=3)
    """
    check_choice("dendrograms", dendrograms, SIDES)
    treatment = Preprocessing(
        center, scale, along, clip, limits, DataTransform(transform, pseudocount)
    )
    layers = cell_layers(cells, numbers, raster)
    tracks = tracks_around(left=left, right=right, top=top, bottom=bottom)
    of_rows, of_columns = (
        [(place, track.values) for place, track in tracks if (place in ("top", "bottom")) == level]
        for level in (False, True)
    )
    matrix = arrange(
        data,
        columns,
        treatment,
        cluster,
        Clustering(method, metric, optimal_order),
        SideOptions(row_tree, row_clusters, row_annotations, row_split, of_rows),
        SideOptions(column_tree, column_clusters, column_annotations, column_split, of_columns),
    )
    lanes: dict[Place, list[Lane]] = {place: [] for place in PLACES}
    lanes["left"] += (Lane(Track(own), own) for own in matrix.rows.annotations)
    lanes["top"] += (Lane(Track(own), own) for own in matrix.columns.annotations)
    for (place, track), found in zip(tracks, matrix.tracks, strict=True):
        lanes[place] += (Lane(track, series) for series in found or [None])

    rows, named_rows = matrix.rows.labelled(row_labels, "row_labels")
    across, named_columns = matrix.columns.labelled(column_labels, "column_labels")
    flanks = (
        Flank(
            "right", named_rows, dendrograms in ("both", "rows"), {p: lanes[p] for p in PLACES[2:]}
        ),
        Flank(
            "bottom",
            named_columns,
            dendrograms in ("both", "columns"),
            {p: lanes[p] for p in PLACES[:2]},
        ),
    )
    legend = treatment.title if legend_title is None else text_of(legend_title)
    view = _Heatmap(replace(matrix, rows=rows, columns=across), treatment, legend, layers, flanks)
    figure: Figure[Any] = Figure(view.plan, columns_of(header_of(data)))
    figure = figure.asked(with_scheme(scheme, options))
    chart: alt.LayerChart = render(figure)
    shades = figure.settings.scales.get("value", Scale())
    if not shades.given(("kind", "limits", "transform", "breaks")):
        warn_of_flat_colors(matrix, treatment, partial(round_ends, plain("value", matrix.treated)))
    return chart


@dataclass(frozen=True, eq=False)
class _Heatmap:
    matrix: Arrangement
    treatment: Preprocessing
    legend: str
    layers: tuple[Layer, ...]
    flanks: tuple[Flank, Flank]

    def plan(self, page: Page) -> Plan:
        cells = page.scales.once(self, partial(self._cells, page.scales))
        panel, rows, across = (
            cells.panel((*self.layers, *page.added), page.scales),
            cells.matrix.rows,
            cells.matrix.columns,
        )
        wide, high = least_cell(panel)
        about = round(1.1 * page.width) if page.fitting and page.width else _USUAL_HEIGHT
        lengths = (
            page.height or length_of(rows.blocks, max(usual_pitch(len(rows), about), high)),
            page.width
            or length_of(
                across.blocks, max(usual_pitch(len(across), _USUAL_WIDTH, _LEAST_WIDTH), wide)
            ),
        )
        ordered = [f"{side.noun}s" for side in (rows, across) if side.branching or any(side.trees)]
        description = f"Heatmap of {count(len(rows), 'row')} by {count(len(across), 'column')}"
        description += f", with {' and '.join(ordered)} in clustered order." if ordered else "."
        flanks = cast(
            tuple[Flank, Flank],
            tuple(
                map(_moved, self.flanks, (self.matrix.rows, self.matrix.columns), (rows, across))
            ),
        )
        sheet = Sheet(description, table=rows.keys)
        return matrix_plan(panel, flanks, lengths, sheet, of_rows=True)

    def _cells(self, scales: Scales) -> Cells:
        matrix, treatment = self.matrix, self.treatment
        matrix = replace(
            matrix, rows=_shown(matrix.rows, scales), columns=_shown(matrix.columns, scales)
        )
        scales.colored_by("value")
        if matrix.dtype is not None or scales.has_levels(
            pd.Series(dtype=float, name="value"), "axis"
        ):
            shades = self._levels(scales)
            present = replace(shades, values=shades.values[~np.isnan(shades.values)])
            key = scales.key("color", present, "The cells'", symbolType="square")
            texts = np.array([*shades.levels, MISSING], dtype=object)[key.codes(shades.values)]
            return Cells(matrix, shades, key, [(shades.title, texts)])
        shades = scales.computed("value", matrix.treated, self.legend)
        low, high = treatment.ends(shades.values)
        if treatment.limits is not None:
            low, high = (shades.place(end, "limits") for end in treatment.limits)
        elif treatment.clip is None:
            low, high = round_ends(shades, low, high)
        key = shading(
            shades,
            low,
            high,
            midpoint=0 if treatment.centers else None,
            exact=treatment.limits is not None,
        )
        exact = [("Value" if treatment.changes else shades.title, matrix.values)]
        return Cells(
            matrix,
            shades,
            key,
            exact,
            [(shades.title, matrix.treated)] if treatment.changes else [],
        )

    def _levels(self, scales: Scales) -> Scaled:
        """The cells as a matrix of levels, with NaN where they are missing."""
        values, dtype = self.matrix.treated, self.matrix.dtype
        present = ~np.isnan(values)
        known = values[present]
        series = pd.Series(
            known if dtype is None else pd.Categorical.from_codes(known.astype(int), dtype=dtype),
            name="value",
        )
        column = replace(scales.column(series, "levels"), label=self.legend)
        if dtype is not None and not self.matrix.has_categories and column.scale.colors is None:
            column = replace(
                column,
                scale=replace(column.scale, colors={"False": _ABSENT, "True": theme.colors[0]}),
            )
        codes = np.full(values.shape, np.nan)
        codes[present] = column.values
        return replace(column, values=codes)


def _shown(side: MatrixSide, scales: Scales) -> MatrixSide:
    """A side with its scales' names, and its blocks in their scale's order."""
    if side.groups is not None:
        side = side.with_blocks(scales.column(side.groups, "levels").codes)
    return margins.titled(side, scales, "row" if side.noun == "row" else "variable")


def _moved(flank: Flank, before: MatrixSide, after: MatrixSide) -> Flank:
    named = flank.named
    return (
        flank
        if named is None
        else replace(flank, named=np.argsort(after.order)[before.order[named]])
    )
