"""Counts of a lazy table, in one pass."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import narwhals as nw
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.engines.table import LazyTable, by_name
from mvgrammar.data.errors import DataError, listing
from mvgrammar.data.lazy.weights import check_weights, count_sound, weight_of

MOST_GROUPS = 1_000_000


class Groups(NamedTuple):
    """A row for each combination of values, and its total weight.

    There were so many `rows`, of which the `base` had some weight.
    """

    keys: pd.DataFrame
    counts: Floats
    rows: int
    base: int


def grouped(table: LazyTable, names: Sequence[Hashable], weights: Any) -> Groups:
    weight, keys = weight_of(table, weights), [table.plain[name] for name in names]
    query, sums = table.query, {"rows": nw.len()}
    if weight is not None:
        query = query.with_columns(weight=weight)
        weighed = nw.when(nw.col("weight") > 0).then(1).count()
        sums = {"base": weighed, **sums, "sound": count_sound(nw.col("weight"))}
        sums["total"] = nw.col("weight").sum()
    found = table.in_pandas(query.group_by(keys).agg(**sums).head(MOST_GROUPS + 1), names)
    if len(found) > MOST_GROUPS:
        raise DataError(
            f"The values of {listing(names)} make more than {MOST_GROUPS:,} combinations. "
            "Count fewer columns, or bin their numbers and lump their levels in the query."
        )
    totals = found.iloc[:, len(names) :].to_numpy(dtype=float)
    if weight is not None:
        check_weights(weights, *(sum(column.tolist()) for column in totals.T[1:]))
    levels = pd.DataFrame({name: by_name(found.iloc[:, j]) for j, name in enumerate(names)})
    rows, base = (int(totals[:, k].sum()) for k in (list(sums).index("rows"), 0))
    return Groups(levels, totals[:, -1], rows, base)
