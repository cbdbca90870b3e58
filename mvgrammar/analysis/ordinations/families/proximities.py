"""What MDS and t-SNE start from: a table or distances, and their classical map."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis import distances as between
from mvgrammar.analysis.metrics import ABUNDANCE_METRICS
from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.ordinations.results.projection import Standardizer
from mvgrammar.analysis.ordinations.solvers.decomposition import largest_positive, leading_eigen
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.matching import checked_places, join_of
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.numeric.changes import Changes
from mvgrammar.data.numeric.matrix import Missing, numeric_matrix
from mvgrammar.data.numeric.transforms import DataTransform
from mvgrammar.data.rows import Rows
from mvgrammar.data.suspicions import warn_if_distances
from mvgrammar.data.tables import as_frame

# A square table of their inner products takes 1.8 GB.
MOST_PAIRED = 15_000


@dataclass(frozen=True, eq=False)
class Proximities:
    """Rows with `given` distances, or with `values` to measure by `metric`."""

    rows: Rows
    values: Floats | None = None
    standardize: Standardizer | None = None
    metric: str = "euclidean"
    given: Floats | None = None

    @property
    def steps(self) -> tuple[str, ...]:
        """What was done to the columns, if there are any."""
        return (*self.standardize.steps, f"{self.metric} distances") if self.standardize else ()

    @cached_property
    def distances(self) -> Floats:
        """The condensed vector, with NaN where a distance is missing."""
        if self.given is not None:
            return self.given
        assert self.values is not None
        return between.pairwise(self.values, self.metric, labels=self.rows.identities)


def proximities(
    data: Table,
    columns: Any,
    distances: Any,
    *,
    scale: bool | None,
    metric: str,
    missing: Missing,
    allow_missing: bool,
    transform: DataTransform,
    needs: Sequence[Hashable] = (),
) -> Proximities:
    """The rows to map. Given both, `distances` place the rows and `data` describes them.

    A row must also have a value in the columns that it `needs`.
    """
    if distances is not None:
        if columns is not None:
            raise DataError("columns chooses what to compute distances from; these are given.")
        if transform:
            raise DataError(
                f"transform={transform.name!r} applies to columns, not to given distances. "
                "Leave it out."
            )
        given, labels = between.given_distances(distances, allow_missing=allow_missing)
        return _complete(described(labels, data), given, needs, missing)
    if data is None:
        raise DataError("Give a table as data, or a square table or a vector as distances=.")
    scale = transform.scales(scale) and metric not in ABUNDANCE_METRICS
    matrix = numeric_matrix(
        data,
        columns,
        missing=missing,
        drop_constant=scale,
        needs=needs,
        transform=transform,
        as_amounts=True,
    )
    warn_if_distances((matrix.raw or matrix).values)
    table, center, deviations = standardized(matrix.values, matrix.weights, scale)
    # Centring costs Euclidean distances nothing, but would change the likes of Bray-Curtis.
    if not scale and metric != "euclidean":
        table, center = matrix.values, np.zeros(len(center))
    return Proximities(
        matrix.rows, whole(table), Standardizer.of(matrix, center, deviations, missing), metric
    )


def _complete(
    frame: pd.DataFrame, distances: Floats, needs: Sequence[Hashable], missing: Missing
) -> Proximities:
    is_missing = frame[list(needs)].isna().to_numpy(dtype=bool)
    if not is_missing.any():
        return Proximities(Rows.of(frame), given=distances)

    names = [name for name, flags in zip(needs, is_missing.T, strict=True) if flags.any()]
    kept, changes = np.flatnonzero(~is_missing.any(axis=1)), Changes()
    if missing == "raise" or len(kept) < 2:
        raise DataError(
            f"{listing(names)} is missing in {count(len(frame) - len(kept), 'row')}. Fill it in."
        )
    changes.dropped(len(frame) - len(kept), len(frame), names, infinite=False)
    changes.tell()
    return Proximities(Rows.of(frame, kept), given=between.among(distances, kept))


def described(labels: "pd.Index[Any]", data: Table) -> pd.DataFrame:
    """The table's rows, in the order of the distances' labels."""
    if data is None:
        return pd.DataFrame(index=labels)
    frame = as_frame(data)
    default_index = pd.RangeIndex(len(labels))
    if labels.equals(default_index) and len(frame) == len(labels):
        return frame
    table = pd.DataFrame(index=labels)
    if (join := join_of(table, frame, "data")) is not None:
        places = checked_places(join, "data", lacking="refuse")
        return frame.iloc[places].set_axis(labels)
    if frame.index.equals(default_index) and Rows.of(frame).names is None:
        warn(
            "data has none of the labels of distances, so its rows were taken in their order. "
            "To be sure of the match, give it those labels as its index."
        )
        return frame.set_axis(labels)
    raise DataError(
        f"data's {count(len(frame), 'row')} can't be matched to the {len(labels):,} of distances "
        f"({listing(labels, 3)}). Give both the same labels."
    )


def inner_products(distances: Floats) -> Floats:
    """The double-centred table of −δ²/2, whose eigenvectors are the classical map."""
    from scipy.spatial.distance import squareform

    products = squareform(distances, checks=False)
    products *= products
    products *= -0.5
    for axis in (0, 1):
        products -= products.mean(axis, float, keepdims=True).astype(products.dtype)
    return np.asarray(products)


def leading_axes(products: Floats, dimensions: int) -> Floats:
    """The classical map. An axis whose eigenvalue isn't positive is all zero."""
    values, vectors = leading_eigen(products, dimensions)
    real = values > values[0] * len(products) * np.finfo(float).eps * 10
    return np.asarray(vectors * np.sqrt(np.where(real, values, 0)))


def to_principal_axes(points: Floats) -> Floats:
    """A map centred, turned to its principal axes, and with its largest scores positive."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    return np.asarray(points * largest_positive(points))
