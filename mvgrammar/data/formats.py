"""Every number that we write on a chart: in Python's formats, or in d3's, as Vega would."""

import math
import re
from string import Formatter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats
from mvgrammar.data.locales import LOCALE

_FORMAT = re.compile(
    r"(?P<sign>[-+(])?(?P<symbol>\$)?(?P<comma>,)?"
    r"(?:\.(?P<digits>\d{1,2}))?(?P<trim>~)?(?P<type>[defgrs%])?"
)
_PREFIXES = "yzafpnµm kMGTPEZY"
_NEGATIVE_ZERO = re.compile(r"^-(?=[0.%]+$)")
_STARS = (0.05, 0.01, 0.001)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def numeral(value: Any, pattern: str = ",") -> str:
    """A number in one of Python's formats, with a true minus sign. By default, a count."""
    return _local(_NEGATIVE_ZERO.sub("", format(value, pattern)).replace("-", "−"))


def _local(text: str) -> str:
    locale = LOCALE.get()
    return text if locale is None else locale.written(text)


def percent(shares: ArrayLike) -> list[str]:
    """Fractions as text: 0.123 is "12.3%"."""
    return [numeral(share, ".1%") for share in np.atleast_1d(np.asarray(shares, dtype=float))]


def share_text(share: float) -> str:
    """A component's share of the variance, which is never quite nothing."""
    return numeral(share, ".1%") if share >= 0.0005 else f"<{numeral(0.001, '.1%')}"


def component_title(name: str, share: float | None) -> str:
    return name if share is None else f"{name} ({share_text(share)})"


class Note(Formatter):
    """An analysis's sentence for under a chart. Its numbers become text only when that is drawn."""

    def __init__(self, template: str, *values: object) -> None:
        self.template, self.values = template, values

    def __str__(self) -> str:
        return self.format(self.template, *self.values)

    def format_field(self, value: Any, pattern: str) -> str:
        return numeral(value, pattern) if pattern else str(value)


def is_format(pattern: str) -> bool:
    return bool(pattern and _FORMAT.fullmatch(pattern))


def formatted(value: float, pattern: str) -> str:
    """A number in one of d3's formats, which ticks and scales have."""
    parts = _FORMAT.fullmatch(pattern)
    assert parts is not None
    kind, comma, size, suffix = parts["type"] or "g", parts["comma"] or "", abs(value), ""
    digits = int(parts["digits"] or (6 if parts["type"] else 12))
    if kind == "%":
        size, kind, suffix = size * 100, "f", "%"
    if kind in "grs":
        digits = max(digits, 1)
        size = float(f"{size:.{digits}g}")
        power = math.floor(math.log10(size or 1))
        if kind == "s":
            thousands = int(np.clip(power // 3, -8, 8))
            size, power = size / 1000.0**thousands, power - 3 * thousands
            suffix = _PREFIXES[thousands + 8].strip()
        fixed = kind != "g" or -7 < power < digits
        kind, digits = ("f", max(digits - 1 - power, 0)) if fixed else ("e", digits - 1)
    text = format(size, f"{comma}.0f" if kind == "d" else f"{comma}.{digits}{kind}")
    text = re.sub(r"(?<=e[-+])0", "", text)
    if parts["trim"] or not parts["type"]:
        text = re.sub(r"(\.\d*?[1-9])0+(?=e|$)|\.0+(?=e|$)", r"\1", text)
    negative = value < 0 and re.search("[1-9]", text.partition("e")[0])
    text = _local((parts["symbol"] or "") + text + suffix)
    if negative:
        return f"({text})" if parts["sign"] == "(" else f"−{text}"
    return f"+{text}" if parts["sign"] == "+" else text


def p_text(p: float) -> str:
    """A p-value to two digits, with a power of ten if it is tiny."""
    if p >= 1e-4 or p == 0:
        return formatted(p, ".2r" if 0 < p < 0.995 else "d")
    digits, _, power = formatted(p, ".1e").partition("e")
    return f"{digits} × 10{power.translate(_RAISED)}"


def stars(p_values: Floats) -> list[str]:
    return ["*" * int(count) for count in (p_values[:, None] < _STARS).sum(axis=1)]


def stars_key(name: str = "p") -> str:
    return ", ".join(f"{'*' * k} {name} < {formatted(p, '~r')}" for k, p in enumerate(_STARS, 1))
