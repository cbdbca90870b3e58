"""How a result shows the columns that went into it, which a default may have chosen."""

from collections.abc import Hashable, Sequence

import pandas as pd

from mvgrammar.data.text import text_of

_FIRST, _LAST = 6, 6


def columns_line(names: Sequence[Hashable], steps: Sequence[str] = ()) -> list[str]:
    """A line for a repr. Of many columns it shows both ends, where those of other kinds stand."""
    if len(names) > _FIRST + _LAST + 1:
        names = [*names[:_FIRST], f"… {len(names) - _FIRST - _LAST:,} more …", *names[-_LAST:]]
    done = f" ({', '.join(steps)})" if steps else ""
    return [f"Columns{done}: {', '.join(map(text_of, names))}"] if names else []


def with_columns(table: pd.DataFrame, names: Sequence[Hashable]) -> pd.DataFrame:
    """A test's table with the columns in its `attrs`, which Parquet must be able to store."""
    if names:
        table.attrs["columns"] = [n if type(n) in (str, int) else text_of(n) for n in names]
    return table
