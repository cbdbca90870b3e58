"""What a picture of a fit would hide, and the sentences that say so."""

from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import count, warn
from mvgrammar.data.formats import Note

# Singular values this close may differ only by the rounding of a float32 table.
_TIED = 1e-6


class Tie(Note):
    """Which ties matter depends on the axes that a chart shows together."""


def tied_axes(solution: Solution, axes: list[int], *, together: bool = True) -> list[Tie]:
    """A note on the axes whose direction is arbitrary, as they tie with another.

    A map shows its axes `together`, so a tie among those only turns it.
    """
    if solution.singular is None or not solution.method.principal:
        return []
    singular = np.append(solution.singular, solution.next_singular)
    names = (*map(solution.method.label, solution.components), "a component that was not kept")
    ties = np.isclose(singular[axes, None], singular, rtol=_TIED, atol=0)
    ties[slice(None) if together else np.arange(len(axes)), axes] = False
    if not ties.any():
        return []
    tied = sorted({*np.compress(ties.any(axis=1), axes), *np.flatnonzero(ties.any(axis=0))})
    listed: list[Any] = [names[k] for k in tied]
    if len(listed) > 4:
        listed = [*listed[:3], Note("{:,} more", len(listed) - 3)]
    template = (
        "{} and {} have the same {}, so their directions are arbitrary: this view is one of many "
        "that fit as well."
    )
    return [Tie(template, ", ".join(listed[:-1]), listed[-1], solution.method.quantity)]


def negative_eigenvalues(share: float) -> tuple[Note, ...]:
    """A note on distances that no map of any dimension could show."""
    note = Note(
        "Negative eigenvalues, {:.0%} of the positive ones, have no axis and no share.", share
    )
    return (note,) if share >= 0.01 else ()


def unseen_table(solution: Solution) -> list[str]:
    """A note on the correlations and cos² of variables that came as coordinates, with no values."""
    given = np.count_nonzero(solution.variables.weights) if solution.method.unseen else 0
    if given <= len(solution.components):
        return []
    return [
        "These correlations are of the table that the coordinates give, not of the data. "
        "They overstate the data's by what the other components hold."
    ]


def warn_of_unseen_table(solution: Solution) -> None:
    for note in unseen_table(solution):
        warn(f"{note} For the data's own, use mv.ordination(rows).add_variables(data).")


def shared_spots(rows: Floats, only_factors: bool) -> list[Note]:
    """A note on a regression's map, where rows with the same predictors hide each other."""
    places = np.round(rows / (np.abs(rows).max() or 1), 9)
    spots = len(rows) - int(pd.DataFrame(places).duplicated().sum())
    if spots > (len(rows) - 1 if only_factors else len(rows) / 2):
        return []
    template = (
        "The {:,} rows fall on {}, as rows with the same predictors have the same fitted values. "
        "scores='observed' shows their spread."
    )
    return [Note(template, len(rows), count(spots, "spot"))]
