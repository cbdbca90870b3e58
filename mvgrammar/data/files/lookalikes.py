"""Numeric columns that an analysis would wrongly take for measurements."""

import re

import numpy as np
import pandas as pd

from mvgrammar.data.errors import quote, warn
from mvgrammar.data.files.spellings import TOTAL

_NAMES_A_DATE = re.compile(r"(?i)(^|[^a-z])(date|datum|fecha|born|dob)($|[^a-z])|birth.?da")
# Spreadsheets count days from here, which puts 1927 to 2064 at five digits.
_DAY_ZERO = pd.Timestamp("1899-12-30")
_SERIAL_DAYS = (10_000, 60_000)


def report_lookalikes(table: pd.DataFrame) -> None:
    numbers = table.select_dtypes("number")
    if numbers.empty:
        return
    for name in filter(_NAMES_A_DATE.search, numbers.columns):
        days = numbers[name].dropna()
        if len(days) and days.between(*_SERIAL_DAYS).all():
            first = _DAY_ZERO + pd.Timedelta(days=days.iloc[0])
            warn(
                f"The column {quote(name)} was read as numbers, but may be a spreadsheet's dates: "
                f"{days.iloc[0]:g} would be {first:%Y-%m-%d}. If so, format it as dates there, "
                f"or pass text={quote(name)}."
            )
    last, others = numbers.columns[-1], numbers.iloc[:, :-1]
    if TOTAL.fullmatch(last) and others.shape[1] > 1:
        finite = others.where(np.isfinite(others))
        if np.allclose(finite.sum(axis=1), numbers[last], rtol=1e-3):
            warn(
                f"The column {quote(last)} is the sum of the other numbers. "
                f"To keep it out of an analysis, pass text={quote(last)}."
            )
