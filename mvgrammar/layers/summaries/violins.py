"""Violins."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.summaries.distributions import density
from mvgrammar.data.errors import check_number
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Spots
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.marks import Mark

# Past this many corners in a small panel, each violin's outline gets fewer.
_MOST_COMPACT_STEPS = 200


@dataclass(frozen=True, kw_only=True)
class Violins(Grouped, Filled):
    """A number's density for each level and colour, mirrored, with a line at the median.

    All violins are equally wide, and end at their least and greatest values.

    Parameters
    ----------
    adjust
        A factor on the bandwidth, which is that of R's ``density``, or wide enough to bridge
        whole numbers. More is smoother.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Violins(), mv.Points(), x="species", y="sepalWidth")
    """

    adjust: float = 1.0

    kinds = ("mixed",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("adjust", self.adjust, 0.01, 100)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        spots = Spots.on_scale(panel)
        if not len(spots):
            return
        steps = np.clip(_MOST_COMPACT_STEPS // len(spots), 12, 32) if panel.compact else 80
        half, centers = spots.half_width(frame, panel.has(Points)), spots.centers
        values_by_lane = [spots.number.values[rows] for rows in spots.samples]
        medians = np.array([np.median(values) for values in values_by_lane])
        waists, outlines = np.full(len(medians), half), []
        for k, values in enumerate(values_by_lane):
            if (found := density(values, int(steps), self.adjust)) is not None:
                grid, reach = found[0], half * found[1] / found[1].max()
                waists[k] = np.interp(medians[k], grid, reach)
                side = centers[k] + np.append(reach, -reach[::-1])
                outlines.append([side, np.append(grid, grid[::-1]), np.full(len(side), k)])
        if outlines:
            side, along, owners = np.hstack(outlines)
            color = panel.paint(spots.codes[owners.astype(int)])
            yield Mark(
                "line",
                **spots.place(side, along),
                detail=owners,
                fill=color,
                stroke=color,
                fillOpacity=0.25,
                strokeWidth=0.8 if panel.compact else 1.2,
                interpolate="linear-closed",
            )
        yield Mark(
            "rule",
            **spots.place(centers - waists, medians, centers + waists, medians),
            color=panel.paint(spots.codes),
            strokeWidth=2,
            tooltip=spots.tooltip({"Median": spots.number.shown(medians)}),
        )
