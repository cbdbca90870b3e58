"""What is known about a heatmap's rows or columns, matched to them by label."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.data.errors import DataError
from mvgrammar.data.matching import LabelIndex, matched

Annotation: TypeAlias = "pd.Series[Any]"

MOST_ANNOTATIONS = 100


def entries_of(given: Any, names: LabelIndex) -> list[Any]:
    """One annotation or several as a list, in which each is a name or a table."""
    if given is None:
        return []
    one_name = isinstance(given, tuple) and not any(map(is_table, given)) and given in names
    return list(given) if isinstance(given, list | tuple | pd.Index) and not one_name else [given]


def is_table(entry: object) -> bool:
    return isinstance(entry, Mapping) or (hasattr(entry, "shape") and not np.isscalar(entry))


def annotations_of(
    entries: Iterable[Any],
    named: Callable[[Any, str], Annotation],
    table: pd.DataFrame,
    noun: str,
    argument: str,
) -> tuple[tuple[Annotation, ...], list[Hashable]]:
    """Each annotation with a value for each row of `table`, and the columns that this used up."""
    found: list[Annotation] = []
    used: list[Hashable] = []
    for entry in entries:
        if is_table(entry):
            match = matched(entry, table, argument, noun, unnamed="Annotation")
            found += match.columns()
            used += match.key
        else:
            found.append(named(entry, argument).reset_index(drop=True))
            used.append(entry)
    if len(found) > MOST_ANNOTATIONS:
        raise DataError(
            f"{argument} has {len(found):,} columns, past the limit of {MOST_ANNOTATIONS} "
            "strips. Choose fewer, or draw them as a heatmap of their own."
        )
    return tuple(found), used
