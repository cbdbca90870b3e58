"""Lengths on paper, such as "85mm" and "7pt", as pixels. An inch is 96 of them, as in CSS."""

import re
from typing import TypeAlias, cast

from mvgrammar.data.errors import DataError, check_number, quote

PER_INCH = 96
_PIXELS = {"mm": PER_INCH / 25.4, "cm": PER_INCH / 2.54, "in": PER_INCH, "pt": PER_INCH / 72}
_PIXELS["px"] = 1
_LENGTH = re.compile(r"\s*(\d+\.?\d*|\.\d+)\s*(mm|cm|in|pt|px)\s*")

Length: TypeAlias = float | str


def pixels_of(argument: str, length: object, low: float, high: float) -> float:
    """A number of pixels, or a length with its unit, if it is from `low` to `high` pixels."""
    if not isinstance(length, str):
        check_number(argument, length, low, high)
        return cast(float, length)
    if not (found := _LENGTH.fullmatch(length)):
        raise DataError(
            f"{argument}={quote(length)} must be a number of pixels, or a length in "
            f"{', '.join(_PIXELS)}, such as '85mm' or '7pt'."
        )
    unit = _PIXELS[found[2]]
    if not low <= float(found[1]) * unit <= high:
        limits = f"{low / unit:.3g} to {high / unit:.4g} {found[2]}"
        raise DataError(f"{argument}={quote(length)} must be from {limits}.")
    return float(found[1]) * unit


def is_on_paper(length: object) -> bool:
    return isinstance(length, str) and not length.strip().endswith("px")
