"""What the bar charts share: whether they lie flat, their size, and their names."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.data.text import distinct
from mvgrammar.layers.core.guides import Heading
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.layout.text import shorten_all, text_width, widest
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Page, Plan
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis, Channel
from mvgrammar.spec.canvas import Sheet

_WIDEST, _BAND = 560, 0.8


def bar_plan(whole: Panel, parts: Sequence[Ints], abreast: int, sheet: Sheet, page: Page) -> Plan:
    """`whole` has levels as x and lengths as y. Each facet has one of the `parts` of its rows."""
    levels, lengths, free = whole.x, whole.y, page.facets.free if page.facets else ""
    # A free axis lists only the levels that somebody in the panel has.
    counts = whole.rows.column("count", "x").values
    filled = [
        rows[np.isin(levels.codes[rows], levels.codes[rows[counts[rows] > 0]])] for rows in parts
    ]
    shown = float(np.mean([len(np.unique(levels.codes[rows])) or 1 for rows in filled]))
    names = shorten_all(levels.levels, theme.longest_name, theme.text)
    flat, size = _shape(names, shown if "x" in free else len(names), abreast, page)
    if flat:
        whole, free = replace(whole, x=lengths, y=levels), free and "y" + free.replace("y", "")
        flat, size = _shape(names, shown if free else len(names), abreast, page, flat)
    if headed := flat and page.facets is None and bool(levels.title):
        # Beside the names of flat bars, their title would have to be turned and cut.
        back = min(widest(names, theme.text), text_width(levels.title, theme.heading, bold=True))
        whole = replace(whole, layers=(*whole.layers, Heading(levels.title, back + 6)))
    panels = page.split(whole, filled if "xy"[flat] in free else parts, free)
    return Plan(
        panels, _Named(whole.x, whole.y, size, "x" if flat else "y", titled=not headed), sheet
    )


def _shape(
    names: Sequence[str], levels: float, abreast: int, page: Page, flat: bool = False
) -> tuple[bool, tuple[int, int]]:
    """Whether the bars lie flat, and the panel's size, with so many side by side at each name."""
    widest_side = page.size(_WIDEST, 0)[0]
    named = widest(names, theme.text) + 8
    roomy = max(named, 12 * abreast / _BAND, min(56, widest_side / levels))
    if flat or (named * levels > page.width if page.width else roomy * levels > widest_side + 1):
        step = max(
            theme.scaled(24 if levels <= 20 else 16),
            min(12 * abreast / _BAND, 720 / levels),
            3 * abreast / _BAND,
        )
        return True, page.size(420, min(step * levels, LARGEST_SIDE), keep="y")
    usual = max(roomy, min(30 * abreast / _BAND, widest_side / levels))
    across, along = page.size(max(usual * levels, 120), 280, keep="x")
    if page.fitting and not page.height:
        along = min(along, round(max(0.75 * across, theme.scaled(160))))
    return False, (across, along)


@dataclass(frozen=True, eq=False)
class _Named(Cartesian):
    """The bars' names are always level: the chart lies flat before they would be turned."""

    titled: bool = True

    def _every(self, frame: Frame) -> int:
        return math.ceil(theme.text / abs(frame.unit[1])) if self.lengths == "x" else 1

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        if channel == self.lengths:
            return super().axis(channel, panel, frame)
        column = self.column(channel, panel)
        names = tuple(distinct(shorten_all(column.levels, theme.longest_name, theme.text)))
        style: Json = {"labelLimit": 0}
        if (every := self._every(frame)) > 1:
            style["values"] = names[every // 2 :: every]
        return Axis(column.title or None if self.titled else None, names, style=style)

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        yield from super().marks(panel, frame)
        if self._every(frame) > 1:
            yield "Some bars are named only in their tooltips; a greater height names all."
