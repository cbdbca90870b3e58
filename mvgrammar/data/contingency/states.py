"""Variables that share their levels, as one question asked several times does."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.labels import label_index
from mvgrammar.data.natural_order import is_alphabetical, natural_order
from mvgrammar.data.text import MISSING, OTHER, text_of


def families(variables: Sequence[Variable], key: Callable[[Any], str] = text_of) -> list[list[int]]:
    """The variables' positions, in sets that have most of their levels in common."""
    found: list[tuple[list[int], set[str]]] = []
    for position, variable in enumerate(variables):
        texts = set(map(key, variable.dtype.categories)) - {MISSING, OTHER}
        for members, levels in found:
            if 2 * len(texts & levels) > min(len(texts), len(levels)) > 0:
                members.append(position)
                levels |= texts
                break
        else:
            found.append(([position], texts))
    return [members for members, _ in found]


def in_natural_order(cells: Cells) -> Cells:
    """The cells, with levels such as G1, G2 and G10 in that order, unless the user chose one."""
    orders = {}
    for k, variable in enumerate(cells.variables):
        levels = [level for level in variable.dtype.categories if text_of(level) != MISSING]
        is_free = variable.loose or (not variable.dtype.ordered and is_alphabetical(levels))
        if is_free and (order := natural_order(levels)):
            orders[k] = [text_of(levels[place]) for place in order]
    return in_order(cells, orders)


def in_one_order(cells: Cells) -> Cells:
    """The cells, with shared levels in the same order in every variable. Declared orders stay."""
    orders = {
        k: order
        for members in families(cells.variables)
        if len(members) > 1
        for order in [_merged([cells.variables[k].dtype for k in members])]
        for k in members
        if not cells.variables[k].dtype.ordered
    }
    ordered = in_order(cells, orders)
    return cells if all(map(_is_in_order, cells.variables, ordered.variables)) else ordered


def _is_in_order(old: Variable, new: Variable) -> bool:
    return old.dtype.categories[old.places].equals(new.dtype.categories[new.places])


def in_order(cells: Cells, orders: Mapping[int, list[str]]) -> Cells:
    """The cells, with some variables' levels in these orders. Levels not listed come last."""
    if not orders:
        return cells
    variables, codes = list(cells.variables), cells.codes.copy()
    for k, order in orders.items():
        variable, ranks = variables[k], {text: rank for rank, text in enumerate(order)}
        levels = sorted(variable.dtype.categories, key=lambda v: ranks.get(text_of(v), len(ranks)))
        dtype = pd.CategoricalDtype(label_index(levels))
        places = dtype.categories.get_indexer(variable.dtype.categories)[variable.places]
        variables[k] = replace(variable, dtype=dtype, places=np.sort(places))
        codes[:, k] = places.argsort().argsort()[codes[:, k]]
    return replace(cells, variables=tuple(variables), codes=codes).take(np.lexsort(codes.T[::-1]))


def _merged(dtypes: list[pd.CategoricalDtype]) -> list[str]:
    """All the levels' texts. A new one follows the level that it follows in its own variable."""
    levels: list[Any] = [level for dtype in dtypes for level in dtype.categories]
    leftovers = [OTHER, MISSING]
    named = [level for level in levels if text_of(level) not in leftovers]
    if all(isinstance(level, Real) for level in named):
        return [*map(text_of, sorted(named)), *leftovers]
    texts = list(dict.fromkeys(named))
    if (natural := natural_order(texts)) is not None:
        ranks = {texts[k]: rank for rank, k in enumerate(natural)}
        each = ([ranks[level] for level in dtype.categories if level in ranks] for dtype in dtypes)
        if all(places == sorted(places) for places in each):
            return [*map(text_of, ranks), *leftovers]
    # A chain of each level's successor, which starts and ends with None.
    following: dict[str | None, str | None] = {None: None}
    last = None
    for dtype in sorted(dtypes, key=lambda dtype: not dtype.ordered):
        before = last
        for text in (text for text in map(text_of, dtype.categories) if text not in leftovers):
            if text not in following:
                following[text], following[before] = following[before], text
                last = text if following[text] is None else last
            before = text
    order, step = [], following[None]
    while step is not None:
        order.append(step)
        step = following[step]
    return [*order, *leftovers]
