"""A note with an arrow."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.text import text_of
from mvgrammar.layers.annotations.placing import AtValues, written
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import has_slots, locate
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.style import FONT_SIZES
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, Channel


@dataclass(frozen=True, eq=False)
class Callout(AtValues):
    """Text clear of the data, with an arrow to a point. With no point, in the emptiest corner.

    Parameters
    ----------
    text
        What it says. Long text is wrapped, and never cut.
    x, y
        The point, in the axes' own terms: numbers, dates, levels, or a heatmap's labels. A level
        that has just one value, as a bar has, needs no other coordinate.
    size
        The font size, in pixels or points.
    color, opacity
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.scree(mv.pca(iris)) + mv.Callout("The elbow", x="PC2")
    >>> chart = mv.plot(iris, x="sepalLength", y="sepalWidth") + mv.Callout("n = 150")
    """

    text: Any
    x: Any = None
    y: Any = None
    _: KW_ONLY
    size: Length | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.text is None or not str(self.text).strip():
            raise DataError("Callout needs some text.")
        if self.size is not None:
            pixels_of("size", self.size, *FONT_SIZES)

    def located(self, column: Scaled, given: Any, channel: Channel) -> Floats:
        if isinstance(given, list | np.ndarray):
            raise DataError(f"{channel}={quote(given)} must be one value. Add a Callout for each.")
        return np.array([locate(column, given, channel)], dtype=float)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        yield Extent(*self._point(panel) or (np.nan, np.nan))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        size = theme.asked_size(self.size, theme.text)
        look: Json = {"color": self.tint(theme.ink)}
        if (point := self._point(panel)) is None:
            look |= {"x": np.mean(frame.x), "y": np.mean(frame.y), "pinned": "xy"}
        elif frame.holds(*point):
            look |= {"x": point[0], "y": point[1], "arrow": True}
        else:
            if not np.isnan(point).any():
                yield f"Out of view: {text_of(self.text)}"
            return
        text = "\n".join(map(text_of, str(self.text).splitlines()))
        yield from written(text, panel, frame, size, **look)

    def _point(self, panel: Panel) -> tuple[float, float] | None:
        x, y = (self.places(panel, channel) for channel in CHANNELS)
        if len(x) == len(y):
            return (x[0], y[0]) if len(x) else None
        named, other, [at] = (panel.x, panel.y, x) if len(x) else (panel.y, panel.x, y)
        values = other.values[named.values == at]
        if not has_slots(named) or panel.alone or len(values) != 1 or np.isnan(values[0]):
            raise DataError(
                f"Callout has {'x but no y' if len(x) else 'y but no x'}. Give both for an arrow, "
                "or neither for a corner."
            )
        return (at, values[0]) if len(x) else (values[0], at)
