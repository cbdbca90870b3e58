"""A table made ready for a heatmap: centred, scaled, ordered, and with its colours' limits."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Self, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.annotations import (
    Annotation,
    annotations_of,
    entries_of,
)
from mvgrammar.analysis.clustering.centering import Center, centered, z_scores
from mvgrammar.analysis.clustering.hclust import Clustering
from mvgrammar.analysis.clustering.matrices import cell_values
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.clustering.tree import Tree
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, check_choice, check_number, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.transforms import DataTransform
from mvgrammar.data.rows import Rows
from mvgrammar.data.snapshots import copy_fields, copy_of_table
from mvgrammar.data.tables import as_frame, series_of

Sides: TypeAlias = Literal["both", "rows", "columns"] | None
Along: TypeAlias = Literal["columns", "rows"]
Pair: TypeAlias = tuple[float, float]

SIDES = ("both", "rows", "columns", None)
_FEWEST_FOR_OUTLIERS, _MOST_SORTED = 20, 500_000


@dataclass(frozen=True)
class Preprocessing:
    """What is done to the values on their way to being colours."""

    center: Center | None
    scale: bool
    along: Along
    clip: Pair | None
    limits: Pair | None
    transform: DataTransform

    def __post_init__(self) -> None:
        check_choice("center", self.center, ("mean", "median", None))
        if isinstance(self.scale, str):
            raise DataError("scale is True or False. To scale rows, pass scale=True, along='rows'.")
        check_choice("scale", self.scale, (True, False))
        check_choice("along", self.along, ("columns", "rows"))
        _check_pair("clip", self.clip, "quantiles, such as (0.01, 0.99)", 0, 1)
        _check_pair("limits", self.limits, "values, such as (-2, 2)")
        if self.clip is not None and self.limits is not None:
            raise DataError("clip and limits both set the ends of the colours. Give one of them.")
        copy_fields(self)

    @property
    def centers(self) -> bool:
        return self.scale or self.center is not None

    @property
    def changes(self) -> bool:
        """Whether the values shown differ from the table's."""
        return self.centers or bool(self.transform)

    @property
    def title(self) -> str:
        if not self.centers:
            return self.transform.title
        line, center = self.along[:-1], self.center or "mean"
        if self.scale:
            name = f"{line.capitalize()} z-score" if center == "mean" else f"SDs from {line} median"
            return f"{name} ({self.transform.name})" if self.transform else name
        return f"{self.transform.title} − {line} {center}"

    def applied(self, values: Floats, rows: MatrixSide, columns: MatrixSide) -> Floats:
        values = self.transform.applied_to_present(values, list(columns.labels), rows.labels)
        if not self.centers:
            return values
        side, lines = (rows, values.T) if self.along == "rows" else (columns, values)
        if self.scale:
            lines, constant = z_scores(lines, self.center or "mean")
            if constant.any():
                flat = count(int(constant.sum()), f"constant {side.noun}")
                warn(f"Can't scale {flat} ({listing(side.labels[constant])}); shown as 0.")
        else:
            lines = centered(lines, self.center or "mean")
        return lines.T if self.along == "rows" else lines

    def ends(self, treated: Floats) -> Pair:
        """The values at which the colours stop. For centred data they are symmetric."""
        if self.limits is not None:
            return float(self.limits[0]), float(self.limits[1])
        if self.clip is None:
            low, high = _robust_limits(treated)
        else:
            low, high = np.quantile(treated[~np.isnan(treated)], self.clip, overwrite_input=True)
            if low == high and np.nanmin(treated) < np.nanmax(treated):
                warn(f"clip={quote(self.clip)} leaves one value, {low:g}, and so was not applied.")
                return replace(self, clip=None).ends(treated)
        reach = float(max(abs(low), abs(high)))
        return (-reach, reach) if self.centers else (float(low), float(high))


def _robust_limits(values: Floats) -> Pair:
    """The least and greatest value, unless the outer 1% would take a quarter of the colours."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    some = values[:: max(values.size // _MOST_SORTED, 1)].ravel()
    some = some[~np.isnan(some)]
    if len(some) < _FEWEST_FOR_OUTLIERS:
        return low, high
    outer = max(len(some) // 100, 1)
    first, last = (float(np.partition(some, place)[place]) for place in (outer, -1 - outer))
    reach = (last - first) / 3 or np.inf
    return first if low < first - reach else low, last if high > last + reach else high


@dataclass(frozen=True, eq=False)
class SideOptions:
    """What the user asked of one side."""

    tree: Tree | None
    clusters: int | None
    annotations: Any
    split: Any = None
    # What each track beside it shows, with the argument that gave it.
    tracks: Sequence[tuple[str, Any]] = ()


@dataclass(frozen=True, eq=False)
class Arrangement:
    """A heatmap's numbers. `values` are the user's and in the table's order, as is `treated`.

    Cells of booleans or categories have a `dtype`, and their values are its codes. `tracks` has
    the columns that each track of the rows, and then each of the columns, shows.
    """

    rows: MatrixSide
    columns: MatrixSide
    values: Floats
    treated: Floats
    dtype: pd.CategoricalDtype | None = None
    tracks: Sequence[tuple[Annotation, ...]] = ()
    # `values` may be a large table's memory. While this is held, pandas copies that before an edit.
    table: pd.DataFrame | None = None

    @property
    def has_categories(self) -> bool:
        """Whether the cells are levels, and not numbers or booleans."""
        return self.dtype is not None and self.dtype.categories.dtype.kind != "b"

    def ordered(self, matrix: Any) -> Any:
        """A matrix of the table's shape, in the order drawn."""
        if matrix.flags.f_contiguous:
            return matrix.T[self.columns.order].take(self.rows.order, axis=1).T
        return matrix[self.rows.order].take(self.columns.order, axis=1)


def arrange(
    data: Table,
    names: Any,
    treatment: Preprocessing,
    cluster: Sides,
    clustering: Clustering,
    of_rows: SideOptions,
    of_columns: SideOptions,
) -> Arrangement:
    check_choice("cluster", cluster, SIDES)
    matrix = _read(data, names, of_rows, of_columns)
    values, rows, columns = matrix.values, matrix.rows, matrix.columns
    if matrix.dtype is not None and (treatment.changes or treatment.clip or treatment.limits):
        if matrix.has_categories:
            raise DataError(
                "The cells are categories, which can't be transformed, scaled or clipped."
            )
        matrix = replace(matrix, dtype=None)
    if matrix.has_categories and clustering.metric == "euclidean":
        clustering = replace(clustering, metric="hamming")
    treated = treatment.applied(values, rows, columns)

    def in_order(side: MatrixSide, lines: Floats, options: SideOptions) -> MatrixSide:
        noun = side.noun
        side_clustering = clustering if cluster in ("both", f"{noun}s") else None
        if side.groups is not None:
            if options.tree is not None or options.clusters is not None:
                raise DataError(
                    f"{noun}_split gives each group a tree of its own, so it can't go with "
                    f"{noun}_tree or {noun}_clusters. Leave one out."
                )
            return side.grouped(side.groups, lines, side_clustering)
        if options.tree is not None:
            side = side.following(options.tree, lines)
        elif side_clustering is not None:
            side = side.clustered(lines, side_clustering)
        return side.split(options.clusters, f"{noun}_clusters")

    rows, columns = in_order(rows, treated, of_rows), in_order(columns, treated.T, of_columns)
    return replace(matrix, rows=rows, columns=columns, treated=treated)


@dataclass(frozen=True, eq=False)
class _SideAnnotations:
    """All that stands beside one side, and the table's columns that this uses up."""

    annotations: tuple[Annotation, ...]
    groups: "Annotation | None"
    tracks: list[tuple[Annotation, ...]]
    used: list[Hashable]

    @classmethod
    def of(
        cls,
        options: SideOptions,
        named: Callable[[Any, str], Annotation],
        table: pd.DataFrame,
        noun: str,
    ) -> Self:
        asked = [
            (f"{noun}_annotations", entries_of(options.annotations, table.columns)),
            *(
                (argument, [] if entry is None else [entry])
                for argument, entry in [(f"{noun}_split", options.split), *options.tracks]
            ),
        ]
        found = [
            annotations_of(entries, named, table, noun, argument) for argument, entries in asked
        ]
        annotations, groups, *tracks = (columns for columns, _ in found)
        if len(groups) > 1:
            raise DataError(f"{noun}_split has {len(groups)} columns. Give one.")
        return cls(
            annotations, next(iter(groups), None), tracks, [n for _, used in found for n in used]
        )


def _read(data: Table, chosen: Any, of_rows: SideOptions, of_columns: SideOptions) -> Arrangement:
    """The cells, and both sides with all that stands beside them, in the table's order."""
    frame = copy_of_table(as_frame(data))
    if not len(frame):
        raise DataError("The table has no rows to draw.")
    beside = _SideAnnotations.of(of_rows, partial(series_of, frame), frame, "row")
    names, values, dtype = cell_values(frame, chosen, beside.used)
    if np.isnan(values).all():
        raise DataError(f"There are no values in {listing(names)}.")
    rows = MatrixSide.of_rows(Rows(frame, np.arange(len(frame)), tuple(names)))
    columns = MatrixSide.of("column", label_index(names).rename(frame.columns.name))

    def header_level(name: Any, argument: str) -> Annotation:
        header = data.columns if isinstance(data, pd.DataFrame) else frame.columns
        if name is None or name not in header.names:
            raise DataError(
                f"{argument}={quote(name)} is not a level of the table's columns. "
                "Pass a table or Series that is indexed by the columns' names."
            )
        return pd.Series(header.get_level_values(name)).take(
            frame.columns.get_indexer(columns.labels)
        )

    above = _SideAnnotations.of(of_columns, header_level, columns.keys, "column")
    down, across = (
        replace(side, annotations=extras.annotations, groups=extras.groups)
        for side, extras in ((rows, beside), (columns, above))
    )
    return Arrangement(down, across, values, values, dtype, [*beside.tracks, *above.tracks], frame)


def _check_pair(argument: str, pair: Any, what: str, *bounds: float) -> None:
    if pair is None:
        return
    if isinstance(pair, Sequence | np.ndarray) and not isinstance(pair, str) and len(pair) == 2:
        for end in pair:
            check_number(argument, end, *bounds)
        if pair[0] < pair[1]:
            return
    raise DataError(f"{argument}={quote(pair)} must be two rising {what}.")
