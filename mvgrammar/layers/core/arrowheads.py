"""Arrowheads, which Vega-Lite lacks."""

from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

ARROWHEAD = "M0,0L0.72,2L-0.72,2Z"


def arrowheads(x: Floats, y: Floats, across: Floats, up: Floats, width: float, **look: Any) -> Mark:
    """Heads with their tips at these points, for shafts that run so many pixels and are so wide."""
    angle, side = np.degrees(np.arctan2(across, up)) % 360, np.hypot(across, up)
    return Mark(
        "point",
        x=x,
        y=y,
        shape=ARROWHEAD,
        angle=angle,
        size=np.clip(side, 1, theme.scaled(5 + 2.8 * width)) ** 2,
        **look,
    )
