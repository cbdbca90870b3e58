"""A test's table as a sentence, for under a map."""

from typing import Any

import pandas as pd

from mvgrammar.data.errors import DataError, listing, quote
from mvgrammar.data.formats import Note, formatted
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of

_MOST_REPORTED = 6
_P_VALUES = {"p_value": "p", "p_adjusted": "adjusted p"}
_TESTS = (
    "a table from permanova, pairwise_permanova, dispersion, fit.anova() or fit.test_variables()"
)


def sentence(test: Any) -> Note:
    """A table that has lost its `attrs`, as one from a file has, doesn't tell which test it is."""
    if isinstance(test, str | int | float):
        raise DataError(f"test={quote(test)} must be {_TESTS}.")
    table, attrs = as_frame(test, "test"), getattr(test, "attrs", {})
    if {"a", "b"} <= set(table.columns) and "r_squared" in table:
        pairs = zip(table["a"], table["b"], strict=True)
        table = table.assign(term=[f"{text_of(a)} vs {text_of(b)}" for a, b in pairs])
    subject = next((name for name in ("term", "variable") if name in table), None)
    p = "p_adjusted" if "p_adjusted" in table else "p_value"
    if subject is None or not {"r_squared", p} <= set(table.columns):
        raise DataError(
            f"test must be {_TESTS}, not one with the columns {listing(table.columns)}."
        )
    table = table[table[p].notna()]
    if table.empty:
        raise DataError(f"test has no row with a {p}. Pass the rows to report.")
    results = [_result(row[subject], row, p) for _, row in table.head(_MOST_REPORTED).iterrows()]
    if len(table) > _MOST_REPORTED:
        results.append(Note("and {:,} more", len(table) - _MOST_REPORTED))
    size = Note(" ({:,} permutations)", attrs["permutations"]) if "permutations" in attrs else ""
    template = "{}{}: " + "; ".join(["{}"] * len(results)) + "."
    return Note(template, attrs.get("test", "Permutation test"), size, *results)


def _result(name: Any, row: "pd.Series[Any]", column: str) -> Note:
    decimals = len(formatted(row[column], ".3~r").partition(".")[2])
    p = Note("{} = {:.{}f}", _P_VALUES[column], row[column], decimals)
    f = Note(", F = {:.{}f}", row["f"], 2 if row["f"] < 10 else 1) if "f" in row else ""
    return Note("{}, R² = {:.2f}{}, {}", text_of(name), row["r_squared"], f, p)
