"""Lines through groups."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from mvgrammar.analysis.summaries.summarize import summaries
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.choosing import FEW_GROUPS
from mvgrammar.layers.core.grouping import OfRows
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Spots, Summarizing, base_and_number
from mvgrammar.layers.core.tooltips import value_texts
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Looks, Mark

MOST_CORNERS = 100_000


@dataclass(frozen=True)
class Lines(Summarizing, Lined):
    """Each group's line, in the order of x or from level to level.

    Parameters
    ----------
    summary
        ``"mean"``, ``"median"`` or ``"sum"``, for the rows of a group that share an x.
    color
        As in `StyledLayer`. Numbers that repeat, such as doses, get a line each; with `by`, each
        line has its number's colour. Numbers that change along a line shade it.
    opacity, line_width, dash, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> sized = iris.assign(length=iris["sepalLength"].round())
    >>> chart = mv.plot(sized, mv.Lines(), x="length", y="petalLength", color="species")
    """

    kinds = ("numbers", "mixed", "track")

    def _grouped(self, view: Panel, chart: Panel) -> Panel:
        color, base = view.color, base_and_number(view)[0]
        if self.by is None and view.grouping is not None and view.grouping.name == base.name:
            # Each group would be one point, so the line runs through them all.
            return replace(view, color=None, key=None, by=False, plain=view.plain or theme.ink)
        if color is None or color.kind == "category" or self.by is False:
            return super()._grouped(view, chart)
        if self.by is not None:
            return replace(view, by=view.column(self.by, "by", "levels"))
        values, codes = np.unique(color.values, return_inverse=True)
        if len(values) > len(codes) / 2 or color.name in (view.x.name, view.y.name):
            return view
        levels = tuple(map(text_of, value_texts(color, values)))
        return replace(view, by=Scaled(color.title, "category", codes.astype(float), levels))

    def _check_constant(self, view: Panel, look: str, column: Scaled) -> None:
        if look != "color" or column.kind == "category":
            super()._check_constant(view, look, column)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        spots = self.spots(panel)
        if len(spots) > MOST_CORNERS:
            raise DataError(
                f"Lines would join {len(spots):,} points, past the limit of {MOST_CORNERS:,}. "
                "Round x, so that rows are averaged, or use mv.Smooth."
            )
        yield spots.extent(spots.summed_up(self.summary))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        spots = self.spots(panel).group_by_group()
        values = spots.summed_up(self.summary)
        # Lines step aside only to meet the chart's other layers, which stand in lanes.
        in_lanes = self.by is None and any(
            isinstance(layer, OfRows) and not isinstance(layer, Lines) for layer in panel.layers
        )
        at, places = spots.centers if in_lanes else spots.at, spots.number.transform.forward(values)
        tooltip = spots.tooltip({self.title(panel) or spots.number.title: values})
        width = 1 if len(np.unique(spots.codes)) > FEW_GROUPS else 1.8
        if (
            panel.color is not None
            and panel.color.kind != "category"
            and panel.group_colors is None
        ):
            yield _shaded(spots, at, places, width)
        else:
            color = panel.paint(spots.codes)
            line: Json = {"detail": spots.codes, "strokeWidth": width, "tooltip": tooltip}
            yield Mark("line", color=color, **spots.place(at, places), **line)
        # A group of one spot has no line, and would vanish.
        lone = np.bincount(spots.codes)[spots.codes] == 1
        dots = Mark(
            "point", color=panel.paint(spots.codes), tooltip=tooltip, **spots.place(at, places)
        )
        yield dots.take(lone)
        yield from self.notes(panel)


def _shaded(spots: Spots, at: Floats, places: Floats, width: float) -> Mark:
    """A segment for each step, in the colour midway between its ends."""
    panel = spots.panel
    assert panel.color is not None
    assert panel.key is not None
    shades = summaries(panel.color.values[spots.rows], spots.members, len(spots), "mean")
    start = np.flatnonzero(np.diff(spots.codes) == 0)
    end, paint = start + 1, panel.paint(spots.codes[start])
    color = Looks(panel.key((shades[start] + shades[end]) / 2), getattr(paint, "keyed", {}))
    ends = spots.place(at[start], places[start], at[end], places[end])
    return Mark("rule", color=color, strokeWidth=width + 0.4, strokeCap="round", **ends)
