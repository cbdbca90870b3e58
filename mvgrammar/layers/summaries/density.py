"""Kernel densities."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.summaries.distributions import density, surface
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_number, quote
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.drawing import without
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.groups import Group
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.isolines import isolines
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True)
class Density(Grouped, Filled):
    """Each colour's kernel density: contours for two numbers, and a curve for one.

    A curve has an area of one or, with a `Histogram`, is scaled to its counts.

    Parameters
    ----------
    levels
        The shares of the rows that the contours enclose.
    adjust
        A factor on the bandwidth. More is smoother.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Density(), mv.Points(), color="species")
    >>> chart = mv.plot(iris, mv.Density(adjust=2), x="petalLength", color="species")
    """

    levels: Sequence[float] | float = (0.5, 0.75, 0.95)
    _: KW_ONLY
    adjust: float = 1.0

    kinds = ("numbers", "number")

    def __post_init__(self) -> None:
        super().__post_init__()
        levels = tuple(self.levels) if isinstance(self.levels, Iterable) else (self.levels,)
        if not levels:
            raise DataError(f"levels={quote(self.levels)} is empty. Give shares, as in [0.5, 0.9].")
        for level in levels:
            check_number("levels", level, 0.01, 0.995)
        check_number("adjust", self.adjust, 0.01, 100)
        object.__setattr__(self, "levels", tuple(sorted(set(levels))))

    def _lines(self, panel: Panel) -> list[tuple[Group, Floats]]:
        trace = self._curve if panel.alone else self._contours
        return panel.once(
            self, lambda: [(g, line) for g in panel.groups() for line in trace(g, panel)]
        )

    def _curve(self, group: Group, panel: Panel) -> list[Floats]:
        found = density(group.x, 50 if panel.compact else 160, self.adjust, tails=True)
        if found is None:
            return []
        grid, heights = found
        for histogram in [layer for layer in panel.layers if isinstance(layer, Histogram)][:1]:
            heights = heights * len(group.x) * np.diff(histogram.counted(panel)[0]).mean()
        return [np.column_stack([grid, heights])]

    def _contours(self, group: Group, panel: Panel) -> list[Floats]:
        found = surface(group.points, self.adjust)
        if found is None:
            return []
        heights = np.quantile(found.at_rows, 1 - np.asarray(self.levels))
        loops = [loop for height in heights for loop in isolines(found.heights, height)]
        # A small panel has no use for every corner.
        steps = [3 if panel.compact and len(loop) > 36 else 1 for loop in loops]
        return [
            found.origin + loop[::n] @ found.basis for loop, n in zip(loops, steps, strict=True)
        ]

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        for _, line in self._lines(panel):
            # Thin tails may be cut off, so as not to widen a scale that other panels share.
            yield Extent(np.nan if panel.alone and panel.compact else line[:, 0], line[:, 1])

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        lines = self._lines(panel)
        yield from without(self, panel, [group for group, _ in lines])
        if not lines:
            return
        x, y = np.concatenate([line for _, line in lines]).T
        owners = np.repeat(np.arange(len(lines)), [len(line) for _, line in lines])
        color = panel.paint(np.array([group.code for group, _ in lines])[owners])
        if panel.alone:
            curve: dict[str, Any] = {"x": x, "y": y, "detail": owners, "clip": True}
            if not panel.has(Histogram):
                yield Mark("area", y2=0, color=color, fillOpacity=0.2, **curve)
            elif not panel.grouped:
                color = panel.plain or theme.variables
            yield Mark("line", color=color, **curve)
            return
        look = {"fillOpacity": 0.1, "strokeWidth": 1, "interpolate": "cardinal-closed"}
        yield Mark("line", x=x, y=y, detail=owners, stroke=color, fill=color, tooltip=(), **look)
        shares = ", ".join(f"{numeral(level * 100, 'g')}%" for level in np.asarray(self.levels))
        yield f"Contours enclose about {shares} of the rows."
