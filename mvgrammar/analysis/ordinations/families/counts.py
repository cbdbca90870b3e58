"""A wide table of counts, checked for correspondence analysis."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.results.projection import require_columns
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.numeric.matrix import values_of


@dataclass(frozen=True)
class CountReader:
    names: tuple[Hashable, ...]

    def __call__(self, frame: pd.DataFrame) -> Floats:
        require_columns(frame, self.names)
        values = values_of(frame, self.names)
        refuse_negative(values, frame.index, self.names)
        return np.where(np.isfinite(values), values, np.nan)


def refuse_negative(values: Floats, rows: Any, names: tuple[Hashable, ...]) -> None:
    if (negative := values < 0).any():
        row, column = np.argwhere(negative)[0]
        raise negative_count(values[row, column], names[column], rows[row])


def negative_count(value: float, column: Hashable, row: Hashable) -> DataError:
    return DataError(
        f"The column {quote(column)} is {value:g} in row {quote(row)}, and counts can't be "
        "negative. For measurements, use mv.pca."
    )


def usable(
    values: Any, row_weights: Floats, active: Bools, rows: "pd.Index[Any]", names: "pd.Index[Any]"
) -> tuple[Bools, Bools]:
    """The rows and the columns that have counts. A warning names the others."""
    nonempty_columns = row_weights @ values > 0
    nonempty_rows = values @ (active & nonempty_columns).astype(float) > 0
    sizes = (
        int(np.count_nonzero(row_weights[nonempty_rows])),
        int(np.count_nonzero(active & nonempty_columns)),
    )
    if min(sizes) < 2:
        raise DataError(
            f"The table has {count(sizes[0], 'row')} and {count(sizes[1], 'column')} with counts; "
            "CA needs two of each. For a row per person, name two categorical columns."
        )
    empty = {"row": rows[~nonempty_rows], "column": names[~nonempty_columns]}
    if left_out := [
        f"{count(len(v), f'empty {k}')} ({listing(v)})" for k, v in empty.items() if len(v)
    ]:
        warn(f"Left out {' and '.join(left_out)}.")
    return nonempty_rows, nonempty_columns
