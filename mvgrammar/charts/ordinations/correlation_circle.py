"""The correlation circle."""

from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.caveats import tied_axes
from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import correlation_arrows, space_of
from mvgrammar.analysis.ordinations.tidy import require_variables
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError
from mvgrammar.layers.core.drawing import crosshair, draw, extents
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.variables.arrows import Arrows
from mvgrammar.layout.frame import Extent, equal_frame
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis, default_ticks
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark


def correlation_circle(
    fit: Ordination,
    *,
    components: Any = None,
    variables: Any = None,
    top: int | None = None,
    width: int | None = None,
    height: int | None = None,
    title: str | None = None,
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
    variables, top
        Which variables to draw, as in `Arrows`.
    width, height
        The panel's size in pixels.
    title
        The chart's title.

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
    return render(
        Figure(partial(_lay_out, solution, axes, Arrows(variables, top=top)), width, height, title)
    )


def _lay_out(solution: Solution, axes: list[int], arrows: Arrows, page: Page) -> Sheet:
    width, height = page.width, page.height
    space = space_of(replace(solution, predictors=None), [axis + 1 for axis in axes], None)
    correlations = correlation_arrows(solution, axes)
    x, y = (Column(name, "number", np.empty(0)) for name in space.names)
    vectors = replace(space.vectors, coordinates=correlations, stretch=1.0, factors={})
    panel = Panel(x, y, solution.rows, (arrows,), vectors=vectors)
    frame = equal_frame([Extent([-1, 1], [-1, 1]), *extents(panel)], width, height, (560, 380))

    angles = np.linspace(0, 2 * np.pi, 121)
    circle = Mark("line", x=np.cos(angles), y=np.sin(angles), color=theme.line, strokeWidth=1)
    marks, notes = draw(panel, frame, [*crosshair(frame), circle])
    within = [tick for tick in default_ticks("y", frame) if abs(tick) <= 1]
    across, up = (Axis(name, ticks=within) for name in space.titles)
    return Sheet(
        Canvas(frame, marks, across, up),
        description=f"Correlations of the variables with {' and '.join(space.titles)}.",
        notes=[*tied_axes(solution, axes), *notes],
    )
