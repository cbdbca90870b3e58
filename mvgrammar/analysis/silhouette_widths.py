"""The silhouettes of clusters that were made by any method."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.silhouette import widths_table
from mvgrammar.analysis.distances import given_distances
from mvgrammar.analysis.ordinations.families.proximities import proximities
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import levels_of
from mvgrammar.data.errors import DataError, check_switch, count, listing
from mvgrammar.data.labels import label_index, make_way
from mvgrammar.data.matching import matched
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, is_label, series_of


def silhouette_widths(
    data: Table = None,
    labels: Any = None,
    *,
    columns: Any = None,
    distances: Any = None,
    metric: str = "euclidean",
    scale: bool = False,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
) -> pd.DataFrame:
    """How well each row sits in its cluster, for any clustering, as R's ``cluster::silhouette``.

    Parameters
    ----------
    data
        The table that was clustered. Incomplete rows are left out with a warning.
    labels
        Each row's cluster: a column's name, an array in the rows' order such as k-means'
        ``labels_``, or a Series or a dict, which is matched by label.
    columns, metric, scale, transform, pseudocount
        As in `hclust`. Measure the rows as the clustering did.
    distances
        Ready distances, as in `hclust`. `data` is then needed only to hold `labels`.

    Returns
    -------
    pandas.DataFrame
        On the input's index: ``cluster``, ``neighbor`` and ``width``, as from `Tree.silhouette`.

    Examples
    --------
    >>> round(float(mv.silhouette_widths(iris, "species")["width"].mean()), 3)
    0.503
    """
    options = columns, distances, metric, scale, DataTransform(transform, pseudocount)
    return labelled_widths(data, labels, *options)[0]


def labelled_widths(
    data: Table,
    labels: Any,
    columns: Any,
    distances: Any,
    metric: str,
    scale: bool,
    transform: DataTransform,
) -> tuple[pd.DataFrame, Rows, Hashable]:
    """The table of `silhouette_widths`, the rows that have a width, and the labels' name."""
    check_switch("scale", scale)
    if labels is None or (data is None and distances is None):
        raise DataError("A silhouette needs labels, each row's cluster, and data or distances.")
    if distances is not None and (scale or metric != "euclidean"):
        raise DataError("metric and scale don't apply to given distances. Leave them out.")
    frame = pd.DataFrame(index=given_distances(distances)[1]) if data is None else as_frame(data)
    frame, name = _with_labels(frame, labels)
    source = proximities(
        frame,
        columns,
        distances,
        scale=scale,
        metric=metric,
        missing="drop",
        allow_missing=False,
        transform=transform,
        needs=[name],
    )
    rows = source.rows
    if name in rows.analysed:
        raise DataError(f"{listing([name])} can't be both the labels and one of the columns.")
    codes, levels = levels_of(rows.table[name], natural=True)
    found, used = pd.factorize(codes[rows.kept], sort=True)
    if not 2 <= len(used) < len(rows):
        raise DataError(
            f"labels has {count(len(used), 'cluster')} for {count(len(rows), 'row')}. A silhouette "
            "needs two clusters or more, and more rows than clusters."
        )
    clusters = label_index(levels[code] for code in used)
    return widths_table(source.distances, found, clusters, rows, "labels"), rows, name


def _with_labels(frame: pd.DataFrame, labels: Any) -> tuple[pd.DataFrame, Hashable]:
    """The table with a column of the labels, and that column's name."""
    if not pd.api.types.is_list_like(labels) or is_label(labels, frame.columns):
        name, series = labels, series_of(frame, labels, "labels")
    else:
        labels = np.array(labels, dtype=object) if isinstance(labels, list | tuple) else labels
        if isinstance(labels, np.ndarray) and len(labels) != len(frame):
            raise DataError(f"labels has {count(len(labels), 'value')} for {len(frame):,} rows.")
        found = matched(labels, frame, "labels", by_position=True, unnamed="cluster").columns()
        if len(found) != 1:
            raise DataError(f"labels has {count(len(found), 'column')}. Give it one.")
        series = found[0].infer_objects()
        is_column = series.name in frame and frame[series.name].tolist() == series.tolist()
        [name] = [series.name] if is_column else make_way([series.name], frame.columns)
    frame = frame.copy(deep=False)
    frame[name] = series.array
    return frame, name
