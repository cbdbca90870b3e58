"""Too many rows for points, as images of their density."""

from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.layers.core.guides import Guide
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.raster import Grain
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.frames import is_cropped
from mvgrammar.scales.shading import shading
from mvgrammar.settings import colors
from mvgrammar.settings.colors import GAP, rgb_colors
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import ROWS, theme
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

MOST_OUTLIERS, MOST_COMPACT_OUTLIERS = 400, 60
# Any fainter, and a cell's colour could not be found in the legend.
_FAINTEST_MEAN = 0.55
# Colours are mixed over a wider spot than density is, or chance would speckle them.
_MIXING = 2.2
_CROWDED = 0.985
_MOST_BEHIND = 6000


def cloud(panel: Panel, frame: Frame, highest: bool = False) -> tuple[list[Mark], Ints]:
    """Images of the crowd, and the isolated rows that they leave to be drawn as points.

    A numeric colour shows each spot's mean, or its `highest` value.
    """
    x, y = frame.to_pixels(*panel.positions)
    rows = np.flatnonzero(
        frame.holds(*panel.positions) if is_cropped([panel.x, panel.y]) else np.isfinite(x + y)
    )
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

    # A key serves all of a chart's panels, so they have one grain.
    grain = panel.scales.once(
        ("grain", frame.width, frame.height),
        lambda: Grain.of(
            frame.width, frame.height, len(rows), len(groups) * (4 if panel.compact else 1)
        ),
    )
    cells = raster.BinnedPoints.of(x, y, frame.width, frame.height, grain.side)
    shades = None
    if panel.color is not None and not panel.grouped:
        values = panel.color.values[rows]
        known = groups[0][np.isfinite(values[groups[0]])]
        if highest:
            shades = grain.highest(cells.highest(known, values[known]))
        else:
            shades = grain.means(cells.totals(known, values[known]), cells.totals(known))
    counts = list(map(cells.totals, groups))
    return images(panel, frame, grain, present, counts, shades, highest), rows[lone]


def images(
    panel: Panel,
    frame: Frame,
    grain: Grain,
    codes: Ints,
    counts: list[Floats],
    shades: Floats | None,
    bold: bool = False,
) -> list[Mark]:
    """An image for each group's grid of counts, or in print one for all.

    A numeric colour has a grid of `shades`. A `bold` image doesn't fade where the rows are few, and
    so needs no key of densities.
    """
    overlaps, paint = grain.overlaps(reduce(np.add, counts)), panel.plain or theme.rows
    faintest = raster.FAINTEST if shades is None else raster.BOLDEST if bold else _FAINTEST_MEAN
    ink = "#555555" if panel.key else paint if isinstance(paint, str) else ROWS
    # Where hues tell nothing, the ink deepens with density too.
    inks = [ink, ink, ink] if panel.key else _deepening(ink)
    key = panel.scales.once(
        ("density", frame.width, frame.height),
        lambda: _density_key(panel, overlaps, inks, faintest),
    )
    opacity = raster.opacities(overlaps, 10 ** key.scale["domain"][-1], faintest)
    # An image ignores its colour and stroke, which are there for the legends and their clicks.
    look: Json = {
        "stroke": None if bold else key(0),
        "smooth": not grain.is_fine,
        **_corners(frame),
    }
    if panel.key is None:
        rgb = colors.ramp(inks, raster.shades(opacity) / raster.BOLDEST)
        return [Mark("image", url=partial(_url, rgb, opacity), **look)]
    if shades is not None:
        domain = [0, 0] if panel.key.levels else panel.key.scale["domain"]
        step = (domain[-1] - domain[0]) / 48
        # Few shades keep the image small.
        shades = domain[0] + np.rint((shades - domain[0]) / step) * step if step else shades
        url = partial(_url, panel.key.rgb(shades), opacity)
        return [Mark("image", url=url, color=panel.key(domain[0]), **look)]
    # In print no click can fade a group, and the converter takes long over each image.
    mix, shown = (_one_url, codes[:1]) if theme.resolution > 1 else (_url_for_each, codes)
    urls = partial(mix, panel.key.rgb(codes), grain, counts, opacity)
    return [Mark("image", url=urls, color=panel.key(shown), **look)]


def _url(rgb: raster.Colors, opacity: Floats) -> str:
    return png_url(raster.pixels(rgb, opacity))


def _one_url(rgb: raster.Colors, grain: Grain, counts: list[Floats], opacity: Floats) -> str:
    return _url(grain.mixed(rgb, counts, _MIXING), opacity)


def _url_for_each(
    rgb: raster.Colors, grain: Grain, counts: list[Floats], opacity: Floats
) -> list[str]:
    nearby = [grain.overlaps(group, _MIXING) for group in counts]
    return list(map(_url, rgb, raster.blended(opacity, nearby)))


def _deepening(ink: str) -> list[str]:
    far = "#ffffff" if theme.dark else "#000a28"
    return colors.hex_colors(colors.ramp([ink, far], [0, 0, 0.55]))


def _density_key(panel: Panel, overlaps: Floats, inks: list[str], faintest: float) -> Key:
    """Shades by the number of rows whose spots overlap. The first panel sets it for all."""
    # One crowded corner would leave all the rest pale.
    usual = np.quantile(np.append(overlaps[overlaps >= 1], 1), _CROWDED)
    top = np.log10(float(f"{max(usual, 4):.1g}"))
    paper = theme.paper if isinstance(theme.paper, str) else "#ffffff"
    opacities = np.linspace(faintest, raster.BOLDEST, 6)
    tints = colors.ramp(inks, opacities / raster.BOLDEST)
    ground = rgb_colors([paper]).astype(float)
    stops = colors.hex_colors(ground + opacities[:, None] * (tints - ground))
    scale = Scale(transform="log", legend=panel.scales["density"].legend)
    title = panel.scales["density"].title or f"{panel.rows.noun.capitalize()}s per spot"
    # In other panels it may be passed.
    most = np.log10(max(overlaps.max(), 1)) + panel.compact
    column = Scaled("density", "number", np.array([most]), scale=scale, label=title)
    return shading(column, 0, top, usual=stops)


@dataclass(frozen=True)
class Context(Guide):
    """The rows of a map's other facets, faintly. Where those are many, an image of all rows."""

    panels: int

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        whole = panel.all

        def picture() -> str:
            grain, counts = panel.density(frame)
            opacity = 0.3 * np.minimum(grain.overlaps(counts), 1)
            return png_url(raster.pixels(rgb_colors([GAP])[0], opacity))

        if type(whole) is not Panel or len(whole.rows) * self.panels > _MOST_BEHIND:
            url = whole.once(("context", frame), picture)
            yield Mark("image", url=url, smooth=True, **_corners(frame))
        elif panel.places is not None:
            x, y = (np.delete(values, panel.places) for values in whole.positions)
            yield Mark("point", x=x, y=y, size=12, color=theme.line, opacity=0.3)


def _corners(frame: Frame) -> Json:
    return {"x": frame.x[0], "x2": frame.x[1], "y": frame.y[1], "y2": frame.y[0]}


def stand_ins(lone: Ints, **look: Any) -> Mark:
    """All rows as points that only a brush shows. `render` keeps a sample and the `lone` ones."""
    return Mark("point", size=14, opacity=0.7, latent=True, lone=lone, **look)
