"""Numeric columns that counting would pass over: a tally's counts, and answers coded as numbers."""

import math
import re
from collections.abc import Collection, Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import kind_of, levels_of, numbers_of
from mvgrammar.data.labels import label_index

_NAMES_OF_COUNTS = re.compile(r"n|nn|len|counts?|freq|frequency|count_star\(\)", re.IGNORECASE)
# Enough for a scale from 0 to 10, and a code for no answer.
_MOST_CODES = 12
# So many rows settle what most columns are.
_HEAD = 1000
# With more numeric columns than this, a table holds measurements, and only a name tells of counts.
_MOST_NUMBERS = 20


def codes_in(frame: pd.DataFrame, used: Collection[Hashable]) -> list[Hashable]:
    """The other numeric columns that repeat a few whole numbers."""
    return [name for name in _numbers(frame, used) if _is_coded(frame[name])]


def is_named_as_counts(name: Hashable) -> bool:
    return bool(_NAMES_OF_COUNTS.fullmatch(str(name)))


def counts_in(frame: pd.DataFrame, counted: Sequence[Hashable]) -> list[Hashable]:
    """The columns that may hold counts, the likeliest first, if the table is a tally."""
    if not counted:
        return []
    head = frame.iloc[:_HEAD]
    numbers = _numbers(frame, counted)
    named = [name for name in numbers if is_named_as_counts(name)]
    tried = numbers if len(numbers) <= _MOST_NUMBERS else []
    whole = [name for name in tried if _is_whole(_present(head[name]))]
    groups = list(frame.columns.drop(label_index(numbers)))
    if not named and not whole:
        return []
    if named:
        # A year or a coded class may be one of the variables.
        keys = [*groups, *(name for name in whole if name not in named)]
        once = _is_distinct(head, keys) and _is_distinct(frame, keys)
        return [name for name in named if once and not (len(frame) and frame[name].eq(1).all())]

    # Under any other name, the table's shape has to tell. A column of names tells nothing.
    groups = [name for name in groups if name in counted or not _is_distinct(head, [name])]
    codes = [name for name in whole if _is_coded(head[name])]
    counts = [name for name in whole if _may_be_counts(frame, name)]
    if counts and _is_crossed(frame, groups):
        return sorted(counts, key=lambda name: name in codes)
    counts = [name for name in counts if name not in codes]
    return counts if counts and codes and _is_crossed(frame, [*groups, *codes], 0.9) else []


def is_tally(frame: pd.DataFrame, counted: Sequence[Hashable], counts: Floats) -> bool:
    """Whether these rows are combinations, of the `counted` columns and any other groups."""
    numbers = _numbers(frame, counted)
    codes = [n for n in codes_in(frame, counted) if not np.array_equal(frame[n], counts)]
    groups = [name for name in frame.columns.drop(label_index(numbers)) if name not in counted]
    groups = [name for name in groups if not _is_distinct(frame, [name])]
    return _is_crossed(frame, [*counted, *groups, *codes])


def _numbers(frame: pd.DataFrame, used: Collection[Hashable]) -> list[Hashable]:
    used, dtypes = set(used), zip(frame.columns.tolist(), frame.dtypes.tolist(), strict=True)
    others = ((name, dtype) for name, dtype in dtypes if name not in used)
    return [n for n, dtype in others if dtype.kind in "iuf" or kind_of(frame[n]) == "number"]


def _present(series: "pd.Series[Any]") -> Floats:
    values = numbers_of(series)
    return values[np.isfinite(values)]


def _is_whole(values: Floats) -> bool:
    return len(values) > 0 and bool((values == np.round(values)).all())


def _is_coded(series: "pd.Series[Any]") -> bool:
    def is_few(values: Floats) -> bool:
        return _is_whole(values) and len(pd.unique(values)) <= min(_MOST_CODES, len(values) / 2)

    head = _present(series.iloc[:_HEAD])
    return is_few(head) and is_few(values := _present(series)) and bool(np.ptp(values))


def _may_be_counts(frame: pd.DataFrame, name: Hashable) -> bool:
    values = numbers_of(frame[name].iloc[:_HEAD])
    serial = len(values) > 2 and (np.diff(values) == 1).all()
    sound = (values >= 0).all() and values.max() > 1
    return bool(sound and not serial)


def _codes(frame: pd.DataFrame, names: Sequence[Hashable]) -> list[Ints]:
    return [levels_of(frame[name])[0] for name in names]


def _is_distinct(frame: pd.DataFrame, names: Sequence[Hashable]) -> bool:
    return not pd.DataFrame(dict(enumerate(_codes(frame, names)))).duplicated().any()


def _is_crossed(frame: pd.DataFrame, names: Sequence[Hashable], full: float = 0.5) -> bool:
    """Whether each combination has one row, and not just because there are so many of them.

    So either they fill a share of the `full` table, or people drawn at random would have met.
    """
    if not (_is_distinct(frame.iloc[:_HEAD], names) and _is_distinct(frame, names)):
        return False
    n = len(frame)
    shares = [np.bincount(codes) / n for codes in _codes(frame, names)]
    cells = math.prod(int(np.count_nonzero(share)) for share in shares)
    meetings = n * (n - 1) / 2 * math.prod(float(share @ share) for share in shares)
    return n > 1 and (n / cells >= full or meetings >= 5)
