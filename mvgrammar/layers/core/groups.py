"""One group of a panel's rows."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.summaries.ellipses import scatter_of
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.numeric.scatter import Scatter
from mvgrammar.settings.theme import Color
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.marks import Looks


@dataclass(frozen=True, eq=False)
class Group:
    """The rows of one colour that have both coordinates. `code` is the position of their level."""

    name: str | None
    code: int
    rows: Ints
    x: Floats
    y: Floats
    weights: Floats
    color: Keyed | Color | Looks

    @property
    def points(self) -> Floats:
        return np.column_stack([self.x, self.y])

    @property
    def scatter(self) -> Scatter:
        return scatter_of(self.points, self.weights)
