"""The columns whose numbers leave no doubt, found for the whole grid at once.

Most columns are such. Looking at each on its own would take many times as long.
"""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.arrays import Bools
from mvgrammar.data.files.grid import Grid, matches
from mvgrammar.data.files.spellings import MISSING


def simple_numbers(grid: Grid, decimal: str | None) -> dict[int, tuple[Any, str | None]]:
    """By position, each such column's values and the decimal mark that it shows."""
    whole = matches(grid.texts, r"0|-?[1-9]\d{0,14}")
    fractions = {m: _among(grid, ~whole, rf"-?\d+\{m}\d+([eE][-+]?\d+)?") for m in decimal or ".,"}
    number = np.logical_or.reduce([whole, grid.exact, *fractions.values()])
    gap = _among(grid, ~number, MISSING)
    # 1.234 could be over a thousand, so it is no proof of a decimal point.
    proof = ~grid.exact & ~_among(grid, number & ~whole, r"-?[1-9]\d{0,2}[.,]\d{3}")
    spelled = pc.replace_substring(grid.texts.filter(number), ",", ".")
    values = np.full(len(number), np.nan)
    values[number] = spelled.cast(pa.float64()).to_numpy()

    def throughout(chosen: Bools) -> Bools:
        return np.asarray(chosen[grid.at].all(axis=0))

    found: dict[int, tuple[Any, str | None]] = {}
    integers, unmarked = throughout(whole), whole | gap | grid.exact
    for at in np.flatnonzero(throughout(unmarked) & ~throughout(~number)).tolist():
        column = values[grid.at[:, at]]
        found[at] = column.astype(np.int64) if integers[at] else column, None
    for mark, fraction in fractions.items():
        shown = throughout(unmarked | fraction) & ~throughout(~(fraction & proof))
        found |= {at: (values[grid.at[:, at]], mark) for at in np.flatnonzero(shown).tolist()}
    return found


def _among(grid: Grid, chosen: Bools, pattern: str) -> Bools:
    found = np.zeros(len(chosen), dtype=bool)
    found[chosen] = matches(grid.texts.filter(chosen), pattern)
    return found
