"""Layers that read a variable's fitted values off a biplot."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.errors import DataError, count
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel, PanelKind
from mvgrammar.layers.variables.arrows import arrows_in, best_represented
from mvgrammar.layers.variables.colors import variable_colors
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import widest
from mvgrammar.layout.ticks import tick_texts, ticks
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark, subset
from mvgrammar.spec.values import significant

MOST_AXES_NAMED, MOST_PERPENDICULARS = 50, 2000
_MOST_AXES, _MOST_READINGS = 6, 12
_TICK = 3  # pixels on each side of the axis


@dataclass(frozen=True, eq=False)
class _Gauge:
    """One variable's fitted value over the plane: center + gradient @ point."""

    name: str
    place: int
    center: float
    gradient: Floats

    def value(self, points: Floats) -> Floats:
        return np.asarray(self.center + points @ self.gradient)

    def point(self, values: Floats) -> Floats:
        """Where the axis has these values."""
        return np.outer(values - self.center, self.gradient) / (self.gradient @ self.gradient)

    @property
    def across(self) -> Floats:
        """The direction in which the value stays the same."""
        x, y = self.gradient / np.linalg.norm(self.gradient)
        return np.array([-y, x])

    def round_values(self, ends: Floats, frame: Frame, spacing: float) -> Floats:
        low, high = self.value(ends)
        pixels = float(np.linalg.norm(np.diff(self.point(self.value(ends)), axis=0) * frame.unit))
        values = ticks(low, high, pixels, spacing=spacing)
        return ticks(
            low, high, pixels, spacing=max(spacing, widest(tick_texts(values), theme.small) * 1.6)
        )


def _gauges(layer: Layer, panel: Panel, chosen: Ints) -> tuple[list[_Gauge], list[str]]:
    """The chosen variables that vary over this plane, and a note on any that don't."""
    vectors = panel.variables(layer)
    if vectors.gradients is None:
        raise DataError(
            f"{type(layer).__name__} needs a true biplot, and in a symmetric map projections mean "
            "nothing. Pass scaling='rows', or another scaling but 'symmetric'."
        )
    names = dict(zip(chosen, vectors.labels(chosen), strict=True))
    flat = [j for j in chosen if vectors.quality[j] < 1e-20 or not vectors.gradients[j].any()]
    gauges = [
        _Gauge(names[j], j, vectors.center[j], vectors.gradients[j])
        for j in chosen
        if j not in flat
    ]
    return gauges, [f"{names[j]} doesn't vary on these axes." for j in flat]


def _chord(through: Floats, direction: Floats, frame: Frame) -> Floats | None:
    """Where a line enters and leaves the frame."""
    sides = np.array([frame.x, frame.y]) - through[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = np.sort(sides / direction[:, None], axis=1)
    enter, leave = np.nanmax(steps[:, 0]), np.nanmin(steps[:, 1])
    return through + np.outer([enter, leave], direction) if enter < leave else None


def _rules(starts: Floats, ends: Floats, **look: Any) -> Mark:
    (x, y), (x2, y2) = np.atleast_2d(starts).T, np.atleast_2d(ends).T
    return Mark("rule", x=x, y=y, x2=x2, y2=y2, **look)


def _labels(points: Floats, texts: list[str], heading: Floats, **look: Any) -> Mark:
    x, y = np.atleast_2d(points).T
    direction = np.arctan2(-heading[..., 1], heading[..., 0])
    return Mark("label", x=x, y=y, text=texts, direction=direction, **look)


@dataclass(frozen=True)
class _Reading(Lined):
    kinds: ClassVar[tuple[PanelKind, ...]] = ("numbers",)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        yield Extent(0, 0)


@dataclass(frozen=True)
class CalibratedAxes(_Reading):
    """An axis for each variable, with round ticks in its own units.

    A perpendicular from a point meets the axis at the point's fitted value, as
    `Ordination.reconstruct` gives it; in CA, at the share of its row. The name stands at the
    high end.

    Parameters
    ----------
    variables
        The variables to draw. By default the 6 best represented.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), mv.CalibratedAxes(["petalLength"]))
    """

    variables: Any = None

    def chosen(self, panel: Panel) -> Ints:
        vectors = panel.variables(self)
        if self.variables is None:
            return np.sort(best_represented(vectors, np.arange(len(vectors)))[:_MOST_AXES])
        if len(named := vectors.find(self.variables)) > MOST_AXES_NAMED:
            raise DataError(
                f"variables names {len(named):,} calibrated axes, past the limit of "
                f"{MOST_AXES_NAMED}. Choose fewer, or use mv.Arrows."
            )
        return named

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        gauges, notes = _gauges(self, panel, self.chosen(panel))
        paint = variable_colors(self, panel)
        for gauge in gauges:
            color = subset(paint, gauge.place)
            if (ends := _chord(np.zeros(2), gauge.gradient, frame)) is None:
                continue
            values = gauge.round_values(ends, frame, theme.scaled(48 if len(gauges) < 3 else 64))
            at, texts = gauge.point(values), tick_texts(values)
            side = gauge.across if gauge.across[1] < 0 else -gauge.across
            tick = side * _TICK / np.linalg.norm(side * frame.unit)
            tooltip = {gauge.name: texts}
            yield _rules(ends[0], ends[1], color=color, strokeWidth=0.8, strokeOpacity=0.8)
            yield _rules(at - tick, at + tick, color=color, strokeWidth=0.8, tooltip=tooltip)
            look: Json = {"color": color, "fontSize": theme.font_size(9), "spare": True, "reach": 0}
            # Where axes cross, nobody could tell whose number is whose.
            clear = np.linalg.norm(at * frame.unit, axis=1) >= (16 if len(gauges) > 1 else 0)
            numbers = np.compress(clear, texts).tolist()
            yield _labels(at[clear], numbers, side, gap=4, priority=-1, **look)
            name: Json = {"color": color, "fontWeight": "bold", "essential": True, "reach": 12}
            yield _labels(ends[1], [gauge.name], -side, gap=3, priority=2, **name)
        yield from notes
        if self.variables is None and (total := len(panel.variables(self))) > _MOST_AXES:
            yield f"Axes: the {_MOST_AXES} best represented of {numeral(total)} variables."


@dataclass(frozen=True)
class Projections(_Reading):
    """Perpendiculars from rows to variables' axes. Up to 12 are labelled with the fitted value.

    Parameters
    ----------
    rows
        The rows, by name or by index. By default all.
    variables
        By default those of the chart's `CalibratedAxes`, or else of its `Arrows`.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> axis = mv.CalibratedAxes("petalLength")
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), axis, mv.Projections([0, 100]))
    """

    rows: Any = None
    variables: Any = None

    @property
    def needs_rows(self) -> bool:
        return True

    def _parts(self, panel: Panel) -> tuple[Ints, Floats, list[_Gauge]]:
        vectors = panel.variables(self)
        axes = [layer.chosen(panel) for layer in panel.layers if isinstance(layer, CalibratedAxes)]
        arrows = arrows_in(panel.layers, vectors)
        if self.variables is not None:
            chosen = vectors.find(self.variables)
        elif axes or arrows:
            chosen = np.unique(np.concatenate(axes or arrows))
        else:
            raise DataError("Projections needs variables=, or CalibratedAxes to project onto.")
        rows = np.arange(len(panel.rows)) if self.rows is None else panel.find(self.rows, "rows")
        if len(rows) * len(chosen) > MOST_PERPENDICULARS:
            raise DataError(
                f"Projections would draw {count(len(rows) * len(chosen), 'line')}, past the limit "
                f"of {MOST_PERPENDICULARS:,}. Choose some with rows= and variables=."
            )
        points = np.column_stack([panel.x.values[rows], panel.y.values[rows]])
        return rows, points, _gauges(self, panel, chosen)[0]

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        _, points, gauges = self._parts(panel)
        for gauge in gauges:
            yield Extent(*gauge.point(gauge.value(points)).T)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        rows, points, gauges = self._parts(panel)
        for gauge in gauges:
            values = gauge.value(points)
            feet, readings = gauge.point(values), significant(values)
            tooltip = [("Row", panel.rows.labels(rows)), (f"{gauge.name}, fitted", readings)]
            ends = _chord(np.zeros(2), gauge.gradient, frame)
            if ends is not None and not panel.has(CalibratedAxes):
                yield _rules(ends[0], ends[1], color=theme.muted, strokeWidth=0.5)
            yield _rules(
                points, feet, color=self.tint(theme.muted), strokeDash=[2, 2], tooltip=tooltip
            )
            yield Mark(
                "point",
                x=feet[:, 0],
                y=feet[:, 1],
                size=14,
                color=self.tint(theme.ink),
                tooltip=tooltip,
            )
            if len(rows) * len(gauges) <= _MOST_READINGS:
                texts = [numeral(v, ",.15g") for v in significant(values, 3)]
                look: Json = {
                    "fontSize": theme.small,
                    "fontWeight": "bold",
                    "spare": True,
                    "reach": 20,
                }
                yield _labels(feet, texts, feet - points, priority=1, **look)


@dataclass(frozen=True)
class Contours(_Reading):
    """Lines along which a variable's fitted value is the same, at round values.

    Parameters
    ----------
    variable
        A variable of the fit.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Contours("petalLength"), mv.Points())
    """

    variable: Any

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        chosen = panel.variables(self).find([self.variable], "variable")
        gauges, notes = _gauges(self, panel, chosen)
        yield from notes
        for gauge in gauges:
            corners = np.array([[x, y] for x in frame.x for y in frame.y])
            extremes = corners[np.argsort(gauge.value(corners))[[0, -1]]]
            values = gauge.round_values(extremes, frame, 56)
            side = gauge.across if gauge.across[1] > 0 else -gauge.across
            found = zip(tick_texts(values), gauge.point(values), strict=True)
            chords = {t: c for t, at in found if (c := _chord(at, side, frame)) is not None}
            starts, ends = np.reshape(list(chords.values()), (-1, 2, 2)).swapaxes(0, 1)
            texts = list(chords)
            look: Json = {"color": self.tint(theme.line), "strokeWidth": 0.7}
            yield _rules(starts, ends, tooltip={gauge.name: texts}, **look)
            look = {
                "color": self.tint(theme.muted),
                "fontSize": theme.small,
                "spare": True,
                "essential": True,
            }
            yield _labels(ends, texts, -side, gap=1, reach=4, **look)
            yield f"Contours: fitted {gauge.name}."
