"""Too many rows for points, as images of their density."""

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.layers.protocol import Panel
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.colors import CATEGORIES, GAP, SEQUENTIAL, level_colors, ramp, rgb_colors
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.marks import Mark

MOST_OUTLIERS, MOST_COMPACT_OUTLIERS = 400, 60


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
    opacities = raster.blended([cells.totals(group) for group in groups])
    layers: list[tuple[raster.Colors, Floats, Keyed | None]]
    if panel.color is None or panel.key is None:
        layers = [(rgb_colors(CATEGORIES)[0], opacities[0], None)]
    elif panel.grouped:
        palette = rgb_colors(level_colors(panel.color.levels))[present]
        layers = list(zip(palette, opacities, map(panel.key, present), strict=True))
    else:
        low, high = panel.key.scale["domain"]
        shares = (panel.color.values[rows] - low) / (high - low)
        layers = [(_mean_colors(cells, groups[0], shares), opacities[0], panel.key(low))]
    corners = {"x": frame.x[0], "x2": frame.x[1], "y": frame.y[1], "y2": frame.y[0]}
    # An image ignores its colour, which is there for the legend and its clicks.
    images = [
        Mark("image", url=png_url(raster.pixels(rgb, opacity)), color=color, tooltip=(), **corners)
        for rgb, opacity, color in layers
    ]
    return images, rows[lone]


def _mean_colors(cells: raster.Cells, points: Ints, shares: Floats) -> raster.Colors:
    known = points[np.isfinite(shares[points])]
    counts = cells.totals(known)
    means = cells.totals(known, shares[known]) / np.maximum(counts, 1)
    return np.where(counts[..., None] > 0, ramp(SEQUENTIAL, means.round(2)), rgb_colors([GAP]))
