"""What a chart builder describes, and what it is told when the time comes to lay that out."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, Generic, TypeAlias, TypeVar, cast

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Ints
from mvgrammar.data.labels import label_index
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_list
from mvgrammar.data.titles import titles_of
from mvgrammar.data.weighted_base import Base
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.matrix.margins import Place
from mvgrammar.layers.matrix.tracks import Track
from mvgrammar.render.coordinates import Coordinates
from mvgrammar.render.facets import Facet, Facets, facet_of
from mvgrammar.render.options import Options
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.defaults import Settings, current
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.scale import palette_of
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.linking import Link
from mvgrammar.spec.titles import Title, Words
from mvgrammar.spec.zooming import Zoom

Chart = TypeVar("Chart", bound=alt.TopLevelMixin)
# The names that a chart's scales may have, each with any title that the table gives it.
Names: TypeAlias = Mapping[Hashable, str | None]
Asked = TypeVar("Asked", bound=alt.TopLevelMixin)


@dataclass(frozen=True, eq=False)
class Page:
    """The scales, and the size asked for: that of a panel, in pixels.

    A page that is `fitting` has its width from a length on paper, so the height should follow.
    The layers that the user `added` go over each panel's usual ones.
    """

    scales: Scales
    width: int | None = None
    height: int | None = None
    facets: Facets | None = None
    fitting: bool = False
    added: tuple[Layer, ...] = ()
    # For a list of columns: the most panels in a row, or in a column.
    abreast: int = 1

    def split(
        self, whole: Panel, parts: Sequence[Ints] | None = None, free: str | None = None
    ) -> list[Panel]:
        """A panel for each facet. Their rows are the facets' own, unless `parts` lists others."""
        if (facets := self.facets) is None:
            return [whole]
        levels = (tuple(zip(facets.sides, at, strict=True)) for at in np.ndindex(facets.shape))
        return [
            whole.part(rows, free=facets.free if free is None else free, facet=facet)
            for rows, facet in zip(facets.parts if parts is None else parts, levels, strict=True)
        ]

    @property
    def unsized(self) -> "Page":
        return replace(self, width=None, height=None)

    def size(self, width: float, height: float, keep: str = "") -> tuple[int, int]:
        """The size of a panel that is usually this large. Its text needs the sides to `keep`."""
        abreast = max(self.abreast, self.facets.abreast if self.facets else 1)
        shrink = max(0.36, abreast**-0.58)
        across = self.width or width * (1 if "x" in keep else shrink)
        if self.fitting and self.width:
            shrink = float(np.clip((across / width) ** 0.85, 0.36, 1.25))
        return round(across), round(self.height or height * (1 if "y" in keep else shrink))


@dataclass(frozen=True, eq=False)
class Plan:
    """A chart on one page, with nothing drawn yet.

    It has panels of data and layers, the coordinates that frame them, and a sheet that lacks only
    their canvases.
    """

    panels: Sequence[Panel]
    coordinates: Coordinates
    sheet: Sheet


@dataclass(frozen=True, eq=False)
class Figure(Generic[Chart]):
    """A chart before it is drawn: all that `render` needs to draw it, at any size.

    `plan` gives its panels, under a page's scales. The `layers` are those that the user added, and
    `tracks` stand around each panel. `columns` are the names that its scales may have, beside those
    that it computes. A figure that can be faceted has `split`, which gives the named columns a
    value for each of its rows or cells. One that `overlays` can share a frame with another.
    `shares` are those of a fit's components, for titles that ask for them.
    Its rasters have `resolution` times the cells, along each side, that a screen needs. With a
    `link`, it shares a brush with other charts. One of a weighted analysis has that one's `base`.
    One for a narrow `screen`, of so many pixels, has legible text and fewer panels in a row.
    """

    plan: Callable[[Page], Plan] | None
    columns: Names = field(default_factory=dict)
    split: Callable[[Scales, list[Hashable]], list[Scaled]] | None = None
    overlays: bool = False
    layers: tuple[Layer, ...] = ()
    tracks: Sequence[tuple[Place, Track]] = ()
    facet: Facet | None = None
    width: Length | None = None
    height: Length | None = None
    title: Title | None = None
    caption: tuple[str, ...] = ()
    shares: Mapping[str, float] = field(default_factory=dict)
    # The columns that a row's tooltip shows, if not the usual. With none, nothing has a tooltip.
    tooltip: tuple[Hashable, ...] | None = None
    palette: Any = None
    own: Settings = field(default_factory=Settings)
    usual: Settings = field(default_factory=Settings)
    zoom: Zoom | None = None
    resolution: float = 1
    link: Link | None = None
    base: Base = None
    screen: int | None = None

    @property
    def settings(self) -> Settings:
        """The chart's own, over the usual ones."""
        return self.own.over(self.usual)

    def asked(self, options: Options, facet: Any = None) -> "Figure[Asked]":
        """With the arguments that all charts take, over the defaults as they are now."""
        given: Callable[[str], Any] = options.get
        palette = given("palette")
        words = Words.of(given("title"), given("subtitle"), given("caption"))
        return replace(
            cast("Figure[Asked]", self),
            width=given("width"),
            height=given("height"),
            title=words.title,
            caption=words.caption,
            tooltip=_tooltip_columns(given("tooltip"), self.columns),
            palette=None if palette is None else palette_of("palette", palette),
            own=Settings.of(given("style"), given("scales")),
            usual=current(),
            facet=facet_of(facet, self.columns),
        )


def _tooltip_columns(given: Any, columns: Iterable[Hashable]) -> tuple[Hashable, ...] | None:
    if given is None or isinstance(given, bool):
        return () if given is False else None
    return tuple(as_list(given, label_index(columns)))


def columns_of(table: Rows | pd.DataFrame, *others: Iterable[Hashable]) -> Names:
    """The names in a table, and some more."""
    rows = table if isinstance(table, Rows) else Rows(table, np.arange(0))
    return dict.fromkeys(chain(rows.columns, *others)) | titles_of(rows.table)


def split_rows(rows: Rows, scales: Scales, names: list[Hashable]) -> list[Scaled]:
    return [scales.of(rows, name, "facet", "levels") for name in names]
