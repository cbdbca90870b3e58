"""A column as one side of a panel: an axis whose labels fit."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.text import distinct
from mvgrammar.layout import dates
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import thinned
from mvgrammar.layout.text import LINE_HEIGHT, shorten_all, widest, wrap
from mvgrammar.layout.ticks import multiples, round_step, tick_texts
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import Domain
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, Axis, Channel

Labels = list[list[str]]

MOST_LEVELS = 100
_TURNED: Json = {"labelAngle": 270, "labelAlign": "right", "labelBaseline": "middle"}


def on_axis(column: Scaled, argument: str) -> Scaled:
    """The column, without the levels that no row has."""
    if column.kind != "category":
        return column
    column = column.in_use()
    if len(column.levels) > MOST_LEVELS:
        raise DataError(
            f"{argument}={quote(column.name)} has {len(column.levels):,} levels, and an axis holds "
            f"up to {MOST_LEVELS}. Lump the rare levels, or choose another column."
        )
    return column


def whole_lines(text: str, width: float, size: float, most: int, bold: bool = False) -> list[str]:
    """The text wrapped with no word broken or cut; no lines where that can't be done."""
    if widest(re.split(r"(?<=[_\-/. ])", text), size, bold) > width:
        return []
    lines = wrap(text, width, size, bold, most + 1)
    return lines if len(lines) <= most else []


def axis_of(
    column: Scaled, channel: Channel, domain: Domain, pixels: int, spacing: int | None = None
) -> Axis:
    """An axis with no title. With the `spacing` to a next panel, labels keep clear of that."""
    size = theme.text if spacing is None else theme.small
    if column.kind == "category":
        axis = _level_axis(column.levels, channel, pixels, size)
    else:
        axis = _value_axis(column, channel, domain, pixels, size, spacing)
    return replace(axis, style={"labelFontSize": size, **axis.style})


def map_axes(x: Scaled, y: Scaled, frame: Frame) -> list[Axis]:
    """Axes whose ticks have one step, unless their scales say otherwise."""
    return [
        replace(
            axis_of(column, channel, getattr(frame, channel), frame.side(channel)),
            title=column.title,
        )
        if column.scale.given(["breaks", "format"]) or column.transform.bends
        else Axis(column.title)
        for channel, column in zip(CHANNELS, (x, y), strict=True)
    ]


def thinning_notes(axes: Iterable[Axis]) -> list[str]:
    some = any(
        axis.levels and len(axis.style.get("values", axis.levels)) < len(axis.levels)
        for axis in axes
    )
    return ["Some levels are named only in tooltips."] if some else []


def _level_axis(levels: Sequence[str], channel: Channel, pixels: int, size: float) -> Axis:
    band, longest = pixels / len(levels), theme.scaled(170 if size == theme.text else 110)
    style: Json = {"labelExpr": "split(datum.label,'\\n')", "labelLineHeight": size + 1}
    wrapped = [whole_lines(level, band - 4, size, 3) for level in levels]
    # Only at spaces and underscores: a break at a point or a minus would garble a number.
    joined = [" ".join(lines).replace("_ ", "_") for lines in wrapped]
    if channel == "x" and joined == list(levels) and all(wrapped):
        texts = tuple(distinct(map("\n".join, wrapped)))
        room = max(map(len, wrapped)) * (size + 1)
        return Axis(levels=texts, room=room, style=style | {"values": texts})
    texts = tuple(distinct(shorten_all(levels, longest, size)))
    shown = texts[:: math.ceil(size / band)]
    style = {"values": shown, **(_TURNED if channel == "x" else {})}
    return Axis(levels=texts, room=widest(shown, size), style=style)


def _value_axis(
    column: Scaled, channel: Channel, domain: Domain, pixels: int, size: float, spacing: int | None
) -> Axis:
    """Upright labels if two fit side by side, and otherwise turned ones."""
    if len(column.values) and np.isnan(column.values).all():
        return Axis(ticks=())
    ruler = _Ruler(column, domain, pixels, size, math.inf if spacing is None else spacing / 2 - 1)
    values, labels = ruler.best(side_by_side=channel == "x")
    if channel == "x" and len(values) > (column.breaks is None):
        room, style = max(map(len, labels)) * size * LINE_HEIGHT, {}
    else:
        values, labels = ruler.best(side_by_side=False)
        room, style = widest((line for (line,) in labels), size), _TURNED if channel == "x" else {}
    axis = Axis(ticks=values.tolist(), room=room, style=style, transform=column.transform)
    if column.kind == "date":
        return replace(axis, labels=labels, dated=True)
    pattern = column.pattern(values)
    in_one_format = column.texts(values) == tick_texts(column.shown(values), pattern)
    return replace(axis, pattern=pattern, labels=() if in_one_format else labels)


@dataclass(frozen=True, eq=False)
class _Ruler:
    """An axis of numbers or dates, whose labels may pass its ends by `overhang` pixels."""

    column: Scaled
    domain: Domain
    pixels: int
    size: float
    overhang: float

    def best(self, side_by_side: bool) -> tuple[Floats, Labels]:
        """Round ticks whose labels are clear of each other: three or more, if they can be."""
        if self.column.breaks is not None:
            found = self._clear(*self._ticks(0), side_by_side)
            return (
                found
                if side_by_side or len(found[0])
                else self._clear(*self._ticks(0), False, thin=True)
            )
        usual = max(min(max(60, theme.scaled(60)), max(30, self.pixels / 3.2)), 2.5 * self.size)
        best: tuple[Floats, Labels] = np.empty(0), []
        for gap in usual * np.array([1, 1.5, 2.5, 0.8, 0.6, 0.4]):
            found = self._clear(*self._ticks(gap), side_by_side)
            best = max(best, found, key=lambda option: len(option[0]))
            if len(best[0]) > (2 if self.pixels > 70 else 1):
                break
        if len(best[0]) < 2 and self.column.kind == "number" and not self.column.transform.bends:
            # Steps of 1, 2 and 5 give one tick or too many. Those between them may give two.
            step = round_step(abs(self.domain[1] - self.domain[0])) / 10
            for times in (4, 3, 2.5, 1.5):
                if self._resolution != 1 or (step * times) % 1 == 0:
                    values = multiples(min(self.domain), max(self.domain), step * times)
                    if len((found := self._clear(values, self._texts, side_by_side))[0]) > 1:
                        return found
        return best

    def _clear(
        self,
        values: Floats,
        label: Callable[[Floats], Labels],
        side_by_side: bool,
        thin: bool = False,
    ) -> tuple[Floats, Labels]:
        """These ticks, less those too near an end; none if their labels touch.

        To `thin` them is to leave out those that would.
        """
        while True:
            labels = label(values) if side_by_side else [[" ".join(own)] for own in label(values)]
            half = (
                np.array([widest(own, self.size) if side_by_side else self.size for own in labels])
                / 2
            )
            at = (values - self.domain[0]) * self.pixels / (self.domain[1] - self.domain[0])
            # A zero is short, and no axis should lack it.
            inside = (np.minimum(at, self.pixels - at) >= half - self.overhang) | (values == 0)
            if inside.all():
                break
            values = values[inside]
        if thin and len(values):
            kept = thinned(at, np.zeros(len(at)), self.size + 1)
            return values[kept], [labels[k] for k in kept]
        clear = np.abs(np.diff(at)) >= half[1:] + half[:-1] + (6 if side_by_side else 4)
        return (values, labels) if clear.all() else (np.empty(0), [])

    def _ticks(self, gap: float) -> tuple[Floats, Callable[[Floats], Labels]]:
        """Round values, and how to label them."""
        column, (low, high) = self.column, sorted(self.domain)
        texts = self._texts
        if (breaks := column.breaks) is not None:
            return breaks[(breaks >= low) & (breaks <= high)], texts
        if column.kind == "number":
            return column.ticks(low, high, self.pixels, gap, self._resolution == 1), texts
        step = next(dates.steps(max(0.75 * gap * (high - low) / self.pixels, self._resolution)))
        return step.between(low, high), texts if column.scale.format else step.labels

    def _texts(self, values: Floats) -> Labels:
        return [[text] for text in self.column.texts(values)]

    @cached_property
    def _resolution(self) -> float:
        """Whole numbers get no ticks between them, nor do whole days."""
        present = self.column.values[np.isfinite(self.column.values)]
        if self.column.kind == "date":
            return min(dates.resolution(present), math.inf if np.ptp(present) else dates.DAY)
        varies = len(present) and not self.column.transform.bends and np.ptp(present) > 0
        return float(varies and (present == np.rint(present)).all())
