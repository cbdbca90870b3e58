"""A column as one side of a panel: its range, and an axis whose labels fit."""

import math
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import distinct
from mvgrammar.layout import dates
from mvgrammar.layout.frame import Extent, Span
from mvgrammar.layout.text import LINE_HEIGHT, shorten, widest, wrap
from mvgrammar.layout.ticks import tick_texts, ticks
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis, Channel

Domain = tuple[float, float]
Labels = list[list[str]]

MOST_LEVELS = 100
_TURNED: Json = {"labelAngle": 270, "labelAlign": "right", "labelBaseline": "middle"}


def axis_column(rows: Rows, name: Hashable, argument: str) -> Column:
    """The column, without the levels that no row has."""
    column = rows.column(name, argument)
    if column.kind != "category":
        return column
    used = np.bincount(column.codes, minlength=len(column.levels)) > 0
    if used.sum() > MOST_LEVELS:
        raise DataError(
            f"{argument}={quote(name)} has {used.sum():,} levels, and an axis holds up to "
            f"{MOST_LEVELS}. Lump the rare levels, or choose another column."
        )
    levels = tuple(level for level, kept in zip(column.levels, used, strict=True) if kept)
    return replace(column, values=used.cumsum()[column.codes] - 1.0, levels=levels)


def gap_notes(columns: Iterable[Column]) -> list[str]:
    gaps = {column.title: int(np.isnan(column.values).sum()) for column in columns}
    counted = [f"{shorten(title, 150, theme.small)} ({n:,})" for title, n in gaps.items() if n]
    return [f"Rows left out where a value is missing: {', '.join(counted)}."] if counted else []


def domain_of(column: Column, channel: Channel, span: Span, pixels: int) -> Domain:
    """The values at an axis's start and end. A category's first level is at the left, or top."""
    if column.kind == "category":
        last = len(column.levels) - 0.5
        return (-0.5, last) if channel == "x" else (last, -0.5)
    if column.kind == "date" and not np.ptp(span.values):
        return span.values[0] - 2e8, span.values[0] + 2e8
    return span.domain(pixels)


def height_domain(extents: Iterable[Extent], pixels: float, headroom: float) -> Domain:
    """From zero to the tallest of one variable's counts, with some pixels free above."""
    heights = Span.of(extents, "y").values
    low, high = min(float(heights.min()), 0.0), max(float(heights.max()), 0.0)
    return low, low + ((high - low) or 1) * pixels / (pixels - headroom)


def whole_lines(text: str, width: float, size: float, most: int, bold: bool = False) -> list[str]:
    """The text wrapped with no word broken or cut; no lines where that can't be done."""
    if widest(re.split(r"(?<=[_\-/. ])", text), size, bold) > width:
        return []
    lines = wrap(text, width, size, bold, most + 1)
    return lines if len(lines) <= most else []


def axis_of(
    column: Column, channel: Channel, domain: Domain, pixels: int, spacing: int | None = None
) -> Axis:
    """An axis with no title. With the `spacing` to a next panel, labels keep clear of that."""
    size = theme.text if spacing is None else theme.small
    if column.kind == "category":
        axis = _level_axis(column.levels, channel, pixels, size)
    else:
        axis = _value_axis(column, channel, domain, pixels, size, spacing)
    return replace(axis, style={"labelFontSize": size, **axis.style})


def thinning_notes(axes: Iterable[Axis]) -> list[str]:
    thinned = any(axis.levels and len(axis.style["values"]) < len(axis.levels) for axis in axes)
    return ["Some levels are named only in tooltips."] if thinned else []


def _level_axis(levels: Sequence[str], channel: Channel, pixels: int, size: float) -> Axis:
    band, longest = pixels / len(levels), 170 if size == theme.text else 110
    style: Json = {"labelExpr": "split(datum.label,'\\n')", "labelLineHeight": size + 1}
    wrapped = [whole_lines(level, band - 4, size, 3) for level in levels]
    # Only at spaces: a break at a point or a minus would garble a number.
    if channel == "x" and list(map(" ".join, wrapped)) == list(levels) and all(wrapped):
        texts = tuple(distinct(map("\n".join, wrapped)))
        room = max(map(len, wrapped)) * (size + 1)
        return Axis(levels=texts, room=room, style=style | {"values": texts})
    texts = tuple(distinct(shorten(level, longest, size) for level in levels))
    shown = texts[:: math.ceil(size / band)]
    style = {"values": shown, **(_TURNED if channel == "x" else {})}
    return Axis(levels=texts, room=widest(shown, size), style=style)


def _value_axis(
    column: Column, channel: Channel, domain: Domain, pixels: int, size: float, spacing: int | None
) -> Axis:
    """Upright labels if two fit side by side, and otherwise turned ones."""
    if np.isnan(column.values).all():
        return Axis(ticks=())
    ruler = _Ruler(column, domain, pixels, size, math.inf if spacing is None else spacing / 2 - 1)
    values, labels = ruler.best(side_by_side=channel == "x")
    if channel == "x" and len(values) > 1:
        room, style = max(map(len, labels)) * size * LINE_HEIGHT, {}
    else:
        values, labels = ruler.best(side_by_side=False)
        room, style = widest((line for (line,) in labels), size), _TURNED if channel == "x" else {}
    own = labels if column.kind == "date" else ()
    return Axis(ticks=values.tolist(), labels=own, room=room, style=style)


@dataclass(frozen=True, eq=False)
class _Ruler:
    """An axis of numbers or dates, whose labels may pass its ends by `overhang` pixels."""

    column: Column
    domain: Domain
    pixels: int
    size: float
    overhang: float

    def best(self, side_by_side: bool) -> tuple[Floats, Labels]:
        """Round ticks whose labels are clear of each other: three or more, if they can be."""
        usual = min(60, max(30, self.pixels / 3.2))
        best: tuple[Floats, Labels] = np.empty(0), []
        for gap in usual * np.array([1, 1.5, 2.5, 0.8, 0.6, 0.4]):
            found = self._clear_ticks(gap, side_by_side)
            best = max(best, found, key=lambda option: len(option[0]))
            if len(best[0]) > (2 if self.pixels > 70 else 1):
                break
        return best

    def _clear_ticks(self, gap: float, side_by_side: bool) -> tuple[Floats, Labels]:
        """Ticks about so far apart, less those too near an end; none if their labels touch."""
        values, label = self._ticks(gap)
        while True:
            labels = label(values) if side_by_side else [[" ".join(own)] for own in label(values)]
            half = (
                np.array([widest(own, self.size) if side_by_side else self.size for own in labels])
                / 2
            )
            at = (values - self.domain[0]) * self.pixels / (self.domain[1] - self.domain[0])
            inside = np.minimum(at, self.pixels - at) >= half - self.overhang
            if inside.all():
                break
            values = values[inside]
        clear = np.diff(at) >= half[1:] + half[:-1] + (6 if side_by_side else 4)
        return (values, labels) if clear.all() else (np.empty(0), [])

    def _ticks(self, gap: float) -> tuple[Floats, Callable[[Floats], Labels]]:
        """Round values, and how to label them."""
        if self.column.kind == "number":
            values = ticks(*self.domain, self.pixels, spacing=gap, whole=self._resolution == 1)
            return values, lambda kept: [[text] for text in tick_texts(kept)]
        least = 0.75 * gap * (self.domain[1] - self.domain[0]) / self.pixels
        step = next(dates.steps(max(least, self._resolution)))
        return step.between(*self.domain), step.labels

    @cached_property
    def _resolution(self) -> float:
        """Whole numbers get no ticks between them, nor do whole days."""
        present = self.column.values[np.isfinite(self.column.values)]
        if self.column.kind == "date":
            return min(dates.resolution(present), math.inf if np.ptp(present) else dates.DAY)
        return float(np.ptp(present) > 0 and (present == np.rint(present)).all())
