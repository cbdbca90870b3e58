"""The Shepard diagram."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.data.arrays import Floats
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.drawing import draw, extents
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Extent, Frame, equal_frame
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

_MOST_STEPS = 300


def shepard(
    fit: Ordination,
    *,
    width: int | None = None,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """Draw each pair's distance on an MDS map against its given distance.

    A perfect map has every pair on the line: the diagonal or, in nonmetric MDS, the rising fit.

    Parameters
    ----------
    fit
        The result of `mds`.
    width, height
        The panel's size in pixels.
    title
        The chart's title.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.shepard(mv.mds(iris.head(40), method="nonmetric"))
    """
    return render(Figure(partial(_lay_out, fit), width, height, title))


def _lay_out(fit: Ordination, page: Page) -> Sheet:
    width, height = page.width, page.height
    method = solution_of(fit).method
    pairs = fit.shepard
    line = _Target(pairs["distance"].to_numpy(), pairs["target"].to_numpy())
    table = pairs.drop(columns="target").set_axis(["Row", "Other", "Given", "On the map"], axis=1)
    rows = Rows(table, np.arange(len(table)))
    x, y = rows.column("Given", "x"), rows.column("On the map", "y")
    # How far a pair lies from the line is the whole message, and jitter would add to it.
    panel = Panel(x, y, rows, (Points(jitter=False), line))
    frame = equal_frame(extents(panel), width, height, (380, 380))
    marks, notes = draw(panel, frame)
    stress = f"{method.title}, stress {significant(fit.stress, 3)[0]:g}."
    return Sheet(
        Canvas(frame, marks, Axis("Given distance"), Axis("Distance on the map")),
        description=f"Shepard diagram of {len(table):,} pairs of rows.",
        notes=[stress, *(note.replace(" rows", " pairs") for note in notes)],
    )


@dataclass(frozen=True, eq=False)
class _Target(Layer):
    """The distances that the map aimed for."""

    given: Floats
    target: Floats

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent([0, self.given.max()], [0, self.target.max()])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if np.array_equal(self.given, self.target):
            x = y = np.array([0, self.given.max()])
        else:
            # Both rise together, so each can be sorted alone.
            given, target = np.sort(self.given), np.sort(self.target)
            at = np.unique(np.searchsorted(given, np.linspace(given[0], given[-1], _MOST_STEPS)))
            at = np.append(at, len(given) - 1)
            x, y = np.repeat(given[at], 2)[1:], np.repeat(target[at], 2)[:-1]
        yield Mark("line", x=x, y=y, color=theme.variables)
