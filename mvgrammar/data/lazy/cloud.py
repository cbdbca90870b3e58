"""A lazy table's rows as points on a plane: each group's moments, bins, and a few of the rows."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import narwhals as nw
import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.engines import queries
from mvgrammar.data.engines.queries import Query
from mvgrammar.data.engines.table import LazyTable, by_name
from mvgrammar.data.errors import DataError, listing
from mvgrammar.data.labels import label_index
from mvgrammar.data.lazy.rows import LazyRows, Linear
from mvgrammar.data.numeric.scatter import Scatter
from mvgrammar.data.tables import series_of

# Rings around the origin, out to this many typical distances, give the distances' quantiles.
_REACH, _RINGS = 8, 512
_MOST_LEVELS = 1000


@dataclass(frozen=True, eq=False)
class Bins:
    """For each cell that a group's rows are in: their number, and their values' number and sum."""

    codes: Ints
    places: Ints
    counts: Floats
    known: Floats
    sums: Floats


@dataclass(frozen=True)
class BinGrid:
    """Cells counted row by row from the top left corner. Rows beyond the ranges have none."""

    x: tuple[float, float]
    y: tuple[float, float]
    shape: tuple[int, int]

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def place(self) -> nw.Expr:
        (rows, columns), (left, right), (bottom, top) = self.shape, self.x, self.y
        down = ((top - nw.col("y")) * (rows / (top - bottom))).floor().clip(0, rows - 1)
        across = ((nw.col("x") - left) * (columns / (right - left))).floor().clip(0, columns - 1)
        x, y = (
            nw.col(name).is_between(min(ends), max(ends))
            for name, ends in (("x", self.x), ("y", self.y))
        )
        return nw.when(x & y).then(down * columns + across).cast(nw.Int64)


@dataclass(frozen=True, eq=False)
class Cloud:
    """What a first pass tells of the points.

    `groups` has a row for each combination of the levels that they are grouped by, and `texts` the
    engine's text for those. `rings` are the sums by group and distance from the origin. `value`
    is the number that colours the rows, if one does.
    """

    rows: LazyRows
    plane: Linear
    value: nw.Expr | None
    groups: pd.DataFrame
    texts: pd.DataFrame
    rings: pd.DataFrame

    @classmethod
    def of(
        cls,
        rows: LazyRows,
        plane: Linear,
        typical: float,
        by: list[Hashable],
        value: nw.Expr | None,
    ) -> Self:
        """One pass. `typical` is about the points' root mean square distance from the origin."""
        found = _rings(rows, plane, typical, by, value)
        texts = found[[f"text{k}" for k in range(len(by))]]
        found["group"] = texts.groupby(list(texts), dropna=False).ngroup() if by else 0
        firsts = np.unique(found["group"], return_index=True)[1]
        groups = pd.DataFrame(
            {k: by_name(found.iloc[firsts, k]) for k in range(len(by))}, index=found.index[firsts]
        )
        groups = groups.set_axis(label_index(by), axis=1).reset_index(drop=True)
        return cls(rows, plane, value, groups, texts.iloc[firsts], found[found["rows"] > 0])

    @property
    def kept(self) -> Ints:
        """The groups that have rows. The others' were all left out, but hold their colours."""
        return np.unique(self.rings["group"])

    @property
    def corners(self) -> Floats:
        """The least and greatest x and y."""
        return np.array([self.rings[["x0", "y0"]].min(), self.rings[["x1", "y1"]].max()])

    @property
    def ends(self) -> Floats:
        """The least and greatest value."""
        return np.array([self.rings["least"].min(), self.rings["most"].max()], dtype=float)

    @property
    def radii(self) -> Floats:
        """The percentiles of the distances from the origin."""
        rings = self.rings.groupby("ring").agg({"rows": "sum", "radius": "max"})
        shares = np.append(0, rings["rows"].cumsum() / rings["rows"].sum())
        return np.asarray(np.interp(np.linspace(0, 1, 101), shares, np.append(0, rings["radius"])))

    def scatter(self, groups: Ints) -> Scatter | None:
        """The moments of these groups together, if they have any weight."""
        rings = self.rings[self.rings["group"].isin(groups)]
        return _scatter(rings) if rings["w"].sum() > 0 else None

    def bins(self, grid: BinGrid) -> Bins:
        """One pass."""
        columns, sums = {"key": self._key(grid)}, {"counts": nw.len()}
        if self.value is not None:
            columns["value"] = self.value
            sums |= {"known": nw.col("value").count(), "sums": nw.col("value").sum()}
        found = queries.fetch(self._points().select(**columns).group_by("key").agg(**sums))
        found = found.filter(found["key"].is_valid()).sort_by("key")
        numbers, places = np.divmod(found["key"].to_numpy().astype(np.intp), grid.size)
        totals = (found[n if n in sums else "counts"] for n in ("counts", "known", "sums"))
        return Bins(
            self._numbers.get_indexer(pd.Index(numbers)),
            places,
            *(np.nan_to_num(total.to_numpy().astype(float)) for total in totals),
        )

    def within(
        self, grid: BinGrid, groups: Ints, places: Ints, most: int
    ) -> tuple[pd.DataFrame, Floats, Ints]:
        """One pass: the rows of these groups in these cells, their points, and their groups."""
        table, keys = self.rows.table, sorted((self._numbers[groups] * grid.size + places).tolist())
        points = self._points().with_columns(key=self._key(grid))
        found = table.rows_of(queries.among(points, "key", keys).head(most))
        ours = found.iloc[:, -3:].to_numpy(dtype=float)
        order = np.lexsort(ours.T)
        rows, ours = found.iloc[order, :-3], ours[order]
        if not table.index:
            rows = rows.reset_index(drop=True)
        return rows, ours[:, :2], self._numbers.get_indexer(pd.Index(ours[:, 2] // grid.size))

    def _points(self) -> Query:
        x, y = self.rows.outputs(self.plane)
        return self.rows.query.with_columns(x=x, y=y)

    @cached_property
    def _digits(self) -> list[tuple[Hashable, Ints, dict[str, int]]]:
        """Each column's part of a group's number, by group and by text. A missing level adds 0."""
        digits, unit = [], 1
        for name, (_, texts) in zip(self.groups, self.texts.items(), strict=True):
            codes, known = pd.factorize(texts)
            digits.append(
                (name, (codes + 1) * unit, {text: unit * (k + 1) for k, text in enumerate(known)})
            )
            unit *= len(known) + 1
        return digits

    @cached_property
    def _numbers(self) -> "pd.Index[Any]":
        return pd.Index(
            sum((digit for _, digit, _ in self._digits), np.zeros(len(self.groups), np.intp))
        )

    def _key(self, grid: BinGrid) -> nw.Expr:
        """One whole number for a row's group and cell."""
        key = grid.place
        for name, _, by_text in self._digits:
            text, start = self.rows.table.column(name).cast(nw.String), nw.lit(0, nw.Int64)
            for level, number in by_text.items():
                start = (
                    nw.when(text == level)
                    .then(nw.lit(number * grid.size, nw.Int64))
                    .otherwise(start)
                )
            key = key + start
        return key


def _rings(
    rows: LazyRows, plane: Linear, typical: float, by: list[Hashable], value: nw.Expr | None
) -> pd.DataFrame:
    """Sums for each group and ring. Rows that the fit left out have only a group."""
    table = rows.table
    columns = dict(zip("xy", rows.outputs(plane), strict=True))
    if value is not None:
        columns["value"] = value
    if rows.weight is not None:
        columns["w"] = nw.when(rows.weight > 0).then(rows.weight)
    if rows.required:
        columns = {
            name: nw.when(rows.complete).then(expression) for name, expression in columns.items()
        }
    keys = [table.plain[name] for name in by]
    query = table.query.select(*keys, **columns)
    query = query.with_columns(
        radius=(nw.col("x") * nw.col("x") + nw.col("y") * nw.col("y")).sqrt()
    )
    ring = nw.col("radius") * (_RINGS / _REACH / typical)
    query = query.with_columns(ring=nw.when(ring < _RINGS).then(ring.floor()).otherwise(_RINGS))
    query = query.group_by(*keys, "ring").agg(**_ring_sums(columns))
    if keys:
        query = query.with_columns(
            **{f"text{k}": nw.col(key).cast(nw.String) for k, key in enumerate(keys)}
        )
    most = _MOST_LEVELS * (_RINGS + 1)
    found = table.in_pandas(query.head(most + 1), by)
    # The columns' own names could be among ours.
    found.columns = pd.Index([*keys, *found.columns[len(keys) :]])
    if len(found) > most or (
        keys and len(found.filter(like="text").drop_duplicates()) > _MOST_LEVELS
    ):
        raise DataError(
            f"Grouping by {listing(by)} gives more than {_MOST_LEVELS:,} levels. "
            "Lump the rare levels, or choose another column."
        )
    if rows.weight is None:
        found["weighty"] = found["w"] = found["ww"] = found["rows"]
    return found


def few_values(table: LazyTable, name: Hashable) -> "pd.Series[Any]":
    """Enough of a column to tell whether it holds codes. Only whole numbers take a pass."""
    header = series_of(table.header, name, "color")
    if not table.dtypes[name].is_integer():
        return header
    found = table.in_pandas(table.query.select(table.plain[name]).unique().head(20), [name])
    return pd.Series(pd.concat([found.iloc[:, 0]] * 2))


def _ring_sums(columns: Collection[str]) -> dict[str, nw.Expr]:
    x, y, w, value = map(nw.col, ("x", "y", "w", "value"))
    terms = {"x": x, "y": y, "xx": x * x, "xy": x * y, "yy": y * y}
    sums = {name: (term * w if "w" in columns else term).sum() for name, term in terms.items()}
    sums |= {"x0": x.min(), "x1": x.max(), "y0": y.min(), "y1": y.max()}
    sums |= {"rows": x.count(), "radius": nw.col("radius").max()}
    if "w" in columns:
        sums |= {"weighty": w.count(), "w": w.sum(), "ww": (w * w).sum()}
    if "value" in columns:
        sums |= {"least": value.min(), "most": value.max()}
    return sums


def _scatter(rings: pd.DataFrame) -> Scatter:
    total: Any = rings[["weighty", "w", "ww", "x", "y", "xx", "xy", "yy"]].astype(float).sum()
    center = np.array([total.x, total.y]) / total.w
    second = np.array([[total.xx, total.xy], [total.xy, total.yy]]) / total.w
    moments = second - np.outer(center, center)
    return Scatter(int(total.weighty), total.w**2 / total.ww, center, moments)
