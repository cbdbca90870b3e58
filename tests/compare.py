"""Comparing components, whose signs are arbitrary."""

import numpy as np


def numbers(table, fit):
    """The component columns of one of a fit's tables."""
    return table[list(fit.components)].to_numpy()


def signs(ours, theirs):
    """One sign per component that turns `theirs` our way, to use for rows and columns alike."""
    return np.sign((np.asarray(ours) * np.asarray(theirs)).sum(axis=0))
