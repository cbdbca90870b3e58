"""The rows or the columns of a heatmap: their names, order, clusters and annotations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.annotations import Annotation, Labels, places_in
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.hclust import Clustering
from mvgrammar.analysis.clustering.tree import Tree, cluster_count, parts_of, row_labels
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import text_of


@dataclass(frozen=True, eq=False)
class Side:
    """One side of a matrix.

    `labels`, `index` and `annotations` are in the table's order; `order` holds the table's
    place at each position drawn. Lines with no values have no leaf in `branching`: they come
    last, and their cluster is −1. `names` are what the user calls some lines, by their place.
    """

    noun: str
    labels: Labels
    index: Labels
    order: Ints
    annotations: tuple[Annotation, ...] = ()
    branching: Branching | None = None
    clusters: Ints | None = None
    names: Mapping[int, str] = field(default_factory=dict)

    @classmethod
    def of(cls, noun: str, labels: Labels, index: "Labels | None" = None) -> Self:
        return cls(noun, labels, labels if index is None else index, np.arange(len(labels)))

    def __len__(self) -> int:
        return len(self.order)

    @property
    def title(self) -> str:
        return self.noun.capitalize() if self.labels.name is None else text_of(self.labels.name)

    @property
    def blocks(self) -> Ints:
        """How many lines each cluster has."""
        if self.clusters is None:
            return np.array([len(self)])
        return np.diff(np.flatnonzero(np.diff(self.clusters, prepend=-2, append=-2)))

    @property
    def cluster_numbers(self) -> Annotation:
        """The cluster at each position, as `Tree.cut` gives it."""
        codes = np.zeros(len(self), dtype=np.intp) if self.clusters is None else self.clusters
        return pd.Series(pd.Categorical.from_codes(codes, pd.Index(np.arange(codes.max() + 1) + 1)))

    def texts(self, positions: Ints | slice = slice(None)) -> list[str]:
        places = self.order[positions]
        lines = zip(places.tolist(), self.labels[places], strict=True)
        return [self.names.get(place, text_of(label)) for place, label in lines]

    def labelled(self, labels: Any, argument: str) -> tuple[Self, Ints | None]:
        """The side with any new names that `labels` gives, and the positions to call out."""
        if labels is None:
            return self, None
        if not isinstance(labels, Mapping):
            return self, self.find(labels, argument)
        names = {
            place: text_of(name)
            for label, name in labels.items()
            for place in self.order[self.find([label], argument)].tolist()
        }
        return replace(self, names=names), np.argsort(self.order)[list(names)]

    def find(self, wanted: object, argument: str) -> Ints:
        """The positions of the lines that the user named."""
        rows = Rows(pd.DataFrame(index=self.labels), np.arange(len(self)))
        try:
            return np.argsort(self.order)[rows.find(wanted, argument)]
        except DataError as error:
            raise DataError(str(error).replace("is not a row", f"is not a {self.noun}")) from None

    def clustered(self, values: Floats, clustering: Clustering) -> Self:
        """In the order of a tree of these values, which have a row for each line."""
        kept = np.flatnonzero(~np.isnan(values).all(axis=1))
        values = values if len(kept) == len(self) else values[kept]
        return self.on_leaves(clustering.of_rows(values, self.labels[kept], self.noun), kept)

    def following(self, tree: Tree, values: Floats) -> Self:
        """In the order of the user's tree, whose leaves are matched by label."""
        argument = f"{self.noun}_tree"
        branching, rows = parts_of(tree, argument)
        theirs = row_labels(rows)
        places = self._leaf_places(rows, theirs)
        lacking = np.setdiff1d(np.flatnonzero(~np.isnan(values).all(axis=1)), places)
        if (places < 0).any():
            fault = f"has leaves that are not {self.noun}s ({listing(theirs[places < 0], 4)})"
        elif lacking.size:
            fault = f"has no leaf for {count(len(lacking), self.noun)} "
            fault += f"({listing(self.labels[lacking], 4)})"
        elif len(np.unique(places)) < len(places):
            fault = "can't be matched, as labels repeat"
        else:
            return self.on_leaves(branching, places)
        table = "data" if self.noun == "row" else "data[columns].T"
        raise DataError(f"{argument} {fault}. Build it from this table: mv.hclust({table}).")

    def _leaf_places(self, rows: Rows, theirs: Labels) -> Ints:
        if len(rows.table) == len(self):
            unnamed = rows.names is None and rows.table.index.equals(pd.RangeIndex(len(self)))
            numbered = self.index.inferred_type == "integer"
            if theirs.equals(self.labels[rows.kept]) or (unnamed and not numbered):
                return rows.kept
        tries = [places_in(self.labels, theirs)]
        if rows.names is None or self.labels is self.index:
            tries.append(places_in(self.index, rows.index))
        return max(tries, key=lambda found: int(np.count_nonzero(found >= 0)))

    def on_leaves(self, branching: Branching, places: Ints) -> Self:
        """In the order of a tree whose leaves are these places in the table."""
        rest = np.setdiff1d(np.arange(len(self)), places)
        order = np.concatenate([places[branching.leaves], rest])
        return replace(self, order=order, branching=branching)

    def split(self, k: int | None, argument: str) -> Self:
        if k is None:
            return self
        if self.branching is None:
            raise DataError(
                f"{argument}={k} cuts a tree, but with this value of cluster the {self.noun}s "
                "have none. Leave one of the two out."
            )
        clusters = self.branching.clusters(cluster_count(self.branching, k, None, (argument, "")))
        rest = (0, len(self) - len(clusters))
        return replace(self, clusters=np.pad(clusters, rest, constant_values=-1))


def both_labelled(rows: Side, columns: Side, labels: Any) -> list[tuple[Side, Ints | None]]:
    """`Side.labelled` for two sides that share one argument. Each takes the labels that it has."""
    every = Side.of("variable", rows.labels.append(columns.labels).unique())
    every, named = every.labelled(labels, "labels")
    sides = []
    for side in (rows, columns):
        places = side.labels.get_indexer(every.labels)
        names = {int(places[at]): name for at, name in every.names.items() if places[at] >= 0}
        own = None if named is None else np.argsort(side.order)[places[named][places[named] >= 0]]
        sides.append((replace(side, names=names), own))
    return sides
