"""Legends inside a frame, in a corner that the marks leave empty."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.furniture import Placed, at_corner
from mvgrammar.spec.legends import Legend


def cornered(legends: Sequence[Legend], sheet: Sheet) -> list[Placed]:
    """A lone legend in the sheet's empty corner, if it fits there."""
    if sheet.vacant is None or len(legends) != 1:
        return []
    corner, side = sheet.vacant
    side -= theme.scaled(4)
    level = (replace(legends[0], room=theme.scaled(room)) for room in (120, 100, 80, 60))
    for legend in (legends[0], *level):
        if sum(legend.size) <= side:
            x, y = map(math.floor, sheet.size - legend.size)
            return [(legend, at_corner(np.array([x, 0] if corner == "top right" else [0, y])))]
    return []
