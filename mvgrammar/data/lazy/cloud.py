"""A lazy table's rows as points on a plane: each colour's moments, bins, and a few of the rows."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from typing import Any, Self

import narwhals as nw
import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column, as_column, kind_of
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.lazy import engines
from mvgrammar.data.lazy.engines import Query
from mvgrammar.data.lazy.rows import LazyRows, Linear
from mvgrammar.data.lazy.table import by_name
from mvgrammar.data.scatter import Scatter
from mvgrammar.data.tables import series_of

# Rings around the origin, out to this many typical distances, give the distances' quantiles.
_REACH, _RINGS = 8, 512
_MOST_LEVELS = 1000


@dataclass(frozen=True, eq=False)
class Bins:
    """For each cell that a colour's rows are in: their number, and their values' number and sum."""

    codes: Ints
    places: Ints
    counts: Floats
    known: Floats
    sums: Floats


@dataclass(frozen=True)
class Grid:
    """Cells counted row by row from the top left corner of the `x` and `y` ranges."""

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
        return (down * columns + across).cast(nw.Int64)


@dataclass(frozen=True, eq=False)
class Cloud:
    """What a first pass tells of the points.

    `corners` are their least and greatest x and y, and `radii` the percentiles of their distances
    from the origin. `color` has one value for each level in use, or its least and greatest number.
    `texts` gives the code of each level, by the engine's text for it.
    """

    rows: LazyRows
    plane: Linear
    corners: Floats
    radii: Floats
    color: Column | None
    texts: dict[str | None, int]
    scatters: dict[int, Scatter]

    @classmethod
    def of(cls, rows: LazyRows, plane: Linear, typical: float, color: Hashable | None) -> Self:
        """One pass. `typical` is about the points' root mean square distance from the origin."""
        table = rows.table
        kind = None if color is None else kind_of(series_of(table.header, color, "color"))
        found = _rings(rows, plane, typical, color, kind)
        codes, texts, column = np.zeros(len(found), dtype=np.intp), {}, None
        kept = found["rows"].to_numpy() > 0
        if kind == "category":
            column = replace(as_column(by_name(found.iloc[:, 0])), name=color)
            codes = column.codes
            texts = {
                None if pd.isna(t) else t: int(c) for t, c in zip(found["text"], codes, strict=True)
            }
            column = replace(column, values=np.unique(codes[kept]).astype(float))
        elif kind is not None:
            ends = found["least"].min(), found["most"].max()
            column = Column(color, kind, np.array(ends, dtype=float))
        found, codes = found[kept], codes[kept]
        corners = np.array([found[["x0", "y0"]].min(), found[["x1", "y1"]].max()])
        each = {int(code): found[codes == code] for code in np.unique(codes)}
        scatters = {code: _scatter(own) for code, own in each.items() if own["w"].sum() > 0}
        return cls(rows, plane, corners, _radii(found), column, texts, scatters)

    def bins(self, grid: Grid) -> Bins:
        """One pass."""
        columns, sums = {"key": self._key(grid)}, {"counts": nw.len()}
        if self.color is not None and self.color.kind != "category":
            columns["value"] = self.rows.table.amount(self.color.name)
            sums |= {"known": nw.col("value").count(), "sums": nw.col("value").sum()}
        found = engines.fetch(self._points().select(**columns).group_by("key").agg(**sums))
        found = found.filter(found["key"].is_valid()).sort_by("key")
        codes, places = np.divmod(found["key"].to_numpy().astype(np.intp), grid.size)
        totals = (found[n if n in sums else "counts"] for n in ("counts", "known", "sums"))
        return Bins(codes, places, *(total.to_numpy().astype(float) for total in totals))

    def within(
        self, grid: Grid, codes: Ints, places: Ints, most: int
    ) -> tuple[pd.DataFrame, Floats, Floats]:
        """One pass: the rows of these colours in these cells, their points, and their colours."""
        table, keys = self.rows.table, sorted((codes * grid.size + places).tolist())
        points = self._points().with_columns(key=self._key(grid))
        chosen = engines.among(points, "key", keys).head(most)
        found = table.rows_of(chosen)
        ours = found.iloc[:, -3:].to_numpy(dtype=float)
        order = np.lexsort(ours.T)
        rows, ours = found.iloc[order, :-3], ours[order]
        if not table.index:
            rows = rows.reset_index(drop=True)
        if self.color is not None and self.color.kind != "category":
            return rows, ours[:, :2], as_column(series_of(rows, self.color.name, "color")).values
        return rows, ours[:, :2], ours[:, 2] // grid.size

    def _points(self) -> Query:
        x, y = self.rows.outputs(self.plane)
        return self.rows.query.with_columns(x=x, y=y)

    def _key(self, grid: Grid) -> nw.Expr:
        """One whole number for a row's colour and cell."""
        if self.color is None or not self.texts:
            return grid.place
        text = self.rows.table.column(self.color.name).cast(nw.String)
        (_, last), *others = sorted(self.texts.items(), key=lambda item: item[0] is not None)
        start = nw.lit(int(last) * grid.size, nw.Int64)
        for level, code in others:
            if code in self.color.codes:
                start = nw.when(text == level).then(int(code) * grid.size).otherwise(start)
        return start + grid.place


def _rings(
    rows: LazyRows, plane: Linear, typical: float, color: Hashable | None, kind: str | None
) -> pd.DataFrame:
    """Sums for each level and ring. Rows that the fit left out have only a level."""
    table, names = rows.table, [color] if kind == "category" else []
    columns = dict(zip("xy", rows.outputs(plane), strict=True))
    if kind in ("number", "date"):
        columns["value"] = table.amount(color)
    if rows.weight is not None:
        columns["w"] = nw.when(rows.weight > 0).then(rows.weight)
    if rows.required:
        columns = {name: nw.when(rows.complete).then(value) for name, value in columns.items()}
    keys = [table.plain[name] for name in names]
    query = table.query.select(*keys, **columns)
    query = query.with_columns(
        radius=(nw.col("x") * nw.col("x") + nw.col("y") * nw.col("y")).sqrt()
    )
    ring = nw.col("radius") * (_RINGS / _REACH / typical)
    query = query.with_columns(ring=nw.when(ring < _RINGS).then(ring.floor()).otherwise(_RINGS))
    query = query.group_by(*keys, "ring").agg(**_ring_sums(columns))
    if keys:
        query = query.with_columns(text=nw.col(keys[0]).cast(nw.String))
    most = _MOST_LEVELS * (_RINGS + 1)
    found = table.in_pandas(query.head(most + 1), names)
    # The colour's own name could be one of ours.
    found.columns = pd.Index([*keys, *found.columns[len(keys) :]])
    if len(found) > most or (keys and found["text"].nunique() > _MOST_LEVELS):
        raise DataError(
            f"color={quote(color)} has more than {_MOST_LEVELS:,} levels. "
            "Lump the rare levels, or choose another column."
        )
    if rows.weight is None:
        found["weighty"] = found["w"] = found["ww"] = found["rows"]
    return found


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


def _radii(found: pd.DataFrame) -> Floats:
    rings = found.groupby("ring").agg({"rows": "sum", "radius": "max"})
    shares = np.append(0, rings["rows"].cumsum() / rings["rows"].sum())
    return np.asarray(np.interp(np.linspace(0, 1, 101), shares, np.append(0, rings["radius"])))
