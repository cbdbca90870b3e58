"""What the charts of counts share: their cells, colours, numbers and tooltips."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.cells import Cells, Variable
from mvgrammar.data.columns import as_category
from mvgrammar.data.counting import check_levels, count_cells
from mvgrammar.data.states import families
from mvgrammar.data.tables import label_index
from mvgrammar.scales.keys import MOST_COLORS, color_key
from mvgrammar.settings import colors
from mvgrammar.spec.keys import Key, Keyed


def drawable_cells(data: Table, columns: Any, **options: Any) -> Cells:
    """The cells, if no variable has more levels than a chart can name."""
    cells = count_cells(data, columns, **options)
    for variable in cells.variables:
        check_levels(variable)
    return cells


class Paint:
    """The colours of one variable's levels, the same as in any other chart."""

    def __init__(self, cells: Cells, axis: int) -> None:
        self.axis = axis
        # The variables that share its levels share its colours.
        self.family = next(members for members in families(cells.variables) if axis in members)
        own = [cells.variables[k].values(np.arange(cells.shape[k])) for k in self.family]
        self._column = replace(as_category(_joined(own)), name=cells.variables[axis].name)
        self._starts = dict(zip(self.family, np.cumsum([0, *map(len, own)]), strict=False))
        self.key: Key = color_key(self._column, symbolType="square")

    def __call__(self, codes: Ints, axis: int | None = None) -> Keyed:
        return self.key(
            self._column.codes[self._starts[self.axis if axis is None else axis] + codes]
        )

    def ink(self, codes: Ints) -> list[str]:
        """Black or white, for text on these levels."""
        return colors.ink_on(self.key.rgb(self(codes).values))


def _joined(columns: list["pd.Series[Any]"]) -> "pd.Series[Any]":
    levels = label_index(level for own in columns for level in own.cat.categories).unique()
    return pd.Series(pd.concat([own.cat.set_categories(levels) for own in columns]))


def paint_of(cells: Cells, color: Hashable | None, usual: int) -> Paint | None:
    """The colours asked for or else, if they can be told apart, those of the `usual` variable."""
    if color is not None:
        return Paint(cells, cells.names.index(color))
    return Paint(cells, usual) if cells.shape[usual] <= MOST_COLORS else None


def count_texts(cells: Cells, counts: Floats) -> list[str]:
    """Counts in full, and sums of weights to three digits or more."""
    if cells.whole:
        return [f"{count:,.0f}" for count in counts]
    return [f"{count:,.0f}" if 100 <= count < 1e12 else f"{count:.3g}" for count in counts]


def share_texts(shares: Floats, decimals: int = 1) -> list[str]:
    """Percentages that read 0% and 100% only when they are."""
    least = 0.1 ** (decimals + 2)

    def text(share: float) -> str:
        if 0 < share < least / 2:
            return f"<{least:.{decimals}%}"
        if 1 - least / 2 <= share < 1 - 1e-12:
            return f">{1 - least:.{decimals}%}"
        return "–" if np.isnan(share) else f"{share:.{decimals}%}"

    return [text(share) for share in shares]


def cell_tooltip(cells: Cells) -> list[tuple[Hashable, Any]]:
    """Each cell's levels, count and share of the total."""
    levels = zip(cells.variables, cells.codes.T, strict=True)
    return [
        *((variable.title, variable.texts(codes)) for variable, codes in levels),
        *amounts(cells, cells.counts),
    ]


def amounts(cells: Cells, counts: Floats) -> list[tuple[Hashable, Any]]:
    return [("Count", count_texts(cells, counts)), ("Share", share_texts(counts / cells.total))]


def titles(variables: Sequence[Variable]) -> str:
    """The variables in a sentence: "a, b and c"."""
    *others, last = (variable.title for variable in variables)
    return f"{', '.join(others)} and {last}" if others else last
