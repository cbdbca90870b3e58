"""Round moments on the calendar, and their text. Moments are milliseconds since 1970."""

import datetime
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import quote, warn
from mvgrammar.data.locales import LOCALE
from mvgrammar.layout.ticks import multiples

_SECOND, DAY = 1000, 86_400_000
_MONTH = 365.2425 * DAY / 12
_FIRST_MONDAY = 4 * DAY
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Step:
    """A round length of time. From a month up, its multiples follow the calendar."""

    length: float

    def between(self, low: float, high: float) -> Floats:
        if self.length < _MONTH:
            start = _FIRST_MONDAY if self.length > 2 * DAY else 0
            return multiples(low - start, high - start, self.length) + start
        # Months count from year 0, so that centuries are round.
        first, last = (moment / _MONTH + 1970 * 12 for moment in (low, high))
        months = multiples(first - 1, last + 1, round(self.length / _MONTH)) - 1970 * 12
        moments = months.astype("int64").astype("datetime64[M]").astype("datetime64[ms]")
        found = moments.astype("int64").astype(float)
        return found[(found >= low) & (found <= high)]

    def labels(self, moments: Floats) -> list[list[str]]:
        """Each moment's lines. A second line gives the year or the day, where that changes."""
        lines, last = [], ""
        for text in moment_texts(moments, "ms"):
            label, context = self._parts(text)
            lines.append([label] if context == last else [label, context])
            last = context
        return lines

    def _parts(self, text: str) -> tuple[str, str]:
        date, time = text.split(" ")
        year, month, day = date.rsplit("-", 2)
        calendar = _calendar()
        name = calendar.get("shortMonths", _MONTHS)[int(month) - 1]
        day_first = re.match(r"%-?[de](\.?)", calendar.get("date", ""))
        day = f"{int(day)}{day_first[1]} {name}" if day_first else f"{name} {int(day)}"
        if self.length >= 12 * _MONTH:
            return year, ""
        if self.length >= DAY:
            return name if self.length >= _MONTH else day, year
        digits = 5 if self.length >= 60 * _SECOND else 8 if self.length >= _SECOND else 12
        return time[:digits], day


def steps(least: float) -> Iterator[Step]:
    """Ever longer round steps, from the first that is at least so long."""
    lengths = [
        *(1, 2, 5, 10, 20, 50, 100, 200, 500),
        *(unit * n for unit in (_SECOND, 60 * _SECOND) for n in (1, 2, 5, 15, 30)),
        *(3600 * _SECOND * n for n in (1, 2, 3, 6, 12, 24, 48, 168, 336)),
        *(_MONTH * n for n in (1, 2, 3, 6)),
        *(12 * _MONTH * n * 10**power for power in range(9) for n in (1, 2, 5)),
    ]
    return (Step(length) for length in lengths if length >= least)


def resolution(moments: Floats) -> float:
    """The year, month or day on whose starts all the moments fall; else a millisecond."""
    exact = moments.astype("int64").astype("datetime64[ms]")
    finest = 1.0
    for unit, length in (("D", DAY), ("M", _MONTH), ("Y", 12 * _MONTH)):
        if (exact != exact.astype(f"datetime64[{unit}]")).any():
            break
        finest = length
    return finest


def moment_texts(moments: Floats, unit: str = "auto", pattern: str | None = None) -> list[str]:
    """Moments in a strftime pattern, or in ISO form: to a NumPy unit or as finely as each needs."""
    exact = np.array([math.floor(moment) for moment in moments], dtype="datetime64[ms]")
    # Python's dates end with the year 9999.
    if pattern and not any(isinstance(moment, int) for moment in exact.tolist()):
        return [_in_pattern(moment, pattern) for moment in exact.tolist()]
    texts = np.datetime_as_string(exact, unit)  # type: ignore[call-overload]
    return [text.replace("T", " ") for text in texts.tolist()]


def _calendar() -> Json:
    locale = LOCALE.get()
    if locale is not None and locale.time is None:
        warn(f"locale={quote(locale.name)} has no names of months, so dates are in English.")
    return (locale and locale.time) or {}


def _in_pattern(moment: datetime.datetime, pattern: str) -> str:
    names = {}
    if calendar := _calendar():
        month, day = moment.month - 1, moment.isoweekday() % 7
        names = {"%b": calendar["shortMonths"][month], "%B": calendar["months"][month]}
        names |= {"%a": calendar["shortDays"][day], "%A": calendar["days"][day]}
    return moment.strftime(re.sub("%.", lambda code: names.get(code[0], code[0]), pattern))
