"""Coordinates: how a chart's panels get their frames and their axes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mvgrammar.layers.core.drawing import check_suits, draw, extents
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Extent, Frame, Span
from mvgrammar.scales.axes import axis_of, map_axes
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import Domain, domain_of, is_cropped, length_domain, map_frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.marks import Mark

Needs = Sequence[Sequence[Extent]]


def mean_levels(panels: Sequence[Panel], channel: Channel) -> float:
    """How many levels the panels have along an axis, on average. An empty one has room for one."""
    return float(np.mean([len(getattr(p, channel).levels) if len(p.rows) else 1 for p in panels]))


class Coordinates:
    """`render` asks for each panel's `extents`, then for all their `frames`, then each `canvas`."""

    def extents(self, panel: Panel) -> list[Extent]:
        return extents(panel)

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        raise NotImplementedError

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        """What the layers draw, and any guides around or under that."""
        return draw(panel, frame)

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return HIDDEN, HIDDEN

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        x, y = self.axes(panel, frame)
        return Canvas(
            frame,
            list(self.marks(panel, frame)),
            x,
            y,
            cropped=is_cropped([panel.x, panel.y]),
            rows=None if panel.whole is None else panel.rows.kept,
        )


@dataclass(frozen=True, eq=False)
class Fixed(Coordinates):
    """One frame that no layer can widen, as a chart that lays itself out has."""

    frame: Frame

    def extents(self, panel: Panel) -> list[Extent]:
        for layer in panel.layers:
            check_suits(layer, panel)
        return []

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        return [self.frame] * len(panels)


@dataclass(frozen=True, eq=False)
class Cartesian(Coordinates):
    """An axis for each of two columns, with a range of its own, in a frame of a given size.

    Bars rise from zero along the channel of the `lengths`. Of one variable, y is what the layers
    count, and its scale is applied to the heights that they give.
    """

    x: Scaled
    y: Scaled
    size: tuple[int, int]
    lengths: str = ""

    def extents(self, panel: Panel) -> list[Extent]:
        found = extents(panel)
        if not self._bends_heights(panel):
            return found
        return [replace(extent, y=self.y.transform.forward(extent.y)) for extent in found]

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        """With one range along each axis that is not free."""
        shared = [extent for some in needs for extent in some]

        def side(channel: Channel, panel: Panel, some: Sequence[Extent]) -> tuple[Domain, int]:
            column, pixels = self.column(channel, panel), self.size[channel == "y"]
            is_free = len(panel.rows) and channel in panel.free
            if column.kind == "category" and channel in panel.free:
                # A level takes as many pixels in one panel as in another.
                step = pixels / mean_levels(panels, channel)
                levels = len(column.levels) if is_free else 1
                domain = domain_of(column, channel, Span.of((), channel), pixels)
                return domain, max(round(step * levels), 1)
            return self.domain(channel, Span.of(some if is_free else shared, channel)), pixels

        def frame(panel: Panel, some: Sequence[Extent]) -> Frame:
            (x, width), (y, height) = (side(channel, panel, some) for channel in CHANNELS)
            return Frame(x, y, width, height)

        return list(map(frame, panels, needs))

    def column(self, channel: Channel, panel: Panel | None = None) -> Scaled:
        """What an axis shows. A panel's free axis of levels has only its own."""
        column = self.x if channel == "x" else self.y
        if panel is None or column.kind != "category" or channel not in panel.free:
            return column
        return getattr(panel, channel) if len(panel.rows) else replace(column, levels=(" ",))

    def domain(self, channel: Channel, span: Span) -> Domain:
        column, pixels = self.column(channel), self.size[channel == "y"]
        if channel == self.lengths:
            return length_domain(column, span, pixels)
        return domain_of(column, channel, span, pixels)

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        column = self.column(channel, panel)
        if column.levels == ("",) and not column.title:
            return HIDDEN
        axis = axis_of(column, channel, getattr(frame, channel), frame.side(channel))
        return replace(axis, title=column.title or None)

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return [self.axis(channel, panel, frame) for channel in CHANNELS]

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        if not self._bends_heights(panel):
            yield from draw(panel, frame)
            return
        low, high = self.y.transform.inverse(frame.y)
        for item in draw(panel, replace(frame, y=(low, high))):
            yield self._with_heights(item, frame) if isinstance(item, Mark) else item

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        canvas = super().canvas(panel, frame)
        notes = [note for channel in CHANNELS for note in self._cut_short(channel, panel)]
        return replace(canvas, marks=[*canvas.marks, *notes], cropped=is_cropped([self.x, self.y]))

    def _bends_heights(self, panel: Panel) -> bool:
        return panel.alone and self.y.transform.bends

    def _with_heights(self, mark: Mark, frame: Frame) -> Mark:
        """A log scale has no zero, so what rises from there rises from the frame's edge."""
        places = {}
        for name in mark.properties.keys() & {"y", "y2"}:
            heights = mark.array(name).astype(float)
            scaled = self.y.transform.forward(heights)
            places[name] = np.where(np.isnan(scaled) & (heights <= 0), min(frame.y), scaled)
        return mark.changed(**places)

    def _cut_short(self, channel: Channel, panel: Panel) -> Drawing:
        """A note if limits hide the end of a bar."""
        column = self.column(channel)
        if channel == self.lengths and is_cropped([column]):
            ends, (low, high) = Span.of(self.extents(panel), channel).values, column.limits
            ends = ends[ends != 0]
            if (low is not None and (ends < low).any()) or (
                high is not None and (ends > high).any()
            ):
                yield f"Some of the {column.title.lower()} is out of view."


@dataclass(frozen=True, eq=False)
class Map(Coordinates):
    """One unit is as many pixels on x as on y.

    A side of no given `size` follows the data's shape, within the `largest`.
    """

    size: tuple[int | None, int | None]
    largest: tuple[int, int]

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        x, y = panels[0].all.x, panels[0].all.y
        shared = [extent for some in needs for extent in some]
        width, height = self.size
        if theme.screen is not None and width and height:
            # A height that was asked for with a larger width would only add empty room.
            height = min(height, round(1.1 * width))
        frame = map_frame(x, y, shared, width, height, self.largest)
        return [
            map_frame(x, y, some, frame.width, frame.height, self.largest)
            if len(panel.rows) and panel.free
            else frame
            for panel, some in zip(panels, needs, strict=True)
        ]

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return map_axes(panel.all.x, panel.all.y, frame)

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        return replace(super().canvas(panel, frame), is_map=True)
