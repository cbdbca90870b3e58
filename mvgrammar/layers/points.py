"""Points."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal, TypeAlias

import numpy as np

from mvgrammar.data.errors import check_choice, check_number, count
from mvgrammar.data.tables import is_label
from mvgrammar.layers.protocol import Drawing, Layer, Panel
from mvgrammar.layers.tooltips import row_tooltip, variable_tooltip
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.spec.keys import Keyed, shape_key, size_key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.style import VARIABLES

Side: TypeAlias = Literal["rows", "columns"]

_SHAPES = ("circle", "square", "cross", "diamond", "triangle", "triangle-up", "triangle-down")


def side_extent(layer: Layer, side: Side, panel: Panel) -> Extent:
    if side == "rows":
        return Extent(*panel.positions)
    return Extent(*panel.variables(layer).coordinates.T)


@dataclass(frozen=True, kw_only=True)
class Points(Layer):
    """A point for each row, or for each column of a fit.

    Parameters
    ----------
    shape
        A column whose levels get a shape each, or one shape, such as ``"square"``.
    size
        A numeric column that sets the area, or one area in square pixels.
        By default, more rows get smaller points.
    opacity
        From 0 to 1. By default, more rows get fainter points.
    side
        ``"rows"``, or ``"columns"`` to draw a fit's variables as points, as in CA.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(shape="species", size="petalWidth"))
    """

    shape: Hashable | None = None
    size: Hashable | None = None
    opacity: float | None = None
    side: Side = "rows"

    def __post_init__(self) -> None:
        check_choice("side", self.side, ("rows", "columns"))
        if self.opacity is not None:
            check_number("opacity", self.opacity, 0, 1)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield side_extent(self, self.side, panel)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        return self._rows(panel, frame) if self.side == "rows" else self._columns(panel)

    def _rows(self, panel: Panel, frame: Frame) -> Drawing:
        rows = panel.rows
        # The area that each point has to itself sets how bold it can be.
        room = frame.width * frame.height / max(len(rows), 1)
        shape: object = self.shape
        size: object = self.size or float(np.clip(round(2.6 * room**0.38), 4, 42))
        opacity = float(np.clip(round(0.25 * room**0.17, 2), 0.25, 0.9))
        named = []
        if self.shape is not None and (
            is_label(self.shape, rows.table.columns) or self.shape not in _SHAPES
        ):
            column = rows.category(self.shape, "shape")
            shape = panel.once(("shape", self.shape), lambda: shape_key(column))(column.values)
            named.append(self.shape)
        if self.size is not None and (
            is_label(self.size, rows.table.columns) or not isinstance(self.size, Real)
        ):
            column = rows.column(self.size, "size")
            size = size_key(column)(column.values)
            named.append(self.size)
        elif self.size is not None:
            check_number("size", self.size, 1, 10_000)
        color = panel.paint()
        x, y = panel.positions
        yield Mark(
            "point",
            x=replace(panel.x, values=x),
            y=replace(panel.y, values=y),
            color=color,
            shape=shape,
            size=size,
            opacity=opacity if self.opacity is None else self.opacity,
            tooltip=row_tooltip(panel, named),
        )
        for look, keyed in (("Grey", color), ("Smallest", size)):
            if isinstance(keyed, Keyed) and (gaps := int(np.isnan(keyed.values).sum())):
                yield f"{look}: {count(gaps, 'row')} with no {keyed.key.title}."

    def _columns(self, panel: Panel) -> Drawing:
        vectors = panel.variables(self)
        check_choice("shape", self.shape or "triangle", _SHAPES)
        check_number("size", self.size or 50, 1, 10_000)
        for hollow in (False, True):
            chosen = np.flatnonzero(vectors.supplementary == hollow)
            yield Mark(
                "point",
                x=vectors.coordinates[chosen, 0],
                y=vectors.coordinates[chosen, 1],
                color=VARIABLES,
                filled=not hollow,
                strokeWidth=1.2,
                shape=self.shape or "triangle",
                size=self.size or 50,
                opacity=0.9 if self.opacity is None else self.opacity,
                tooltip=variable_tooltip(panel, vectors, chosen),
            )
        if vectors.supplementary.any():
            yield "Hollow: supplementary."
