"""The range that a panel shows of its columns, under their limits."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from mvgrammar.data.formats import numeral
from mvgrammar.layout.frame import SMALLEST_SIDE, Extent, Frame, Span, equal_frame
from mvgrammar.layout.text import shorten
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.shading import within_limits
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Channel

Domain: TypeAlias = tuple[float, float]


def domain_of(column: Scaled, channel: Channel, span: Span, pixels: int) -> Domain:
    """The values at an axis's start and end. A category's first level is at the left, or top."""
    if column.kind == "category":
        last = len(column.levels) - 0.5
        return (-0.5, last) if channel == "x" else (last, -0.5)
    span = span_within(span, column)
    if column.kind == "date" and not np.ptp(span.values):
        return ends_of(column, (span.values[0] - 2e8, span.values[0] + 2e8))
    return ends_of(column, span.domain(pixels))


def ends_of(column: Scaled, domain: Domain) -> Domain:
    """A range with the user's limits for its ends, and turned if the scale is."""
    low, high = within_limits(column, *domain)
    if column.transform.name == "log":
        # The margin beside a p-value of 1e-320 must not pass the smallest float, and become zero.
        low, high = max(low, -323.3), min(high, 308)
    return (high, low) if column.is_reversed else (low, high)


def span_within(span: Span, column: Scaled) -> Span:
    low, high = column.limits
    ends = -np.inf if low is None else low, np.inf if high is None else high
    return Span(span.values.clip(*ends), span.room, span.share)


def baseline(column: Scaled, span: Span) -> float:
    """Where bars start: at zero or, on a log scale, at half of the least. For p-values, at 1."""
    if column.transform.name != "log":
        return 0
    most = float(span.values.max())
    return (
        (0 if most <= 0 else most + 0.3) if column.is_reversed else float(span.values.min()) - 0.3
    )


def length_domain(column: Scaled, span: Span, pixels: int) -> Domain:
    """The range of an axis along which bars rise: flush with zero, unless some pass it."""
    span = span_within(span, column)
    least, most, base = float(span.values.min()), float(span.values.max()), baseline(column, span)
    low, high = Span(np.append(span.values, base), np.append(span.room, 0), span.share).domain(
        pixels
    )
    return ends_of(column, (base, high) if base <= least else (low, base if base >= most else high))


def height_domain(extents: Iterable[Extent], pixels: float, headroom: float) -> Domain:
    """From zero to the tallest of one variable's counts, with some pixels free above."""
    heights = Span.of(extents, "y").values
    low, high = min(float(heights.min()), 0.0), max(float(heights.max()), 0.0)
    return low, low + ((high - low) or 1) * pixels / max(pixels - headroom, pixels / 4)


def map_frame(
    x: Scaled,
    y: Scaled,
    extents: Iterable[Extent],
    width: float | None,
    height: float | None,
    largest: tuple[int, int],
) -> Frame:
    """A frame with true distances. Under limits, it is the largest of their shape that fits."""
    frame = equal_frame(extents, width, height, largest)
    domains = ends_of(x, frame.x), ends_of(y, frame.y)
    if not is_cropped([x, y]):
        return Frame(*domains, frame.width, frame.height)
    lengths = np.diff(domains).ravel()
    room = (
        width or (np.inf if height else largest[0]),
        height or (1.5 * width if width else largest[1]),
    )
    unit = (room / np.abs(lengths)).min()
    sides = np.maximum(np.ceil(np.abs(lengths) * unit - 1e-6), SMALLEST_SIDE)
    across, up = (
        (start, start + float(np.sign(length) * side / unit))
        for (start, _), length, side in zip(domains, lengths, sides, strict=True)
    )
    return Frame(across, up, int(sides[0]), int(sides[1]))


def is_cropped(columns: Iterable[Scaled]) -> bool:
    return any(column.scale.limits is not None for column in columns)


def unseen_notes(columns: Sequence[Scaled], noun: str = "row") -> list[str]:
    """How many rows are not drawn, for want of a value or for lying beyond the limits."""
    notes = []
    beyond = {
        column: (column.values < (low if low is not None else -np.inf))
        | (column.values > (high if high is not None else np.inf))
        for column in columns
        if column.scale.limits
        for low, high in [column.limits]
    }
    lacking = "missing or off its scale" if any(c.transform.bends for c in columns) else "missing"
    for sentence, flags in (
        (
            f"{noun.capitalize()}s left out where a value is {lacking}",
            {c: np.isnan(c.values) for c in columns},
        ),
        (f"{noun.capitalize()}s out of view", beyond),
    ):
        counted = [
            f"{shorten(column.title, theme.scaled(150), theme.small)} ({numeral(rows.sum())})"
            for column, rows in flags.items()
            if rows.any()
        ]
        notes += [f"{sentence}: {', '.join(counted)}."] if counted else []
    return notes
