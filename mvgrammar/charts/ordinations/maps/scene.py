"""What every form of a biplot starts from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import Space, Vectors
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import count
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.render.figure import Page
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.keys import Key, level_key


@dataclass(frozen=True, eq=False)
class Scene:
    """A fit, and all that the user asked of its picture but the axes."""

    solution: Solution
    layers: tuple[Layer, ...]
    color: Column | None
    key: Key | None
    page: Page

    @property
    def largest(self) -> tuple[int, int]:
        """The most room that a plane takes unasked. Labels need more than points."""
        labelled = any(isinstance(layer, Labels) for layer in self.layers)
        many = self.solution.row_count + len(self.solution.variables) > 30
        return (700, 540) if labelled and many else (560, 480)

    def panel(self, x: Column, y: Column, vectors: Vectors) -> Panel:
        solution = self.solution
        return Panel(
            x, y, solution.rows, self.layers, self.color, self.key, solution.weights, vectors
        )

    def plane(self, space: Space) -> Panel:
        x, y = (Column(n, "number", v) for n, v in zip(space.names, space.rows.T, strict=True))
        return self.panel(x, y, space.vectors)

    def axis(self, title: str, ticks: Floats | None = None, **style: Any) -> Axis:
        """An axis, with no ticks where the method's distances mean nothing."""
        if not self.solution.method.measured:
            return Axis(title, ticks=())
        return Axis(title, ticks=None if ticks is None else list(ticks), style=style)

    def sheet(
        self, canvas: Canvas, space: Space, notes: Iterable[str], params: Sequence[Any] = ()
    ) -> Sheet:
        rows = count(self.solution.row_count, "row")
        colored = f", coloured by {self.color.title}" if self.color else ""
        return Sheet(
            canvas,
            description=f"{self.solution.method.title}: a map of {rows} "
            f"on {' and '.join(space.titles)}{colored}.",
            notes=[*space.notes, *notes],
            keys=self._sides(),
            pick=self.key,
            rows=self.solution.rows.kept,
            params=params,
        )

    def _sides(self) -> list[Key]:
        """A legend that tells rows from columns, where both are plain points."""
        points = [layer for layer in self.layers if isinstance(layer, Points)]
        plain = self.color is None and all(layer.shape is None for layer in points)
        if not plain or {layer.side for layer in points} != {"rows", "columns"}:
            return []
        table = self.solution.rows.table
        names = ["Rows", "Columns"]
        if self.solution.method.name == "mca":
            names = ["Respondents", "Answers"]
        elif table.index.name is not None and table.columns.name is not None:
            names = [text_of(table.index.name), text_of(table.columns.name)]
        return [
            level_key("color", "", names, [theme.rows, theme.variables]),
            level_key("shape", "", names, ["circle", "triangle"]),
        ]
