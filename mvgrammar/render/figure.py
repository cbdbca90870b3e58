"""What a chart builder describes, and what it is told when the time comes to lay that out."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, Generic, TypeVar, cast

import altair as alt
import numpy as np

from mvgrammar.data.arrays import Ints
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import text_of
from mvgrammar.layout.frame import Frame
from mvgrammar.render.facets import Facet, Facets, facet_of
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.defaults import ScalesByColumn, Settings, Styling, current
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.scale import palette_of
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.zooming import Zoom

Chart = TypeVar("Chart", bound=alt.TopLevelMixin)
Drawn = TypeVar("Drawn", bound=alt.TopLevelMixin)


@dataclass(frozen=True, eq=False)
class Page:
    """The scales, and the size asked for: that of a panel, in pixels.

    A page that is `fitting` has its width from a length on paper, so the height should follow.
    Charts that lie over each other are given their `frame`.
    """

    scales: Scales
    width: int | None = None
    height: int | None = None
    facets: Facets | None = None
    fitting: bool = False
    frame: Frame | None = None

    def size(self, width: float, height: float, keep: str = "") -> tuple[int, int]:
        """The size of a panel that is usually this large. Its text needs the sides to `keep`."""
        shrink = 1 if self.facets is None else self.facets.shrink
        across = self.width or width * (1 if "x" in keep else shrink)
        if self.fitting and self.width:
            shrink = float(np.clip((across / width) ** 0.85, 0.36, 1.25))
        return round(across), round(self.height or height * (1 if "y" in keep else shrink))


@dataclass(frozen=True, eq=False)
class Figure(Generic[Chart]):
    """A chart before it is drawn: all that `render` needs to draw it, at any size.

    `panels` lays it out on a page. `columns` are the names that its scales may have, beside those
    that it computes. A figure that can be faceted has `split`, which gives the named columns a
    value for each of its rows or cells. One that `overlays` can share a frame with another.
    Its rasters have `resolution` times the cells, along each side, that a screen needs, and a
    brush can light those of their rows that `linked` charts draw.
    """

    panels: Callable[[Page], Sheet] | None
    columns: Sequence[Hashable] = ()
    split: Callable[[Scales, list[Hashable]], list[Scaled]] | None = None
    overlays: bool = False
    facet: Facet | None = None
    width: Length | None = None
    height: Length | None = None
    title: str | None = None
    palette: Any = None
    own: Settings = field(default_factory=Settings)
    usual: Settings = field(default_factory=Settings)
    zoom: Zoom | None = None
    resolution: float = 1
    linked: Ints | None = None

    @property
    def settings(self) -> Settings:
        """The chart's own, over the usual ones."""
        return self.own.over(self.usual)

    def asked(
        self,
        width: Length | None,
        height: Length | None,
        title: object,
        palette: Any,
        scales: ScalesByColumn,
        style: Styling,
        facet: Any = None,
    ) -> "Figure[Drawn]":
        """With the arguments that all charts take, over the defaults as they are now."""
        return replace(
            cast("Figure[Drawn]", self),
            width=width,
            height=height,
            title=None if title is None else text_of(title),
            palette=None if palette is None else palette_of("palette", palette),
            own=Settings.of(style, scales),
            usual=current(),
            facet=facet_of(facet, self.columns),
        )


def columns_of(rows: Rows, *others: Iterable[Hashable]) -> list[Hashable]:
    """The names in a table, and some more."""
    levels = [name for name in rows.table.index.names if name is not None]
    return [*rows.table.columns.tolist(), *levels, *rows.analysed, *chain(*others)]


def split_rows(rows: Rows, scales: Scales, names: list[Hashable]) -> list[Scaled]:
    return [scales.of(rows, name, "facet", "levels") for name in names]
