"""Tables that are counted already: crosstabs, tiles and flows, known by their columns."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import kind_of, levels_of
from mvgrammar.data.errors import DataError, count, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.weights import row_weights

CROSSTAB = ("count", "proportion", "expected", "residual")
CORNERS = ("x", "x2", "y", "y2")
FLOWS = ("flow", "axis", "level", "count", "start", "end")


class Counted(NamedTuple):
    """A row per cell, the names of its variables, and its counts."""

    frame: pd.DataFrame
    variables: list[Hashable]
    counts: Floats | None


def as_counted(frame: pd.DataFrame, asked: Sequence[Any]) -> Counted | None:
    """The table's cells, if it is one of our results. `asked` are the names that the user gave."""
    if not is_counted(frame):
        return None
    return _from_crosstab(frame, asked) if _has_numbers(frame, CROSSTAB) else _from_flows(frame)


def is_counted(frame: pd.DataFrame) -> bool:
    flows = set(FLOWS) <= set(frame.columns) and _has_numbers(frame, ("count", "start", "end"))
    return flows or _has_numbers(frame, CROSSTAB)


def _has_numbers(frame: pd.DataFrame, names: Sequence[str]) -> bool:
    return all(name in list(frame) and kind_of(frame[name]) == "number" for name in names)


def _from_crosstab(frame: pd.DataFrame, asked: Sequence[Any]) -> Counted:
    outputs = CROSSTAB + CORNERS if _has_numbers(frame, CORNERS) else CROSSTAB
    names: list[Hashable] = [name for name in frame if name not in outputs]
    # The variables come first, where a file may have turned them into numbers.
    leading = sum(name in names for name in frame.columns[: list(frame).index("count")])
    others = frame.iloc[:, frame.columns.get_indexer(label_index(names))]
    # A variable that made way for an output gets its own name back.
    for output in outputs:
        renamed = output
        while f"{renamed}_" in names:
            renamed += "_"
        if renamed != output and renamed not in asked:
            names[names.index(renamed)] = output
    others.columns = label_index(names)
    return Counted(others, names[:leading], row_weights(frame, "count"))


def _from_flows(frame: pd.DataFrame) -> Counted:
    flow, _ = pd.factorize(frame["flow"], use_na_sentinel=False)
    places, names = levels_of(frame["axis"])
    if frame.duplicated(["flow", "axis"]).any():
        raise DataError("The flows table lists a flow twice on one axis. Pass one table at a time.")
    used = np.unique(places)
    complete = np.bincount(flow) == len(used)
    if not complete.any():
        raise DataError("No flow in the table reaches every axis. Filter whole flows or axes.")
    if not complete.all():
        warn(f"Left out {count(int((~complete).sum()), 'flow')} with no row on some axis.")
    kept = np.flatnonzero(complete[flow])
    kept = kept[np.argsort(flow[kept], kind="stable")]
    axes = [frame.iloc[kept[places[kept] == place]] for place in used]
    levels = [_levels(rows, first=place == 0) for rows, place in zip(axes, used, strict=True)]
    wide = pd.DataFrame(dict(enumerate(levels)))
    wide.columns = label_index(names[place] for place in used)
    return Counted(wide, list(wide), row_weights(axes[0], "count"))


def _levels(rows: pd.DataFrame, first: bool) -> pd.Categorical:
    """One axis's levels, in the order in which they are stacked."""
    level = rows["level"]
    order = label_index(level.iloc[np.argsort(rows["start"].to_numpy())].dropna().unique())
    if first and isinstance(level.dtype, pd.CategoricalDtype):
        # The dtype starts with all of the first axis's levels, so they keep their colours.
        order = level.cat.categories[: level.cat.codes.max() + 1]
    return pd.Categorical.from_codes(order.get_indexer(label_index(level)), order)
