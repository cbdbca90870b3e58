"""A heatmap's cells and tracks as panels, and their marks in the heatmap's own pixels."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.arrangement import Arrangement
from mvgrammar.analysis.clustering.matrices import matched_cells
from mvgrammar.data.arrays import Bools, Floats, Ints, Json
from mvgrammar.data.errors import DataError
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.drawing import drawing_of
from mvgrammar.layers.core.protocol import Layer, Panel, PanelKind
from mvgrammar.layers.core.tooltips import asked_tooltip
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import along_side
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Drawn
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

# Past this many cells, a panel has no place for each, and only `Tiles` can draw it.
MOST_CELLS = 100_000


@dataclass(frozen=True, eq=False)
class Cells:
    """A matrix to draw. All matrices here are in the table's order.

    `key` colours the `shades`. A cell's tooltip tells its `exact` values in full and its `computed`
    ones cut short, each under its title. `blank` cells are not drawn. `half` is 1
    if those leave only the lower triangle, and −1 for the upper.
    """

    matrix: Arrangement
    shades: Scaled
    key: Key
    exact: Sequence[tuple[str, Any]]
    computed: Sequence[tuple[str, Floats]] = ()
    blank: Bools | None = None
    half: int = 0
    p_values: tuple[str, Floats] | None = None

    @property
    def has_gaps(self) -> bool:
        gaps = np.isnan(self.shades.values)
        return bool((gaps if self.blank is None else gaps & ~self.blank).any())

    def panel(self, layers: tuple[Layer, ...], scales: Scales) -> "CellPanel":
        drawn: Bools = np.zeros((0, 0), dtype=bool)
        if self.shades.values.size <= MOST_CELLS:
            drawn = (
                np.ones(self.shades.values.shape, bool)
                if self.blank is None
                else ~self.matrix.ordered(self.blank)
            )
        down, across = np.nonzero(drawn)
        places = self.matrix.rows.order[down], self.matrix.columns.order[across]
        rows, color = (
            Rows(pd.DataFrame(index=range(len(down))), np.arange(len(down))),
            self.shades.take(places),
        )
        return CellPanel(
            along_side(self.matrix.columns, "Column", across),
            along_side(self.matrix.rows, "Row", down),
            rows,
            layers,
            color,
            self.key,
            by=False,
            scales=scales,
            cells=self,
            at=places,
        )


@dataclass(frozen=True, eq=False)
class CellPanel(Panel):
    """The cells that are drawn. Each spans its x and y ± 0.5, and is `at` a place in the table."""

    cells: Cells = field(kw_only=True)
    at: tuple[Ints, Ints] = field(kw_only=True)
    bands: tuple[Bands, Bands] | None = field(default=None, kw_only=True)

    @property
    def kind(self) -> PanelKind:
        return "cells"

    def take(self, places: Ints) -> Self:
        return replace(super().take(places), at=(self.at[0][places], self.at[1][places]))

    @property
    def values(self) -> Floats:
        """Each cell's value, as centred and scaled."""
        return np.asarray(self.cells.matrix.treated[self.at])

    def matched(self, table: Any, argument: str = "table") -> Any:
        """A second table's value for each cell, matched by label."""
        matrix = self.cells.matrix
        found = self.scales.once(
            ("cells", id(table)),
            lambda: matched_cells(table, matrix.rows, matrix.columns, argument),
        )
        return pd.Series(found.to_numpy()[self.at]).infer_objects().to_numpy()

    def tooltip(self, items: Any = slice(None)) -> list[tuple[Hashable, Any]]:
        cells, at = self.cells, (self.at[0][items], self.at[1][items])
        rows, down = cells.matrix.rows, self.y.codes[items]
        sides = (rows, down), (cells.matrix.columns, self.x.codes[items])
        row: Sequence[tuple[Hashable, Any]]
        row, column = ([(s.title, np.array(s.texts(), dtype=object)[own])] for s, own in sides)
        if self.scales.tooltip is not None and rows.rows is not None:
            row = asked_tooltip(rows.rows.take(rows.order[down]), self.scales)
        return [
            *row,
            *column,
            *((title, values[at]) for title, values in cells.exact),
            *((title, significant(values[at], 3)) for title, values in cells.computed),
        ]

    def ink(self, items: Any) -> Any:
        """A colour in which text on these cells can be read."""
        assert self.color is not None
        covered = any(getattr(layer, "covers", False) for layer in self.layers)
        return colors.ink_on(self.cells.key.rgb(self.color.values[items])) if covered else theme.ink

    def drawn(self, down: Bands, across: Bands) -> list[Drawn]:
        """All the layers' marks, in pixels."""
        rows, columns = self.cells.shades.values.shape
        frame = Frame((-0.5, columns - 0.5), (rows - 0.5, -0.5), across.length, down.length)
        panel, drawn = replace(self, bands=(down, across)), []
        for layer in self.layers:
            if rows * columns > MOST_CELLS and not getattr(layer, "any_size", False):
                raise DataError(
                    f"{type(layer).__name__} draws up to {MOST_CELLS:,} cells. "
                    "Draw part of the table."
                )
            for item in drawing_of(layer, panel, frame):
                drawn.append(
                    in_pixels(item, by_line(across), by_line(down))
                    if isinstance(item, Mark)
                    else item
                )
        return drawn


@dataclass(frozen=True, eq=False)
class TrackPanel(Panel):
    """x is the bands of a side, and y the values in each. Levels are the colour instead."""

    bands: Bands = field(kw_only=True)
    values: Scaled = field(kw_only=True)

    def suits(self, layer: Layer) -> bool:
        return "track" in layer.kinds or self.kind in layer.kinds


Placing: TypeAlias = Callable[[Floats, Floats], Floats]


def by_line(bands: Bands) -> Placing:
    """Places among the lines, and not among the bins that they may share."""
    return Bands(np.arange(len(bands.bins)), bands.starts, bands.stops).pixels


def in_pixels(mark: Mark, across: Placing, down: Placing) -> Mark:
    changes: Json = {}
    for channel, place in (("x", across), ("y", down)):
        ends = {
            name: mark.array(name).astype(float)
            for name in (channel, f"{channel}2")
            if name in mark.properties
        }
        middles = np.mean(list(ends.values()), axis=0) if ends else np.empty(0)
        changes |= {name: place(values, middles) for name, values in ends.items()}
    return mark.changed(**changes)
