"""A number by a category, cut into a lane for each level and colour."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.core.tooltips import group_entry, value_texts
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.spec.marks import Tooltip

_WIDEST = 64  # pixels


@dataclass(frozen=True, eq=False)
class Samples:
    """The rows of each lane that has any. A lane has a level, a group's code, and a centre."""

    panel: Panel
    category: Scaled
    number: Scaled
    levels: Ints
    codes: Ints
    rows: list[Ints]

    @classmethod
    def of(cls, panel: Panel, weights: Floats | None = None) -> Self:
        """Rows that have `weights` of zero are left out."""
        category, number = sorted((panel.x, panel.y), key=lambda c: c.kind != "category")
        usable = np.flatnonzero(np.isfinite(number.values) & (weights is None or weights > 0))
        groups = panel.lanes(category).offsets.shape[1]
        cells = (category.codes * groups + panel.codes)[usable]
        order = np.argsort(cells, kind="stable")
        found, starts = np.unique(cells[order], return_index=True)
        rows = np.split(usable[order], starts)[1:]
        return cls(panel, category, number, found // groups, found % groups, rows)

    @property
    def upright(self) -> bool:
        return self.category is self.panel.x

    @property
    def centers(self) -> Floats:
        return self.panel.lanes(self.category).center(self.levels, self.codes)

    @property
    def values(self) -> list[Floats]:
        return [self.number.values[rows] for rows in self.rows]

    def half_width(self, frame: Frame) -> float:
        """How far a lane's marks may reach to each side of its centre."""
        widest = _WIDEST / abs(frame.unit[0 if self.upright else 1])
        lane = self.panel.lanes(self.category).width
        return 0.44 * (lane if self.panel.has(Points) else min(lane, widest))

    def place(self, side: Any, along: Any, side2: Any = None, along2: Any = None) -> dict[str, Any]:
        """A mark's positions, from places on the category's axis and on the number's."""
        names = ("x", "y", "x2", "y2") if self.upright else ("y", "x", "y2", "x2")
        return dict(zip(names, (side, along, side2, along2), strict=True))

    def tooltip(self, statistics: dict[str, Floats]) -> Tooltip:
        """What each lane is, with some statistics of its numbers."""
        number = self.number
        return [
            (self.category.title, value_texts(self.category, self.levels.astype(float))),
            *group_entry(self.panel, self.codes),
            ("Rows", [len(rows) for rows in self.rows]),
            *((name, value_texts(number, values)) for name, values in statistics.items()),
        ]
