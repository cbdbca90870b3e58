"""Too many rows for points, as images of their density."""

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.colors import GAP, rgb_colors
from mvgrammar.settings.theme import ROWS, theme
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.marks import Mark

MOST_OUTLIERS, MOST_COMPACT_OUTLIERS = 400, 60
# Any fainter, and a cell's colour could not be found in the legend.
_FAINTEST_MEAN = 0.6
_MOST_BEHIND = 6000


def cloud(panel: Panel, frame: Frame) -> tuple[list[Mark], Ints]:
    """Images of the crowd, and the isolated rows that they leave to be drawn as points."""
    x, y = frame.to_pixels(*panel.positions)
    rows = np.flatnonzero(frame.holds(*panel.positions))
    if not rows.size:
        return [], rows
    x, y, codes = x[rows], y[rows], panel.codes[rows] * (panel.color is not None)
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
        paint = panel.paint()
        rgb = rgb_colors([paint if isinstance(paint, str) else ROWS])[0]
        layers = [raster.pixels(rgb, raster.opacities(np.sum(counts, axis=0)))]
    elif means is None:
        palette, color = panel.key.rgb(codes), panel.key(codes)
        layers = list(map(raster.pixels, palette, raster.dealt(counts)))
    else:
        domain = [0, 0] if panel.key.levels else panel.key.scale["domain"]
        low, step = domain[0], (domain[-1] - domain[0]) / 100
        # A hundred shades keep the image small.
        rgb = panel.key.rgb(low + np.rint((means - low) / step) * step if step else means)
        color = panel.key(low)
        layers = [raster.pixels(rgb, raster.opacities(counts[0], _FAINTEST_MEAN))]
    # An image ignores its colour, which is there for the legend and its clicks.
    return Mark("image", url=list(map(png_url, layers)), color=color, tooltip=(), **_corners(frame))


def backdrop(panel: Panel, frame: Frame, panels: int) -> Mark:
    """The rows of a map's other facets, faintly. Where those are many, an image of all rows."""
    whole, look = panel.all, {"color": theme.line, "opacity": 0.3}
    if panel.places is None or type(whole) is not Panel or len(whole.rows) * panels > _MOST_BEHIND:

        def picture() -> str:
            opacity = 0.45 * raster.opacities(panel.density(frame), 0.5)
            return png_url(raster.pixels(rgb_colors([GAP])[0], opacity))

        return Mark("image", url=whole.once(("backdrop", frame), picture), **_corners(frame))
    x, y = (np.delete(values, panel.places) for values in whole.positions)
    return Mark("point", x=x, y=y, size=12, tooltip=(), **look)


def _corners(frame: Frame) -> Json:
    return {"x": frame.x[0], "x2": frame.x[1], "y": frame.y[1], "y2": frame.y[0]}
