"""A picture's rows and arrows on some of a fit's components."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import ratio, standardized
from mvgrammar.analysis.ordinations.results import caveats, tidy
from mvgrammar.analysis.ordinations.results.envfit import p_values_of_added
from mvgrammar.analysis.ordinations.results.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.space import CORRELATIONS, Space, Vectors
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import kind_of


def component_space(
    solution: Solution, components: Any, scaling: Scaling | None, stretch: float | None
) -> Space:
    axes = solution.positions(solution.components[:2] if components is None else components)
    solution = replace(solution, variables=solution.variables_on(axes))
    coordinates, variables = scaled(solution, scaling), solution.variables
    columns, title = coordinates.columns, "Loadings" if coordinates.name == "rows" else "Variables"
    if variables.supplementary.all():
        title = CORRELATIONS
    if solution.method.raw_loadings:
        columns, spread = columns.copy(), solution.scores[:, axes].std(axis=0, ddof=1)
        columns[:, axes] = np.nan_to_num(ratio(correlation_arrows(solution, axes), spread))
        columns = np.where(variables.levels[:, None], coordinates.columns, columns)
        title = "Standardized loadings"
    levels = variables.levels
    vectors = Vectors(
        variables.names,
        columns[:, axes],
        variables.quality(axes),
        variables.supplementary,
        np.zeros(len(variables), dtype=bool),
        variables.center,
        None if coordinates.gradients is None else coordinates.gradients[:, axes],
        title,
        levels,
        levels,
        cache(partial(p_values_of_added, solution, axes)) if solution.sources else None,
        stretch,
        unseen=bool(caveats.unseen_table(solution)),
        contribution=tidy.contributions(solution, axes),
        sources={j: series.name for j, series in solution.sources.items()},
        averaged=frozenset(
            j
            for j, series in solution.sources.items()
            if levels[j] and kind_of(series) != "category"
        ),
    )
    if not solution.method.raw_loadings:
        slopes = variables.coordinates * coordinates.divisors
        vectors = with_outside_arrows(vectors, solution, slopes[:, axes])
    names = tuple(solution.components[axis] for axis in axes)
    notes = (*solution.notes, *caveats.tied_axes(solution, axes))
    shares = tuple(map(solution.share, axes))
    return Space(
        names,
        shares,
        coordinates.rows[:, axes],
        vectors,
        notes,
        coordinates.divisors[axes],
        solution.method.label,
    )


def with_outside_arrows(vectors: Vectors, solution: Solution, slopes: Floats) -> Vectors:
    """As in vegan's envfit, each points where it grows fastest, as far as the root of its R².

    Beside variables that are standardized too, an added one is drawn just as they are.
    """
    variables = solution.variables
    measured = ~variables.supplementary & np.isnan(variables.mass) & ~variables.levels
    alike = solution.standardized and measured.any() and not solution.method.given
    if alike or not (outside := np.flatnonzero(variables.added)).size:
        return vectors
    full_length = float(np.linalg.norm(vectors.coordinates[measured], axis=1).max(initial=0)) or 1.0
    directions = ratio(slopes[outside], np.linalg.norm(slopes[outside], axis=1, keepdims=True))
    lengths = full_length * np.sqrt(vectors.quality[outside])
    coordinates = vectors.coordinates.copy()
    coordinates[outside] = np.nan_to_num(directions) * lengths[:, None]
    return replace(
        vectors,
        coordinates=coordinates,
        outside=frozenset(outside.tolist()),
        full_length=full_length,
    )


def correlation_arrows(solution: Solution, axes: list[int]) -> Floats:
    """Each variable's regression on the standardized axes, as long as the root of its R².

    These are its correlations with the axes, unless the axes are correlated among its rows.
    """
    arrows, shares = solution.slopes_on(axes)
    if solution.source is None:
        spread = standardized(solution.scores[:, axes], solution.weights, True)[2]
    else:
        assert solution.singular is not None
        spread = solution.singular[axes]
    variables = solution.variables_on(axes)
    for j in solution.subsets:
        arrows[j], shares[j] = variables.coordinates[j, axes] * spread, variables.quality(axes)[j]
    lengths = np.linalg.norm(arrows, axis=1)
    return np.asarray(arrows * np.nan_to_num(ratio(np.sqrt(shares.clip(0, 1)), lengths))[:, None])
