"""The tidy table behind a heatmap."""

from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.arrangement import (
    Along,
    Pair,
    Preprocessing,
    SideOptions,
    Sides,
    arrange,
)
from mvgrammar.analysis.clustering.centering import Center
from mvgrammar.analysis.clustering.hclust import Clustering, Linkage
from mvgrammar.analysis.clustering.tree import Tree
from mvgrammar.data.arrays import Table
from mvgrammar.data.labels import label_index, make_way
from mvgrammar.data.numeric.transforms import DataTransform, TransformName


def heatmap_cells(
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
) -> pd.DataFrame:
    """The cells of the heatmap that `heatmap` draws from the same arguments.

    Parameters
    ----------
    data, columns, cluster, method, metric, optimal_order, row_tree, column_tree
        As in `heatmap`.
    row_clusters, column_clusters, transform, pseudocount, center, scale, along, clip, limits
        As in `heatmap`.
    row_annotations, column_annotations, row_split, column_split
        As in `heatmap`.

    Returns
    -------
    pandas.DataFrame
        A row per cell, in reading order: the labels ``row`` and ``column``; ``row_position``
        and ``column_position``, from 0 at the top left; the table's ``value``; and ``shown``,
        the value after the transform, centring and scaling, clipped only by `clip` or `limits`.
        Then ``row_cluster`` and ``column_cluster`` where a tree is cut, the annotations, and the
        groups of a split.

    Examples
    --------
    >>> mv.heatmap_cells(iris, cluster=None, scale=True, limits=(-1, 1)).head(2).round(2)
       row       column  row_position  column_position  value  shown
    0    0  sepalLength             0                0    5.1   -0.9
    1    0   sepalWidth             0                1    3.5    1.0
    """
    treatment = Preprocessing(
        center, scale, along, clip, limits, DataTransform(transform, pseudocount)
    )
    matrix = arrange(
        data,
        columns,
        treatment,
        cluster,
        Clustering(method, metric, optimal_order),
        SideOptions(row_tree, row_clusters, row_annotations, row_split),
        SideOptions(column_tree, column_clusters, column_annotations, column_split),
    )
    down, across = np.divmod(np.arange(matrix.values.size), len(matrix.columns))
    sides = [(matrix.rows, down), (matrix.columns, across)]
    cells: dict[Any, Any] = {side.noun: side.labels[side.order].take(at) for side, at in sides}
    cells |= {f"{side.noun}_position": at for side, at in sides}
    cells["value"] = matrix.ordered(matrix.values).ravel()
    cells["shown"] = matrix.ordered(matrix.treated).ravel()
    if clip is not None or limits is not None:
        cells["shown"] = cells["shown"].clip(*treatment.ends(matrix.treated))
    if matrix.has_categories:
        codes = np.nan_to_num(cells["value"], nan=-1).astype(int)
        cells["value"] = cells["shown"] = pd.Categorical.from_codes(codes, dtype=matrix.dtype)
    for side, at in sides:
        if side.clusters is not None and side.groups is None:
            cells[f"{side.noun}_cluster"] = side.cluster_numbers.array.take(at)
    for side, at in sides:
        for series in side.beside:
            cells[make_way([series.name], cells)[0]] = series.array.take(side.order[at])
    return pd.DataFrame(dict(enumerate(cells.values()))).set_axis(label_index(cells), axis=1)
