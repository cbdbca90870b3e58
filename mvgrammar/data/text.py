"""Users' names and values as one line of text."""

import datetime
import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

MISSING = "(missing)"
OTHER = "(other)"

_BREAKS = re.compile(r"[\t\n\v\f\r\x85\u2028\u2029]+")
_FORBIDDEN_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Replace the characters that XML forbids: one of them aborts the SVG renderer."""
    return _FORBIDDEN_IN_XML.sub("\ufffd", text)


def text_of(value: object) -> str:
    """How a name, level or cell reads in a chart."""
    if isinstance(value, str):
        return value if value.isprintable() else printable(_BREAKS.sub(" ", value))
    if type(value) is int:
        return str(value)
    if isinstance(value, tuple):
        return " / ".join(text for text in map(text_of, value) if text)
    if value is None or value is pd.NA or value is pd.NaT:
        return MISSING
    if isinstance(value, float | np.floating):
        digits = 7 if isinstance(value, np.float32) else 15
        return MISSING if np.isnan(value) else f"{value:.{digits}g}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value).partition(" ")[0]  # `date()` stops at the year 9999
    return text_of(str(value))


def distinct(texts: Iterable[str]) -> list[str]:
    """Number the repeats, so that different things never share a name: a, a (2), a (3)."""
    texts = list(texts)
    taken = set(texts)
    last: dict[str, int] = {}
    result = []
    for text in texts:
        name = text
        while text in last and name in taken:
            last[text] += 1
            name = f"{text} ({last[text]})"
        last.setdefault(text, 1)
        taken.add(name)
        result.append(name)
    return result
