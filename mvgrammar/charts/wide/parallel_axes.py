"""The frame of parallel coordinates, and the axes that stand in it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mvgrammar.charts.wide.parallel_columns import Shares
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError
from mvgrammar.layers.core.guides import Guide
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.lanes import Lanes
from mvgrammar.layout.text import text_width, widest
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Page
from mvgrammar.scales.axes import thinning_notes
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.linking import Coordinate
from mvgrammar.spec.marks import Mark

_TICK = 3  # pixels
_NARROWING = 0.25


class ParallelPanel(Panel):
    def lanes(self, category: Column) -> Lanes:
        """Groups keep close to their axis, to be read against it."""
        lanes = super().lanes(category)
        if self.whole is not None:
            return lanes
        return Lanes(lanes.offsets * _NARROWING, lanes.width * _NARROWING)


class Parallel(Cartesian):
    """`x` has a place for each column. The panels' rows repeat, once for each of those."""

    @classmethod
    def on(cls, page: Page, x: Scaled, y: Scaled) -> Self:
        """Wide enough for the columns' names, and for the numbers on their own axes."""
        k, has_rulers = len(x.levels), isinstance(y, Shares)
        least = theme.scaled(44 if has_rulers else 14) * k
        width = np.clip(theme.scaled(110) * k, 300, np.clip(least, 760, 1800)) if k else 560
        return cls(x, y, page.size(width, 300, keep="x" * (has_rulers and k > 4)))

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        axis = super().axis(channel, panel, frame)
        if not isinstance(self.y, Shares):
            return axis
        return HIDDEN if channel == "y" else replace(axis, style=axis.style | {"domain": False})

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        if isinstance(self.y, Shares) and "y" in panel.free:
            raise DataError("With scale='range', all panels have the same axes. Leave out free=.")
        canvas, k = super().canvas(panel, frame), len(self.x.values)
        places = panel.y.values.reshape(-1, k)
        along = Coordinate(
            panel.rows.kept[::k], places, 1 / abs(frame.unit[1]), self.y.transform, self.x.values
        )
        return replace(
            canvas,
            marks=[*canvas.marks, *thinning_notes([canvas.x])],
            coordinates={"y": along} if len(places) else {},
            zooms="" if isinstance(self.y, Shares) else "xy",
        )


@dataclass(frozen=True, eq=False)
class AxisRulers(Guide):
    """An upright axis for each column, with numbers in its units."""

    shares: Shares

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent(np.nan, [0, 1])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        columns, step = self.shares.columns, frame.unit[0]
        x = np.arange(len(columns))
        yield Mark("rule", x=x, x2=x, y=0, y2=1, color=theme.muted, strokeWidth=0.8, pinned="xy")
        at, heights, texts = list[int](), list[float](), list[str]()
        for k, (column, (start, end)) in enumerate(zip(columns, self.shares.ends, strict=True)):
            places = _tick_places(column, min(start, end), max(start, end), abs(frame.unit[1]))
            at += [k] * len(places)
            heights += list((places - start) / (end - start))
            texts += column.texts(places) if len(places) else []
        if widest(texts, theme.small) + 2 * _TICK + 2 > step:
            yield "Each axis spans its column's range; the numbers don't fit."
            return
        place: Json = {"x": at, "y": heights, "pinned": "xy"}
        yield Mark("rule", x2=np.subtract(at, _TICK / step), y2=heights, color=theme.muted, **place)
        look: Json = {"text": texts, "align": "right", "dx": -_TICK - 2, "fontSize": theme.small}
        # A pale ground keeps the numbers legible over the lines.
        widths = np.array([text_width(text, theme.small) + 2 for text in texts])
        right, half = np.subtract(at, (_TICK + 1) / step), theme.small / 2 / abs(frame.unit[1])
        box = {
            "x": right - widths / step,
            "x2": right,
            "y": np.subtract(heights, half),
            "y2": np.add(heights, half),
        }
        yield Mark("rect", color=theme.paper, opacity=0.8, cornerRadius=2, pinned="xy", **box)
        yield Mark("text", **look, **place)
        if any(column.transform.bends for column in columns) and any(
            getattr(layer, "summary", None) == "mean" for layer in panel.layers
        ):
            yield "Means are taken on each axis's scale: on a log axis, they are geometric."


def _tick_places(column: Scaled, low: float, high: float, pixels: float) -> Floats:
    known = column.values[~np.isnan(column.values)]
    if column.breaks is not None:
        places = column.breaks
    elif not len(known) or not np.ptp(known):
        places = known[:1]
    else:
        whole = not column.transform.bends and bool((known % 1 == 0).all())
        spacing = max(min(theme.scaled(50), pixels / 3.5), 2 * theme.small)
        places = np.asarray(column.ticks(low, high, pixels, spacing, whole), dtype=float)
    return places[(places >= low) & (places <= high)]
