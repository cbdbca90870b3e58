"""Round tick values, and their text."""

import math
import re

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.formats import formatted
from mvgrammar.layout.text import widest
from mvgrammar.settings.theme import theme
from mvgrammar.settings.transforms import Transform

TICK_SPACING = 60
_DECADE_STEPS = (1, 2, 3, 4, 5, 10, 15, 20, 25, 50, 100, 150, 300)


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20, ... (or their tenths) that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(m * power for m in (1, 2, 5, 10) if m * power >= least * (1 - 1e-9))


def multiples(low: float, high: float, step: float) -> Floats:
    """The multiples of a round step from `low` to `high`, free of rounding noise."""
    counts = np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return np.array([float(f"{value:.15g}") + 0.0 for value in counts * step])


def ticks(
    low: float,
    high: float,
    pixels: float,
    *,
    spacing: float = TICK_SPACING,
    font_size: float | None = None,
    whole: bool = False,
) -> Floats:
    """Round values about `spacing` pixels apart, and at least two where there is room.

    Give `font_size` when the labels stand side by side, so that they never touch.
    """
    low, high = sorted((low, high))
    spacing = max(spacing, 2 * theme.text)
    unit = (high - low) / pixels
    step = round_step(unit * spacing * 0.75)
    while len(multiples(low, high, step)) < 2 and step > unit * 2.4 * theme.text:
        step = round_step(step * 0.39)
    step = max(step, 1.0) if whole else step
    while font_size and widest(tick_texts(multiples(low, high, step)), font_size) + 6 > step / unit:
        step = round_step(step * 1.5)
    return multiples(low, high, step)


def bent_ticks(
    transform: Transform, low: float, high: float, pixels: float, spacing: float
) -> Floats:
    """Values that are round in the user's units, on an axis from `low` to `high` in transformed."""
    low, high = sorted((low, high))
    least, most = transform.inverse([low, high])
    least = max(least, 0) if transform.name == "sqrt" else least
    apart = 0.5 * max(spacing, 2.8 * theme.text) * (high - low) / pixels
    if transform.name != "sqrt":
        values = _decades(transform, least, most, apart)
        # Over many decades, evenly spaced numbers would all lie in the last.
        if len(values) > 2 or (len(values) == 2 and np.ptp(transform.forward(values)) >= 2):
            return values
    # Ever finer round numbers, wherever there is still room.
    kept: list[float] = []
    for count in (1, 2, 5, 10, 20, 50):
        for value in multiples(least, most, round_step((most - least) / count)):
            gaps = np.abs(transform.forward(kept) - transform.forward(value))
            if (value or least <= 0) and (gaps >= 1.4 * apart).all():
                kept.append(value)
    return np.sort(kept)


def _decades(transform: Transform, least: float, most: float, apart: float) -> Floats:
    """Powers of ten, and round multiples of them, that stand so far apart once transformed."""
    top = math.ceil(math.log10(max(abs(least), abs(most))))
    first = math.floor(math.log10(least)) if transform.name == "log" else 0

    def in_range(factors: tuple[int, ...], every: int) -> Floats:
        powers = range(-(-first // every) * every, top + 1, every)
        sizes = np.array([float(f"{m}e{power}") for power in powers for m in factors])
        if least <= 0 <= most:
            # A symlog scale is linear near zero, so its first decades are narrower than the rest.
            sizes = sizes[transform.forward(sizes) >= apart]
        values = np.unique([*-sizes, 0, *sizes])
        return values[(values >= least - abs(least) / 1e9) & (values <= most + abs(most) / 1e9)]

    for factors, every in (((1, 2, 5), 1), ((1, 3), 1), *(((1,), n) for n in _DECADE_STEPS)):
        values = in_range(factors, every)
        if np.diff(transform.forward(values)).min(initial=np.inf) >= apart:
            break
    powers = in_range((1,), 1)
    return powers[[0, -1]] if len(values) < 2 <= len(powers) else values


def loose_format(values: Floats) -> str:
    """A format for ticks that are not evenly spaced: each with the digits that it needs."""
    sizes = np.abs(values[values != 0])
    if ((sizes >= 1e7) | (sizes < 1e-4)).any():
        return ".9~e"
    return ",.10~r" if sizes.max(initial=0) >= 10_000 else ".10~r"


def loose_texts(values: Floats) -> list[str]:
    """Ticks in their loose format. Among powers, those near 1 are plain: 1, 0.01, 1e-4, 1e-6."""
    pattern = loose_format(values)
    return [
        formatted(value, ".10~r" if not value or 1e-3 <= abs(value) < 1000 else pattern)
        for value in values
    ]


def tick_format(values: Floats) -> str:
    """A format for these ticks that d3 reads, and that `tick_texts` follows."""
    largest = float(np.abs(values).max(initial=0))
    step = float(np.diff(values).min()) if len(values) > 1 else largest
    if largest == 0:
        return ".0f"
    digits = f"{step:.14e}" if len(values) == 1 else f"{step:.1e}"
    last_digit = math.floor(math.log10(step) + 1e-6) - len(digits.split("e")[0].rstrip("0")) + 2
    if largest < 1e-4 or last_digit >= 6:
        return f".{math.floor(math.log10(largest) + 1e-9) - last_digit}e"
    # Years read better without a comma.
    return f"{',' if largest >= 10_000 else ''}.{max(0, -last_digit)}f"


def tick_texts(values: Floats, pattern: str | None = None) -> list[str]:
    """The ticks as an axis would label them."""
    pattern = pattern or tick_format(values)
    return [re.sub(r"^0\W?0*e\+0$", "0", formatted(value, pattern)) for value in values]
