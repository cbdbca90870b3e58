"""Row weights in a lazy table, checked in a pass that is made anyway."""

from collections.abc import Hashable
from typing import Any

import narwhals as nw

from mvgrammar.data.engines.table import LazyTable
from mvgrammar.data.errors import DataError, count, quote
from mvgrammar.data.tables import names_in
from mvgrammar.data.weights import names_column


def weight_of(table: LazyTable, weights: Any) -> nw.Expr | None:
    """The column of weights, with null where it is not finite."""
    if weights is None:
        return None
    if not names_column(table.header, weights):
        raise DataError(
            "weights must name a column: a lazy table has no order of rows to match a vector to."
        )
    dtype = table.dtypes[names_in(table.header, [weights], "weights")[0]]
    if not (dtype.is_numeric() or dtype in (nw.Boolean, nw.Duration)):
        raise DataError(f"weights={quote(weights)} must be numbers, not {dtype}.")
    return table.finite(weights)


def count_sound(weight: nw.Expr) -> nw.Expr:
    """How many rows have a weight that can be used."""
    return nw.when(weight >= 0).then(1).count()


def check_weights(name: Hashable, rows: float, sound: float, total: float) -> None:
    if sound < rows:
        raise DataError(
            f"weights={quote(name)} is missing, infinite or negative in "
            f"{count(int(rows - sound), 'row')}. Weights must be present, finite and not negative."
        )
    if rows and not total:
        raise DataError(
            f"weights={quote(name)} is zero in every row. At least one must be positive."
        )
    if total == float("inf"):
        raise DataError("weights are too large to add up. Divide them all by one number.")
