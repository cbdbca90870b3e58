"""Copies of what the user passed, so that their later edits reach no fit or chart."""

from collections.abc import Mapping, MutableSequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.tables import snapshot

# Copy-on-write guards a table against edits through pandas. Up to this many cells a real copy
# costs nothing, and also guards against edits to an array underneath.
MOST_CELLS_COPIED = 5_000_000


def copy_of_table(frame: pd.DataFrame) -> pd.DataFrame:
    """The table as it is now. A large one is safe only for as long as this copy is held."""
    if frame.size > MOST_CELLS_COPIED:
        return snapshot(frame)
    copy = frame.copy()
    # Even a deep copy shares the arrays of its labels.
    copy.index, copy.columns = frame.index.copy(deep=True), frame.columns.copy(deep=True)
    return copy


def copy_of(value: Any) -> Any:
    """Any argument as it is now: a table, an array, or a list or dict of these."""
    if isinstance(value, pd.DataFrame):
        return copy_of_table(value)
    if isinstance(value, pd.Series | pd.Index | pd.Categorical | np.ndarray | set):
        return value.copy()
    if isinstance(value, Mapping):
        return {key: copy_of(item) for key, item in value.items()}
    if isinstance(value, MutableSequence):
        return [copy_of(item) for item in value]
    if type(value) is tuple:
        return tuple(map(copy_of, value))
    is_polars = type(value).__module__.startswith("polars.") and hasattr(value, "clone")
    return value.clone() if is_polars else value


def copy_fields(instance: object) -> None:
    """Give a frozen dataclass copies of what it was made with."""
    vars(instance).update(copy_of(vars(instance)))
