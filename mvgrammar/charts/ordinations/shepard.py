"""The Shepard diagram."""

from functools import partial
from typing import Any, Unpack

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.charts.ordinations.maps.scene import names_of
from mvgrammar.data.formats import numeral
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.summaries.target import Target
from mvgrammar.render.coordinates import Map
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.frames import unseen_notes
from mvgrammar.spec.canvas import Sheet


@takes_options
def shepard(
    fit: Ordination,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw each pair's distance on an MDS map against its given distance.

    A perfect map has every pair on the line: the diagonal or, in nonmetric MDS, the rising fit.

    Parameters
    ----------
    fit
        The result of `mds`.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.shepard(mv.mds(iris.head(40), method="nonmetric"))
    """
    figure: Figure[Any] = Figure(partial(_plan, fit), names_of(solution_of(fit)))
    return render(figure.asked(options))


def _plan(fit: Ordination, page: Page) -> Plan:
    method, pairs, scales = solution_of(fit).method, fit.shepard, page.scales
    x = scales.computed("distance", pairs["distance"], "Given distance")
    y = scales.computed("map_distance", pairs["map_distance"], "Distance on the map")
    line = Target(pairs["distance"].to_numpy(), pairs["target"].to_numpy())
    titles = ["Row", "Other", "Given", "On the map"]
    hover = list(
        zip(titles, (column for _, column in pairs.drop(columns="target").items()), strict=True)
    )
    # How far a pair lies from the line is the whole message, and jitter would add to it.
    layers = Points(jitter=False), line, *page.added
    rows = Rows(pairs, np.arange(len(pairs)), noun="pair")
    panel = Panel(x, y, rows, layers, hover=hover, scales=scales)
    notes = [
        f"{method.title}, stress {numeral(fit.stress, '.3g')}.",
        *unseen_notes([x, y], "pair"),
    ]
    sheet = Sheet(f"Shepard diagram of {numeral(len(pairs))} pairs of rows.", notes)
    return Plan([panel], Map((page.width, page.height), (380, 380)), sheet)
