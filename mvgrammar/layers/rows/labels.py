"""Labels."""

from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, check_choice, check_whole
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.rows.points import Side, side_extent
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import LINE_HEIGHT
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark, subset

# More than this would not fit in any panel, so the rest aren't tried.
_MOST_TRIED = 250


@dataclass(frozen=True)
class Labels(Layer):
    """Names beside the points, placed so that none overprints another.

    Where not all fit, those furthest from the centre are shown, and the chart says how many.

    Parameters
    ----------
    text
        The column to print. By default a meaningful index, or else the first text column with
        no repeats.
    only
        The names of the rows, or of the columns, to label.
    top
        Label only this many, furthest from the centre.
    side
        ``"rows"``, or ``"columns"`` to name a fit's variables where `Points` draws them.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), mv.Labels("species", top=10))
    """

    text: Hashable | None = None
    _: KW_ONLY
    only: Any = None
    top: int | None = None
    side: Side = "rows"

    def __post_init__(self) -> None:
        check_choice("side", self.side, ("rows", "columns"))
        if self.top is not None:
            check_whole("top", self.top)
        if self.side == "columns" and self.text is not None:
            raise DataError("text names a column of the rows, so it can't go with side='columns'.")

    def extent(self, panel: Panel) -> Iterable[Extent]:
        points = side_extent(self, self.side, panel)
        yield Extent(points.x, points.y, 22, theme.small * LINE_HEIGHT / 2)
        yield Extent(points.x, points.y, -22, -theme.small * LINE_HEIGHT / 2)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        points = side_extent(self, self.side, panel)
        x, y = np.asarray(points.x, dtype=float), np.asarray(points.y, dtype=float)
        of_rows = self.side == "rows"
        named = panel.rows if of_rows else panel.variables(self)
        wanted = np.arange(len(x)) if self.only is None else named.find(self.only, "only")
        wanted = wanted[np.isfinite(x[wanted] + y[wanted])]
        if self.text is not None:
            wanted = wanted[panel.rows.series(self.text, "text").notna().to_numpy()[wanted]]
        if not wanted.size:
            return
        remoteness = _remoteness(*frame.to_pixels(x, y))
        wanted = wanted[np.argsort(-remoteness[wanted], kind="stable")][: self.top]
        tried = wanted[:_MOST_TRIED]
        yield Mark(
            "label",
            x=x[tried],
            y=y[tried],
            text=named.labels(tried) if self.text is None else self._texts(panel, tried),
            color=theme.ink if of_rows else theme.variables,
            group=subset(panel.membership(), tried) if of_rows else None,
            fontSize=theme.small,
            priority=remoteness[tried],
            essential=self.only is not None,
            untried=len(wanted) - len(tried),
        )

    def _texts(self, panel: Panel, rows: Ints) -> list[str]:
        return [text_of(value) for value in panel.rows.series(self.text, "text").iloc[rows]]


def _remoteness(x: Floats, y: Floats) -> Floats:
    """Each point's distance from the middle of them all, from 0 to 1."""
    distance = np.hypot(x - np.nanmean(x), y - np.nanmean(y))
    return np.asarray(np.round(distance / (np.nanmax(distance) or 1), 9))
