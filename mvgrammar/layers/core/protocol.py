"""What a layer is, and the panel that it draws from."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.analysis.ordinations.space import Vectors
from mvgrammar.analysis.summaries.ellipses import scatter_of
from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError
from mvgrammar.data.rows import Rows
from mvgrammar.data.scatter import Scatter
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.lanes import Lanes, jitter, lanes_of
from mvgrammar.layout.ties import shaken, steps_to_jitter
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Drawable
from mvgrammar.spec.keys import Key, Keyed

T = TypeVar("T")
Drawing: TypeAlias = Iterable[Drawable | str]
PanelKind: TypeAlias = Literal["numbers", "mixed", "categories", "number", "category"]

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

    kinds: ClassVar[tuple[PanelKind, ...]] = (*PAIR_KINDS, *SINGLE_KINDS)
    # Whether it counts rows, and so adds up their weights where they have some.
    tallies: ClassVar[bool] = False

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
class Group:
    """The rows of one colour that have both coordinates. `code` is the position of their level."""

    name: str | None
    code: int
    rows: Ints
    x: Floats
    y: Floats
    weights: Floats
    color: Keyed | Json

    @property
    def points(self) -> Floats:
        return np.column_stack([self.x, self.y])

    @property
    def scatter(self) -> Scatter:
        return scatter_of(self.points, self.weights)


@dataclass(frozen=True, eq=False)
class Panel:
    """The data of one panel, as a layer sees them. Charts make panels; layers only read them.

    Attributes
    ----------
    x, y
        The rows' positions, each with ``values`` (NaN in the gaps), ``title`` and ``kind``.
        In a category, the values are positions in its ``levels``.
    kind
        ``"numbers"``, ``"mixed"`` or ``"categories"`` for two variables; dates count as numbers.
        ``"number"`` or ``"category"`` for x alone, when y is zero and layers set the heights.
    color
        The column that colours the rows, in the same form, or None.
    vectors
        In a biplot, the fit's variables: ``names`` and ``coordinates``.
    compact
        Whether the panel is one of many, with no margin of its own.

    Examples
    --------
    >>> class Count(mv.Layer):
    ...     def draw(self, panel, frame):
    ...         yield f"{len(panel.x.values)} rows."
    >>> mv.biplot(mv.pca(iris), mv.Points(), Count()).description[-9:]
    '150 rows.'
    """

    x: Column
    y: Column
    rows: Rows
    layers: tuple[Layer, ...]
    color: Column | None = None
    key: Key | None = None
    weights: Floats | None = None
    vectors: Vectors | None = None
    compact: bool = False
    alone: bool = False
    # How many cases each row stands for, in a tallied table.
    counts: Floats | None = None
    # Results that depend only on the rows, which all of a chart's panels can share.
    common: dict[Hashable, Any] = field(default_factory=dict, repr=False)
    _results: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def kind(self) -> PanelKind:
        return kind_of_panel(self.x, None if self.alone else self.y)

    @property
    def grouped(self) -> bool:
        """Whether the colour splits the rows into groups."""
        return self.color is not None and self.color.kind == "category"

    @property
    def codes(self) -> Ints:
        """Each row's group, as a position among the colour's levels; 0 where there are none."""
        if self.color is not None and self.grouped:
            return self.color.codes
        return np.zeros(len(self.x.values), dtype=np.intp)

    @property
    def positions(self) -> tuple[Floats, Floats]:
        """Where each row's point goes: its x and y, jittered along categories and `steps`."""
        return self.once("positions", self._spread)

    @property
    def steps(self) -> tuple[float, float]:
        """How far apart the few values of x and of y are, where points are jittered; else 0."""
        if self.vectors is not None or not any(getattr(own, "jitter", 0) for own in self.layers):
            return 0, 0
        return self.once("steps", lambda: steps_to_jitter(self.x, self.y))

    def lanes(self, category: Column) -> Lanes:
        """Where the groups stand side by side within the levels of x or y."""
        return self.once(("lanes", category), lambda: lanes_of(category.codes, self.codes))

    def _spread(self) -> tuple[Floats, Floats]:
        x, y = self.x, self.y
        if x.kind == y.kind == "category":
            cells = x.codes * len(y.levels) + y.codes
            # Rows go up the cell in a shuffled order, so that colours mix.
            shuffled = np.random.default_rng(0).random(len(cells)) - 0.5
            return x.values + 0.7 * jitter(cells, shuffled), y.values + 0.7 * shuffled
        return self._jittered(x, y, self.steps[0]), self._jittered(y, x, self.steps[1])

    def _jittered(self, column: Column, other: Column, step: float) -> Floats:
        if step:
            return shaken(column, step)
        if column.kind != "category":
            return column.values
        lanes = self.lanes(column)
        cells = column.codes * lanes.offsets.shape[1] + self.codes
        offsets = 0.8 * lanes.width * jitter(cells, other.values)
        return lanes.center(column.codes, self.codes) + offsets

    def groups(self) -> list[Group]:
        """The rows by colour, each with ``name``, ``x``, ``y`` and ``color``; or all as one."""
        return self.once("groups", self._split)

    def _split(self) -> list[Group]:
        x, y = self.x.values, self.y.values
        weights = np.ones(len(x)) if self.weights is None else self.weights
        usable = np.isfinite(x) & np.isfinite(y) & (weights > 0)
        names: tuple[str | None, ...] = (None,)
        codes = self.codes
        if self.color is not None and self.grouped:
            names = self.color.levels
        members = [np.flatnonzero(usable & (codes == code)) for code in range(len(names))]
        return [
            Group(name, code, rows, x[rows], y[rows], weights[rows], self.paint(code))
            for code, (name, rows) in enumerate(zip(names, members, strict=True))
            if rows.size
        ]

    def paint(self, groups: ArrayLike | None = None) -> Keyed | Json:
        """A `Mark`'s colour: that of each row or, given groups' codes, that of each group."""
        if self.color is None or self.key is None or not (groups is None or self.grouped):
            return theme.rows
        return self.key(self.color.values if groups is None else groups)

    def membership(self, groups: ArrayLike | None = None) -> Keyed | None:
        """A `Mark`'s ``group``: as `paint`, but None where there are no groups to pick."""
        paint = self.paint(groups)
        return paint if self.grouped and isinstance(paint, Keyed) else None

    def once(self, name: Hashable, compute: Callable[[], T]) -> T:
        """The result of `compute`, kept under `name`, so that `extent` and `draw` can share it."""
        if name not in self._results:
            self._results[name] = compute()
        result: T = self._results[name]
        return result

    def has(self, layer: type[Layer]) -> bool:
        """Whether a layer of this class draws in the panel."""
        return any(isinstance(own, layer) for own in self.layers)

    def variables(self, layer: Layer) -> Vectors:
        """The fit's variables, for a layer that can't do without them."""
        if self.vectors is None or not len(self.vectors):
            raise DataError(
                f"{type(layer).__name__} draws a fit's variables, and this chart has none. "
                "Draw a fit such as mv.pca(data), or add some with fit.add_variables(frame)."
            )
        return self.vectors
