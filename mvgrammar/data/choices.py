"""Columns of yes and no, as a question with several choices leaves them."""

from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.text import text_of

_YES = {"true", "1", "yes", "y", "checked", "selected", "x"}
_NO = {"false", "0", "no", "n", "unchecked", "not selected", ""}


def choices_of(series: "pd.Series[Any]") -> Floats | None:
    """1 for yes, 0 for no and NaN for no answer; None if the column holds anything else.

    Where the only answer is yes, a gap is no: many surveys leave a box that isn't ticked empty.
    """
    codes, values = pd.factorize(series)
    words = [text_of(value).strip().casefold() for value in values]
    if not words or not set(words) <= _YES | _NO:
        return None
    gap = 0 if set(words) <= _YES else np.nan
    return np.array([*(float(word in _YES) for word in words), gap])[codes]
