"""The biplot."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import altair as alt

from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.results.scaling import Scaling
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.analysis.ordinations.results.views import Scores, space_of
from mvgrammar.analysis.permutations.sentences import sentence
from mvgrammar.charts.ordinations.maps.plane import plane
from mvgrammar.charts.ordinations.maps.rotating import rotating
from mvgrammar.charts.ordinations.maps.scene import Scene, names_of, shares_of
from mvgrammar.charts.ordinations.maps.strip import strip
from mvgrammar.charts.ordinations.maps.transition import transition
from mvgrammar.data.errors import DataError, check_number, listing
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.drawing import checked
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.layers.matrix.tracks import tracks_around
from mvgrammar.layers.rows.labels import MOST_LABELS, Labels, LatentLabels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.rows.search import with_search
from mvgrammar.layers.summaries.groups import Ellipses
from mvgrammar.layers.variables.arrows import Arrows
from mvgrammar.render.facets import Facet
from mvgrammar.render.figure import Figure, split_rows
from mvgrammar.render.lists import choices, in_a_grid
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.spec.zooming import Zoom

_MOST_ROWS_NAMED = 60
_MOST_COLUMNS_AS_ARROWS = 30
# With a key held, so that the page still scrolls.
_ZOOM = Zoom("", free=False)


@takes_options
def biplot(
    fit: Ordination,
    *layers: Layer,
    components: Any = None,
    scaling: Scaling | Sequence[Scaling] | None = None,
    scores: Scores | None = None,
    color: Hashable | list[Any] | None = None,
    stretch: float | None = None,
    test: Any = None,
    search: bool = False,
    left: Any = None,
    right: Any = None,
    top: Any = None,
    bottom: Any = None,
    facet: Any = None,
    **options: Unpack[Options],
) -> alt.LayerChart | alt.VConcatChart:
    """Draw a fit's rows and variables on one map, with true distances and angles.

    In a browser, Ctrl or ⌘ with the wheel zooms a plane, and with a drag pans it.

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
        In a regression or a CCA, the rows stand at their ``"fitted"`` values, the default, or at
        their ``"observed"`` ones; see `Ordination.observed_scores`.
    color
        A categorical or numeric column of the table. Clicking its legend picks out a group.
        An LDA is coloured by its classes. A list of columns gives a map for each.
    stretch
        How many times their length the arrows are drawn. By default, what suits the rows.
    test
        A table from `permanova`, `dispersion`, `Ordination.anova` or
        `Ordination.test_variables`, or a list of them, to report in a note.
    search
        Add a box that finds rows by name, in a browser.
    left, right, top, bottom
        A `Track` or a list of them, such as ``Track(Density())`` for the groups' distributions.
    facet
        A column, a list of two, or a `Facet`: draw a panel for each of their levels.
    width, height
        The panel's size in pixels. A side that is not given follows the data's shape.
        With a unit, as in ``"85mm"``, the whole picture's.

    Returns
    -------
    altair.LayerChart
        With facets or a list of colours, an ``altair.VConcatChart``.

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> chart = mv.biplot(fit, color="species")
    >>> chart = mv.biplot(fit, mv.Points(), mv.Ellipses(), components=(1, 3), color="species")
    """
    solution = solution_of(fit)
    if test is not None:
        told = map(sentence, test if isinstance(test, list | tuple) else [test])
        solution = replace(solution, notes=(*solution.notes, *told))
    if stretch is not None:
        check_number("stretch", stretch, 1e-300)
    elif solution.method.given and not solution.variables.supplementary.any():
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
    if isinstance(facet, Facet) and facet.free:
        raise DataError(
            "A map's panels share one frame, so that distances compare. Leave out free=."
        )

    each, columns = choices(color=solution.classes if color is None else color)
    chosen, colors = checked(layers), [names["color"] for names in each]
    tracks = tracks_around(left=left, right=right, top=top, bottom=bottom)
    flat = len(space.names) == 2 or (len(space.names) == 1 and left is None and right is None)
    if tracks and not (flat and len(spaces) == 1):
        raise DataError(
            "A Track shares an axis that stands still: either of a map's two, or a strip's one."
        )
    if len(colors) > 1 and (len(spaces) > 1 or len(space.names) > 2):
        raise DataError("A map that sliders move has one panel. Give color a single column.")
    figure: Figure[Any] | None = None
    if solution.source is not None:
        from mvgrammar.charts.ordinations.maps.lazy import LazyMap, need_of_rows

        scene = Scene(solution, with_search(chosen or (Points(), Arrows()), search), colors[0])
        need = "A Track" if tracks else need_of_rows(solution.row_count, scene.layers, spaces)
        if (need := need or ("A list of colours" if len(colors) > 1 else None)) is None:
            lazy = LazyMap(scene, space, scalings[0])
            figure = Figure(lazy.plan, names_of(solution), lazy.split, zoom=_ZOOM)
        else:
            solution = with_rows(solution, need)
            spaces = [space_of(solution, components, each, stretch) for each in scalings]
    if figure is None:
        if search and (len(spaces) > 1 or len(space.names) != 2):
            raise DataError("search=True is for a map of two components, with no slider.")
        chosen = chosen or _default_layers(solution, spaces[0], scalings)
        scenes = (Scene(solution, with_search(chosen, search), color) for color in colors)
        figure = in_a_grid([_figure(scene, spaces, scalings) for scene in scenes], columns)
    figure = replace(figure, tracks=tracks, shares=shares_of(solution), base=solution.base)
    return render(figure.asked(options, facet))


def _figure(scene: Scene, spaces: list[Space], scalings: list[Any]) -> Figure[Any]:
    names, space = {**dict.fromkeys(spaces[0].names), **names_of(scene.solution)}, spaces[0]
    if len(spaces) == 2:
        ends = [s if isinstance(s, str) else f"α = {numeral(s, 'g')}" for s in scalings]
        return Figure(partial(transition, scene, spaces, ends), names)
    if len(space.names) == 3:
        return Figure(partial(rotating, scene, space), names)
    is_plane, split = len(space.names) == 2, partial(split_rows, scene.solution.rows)
    if not is_plane:
        return Figure(partial(strip, scene, space), names, split)
    return Figure(partial(plane, scene, space), names, split, overlays=True, zoom=_ZOOM)


def _default_layers(solution: Solution, space: Space, scalings: list[Any]) -> tuple[Layer, ...]:
    layers: list[Layer] = [Points()]
    if solution.classes is not None and len(space.names) == 2:
        layers.insert(0, Ellipses())
    # Each row of a table of counts is a site or the like, whose number is its name.
    rows, counts = solution.rows, solution.row_totals is not None and not solution.method.sides
    if (rows.names is not None or counts) and len(rows) <= _MOST_ROWS_NAMED:
        layers.append(Labels())
    elif (
        rows.names is not None
        and len(rows) <= MOST_LABELS
        and len(space.names) == 2 * len(scalings) == 2
    ):
        layers.append(LatentLabels())
    variables = space.vectors
    if not solution.method.measured and not solution.sources:
        return tuple(layers)  # directions mean little here, so arrows wait to be asked for
    if solution.row_totals is None or solution.predictors is not None:
        return (*layers, Arrows()) if len(variables) else tuple(layers)
    if all(scaling in ("gabriel", "contribution") for scaling in scalings):
        few = len(variables) <= _MOST_COLUMNS_AS_ARROWS
        return (*layers, Arrows(variables.names if few else None))
    if solution.method.sides:
        # The map is about the answers, and the respondents are its background.
        layers = [Points(opacity=0.35, size=solution.counted_by)]
    return (*layers, Points(side="columns"), Labels(side="columns"))
