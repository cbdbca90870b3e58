"""A plot's coordinates: its size, and what its axes show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from mvgrammar.data.errors import DataError
from mvgrammar.layers.comparisons.brackets import Brackets, room_for_brackets
from mvgrammar.layers.core.drawing import check_suits, view_of
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Summarizing
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.mosaic import Mosaic, names_around
from mvgrammar.layers.summaries.density import Density
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layers.summaries.intervals import Intervals
from mvgrammar.layers.summaries.smooth import Smooth
from mvgrammar.layout.frame import Frame, Span
from mvgrammar.render.coordinates import Cartesian, Coordinates, Map, Needs, mean_levels
from mvgrammar.render.figure import Page
from mvgrammar.scales.axes import thinning_notes
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import HIDDEN, Axis, Channel

_WIDTH, _HEIGHT = 440, 320
# The share of a side that brackets take from the data before the side grows.
_FOR_BRACKETS = 0.3


def coordinates_of(panels: Sequence[Panel], page: Page) -> Coordinates:
    panel = panels[0].all
    if any(isinstance(layer, Smooth) and layer.method == "orthogonal" for layer in panel.layers):
        return _Square((page.width, page.height), page.unsized.size(_WIDTH, _WIDTH))
    usual = _side(panels, "x", _WIDTH), _side(panels, "y", _HEIGHT)
    keep = "y" * (len(panel.y.levels) * 2 * theme.text > _HEIGHT / 2)
    size = page.size(
        *usual, keep=keep + "".join(c for c in panels[0].free if getattr(panel, c).levels)
    )
    x, y, lengths = panel.x, panel.y, ""
    if panel.alone or (panel.has(Bars) and panel.kind == "mixed"):
        lengths = "x" if y.kind == "category" else "y"
        x, y = (_lengths(panel, x), y) if lengths == "x" else (x, _lengths(panel, y))
    is_mosaic = panel.has(Mosaic) and sum(not layer.annotates for layer in panel.layers) == 1
    if panel.has(Brackets) and panel.kind == "mixed":
        return _UnderBrackets(x, y, size, lengths, (page.width is None, page.height is None))
    return (_OfMosaic if is_mosaic else _OfColumns)(x, y, size, lengths)


def _lengths(panel: Panel, column: Scaled) -> Scaled:
    """What the axis shows along which bars rise: a column, its shares, or what layers count."""
    scales = panel.scales
    if any(isinstance(layer, Bars) and layer.position == "fill" for layer in panel.layers):
        for layer in panel.layers:
            if not (layer.annotates or getattr(layer, "position", None) == "fill"):
                raise DataError(
                    f"position='fill' puts shares on the axis, where {type(layer).__name__} has "
                    "no place. Use position='stack' or 'dodge'."
                )
        shares = scales.lengths(
            "percent", [], f"Share of {'rows' if panel.alone else column.title} (%)"
        )
        if column.transform.bends or shares.transform.bends:
            raise DataError("position='fill' draws shares, which take no transform. Leave one out.")
        return shares
    if not panel.alone:
        return column
    if panel.has(Histogram) or panel.has(Bars):
        # Two whole numbers, so that no tick falls between.
        return scales.lengths("count", [0, 1], "Count")
    return scales.lengths("density", [], "Density") if panel.has(Density) else plain("", [])


def with_summary_named(panel: Panel, page: Page) -> Panel:
    """The axis says "Mean mass" if that is all that it shows."""
    drawing = [
        layer for layer in panel.layers if not (layer.annotates or isinstance(layer, Intervals))
    ]
    if (
        not drawing
        or panel.kind not in ("mixed", "numbers")
        or any(getattr(layer, "position", None) == "fill" for layer in drawing)
    ):
        return panel
    for layer in drawing:
        check_suits(layer, panel)
    facets = [facet for facet in page.split(panel) if len(facet.rows)]
    titles = {
        next(filter(None, (layer.title(view_of(layer, facet)) for facet in facets)), None)
        if isinstance(layer, Summarizing)
        else None
        for layer in drawing
    }
    if len(titles) > 1 or (title := titles.pop()) is None:
        return panel
    if panel.y.kind == "category":
        return replace(panel, x=replace(panel.x, label=title))
    return replace(panel, y=replace(panel.y, label=title))


def _side(panels: Sequence[Panel], channel: Channel, usual: int) -> float:
    """The usual pixels; fewer for a few levels, and more for many."""
    panel = panels[0].all
    if (column := getattr(panel, channel)).kind != "category":
        return usual
    levels = mean_levels(panels, channel) if channel in panels[0].free else len(column.levels)
    if panel.kind != "mixed":
        return min(max(usual, theme.scaled(15) * levels), 110 * levels + 120)
    lanes = 0.8 / panel.lanes(column).width
    return max(min(usual, 90 * levels * lanes), min(levels * (theme.scaled(6) + 9 * lanes), 1500))


class _OfColumns(Cartesian):
    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        yield from super().marks(panel, frame)
        if any(column.levels for column in (self.x, self.y)):
            yield from thinning_notes(self.axes(panel, frame))


@dataclass(frozen=True, eq=False)
class _UnderBrackets(_OfColumns):
    """How brackets stack depends on the panel's size, so they ask for room once that is known."""

    grows: tuple[bool, bool] = (False, False)

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        rooms = list(map(room_for_brackets, panels, super().frames(panels, needs), needs))
        size, upright = list(self.size), self.x.kind == "category"
        if self.grows[upright]:
            room = Span.of(chain(*rooms), "xy"[upright]).room
            size[upright] += max(round(np.abs(room).max() - _FOR_BRACKETS * size[upright]), 0)
        grown = Cartesian(self.x, self.y, (size[0], size[1]), self.lengths)
        return grown.frames(
            panels, [[*some, *room] for some, room in zip(needs, rooms, strict=True)]
        )


class _Square(Map):
    """So that perpendiculars look it."""

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return Cartesian(panel.all.x, panel.all.y, (frame.width, frame.height)).axes(panel, frame)


class _OfMosaic(Cartesian):
    """The levels are named beside their tiles."""

    def axes(self, panel: Panel, frame: Frame) -> Sequence[Axis]:
        return HIDDEN, HIDDEN

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        return [
            *super().marks(panel, frame),
            *(names_around(panel, frame) if len(panel.rows) else ()),
        ]
