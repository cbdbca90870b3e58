"""A mosaic of two categories, in one panel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.counts.mosaic_margins import margins
from mvgrammar.layers.counts.mosaic_tiles import parted
from mvgrammar.layers.counts.tally import Counts
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import spread
from mvgrammar.layout.text import shorten_all, text_width
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import POSITIONS, Mark

_DARKEST, _PALEST = 0.75, 0.3


def _cells(counts: Counts) -> Cells:
    """The counts by x and y, as `mosaic` has them."""
    table = counts.cells
    variables = tuple(
        Variable(axis.title, pd.CategoricalDtype(list(axis.levels)), np.arange(len(axis.levels)))
        for axis in (counts.panel.x, counts.panel.y)
    )
    return Cells(variables, np.argwhere(np.ones(table.shape)), table.ravel())


def names_around(panel: Panel, frame: Frame) -> Drawing:
    """The variables and their levels on the margins, as tiles don't line up with an axis."""
    cells, pixels = _cells(Counts.of(panel)), Frame.of_pixels(frame.width, frame.height)
    marks, notes = margins(cells, parted(cells, pixels), pixels, panel)
    for mark in marks:
        places = {
            name: frame.to_data(mark.array(name), mark.array(name))["xy".index(name[0])]
            for name in POSITIONS
            if name in mark.properties
        }
        yield mark.changed(**places)
    yield from notes


def _heading(panel: Panel) -> float:
    """Room for the columns' names, in a matrix whose shared ticks don't line up with them."""
    return (theme.small + 4) * panel.all.compact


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
        counts, heading = Counts.of(panel), _heading(panel)
        cells, below = _cells(counts), Frame.of_pixels(frame.width, round(frame.height - heading))
        edges = parted(cells, below) + [[0], [0], [heading], [heading]]
        i, j, _ = counts.places
        left, right, top, bottom = edges[:, i * cells.shape[1] + j]
        per_row = (right - left) / counts.cells[i, j]
        x, y = frame.to_data(left + counts.before * per_row, top)
        x2, y2 = frame.to_data(left + (counts.before + counts.sizes) * per_row, bottom)
        is_colored = panel.color is not None and panel.color.name == panel.y.name
        shades = np.linspace(_DARKEST, _DARKEST if is_colored else _PALEST, len(panel.y.levels))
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
        yield _names(panel, cells, edges, frame)
        if heading:
            yield _column_names(panel, edges[:2, :: cells.shape[1]], frame)


def _column_names(panel: Panel, sides: Floats, frame: Frame) -> Mark:
    """Each name may borrow room from its neighbours, while its middle stays over its column."""
    middles, widths, least = sides.mean(axis=0), sides[1] - sides[0], 2.2 * theme.small
    size = theme.font_size(9)
    wanted = np.array([text_width(level, size) + 4 for level in panel.x.levels]) * (widths > 0)
    for lent in (np.inf, 2 * least, least, 0):
        rooms = np.minimum(wanted, widths + lent)
        places = spread(middles, rooms, 0, frame.width)
        if rooms.sum() <= frame.width and (np.abs(places - middles) <= widths / 2 + 1).all():
            break
    named = np.flatnonzero((widths > 0) & (rooms >= np.minimum(wanted, least)))
    x, y = frame.to_data(places[named], np.full(len(named), _heading(panel) / 2 + 0.5))
    texts = _shortened([panel.x.levels[k] for k in named], rooms[named] - 3.9, size)
    return Mark("text", x=x, y=y, text=texts, fontSize=size)


def _names(panel: Panel, cells: Cells, edges: Floats, frame: Frame) -> Mark:
    """The level of y on each tile that has room, since tiles don't line up with its ticks."""
    left, right, top, bottom = edges
    levels, room = np.array(cells.variables[1].texts(cells.codes[:, 1])), right - left - 4
    needed = [np.clip(text_width(level, theme.small) / theme.small, 1.6, 5) for level in levels]
    shown = (bottom - top > theme.small + 3) & (room / theme.small >= needed) & (cells.counts > 0)
    x, y = frame.to_data((left + right)[shown] / 2, (top + bottom)[shown] / 2)
    texts = _shortened(levels[shown].tolist(), room[shown], theme.small)
    return Mark("text", x=x, y=y, text=texts, fontSize=theme.small)


def _shortened(names: list[str], rooms: Floats, size: float) -> list[str]:
    """Each name within its own room, with what tells it from the others."""
    fitting = {
        room: dict(zip(names, shorten_all(names, room, size), strict=True)) for room in set(rooms)
    }
    return [fitting[room][name] for name, room in zip(names, rooms, strict=True)]
