"""Box plots."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.summaries.distributions import box_statistics
from mvgrammar.data.arrays import Floats
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Spots
from mvgrammar.layers.core.tooltips import row_tooltip
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_STATISTICS = ("Lower whisker", "Lower hinge", "Median", "Upper hinge", "Upper whisker")
_MOST_OUTLIERS = 150


@dataclass(frozen=True)
class Boxes(Grouped, Filled):
    """Tukey's box plot of a number for each level and colour, as R's ``boxplot``.

    Whiskers reach the last value within 1.5 box lengths. The rows beyond are points, unless
    `Points` draws them. With the chart's `weights`, the box is of the weighted quartiles, as
    ``survey::svyquantile(qrule="school")``.

    Parameters
    ----------
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Boxes(), x="species", y="sepalWidth")
    """

    kinds = ("mixed",)
    weighs = True

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        spots = Spots.on_scale(panel)
        if not len(spots):
            return
        places, weights = spots.number.values, panel.counts
        statistics = np.transpose(
            [
                box_statistics(places[r], None if weights is None else weights[r])
                for r in spots.samples
            ]
        )
        least, low, median, high, most = statistics
        at, half = spots.centers, 0.9 * spots.half_width(frame, panel.has(Points))
        color, twice = panel.paint(spots.codes), np.tile(at, 2)
        yield Mark(
            "rule",
            **spots.place(twice, np.append(least, high), twice, np.append(low, most)),
            color=panel.paint(np.tile(spots.codes, 2)),
        )
        yield Mark(
            "rect",
            **spots.place(at - half, low, at + half, high),
            fill=color,
            stroke=color,
            fillOpacity=0.12 if panel.has(Points) else 0.3,
            strokeWidth=1,
            tooltip=spots.tooltip(
                dict(zip(_STATISTICS[::-1], map(spots.number.shown, statistics[::-1]), strict=True))
            ),
        )
        middle = spots.place(at - half, median, at + half, median)
        yield Mark("rule", **middle, color=color, strokeWidth=2)
        if not panel.has(Points):
            yield from _outliers(spots, least, most, frame)


def _outliers(spots: Spots, least: Floats, most: Floats, frame: Frame) -> Drawing:
    panel, places = spots.panel, spots.number.values
    beyond = [
        rows[(places[rows] < low) | (places[rows] > high)]
        for rows, low, high in zip(spots.samples, least, most, strict=True)
    ]
    if sum(map(len, beyond)) > _MOST_OUTLIERS:
        pixels = np.floor(places * abs(frame.unit[spots.upright]) / 3)
        beyond = [rows[np.unique(pixels[rows], return_index=True)[1]] for rows in beyond]
        yield "Box plots show one outlier where several overlap."
    rows = np.concatenate(beyond)
    yield Mark(
        "point",
        **spots.place(np.repeat(spots.centers, [len(own) for own in beyond]), places[rows]),
        color=panel.paint(panel.codes[rows]),
        size=theme.area(8 if panel.compact else 20),
        opacity=0.7,
        tooltip=row_tooltip(panel, chosen=rows),
    )
