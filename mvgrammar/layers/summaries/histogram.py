"""Histograms."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import check_number, check_whole
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.tooltips import group_entry, value_texts
from mvgrammar.layout.bins import bins_of, round_edges
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

MOST_BINS = 2000


@dataclass(frozen=True)
class Histogram(Grouped, Filled):
    """Counts of one number or date in bins, stacked by colour. A bin holds its left edge.

    Parameters
    ----------
    bins
        How many equal bins span the values. By default, bins have round edges.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Histogram(20), x="petalLength", color="species")
    """

    bins: int | None = None

    kinds = ("number",)
    tallies = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.bins is not None:
            check_whole("bins", self.bins)
            check_number("bins", self.bins, 1, MOST_BINS)

    def counted(self, panel: Panel) -> tuple[Floats, Floats]:
        """The edges, and the counts as groups × bins."""
        return panel.once(self, lambda: self._count(panel))

    def _count(self, panel: Panel) -> tuple[Floats, Floats]:
        groups = panel.groups()
        if not groups:
            return np.full(2, np.nan), np.zeros((0, 1))
        # Facets that share their axis share their bins.
        binned = panel if "x" in panel.free else panel.all
        values = np.concatenate([group.x for group in binned.groups()])
        if self.bins is None or not np.ptp(values):
            edges = round_edges(values, 30 if panel.compact else 80, panel.x.kind == "date")
        else:
            edges = np.linspace(values.min(), values.max(), self.bins + 1)
        cases = [None if panel.counts is None else panel.counts[group.rows] for group in groups]
        counts = [
            np.bincount(bins_of(g.x, edges), n, len(edges) - 1)
            for g, n in zip(groups, cases, strict=True)
        ]
        return edges, np.array(counts, dtype=float)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        edges, counts = self.counted(panel)
        yield Extent(edges, np.append(0, counts.sum(axis=0)))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        edges, counts = self.counted(panel)
        groups, bins = np.nonzero(counts)
        tops, heights = counts.cumsum(axis=0)[groups, bins], counts[groups, bins]
        codes = np.array([group.code for group in panel.groups()], dtype=np.intp)[groups]
        left, right = edges[bins], edges[bins + 1]
        yield Mark(
            "rect",
            x=left,
            x2=right,
            y=tops - heights,
            y2=tops,
            fill=panel.paint(codes),
            fillOpacity=0.8,
            role="tile",
            # An outline would swallow a narrow bar, and the lone row in a tail.
            stroke=theme.paper,
            strokeWidth=0.5
            * (heights * frame.unit[1] > 2)
            * ((right - left) * abs(frame.unit[0]) > 3),
            tooltip=[
                (f"{panel.x.title} from", value_texts(panel.x, left)),
                ("To", value_texts(panel.x, right)),
                *group_entry(panel, codes),
                ("Rows", heights),
            ],
        )
