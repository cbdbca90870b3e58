"""The Shepard diagram."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.charts.ordinations.maps.scene import names_of
from mvgrammar.data.arrays import Floats
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.drawing import draw, extents
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.panels import canvas_of
from mvgrammar.render.pipeline import render
from mvgrammar.scales.axes import map_axes
from mvgrammar.scales.frames import map_frame, unseen_notes
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

_MOST_STEPS = 300


def shepard(
    fit: Ordination,
    *,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart:
    """Draw each pair's distance on an MDS map against its given distance.

    A perfect map has every pair on the line: the diagonal or, in nonmetric MDS, the rising fit.

    Parameters
    ----------
    fit
        The result of `mds`.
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
    >>> chart = mv.shepard(mv.mds(iris.head(40), method="nonmetric"))
    """
    figure: Figure[Any] = Figure(partial(_lay_out, fit), names_of(solution_of(fit)))
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(fit: Ordination, page: Page) -> Sheet:
    method, pairs, scales = solution_of(fit).method, fit.shepard, page.scales
    x = scales.computed("distance", pairs["distance"], "Given distance")
    y = scales.computed("map_distance", pairs["map_distance"], "Distance on the map")
    line = _Target(pairs["distance"].to_numpy(), pairs["target"].to_numpy())
    table = pairs.drop(columns="target").set_axis(["Row", "Other", "Given", "On the map"], axis=1)
    x, y = replace(x, name="Given"), replace(y, name="On the map")
    # How far a pair lies from the line is the whole message, and jitter would add to it.
    layers = Points(jitter=False), line
    panel = Panel(x, y, Rows(table, np.arange(len(table))), layers, scales=scales)
    frame = map_frame(x, y, extents(panel), page.width, page.height, (380, 380))
    drawn = [
        f"{method.title}, stress {significant(fit.stress, 3)[0]:g}.",
        *draw(panel, frame),
        *unseen_notes([x, y]),
    ]
    drawn = [
        item.replace(" rows", " pairs").replace("Rows", "Pairs") if isinstance(item, str) else item
        for item in drawn
    ]
    canvas = replace(canvas_of(panel, frame, drawn, *map_axes(x, y, frame)), is_map=True)
    return Sheet([canvas], f"Shepard diagram of {len(table):,} pairs of rows.")


@dataclass(frozen=True, eq=False)
class _Target(Layer):
    """The distances that the map aimed for."""

    given: Floats
    target: Floats

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent(
            panel.x.transform.forward([0, self.given.max()]),
            panel.y.transform.forward([0, self.target.max()]),
        )

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if np.array_equal(self.given, self.target):
            steps = _MOST_STEPS if panel.x.transform.bends or panel.y.transform.bends else 2
            x = y = np.linspace(0, self.given.max(), steps)
        else:
            # Both rise together, so each can be sorted alone.
            given, target = np.sort(self.given), np.sort(self.target)
            at = np.unique(np.searchsorted(given, np.linspace(given[0], given[-1], _MOST_STEPS)))
            at = np.append(at, len(given) - 1)
            x, y = np.repeat(given[at], 2)[1:], np.repeat(target[at], 2)[:-1]
        x, y = panel.x.transform.forward(x), panel.y.transform.forward(y)
        yield Mark("line", x=x, y=y, color=theme.variables)
