"""A panel's rows counted by the levels of x, y and colour."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.formats import percent
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.core.tooltips import group_entry, value_texts
from mvgrammar.settings.theme import Color
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.marks import Looks, Tooltip


@dataclass(frozen=True, eq=False)
class Counts:
    """`table` is x × y × colour. Each of its entries above zero is a piece to draw."""

    panel: Panel
    table: Floats

    @classmethod
    def of(cls, panel: Panel) -> Self:
        shape = len(panel.x.levels), max(len(panel.y.levels), 1), int(panel.codes.max()) + 1
        places = np.ravel_multi_index((panel.x.codes, panel.y.codes, panel.codes), shape)
        counts = np.bincount(places, panel.counts, np.prod(shape))
        return cls(panel, counts.reshape(shape).astype(float))

    @cached_property
    def places(self) -> tuple[Ints, ...]:
        """Each piece's level of x, level of y, and group."""
        return np.nonzero(self.table)

    @property
    def cells(self) -> Floats:
        return np.asarray(self.table.sum(axis=2))

    @property
    def sizes(self) -> Floats:
        return self.table[self.places]

    @property
    def before(self) -> Floats:
        """For each piece, the rows of earlier groups in its cell."""
        return np.asarray(self.table.cumsum(axis=2)[self.places] - self.sizes)

    @property
    def color(self) -> Keyed | Color | Looks:
        return self.panel.paint(self.places[2])

    def tooltip(self) -> Tooltip:
        panel = self.panel
        axes = zip((panel.x,) if panel.alone else (panel.x, panel.y), self.places, strict=False)
        return [
            *((axis.title, value_texts(axis, codes.astype(float))) for axis, codes in axes),
            *group_entry(panel, self.places[2]),
            ("Rows", self.sizes),
            ("Share", percent(self.sizes / self.table.sum())),
        ]
