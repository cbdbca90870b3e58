"""How far sampling weights inflate a chi-square statistic (Rao and Scott, 1984)."""

from functools import lru_cache

import numpy as np

from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, listing

MOST_CELLS = 1000


@lru_cache(maxsize=8)  # a mosaic asks for its colours, its tooltips and its note
def design_effects(cells: Cells) -> tuple[float, float]:
    """The sum of the generalized design effects, and that of their squares.

    The rows are taken as drawn independently, with no strata or clusters.
    """
    from scipy.linalg import null_space

    if cells.size > MOST_CELLS:
        raise DataError(
            f"{listing(cells.names)} make {cells.size:,} cells, and survey=True takes "
            f"{MOST_CELLS:,}. Name fewer columns, or pass max_levels=."
        )
    cells = cells.completed()
    used = [cells.margin(axis)[codes] > 0 for axis, codes in enumerate(cells.codes.T)]
    cells = cells.take(np.all(used, axis=0))
    assert cells.sample is not None
    n, p = cells.rows, cells.shares()
    squares = cells.sample[:, 2] / cells.sample[:, 1].sum() ** 2
    main_effects = np.hstack([codes[:, None] == np.unique(codes) for codes in cells.codes.T])
    contrasts = null_space(main_effects.T.astype(float))
    scaled = contrasts * np.divide(1, p, out=np.zeros(len(p)), where=p > 0)[:, None]
    deviations = scaled - p @ scaled
    weighted = deviations.T @ (squares[:, None] * deviations) * n / max(n - 1, 1)
    effects = np.linalg.pinv(contrasts.T @ scaled / n, 1e-12, hermitian=True) @ weighted
    if np.trace(effects) < 1e-9:
        # A perfect association shows no variation to measure, so Kish's design effect stands in.
        effects = np.eye(cells.freedom) * n * squares.sum()
    return float(np.trace(effects)), float(np.sum(effects * effects.T))


def deflation(cells: Cells) -> float:
    """What puts the squared residuals of a survey on the scale of a simple random sample's."""
    if cells.sample is None or not cells.freedom:
        return 1.0
    return cells.rows / cells.total * cells.freedom / design_effects(cells)[0]
