"""A picture of a regression: on its components, or with its predictors as the axes."""

from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.results import caveats
from mvgrammar.analysis.ordinations.results.component_space import (
    component_space,
    with_outside_arrows,
)
from mvgrammar.analysis.ordinations.results.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.results.solution import Predictors, Solution
from mvgrammar.analysis.ordinations.results.space import Space, Vectors
from mvgrammar.analysis.ordinations.results.supplementary import regress
from mvgrammar.data.errors import DataError, listing, quote, suggest
from mvgrammar.data.formats import Note, numeral
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_list, is_label
from mvgrammar.data.text import text_of


def regression_space(
    solution: Solution,
    components: Any,
    scaling: Scaling | None,
    stretch: float | None,
    observed: bool,
) -> Space:
    predictors = solution.predictors
    assert predictors is not None
    names, linear = label_index(predictors.names), predictors.p_values is not None
    if components is None and scaling is None and len(names) == 2 and not observed and linear:
        components = predictors.names
    asked = [] if components is None else as_list(components, names)
    if any(is_label(name, names) and not isinstance(name, Integral) for name in asked) or (
        components is predictors.names
    ):
        if not linear:
            raise DataError(
                f"components=({listing(asked)}) are predictors, which can be the axes of a plain "
                f"regression only. Choose from {listing(solution.components)}."
            )
        if scaling not in (None, "rows"):
            raise DataError(f"scaling={quote(scaling)} applies to components, not to predictors.")
        if observed:
            raise DataError("scores='observed' applies to components, not to predictors.")
        space = _predictor_space(solution, predictors, _positions(asked, names), stretch)
    else:
        space = _with_predictors(solution, predictors, components, scaling, stretch)
    if observed:
        rows = predictors.observed * solution.signs / scaled(solution, scaling).divisors
        space = replace(space, rows=rows[:, solution.positions(space.names)])
        notes = [Note("Rows are placed by their observed responses, not their fitted ones.")]
    else:
        notes = caveats.shared_spots(space.rows, predictors.only_factors)
    return _with_fit_quality(replace(space, notes=(*space.notes, *notes)), solution)


def _with_predictors(
    solution: Solution,
    predictors: Predictors,
    components: Any,
    scaling: Scaling | None,
    stretch: float | None,
) -> Space:
    """Components, with an arrow for each predictor too.

    As in vegan, it is the predictor's correlations with the axes, each shrunk as the rows are
    along that axis. Its regression on the scores would give the least axis the most length.
    """
    added = regress(predictors.names, predictors.values, solution.scores, solution.weights, True)
    added = replace(added, center=predictors.center, scale=predictors.scale)
    both = replace(solution, variables=solution.variables + added)
    space = component_space(both, components, scaling, stretch)
    vectors, predictor = space.vectors, np.arange(len(both.variables)) >= len(solution.variables)
    spread, coordinates = space.rows.std(axis=0), vectors.coordinates.copy()
    # Responses in their own units may have arrows of any length.
    responses = coordinates[~vectors.supplementary]
    size = 1.0 if solution.standardized else np.linalg.norm(responses, axis=1).max(initial=0) or 1.0
    correlations = added.correlations[:, solution.positions(space.names)]
    coordinates[predictor] = correlations * spread / spread.max() * size
    supplementary = vectors.supplementary & ~predictor
    outside = frozenset(j for j in vectors.outside if not predictor[j])
    vectors = replace(
        vectors,
        coordinates=coordinates,
        predictor=predictor,
        supplementary=supplementary,
        outside=outside,
    )
    if solution.row_totals is not None and scaling not in ("gabriel", "contribution"):
        # A species' place is its optimum, and the arrows that are left are the predictors'.
        points = vectors.levels | np.isfinite(both.variables.mass)
        vectors = replace(vectors, as_points=points, title="Predictors")
    return replace(space, vectors=vectors)


def _positions(asked: list[Any], names: "pd.Index[Any]") -> list[int]:
    for name in asked:
        if not is_label(name, names):
            raise DataError(f"components={quote(name)} is not a predictor. {suggest(name, names)}")
    if len(set(asked)) < len(asked):
        raise DataError(f"components=({listing(asked)}) must name different predictors.")
    return [list(names).index(name) for name in asked]


def _predictor_space(
    solution: Solution, predictors: Predictors, axes: list[int], stretch: float | None
) -> Space:
    """Standardized predictors as the axes, and each response's coefficients as its arrow."""
    variables = solution.variables_on(list(range(len(solution.components))))
    slopes = variables.coordinates @ (predictors.to_scores * solution.signs)[axes].T
    # A level's centroid is among the components, so here it gets an arrow as any 0/1 column does.
    none = np.zeros(len(variables), dtype=bool)
    assert predictors.p_values is not None
    stars = np.select([predictors.p_values < 0.01, predictors.p_values < 0.05], ["**", "*"], "–")
    vectors = Vectors(
        variables.names,
        slopes,
        variables.quality(slice(None)),
        variables.supplementary,
        none,
        variables.center,
        slopes * variables.scale[:, None],
        "Standardized coefficients" if solution.standardized else "Change per standard deviation",
        none,
        none,
        None,
        stretch,
        {j: " " + "/".join(row) for j, row in enumerate(stars[:, axes])},
    )
    vectors = with_outside_arrows(vectors, solution, slopes)
    names = tuple(predictors.names[axis] for axis in axes)
    texts = [text_of(name) for name in names]
    key = Note("Stars, for {}: ** p < {:g}, * p < {:g}, – neither.", " / ".join(texts), 0.01, 0.05)
    notes = [key, *solution.notes]
    if len(axes) < len(predictors.names):
        notes.append("The other predictors are held at their means.")
    titles = tuple(f"{text} (standardized)" for text in texts)
    rows = predictors.values[:, axes]
    return Space(titles, (None,) * len(titles), rows, vectors, tuple(notes), predictors=names)


def _with_fit_quality(space: Space, solution: Solution) -> Space:
    """Each response's R² after its name, and the overall one in a note."""
    shares = solution.extras["r_squared"]["r_squared"] if "r_squared" in solution.extras else ()
    remarks = {
        j: f" (R² {numeral(share, '.0%')}){space.vectors.remarks.get(j, '')}"
        for j, share in enumerate(shares)
    }
    notes = (Note("Overall R² {:.1%}.", solution.extras["overall_r_squared"]), *space.notes)
    return replace(space, vectors=replace(space.vectors, remarks=remarks), notes=notes)
