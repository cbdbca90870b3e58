"""Too many rows for points, as images of their density."""

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.colors import CATEGORIES, rgb_colors
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.marks import Mark

MOST_OUTLIERS, MOST_COMPACT_OUTLIERS = 400, 60
# Any fainter, and a cell's colour could not be found in the legend.
_FAINTEST_MEAN = 0.6


def cloud(panel: Panel, frame: Frame) -> tuple[list[Mark], Ints]:
    """Images of the crowd, and the isolated rows that they leave to be drawn as points."""
    x, y = frame.to_pixels(*panel.positions)
    rows = np.flatnonzero(np.isfinite(x + y))
    if not rows.size:
        return [], rows
    x, y, codes = x[rows], y[rows], panel.codes[rows]
    present = np.flatnonzero(np.bincount(codes))
    groups = [np.flatnonzero(codes == code) for code in present]
    most = MOST_COMPACT_OUTLIERS if panel.compact else MOST_OUTLIERS
    lone = raster.isolated(x, y, groups, frame.width, frame.height, most)
    crowded = np.ones(len(rows), dtype=bool)
    crowded[lone] = False
    groups = [group[crowded[group]] for group in groups]

    side = raster.cell_side(frame.width, frame.height, len(rows), len(groups))
    cells = raster.Cells.of(x, y, frame.width, frame.height, side)
    means = None
    if panel.color is not None and not panel.grouped:
        values = panel.color.values[rows]
        known = groups[0][np.isfinite(values[groups[0]])]
        means = ratio(cells.totals(known, values[known]), cells.totals(known))
    return [images(panel, frame, present, list(map(cells.totals, groups)), means)], rows[lone]


def images(
    panel: Panel, frame: Frame, codes: Ints, counts: list[Floats], means: Floats | None
) -> Mark:
    """An image for each group's grid of counts. A numeric colour shows each cell's mean."""
    color: Keyed | None = None
    if panel.color is None or panel.key is None:
        layers = [raster.pixels(rgb_colors(CATEGORIES)[0], raster.opacities(counts[0]))]
    elif means is None:
        palette, color = panel.key.rgb(codes), panel.key(codes)
        layers = list(map(raster.pixels, palette, raster.dealt(counts)))
    else:
        low, high = panel.key.scale["domain"]
        # A hundred shades keep the image small.
        rgb = panel.key.rgb(low + ((means - low) / (high - low)).round(2) * (high - low))
        color = panel.key(low)
        layers = [raster.pixels(rgb, raster.opacities(counts[0], _FAINTEST_MEAN))]
    corners = {"x": frame.x[0], "x2": frame.x[1], "y": frame.y[1], "y2": frame.y[0]}
    # An image ignores its colour, which is there for the legend and its clicks.
    return Mark("image", url=list(map(png_url, layers)), color=color, tooltip=(), **corners)
