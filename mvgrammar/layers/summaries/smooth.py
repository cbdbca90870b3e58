"""Fitted curves and lines."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.summaries.curves import (
    GRID_SIZE,
    Curve,
    CurveMethod,
    check_options,
    curve,
    feet,
    trusted_places,
    unsupported,
)
from mvgrammar.analysis.summaries.smooth import check_units
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, check_choice, count
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.drawing import without
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.groups import Group
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.rows.points import MOST_POINTS
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import level_key
from mvgrammar.spec.marks import Mark

# Past this many, their pale edges would hide the points, and fine steps would swell a matrix.
_MANY_CURVES = 8
_NAMES = {"linear": "y on x", "inverse": "x on y", "orthogonal": "Orthogonal"}
# None is the blue of plain points.
_COLORS = ("#d55e00", "#009e73", "#882255", "#e69f00", "#cc79a7", "#777777")
_DASHES = ([1, 0], [6, 3], [1.5, 2.5], [8, 3, 1.5, 3], [12, 3], [3, 6])


@dataclass(frozen=True)
class Smooth(Grouped, Filled):
    """A curve or a straight line fitted to each colour's rows, as by `smooth`.

    Several in one panel get a legend. A `plot` with an orthogonal line has equal aspect.

    Parameters
    ----------
    method
        ``"loess"``; ``"linear"``, the regression of y on x; ``"inverse"``, that of x on y; or
        ``"orthogonal"``, the first principal axis.
    span
        The share of the rows that each local fit of a loess uses.
    level
        The confidence level of the band around a loess or linear fit, or None for no band.
    residuals
        Whether to join each row to the fit, by the distance that the method minimizes.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> line = mv.Smooth("orthogonal", residuals=True)
    >>> chart = mv.plot(iris, line, mv.Points(), x="petalLength", y="sepalLength")
    """

    method: CurveMethod = "loess"
    _: KW_ONLY
    span: float = 0.75
    level: float | None = 0.95
    residuals: bool = False

    kinds = ("numbers",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_options(self.method, self.span, self.level)
        check_choice("residuals", self.residuals, (False, True))

    def _name(self) -> str:
        return _NAMES.get(self.method) or f"Loess, span {numeral(self.span, 'g')}"

    def _feet(self, panel: Panel) -> dict[Group, tuple[Floats, Floats]]:
        def drop() -> dict[Group, tuple[Floats, Floats]]:
            found = {g: feet(g.x, g.y, self.method, self.span) for g in panel.groups()}
            return {group: ends for group, ends in found.items() if ends is not None}

        return panel.once(self, drop)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        check_units(panel.x, panel.y, self.method)
        if self.residuals and len(panel.rows) > MOST_POINTS:
            raise DataError(
                f"residuals=True would draw {count(len(panel.rows), 'line')}, and no more than "
                f"{MOST_POINTS:,} can be seen. Leave it out, or draw a sample of the rows."
            )
        yield from super().extent(panel)
        if self.residuals:
            yield from (Extent(*ends) for ends in self._feet(panel).values())

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        size = int(np.clip(frame.width // 5, 16, GRID_SIZE))
        if panel.compact and len(panel.groups()) > _MANY_CURVES:
            size = 16
        tried = {group: self._curve(group, size) for group in panel.groups()}
        curves = {group: found for group, found in tried.items() if found is not None}
        yield from self._notes(panel, curves)
        if curves:
            if self.residuals:
                yield from self._residuals(panel, frame)
            yield from self._curves(panel, curves)

    def _notes(self, panel: Panel, curves: dict[Group, Curve]) -> Drawing:
        yield from without(self, panel, curves)
        if curves and (len(_fits(panel)) == 1 or _is_told(self)):
            yield f"Fitted: {self._name()[0].lower()}{self._name()[1:]}."

    def _curve(self, group: Group, size: int) -> Curve | None:
        places = trusted_places(group.x, size) if self.method == "loess" else None
        return curve(group.x, group.y, self.method, self.span, self.level, size, places)

    def _curves(self, panel: Panel, curves: dict[Group, Curve]) -> Drawing:
        x, y, margin = np.hstack([[c.x, c.y, c.margin] for c in curves.values()])
        codes = np.repeat([g.code for g in curves], [len(c.x) for c in curves.values()])
        if self.method == "loess":
            bare = np.concatenate([unsupported(c.x, group.x) for group, c in curves.items()])
            y = np.where(bare, np.nan, y)
            if bare.any():
                yield "Curves break across wide gaps between rows."
            if any(np.ptp(c.x) < np.ptp(group.x) for group, c in curves.items()):
                yield "Curves fit all rows, but stop short of thin tails."
        look = self._look(panel, codes)
        common: dict[str, Any] = {"x": x, "detail": codes if panel.grouped else None, "clip": True}
        if self.level is not None and np.isfinite(margin).any():
            band: dict[str, Any] = {
                "y": y - margin,
                "y2": y + margin,
                "color": look["color"],
                "fillOpacity": 0.16,
            }
            yield Mark("area", **band, **common)
            yield f"Bands: {numeral(self.level * 100, 'g')}% confidence."
        width = 1.5 if panel.compact else 2
        yield Mark("line", y=y, strokeWidth=width, **look, **common)

    def _residuals(self, panel: Panel, frame: Frame) -> Drawing:
        found = self._feet(panel)
        x, y, x2, y2 = np.hstack([[group.x, group.y, *ends] for group, ends in found.items()])
        codes = np.repeat([group.code for group in found], [len(group.x) for group in found])
        color = self._look(panel, codes)["color"]
        yield Mark("rule", x=x, y=y, x2=x2, y2=y2, color=color, strokeWidth=0.7, strokeOpacity=0.55)
        if self.method == "orthogonal" and not np.isclose(abs(frame.unit[0] / frame.unit[1]), 1):
            yield "Perpendiculars look slanted where the axes' units differ."

    def _look(self, panel: Panel, codes: Ints) -> dict[str, Any]:
        """Several fits differ by colour or, where that is taken, by dashes."""
        fits = _fits(panel)
        color = panel.paint(codes) if panel.grouped else panel.plain or theme.variables
        if len(fits) == 1 or _is_told(self):
            return {"color": color}
        if len(fits) > len(_COLORS):
            raise DataError(f"{len(fits)} Smooth layers can't be told apart. Keep {len(_COLORS)}.")
        channel, looks = ("color", _COLORS) if panel.color is None else ("strokeDash", _DASHES)
        legend = {"symbolType": "stroke", "symbolStrokeWidth": 2, "symbolSize": 500}
        key = level_key(channel, "Fitted", fits, looks, None, **legend)
        return {"color": color, channel: key(fits.index(self._name()))}


def _fits(panel: Panel) -> list[str]:
    """The fits that a legend must tell apart."""
    layers = (own for own in panel.layers if isinstance(own, Smooth) and not _is_told(own))
    return list(dict.fromkeys(own._name() for own in layers))


def _is_told(layer: Smooth) -> bool:
    """Whether the user has set a fit apart."""
    return layer.color is not None or layer.dash is not None or layer.by is not None
