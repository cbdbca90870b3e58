"""Tables as CSV that is safe to open in a spreadsheet."""

import re

import pandas as pd

from mvgrammar.data.columns import kind_of

_FORMULA = re.compile(r"[\t\r]|\s*[-=+@＝＋－＠]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def csv_text(table: pd.DataFrame, *, index: bool = False, separator: str = ",") -> str:
    """A table as CSV, with an apostrophe before any text that would run as a formula."""
    safe = table.copy(deep=False)
    for position, (_, series) in enumerate(table.items()):
        if kind_of(series) == "category":
            safe.isetitem(position, series.astype(object).map(_defused, na_action="ignore").array)
    safe.columns = pd.Index([_defused(name) for name in table.columns], tupleize_cols=False)
    if index:
        levels = [table.index.get_level_values(i) for i in range(table.index.nlevels)]
        safe.index = pd.MultiIndex.from_arrays(
            [level.astype(object).map(_defused, na_action="ignore") for level in levels],
            names=[_defused(name or "") for name in table.index.names],
        )
    text = safe.to_csv(index=index, sep=separator, lineterminator="\n")
    # A carriage return in a cell is quoted only if lines end with one. Bare, it starts a new row.
    return safe.to_csv(index=index, sep=separator, lineterminator="\r\n") if "\r" in text else text


def _defused(value: object) -> object:
    text = str(value)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else value
