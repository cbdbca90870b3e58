"""Signs that a table is not what a call takes it for, where the answer would still look right."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import numbers_of
from mvgrammar.data.errors import listing, quote, warn
from mvgrammar.data.overlooked import codes_in, counts_in
from mvgrammar.data.weights import names_column

_NAMES_OF_ROW_NUMBERS = re.compile(r"row[ _.]?(names?|numbers?)?|index|Unnamed: 0", re.IGNORECASE)
_UNITS = (
    "(sample|subject|subj|participant|patient|respondent|person|user|customer|case|record|obs|"
    "specimen|site|plot|station|serial|seqn)"
)
# "id", "#OTU ID", "cellId" and "sample_no", but not "lipid" or the gene ID1.
_NAMES_OF_IDS = re.compile(
    rf"[a-z](ID|Id)$|(?i:(^|[\W_])(u?id|identifier)$|^id[\W_]+[a-z]|"
    rf"^{_UNITS}[\W_]*(id|no|nr|num|number|code|#)\W*$)"
)
_NAMES_OF_UNITS = re.compile(_UNITS, re.IGNORECASE)
# These count up by one, and are measurements all the same.
_NAMES_OF_STEPS = re.compile(
    r"^[a-z]$|year|yr|month|week|day|hour|min|sec|time|date|period|step|age|dose|depth",
    re.IGNORECASE,
)
_ENDS = 20
_NAMES_OF_TOTALS = ("all", "total", "totals", "sum")


def warn_of_unused_counts(frame: pd.DataFrame, names: Sequence[Hashable]) -> None:
    """A row for each cell and a column of counts: the weights were likely forgotten."""
    if counts := [name for name in counts_in(frame, names) if not is_row_numbers(frame, name)]:
        first, others = quote(counts[0]), f" (or {listing(counts[1:])})" if counts[1:] else ""
        warn(
            f"Each row was counted once, though each combination has one row, beside a column "
            f"{first}. To add that up instead, pass weights={first}{others}."
        )


def warn_of_unused_codes(frame: pd.DataFrame, names: Sequence[Hashable], weights: Any) -> None:
    """Answers coded as numbers, which the categorical columns leave out."""
    if weights is None:
        counts = counts_in(frame, names)[:1]
    else:
        counts = [weights] if names_column(frame, weights) else []
    if codes := codes_in(frame, [*names, *counts]):
        warn(
            f"Left out {listing(codes)}: numbers, though they look like coded answers. "
            "To take them as levels, name them and the others in columns=[...]."
        )


def is_row_numbers(frame: pd.DataFrame, name: Hashable) -> bool:
    """Whether a column is the row numbers that R or pandas wrote into a file."""
    if not (isinstance(name, str) and _NAMES_OF_ROW_NUMBERS.fullmatch(name)):
        return False
    column: pd.Series[Any] = frame[name]
    return column.dtype.kind in "iu" and len(column) > 2 and column.is_unique


def warn_of_identifiers(frame: pd.DataFrame, names: Sequence[Hashable]) -> None:
    """Columns that a default took for measurements, though they seem to name the rows."""
    # In the middle of a wide table, only a name is worth the time of a look.
    ends = {*names[:_ENDS], *names[-_ENDS:]}
    texts = (name for name in names if isinstance(name, str))
    tried = (name for name in texts if name in ends or _NAMES_OF_IDS.search(name))
    if found := [name for name in tried if _identifies(name, frame[name].iloc[:1000])]:
        warn(
            f"Analysed {listing(found)}, which looks like an identifier and not a measurement. "
            "Make it the index or text, or name the columns to analyse."
        )


def _identifies(name: str, series: "pd.Series[Any]") -> bool:
    values = numbers_of(series)
    present = values[np.isfinite(values)]
    if series.dtype.kind == "b" or (present != present.round()).any():
        return False
    if _NAMES_OF_IDS.search(name):
        return True  # it may repeat, as a subject's does over visits
    if _NAMES_OF_UNITS.fullmatch(name):
        return len(np.unique(present)) == len(present) >= 10
    serial = len(values) >= 20 and bool((np.diff(values) == 1).all())
    return serial and not _NAMES_OF_STEPS.search(name)


def warn_if_distances(values: Floats, how: str = "as distances=") -> None:
    """A square, symmetric table with zeros down its diagonal, given as measurements."""
    square = len(values) == values.shape[1] > 2 and not np.diagonal(values).any()
    if square and (values >= 0).all() and np.allclose(values, values.T):
        warn(
            "The table looks like distances, but its columns were taken for measurements. "
            f"If it is distances, pass it {how}."
        )


def warn_of_totals(values: Floats, rows: Sequence[Any], columns: Sequence[Any]) -> None:
    """A last row or column that adds up the others, as `pandas.crosstab(margins=True)` gives."""
    totals = [
        f"{noun} {quote(names[-1])}"
        for noun, names, table in (("row", rows, values), ("column", columns, values.T))
        if str(names[-1]).casefold() in _NAMES_OF_TOTALS
        and np.allclose(table[-1], table[:-1].sum(0))
    ]
    if totals:
        warn(f"The totals in the {' and the '.join(totals)} were analysed too. Leave them out.")
