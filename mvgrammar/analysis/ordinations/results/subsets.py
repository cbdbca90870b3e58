"""An added variable on whose rows the components are correlated, as when some rows lack it.

Its slope on one axis then depends on which others are shown, and its squared correlations
don't add up to its R².
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.analysis.moments import standardized, triangular
from mvgrammar.data.arrays import Floats


@dataclass(frozen=True, eq=False)
class Subset:
    """The scores and, last, the variable: their means, deviations and standardized products."""

    center: Floats
    deviations: Floats
    root: Floats

    @classmethod
    def of(cls, scores: Floats, values: Floats, weights: Floats) -> Self:
        table, center, deviations = standardized(np.column_stack([scores, values]), weights, True)
        return cls(center, deviations, triangular(table, weights))

    def regression(self, axes: list[int]) -> tuple[float, Floats, float]:
        """The intercept, the slopes on these axes in the variable's own units, and R²."""
        x, y = self.root[:, axes], self.root[:, -1]
        standard = np.linalg.lstsq(x, y, 1e-10)[0]
        slopes = standard * self.deviations[-1] / self.deviations[axes]
        share = float(np.sum((x @ standard) ** 2) / (y @ y))
        return float(self.center[-1] - slopes @ self.center[axes]), slopes, min(share, 1.0)
