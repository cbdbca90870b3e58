"""The correlation circle."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.results.caveats import (
    tied_axes,
    unseen_table,
    warn_of_unseen_table,
)
from mvgrammar.analysis.ordinations.results.component_space import (
    component_space,
    correlation_arrows,
)
from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.tidy import require_variables
from mvgrammar.charts.ordinations.maps.scene import components_of, names_of, shares_of
from mvgrammar.data.errors import DataError
from mvgrammar.layers.core.grouping import OfRows
from mvgrammar.layers.core.guides import Crosshair, UnitCircle
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.variables.arrows import Arrows
from mvgrammar.layers.variables.colors import with_titles
from mvgrammar.layout.frame import Frame
from mvgrammar.render.coordinates import Map
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.spec.axes import CHANNELS, Axis, default_ticks
from mvgrammar.spec.canvas import Sheet


@takes_options
def correlation_circle(
    fit: Ordination,
    *,
    components: Any = None,
    variables: Any = None,
    top: int | None = None,
    color: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw each variable's correlations with two components, as an arrow in the unit circle.

    An arrow that reaches the circle lies wholly in this plane. Supplementary variables are
    dashed. Where the components are correlated, as among the rows of a variable with missing
    values, an arrow is the regression on both, and its squared length is that R².

    Parameters
    ----------
    fit
        The result of `pca` or any other ordination with variables.
    components
        Two components, by number from 1 or by name. By default the first two.
    variables, top, color
        Which variables to draw, and their colours, as in `Arrows`.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> fit = mv.pca(iris, ["sepalLength", "sepalWidth", "petalLength"])
    >>> chart = mv.correlation_circle(fit.add_variables("petalWidth"))
    """
    solution = solution_of(fit)
    require_variables(solution, "correlations")
    axes = solution.positions(solution.components[:2] if components is None else components)
    if len(axes) != 2:
        raise DataError(
            f"A correlation circle needs two components, not {len(axes)}. "
            "mv.loadings(fit, values='correlation') draws any number."
        )
    warn_of_unseen_table(solution)
    arrows = Arrows(variables, top=top, color=color)
    figure: Figure[Any] = Figure(
        partial(_plan, solution, axes, arrows),
        names_of(solution),
        shares=shares_of(solution),
        base=solution.base,
    )
    return render(figure.asked(options))


def _plan(solution: Solution, axes: list[int], arrows: Arrows, page: Page) -> Plan:
    space = component_space(solution, [axis + 1 for axis in axes], None, None)
    x, y = components_of(replace(space, rows=np.empty((0, 2))), page.scales)
    correlations = correlation_arrows(solution, axes)
    vectors = replace(space.vectors, coordinates=correlations, stretch=1.0, outside=frozenset())
    layers = Crosshair(), UnitCircle(), arrows, *page.added
    for layer in page.added:
        if isinstance(layer, OfRows) and layer.of_rows and layer.data is None:
            raise DataError(
                f"{type(layer).__name__} draws rows, and a correlation circle has only variables. "
                "Add it to mv.biplot(fit)."
            )
    rows = solution.rows.take(np.empty(0, dtype=np.intp))
    panel = Panel(x, y, rows, layers, vectors=with_titles(vectors, page.scales), scales=page.scales)
    sheet = Sheet(
        f"Correlations of the variables with {x.title} and {y.title}.",
        lead=[*unseen_table(solution), *map(str, tied_axes(solution, axes))],
    )
    return Plan([panel], _WithinOne((page.width, page.height), (560, 380)), sheet)


class _WithinOne(Map):
    """No tick passes the largest correlation."""

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return [
            replace(axis, ticks=[t for t in default_ticks(channel, frame) if abs(t) <= 1])
            if axis.ticks is None
            else axis
            for channel, axis in zip(CHANNELS, super().axes(panel, frame), strict=True)
        ]
