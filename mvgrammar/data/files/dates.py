"""Dates as people write them."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.files.grid import Texts, matches
from mvgrammar.data.files.shapes import Shapes
from mvgrammar.data.files.spellings import ParsedTexts

_MONTHS = (
    "jan(?:uary)?", "feb(?:ruary)?", "mar(?:ch)?", "apr(?:il)?", "may", "june?", "july?",
    "aug(?:ust)?", "sep(?:t|tember)?", "oct(?:ober)?", "nov(?:ember)?", "dec(?:ember)?",
)  # fmt: skip
_MONTH = f"(?i:({'|'.join(_MONTHS)}))" + r"\.?"
_DAY, _YEAR = r"(\d\d?)(?:st|nd|rd|th)?", r"(\d{4}|\d\d)"
_TIME = r"((?:T|,? +)\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[AaPp][Mm]|Z|UTC|[-+]\d\d(?::?\d\d)?)?)?"

# Each spelling, and how to put its year, month and day in order.
_SURE = {
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)": r"\1-\2-\3\4",
    rf"{_DAY}[-/. ]+{_MONTH}[-/, ]+{_YEAR}": r"\3-\2-\1\4",
    rf"{_MONTH} {_DAY},? (\d{{4}})": r"\3-\1-\2\4",
}
# With points and a short year, only the padded form is a date: 1.2.10 is a version.
_EITHER = [
    r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})",
    r"(\d\d?)/(\d\d?)/(\d\d)",
    r"(\d\d)\.(\d\d)\.(\d\d)",
]
_ORDERS = {"day-first": r"\3-\2-\1\4", "month-first": r"\3-\1-\2\4"}
DATE = f"(?:{'|'.join([*_SURE, *_EITHER])}){_TIME}"


@dataclass(frozen=True, eq=False)
class Dates:
    """A column's distinct texts, read with the day first and with the month first."""

    shapes: Shapes
    readings: dict[str, ParsedTexts]

    @classmethod
    def of(cls, shapes: Shapes) -> Self:
        if not shapes.match(f"(?:{'|'.join(_EITHER)}){_TIME}").any():
            return cls(shapes, dict.fromkeys(_ORDERS, _read(shapes, "day-first")))
        return cls(shapes, {order: _read(shapes, order) for order in _ORDERS})

    def order(self) -> str | None:
        """The order that more of the texts need. Dates with points have the day first."""
        days, months = (reading.fits.sum() for reading in self.readings.values())
        if days != months:
            return "day-first" if days > months else "month-first"
        return "day-first" if self.shapes.match(r"\d\d?\.\d\d?\..*").any() else None

    def doubtful(self) -> str | None:
        """A text that the two orders read differently."""
        day, month = self.readings.values()
        differ = np.flatnonzero(day.fits & month.fits & (day.values != month.values))
        return str(self.shapes.texts[int(differ[0])]) if differ.size else None

    def short_year(self) -> str | None:
        """A text whose century is a guess."""
        short = self.shapes.match(rf"\d\d?[-/. ]+\w+[-/., ]+\d\d{_TIME}")
        return str(self.shapes.texts[int(np.argmax(short))]) if short.any() else None


def _read(shapes: Shapes, order: str) -> ParsedTexts:
    if shapes.match(r"[1-9]\d{3}-\d\d-\d\d([T ]\d\d:\d\d:\d\d)?").all():
        with suppress(pa.ArrowInvalid):  # Arrow is the faster, but doesn't say which text failed
            moments = pd.DatetimeIndex(np.asarray(shapes.texts.cast(pa.timestamp("us"))))
            return ParsedTexts(moments, np.ones(len(moments), dtype=bool))
    if shapes.match(r"\d{4}-\d\d-\d\d([T ][\d:.]+)?").all():  # nothing to rewrite
        moments = _moments(shapes.texts)
        return ParsedTexts(moments, np.asarray(moments.notna()))
    iso = pc.if_else(shapes.match(DATE), shapes.texts, None)
    for pattern, ordered in (_SURE | dict.fromkeys(_EITHER, _ORDERS[order])).items():
        # The "=" keeps a later pattern from matching what an earlier one has put in order.
        iso = pc.replace_substring_regex(iso, f"^{pattern}{_TIME}$", f"={ordered}")
    rewrites = [(r"^=(69|[7-9]\d)-", r"=19\1-"), (r"^=(\d\d)-", r"=20\1-"), ("^=", "")]
    if matches(iso, r".*-\pL.*").any():
        rewrites += [(f"-(?i:{name})-", f"-{n}-") for n, name in enumerate(_MONTHS, 1)]
    rewrites += [(",? +", " "), (" ?UTC$", "Z"), (r" 12(:.*?) ?[AaPp][Mm]$", r" 0\1")]
    afternoon = matches(iso, r".* (0?\d|1[0-2]):.*[Pp][Mm]")
    for pattern, replacement in [*rewrites, (" ?[AaPp][Mm]$", "")]:
        iso = pc.replace_substring_regex(iso, pattern, replacement)
    moments = _moments(iso) + pd.to_timedelta(afternoon * 12, unit="h")
    return ParsedTexts(moments, np.asarray(moments.notna()))


def _moments(iso: Texts) -> pd.DatetimeIndex:
    texts = pd.Index(iso.to_pandas())
    parse: Any = partial(pd.to_datetime, texts, format="ISO8601", errors="coerce", cache=False)
    try:
        with warnings.catch_warnings(action="error", category=FutureWarning):  # pandas 2 only warns
            return pd.DatetimeIndex(parse())
    except (ValueError, FutureWarning):  # several offsets, as across a change to summer time
        return pd.DatetimeIndex(parse(utc=True))
