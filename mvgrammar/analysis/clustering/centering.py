"""Centring and scaling the columns of a matrix that may have missing values."""

from typing import Literal, TypeAlias

import numpy as np

from mvgrammar.analysis.moments import norms
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.numeric.constants import are_alike, extremes

Center: TypeAlias = Literal["mean", "median"]


def centered(values: Floats, center: Center) -> Floats:
    """Each column less its mean or median. NaN stays NaN."""
    present = ~np.isnan(values)
    if center == "median":
        median = np.median if present.all() else np.nanmedian
        return np.asarray(values - median(np.where(present.any(axis=0), values, 0), axis=0))
    # Summing differences from one of its values keeps the digits of a column far from zero.
    shifted: Floats = values - np.fmin.reduce(values, axis=0)
    shifted -= shifted.sum(axis=0, where=present) / np.maximum(present.sum(axis=0), 1)
    return shifted


def z_scores(values: Floats, center: Center = "mean") -> tuple[Floats, Bools]:
    """Centred columns over their standard deviations, and the constant ones, which become 0."""
    constant = are_alike(*extremes(values))
    result, gaps = centered(values, "mean"), np.isnan(values)
    lengths = norms(np.where(gaps, 0, result), np.ones(len(values)))
    deviations = lengths / np.sqrt(np.maximum(len(values) - gaps.sum(axis=0) - 1, 1))
    if center != "mean":
        result = centered(values, center)
    result /= np.where(constant, np.inf, deviations)
    return result, constant
