"""A weighted chart's unweighted base: how many rows its numbers rest on."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import is_coded, kind_of
from mvgrammar.data.formats import numeral
from mvgrammar.data.overlooked import is_tally
from mvgrammar.data.weights import are_counts

# A number of rows, or the least and the most where a chart's numbers differ in that.
Base: TypeAlias = int | tuple[int, int] | None


def base_of(
    frame: pd.DataFrame, used: Iterable[Hashable], weights: Floats | None, among: Any = ...
) -> int | None:
    """How many rows have weight, `among` those drawn. A tally has none: its counts are cases."""
    if weights is None:
        return None
    if are_counts(weights):
        columns = (frame[name] for name in used if name in frame.columns)
        groups = [c.name for c in columns if kind_of(c) == "category" or is_coded(c)]
        if groups and is_tally(frame, groups, weights):
            return None
    return int(np.count_nonzero(weights[among]))


def base_notes(base: Base) -> list[str]:
    if base is None:
        return []
    return [f"Weighted; unweighted n = {' to '.join(map(numeral, np.unique(base).tolist()))}."]
