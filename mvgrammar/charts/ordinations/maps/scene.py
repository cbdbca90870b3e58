"""What every form of a biplot starts from."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import Space, Vectors
from mvgrammar.data.errors import count
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.variables.colors import with_titles
from mvgrammar.render.figure import Page, columns_of
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.keys import Key, level_key


@dataclass(frozen=True, eq=False)
class Scene:
    """A fit, the layers to draw it with, and the column that colours its rows."""

    solution: Solution
    layers: tuple[Layer, ...]
    color: Hashable | None

    def largest(self, page: Page) -> tuple[int, int]:
        """The most room that a plane takes unasked. Labels need more than points."""
        labelled = any(type(layer) is Labels for layer in self.layers)
        many = self.solution.row_count + len(self.solution.variables) > 30
        return replace(page, width=None, height=None).size(
            *((700, 540) if labelled and many else (560, 480))
        )

    def shade(self, scales: Scales) -> Scaled | None:
        solution, color = self.solution, self.color
        if color is None:
            return None
        if isinstance(color, Hashable) and color == solution.classes:
            scales.colored_by(color)
            return scales.of(solution.rows, color, "color", "levels")
        return scales.of(solution.rows, color, "color", "color")

    def panel(self, x: Scaled, y: Scaled, vectors: Vectors, scales: Scales) -> Panel:
        rows, weights, vectors = (
            self.solution.rows,
            self.solution.weights,
            with_titles(vectors, scales),
        )
        panel = Panel(x, y, rows, self.layers, weights=weights, vectors=vectors, scales=scales)
        return panel.colored(self.shade(scales))

    def plane(self, space: Space, scales: Scales, fixed: bool = False) -> Panel:
        x, y = components_of(space, scales, fixed)
        return self.panel(x, y, space.vectors, scales)

    def measured(self, axis: Axis) -> Axis:
        """The axis, with no ticks where the method's distances mean nothing."""
        return axis if self.solution.method.measured else Axis(axis.title, ticks=())

    def sheet(self, canvases: Sequence[Canvas], space: Space, panel: Panel, **others: Any) -> Sheet:
        rows, scales = count(self.solution.row_count, "row"), panel.scales
        titles = (
            scales[n].title or title for n, title in zip(space.names, space.titles, strict=True)
        )
        colored = f", coloured by {panel.color.title}" if panel.color else ""
        first, *rest = (replace(canvas, is_map=True) for canvas in canvases)
        return Sheet(
            [replace(first, marks=[*space.notes, *first.marks]), *rest],
            f"{self.solution.method.title}: a map of {rows} on {' and '.join(titles)}{colored}.",
            keys=self._sides(),
            pick=panel.key,
            rows=self.solution.rows.kept,
            **others,
        )

    def _sides(self) -> list[Key]:
        """A legend that tells rows from columns, where both are plain points."""
        points = [layer for layer in self.layers if isinstance(layer, Points)]
        plain = self.color is None and all(
            own.shape is None and own.color is None for own in points
        )
        if not plain or {layer.side for layer in points} != {"rows", "columns"}:
            return []
        table, names = self.solution.rows.table, self.solution.method.sides
        if names is None and table.index.name is not None and table.columns.name is not None:
            names = text_of(table.index.name), text_of(table.columns.name)
        names = names or ("Rows", "Columns")
        return [
            level_key("color", "", names, [theme.rows, theme.variables]),
            level_key("shape", "", names, ["circle", "triangle"]),
        ]


def components_of(space: Space, scales: Scales, fixed: bool = False) -> list[Scaled]:
    """The rows' places on each axis, under its scale."""
    axes = zip(space.names, space.rows.T, space.titles, strict=True)
    return [scales.component(name, values, title, fixed) for name, values, title in axes]


def names_of(solution: Solution) -> list[Hashable]:
    """All that the scales of a fit's chart can name."""
    return columns_of(solution.rows, solution.components, solution.variables.names)
