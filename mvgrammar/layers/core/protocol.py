"""What a layer is, and the panel that it draws from."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self, TypeAlias, TypeVar, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.analysis.ordinations.results.space import Vectors
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError
from mvgrammar.data.rows import Rows
from mvgrammar.layers.core.groups import Group
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.lanes import Lanes, lanes_of
from mvgrammar.layout.raster import Grain
from mvgrammar.layout.ties import spread_rows, steps_to_jitter
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import within
from mvgrammar.scales.resolving import Role, Scales
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.theme import Color, Theme, theme
from mvgrammar.spec.canvas import Drawn
from mvgrammar.spec.keys import Key, Keyed
from mvgrammar.spec.marks import Looks, subset

T = TypeVar("T")
Drawing: TypeAlias = Iterable[Drawn]
PanelKind: TypeAlias = Literal[
    "numbers", "mixed", "categories", "number", "category", "cells", "track", "areas"
]

PAIR_KINDS: tuple[PanelKind, ...] = ("numbers", "mixed", "categories")
SINGLE_KINDS: tuple[PanelKind, ...] = ("number", "category")


class Layer:
    """The base of all layers. A layer says what to draw; the chart that holds it says where.

    The chart asks each layer for its `extent`, fixes one frame, asks each to `draw`, and then
    places all their labels together.

    Attributes
    ----------
    kinds
        The kinds of `Panel` in which the layer makes sense; by default all. `pairs` leaves it
        out of the others, and `plot` and `biplot` refuse it there.

    See Also
    --------
    StyledLayer : the looks that the package's layers take, and a base for a layer with them all.

    Examples
    --------
    >>> import numpy as np
    >>> class Medians(mv.Layer):
    ...     def draw(self, panel, frame):
    ...         for group in panel.groups():
    ...             x, y = np.median(group.x), np.median(group.y)
    ...             yield mv.Mark("point", x=x, y=y, color=group.color, shape="cross", size=200)
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), Medians(), color="species")
    """

    kinds: ClassVar[tuple[PanelKind, ...]] = get_args(PanelKind)
    # Whether it counts rows, and so adds up their weights where they have some.
    tallies: ClassVar[bool] = False
    # Whether it draws only at rows, variables, means and the origin, and so can turn in 3-D.
    turns: ClassVar[bool] = False
    # Whether it only marks places or guides the eye, so that other layers draw as if alone.
    annotates: ClassVar[bool] = False

    @property
    def weighs(self) -> bool:
        """Whether it sums up numbers, and by their rows' weights where they have some."""
        return False

    @property
    def needs_rows(self) -> bool:
        """Whether it reads the rows one by one, and so can't draw from an engine's sums."""
        return True

    def extent(self, panel: "Panel") -> Iterable[Extent]:
        """The points that the frame must hold. By default, the panel's rows."""
        yield Extent(panel.x.values, panel.y.values)

    def draw(self, panel: "Panel", frame: Frame) -> Drawing:
        """What to draw: `Mark`s, Altair charts, and sentences to print under the chart."""
        raise NotImplementedError(f"{type(self).__name__} must define draw(panel, frame).")


def kind_of_panel(x: Column, y: Column | None) -> PanelKind:
    if y is None:
        return SINGLE_KINDS[x.kind == "category"]
    return PAIR_KINDS[[x.kind, y.kind].count("category")]


@dataclass(frozen=True, eq=False)
class Panel:
    """The data of one panel, as a layer sees them. Charts make panels; layers only read them.

    Attributes
    ----------
    x, y
        The rows' positions, each with ``values`` (NaN where missing), ``title`` and ``kind``.
        In a category, the values are positions in its ``levels``. On a log scale, they are logs.
    kind
        ``"numbers"``, ``"mixed"`` or ``"categories"`` for two variables; dates count as numbers.
        ``"number"`` or ``"category"`` for x alone, when y is zero and layers set the heights.
        A heatmap has ``"cells"``, whose ``values`` stand at x and y. In a ``"track"``, x is its
        lines and y their values, whichever side it is on. Mosaics and alluvials have ``"areas"``.
    color
        The column that colours the rows, in the same form, or None.
    vectors
        In a biplot, the fit's variables: ``names`` and ``coordinates``.
    compact
        Whether the panel is one of many, with no margin of its own.
    theme
        The chart's style, resolved: the font sizes ``small``, ``text`` and ``heading``, and the
        colours ``ink``, ``muted``, ``line`` and ``paper``.

    Examples
    --------
    >>> class Count(mv.Layer):
    ...     def draw(self, panel, frame):
    ...         yield f"{len(panel.x.values)} rows."
    >>> mv.biplot(mv.pca(iris), mv.Points(), Count()).description[-9:]
    '150 rows.'
    """

    x: Scaled
    y: Scaled
    rows: Rows
    layers: tuple[Layer, ...]
    color: Scaled | None = None
    key: Key | None = None
    weights: Floats | None = None
    vectors: Vectors | None = None
    compact: bool = False
    alone: bool = False
    # How many cases each row stands for, in a tally or in a weighted sample.
    counts: Floats | None = None
    scales: Scales = field(default_factory=lambda: Scales(Settings()), repr=False)
    # What groups the rows, if not their colour, and their one colour, if it is not the usual.
    by: Scaled | Literal[False] | None = None
    plain: Color | None = None
    # The columns that set its layer's other looks, by the looks' names.
    looks: Mapping[str, tuple[Key, Scaled]] = field(default_factory=dict)
    # What hovering over a row tells, where that is not its table's columns.
    hover: Sequence[tuple[Hashable, Any]] = ()
    # On a map: gives other rows the columns that x and y are named after.
    project: Callable[[Rows], Rows] | None = None
    # In a facet: the panel of all rows, these rows' places in it, the axes that are its own, and
    # its level of each column that splits the chart.
    whole: "Panel | None" = field(default=None, repr=False)
    places: Ints | None = None
    free: str = ""
    facet: Sequence[tuple[Scaled, int]] = ()
    # Results that depend only on the rows, which all of a chart's panels can share.
    common: dict[Hashable, Any] = field(default_factory=dict, repr=False)
    _results: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def kind(self) -> PanelKind:
        return kind_of_panel(self.x, None if self.alone else self.y)

    def suits(self, layer: Layer) -> bool:
        return self.kind in layer.kinds

    @property
    def theme(self) -> Theme:
        return theme

    @property
    def all(self) -> "Panel":
        """The panel of all the chart's rows, which a facet's is a part of."""
        return self.whole or self

    @property
    def grouping(self) -> Scaled | None:
        """The column that splits the rows into groups."""
        if self.by is None:
            return self.color if self.color is not None and self.color.kind == "category" else None
        return self.by or None

    @property
    def grouped(self) -> bool:
        return self.grouping is not None

    @property
    def codes(self) -> Ints:
        """Each row's group, as a position among the levels; 0 where there are none."""
        by = self.grouping
        return np.zeros(len(self.x.values), dtype=np.intp) if by is None else by.codes

    def by_group(self, column: Scaled | None) -> Floats | None:
        """Each group's value of a column, if each has just one."""
        if (by := self.grouping) is None or column is None:
            return None
        if by is column:
            return np.arange(len(by.levels), dtype=float)
        values = np.zeros(len(by.levels))
        values[by.codes] = column.values
        return values if np.array_equal(values[by.codes], column.values, equal_nan=True) else None

    @cached_property
    def group_colors(self) -> Floats | None:
        return self.by_group(self.color)

    def column(self, name: Hashable, argument: str, role: Role = "axis") -> Scaled:
        """Another column of the rows, under its scale."""
        return self.scales.of(self.rows, name, argument, role)

    def colored(self, color: Scaled | None) -> Self:
        """The panel with its rows coloured, and grouped, by this column."""
        key = None if color is None else self.scales.key("color", color)
        return replace(self, color=color, key=key, by=None)

    def take(self, places: Ints) -> Self:
        """The panel with only some of its rows."""
        columns = {name: getattr(self, name) for name in ("x", "y", "color", "by")}
        arrays = {name: getattr(self, name) for name in ("weights", "counts")}
        return replace(
            self,
            rows=self.rows.take(places),
            looks={name: (key, column.take(places)) for name, (key, column) in self.looks.items()},
            hover=[(title, subset(values, places)) for title, values in self.hover],
            common={},
            **{name: column.take(places) for name, column in columns.items() if column},
            **{name: values[places] for name, values in arrays.items() if values is not None},
        )

    def part(self, places: Ints, like: "Panel | None" = None, **facet: Any) -> "Panel":
        """A facet's panel of some of the rows. A free axis has only their levels, or `like`'s."""
        part = replace(self.take(places), whole=self, places=places, compact=True, **facet)
        for channel in part.free if len(places) else ():
            if (column := getattr(part, channel)).kind == "category":
                column = column.in_use() if like is None else within(column, getattr(like, channel))
                part = replace(part, x=column) if channel == "x" else replace(part, y=column)
        return part

    def find(self, names: Any, argument: str) -> Ints:
        """The positions of those of the named rows that are in this panel."""
        found = self.all.rows.find(names, argument)
        if self.places is None:
            return found
        return np.searchsorted(self.places, found[np.isin(found, self.places)])

    @property
    def positions(self) -> tuple[Floats, Floats]:
        """Where each row's point goes: its x and y, jittered along categories and `steps`."""
        if self.whole is not None:
            x, y = (values[self.places] for values in self.whole.positions)
            if self.free:
                # A level may stand elsewhere on a free axis.
                x = x + (self.x.values - self.whole.x.values[self.places])
                y = y + (self.y.values - self.whole.y.values[self.places])
            return x, y
        return self.once(
            "positions", lambda: spread_rows(self.x, self.y, self.steps, self.codes, self.lanes)
        )

    @property
    def steps(self) -> tuple[float, float]:
        """How far apart the few values of x and of y are, where points are jittered; else 0."""
        if self.vectors is not None or not any(
            getattr(layer, "jitter", 0) for layer in self.layers
        ):
            return 0, 0
        return self.all.once("steps", lambda: steps_to_jitter(self.all.x, self.all.y))

    def lanes(self, category: Column) -> Lanes:
        """Where the groups stand side by side within the levels of x or y."""
        if self.whole is not None:
            whole = self.whole.x if category is self.x else self.whole.y
            lanes = self.whole.lanes(whole)
            levels = pd.Index(whole.levels).get_indexer(pd.Index(category.levels))
            return replace(lanes, offsets=lanes.offsets.take(levels, axis=0, mode="clip"))
        return self.once(("lanes", category), lambda: lanes_of(category.codes, self.codes))

    def groups(self) -> list[Group]:
        """The rows by colour, each with ``name``, ``x``, ``y`` and ``color``; or all as one."""
        return self.once("groups", self._split)

    def _split(self) -> list[Group]:
        x, y = self.x.values, self.y.values
        weights = np.ones(len(x)) if self.weights is None else self.weights
        usable = np.isfinite(x) & np.isfinite(y) & (weights > 0)
        names, codes = (None,) if self.grouping is None else self.grouping.levels, self.codes
        members = [np.flatnonzero(usable & (codes == code)) for code in range(len(names))]
        return [
            Group(name, code, rows, x[rows], y[rows], weights[rows], self.paint(code))
            for code, (name, rows) in enumerate(zip(names, members, strict=True))
            if rows.size
        ]

    def paint(self, groups: ArrayLike | None = None) -> Keyed | Color | Looks:
        """A `Mark`'s colour: that of each row or, given groups' codes, that of each group."""
        codes = None if groups is None else np.asarray(groups, dtype=np.intp)
        keyed = {}
        for name, (key, column) in self.looks.items():
            if codes is None:
                keyed[name] = key(column.values)
            elif (values := self.by_group(column)) is not None:
                keyed[name] = key(values[codes])
        return Looks(self._color(codes), keyed) if keyed else self._color(codes)

    def _color(self, codes: Ints | None) -> Keyed | Color:
        if self.color is not None and self.key is not None:
            if codes is None:
                return self.key(self.color.values)
            if self.group_colors is not None:
                return self.key(self.group_colors[codes])
        return self.plain or theme.rows

    def membership(self, groups: ArrayLike | None = None) -> Keyed | None:
        """A `Mark`'s ``group``: its colour, but None where there are no groups to pick."""
        color = self._color(None if groups is None else np.asarray(groups, dtype=np.intp))
        return color if self.group_colors is not None and isinstance(color, Keyed) else None

    def density(self, frame: Frame) -> tuple[Grain, Floats]:
        """How many of all the chart's rows are in each cell of a fine grid over the frame."""
        x, y = self.all.positions
        x, y = frame.to_pixels(*(values[frame.holds(x, y)] for values in (x, y)))
        grain = Grain.of(frame.width, frame.height, len(x), 1)
        return grain, raster.BinnedPoints.of(x, y, frame.width, frame.height, grain.side).totals()

    def once(self, name: Hashable, compute: Callable[[], T]) -> T:
        """The result of `compute`, kept under `name`, so that `extent` and `draw` can share it."""
        if name not in self._results:
            self._results[name] = compute()
        result: T = self._results[name]
        return result

    def has(self, layer: type[Layer]) -> bool:
        """Whether a layer of this class draws in the panel."""
        return any(isinstance(other, layer) for other in self.layers)

    def variables(self, layer: Layer) -> Vectors:
        """The fit's variables, for a layer that can't do without them."""
        if self.vectors is None or not len(self.vectors):
            raise DataError(
                f"{type(layer).__name__} draws a fit's variables, and this chart has none. "
                "Draw a fit such as mv.pca(data), or add some with fit.add_variables(frame)."
            )
        return self.vectors
