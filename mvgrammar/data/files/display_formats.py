"""Dates and times in SPSS, Stata and SAS files: numbers that only a display format marks."""

import datetime
import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import count, quote, warn

_DAY = 86_400  # seconds
_ORIGINS = {"SPSS": "1582-10-14", "Stata": "1960-01-01", "SAS": "1960-01-01"}
# What a number counts under each package's formats. The first pattern that matches decides.
_UNITS = {
    "SPSS": {
        "seconds": r"([AEJS]?DATE|DATETIME|YMDHMS|QYR|MOYR|WKYR)[\d.]*",
        "clock": r"TIME[\d.]*",
    },
    "Stata": {
        "clock ms": r"%-?t[cC]([Hh][Hh]|MM|mm|SS|ss|\.s+|[aApP]\.?[mM]\.?|[:._ ])+",
        "ms": r"%-?tc.*",
        "leap ms": r"%-?tC.*",
        "days": r"%-?t?d.*",
        "weeks": r"%-?tw.*",
        "months": r"%-?tm.*",
        "quarters": r"%-?tq.*",
        "halves": r"%-?th.*",
    },
    "SAS": {
        "seconds": r"(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|EURDFDT"
        r"|(E|B|IS)8601D[NTXZ]|NLDATM[A-Z]*)[\d.]*",
        "clock": r"(TIME|TIMEAMPM|TOD|HHMM|(E|B|IS)8601T[MXZ]|NLTIME)[\d.]*",
        "days": r"((DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|DATE|DAY|DOWNAME|JULDAY|JULIAN"
        r"|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|(WEEK|WORD)DAT[EX]|WEEK(DAY|U|V|W)|MINGUO|NENGO"
        r"|(E|B|IS)8601DA|NLDATE[A-Z]*|EURDF(DD|DE|DN|DWN|MN|MY|WDX|WKX))[\d.]*",
    },
}
_MONTHS = {"months": 1, "quarters": 3, "halves": 6}
# The months that began after a leap second, which Stata's %tC counts.
_LEAPS = (
    "1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 "
    "1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 "
    "2006-01 2009-01 2012-07 2015-07 2017-01"
)


def displayed(name: Hashable, values: Floats, pattern: str, package: str) -> Any:
    """Numbers as their format shows them: as dates, as a list of times of day, or as they are."""
    pattern = pattern if package == "Stata" else pattern.upper()
    unit = next((u for u, known in _UNITS[package].items() if re.fullmatch(known, pattern)), None)
    if unit is None:
        return values
    origin = np.datetime64(_ORIGINS[package], "s")
    # The bound is far beyond any date, and keeps the arithmetic finite.
    seconds = _seconds(values.clip(-1e18, 1e18), unit, origin)
    if unit.startswith("clock"):
        if not ((seconds < 0) | (seconds >= _DAY)).any():
            return list(map(_time_of_day, seconds))
        # In Stata and SAS a whole moment may be shown by its time alone.
        if package == "SPSS" or np.nanmax(np.abs(seconds)) < 366 * _DAY:
            return seconds
    first, end = _since(origin, np.array(["0001", "10000"], "datetime64[Y]"))
    if (wild := (seconds < first) | (seconds >= end)).any():
        warn(
            f"Read {count(int(wild.sum()), 'date')} of {quote(name)} as missing, for lying outside "
            f"the years 1 to 9999. The first is in row {wild.argmax() + 1:,}."
        )
    seconds = np.where(wild, np.nan, seconds)
    whole = np.floor(seconds)
    fractions = np.rint((seconds - whole) * 1e6).astype("timedelta64[us]")
    return origin + whole.astype("timedelta64[s]") + fractions


def _seconds(values: Floats, unit: str, origin: np.datetime64) -> Floats:
    if unit == "weeks":  # Stata's year has 52, and the last is longer
        years, weeks = np.divmod(np.floor(values), 52)
        return np.asarray(_seconds(12 * years, "months", origin) + weeks * 7 * _DAY)
    if unit in _MONTHS:
        months = (np.floor(values) * _MONTHS[unit]).clip(-1e6, 1e6).astype("timedelta64[M]")
        return _since(origin, origin.astype("datetime64[M]") + months)
    if unit == "leap ms":
        leaps = _since(origin, np.array(_LEAPS.split(), "datetime64[M]"))
        passed = np.searchsorted(leaps + np.arange(len(leaps)), values / 1000, "right")
        return np.asarray(values / 1000 - passed)
    if unit == "days":
        return np.floor(values) * _DAY
    return values / 1000 if unit.endswith("ms") else values


def _since(origin: np.datetime64, moments: Any) -> Floats:
    return np.asarray((moments.astype("datetime64[s]") - origin) / np.timedelta64(1, "s"))


def _time_of_day(seconds: float) -> str | None:
    if np.isnan(seconds):
        return None
    return str((datetime.datetime.min + datetime.timedelta(seconds=seconds)).time())
