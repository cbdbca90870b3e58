"""Multiple correspondence analysis."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.families.profiles import SCALINGS, analyse_profiles
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import MOST_LEVELS, Indicators
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.numeric.blocks import Blocks, blocks, gathered, picked
from mvgrammar.data.rows import Rows
from mvgrammar.data.suspicions import warn_of_unused_codes, warn_of_unused_counts
from mvgrammar.data.tables import as_frame, names_in
from mvgrammar.data.weighted_base import base_of
from mvgrammar.data.weights import names_column, row_weights

MCA = Method(
    "mca",
    "MCA",
    "MCA",
    SCALINGS,
    quantity="inertia",
    sides=("Respondents", "Answers"),
    of_levels=True,
)

MOST_CELLS = 200_000_000


def mca(
    data: Table, columns: Any = None, *, n_components: float | None = None, weights: Any = None
) -> Ordination:
    """Multiple correspondence analysis of a survey, as R's ``ca::mjca(lambda="indicator")``.

    Each level is a variable of the fit, named ``"question: answer"``. A missing answer is a
    level too. Since the indicator table understates how well a map fits, `Ordination.variance`
    also has Greenacre's ``adjusted_variance`` and ``adjusted_proportion``.

    Parameters
    ----------
    data
        A table with a row per respondent.
    columns
        The questions; all the categorical columns by default. Numbers count as levels if named,
        and those that look like coded answers get a warning if they are not.
    n_components, weights
        As in `pca`.

    Returns
    -------
    Ordination
        With components ``MCA1``, ``MCA2``, ..., and `Ordination.masses`.

    Examples
    --------
    >>> fit = mv.mca(iris.assign(wide=iris["sepalWidth"] > 3))
    >>> fit.loadings["variable"].tolist()[2:]
    ['species: virginica', 'wide: False', 'wide: True']
    """
    frame = as_frame(data)
    given = row_weights(frame, weights)
    case_weights = np.ones(len(frame)) if given is None else given
    skip = [weights] if names_column(frame, weights) else []
    questions = questions_in(frame, skip) if columns is None else names_in(frame, columns)
    if len(questions) < 2 or len(frame) < 2:
        raise DataError(
            f"MCA needs two rows and two categorical columns, and has {count(len(frame), 'row')} "
            f"and {count(len(questions), 'such column')}. Name numeric ones with columns=."
        )
    if weights is None:
        warn_of_unused_counts(frame, questions)
    if columns is None:
        warn_of_unused_codes(frame, questions, weights)
    indicators = checked_levels(frame[case_weights > 0], questions)
    values = indicators.blocks(frame)
    kept = np.flatnonzero(placeable(values))
    rows, active = Rows.of(frame, kept, tuple(questions)), np.ones(values.shape[1], dtype=bool)
    values, names = picked(values, kept), indicators.names
    solution = analyse_profiles(
        MCA, values, rows, names, case_weights[kept], active, indicators, n_components
    )
    adjusted = _adjusted(solution, values, len(questions))
    extras = {**solution.extras, "variance": adjusted}
    counted_by = weights if skip and kind_of(rows.series(weights, "weights")) == "number" else None
    base = base_of(frame, questions, given)
    return Ordination(replace(solution, extras=extras, counted_by=counted_by, base=base))


def checked_levels(frame: pd.DataFrame, questions: list[Hashable]) -> Indicators:
    """The levels of these columns, unless they are too many."""
    indicators = Indicators.of(frame, questions).checked()
    if len(frame) * len(indicators.names) > MOST_CELLS:
        raise DataError(
            f"{len(frame):,} rows × {len(indicators.names):,} levels is past the limit of "
            f"{MOST_CELLS:,} cells. Analyse mv.crosstab(data) with weights='count'."
        )
    return indicators


def placeable(indicators: Blocks) -> Bools:
    """The rows whose levels were all fitted."""
    known = gathered(indicators, lambda block: np.isfinite(block).all(axis=1)).astype(bool)
    if lost := int(np.count_nonzero(~known)):
        warn(f"Left out {count(lost, 'row')} of weight zero, with answers that no other row gives.")
    return known


def questions_in(frame: pd.DataFrame, skip: list[Hashable]) -> list[Hashable]:
    """The categorical columns, but for names and free text."""
    names = [n for n, column in frame.items() if n not in skip and kind_of(column) == "category"]
    sizes = {name: len(Indicators.of(frame, [name]).names) for name in names}
    too_many = [n for n in names if sizes[n] > MOST_LEVELS or 10 < sizes[n] == len(frame)]
    if too_many:
        warn(f"Left out {listing(too_many)}, with too many different values to be answers.")
    return [name for name in names if name not in too_many]


def _adjusted(solution: Solution, indicators: Blocks, questions: int) -> dict[str, Floats]:
    """The inertias without the Burt table's diagonal blocks, which pair a question with itself."""
    assert solution.singular is not None
    mass = solution.variables.mass
    products: Floats | float = 0.0
    for rows, block in blocks(indicators):
        residuals = (block / questions - mass) * np.sqrt(solution.weights[rows, None] / mass)
        # The Burt table's inertia comes from the products along whichever side is shorter.
        tall = residuals if len(indicators) >= len(mass) else residuals.T
        products = products + tall.T @ tall
    inertia = np.sum(products**2)
    factor = questions / (questions - 1)
    total = factor * (inertia - (len(mass) - questions) / questions**2)
    variance = (factor * np.maximum(solution.singular**2 - 1 / questions, 0)) ** 2
    shares = variance / total if total > 1e-12 else np.zeros_like(variance)
    return {"adjusted_variance": variance, "adjusted_proportion": shares}
