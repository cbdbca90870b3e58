"""The correlation circle."""

from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.caveats import tied_axes, unseen_table, warn_of_unseen_table
from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import correlation_arrows, space_of
from mvgrammar.analysis.ordinations.tidy import require_variables
from mvgrammar.charts.ordinations.maps.scene import components_of, names_of
from mvgrammar.data.errors import DataError
from mvgrammar.layers.core.drawing import crosshair, draw, extents
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.variables.arrows import Arrows
from mvgrammar.layers.variables.colors import with_titles
from mvgrammar.layout.frame import Extent
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.panels import canvas_of
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import map_axes
from mvgrammar.scales.frames import map_frame
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, default_ticks
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.marks import Mark


def correlation_circle(
    fit: Ordination,
    *,
    components: Any = None,
    variables: Any = None,
    top: int | None = None,
    color: Any = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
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
    width, height
        The panel's size in pixels.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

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
    figure: Figure[Any] = Figure(partial(_lay_out, solution, axes, arrows), names_of(solution))
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(solution: Solution, axes: list[int], arrows: Arrows, page: Page) -> Sheet:
    space = space_of(replace(solution, predictors=None), [axis + 1 for axis in axes], None)
    x, y = components_of(replace(space, rows=np.empty((0, 2))), page.scales)
    correlations = correlation_arrows(solution, axes)
    vectors = replace(space.vectors, coordinates=correlations, stretch=1.0, outside=frozenset())
    panel = Panel(
        x,
        y,
        solution.rows,
        (arrows,),
        vectors=with_titles(vectors, page.scales),
        scales=page.scales,
    )
    needs = [Extent([-1, 1], [-1, 1]), *extents(panel)]
    frame = map_frame(x, y, needs, page.width, page.height, (560, 380))

    angles = np.linspace(0, 2 * np.pi, 121)
    circle = Mark("line", x=np.cos(angles), y=np.sin(angles), color=theme.line, strokeWidth=1)
    across, up = (
        replace(axis, ticks=[t for t in default_ticks(channel, frame) if abs(t) <= 1])
        if axis.ticks is None
        else axis
        for channel, axis in zip(CHANNELS, map_axes(x, y, frame), strict=True)
    )
    notes = [*unseen_table(solution), *tied_axes(solution, axes)]
    drawn = [*notes, *crosshair(frame), circle, *draw(panel, frame)]
    canvas = replace(canvas_of(panel, frame, drawn, across, up), is_map=True)
    return Sheet([canvas], f"Correlations of the variables with {x.title} and {y.title}.")
