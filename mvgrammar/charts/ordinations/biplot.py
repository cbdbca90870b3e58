"""The biplot."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

import altair as alt

from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.scaling import Scaling
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.space import Scores, Space, space_of
from mvgrammar.charts.ordinations.maps.plane import plane
from mvgrammar.charts.ordinations.maps.rotating import rotating
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.charts.ordinations.maps.strip import strip
from mvgrammar.charts.ordinations.maps.transition import transition
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, check_number, listing
from mvgrammar.layers.core.drawing import checked
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.summaries.groups import Ellipses
from mvgrammar.layers.variables.arrows import Arrows
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.keys import color_key
from mvgrammar.spec.canvas import Sheet

_MOST_ROWS_NAMED = 60
_MOST_COLUMNS_AS_ARROWS = 30


def biplot(
    fit: Ordination,
    *layers: Layer,
    components: Any = None,
    scaling: Scaling | Sequence[Scaling] | None = None,
    scores: Scores | None = None,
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
        The result of `pca` or any other ordination. A PCA of a long lazy table is drawn from
        its engine's bins.
    *layers
        What to draw, from the bottom up. By default `Points`, `Labels` for up to 60 named rows,
        and the variables as suits the method: `Arrows`, or in CA and MCA labelled points.
    components
        The axes, by number from 1 or by name; in a regression, also predictors. One gives a
        strip, and three a box that sliders turn. By default the first two.
    scaling
        See `Ordination.coordinates`. Given two, a slider moves from one to the other.
    scores
        In a regression, the rows stand at their ``"fitted"`` values, the default, or at their
        ``"observed"`` ones; see `Ordination.observed_scores`.
    color
        A categorical or numeric column of the table. Clicking its legend picks out a group.
        An LDA is coloured by its classes.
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
    if stretch is not None:
        check_number("stretch", stretch, 1e-300)
    elif solution.method.name == "ordination" and not solution.variables.supplementary.any():
        stretch = 1.0
    scalings: list[Any] = list(scaling) if isinstance(scaling, list | tuple) else [scaling]
    if len(scalings) == 2:
        scalings = [solution.method.scalings[0] if each is None else each for each in scalings]
    spaces = [space_of(solution, components, each, stretch, scores) for each in scalings]
    if len(spaces) not in (1, 2) or (len(spaces) == 2 and any(len(s.names) != 2 for s in spaces)):
        raise DataError(f"scaling=[{listing(scalings)}]: a slider takes two scalings and two axes.")
    space = spaces[0]
    if len(space.names) > 3:
        raise DataError(
            f"components names {len(space.names)} axes, and a biplot has at most three. "
            "mv.pairs(fit) draws more."
        )
    chosen = checked(layers)
    if solution.source is not None:
        from mvgrammar.charts.ordinations.maps.lazy import need_of_rows, summed

        usual = chosen or (Points(), Arrows())
        if (need := need_of_rows(solution.row_count, usual, spaces)) is None:
            panels = partial(summed, solution, usual, space, scalings[0], color)
            return render(Figure(panels, width, height, title))
        solution = solution.with_rows(need)
        spaces = [space_of(solution, components, each, stretch) for each in scalings]
    chosen = chosen or _default_layers(solution, spaces[0], scalings)
    return render(
        Figure(partial(_lay_out, solution, chosen, spaces, scalings, color), width, height, title)
    )


def _lay_out(
    solution: Solution,
    layers: tuple[Layer, ...],
    spaces: list[Space],
    scalings: list[Any],
    color: Hashable | None,
    page: Page,
) -> Sheet:
    shade, space = _color(solution, color), spaces[0]
    scene = Scene(solution, layers, shade, color_key(shade) if shade else None, page)
    if len(spaces) == 2:
        names = [s if isinstance(s, str) else f"α = {s:g}" for s in scalings]
        return transition(scene, spaces, " → ".join(names))
    return (strip, plane, rotating)[len(space.names) - 1](scene, space)


def _color(solution: Solution, color: Hashable | None) -> Column | None:
    color = solution.classes if color is None else color
    if color is None:
        return None
    classes = isinstance(color, Hashable) and color == solution.classes
    return solution.rows.category(color, "color") if classes else solution.rows.color(color)


def _default_layers(solution: Solution, space: Space, scalings: list[Any]) -> tuple[Layer, ...]:
    layers: list[Layer] = [Points()]
    if solution.classes is not None and len(space.names) == 2:
        layers.insert(0, Ellipses())
    if solution.rows.names is not None and len(solution.rows) <= _MOST_ROWS_NAMED:
        layers.append(Labels())
    variables = space.vectors
    if solution.row_totals is None:
        return (*layers, Arrows()) if len(variables) else tuple(layers)
    if all(scaling in ("gabriel", "contribution") for scaling in scalings):
        few = len(variables) <= _MOST_COLUMNS_AS_ARROWS
        return (*layers, Arrows(variables.names if few else None))
    if solution.method.name == "mca":
        # The map is about the answers, and the respondents are its background.
        layers = [Points(opacity=0.35, size=solution.counted_by)]
    return (*layers, Points(side="columns"), Labels(side="columns"))
