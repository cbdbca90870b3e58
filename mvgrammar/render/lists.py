"""A panel for each column of a list, under that column's own scale."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, product
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.text import text_of
from mvgrammar.layers.annotations.placing import AtValues, with_annotation
from mvgrammar.layers.comparisons.brackets import Brackets
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.frame import SMALLEST_SIDE, Extent, Frame
from mvgrammar.render.coordinates import Coordinates, Needs
from mvgrammar.render.facets import MOST_PANELS, columns_for, most_abreast
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.scales.keys import Paints
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS
from mvgrammar.spec.canvas import Canvas


def choices(**arguments: Any) -> tuple[list[dict[str, Any]], int]:
    """Where some arguments are lists: each panel's, row by row, and how many stand in a row."""
    lists = {name: given for name, given in arguments.items() if isinstance(given, list)}
    for name, given in lists.items():
        if not given or len(set(map(text_of, given))) < len(given):
            raise DataError(f"{name}={quote(given)} must name some columns, each once.")
    if "color" in lists and len(lists) > 1:
        raise DataError("color and an axis both have a list. Give one of them a single column.")
    names = sorted(lists, reverse=True)
    each = [
        arguments | dict(zip(names, chosen, strict=True))
        for chosen in product(*(lists[name] for name in names))
    ]
    if len(each) > MOST_PANELS:
        raise DataError(
            f"{' and '.join(lists)} make {len(each):,} panels, and no more than {MOST_PANELS} can "
            "be read. Choose fewer columns, or draw mv.heatmap."
        )
    return each, len(lists["x"]) if len(lists) == 2 else columns_for(len(each))


def in_a_grid(figures: Sequence[Figure[Any]], columns: int) -> Figure[Any]:
    """One figure of several that differ only in their columns."""
    if len(figures) == 1:
        return figures[0]
    plans = [figure.plan for figure in figures if figure.plan is not None]
    return replace(figures[0], plan=partial(_plan, plans, columns), overlays=False)


def _plan(plans: Sequence[Callable[[Page], Plan]], columns: int, page: Page) -> Plan:
    columns = min(columns, most_abreast(theme.screen))
    if page.facets is not None:
        # Each column gets a row of facets.
        if len(page.facets.shape) > 1 or page.facets.facet.wrap is not None:
            raise DataError("With a list of columns, facet takes one column, and no wrap.")
        columns = len(page.facets.parts)
    rows = len(plans) if page.facets else math.ceil(len(plans) / columns)
    across = 1 if page.facets else columns
    sizes: Json = {
        name: max(side // panels, SMALLEST_SIDE)
        for name, side, panels in (("width", page.width, across), ("height", page.height, rows))
        if side and page.fitting
    }
    marking = [layer for layer in page.added if isinstance(layer, AtValues)]
    added = tuple(layer for layer in page.added if not isinstance(layer, AtValues))
    page, parts = replace(page, added=added, abreast=max(rows, columns), **sizes), []
    for plan in plans:
        # No two panels share a key, so each can have the first colours.
        page.scales.paints = Paints()
        parts.append(plan(page))
    panels = [panel for part in parts for panel in part.panels]
    for layer in marking:
        panels = with_annotation(panels, layer)
    sheets = [part.sheet for part in parts]
    keyed = len({sheet.pick for sheet in sheets}) > 1
    sheet = replace(
        sheets[0],
        description=" ".join(dict.fromkeys(sheet.description for sheet in sheets)),
        notes=[note for sheet in sheets for note in sheet.notes],
        pick=None if keyed else sheets[0].pick,
        columns=columns,
    )
    each = [part.coordinates for part in parts for _ in part.panels]
    return Plan(panels, _Listed(dict(zip(panels, each, strict=True)), columns, keyed), sheet)


@dataclass(frozen=True, eq=False)
class _Listed(Coordinates):
    """Each panel's own coordinates. Those with the same column on an axis share its range.

    Panels that are `keyed` by different columns have their keys above them.
    """

    each: dict[Panel, Coordinates]
    columns: int
    keyed: bool

    def extents(self, panel: Panel) -> list[Extent]:
        return self.each[panel].extents(panel)

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        def borrowed(panel: Panel) -> Iterator[Extent]:
            for other, extents in zip(panels, needs, strict=True):
                x, y = (_share(panel, other, channel) for channel in CHANNELS)
                for extent in extents if other.all is not panel.all and not panel.free else ():
                    yield replace(extent, x=extent.x if x else np.nan, y=extent.y if y else np.nan)

        frames: list[Frame] = []
        pairs = zip(panels, needs, strict=True)
        for coordinates, group in groupby(pairs, lambda pair: self.each[pair[0]]):
            some, theirs = zip(*group, strict=True)
            frames += coordinates.frames(some, [[*each, *borrowed(some[0])] for each in theirs])
        if panels[0].has(Brackets):
            # They grow each panel by what it needs, and the grid must stay even.
            side = "height" if panels[0].x.kind == "category" else "width"
            longest = {side: max(getattr(frame, side) for frame in frames)}
            frames = [replace(frame, **longest) for frame in frames]
        return frames

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        canvas, panels = self.each[panel].canvas(panel, frame), list(self.each)
        place = panels.index(panel)
        if (
            self.keyed
            and panel.key is not None
            and (panel.whole is None or place % self.columns == 0)
        ):
            canvas = replace(canvas, heading=panel.key)
        if panel.whole is not None:
            return canvas
        # An axis is drawn once, for all the panels that it serves.
        below = panels[place + self.columns : place + self.columns + 1]
        before = panels[place - 1 : place] if place % self.columns else []
        x, y = (
            replace(axis, drawn=False)
            if any(_share(panel, other, channel) for other in others)
            else axis
            for channel, axis, others in (("x", canvas.x, below), ("y", canvas.y, before))
        )
        return replace(canvas, x=x, y=y, outlined=True)


def _share(panel: Panel, other: Panel, channel: str) -> bool:
    is_counted = channel == "y" and (panel.alone or other.alone)
    return not is_counted and getattr(panel, channel).name == getattr(other, channel).name
