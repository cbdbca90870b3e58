"""Labels."""

from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, check_choice, check_whole
from mvgrammar.layers.core.grouping import OfRows
from mvgrammar.layers.core.protocol import PAIR_KINDS, SINGLE_KINDS, Drawing, Panel
from mvgrammar.layers.rows.points import Side, side_extent
from mvgrammar.layers.variables.colors import variable_colors
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import line_height
from mvgrammar.scales.frames import is_cropped
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark, subset

# So many are kept for a reader who zooms in.
MOST_LABELS = 1000


@dataclass(frozen=True)
class Labels(OfRows):
    """Names beside the points, placed so that none overprints another.

    Each is nearer to its own point than to any other, or has a leader that crosses no other.
    Where not all fit so, those furthest from the centre are shown, and the chart says how many.
    The others appear as a reader zooms in.

    Parameters
    ----------
    text
        The column to print. By default a meaningful index, or else the first text column with
        no repeats.
    only
        The rows to label, by name or as a boolean Series or array; or the names of the columns.
    top
        Label only this many, furthest from the centre.
    side
        ``"rows"``, or ``"columns"`` to name a fit's variables where `Points` draws them.
    size
        The font size, in pixels or points.
    color, opacity, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), mv.Labels("species", top=10))
    """

    text: Hashable | None = None
    _: KW_ONLY
    top: int | None = None
    side: Side = "rows"
    size: Length | None = None

    kinds = (*PAIR_KINDS, *SINGLE_KINDS, "cells", "track")
    turns = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("side", self.side, ("rows", "columns"))
        if self.top is not None:
            check_whole("top", self.top)
        if self.side == "columns" and self.text is not None:
            raise DataError("text names a column of the rows, so it can't go with side='columns'.")

    @property
    def of_rows(self) -> bool:
        return self.side == "rows"

    def chosen(self, panel: Panel) -> None:
        """It sees all the rows, to know which of those that it names are furthest out."""

    def extent(self, panel: Panel) -> Iterable[Extent]:
        points = side_extent(self, self.side, panel)
        for way in (1, -1):
            yield Extent(
                points.x, points.y, way * theme.scaled(22), way * line_height(theme.small) / 2
            )

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        points = side_extent(self, self.side, panel)
        x, y = np.asarray(points.x, dtype=float), np.asarray(points.y, dtype=float)
        of_rows = self.side == "rows"
        named = panel.rows if of_rows else panel.variables(self)
        wanted = (
            np.arange(len(x))
            if self.only is None
            else (panel if of_rows else named).find(self.only, "only")
        )
        if not of_rows and self.only is None:
            wanted = wanted[~panel.variables(self).predictor]
        seen = frame.holds(x, y) if is_cropped([panel.x, panel.y]) else np.isfinite(x + y)
        wanted = wanted[seen[wanted]]
        if self.text is not None:
            wanted = wanted[panel.rows.series(self.text, "text").notna().to_numpy()[wanted]]
        if not wanted.size:
            return
        remoteness = _remoteness(*frame.to_pixels(x, y))
        wanted = wanted[np.argsort(-remoteness[wanted], kind="stable")][: self.top]
        tried = wanted[:MOST_LABELS]
        yield Mark(
            "label",
            x=x[tried],
            y=y[tried],
            text=self._texts(panel, tried) if of_rows else named.labels(tried),
            color=subset(self._colors(panel), tried),
            group=subset(panel.membership(), tried) if of_rows else None,
            fontSize=theme.asked_size(self.size, theme.small),
            priority=remoteness[tried],
            essential=self.only is not None,
            untried=len(wanted) - len(tried),
            discreet=of_rows and panel.scales.tooltip is not None,
        )

    def _texts(self, panel: Panel, rows: Ints) -> list[str]:
        names = panel.rows.names if self.text is None else panel.rows.series(self.text, "text")
        shown = panel.rows.identities.take(rows) if names is None else names.iloc[rows]
        return panel.scales.row_names(shown)

    def _colors(self, panel: Panel) -> Any:
        if self.side == "columns":
            return variable_colors(self, panel, theme.variables)
        if self.color is not None:
            return panel.paint()
        # Beside variables, rows' names are the quieter, or have their points' colour.
        if panel.vectors is None or all(
            layer.annotates or getattr(layer, "of_rows", True) for layer in panel.layers
        ):
            return theme.ink
        return theme.rows if panel.color is None else theme.muted


@dataclass(frozen=True)
class LatentLabels(Labels):
    """Names that take no room, as they appear only to a reader who zooms in."""

    def extent(self, panel: Panel) -> Iterable[Extent]:
        return ()

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        # Whoever chose the columns to publish may not want the names among them.
        if panel.scales.tooltip is not None:
            return ()
        return [m.changed(latent=True) for m in super().draw(panel, frame) if isinstance(m, Mark)]


def _remoteness(x: Floats, y: Floats) -> Floats:
    """Each point's distance from the middle of them all, from 0 to 1."""
    distance = np.hypot(x - np.nanmean(x), y - np.nanmean(y))
    return np.asarray(np.round(distance / (np.nanmax(distance) or 1), 9))
