"""Correlations as a matrix in clustered order, from raw data or from `correlation`'s table."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.arrangement import Arrangement
from mvgrammar.analysis.clustering.hclust import Clustering
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.comparisons.adjustment import Adjustment
from mvgrammar.analysis.summaries.correlation import MOST_COLUMNS, CorrelationMethod, correlation
from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.labels import label_index
from mvgrammar.data.matching import LabelIndex, places_in
from mvgrammar.data.numeric.matrix import numeric_names, values_of
from mvgrammar.data.tables import as_frame, header_of, names_in
from mvgrammar.data.weights import names_column


@dataclass(frozen=True, eq=False)
class CorrelationMatrix:
    """A row for each of `y` and a column for each of `x`.

    `absent` are the pairs that the user filtered out. `details` are more matrices, by title.
    """

    x: LabelIndex
    y: LabelIndex
    r: Floats
    absent: Bools
    details: dict[str, Floats]

    @property
    def symmetric(self) -> bool:
        return self.x.equals(self.y)

    def arranged(self, clustering: Clustering | None, clusters: int | None) -> Arrangement:
        """One order for both sides, by 1 − r; two sets go by their profiles of correlations."""
        rows, columns = MatrixSide.of("row", self.y), MatrixSide.of("column", self.x)
        known = np.nan_to_num(self.r)
        if clustering is not None and self.symmetric:
            distances = 1 - known[np.triu_indices(len(known), 1)]
            rows = rows.on_leaves(clustering.of_distances(distances), rows.order)
            columns = replace(rows, noun="column")
        elif clustering is not None:
            rows = rows.clustered(known, clustering)
            columns = columns.clustered(known.T, clustering)
        sides = (side.split(clusters, "clusters") for side in (rows, columns))
        return Arrangement(next(sides), next(sides), self.r, self.r)

    def halved(self, whole: Arrangement, lower: bool) -> tuple[Self, Arrangement]:
        """In the order drawn, without the row and the column that a triangle leaves empty."""
        parts = (slice(1, None), slice(-1))[:: 1 if lower else -1]
        down, across = (whole.rows.order[part] for part in parts)
        at, clusters = np.ix_(down, across), whole.rows.clusters
        details = {title: values[at] for title, values in self.details.items()}
        half = type(self)(self.x[across], self.y[down], self.r[at], self.absent[at], details)
        rows, columns = (
            replace(
                MatrixSide.of(noun, labels), clusters=None if clusters is None else clusters[part]
            )
            for noun, labels, part in zip(("row", "column"), (half.y, half.x), parts, strict=True)
        )
        return half, Arrangement(rows, columns, half.r, half.r)


def correlation_matrix(
    data: Table,
    columns: Any,
    x: Any,
    y: Any,
    method: CorrelationMethod | None,
    adjust: Adjustment = None,
    weights: Any = None,
) -> CorrelationMatrix:
    frame = _as_pairs(header_of(data))
    if columns is not None and (x is not None or y is not None):
        raise DataError("Give either columns, for one set of variables, or x and y, for two.")
    if not _is_pair_table(frame):
        known = frame if columns is not None or (x is not None and y is not None) else None
        skip = [weights] * names_column(frame, weights)
        numeric = numeric_names(frame, skip=skip) if known is None else []
        across, down = _sets(frame, numeric, columns, x, y)
        source, names = data if is_lazy(data) else frame, across.union(down, sort=False)
        table = correlation(
            source, names, weights=weights, method=method or "pearson", adjust=adjust
        )
        return _spread(table, across, down)
    for argument, value in (("method", method), ("adjust", adjust), ("weights", weights)):
        if value is not None:
            raise DataError(
                f"{argument}={quote(value)} needs raw data; these are correlations already."
            )
    frame = as_frame(data) if is_lazy(data) else frame
    if frame.empty:
        raise DataError("The table of correlations has no rows. Keep some pairs.")
    across, down = (label_index(dict.fromkeys(frame[side].tolist())) for side in "xy")
    every = across.union(down, sort=False)
    two_sets = len(every) == len(across) + len(down) or len(frame) == len(across) * len(down)
    if any(given is not None for given in (columns, x, y)):
        across, down = _sets(pd.DataFrame(columns=every), list(every), columns, x, y)
    elif not two_sets or len(every) == len(across) == len(down):
        across = down = every
    return _spread(frame, across, down)


def _as_pairs(frame: pd.DataFrame) -> pd.DataFrame:
    """A square matrix of correlations, as `DataFrame.corr` gives, as a row per pair."""
    names = frame.columns
    if not 2 <= len(names) == len(frame) or {d.kind for d in frame.dtypes} != {"f"}:
        return frame
    if ((places := places_in(frame.index, names)) < 0).any():
        return frame
    r = values_of(frame, list(names))[places]
    ones = np.allclose(np.nan_to_num(np.diagonal(r), nan=1), 1)
    if not (ones and np.allclose(r, r.T, equal_nan=True)) or (np.abs(r) > 1 + 1e-9).any():
        return frame
    down, across = np.divmod(np.arange(r.size), len(r))
    return pd.DataFrame({"x": names[across], "y": names[down], "r": r.ravel(), "p_value": np.nan})


def _is_pair_table(frame: pd.DataFrame) -> bool:
    if not {"x", "y", "r"} <= set(frame.columns):
        return False
    return "p_value" in frame.columns or all(kind_of(frame[side]) != "number" for side in "xy")


def _sets(
    frame: pd.DataFrame, every: list[Any], columns: Any, x: Any, y: Any
) -> tuple[LabelIndex, LabelIndex]:
    """The variables across and down. A set that isn't named is all that aren't in the other."""
    if x is None and y is None:
        names = label_index(every if columns is None else names_in(frame, columns))
        return names, names
    across = [] if x is None else names_in(frame, x, "x")
    down = [] if y is None else names_in(frame, y, "y")
    named = {*across, *down}
    rest = [name for name in every if name not in named] or every
    return label_index(across or rest), label_index(down or rest)


def _spread(table: pd.DataFrame, x: LabelIndex, y: LabelIndex) -> CorrelationMatrix:
    """A pair that is listed one way round only stands for both."""
    if (most := max(len(x), len(y))) > MOST_COLUMNS:
        raise DataError(
            f"The table names {most:,} variables. "
            f"Choose up to {MOST_COLUMNS:,} of them with columns=[...]."
        )
    titles = {"r": "r", "n": "n", "p_value": "p", "p_adjusted": "p, adjusted"}
    names = [
        name for name in titles if name in table and (name == "r" or table[name].notna().any())
    ]
    values = values_of(table, names)
    if (wrong := np.abs(values[:, 0]) > 1 + 1e-9).any():
        raise DataError(f"r is {values[wrong, 0][0]:g} for {_pair(table, wrong)}, beyond ±1.")
    if (repeated := table.duplicated(["x", "y"]).to_numpy()).any():
        raise DataError(f"The table has {_pair(table, repeated)} twice. Keep one row a pair.")
    matrices = np.full((len(y), len(x), len(names)), np.nan)
    absent = np.ones((len(y), len(x)), bool)
    for across, down in ("yx", "xy"):
        i, j = y.get_indexer(pd.Index(table[down])), x.get_indexer(pd.Index(table[across]))
        found = (i >= 0) & (j >= 0)
        matrices[i[found], j[found]], absent[i[found], j[found]] = values[found], False
    if np.isnan(matrices[..., 0]).all():
        raise DataError(
            "There is no correlation to draw: too few rows differ. Use more rows, or other columns."
        )
    details = {titles[name]: matrices[..., k] for k, name in enumerate(names)}
    return CorrelationMatrix(x, y, details.pop("r").clip(-1, 1), absent, details)


def _pair(table: pd.DataFrame, chosen: Bools) -> str:
    return " and ".join(quote(table[side].iloc[int(chosen.argmax())]) for side in "xy")
