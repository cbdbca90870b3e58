"""The colours of a table of counts."""

from dataclasses import replace

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Ints
from mvgrammar.data.contingency.states import families
from mvgrammar.data.contingency.table import Cells
from mvgrammar.scales.counts import column_of
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.spec.keys import Keyed


class Paint:
    """The colours of one variable's levels, which the variables that share those levels share."""

    def __init__(self, cells: Cells, axis: int, scales: Scales) -> None:
        self.axis = axis
        self.family = next(members for members in families(cells.variables) if axis in members)
        column = column_of(cells, axis)
        self._codes = {
            k: pd.Index(column.names).get_indexer(pd.Index(own.names))[own.codes]
            for k in self.family
            for own in [column_of(cells, k)]
        }
        used = replace(column, values=np.concatenate(list(self._codes.values())).astype(float))
        if len(self.family) == len(cells.variables) > 2 and column.scale.title is None:
            # The legend serves all the variables, so no one of them should head it.
            used = replace(used, label="Level")
        self.wants_legend = bool(column.scale.legend)
        self.key = scales.key("color", used, symbolType="square")

    def __call__(self, codes: Ints, axis: int | None = None) -> Keyed:
        return self.key(self._codes[self.axis if axis is None else axis][codes])

    def ink(self, codes: Ints, axis: int | None = None) -> list[str]:
        """Black or white, for text on these levels."""
        return colors.ink_on(self.key.rgb(self(codes, axis).values))
