"""A given straight line."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import check_number
from mvgrammar.data.formats import numeral
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_STEPS = 80


@dataclass(frozen=True)
class Line(Lined):
    """The dashed line y = intercept + slope × x, as far as it crosses the panel.

    Parameters
    ----------
    slope, intercept
        In the data's units. By default the line is y = x.
    label
        What to call it. By default, its equation.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Points(), mv.Line(0.5), x="sepalLength", y="sepalWidth")
    """

    slope: float = 1.0
    intercept: float = 0.0
    _: KW_ONLY
    label: str | None = None

    kinds = ("numbers",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("slope", self.slope)
        check_number("intercept", self.intercept)

    def _name(self) -> str:
        if self.label is not None:
            return text_of(self.label)
        if self.slope == 0:
            return f"y = {numeral(self.intercept, 'g')}"
        factor = {1: "", -1: "−"}.get(self.slope, numeral(self.slope, "g"))  # type: ignore[call-overload]
        shift = f" {'−+'[self.intercept > 0]} {numeral(abs(self.intercept), 'g')}"
        return f"y = {factor}x{shift if self.intercept else ''}"

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        if self.slope == 0:
            yield Extent(np.nan, panel.y.transform.forward(self.intercept))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        name, color = self._name(), self.tint(theme.muted)
        x, y = self._course(panel, frame)
        if len(x) < 2:
            yield f"The line {name} lies outside {'some panels' if panel.compact else 'the panel'}."
            return
        look: Json = {"color": color, "strokeDash": [5, 4], "strokeWidth": 1, "role": "reference"}
        if len(x) == 2:
            yield Mark("rule", x=x[0], y=y[0], x2=x[1], y2=y[1], **look)
        else:
            yield Mark("line", x=x, y=y, **look)
        near_end = x[0] + 0.93 * (x[-1] - x[0])
        if panel.compact:
            usual = self.color is None and self.dash is None
            yield f"{'Dashed grey' if usual else 'Line'}: {name}."
        elif name:
            look = {"color": color, "fontSize": theme.small, "essential": True}
            yield Mark("label", x=near_end, y=np.interp(near_end, x, y), text=name, **look)

    def _course(self, panel: Panel, frame: Frame) -> tuple[Floats, Floats]:
        """Points along the part in view. On a transformed axis the line may bend."""
        across, up = panel.x.transform, panel.y.transform
        left, right = across.inverse(sorted(frame.x))
        if self.slope:
            enters, leaves = np.sort((up.inverse(frame.y) - self.intercept) / self.slope)
            left, right = max(left, enters), min(right, leaves)
        steps = (_STEPS if across.bends or up.bends else 2) * bool(left < right)
        first, last = across.forward([max(left, 0) if across.name == "sqrt" else left, right])
        x = np.linspace(first, last, steps)
        y = up.forward(self.intercept + self.slope * across.inverse(x))
        return x[np.isfinite(x + y)], y[np.isfinite(x + y)]
