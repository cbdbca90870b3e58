"""The line over a scree plot's bars, and the bars' values, which keep clear of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import widest
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, eq=False)
class ScreeLine(Layer):
    """What chance would give or, with a `total` to print at its end, the running total.

    `heights` are in the user's units, and `texts` are the bars' values.
    """

    heights: Floats
    texts: Sequence[str]
    total: str | None

    def extent(self, panel: Panel) -> Iterable[Extent]:
        tops = np.fmax(panel.y.transform.forward(self.heights), panel.y.values)
        yield Extent(np.nan, tops, dy=theme.scaled(10 if self.total else 16))
        yield Extent(np.nan, panel.y.transform.forward(self.heights))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        x, y = panel.x.values, panel.y.transform.forward(self.heights)
        yield Mark("line", x=x, y=y, color=theme.variables)
        yield Mark(
            "point", x=x, y=y, color=theme.variables, size=theme.area(28), tooltip=panel.hover
        )
        if self.total is not None and len(x) > 1:
            last: Json = {"x": x[-1], "y": y[-1], "text": self.total, "essential": True}
            yield Mark("label", color=theme.variables, direction=-np.pi / 2, spare=True, **last)
        if widest(self.texts, theme.small) + 2 < frame.width / len(x):
            yield from self._values(panel, frame, y)

    def _values(self, panel: Panel, frame: Frame, line: Floats) -> Drawing:
        """Above each bar. Where the line is in the way, inside the bar, or else above the line."""
        x, bars, unit = panel.x.values, panel.y.values, frame.unit
        reach, height = widest(self.texts, theme.small) / 2 / unit[0], theme.small + 4
        # How far above each bar the line runs, over the width of the text.
        passes = np.array([np.interp(x + way * reach, x, line) for way in (-1, 0, 1)])
        passes = (passes - bars) * unit[1]
        dot = theme.scaled(3)
        low, high = passes.min(axis=0) - dot, passes.max(axis=0) + dot
        blocked = (low < height) & (high > 2)

        floor = np.fmax(min(frame.y), panel.y.transform.forward(0))
        under = np.minimum(low, 0) - height / 2
        # Only the running total's bars are all dark enough for pale text.
        inside = blocked & ((bars - floor) * unit[1] + under > height / 2) & bool(self.total)
        rise = np.where(inside, under, np.where(blocked, high, 0) + height / 2)
        values = Mark("text", x=x, y=bars + rise / unit[1], text=self.texts, fontSize=theme.small)
        for chosen, color in ((~inside, theme.muted), (inside, theme.paper)):
            if (chosen := chosen & np.isfinite(bars + rise)).any():
                yield values.take(chosen).changed(color=color)
