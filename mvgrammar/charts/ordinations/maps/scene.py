"""What every form of a biplot starts from."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from mvgrammar.analysis.ordinations.results.projection import warn_of_unplaced
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.variables.colors import variable_colors, with_titles
from mvgrammar.render.figure import Names, Page, columns_of
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.keys import Key


@dataclass(frozen=True, eq=False)
class Scene:
    """A fit, the layers to draw it with, and the column that colours its rows."""

    solution: Solution
    layers: tuple[Layer, ...]
    color: Hashable | None

    def on(self, page: Page) -> Self:
        """With the layers that the user added."""
        return replace(self, layers=(*self.layers, *page.added))

    def largest(self, page: Page) -> tuple[int, int]:
        """The most room that a plane takes unasked. Labels need more than points."""
        labelled = any(type(layer) is Labels for layer in self.layers)
        many = self.solution.row_count + len(self.solution.variables) > 30
        return page.unsized.size(*((700, 540) if labelled and many else (560, 480)))

    def shade(self, scales: Scales) -> Scaled | None:
        solution, color = self.solution, self.color
        if color is None:
            return None
        if isinstance(color, Hashable) and color == solution.classes:
            scales.colored_by(color)
            return scales.of(solution.rows, color, "color", "levels")
        return scales.of(solution.rows, color, "color", "color")

    def panel(self, x: Scaled, y: Scaled, space: Space, scales: Scales) -> Panel:
        solution = self.solution
        return Panel(
            x,
            y,
            solution.rows,
            self.layers,
            weights=solution.weights,
            vectors=with_titles(space.vectors, scales),
            scales=scales,
            project=partial(projected, solution, space),
        ).colored(self.shade(scales))

    def plane(self, space: Space, scales: Scales, fixed: bool = False) -> Panel:
        x, y = components_of(space, scales, fixed)
        return self.panel(x, y, space, scales)

    def measured(self, axis: Axis) -> Axis:
        """The axis, with no ticks where the method's distances mean nothing."""
        return axis if self.solution.method.measured else Axis(axis.title, ticks=())

    def sheet(self, space: Space, panel: Panel, notes: Sequence[str] = ()) -> Sheet:
        rows, scales = count(self.solution.row_count, "row"), panel.scales
        titles = (
            scales[n].title or title for n, title in zip(space.names, space.titles, strict=True)
        )
        colored = f", coloured by {panel.color.title}" if panel.color else ""
        return Sheet(
            f"{self.solution.method.title}: a map of {rows} on {' and '.join(titles)}{colored}.",
            notes=notes,
            lead=list(map(str, space.notes)),
            keys=self._sides(panel),
            pick=panel.key,
            rows=self.solution.rows.kept,
        )

    def _sides(self, panel: Panel) -> list[Key]:
        """The symbols that tell rows from columns, where both are points."""
        points = {layer.side: layer for layer in self.layers if isinstance(layer, Points)}
        if len(points) < 2 or any(own.shape is not None for own in points.values()):
            return []
        table, names = self.solution.rows.table, self.solution.method.sides
        if names is None and table.index.name is not None and table.columns.name is not None:
            names = text_of(table.index.name), text_of(table.columns.name)
        rows, columns = names or ("Rows", "Columns")
        scales = panel.scales
        plain = self.color is None and points["rows"].color is None
        color = variable_colors(points["columns"], panel, theme.variables)
        return [
            *scales.symbol(scales["row"].title or rows, "circle", theme.rows if plain else None),
            *scales.symbol(scales["variable"].title or columns, "triangle", color),
        ]


def components_of(space: Space, scales: Scales, fixed: bool = False) -> list[Scaled]:
    """The rows' places on each axis, under its scale."""
    titles = [f"{scales.title(name)} (standardized)" for name in space.predictors] or space.titles
    axes = zip(space.names, space.rows.T, titles, strict=True)
    return [scales.component(name, values, title, fixed) for name, values, title in axes]


def names_of(solution: Solution) -> Names:
    """All that the scales of a fit's chart can name."""
    return columns_of(solution.rows, solution.components, solution.variables.names)


def projected(solution: Solution, space: Space, rows: Rows) -> Rows:
    """Other rows with their places on a map: those that they have, or else those of the fit."""
    if space.divisors is None:
        raise DataError("data= can't be placed on standardized predictors. Map the components.")
    if all(map(rows.has, space.names)):
        return rows
    needs = f"data needs the columns {listing(space.names)}"
    place = solution.placing(f"; otherwise {needs}")
    if not any(map(rows.has, solution.rows.analysed)):
        raise DataError(
            f"{needs}, or the columns that were analysed ({listing(solution.rows.analysed)}). "
            "Give an array their names, as in pd.DataFrame(array, columns=[...])."
        )
    scores = place(rows.table) * solution.signs
    places = scores[:, solution.positions(space.names)] / space.divisors
    placed = np.flatnonzero(np.isfinite(places).all(axis=1))
    warn_of_unplaced(len(rows) - len(placed))
    table = rows.table.copy(deep=False)
    for name, values in zip(space.names, places.T, strict=True):
        table[name] = values
    return Rows(table, placed)


def shares_of(solution: Solution) -> dict[str, float]:
    """Each component's share of the variance, if the fit has those."""
    shares = () if solution.proportions is None else solution.proportions
    return dict(zip(map(text_of, solution.components), map(float, shares), strict=False))
