"""What is known about a heatmap's rows or columns, matched to them by label."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Ints
from mvgrammar.data.columns import kind_of, levels_of
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.tables import as_frame, label_index
from mvgrammar.data.text import text_of

Labels: TypeAlias = "pd.Index[Any]"
Annotation: TypeAlias = "pd.Series[Any]"

MOST_ANNOTATIONS = 100


def entries_of(given: Any, names: Labels) -> list[Any]:
    """One annotation or several as a list, in which each is a name or a table."""
    if given is None:
        return []
    one_name = isinstance(given, tuple) and not any(map(is_table, given)) and given in names
    return list(given) if isinstance(given, list | tuple | pd.Index) and not one_name else [given]


def is_table(entry: object) -> bool:
    return isinstance(entry, Mapping) or (hasattr(entry, "shape") and not np.isscalar(entry))


def annotations_of(
    entries: Iterable[Any],
    named: Callable[[Any], Annotation],
    labels: Labels,
    index: Labels,
    noun: str,
) -> tuple[Annotation, ...]:
    """Each annotation with a value for each of `labels`. Tables may go by `index` instead."""
    found: list[Annotation] = []
    for entry in entries:
        found += _matched(entry, labels, index, noun) if is_table(entry) else [named(entry)]
    if len(found) > MOST_ANNOTATIONS:
        raise DataError(
            f"{noun}_annotations has {len(found):,} columns, past the limit of {MOST_ANNOTATIONS} "
            "strips. Choose fewer, or draw them as a heatmap of their own."
        )
    return tuple(series.reset_index(drop=True) for series in found)


def places_in(known: Labels, wanted: Labels) -> Ints:
    """Where each wanted label is among the known ones, or −1. Labels match if they read alike."""
    places = {text_of(label): place for place, label in enumerate(known)}
    return np.array([places.get(text_of(label), -1) for label in wanted], dtype=np.intp)


def _matched(table: Any, labels: Labels, index: Labels, noun: str) -> list[Annotation]:
    argument = f"{noun}_annotations"
    frame = _labelled(table, labels, argument)
    if frame.index.equals(index) or frame.index.equals(labels):
        return [series for _, series in frame.items()]
    if frame.index.has_duplicates:
        repeated = listing(frame.index[frame.index.duplicated()].unique())
        raise DataError(f"{argument} has {repeated} more than once. Give each label one row.")
    tries = [places_in(frame.index, ours) for ours in (labels, index)]
    places = max(tries, key=lambda found: int(np.count_nonzero(found >= 0)))
    if (places < 0).all():
        raise DataError(
            f"{argument} is matched by label, and its labels ({listing(frame.index, 3)}) are not "
            f"the {noun}s' ({listing(labels, 3)}). Put the {noun}s' labels in its index."
        )
    if (places < 0).any():
        spare = frame.index.delete(places[places >= 0])
        warn(
            f"{argument} has nothing for {count(int((places < 0).sum()), noun)} "
            f"({listing(labels[places < 0])}), which show as missing."
            + (f" Its labels {listing(spare)} match no {noun}." if len(spare) else "")
        )
    return [_taken(series, places) for _, series in frame.items()]


def _labelled(table: Any, labels: Labels, argument: str) -> pd.DataFrame:
    """The table with its labels as the index; they may have been in a column."""
    if isinstance(table, Mapping) and not any(map(pd.api.types.is_list_like, table.values())):
        table = pd.Series(list(table.values()), index=label_index(table))
    if isinstance(table, pd.Series):
        return table.to_frame().set_axis(label_index([_name(table)]), axis=1)
    frame = as_frame(table, argument) if len(getattr(table, "shape", "ij")) > 1 else pd.DataFrame()
    if frame.index.inferred_type in ("integer", "empty") and frame.index.name is None:
        for name, series in frame.items():
            could_name = name == labels.name or kind_of(series) != "number"
            if could_name and frame.shape[1] > 1:
                known = label_index(series)
                if (
                    np.count_nonzero(places_in(labels, known) >= 0)
                    >= min(len(labels), len(known)) / 2
                ):
                    return frame.drop(columns=[name]).set_axis(known)
        if not isinstance(table, pd.DataFrame):
            raise DataError(
                f"{argument} is matched by label, never by position, and has no column of labels "
                f"like {listing(labels, 3)}. Add one, or pass a pandas table indexed by them."
            )
    return frame


def _name(series: Annotation) -> Any:
    return "Annotation" if series.name is None else series.name


def _taken(series: Annotation, places: Ints) -> Annotation:
    """Values by position, missing at −1. Levels keep their order, and so their colours."""
    if kind_of(series) == "category":
        codes, levels = levels_of(series)
        series = pd.Series(pd.Categorical.from_codes(codes, label_index(levels)), name=series.name)
    return series.reset_index(drop=True).reindex(places)
