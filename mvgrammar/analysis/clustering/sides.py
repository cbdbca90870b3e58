"""The rows or the columns of a heatmap: their names, order, clusters and annotations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.annotations import Annotation
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.analysis.clustering.hclust import Clustering
from mvgrammar.analysis.clustering.tree import Tree, cluster_count, parts_of, row_labels
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import levels_of
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.matching import LabelIndex, has_labels, join_of, matched, places_in
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import text_of

MOST_BLOCKS = 100


@dataclass(frozen=True, eq=False)
class MatrixSide:
    """One side of a matrix.

    `keys` is a table of all that a second table may be matched on. It, `labels`, `annotations` and
    `groups` are in the table's order; `order` holds the table's place at each position drawn.
    Lines with no values have no leaf in `branching`: they come last, and their cluster is −1. A
    side that is split by `groups` has a block for each, and their `trees` instead. `names` are
    what the user calls some lines, by their place. `rows` are there if the lines are a table's.
    """

    noun: str
    labels: LabelIndex
    keys: pd.DataFrame
    order: Ints
    annotations: tuple[Annotation, ...] = ()
    branching: Branching | None = None
    clusters: Ints | None = None
    names: Mapping[int, str] = field(default_factory=dict)
    groups: "Annotation | None" = None
    trees: Sequence[Branching | None] = ()
    rows: Rows | None = None

    @classmethod
    def of(cls, noun: str, labels: LabelIndex, index: "LabelIndex | None" = None) -> Self:
        keys = pd.DataFrame(index=labels if index is None else index)
        if index is not None and labels is not index and not has_labels(keys):
            keys[labels.name] = labels
        return cls(noun, labels, keys, np.arange(len(labels)))

    @classmethod
    def of_rows(cls, rows: Rows) -> Self:
        return cls("row", row_labels(rows), rows.others, np.arange(len(rows)), rows=rows)

    def __len__(self) -> int:
        return len(self.order)

    @property
    def title(self) -> str:
        return self.noun.capitalize() if self.labels.name is None else text_of(self.labels.name)

    @property
    def beside(self) -> list[Annotation]:
        """The annotations, and the groups unless they are one of those."""
        is_listed = self.groups is None or any(
            series.name == self.groups.name for series in self.annotations
        )
        return [*self.annotations, *([] if is_listed or self.groups is None else [self.groups])]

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
        lines = zip(places.tolist(), self.labels[places].tolist(), strict=True)
        return [self.names.get(place, text_of(label)) for place, label in lines]

    def labelled(self, labels: Any, argument: str) -> tuple[Self, Ints | None]:
        """The side with any new names that `labels` gives, and the positions to call out."""
        if labels is None:
            return self, None
        if not self._renames(labels):
            return self, self.find(labels, argument)
        match = matched(labels, self.keys, argument, self.noun, lacking="allow")
        given = match.frame.iloc[:, 0]
        places = np.flatnonzero((match.places >= 0) & given.notna().to_numpy()[match.places])
        places = places[np.argsort(match.places[places], kind="stable")]
        texts = map(text_of, given.iloc[match.places[places]])
        side = replace(self, names=dict(zip(places.tolist(), texts, strict=True)))
        # To single out every line is to single out none.
        return side, None if len(places) == len(self) else np.argsort(self.order)[places]

    def _renames(self, labels: Any) -> bool:
        """Whether `labels` gives new names. A Series may also just list some lines."""
        if not isinstance(labels, pd.Series):
            return isinstance(labels, Mapping) and len(labels) > 0
        if labels.isin(self.labels).all():
            return False
        return len(labels) >= len(self) or not labels.index.equals(pd.RangeIndex(len(labels)))

    def find(self, wanted: object, argument: str) -> Ints:
        """The positions of the lines that the user named."""
        rows = Rows(pd.DataFrame(index=self.labels), np.arange(len(self)), noun=self.noun)
        return np.argsort(self.order)[rows.find(wanted, argument)]

    def clustered(self, values: Floats, clustering: Clustering) -> Self:
        """In the order of a tree of these values, which have a row for each line."""
        kept = np.flatnonzero(~np.isnan(values).all(axis=1))
        values = values if len(kept) == len(self) else values[kept]
        return self.on_leaves(clustering.of_rows(values, self.labels[kept], self.noun), kept)

    def grouped(self, groups: Annotation, values: Floats, clustering: Clustering | None) -> Self:
        """In a block for each level, each in the order of its own tree."""
        codes, _ = levels_of(groups, natural=True)
        if len(used := np.unique(codes)) > MOST_BLOCKS:
            raise DataError(
                f"{self.noun}_split has {len(used):,} levels, past the limit of {MOST_BLOCKS}. "
                "Lump the rare ones, or show it as an annotation."
            )
        orders, trees = [], []
        for places in (np.flatnonzero(codes == code) for code in used):
            block = MatrixSide.of(self.noun, self.labels[places])
            if clustering is not None and not np.isnan(values[places]).all():
                block = block.clustered(values[places], clustering)
            orders.append(places[block.order])
            trees.append(block.branching)
        clusters = np.repeat(np.arange(len(used)), list(map(len, orders)))
        return replace(
            self, order=np.concatenate(orders), clusters=clusters, groups=groups, trees=trees
        )

    def with_blocks(self, ranks: Ints) -> Self:
        """With its groups' blocks in the order of these ranks, one for each line of the table."""
        assert self.clusters is not None
        moves = np.argsort(ranks[self.order], kind="stable")
        blocks, clusters = pd.factorize(self.clusters[moves])
        return replace(
            self,
            order=self.order[moves],
            clusters=blocks,
            trees=[self.trees[k] for k in clusters.tolist()],
        )

    def following(self, tree: Tree, values: Floats) -> Self:
        """In the order of the user's tree, whose leaves are matched by label."""
        argument = f"{self.noun}_tree"
        branching, rows = parts_of(tree, argument)
        theirs = row_labels(rows)
        places = self._leaf_places(rows, theirs, argument)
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

    def _leaf_places(self, rows: Rows, theirs: LabelIndex, argument: str) -> Ints:
        join = join_of(rows.others, self.keys, argument)
        if len(rows.table) == len(self) and not (join and join.ours.columns):
            unnamed = rows.names is None and rows.table.index.equals(pd.RangeIndex(len(self)))
            numbered = self.keys.index.inferred_type == "integer"
            if theirs.equals(self.labels[rows.kept]) or (unnamed and not numbered):
                return rows.kept
        # Where both name their rows, the rows' numbers say nothing.
        named = rows.names is not None and not self.labels.equals(self.keys.index)
        if join is None or (named and not join.theirs.columns):
            return places_in(self.labels, theirs)
        return join.places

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


def both_labelled(
    rows: MatrixSide, columns: MatrixSide, labels: Any
) -> list[tuple[MatrixSide, Ints | None]]:
    """As `labelled`, for two sides that share one argument. Each takes the labels that it has."""
    every = MatrixSide.of("variable", rows.labels.append(columns.labels).unique())
    every, named = every.labelled(labels, "labels")
    sides = []
    for side in (rows, columns):
        places = side.labels.get_indexer(every.labels)
        names = {int(places[at]): name for at, name in every.names.items() if places[at] >= 0}
        positions = (
            None if named is None else np.argsort(side.order)[places[named][places[named] >= 0]]
        )
        sides.append((replace(side, names=names), positions))
    return sides
