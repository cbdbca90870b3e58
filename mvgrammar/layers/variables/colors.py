"""The colours of a fit's variables."""

from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.results.space import Vectors
from mvgrammar.data.errors import DataError, check_choice, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.matching import matched
from mvgrammar.layers.core.looks import Styled
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.shading import shading
from mvgrammar.settings import colors
from mvgrammar.settings.colors import color_of, is_color
from mvgrammar.settings.theme import Color, theme

# Dark enough throughout for a name to be read in.
_RAMP = ("#e8923a", "#d9532c", "#9c1458", "#3b0f70")
_ON_DARK = ("#b873d9", "#f1605d", "#feb078", "#fcfdbf")


def variable_colors(layer: Styled, panel: Panel, usual: Color | None = None) -> Any:
    """A colour for all the variables, or one for each, from the layer's `color`."""
    vectors, color, scales = panel.variables(layer), layer.color, panel.scales
    if usual is None:
        # Red stands out from plain points, but would pass for one of several colours.
        usual = theme.variables if panel.color is None else theme.ink
    if isinstance(color, str) and color in ("contribution", "cos2"):
        shares = {"contribution": 100 * vectors.contribution, "cos2": vectors.quality}[color]
        if color == "cos2" and vectors.unseen:
            warn(
                "color='cos2' is of the table that the coordinates give, and overstates the "
                "data's. For those, use mv.ordination(rows).add_variables(data)."
            )
        if not shares.any():
            raise DataError(f"color={color!r} needs variables that made these axes. Use 'cos2'.")
        scales.colored_by(color)
        column = scales.computed(color, shares, {"cos2": "cos²"}.get(color, "Contribution (%)"))
        # A matrix shows each variable on many planes, which one key must serve.
        ends = (0, 1 if color == "cos2" else 100) if panel.compact and panel.whole is None else None
        low, high = ends or (np.nanmin(column.values), np.nanmax(column.values))
        return scales.once(
            ("variables", color),
            lambda: shading(column, low, high, usual=_ON_DARK if theme.dark else _RAMP),
        )(column.values)
    if isinstance(color, Mapping | pd.Series):
        return scales.once(("variables", id(color)), lambda: _by_variable(color, vectors, scales))
    if isinstance(color, str) and get_close_matches(color, ["contribution", "cos2"]):
        check_choice("color", color, ("contribution", "cos2"))
    return layer.tint(usual)


def _by_variable(given: Any, vectors: Vectors, scales: Scales) -> Any:
    """Groups or numbers, through a key, or else colours as they are."""
    if isinstance(given, Mapping):
        vectors.find(list(given), "color")
    table = pd.DataFrame(index=label_index(vectors.names))
    [series] = matched(
        given, table, "color", "variable", lacking="allow", unnamed="Variables"
    ).columns()
    if all(map(is_color, series.dropna())):
        return np.array([colors.GAP if pd.isna(own) else color_of("color", own) for own in series])
    scales.colored_by(series.name)
    column = scales.column(series, "color")
    return scales.key("color", column)(column.values)


def with_titles(vectors: Vectors, scales: Scales) -> Vectors:
    """The variables under the titles of their scales."""
    return replace(vectors, named=scales.title)
