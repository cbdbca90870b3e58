"""Shaded ranges."""

from collections.abc import Collection, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.layers.annotations.placing import AtValues, covers_all, listed, texts_of, written
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import has_slots, locate
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, Channel
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, eq=False)
class Band(AtValues, Filled):
    """A shaded range behind the data; with both x and y, a box. Over tiles it is an outline.

    Parameters
    ----------
    x, y
        ``(low, high)`` in the axis's own terms, or a list of such ranges. None for an end leaves
        it open. A range of levels or labels holds both of its ends, and may be just one.
    label
        What to write in it, or a list with a text for each range.
    color, opacity, line_width, dash, fill
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, x="species", y="sepalWidth") + mv.Band(y=(2.8, 3.3), label="Usual")
    """

    x: Any = None
    y: Any = None
    _: KW_ONLY
    label: Any = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.x is None and self.y is None:
            raise DataError("Band needs a range: x=(low, high), y=(low, high), or both.")

    def located(self, column: Scaled, given: Any, channel: Channel) -> Floats:
        """A row for each range, with infinity for an open end."""
        entries = listed(given)
        is_many = all(isinstance(entry, list | tuple | np.ndarray) for entry in entries)
        ranges = [
            _range(column, listed(each), channel) for each in (entries if is_many else [given])
        ]
        return np.reshape(ranges, (-1, 2))

    def extent(self, panel: Panel) -> Iterable[Extent]:
        for extent in super().extent(panel):
            x, y = (np.where(np.isinf(at), np.nan, at).ravel() for at in (extent.x, extent.y))
            yield Extent(x, y)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        ranges, open_sides = [], ""
        for channel in CHANNELS:
            ends, at = sorted(getattr(frame, channel)), self.places(panel, channel)
            ranges.append(at.clip(*ends) if len(at) else np.array([ends]))
            open_sides += channel * (not len(at))
        if min(map(len, ranges)) > 1 and len(ranges[0]) != len(ranges[1]):
            raise DataError(
                f"x has {len(ranges[0])} ranges and y {len(ranges[1])}. Boxes need as many of each."
            )
        x, x2, y, y2 = np.hstack(np.broadcast_arrays(*ranges)).T
        seen, box = (x < x2) & (y < y2), {"x": x, "x2": x2, "y": y, "y2": y2}
        look: Json = {"fill": self.tint(theme.line), "fillOpacity": 0.22, "role": "backdrop"}
        if covers_all(panel):
            look = {"stroke": self.tint(theme.ink), "strokeWidth": 1.5, "fillOpacity": 0}
        yield Mark("rect", pinned=open_sides, **box, **look).take(seen)
        toward = {"x": 1, "y": 0.5} if open_sides == "x" else {"x": 0.5, "y": 0}
        color = self.tint(theme.ink if covers_all(panel) else theme.muted)
        for item, text in enumerate(texts_of(self.label, len(x))):
            if text and seen[item]:
                corners: Json = {name: values[item] for name, values in box.items()}
                yield from written(
                    text,
                    panel,
                    frame,
                    theme.small,
                    toward=toward,
                    color=color,
                    pinned=open_sides,
                    **corners,
                )
        if not seen.all() and not panel.free:
            yield "A band is out of view."

    def restyled(self, mark: Mark, columns: Collection[str] = ()) -> Mark:
        """A faint band still needs a label that can be read."""
        return mark if mark.kind == "label" else super().restyled(mark, columns)


def _range(column: Scaled, ends: list[Any], channel: Channel) -> tuple[float, float]:
    slots = has_slots(column)
    if len(ends) != 2 and not (slots and len(ends) == 1):
        raise DataError(f"{channel}={quote(ends)} must be a range, as in (low, high).")
    low, high = (
        way * np.inf
        if end is None or (isinstance(end, float) and np.isinf(end))
        else locate(column, end, channel)
        for way, end in ((-1, ends[0]), (1, ends[-1]))
    )
    if not slots:
        if low >= high:
            raise DataError(f"{channel}={quote(tuple(ends))} must rise, as in (low, high).")
        return low, high
    low, high = sorted((low, high))
    # A place between two levels is an edge already.
    return low - 0.5 * (np.rint(low) == low), high + 0.5 * (np.rint(high) == high)
