"""The coordinates of a matrix of panels: one scale for each variable and axes on the outer edge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mvgrammar.charts.panels import pairs_names as names
from mvgrammar.charts.panels.pairs_source import Variables
from mvgrammar.layers.core.drawing import draw, extents
from mvgrammar.layers.core.guides import Crosshair
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.summaries.correlation import Correlation
from mvgrammar.layout.frame import Extent, Frame, Span
from mvgrammar.render.coordinates import Coordinates, Needs
from mvgrammar.scales.axes import axis_of, thinning_notes
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import Domain, domain_of, ends_of, height_domain, span_within
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.marks import Mark

Place = tuple[int, int]

_NAME_SHARE = 0.36  # of a diagonal panel's height
_CLEAR = 14  # pixels from tick labels to a name


@dataclass(frozen=True, eq=False)
class Matrix(Coordinates):
    """Square panels by row and column. If `mirrored`, the ticks are at the top and the right."""

    source: Variables
    panels: dict[Place, Panel]
    size: int
    spacing: int
    mirrored: bool

    def extents(self, panel: Panel) -> list[Extent]:
        return self._extents[self._places[panel]]

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        return [self._frame(self._places[panel]) for panel in panels]

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        place = self._places[panel]
        if panel.vectors is not None and panel.layers:
            yield from Crosshair().draw(panel, frame)
        yield from [*draw(panel, frame), *self._names(place, frame)]
        if place == max(self.panels):
            yield from thinning_notes([*self._axes["x"], *self._axes["y"]])

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return [self._axis(channel, self._places[panel]) for channel in CHANNELS]

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        canvas = replace(super().canvas(panel, frame), is_map=panel.vectors is not None)
        return replace(canvas, outlined=bool(panel.layers), zooms="x" if panel.alone else "xy")

    @cached_property
    def _places(self) -> dict[Panel, Place]:
        return {panel: place for place, panel in self.panels.items()}

    @cached_property
    def _extents(self) -> dict[Place, list[Extent]]:
        return {place: extents(panel) for place, panel in self.panels.items()}

    def _span(self, column: Scaled) -> Span:
        """All that any panel needs along this variable."""
        spans = [Span.of([Extent(column.values, np.nan)], "x")]
        for place, panel in self.panels.items():
            for channel in "xy":
                needs = self._extents[place]
                if getattr(panel, channel) is column and needs:
                    spans.append(Span.of([*needs, Extent(*[spans[0].values[0]] * 2)], channel))
        return Span(*np.hstack([[span.values, span.room] for span in spans]))

    @cached_property
    def _domains(self) -> dict[Scaled, Domain]:
        """Each variable's range, as on x. A fit's components share a unit, as in any map."""
        spans = {column: self._span(column) for column in self.source.columns}
        if self.source.vectors is None:
            return {c: domain_of(c, "x", span, self.size) for c, span in spans.items()}
        # Limits choose what is held, but the widest component still sets the unit.
        spans = {column: span_within(span, column) for column, span in spans.items()}
        unit = min(span.largest_unit(self.size) for span in spans.values())
        return {
            c: ends_of(
                replace(c, scale=replace(c.scale, limits=None)), span.domain(self.size, unit)
            )
            for c, span in spans.items()
        }

    def _domain(self, column: Scaled, channel: Channel) -> Domain:
        start, end = self._domains[column]
        return (end, start) if column.kind == "category" and channel == "y" else (start, end)

    @cached_property
    def _axes(self) -> dict[Channel, list[Axis]]:
        sides: dict[Channel, list[Scaled]] = {"x": self.source.x, "y": self.source.y}
        return {
            channel: [
                axis_of(column, channel, self._domain(column, channel), self.size, self.spacing)
                for column in columns
            ]
            for channel, columns in sides.items()
        }

    def _axis(self, channel: Channel, place: Place) -> Axis:
        """The axis of a panel on the edge, unless it would stand by panels that don't use it."""
        row, column = place
        along = column if channel == "x" else row
        if channel == "x":
            far, line = self.mirrored, [self.panels[i, column] for i in range(len(self.source.y))]
            on_edge = row == (0 if far else len(line) - 1)
        else:
            far, line = self.mirrored, [self.panels[row, j] for j in range(len(self.source.x))]
            if (edge := line[-1 if far else 0]).alone and edge.layers:
                # Its heights are counts, so the variable's ticks go to the row's other end.
                far, line = not far, [p for p in line if not p.has(Correlation)]
            on_edge = column == (len(self.source.x) - 1 if far else 0)
        axis = self._axes[channel][along]
        if not (on_edge and any(p.layers and (channel == "x" or not p.alone) for p in line)):
            panel = self.panels[place]
            if channel == "y" and panel.alone:
                return HIDDEN
            return replace(axis, drawn=False, ticks=axis.ticks if panel.layers else ())
        style = axis.style | {"domain": False}
        if far:
            style["orient"] = "top" if channel == "x" else "right"
            if "labelAlign" in style:
                style["labelAlign"] = "left"
        # A diagonal panel has a scale of its own, but the ticks are the variable's.
        own = channel == "y" and self.panels[place].alone
        domain = self._domain(self.source.y[row], "y") if own else None
        return replace(axis, style=style, domain=domain)

    def _frame(self, place: Place) -> Frame:
        panel, size = self.panels[place], self.size
        if panel.alone:
            headroom = 7 + (self._diagonal_names[place[0]].height if self._diagonal_names else 0)
            y = height_domain(self._extents[place], size, headroom if panel.layers else 0)
        else:
            y = self._domain(panel.y, "y")
        return Frame(self._domain(panel.x, "x"), y, size, size)

    @property
    def _square(self) -> bool:
        return self.source.x == self.source.y

    def _titles(self, columns: list[Scaled]) -> list[str]:
        return [column.title for column in columns]

    @cached_property
    def _diagonal_names(self) -> list[names.Name]:
        if not self._square:
            return []
        used = any(panel.alone and panel.layers for panel in self.panels.values())
        height = self.size * (_NAME_SHARE if used else 1)
        return names.fitted(self._titles(self.source.x), self.size, height)

    @cached_property
    def _row_names(self) -> list[names.Name]:
        titles = self._titles(self.source.y)
        numbered = [f"{title} ({k})" for k, title in enumerate(titles, 1)]
        return names.outside(numbered if self._square else titles, self.size)

    def _room(self, channel: Channel) -> float:
        return max(axis.room or 0 for axis in self._axes[channel]) + _CLEAR

    def _names(self, place: Place, frame: Frame) -> list[Mark]:
        (row, column), middle = place, self.size / 2
        if self._diagonal_names:
            name = self._diagonal_names[row]
            down = 3 + name.height / 2 if self.panels[place].layers else middle
            return [name.mark(frame, middle, down)] if row == column else []
        marks = []
        if column == 0:
            left = -8 if self.mirrored else -self._room("y")
            marks.append(self._row_names[row].mark(frame, left, middle, align="right"))
        if self._square and row == 0:
            marks.append(names.number(column, frame, self._room("x") if self.mirrored else 0))
        if not self._square and row == len(self.source.y) - 1:
            titles, top = self._titles(self.source.x), self.size + self._room("x")
            if upright := names.fitted(titles, self.size, theme.scaled(4 * _CLEAR)):
                marks.append(upright[column].mark(frame, middle, top + upright[column].height / 2))
            else:
                name = names.outside(titles, self.size)[column]
                marks.append(name.mark(frame, middle, top, angle=270, align="right"))
        return marks
