"""Variables that share their levels, as one question asked several times does."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.labels import label_index
from mvgrammar.data.text import MISSING, OTHER, text_of


def families(variables: Sequence[Variable]) -> list[list[int]]:
    """The variables' positions, in sets that have most of their levels in common."""
    found: list[tuple[list[int], set[str]]] = []
    for position, variable in enumerate(variables):
        own = set(map(text_of, variable.dtype.categories)) - {MISSING, OTHER}
        for members, levels in found:
            if 2 * len(own & levels) > min(len(own), len(levels)) > 0:
                members.append(position)
                levels |= own
                break
        else:
            found.append(([position], own))
    return [members for members, _ in found]


def in_one_order(cells: Cells) -> Cells:
    """The cells, with shared levels in the same order in every variable. Declared orders stay."""
    variables, codes = list(cells.variables), cells.codes.copy()
    for members in (members for members in families(variables) if len(members) > 1):
        order = _merged([variables[k].dtype for k in members])
        for k in members:
            variable = variables[k]
            if not variable.dtype.ordered:
                levels = sorted(variable.dtype.categories, key=lambda v: order.index(text_of(v)))
                dtype = pd.CategoricalDtype(label_index(levels))
                places = dtype.categories.get_indexer(variable.dtype.categories)[variable.places]
                variables[k] = replace(variable, dtype=dtype, places=np.sort(places))
                codes[:, k] = places.argsort().argsort()[codes[:, k]]
    if (codes == cells.codes).all():
        return cells
    return replace(cells, variables=tuple(variables), codes=codes).take(np.lexsort(codes.T[::-1]))


def _merged(dtypes: list[pd.CategoricalDtype]) -> list[str]:
    """All the levels' texts. A new one follows the level that it follows in its own variable."""
    levels: list[Any] = [level for dtype in dtypes for level in dtype.categories]
    leftovers = [OTHER, MISSING]
    named = [level for level in levels if text_of(level) not in leftovers]
    if all(isinstance(level, Real) for level in named):
        return [*map(text_of, sorted(named)), *leftovers]
    order: list[str] = []
    for dtype in sorted(dtypes, key=lambda dtype: not dtype.ordered):
        place = len(order)
        for text in map(text_of, dtype.categories):
            if text not in (*order, *leftovers):
                order.insert(place, text)
            place = order.index(text) + 1 if text in order else place
    return [*order, *leftovers]
