"""The axes of a panel that is a mosaic."""

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.counts.mosaic import tiles_in
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import spread, thinned
from mvgrammar.layout.text import shorten_all, text_width, widest
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.marks import Mark


def mosaic_axes(panel: Panel, frame: Frame) -> tuple[list[Axis], Drawing]:
    """Tiles aren't evenly spaced, so the levels' names are marks, beside the tiles they name."""
    if not len(panel.rows):
        return [
            Axis(column.title, ticks=(), style={"domain": False}) for column in (panel.x, panel.y)
        ], []
    tiles, line = tiles_in(panel, frame.width, frame.height), theme.text + 2
    widths = np.array([text_width(level, theme.text) + 8 for level in panel.x.levels])
    upright = (
        bool((widths <= np.maximum(tiles.width, 40) + 8).all()) and widths.sum() <= frame.width
    )
    sizes = widths if upright else np.full(len(widths), line)
    across, at_x = _names(panel.x, tiles.left, tiles.width, sizes, frame.width)
    sizes = np.full(len(panel.y.levels), line)
    down, at_y = _names(panel.y, tiles.top[0], tiles.height[0], sizes, frame.height)
    x, y = frame.to_data(at_x, at_y)
    turn = {"dy": 5.5 + theme.text / 2} if upright else {"dx": -6, "angle": 270, "align": "right"}
    marks = [
        Mark("text", x=x, y=frame.y[0], text=across, tooltip=(), **turn),
        Mark("text", x=frame.x[0], y=y, dx=-6, text=down, align="right"),
    ]
    rooms = (theme.text if upright else widest(across, theme.text)), widest(down, theme.text)
    axes = [
        Axis(column.title, ticks=(), room=room, style={"domain": False, "minExtent": room + 6})
        for column, room in zip((panel.x, panel.y), rooms, strict=True)
    ]
    lost = len(across) + len(down) < len(panel.x.levels) + len(panel.y.levels)
    return axes, [*marks, *["Some levels are named only in tooltips."] * lost]


def _names(
    column: Column, starts: Floats, lengths: Floats, sizes: Floats, side: int
) -> tuple[list[str], Floats]:
    """The names that fit along a side, and their pixels."""
    middles, kept = starts + lengths / 2, np.arange(len(starts))
    places = spread(middles, sizes, 0, side)
    if (np.abs(places - middles) > lengths / 2 + 2 * theme.text).any() or sizes.sum() > side:
        kept = thinned(middles, lengths, sizes.max())
        places = middles[kept]
    return shorten_all([column.levels[k] for k in kept], theme.scaled(170), theme.text), places
