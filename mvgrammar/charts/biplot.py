"""The biplot."""

from collections.abc import Hashable
from typing import Any

import altair as alt

from mvgrammar.analysis.ordination import Ordination, solution_of
from mvgrammar.analysis.scaling import Scaling
from mvgrammar.analysis.solution import Solution
from mvgrammar.analysis.space import space_of
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, check_number, count
from mvgrammar.layers.arrows import Arrows
from mvgrammar.layers.drawing import checked, crosshair, draw, extents
from mvgrammar.layers.labels import Labels
from mvgrammar.layers.points import Points
from mvgrammar.layers.protocol import Layer, Panel
from mvgrammar.layout.frame import check_size, equal_frame
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.compose import single
from mvgrammar.spec.keys import color_key

_MOST_ROWS_NAMED = 60


def biplot(
    fit: Ordination,
    *layers: Layer,
    components: Any = None,
    scaling: Scaling | None = None,
    color: Hashable | None = None,
    stretch: float | None = None,
    width: int | None = None,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """Draw a fit's rows and variables on one map, with true distances and angles.

    Parameters
    ----------
    fit
        The result of `pca` or any other ordination.
    *layers
        What to draw, from the bottom up. By default `Points` and `Arrows`, and `Labels` for up
        to 60 named rows.
    components
        Two components, by number from 1 or by name. By default the first two.
    scaling
        See `Ordination.coordinates`.
    color
        A categorical or numeric column of the table. Clicking its legend picks out a group.
    stretch
        How many times their length the arrows are drawn. By default, what suits the rows.
    width, height
        The panel's size in pixels. A side that is not given follows the data's shape.
    title
        The chart's title.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> chart = mv.biplot(fit, color="species")
    >>> chart = mv.biplot(fit, mv.Points(), mv.Ellipses(), components=(1, 3), color="species")
    """
    solution = solution_of(fit)
    check_size(width=width, height=height)
    if stretch is not None:
        check_number("stretch", stretch, 1e-300)
    space = space_of(solution, components, scaling, stretch)
    if len(space.names) != 2:
        raise DataError("components must name two components.")
    x, y = (Column(n, "number", v) for n, v in zip(space.names, space.rows.T, strict=True))
    shade = None if color is None else solution.rows.column(color, "color")
    panel = Panel(
        x,
        y,
        solution.rows,
        checked(layers) or default_layers(solution),
        shade,
        color_key(shade) if shade else None,
        solution.weights,
        space.vectors,
    )
    frame = equal_frame(extents(panel), width, height)
    marks, notes = draw(panel, frame, crosshair(frame))
    coloured = f", coloured by {shade.title}" if shade else ""
    return single(
        Canvas(frame, marks, *map(Axis, space.titles)),
        description=f"{solution.method.title} biplot of {count(len(solution.rows), 'row')} "
        f"on {' and '.join(space.titles)}{coloured}.",
        title=title,
        notes=notes,
        pick=panel.key,
        rows=solution.rows.kept,
    )


def default_layers(solution: Solution) -> tuple[Layer, ...]:
    named = solution.rows.names is not None and len(solution.rows) <= _MOST_ROWS_NAMED
    return (Points(), *([Labels()] if named else []), Arrows())
