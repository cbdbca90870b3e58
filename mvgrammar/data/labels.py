"""Column labels that are flat and distinct."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import pandas as pd

from mvgrammar.data.errors import listing, warn
from mvgrammar.data.text import MISSING, distinct, text_of


def label_index(labels: Iterable[Hashable]) -> "pd.Index[Any]":
    """An index in which a tuple stays one label."""
    return pd.Index(list(labels), tupleize_cols=False)


def with_distinct_labels(frame: pd.DataFrame) -> pd.DataFrame:
    """The same values under flat, unique column labels."""
    frame = frame.copy(deep=False)
    if isinstance(frame.columns, pd.MultiIndex):
        frame.columns = frame.columns.to_flat_index()
    if frame.columns.hasnans:
        named = zip(frame.columns, frame.columns.isna(), strict=True)
        frame.columns = label_index(MISSING if absent else name for name, absent in named)
    if frame.columns.has_duplicates:
        repeats = frame.columns.duplicated()
        numbered = distinct(map(text_of, frame.columns))
        labels = [new if r else old for old, new, r in zip(frame, numbered, repeats, strict=True)]
        frame.columns = label_index(labels)
        warn(f"Repeated column names were numbered: {listing(frame.columns[repeats])}.")
    return frame


def make_way(names: Sequence[Hashable], reserved: Iterable[Hashable]) -> list[Hashable]:
    """The user's column names, with a trailing underscore on those that an output uses."""
    reserved = set(reserved)
    taken = reserved | set(names)
    renamed = []
    for name in names:
        if name in reserved:
            while name in taken:
                name = f"{name}_"
            taken.add(name)
        renamed.append(name)
    return renamed
