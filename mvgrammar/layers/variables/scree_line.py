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

_ABOVE: Json = {"direction": -np.pi / 2, "spare": True}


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
        yield Extent(np.nan, tops, dy=theme.scaled(10))
        yield Extent(np.nan, panel.y.transform.forward(self.heights))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        x, y, bars = panel.x.values, panel.y.transform.forward(self.heights), panel.y.values
        yield Mark("line", x=x, y=y, color=theme.variables)
        yield Mark(
            "point", x=x, y=y, color=theme.variables, size=theme.area(28), tooltip=panel.hover
        )
        if self.total is not None and len(x) > 1:
            last: Json = {"x": x[-1], "y": y[-1], "text": self.total, "essential": True}
            yield Mark("label", color=theme.variables, **last, **_ABOVE)
        if widest(self.texts, theme.small) + 3 >= frame.width / len(x):
            return
        look: Json = {"fontSize": theme.small, "color": theme.muted, "reach": 0, "gap": 3}
        values = Mark("label", x=x, y=bars, text=self.texts, **look, **_ABOVE)
        if self.total is None:
            room = (y - bars) * frame.unit[1]
            yield values.take((room < -3) | (room > theme.small + 10))
            return
        yield values.take((x > 0) & np.isfinite(bars))
        # The running total starts on top of the first bar, so that one's value goes inside it.
        if (
            bars[0] - max(min(frame.y), np.nan_to_num(panel.y.transform.forward(0), nan=-np.inf))
        ) * frame.unit[1] > theme.scaled(24):
            inside: Json = {"dy": theme.scaled(13), "fontSize": theme.small, "color": theme.paper}
            yield Mark("text", x=0, y=bars[0], text=self.texts[0], **inside)
