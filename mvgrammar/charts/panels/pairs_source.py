"""The variables of a pairs matrix: a table's columns, or a fit's components."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from mvgrammar.analysis.ordinations.results.caveats import Tie, tied_axes
from mvgrammar.analysis.ordinations.results.scaling import Scaling
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.space import Space, Vectors
from mvgrammar.analysis.ordinations.results.views import space_of
from mvgrammar.charts.ordinations.maps.scene import components_of, names_of, projected
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column, is_coded, kind_of
from mvgrammar.data.errors import DataError, listing, warn
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import names_in
from mvgrammar.data.weights import names_column
from mvgrammar.layers.variables.arrows import suited_stretch
from mvgrammar.layers.variables.colors import with_titles
from mvgrammar.render.figure import Names, columns_of
from mvgrammar.scales.axes import on_axis
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales

MOST_VARIABLES = 25
_MOST_LEVELS_UNASKED = 20
_LEADING_COMPONENTS = 4


@dataclass(frozen=True, eq=False)
class Variables:
    """The variables across and down. One that is in both is the same object there."""

    rows: Rows
    x: list[Scaled]
    y: list[Scaled]
    weights: Floats | None = None
    # For a fit: its variables on two components.
    vectors: Callable[[Scaled, Scaled], Vectors] | None = None
    notes: tuple[str, ...] = ()
    project: Callable[[Rows], Rows] | None = None

    @property
    def columns(self) -> list[Scaled]:
        return list(dict.fromkeys([*self.x, *self.y]))


@dataclass(frozen=True, eq=False)
class Source:
    """The names of the variables, by the argument that gave them: "columns", or "x" and "y"."""

    rows: Rows
    asked: dict[str, list[Any]]
    solution: Solution | None = None
    scaling: Scaling | None = None

    @property
    def names(self) -> Names:
        return columns_of(self.rows) if self.solution is None else names_of(self.solution)

    def variables(self, scales: Scales) -> Variables:
        arguments = {name: argument for argument, names in self.asked.items() for name in names}
        solution, weights, vectors, project = self.solution, None, None, None
        notes: tuple[str, ...] = ()
        if solution is None:
            columns = [on_axis(scales.of(self.rows, n, own), own) for n, own in arguments.items()]
        else:
            space = space_of(solution, list(arguments), self.scaling)
            stretch = suited_stretch(
                space.rows, space.vectors.coordinates[~space.vectors.as_points]
            )
            notes, project = _notes(solution, space), partial(projected, solution, space)
            columns, weights = components_of(space, scales), solution.weights

            def vectors(x: Scaled, y: Scaled) -> Vectors:
                plane = space_of(solution, [x.name, y.name], self.scaling, stretch)
                return with_titles(plane.vectors, scales)

        by_name = dict(zip(arguments, columns, strict=True))
        sides = [[by_name[name] for name in names] for names in self.asked.values()]
        return Variables(self.rows, sides[0], sides[-1], weights, vectors, notes, project)


def _notes(solution: Solution, space: Space) -> tuple[str, ...]:
    """Two tied axes only turn their own map, but make their panels with any third arbitrary."""
    axes = solution.positions(space.names)
    others = [note for note in space.notes if not isinstance(note, Tie)]
    return tuple(map(str, [*others, *tied_axes(solution, axes, together=len(axes) == 2)]))


def of_table(rows: Rows, asked: dict[str, Any], color: Hashable | None, weights: Any) -> Source:
    names = {
        argument: _suitable(rows, color, weights)
        if given is None
        else names_in(rows.table, given, argument)
        for argument, given in asked.items()
    }
    for argument, listed in names.items():
        _check_count(argument, len(listed))
    return Source(rows, names)


def of_fit(solution: Solution, asked: dict[str, Any], scaling: Scaling | None) -> Source:
    leading, names = solution.components[:_LEADING_COMPONENTS], {}
    for argument, given in asked.items():
        positions = solution.positions(leading if given is None else given)
        _check_count(argument, len(positions))
        names[argument] = [solution.components[k] for k in positions]
    return Source(solution.rows, names, solution, scaling)


def _check_count(argument: str, variables: int) -> None:
    if variables > MOST_VARIABLES:
        raise DataError(
            f"{variables:,} variables are too many to read in pairs. Choose up to "
            f"{MOST_VARIABLES} with {argument}=[...], or see all in mv.correlation_heatmap(data)."
        )


def _suitable(rows: Rows, color: Hashable | None, weights: Any) -> list[Hashable]:
    """All columns but the weights, the colour's codes, empty ones, and those that name rows."""
    kept: list[Hashable] = []
    left: dict[str, list[Hashable]] = {"identifier-like": [], "empty": []}
    for name, series in rows.table.items():
        if names_column(rows.table, weights) and name == weights:
            continue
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
