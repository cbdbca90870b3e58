"""Columns' names as an axis: numbers or dates if they all are, such as wavelengths, else levels."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from mvgrammar.data.columns import as_column, kind_of
from mvgrammar.data.text import distinct, text_of
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.scale import Scale


def sequence_of(
    names: Sequence[Hashable], title: Hashable | None, scales: Scales, as_levels: bool = False
) -> Scaled:
    """A row for each name. Its scale is that of the `title`, or of "variable"."""
    name, texts = "variable" if title is None else title, [text_of(each) for each in names]
    series = pd.Series(list(names), name=name, dtype=object).infer_objects()
    if kind_of(series) == "category":
        numbers = pd.to_numeric(pd.Series(texts, name=name), errors="coerce")
        dates = pd.to_datetime(pd.Series(texts, name=name), format="ISO8601", errors="coerce")
        series = next((each for each in (numbers, dates) if each.notna().all()), series)
    label = "Variable" if title is None else None
    as_levels = as_levels or scales[name].kind in ("nominal", "ordinal")
    if kind_of(series) != "category" and series.is_unique and not as_levels:
        return scales.numbers(as_column(series), label)
    titles, places = tuple(distinct(map(scales.title, names))), np.arange(len(names), dtype=float)
    return Scaled(
        name,
        "category",
        places,
        titles,
        scale=Scale(title=scales[name].title),
        label=label,
        names=tuple(texts),
    )
