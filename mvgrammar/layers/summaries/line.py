"""A given straight line."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from mvgrammar.data.errors import check_number
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True)
class Line(Layer):
    """The dashed line y = intercept + slope × x, as far as it crosses the panel.

    Parameters
    ----------
    slope, intercept
        In the data's units. By default the line is y = x.
    label
        What to call it. By default, its equation.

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
        check_number("slope", self.slope)
        check_number("intercept", self.intercept)

    def _name(self) -> str:
        if self.label is not None:
            return text_of(self.label)
        if self.slope == 0:
            return f"y = {self.intercept:g}".replace("-", "−")
        factor = {1: "", -1: "-"}.get(self.slope, f"{self.slope:g}")  # type: ignore[call-overload]
        shift = f" {'-+'[self.intercept > 0]} {abs(self.intercept):g}" if self.intercept else ""
        return f"y = {factor}x{shift}".replace("-", "−")

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        if self.slope == 0:
            yield Extent(np.nan, self.intercept)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        left, right = frame.x
        if self.slope:
            enters, leaves = sorted((edge - self.intercept) / self.slope for edge in frame.y)
            left, right = max(left, enters), min(right, leaves)
        name = self._name()
        if left >= right:
            yield f"The line {name} lies outside {'some panels' if panel.compact else 'the panel'}."
            return
        x = np.array([left, right, left + 0.93 * (right - left)])
        y = self.intercept + self.slope * x
        yield Mark("rule", x=x[0], y=y[0], x2=x[1], y2=y[1], color=theme.muted, strokeDash=[5, 4])
        if panel.compact:
            yield f"Dashed grey: {name}."
        elif name:
            yield Mark(
                "label",
                x=x[2],
                y=y[2],
                text=name,
                color=theme.muted,
                fontSize=theme.small,
                essential=True,
            )
