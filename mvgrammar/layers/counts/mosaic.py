"""A mosaic of two categories, in one panel."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.counts.tally import Counts
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import spread
from mvgrammar.layout.text import shorten_all, text_width
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_DARKEST, _PALEST = 0.75, 0.3


@dataclass(frozen=True, eq=False)
class Partition:
    """Pixels from the top left: `left` and `width` by level of x, the others by x × y."""

    left: Floats
    width: Floats
    top: Floats
    height: Floats


def tiles_in(panel: Panel, width: float, height: float) -> Partition:
    cells = Counts.of(panel).cells
    gap = 2 if panel.compact else 4
    left, widths = _divide(cells.sum(axis=1), width, gap)
    heading = _heading(panel)
    tops, heights = _divide(cells, height - heading, gap)
    return Partition(left, widths, tops + heading, heights)


def _heading(panel: Panel) -> float:
    """Room for the columns' names, in a matrix whose shared ticks don't line up with them."""
    return (theme.small + 4) * panel.compact


def _divide(counts: Floats, length: float, gap: float) -> tuple[Floats, Floats]:
    """Starts and sizes along the last axis. Every level takes a gap, so areas stay true."""
    levels = counts.shape[-1]
    gap = min(gap, 0.15 * length / levels)
    shares = counts / np.maximum(counts.sum(axis=-1, keepdims=True), 1e-300)
    sizes = shares * (length - gap * (levels - 1))
    return sizes.cumsum(axis=-1) - sizes + gap * np.arange(levels), sizes


@dataclass(frozen=True)
class Mosaic(Grouped, Filled):
    """A tile for each pair of levels, whose area is its count.

    Columns are the levels of x. Each is cut by the levels of y, from dark at the top to pale,
    and a colour cuts the tiles again. For more variables and residuals, see `mosaic`.

    Parameters
    ----------
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> sized = iris.assign(long=iris["sepalLength"] > 6)
    >>> chart = mv.plot(sized, mv.Mosaic(), x="species", y="long")
    """

    kinds = ("categories",)
    tallies = True

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        counts, tiles = Counts.of(panel), tiles_in(panel, frame.width, frame.height)
        i, j, _ = counts.places
        per_row = tiles.width[i] / counts.cells[i, j]
        left = tiles.left[i] + counts.before * per_row
        x, y = frame.to_data(left, tiles.top[i, j])
        x2, y2 = frame.to_data(left + counts.sizes * per_row, (tiles.top + tiles.height)[i, j])
        told = panel.color is not None and panel.color.name == panel.y.name
        shades = np.linspace(_DARKEST, _DARKEST if told else _PALEST, len(panel.y.levels))
        yield Mark(
            "rect",
            x=x,
            y=y,
            x2=x2,
            y2=y2,
            color=counts.color,
            fillOpacity=shades[j],
            role="tile",
            tooltip=counts.tooltip(),
        )
        yield _names(panel, tiles, frame)
        if panel.compact:
            yield _column_names(panel, tiles, frame)


def _column_names(panel: Panel, tiles: Partition, frame: Frame) -> Mark:
    """Each name may borrow room from its neighbours, while its middle stays over its column."""
    middles, least = tiles.left + tiles.width / 2, 2.2 * theme.small
    size = theme.font_size(9)
    wanted = np.array([text_width(level, size) + 4 for level in panel.x.levels]) * (tiles.width > 0)
    for lent in (np.inf, 2 * least, least, 0):
        rooms = np.minimum(wanted, tiles.width + lent)
        places = spread(middles, rooms, 0, frame.width)
        if rooms.sum() <= frame.width and (np.abs(places - middles) <= tiles.width / 2 + 1).all():
            break
    named = np.flatnonzero((tiles.width > 0) & (rooms >= np.minimum(wanted, least)))
    x, y = frame.to_data(places[named], np.full(len(named), _heading(panel) / 2 + 0.5))
    texts = _shortened([panel.x.levels[k] for k in named], rooms[named] - 3.9, size)
    return Mark("text", x=x, y=y, text=texts, fontSize=size)


def _names(panel: Panel, tiles: Partition, frame: Frame) -> Mark:
    """The level of y on each tile that has room, since tiles don't line up with its ticks."""
    i, j = np.nonzero((tiles.height > theme.small + 3) & (tiles.width[:, None] > 2 * theme.small))
    levels, room = [panel.y.levels[code] for code in j], tiles.width[i] - 4
    legible = [min(text_width(level, theme.small), 5 * theme.small) for level in levels] <= room
    i, j = i[legible], j[legible]
    x, y = frame.to_data((tiles.left + tiles.width / 2)[i], (tiles.top + tiles.height / 2)[i, j])
    texts = _shortened([panel.y.levels[code] for code in j], tiles.width[i] - 4, theme.small)
    return Mark("text", x=x, y=y, text=texts, fontSize=theme.small)


def _shortened(names: list[str], rooms: Floats, size: float) -> list[str]:
    """Each name within its own room, with what tells it from the others."""
    fitting = {
        room: dict(zip(names, shorten_all(names, room, size), strict=True)) for room in set(rooms)
    }
    return [fitting[room][name] for name, room in zip(names, rooms, strict=True)]
