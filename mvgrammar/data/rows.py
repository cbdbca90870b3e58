"""The rows that an analysis or chart kept, and all that the input says about them."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from pandas.api import types

from mvgrammar.data.arrays import Bools, Ints
from mvgrammar.data.columns import Column, as_category, as_column
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.labels import label_index
from mvgrammar.data.snapshots import MOST_CELLS_COPIED, copy_of_table
from mvgrammar.data.tables import as_list, is_label, series_of
from mvgrammar.data.text import text_of


@dataclass(frozen=True, eq=False)
class Rows:
    """Some rows of a table, keyed by position.

    The whole table is held, so that levels, and so colours, don't depend on the rows kept.
    `analysed` names the columns that went into the analysis; the others are supplementary.
    """

    table: pd.DataFrame
    kept: Ints
    analysed: tuple[Hashable, ...] = ()
    # What notes and messages call one of them.
    noun: str = "row"

    @classmethod
    def of(
        cls, frame: pd.DataFrame, kept: Ints | None = None, analysed: tuple[Hashable, ...] = ()
    ) -> Self:
        """A snapshot that later edits to `frame` don't reach."""
        return cls(copy_of_table(frame), np.arange(len(frame)) if kept is None else kept, analysed)

    def __len__(self) -> int:
        return len(self.kept)

    def take(self, places: Ints) -> Self:
        """Some of these rows, named as they are here."""
        some = replace(self, kept=self.kept[places])
        vars(some)["names"] = None if self.names is None else self.names.iloc[places]
        return some

    @property
    def index(self) -> "pd.Index[Any]":
        return self.others.index

    @cached_property
    def others(self) -> pd.DataFrame:
        """The columns that were not analysed, on the rows kept."""
        analysed, names = set(self.analysed), self.table.columns.tolist()
        others = self.table.iloc[:, [i for i, name in enumerate(names) if name not in analysed]]
        return others if len(self) == len(others) else others.iloc[self.kept]

    @property
    def held(self) -> list[Hashable]:
        """The analysed columns that can still be read: a fit of a large array keeps none."""
        return [name for name in self.analysed if is_label(name, self.table.columns)]

    @property
    def columns(self) -> list[Hashable]:
        """All the names that can be asked for: the table's, its index's, and those analysed."""
        levels = [name for name in self.table.index.names if name is not None]
        return [*self.table.columns.tolist(), *levels, *self.analysed]

    def has(self, name: object) -> bool:
        named = (self.table.columns, label_index([*self.table.index.names, *self.analysed]))
        return name is not None and any(is_label(name, names) for names in named)

    def whole(self, name: Hashable, argument: str) -> "pd.Series[Any]":
        if not is_label(name, self.table.columns) and is_label(name, label_index(self.analysed)):
            raise DataError(
                f"{argument}={quote(name)} was analysed, but a fit keeps no copy of an array of "
                f"more than {MOST_CELLS_COPIED:,} cells. Fit pandas.DataFrame(array) instead."
            )
        return series_of(self.table, name, argument)

    def series(self, name: Hashable, argument: str) -> "pd.Series[Any]":
        return self.whole(name, argument).iloc[self.kept]

    def column(self, name: Hashable, argument: str) -> Column:
        return as_column(self.whole(name, argument)).take(self.kept)

    def category(self, name: Hashable, argument: str) -> Column:
        return as_category(self.whole(name, argument)).take(self.kept)

    @cached_property
    def names(self) -> "pd.Series[Any] | None":
        """What names the rows: a meaningful index, else the first text column with no repeats."""
        index = self.index
        if not types.is_integer_dtype(index.dtype) or index.name is not None:
            title = index.name if index.nlevels == 1 else tuple(n for n in index.names if n)
            return pd.Series(index.to_flat_index(), name=title or "Name")
        for _, series in self.others.items():
            is_text = types.infer_dtype(series.iloc[:100]) == "string"
            if is_text and series.iloc[:100].is_unique and series.astype(str).is_unique:
                return series
        return None

    @cached_property
    def identities(self) -> "pd.Index[Any]":
        """The rows' names; their index where they have none."""
        return self.index if self.names is None else pd.Index(self.names.array, tupleize_cols=False)

    def labels(self, positions: Ints) -> list[str]:
        return [text_of(name) for name in self.identities.take(positions)]

    def find(self, wanted: Any, argument: str) -> Ints:
        """The positions of the rows that the user named, by name or by index, or flagged."""
        index, names = self.index.to_flat_index(), self.identities
        if isinstance(wanted, str) and self.has(wanted) and wanted not in names:
            return np.flatnonzero(_flags(self.series(wanted, argument), argument))
        if _is_mask(wanted):
            return np.flatnonzero(self._flagged(wanted, argument))
        found: list[int] = []
        for name in as_list(wanted, index):
            hits = names.get_indexer_for(label_index([name]))
            if (hits < 0).all():
                hits = index.get_indexer_for(label_index([name]))
            if (hits < 0).all():
                hint = suggest(name, names)
                raise DataError(f"{argument}={quote(name)} is not a {self.noun}. {hint}")
            found.extend(hits)
        return np.array(list(dict.fromkeys(found)), dtype=np.intp)

    def _flagged(self, mask: Any, argument: str) -> Bools:
        """A flag for each row. A Series is matched by label, and an array by position."""
        flags = _flags(mask, argument)
        if not isinstance(mask, pd.Series) or mask.index.equals(self.table.index):
            if len(flags) not in (len(self), len(self.table)):
                raise DataError(
                    f"{argument} has {len(flags):,} flags, and the table {len(self.table):,} rows."
                )
            return flags[self.kept] if len(flags) == len(self.table) else flags
        if mask.index.equals(self.index):
            return flags
        by_index = mask.index.isin(self.table.index)
        labels = self.index if by_index.any() else self.identities
        if not (mask.index.is_unique and labels.is_unique):
            raise DataError(
                f"{argument} can't be matched by label, as labels repeat. Give it the table's own "
                "index, or pass an array."
            )
        strays = mask.index[~(by_index | mask.index.isin(labels))]
        if len(strays):
            raise DataError(
                f"{argument} has the label {quote(strays[0])}, which is not a {self.noun}. "
                + suggest(strays[0], labels)
            )
        return np.asarray(labels.isin(mask.index[flags]))


def _is_mask(given: Any) -> bool:
    is_array = hasattr(given, "__array__") and np.ndim(given) == 1
    values = np.asarray(given) if is_array else given if isinstance(given, list) else []
    return types.infer_dtype(values) == "boolean" or str(getattr(given, "dtype", "")) == "boolean"


def _flags(mask: Any, argument: str) -> Bools:
    """True where it is; a missing flag is False."""
    if not _is_mask(mask):
        raise DataError(f"{argument}={quote(mask.name)} is a column, but not of True and False.")
    return np.asarray(pd.array(np.asarray(mask), dtype="boolean").fillna(False), dtype=bool)
