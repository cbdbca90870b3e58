"""Lines across a panel."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError
from mvgrammar.layers.annotations.placing import AtValues, covers_all, listed, texts_of, written
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import locate
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, Channel
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, eq=False)
class Rule(AtValues, Lined):
    """Dashed lines across the panel, such as a threshold. The frame grows to hold them.

    Parameters
    ----------
    x, y
        A value or a list, in the axis's own terms: numbers, dates, levels, or a heatmap's labels.
        In `pairs`, a dict by column keeps them to those columns.
    label
        What to write by the line, or a list with a text for each: those at x, then those at y.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.scree(mv.pca(iris)) + mv.Rule(y=5, label="5%")
    >>> chart = mv.plot(iris, x="petalLength") + mv.Rule(x=[2.5, 4.8], color="firebrick")
    """

    x: Any = None
    y: Any = None
    _: KW_ONLY
    label: Any = None

    separable = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.x is None and self.y is None:
            raise DataError("Rule needs a place: x= for an upright line, or y= for a level one.")

    def located(self, column: Scaled, given: Any, channel: Channel) -> Floats:
        return np.array([locate(column, value, channel) for value in listed(given)], dtype=float)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        color = self.tint(theme.ink if covers_all(panel) else theme.muted)
        places = {channel: self.places(panel, channel) for channel in CHANNELS}
        texts = iter(texts_of(self.label, sum(map(len, places.values()))))
        for (channel, at), other in zip(places.items(), CHANNELS[::-1], strict=True):
            (low, high), (start, end) = sorted(getattr(frame, channel)), getattr(frame, other)
            seen = (at >= low) & (at <= high)
            span: Json = {other: start, f"{other}2": end, "pinned": other, "color": color}
            ends: Json = {channel: at[seen], f"{channel}2": at[seen]}
            look: Json = {"strokeDash": [5, 4], "strokeWidth": 1, "role": "reference"}
            yield Mark("rule", **ends, **span, **look)
            for place, is_seen, text in zip(at, seen, texts, strict=False):
                if text and is_seen:
                    toward = {"x": 1, "y": 0}
                    ends = {channel: place, f"{channel}2": place}
                    yield from written(
                        text, panel, frame, theme.small, toward=toward, **ends, **span
                    )
            if (~seen & ~np.isnan(at)).any():
                yield "A rule is out of view."
