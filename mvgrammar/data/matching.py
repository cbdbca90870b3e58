"""A second table, matched to the rows of the first by label."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from pandas.api import types

from mvgrammar.data.arrays import Ints
from mvgrammar.data.columns import kind_of, levels_of
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.snapshots import copy_of_table
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of

LabelIndex: TypeAlias = "pd.Index[Any]"
Lacking: TypeAlias = Literal["warn", "allow", "refuse"]

# A wide table of counts has thousands of integer columns, and its IDs are among the first.
_MOST_TRIED = 20


@dataclass(frozen=True, eq=False)
class JoinKey:
    """What labels a table's rows: some `columns` or, with none, its index."""

    labels: LabelIndex
    columns: tuple[Hashable, ...] = ()

    @property
    def name(self) -> Hashable:
        return self.labels.name

    @property
    def title(self) -> str:
        return " with ".join(map(quote, self.columns)) or "index"

    @property
    def numbered(self) -> bool:
        return types.is_numeric_dtype(self.labels.dtype)


@dataclass(frozen=True, eq=False)
class TableJoin:
    """A key of the first table, and the key of the second that it is looked up in."""

    ours: JoinKey
    theirs: JoinKey

    @cached_property
    def places(self) -> Ints:
        """Each row's place in the second table, or −1."""
        return places_in(self.theirs.labels, self.ours.labels)

    @property
    def share(self) -> float:
        """How much of the shorter table finds its match."""
        shorter = min(self.ours.labels.nunique(), self.theirs.labels.nunique())
        return len(pd.unique(self.places[self.places >= 0])) / max(shorter, 1)


@dataclass(frozen=True, eq=False)
class Matched:
    """A second table's columns but its key, and each row's place in them, or −1.

    `key` names the columns of the first table that it was matched on.
    """

    frame: pd.DataFrame
    places: Ints
    key: tuple[Hashable, ...] = ()

    def columns(self) -> list["pd.Series[Any]"]:
        """The columns in the first table's order, missing where a row has no match."""
        return [_taken(series, self.places) for _, series in self.frame.items()]


def matched(
    given: Any,
    table: pd.DataFrame,
    argument: str,
    noun: str = "row",
    *,
    lacking: Lacking = "warn",
    by_position: bool = False,
    unnamed: Hashable = 0,
) -> Matched:
    """Match a dict, a Series or a table to the rows of `table`, and report what doesn't match.

    To match columns, pass a table whose index holds their names. `lacking` is what to do about
    rows that find nothing.
    `by_position` admits a table that has no labels at all, such as an array, if it is as long.
    Values that come with no name are called `unnamed`.
    """
    frame, indexed = _as_table(given, argument, unnamed)
    frame = copy_of_table(frame)
    # A lone column is the values, and can't also be their labels.
    keys = frame if frame.shape[1] > 1 else frame.iloc[:, :0]
    join = join_of(table, keys, argument, indexed=indexed)
    if join is None and by_position and not indexed and len(frame) == len(table):
        return Matched(frame, np.arange(len(table)))
    # Rows 0, 1, ... that stop short are more likely renumbered than the first few.
    counted_off = by_position and join and not (join.theirs.columns or _has_own_index(frame))
    if join is None or (join.places < 0).all() or (counted_off and (join.places < 0).any()):
        raise _unmatched(join, table, frame if indexed else None, argument, noun)
    places = checked_places(join, argument, noun, lacking, isinstance(given, Mapping))
    # Columns cut from the first table are all wanted, though one may happen to have no repeats.
    if frame.columns.isin(table.columns).all() and join.theirs.numbered:
        return Matched(frame, places)
    if len(join.theirs.columns) < frame.shape[1]:
        frame = frame.drop(columns=list(join.theirs.columns))
    return Matched(frame, places, join.ours.columns)


def join_of(
    ours: pd.DataFrame, theirs: pd.DataFrame, argument: str, *, indexed: bool = True
) -> TableJoin | None:
    """The keys that tie two tables together. Keys that are as likely but disagree are refused.

    The second table's index counts only if it is `indexed`, as a pandas table is.
    """
    for candidates in _candidates(ours, theirs, indexed):
        if not candidates:
            continue
        best = max(candidates, key=lambda join: int(np.count_nonzero(join.places >= 0)))
        rivals = [join for join in candidates if _disagree(join.places, best.places)]
        if rivals:
            pairs = (f"its {j.theirs.title} to the table's {j.ours.title}" for j in (best, *rivals))
            raise DataError(
                f"{argument} can be matched in ways that disagree: {', or '.join(pairs)}. "
                "Make the right key the index of both tables, with set_index."
            )
        return best
    return None


def checked_places(
    join: TableJoin,
    argument: str,
    noun: str = "row",
    lacking: Lacking = "warn",
    exact: bool = False,
) -> Ints:
    """A join's places, with a warning or an error for the labels that match nothing.

    A table that covers every row may serve other rows too. So unless it is meant to be
    `exact`, as a dict is, its spare labels are no fault.
    """
    ours, theirs, places = join.ours.labels, join.theirs.labels, join.places
    if theirs.has_duplicates and not theirs.equals(ours):
        repeated = listing(theirs[theirs.duplicated()].unique())
        raise DataError(f"{argument} has {repeated} more than once. Give each label one row.")
    lost, told = ours[places < 0], []
    if len(lost) and lacking != "allow":
        end = ". Add them." if lacking == "refuse" else ", taken as missing."
        told.append(f"{argument} has nothing for {count(len(lost), noun)} ({listing(lost)}){end}")
    if (len(lost) or exact) and len(spare := theirs.delete(places[places >= 0])):
        told.append(f"In {argument}, the labels {listing(spare)} match no {noun}.")
    if len(lost) and lacking == "refuse":
        raise DataError(" ".join(told))
    if told:
        warn(" ".join(told))
    return places


def places_in(known: LabelIndex, wanted: LabelIndex) -> Ints:
    """Where each wanted label is among the known ones, or −1. Labels match if they read alike."""
    if known.equals(wanted):
        return np.arange(len(known))
    if known.dtype == wanted.dtype != object and known.is_unique:
        return known.get_indexer(wanted)
    places = {text_of(label): place for place, label in enumerate(known)}
    return np.array([places.get(text_of(label), -1) for label in wanted], dtype=np.intp)


def has_labels(table: pd.DataFrame) -> bool:
    """Whether the index is more than the numbers that pandas gives to any rows."""
    return table.index.name is not None or table.index.inferred_type not in ("integer", "empty")


def _candidates(
    ours: pd.DataFrame, theirs: pd.DataFrame, indexed: bool
) -> Iterator[list[TableJoin]]:
    """The possible joins, from the surest kind to the least."""
    indexes = TableJoin(_index(ours), _index(theirs))
    labelled = indexed and has_labels(theirs)
    if labelled and has_labels(ours) and theirs.index.name not in ours.columns and indexes.share:
        yield [indexes]

    shared = _shared(ours, theirs)
    ids = [join for join in shared if join.ours.labels.is_unique and join.theirs.labels.is_unique]
    yield [join for join in ids if join.share >= 0.5]
    if len(shared) > 1 and (together := _together(shared)).theirs.labels.is_unique:
        yield [together] if together.share >= 0.5 else []
    yield [join for join in shared if join.theirs.labels.is_unique and join.share >= 0.5]

    their_keys = [indexes.theirs] * indexed + list(_id_columns(theirs))
    by_index = indexed and not labelled and not has_labels(ours) and indexes.share == 1
    our_keys = [] if by_index and len(their_keys) == 1 else [indexes.ours, *_id_columns(ours)]
    joins = [TableJoin(one, other) for one in our_keys for other in their_keys]
    words = [join for join in joins if not (join.ours.numbered and join.theirs.numbered)]
    words = [
        join for join in words if _is_label(join.ours, ours) and _is_label(join.theirs, theirs)
    ]
    yield [join for join in words if join.share >= 0.5]

    # A shared ID that fails is reported, and never gives way to the rows' numbers.
    yield [join for join in shared if join.ours.labels.is_unique][:1]

    # Numbers under different names may agree by chance, so they must agree in full.
    numbers = [join for join in joins if join.ours.numbered and join.share == 1]
    of_columns = [join for join in numbers if join.theirs.columns and (join.places >= 0).all()]
    if indexed and indexes.share == 1:
        rivals = [join for join in of_columns if _is_label(join.ours, ours)]
        yield [indexes, *rivals, *(join for join in shared if _is_shuffled(join, indexes.places))]
    yield [join for join in of_columns if join.ours.columns or _has_own_index(ours)]
    yield [join for join in numbers if not join.theirs.columns and _has_own_index(theirs)]
    yield [indexes] if indexed and indexes.share and _has_own_index(theirs) else []
    yield [join for join in words if join.share]


def _index(table: pd.DataFrame) -> JoinKey:
    return JoinKey(table.index.to_flat_index())


def _is_label(key: JoinKey, table: pd.DataFrame) -> bool:
    return bool(key.columns) or has_labels(table)


def _has_own_index(table: pd.DataFrame) -> bool:
    """Whether the index says more than each row's position."""
    return has_labels(table) or not table.index.equals(pd.RangeIndex(len(table)))


def _key(table: pd.DataFrame, name: Hashable) -> JoinKey | None:
    """A column or a level of the index, if it is of a kind that labels: not measurements."""
    if name not in table.columns:
        return JoinKey(table.index.get_level_values(table.index.names.index(name)))
    series = table[name]
    head = series.iloc[:100].dropna()
    if types.is_bool_dtype(series.dtype) or not all(map(types.is_hashable, head)):
        return None
    if series.dtype.kind == "f" and not (head % 1 == 0).all():
        return None
    return JoinKey(pd.Index(series, name=name, tupleize_cols=False), (name,))


def _shared(ours: pd.DataFrame, theirs: pd.DataFrame) -> list[TableJoin]:
    """The columns and levels that have one name in both tables."""
    known = {*ours.index.names, *ours.columns} - {None}
    names = (name for name in dict.fromkeys([*theirs.index.names, *theirs]) if name in known)
    keys = ((_key(ours, name), _key(theirs, name)) for name in names)
    return list(
        islice((TableJoin(one, other) for one, other in keys if one and other), _MOST_TRIED)
    )


def _together(joins: list[TableJoin]) -> TableJoin:
    """One key of several parts, such as a site and a year."""

    def joint(keys: list[JoinKey]) -> JoinKey:
        labels = label_index(zip(*(key.labels for key in keys), strict=True))
        return JoinKey(labels, tuple(name for key in keys for name in key.columns))

    return TableJoin(joint([join.ours for join in joins]), joint([join.theirs for join in joins]))


def _id_columns(table: pd.DataFrame) -> Iterator[JoinKey]:
    """The columns that tell all the rows apart."""
    kinds = [dtype.kind for dtype in table.dtypes]
    for wanted in ("OUM", "iu"):
        names = (name for name, kind in zip(table, kinds, strict=True) if kind in wanted)
        for name in islice(names, _MOST_TRIED):
            if (key := _key(table, name)) and key.labels[:100].is_unique and key.labels.is_unique:
                yield key


def _is_shuffled(join: TableJoin, places: Ints) -> bool:
    """Whether a shared column has the same values in both tables, but not at these places."""
    ours, theirs = join.ours.labels, join.theirs.labels
    return join.share == 1 and len(ours) == len(theirs) and not ours.equals(theirs[places])


def _disagree(one: Ints, other: Ints) -> bool:
    return bool(((one != other) & (one >= 0) & (other >= 0)).any())


def _as_table(given: Any, argument: str, unnamed: Hashable) -> tuple[pd.DataFrame, bool]:
    """Any second table as a DataFrame, and whether its index is its own."""
    if isinstance(given, Mapping) and not any(map(types.is_list_like, given.values())):
        given = pd.Series(list(given.values()), index=label_index(given))
    if isinstance(given, pd.Series):
        return given.to_frame().set_axis(
            label_index([unnamed if given.name is None else given.name]), axis=1
        ), True
    if len(getattr(given, "shape", ())) == 1:
        return pd.DataFrame({getattr(given, "name", None) or unnamed: np.asarray(given)}), False
    frame = as_frame(given, argument)
    return frame, isinstance(given, pd.DataFrame) or _has_own_index(frame)


def _unmatched(
    join: TableJoin | None,
    table: pd.DataFrame,
    frame: pd.DataFrame | None,
    argument: str,
    noun: str,
) -> DataError:
    if join is not None:
        ours, theirs = join.ours.labels, join.theirs.labels
    else:
        names = [] if has_labels(table) else [k for k in _id_columns(table) if not k.numbered]
        ours = names[0].labels if names else table.index
        if frame is None:
            return DataError(
                f"{argument} is matched by label, never by position, and has no column of labels "
                f"like {listing(ours, 3)}. Add one, or pass a pandas table indexed by them."
            )
        theirs = frame.index
    return DataError(
        f"{argument} can't be matched by label: its labels ({listing(theirs, 3)}) are not the "
        f"{noun}s' ({listing(ours, 3)}). Put the {noun}s' labels in its index."
    )


def _taken(series: "pd.Series[Any]", places: Ints) -> "pd.Series[Any]":
    """Values by position, missing at −1. Levels keep their order, and so their colours."""
    if np.array_equal(places, np.arange(len(series))):
        return series.reset_index(drop=True)
    if kind_of(series) == "category":
        codes, levels = levels_of(series, natural=True)
        series = pd.Series(pd.Categorical.from_codes(codes, label_index(levels)), name=series.name)
    return series.reset_index(drop=True).reindex(places).reset_index(drop=True)
