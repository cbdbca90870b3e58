"""Canonical correspondence analysis."""

from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import norms
from mvgrammar.analysis.ordinations.families.constraint import (
    Constraint,
    ModelFormula,
    check_fitted,
)
from mvgrammar.analysis.ordinations.families.counts import refuse_negative, usable
from mvgrammar.analysis.ordinations.families.profiles import (
    SCALINGS,
    check_association,
    solution_of_profiles,
)
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.solution import Method
from mvgrammar.analysis.ordinations.solvers.decomposition import decompose
from mvgrammar.analysis.permutations.variation import variation_of
from mvgrammar.data.arrays import Table
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.tables import as_frame, names_in

CCA = Method("cca", "CCA", "CCA", SCALINGS, quantity="inertia")


def cca(
    data: Table, responses: Any, predictors: Any, *, given: Any = None, missing: Missing = "drop"
) -> Ordination:
    """The part of a correspondence analysis that some predictors explain, as R's ``vegan::cca``.

    The scores are linear combinations of the predictors, and `Ordination.observed_scores` are
    weighted averages of the responses'. Empty rows and responses are left out, with a warning.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table.
    responses
        Columns of counts or other amounts, such as one for each species.
    predictors, given, missing
        As in `regression`.

    Returns
    -------
    Ordination
        With components ``CCA1``, ``CCA2``, ..., `Ordination.masses`, `Ordination.anova` and
        `Ordination.overall_r_squared`. Its ``variance`` is the inertia.

    Examples
    --------
    >>> fit = mv.cca(iris, ["sepalLength", "sepalWidth", "petalLength"], "species")
    >>> fit.components, round(fit.overall_r_squared, 2)
    (('CCA1', 'CCA2'), 0.95)
    """
    frame = as_frame(data)
    responses = names_in(frame, responses, "responses")
    formula = ModelFormula.of(frame, responses, predictors, given, missing)
    counts = formula.responses
    labels, names = counts.rows.identities, label_index(counts.names)
    refuse_negative(counts.values, labels, counts.names)
    nonempty_rows, nonempty_columns = usable(
        counts.values, counts.weights, np.ones(len(names), bool), labels, names
    )
    formula = formula.with_rows(nonempty_rows)
    counts = counts.with_rows(nonempty_rows).with_columns(nonempty_columns)

    totals = counts.values.sum(axis=1)
    row_mass, mass = totals / totals.sum(), counts.values.sum(axis=0) / totals.sum()
    table = counts.values / totals[:, None] / mass - 1
    check_association(np.abs(table).max())
    constraint = Constraint.of(formula, row_mass)
    slopes = constraint.partial(constraint.fit(table).slopes)
    fitted, lengths = constraint.x @ slopes, norms(table, row_mass)
    total = float(mass @ lengths**2)
    check_fitted(float(row_mass @ fitted**2 @ mass) / total)
    decomposition = decompose(fitted, row_mass, mass, offsets=np.full(len(mass), 8.0))
    decomposition = replace(decomposition, total=total, column_norms=lengths)

    active, to_rows = np.ones(len(mass), bool), decomposition.columns * mass[:, None]
    solution = solution_of_profiles(
        CCA, counts.rows, counts.names, decomposition, row_mass, mass, active, totals
    )
    variation = variation_of(table * np.sqrt(np.outer(row_mass, mass)))
    return Ordination(constraint.finished(solution, variation, slopes @ to_rows, table @ to_rows))
