"""The variables of a pairs matrix: a table's columns, or a fit's components."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.ordinations.scaling import Scaling
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import Vectors, space_of
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column, is_coded, kind_of
from mvgrammar.data.errors import DataError, listing, warn
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import names_in
from mvgrammar.layers.variables.arrows import suited_stretch
from mvgrammar.scales.axes import axis_column

MOST_VARIABLES = 25
_MOST_LEVELS_UNASKED = 20
_LEADING_COMPONENTS = 4


@dataclass(frozen=True, eq=False)
class Source:
    """The variables across and down. One that is in both is the same object there."""

    rows: Rows
    x: list[Column]
    y: list[Column]
    titles: dict[Column, str]
    weights: Floats | None = None
    # For a fit: its variables on two components.
    vectors: Callable[[Column, Column], Vectors] | None = None


def of_table(rows: Rows, asked: dict[str, Any], color: Hashable | None) -> Source:
    """`asked` holds what the user gave as "columns", or as "x" and "y"."""
    names = {
        argument: _suitable(rows, color) if given is None else names_in(rows.table, given, argument)
        for argument, given in asked.items()
    }
    columns: dict[Hashable, Column] = {}
    for argument, listed in names.items():
        _check_count(argument, len(listed))
        columns |= {name: axis_column(rows, name, argument) for name in listed}
    sides = [[columns[name] for name in listed] for listed in names.values()]
    return Source(rows, sides[0], sides[-1], {column: column.title for column in columns.values()})


def of_fit(solution: Solution, asked: dict[str, Any], scaling: Scaling | None) -> Source:
    leading = solution.components[:_LEADING_COMPONENTS]
    names = []
    for argument, given in asked.items():
        positions = solution.positions(leading if given is None else given)
        names.append([solution.components[k] for k in positions])
        _check_count(argument, len(names[-1]))
    space = space_of(solution, list(dict.fromkeys(names[0] + names[-1])), scaling)
    columns = {n: Column(n, "number", v) for n, v in zip(space.names, space.rows.T, strict=True)}
    stretch = suited_stretch(space.rows, space.vectors.coordinates)

    def vectors(x: Column, y: Column) -> Vectors:
        return space_of(solution, [x.name, y.name], scaling, stretch).vectors

    across, down = ([columns[name] for name in names[side]] for side in (0, -1))
    titles = dict(zip(columns.values(), space.titles, strict=True))
    return Source(solution.rows, across, down, titles, solution.weights, vectors)


def _check_count(argument: str, variables: int) -> None:
    if variables > MOST_VARIABLES:
        raise DataError(
            f"{variables:,} variables are too many to read in pairs. Choose up to "
            f"{MOST_VARIABLES} with {argument}=[...], or see all in mv.correlation_heatmap(data)."
        )


def _suitable(rows: Rows, color: Hashable | None) -> list[Hashable]:
    """All columns but the colour's codes, empty ones, and those that name rows, not groups."""
    kept: list[Hashable] = []
    left: dict[str, list[Hashable]] = {"identifier-like": [], "empty": []}
    for name, series in rows.table.items():
        if series.isna().all():
            left["empty"].append(name)
        elif kind_of(series) == "category" and _identifies(rows.column(name, "columns")):
            left["identifier-like"].append(name)
        elif not (isinstance(color, Hashable) and name == color and is_coded(series)):
            kept.append(name)
    lost = "; ".join(f"{listing(names)} ({why})" for why, names in left.items() if names)
    if not kept:
        raise DataError(f"There are no columns to draw: {lost}. Name some with columns=[...].")
    _check_count("columns", len(kept))
    if lost:
        warn(f"Left out {lost}. Name the columns to draw with columns=[...].")
    return kept


def _identifies(column: Column) -> bool:
    levels = np.count_nonzero(np.bincount(column.codes))
    return bool(levels > _MOST_LEVELS_UNASKED or levels > max(4, 0.8 * len(column.values)))
