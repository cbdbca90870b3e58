"""A canvas: one panel's marks, frame and axes, ready to become Vega-Lite."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import altair as alt

from mvgrammar.data.arrays import Ints
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.axes import HIDDEN, Axis
from mvgrammar.spec.keys import Key, Keyed
from mvgrammar.spec.marks import Mark

Drawable: TypeAlias = Mark | alt.Chart | alt.LayerChart


@dataclass(frozen=True, eq=False)
class Canvas:
    """Marks in drawing order. They may reach outside the frame, which then grows a margin."""

    frame: Frame
    marks: Sequence[Drawable]
    x: Axis = HIDDEN
    y: Axis = HIDDEN
    outlined: bool = False

    @property
    def keys(self) -> list[Key]:
        """The keys that the marks draw through, in order of first use."""
        found = (
            value.key
            for mark in self.marks
            if isinstance(mark, Mark) and len(mark)
            for name, value in mark.properties.items()
            if isinstance(value, Keyed) and name != "group"
        )
        return list(dict.fromkeys(found))


@dataclass(frozen=True, eq=False)
class Sheet:
    """A chart's canvases: one, or a grid of them, row by row.

    `notes` stand below. `keys` get a legend though no mark draws through them. A click on the
    legend of `pick` picks out a group. `rows` are the positions of the rows that marks share.
    If `flush`, frames are exactly `spacing` apart. With a `brush`, a drag over any panel's rows
    selects them in all.
    """

    canvases: Canvas | Sequence[Sequence[Canvas]]
    description: str
    notes: Sequence[str] = ()
    keys: Sequence[Key] = ()
    pick: Key | None = None
    rows: Ints | None = None
    params: Sequence[Any] = ()
    spacing: int = 12
    flush: bool = False
    brush: bool = False
