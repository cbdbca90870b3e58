"""The result of hierarchical clustering."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.chosen import columns_line
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.silhouette import widths_table
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_number, check_whole, count
from mvgrammar.data.rows import Rows


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """Rows joined two groups at a time, the nearest first: what `hclust` returns.

    A tree never changes. Its nodes are numbered as in SciPy: the n leaves from 0, in the
    table's order, and then merge k is node n + k.

    Attributes
    ----------
    method, metric
        The linkage, and the metric, which is None where the distances were given.

    Examples
    --------
    >>> tree = mv.hclust(iris, method="ward")
    >>> tree
    Tree: 150 leaves, ward linkage, euclidean distances
    Columns: sepalLength, sepalWidth, petalLength, petalWidth
    >>> tree.merges.tail(2).round(2)
         left  right  height  size
    147   295    296   12.30   100
    148   294    297   32.45   150
    """

    _branching: Branching
    _rows: Rows
    method: str
    metric: str | None
    _distances: Callable[[], Floats]

    def __len__(self) -> int:
        return len(self._branching)

    @property
    def linkage(self) -> Floats:
        """The matrix that `scipy.cluster.hierarchy` works with."""
        return self._branching.linkage.copy()

    @property
    def merges(self) -> pd.DataFrame:
        """A row per merge, lowest first: nodes ``left`` and ``right``, ``height`` and ``size``."""
        table = pd.DataFrame(self.linkage, columns=["left", "right", "height", "size"])
        return table.astype({"left": "int64", "right": "int64", "size": "int64"})

    @property
    def order(self) -> pd.DataFrame:
        """A row per leaf, as drawn: ``label``, its ``row`` in the table and its ``position``.

        Both count from 0, so ``data.iloc[tree.order["row"]]`` is the table in leaf order.
        """
        leaves = self._branching.leaves
        return pd.DataFrame(
            {
                "label": row_labels(self._rows).take(leaves),
                "row": self._rows.kept[leaves],
                "position": np.arange(len(self)),
            }
        )

    @property
    def segments(self) -> pd.DataFrame:
        """A row per line of the dendrogram: its ``merge``, and ``x``, ``y``, ``x2``, ``y2``.

        The x are leaf positions and the y are heights.
        """
        lines = self._branching.segments(np.arange(len(self), dtype=float))
        table = pd.DataFrame(lines, columns=["x", "y", "x2", "y2"])
        table.insert(0, "merge", np.arange(len(lines)) // 3)
        return table

    def cut(self, k: int | None = None, height: float | None = None) -> pd.DataFrame:
        """Part the rows into clusters, numbered from 1 in leaf order.

        Parameters
        ----------
        k
            How many clusters. There are exactly so many, even where heights tie.
        height
            Or the height to cut at. Rows that merge at or below it stay together.

        Returns
        -------
        pandas.DataFrame
            One categorical column, ``cluster``, on the input's index. It is missing for rows
            that had no values.

        Examples
        --------
        >>> clusters = mv.hclust(iris, method="ward").cut(3)
        >>> clusters["cluster"].value_counts(sort=False).tolist()
        [50, 36, 64]
        >>> chart = mv.biplot(mv.pca(iris.join(clusters)), color="cluster")
        """
        branching, rows = self._branching, self._rows
        k = cluster_count(branching, k, height)
        codes = np.full(len(rows.table), -1)
        codes[rows.kept[branching.leaves]] = branching.clusters(k)
        clusters = pd.Categorical.from_codes(codes, pd.Index(np.arange(1, k + 1)))
        return pd.DataFrame({"cluster": clusters}, index=rows.table.index)

    def silhouette(self, k: int) -> pd.DataFrame:
        """How well each row sits in its cluster, as R's ``cluster::silhouette``.

        Parameters
        ----------
        k
            How many clusters, from 2 to one fewer than the rows.

        Returns
        -------
        pandas.DataFrame
            On the input's index: ``cluster``, as from `cut`; ``neighbor``, the other cluster that
            is nearest on average; and ``width``, from 1 for a row that is far nearer to its own
            cluster, to −1 for one that is far nearer to its neighbour.

        Examples
        --------
        >>> round(float(mv.hclust(iris, method="ward").silhouette(2)["width"].mean()), 2)
        0.69
        """
        check_whole("k", k, 2)
        if k >= len(self):
            raise DataError(
                f"k={k} leaves no two of the {len(self):,} rows together. A silhouette needs "
                "more rows than clusters."
            )
        clusters = self.cut(k)["cluster"].cat
        codes = np.asarray(clusters.codes, np.intp)[self._rows.kept]
        return widths_table(self._distances(), codes, clusters.categories, self._rows, f"k={k}")

    def __repr__(self) -> str:
        distances = self.metric or "given"
        heading = f"Tree: {len(self):,} leaves, {self.method} linkage, {distances} distances"
        return "\n".join([heading, *columns_line(self._rows.analysed)])


def parts_of(tree: object, argument: str = "tree") -> tuple[Branching, Rows]:
    """The shape and the rows behind a tree, for the charts."""
    if not isinstance(tree, Tree):
        raise DataError(
            f"{argument} must be a Tree, not {type(tree).__name__}. "
            "Cluster the table first, as in mv.hclust(data)."
        )
    return tree._branching, tree._rows


def row_labels(rows: Rows) -> "pd.Index[Any]":
    """The rows' names, or their index where they have none."""
    if rows.names is None:
        return rows.index
    labels: pd.Index[Any] = pd.Index(rows.names, tupleize_cols=False)
    return labels


def cluster_count(
    branching: Branching,
    k: int | None,
    height: float | None = None,
    names: tuple[str, str] = ("k", "height"),
) -> int:
    """How many clusters a cut gives, checked. `names` are the two arguments' in messages."""
    if height is not None and k is None:
        check_number(names[1], height, 0)
        return 1 + int(np.count_nonzero(branching.linkage[:, 2] > height))
    if k is None or height is not None:
        raise DataError(
            f"Give either {names[0]}, the number of clusters, or {names[1]}, where to cut."
        )
    check_whole(names[0], k)
    if k > len(branching):
        most = count(len(branching), "cluster")
        raise DataError(f"{names[0]}={k}, but this tree has leaves for at most {most}.")
    return int(k)
