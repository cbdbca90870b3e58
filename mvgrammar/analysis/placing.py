"""Placing new rows on a fit's axes."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.matrix import values_of


@dataclass(frozen=True, eq=False)
class Standardizer:
    """A fit's own columns, centre and scale. Gaps stay NaN, unless `fill` gives their values."""

    names: tuple[Hashable, ...]
    center: Floats
    scale: Floats
    fill: Floats | None = None

    def __call__(self, frame: pd.DataFrame) -> Floats:
        require_columns(frame, self.names)
        values = values_of(frame, self.names)
        gaps = ~np.isfinite(values)
        if self.fill is not None and gaps.any():
            warn(f"Filled {count(gaps.sum(), 'missing value')} with the fit's mean.")
        values = np.where(gaps, np.nan if self.fill is None else self.fill, values)
        return (values - self.center) / self.scale


@dataclass(frozen=True, eq=False)
class Projection:
    """Scores as a linear function of the standardized columns."""

    standardize: Standardizer
    coefficients: Floats

    def __call__(self, frame: pd.DataFrame) -> Floats:
        return self.standardize(frame) @ self.coefficients


def require_columns(frame: pd.DataFrame, names: tuple[Hashable, ...]) -> None:
    """Refuse new rows that lack a column of the fit."""
    if absent := [name for name in names if name not in frame.columns]:
        raise DataError(
            f"The new rows lack {listing(absent)}. Columns are matched by name, "
            f"and the new rows have {listing(frame.columns)}."
        )
