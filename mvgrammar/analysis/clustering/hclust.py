"""Hierarchical clustering."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis import metrics
from mvgrammar.analysis.clustering import linkage
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.centering import z_scores
from mvgrammar.analysis.clustering.tree import Tree, row_labels
from mvgrammar.analysis.distances import MOST_ROWS, given_distances, pair_at, pairwise, size_of
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, check_choice, check_switch, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.numeric.changes import check_rows
from mvgrammar.data.numeric.constants import warn_of_constants
from mvgrammar.data.numeric.matrix import measurements_of, numeric_names
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.rows import Rows
from mvgrammar.data.suspicions import warn_if_distances
from mvgrammar.data.tables import as_frame, in_memory

Linkage: TypeAlias = Literal["single", "complete", "average", "weighted", "ward"]

# The time to order leaves optimally grows as the cube of their number.
MOST_ORDERED = 5000


def hclust(
    data: Table = None,
    columns: Any = None,
    *,
    distances: Any = None,
    method: Linkage = "complete",
    metric: str = "euclidean",
    scale: bool = False,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    optimal_order: bool = False,
) -> Tree:
    """Cluster rows hierarchically, as R's ``hclust`` on its ``dist``.

    Parameters
    ----------
    data
        A table or a 2-D array. Incomplete rows are compared on the columns that they share.
    columns
        The columns to compare; all the numeric ones by default.
    distances
        Instead of `data`, a square table of distances or a condensed vector.
    method
        ``"single"``, ``"complete"``, ``"average"``, ``"weighted"`` (R's ``mcquitty``) or
        ``"ward"`` (R's ``ward.D2``).
    metric
        One of SciPy's, such as ``"euclidean"``, ``"cityblock"`` or ``"correlation"``.
    scale
        Standardize each column first. Constant columns are then left out.
    transform, pseudocount
        As in `pca`. The transform comes before the scaling.
    optimal_order
        Turn the branches so that neighbouring leaves are alike. Up to 5,000 rows.

    Returns
    -------
    Tree

    Examples
    --------
    >>> tree = mv.hclust(iris, method="average", scale=True)
    >>> tree.cut(2)["cluster"].value_counts(sort=False).tolist()
    [50, 100]
    >>> mv.hclust(distances=[2, 6, 5]).merges
       left  right  height  size
    0     0      1     2.0     2
    1     2      3     6.0     3
    """
    check_switch("scale", scale)
    clustering = Clustering(method, metric, optimal_order)
    data_transform = DataTransform(transform, pseudocount)
    if (data is None) == (distances is None):
        raise DataError("Give either data, a table of variables, or distances between its rows.")
    if distances is None:
        frame = as_frame(in_memory(data, "hclust", MOST_ROWS))
        values, rows = _comparable(frame, columns, scale, data_transform)
        # Keeping the values costs far less than keeping their distances.
        measure = partial(clustering.distances, values.copy("K"), row_labels(rows))
        return Tree(clustering.of_rows(values, row_labels(rows)), rows, method, metric, measure)
    if columns is not None or scale or metric != "euclidean":
        raise DataError("columns, metric and scale don't apply to given distances. Leave them out.")
    if data_transform:
        raise DataError(f"transform={transform!r} doesn't apply to given distances. Leave it out.")
    vector, labels = given_distances(distances)
    rows = Rows.of(pd.DataFrame(index=labels))
    return Tree(clustering.of_distances(vector.copy()), rows, method, None, vector.copy)


@dataclass(frozen=True)
class Clustering:
    """How to grow a tree."""

    method: str = "complete"
    metric: str = "euclidean"
    optimal_order: bool = False

    def __post_init__(self) -> None:
        check_choice("method", self.method, linkage.METHODS)
        metrics.check(self.metric)
        check_switch("optimal_order", self.optimal_order)

    def of_rows(self, values: Floats, labels: "pd.Index[Any]", noun: str = "row") -> Branching:
        self._check_size(len(values))
        return self.of_distances(self.distances(values, labels, noun))

    def distances(self, values: Floats, labels: "pd.Index[Any]", noun: str = "row") -> Floats:
        distances = pairwise(values, self.metric, labels=labels, noun=noun)
        if len(distances) and np.isnan(distances.min()):
            apart = np.isnan(distances)
            i, j = pair_at(int(apart.argmax()), len(values))
            warn(
                f"Found no values to compare in {count(int(apart.sum()), 'pair')} of {noun}s, "
                f"such as {quote(labels[i])} and {quote(labels[j])}. They count as the farthest."
            )
            distances[apart] = np.fmax.reduce(distances, initial=0)
        return distances

    def of_distances(self, distances: Floats) -> Branching:
        """The distances are used up."""
        if not len(distances):
            return Branching(np.empty((0, 4)))
        if not distances.max() < 1e300:
            raise DataError("The distances are too large to add up. Divide the data by a constant.")
        if not self.optimal_order:
            return Branching(linkage.agglomerate(distances, self.method))

        from scipy.cluster.hierarchy import optimal_leaf_ordering

        self._check_size(size_of(distances))
        merges = linkage.agglomerate(distances.copy(), self.method)
        # SciPy adds these up in single precision.
        return Branching(optimal_leaf_ordering(merges, distances / (distances.max() or 1)))

    def _check_size(self, leaves: int) -> None:
        if self.optimal_order and leaves > MOST_ORDERED:
            raise DataError(
                f"optimal_order=True takes up to {MOST_ORDERED:,} leaves, and there are "
                f"{leaves:,}. Leave it out: the clusters are the same."
            )


def finite_values(frame: pd.DataFrame, names: list[Any]) -> Floats:
    """These columns as floats, in which infinities count as missing, with a warning."""
    values = whole(measurements_of(frame, names))
    if (infinite := np.isinf(values)).any():
        where = listing(label_index(names)[np.flatnonzero(infinite.any(axis=0))])
        warn(f"Took {count(int(infinite.sum()), 'infinite value')} in {where} as missing.")
        return np.where(infinite, np.nan, values)
    return values


def _comparable(
    frame: pd.DataFrame, columns: Any, scale: bool, transform: DataTransform
) -> tuple[Floats, Rows]:
    """The numbers to compare, and the rows that have any."""
    check_rows(len(frame), 2)
    names = numeric_names(frame, columns)
    values, changes = finite_values(frame, names), []
    warn_if_distances(values)
    if columns is None and (transform.of_rows or not scale):
        warn_of_constants(values, names)
    values = transform.applied_to_present(values, names, frame.index)
    if scale:
        values, constant = z_scores(values)
        if constant.any():
            flat = label_index(names)[constant]
            if constant.all():
                raise DataError(f"There is no variation: every row has the same {listing(flat)}.")
            changes.append(f"{count(len(flat), 'constant column')} ({listing(flat)})")
            values = values[:, ~constant]
    empty = np.asarray(np.isnan(values).all(axis=1))
    if empty.any():
        changes.append(f"{count(int(empty.sum()), 'empty row')} ({listing(frame.index[empty])})")
        values = values[~empty]
    if len(values) < 2:
        raise DataError(f"The table has {count(len(values), 'row')} with values; 2 needed.")
    if changes:
        warn(f"Left out {' and '.join(changes)}.")
    return values, Rows.of(frame, np.flatnonzero(~empty), tuple(names))
