"""Layers that sum up each group: ellipses, hulls and centroids."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

import numpy as np

from mvgrammar.analysis.summaries import hulls
from mvgrammar.analysis.summaries.ellipses import ellipse
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, check_choice, check_level, count, listing
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.groups import Group
from mvgrammar.layers.core.looks import Filled, Lined
from mvgrammar.layers.core.properties import PROPERTIES
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Spots
from mvgrammar.layers.rows.points import MOST_POINTS
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant


@dataclass(frozen=True)
class _Outlines(Grouped, Filled):
    """A closed, tinted line around each group."""

    kinds = ("numbers",)

    def outline(self, group: Group) -> Floats | None:
        raise NotImplementedError

    def _outlines(self, panel: Panel) -> dict[Group, Floats]:
        def trace() -> dict[Group, Floats]:
            found = {group: self.outline(group) for group in panel.groups()}
            return {group: corners for group, corners in found.items() if corners is not None}

        return panel.once(self, trace)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield from super().extent(panel)
        for corners in self._outlines(panel).values():
            yield Extent(*corners.T)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        outlines = self._outlines(panel)
        if outlines:
            x, y = np.concatenate(list(outlines.values())).T
            codes = np.repeat([g.code for g in outlines], [len(c) for c in outlines.values()])
            yield Mark(
                "line",
                x=x,
                y=y,
                detail=codes,
                stroke=panel.paint(codes),
                fill=panel.paint(codes),
                fillOpacity=0.08,
                strokeWidth=1.2,
                interpolate="linear-closed",
            )
        if without := [group.name for group in panel.groups() if group not in outlines]:
            where = f" in {listing(without)}" if panel.grouped else ""
            yield f"{type(self).__name__}: too few rows{where}."


@dataclass(frozen=True)
class Ellipses(_Outlines):
    """A normal ellipse around each colour's rows.

    Parameters
    ----------
    level
        The share of the rows that it should hold, or the confidence level.
    of
        ``"rows"`` for the spread of the rows, as ggplot2's ``stat_ellipse(type="norm")``;
        ``"mean"`` for Hotelling's confidence region of their mean.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), mv.Ellipses(0.9), color="species")
    """

    level: float = 0.95
    _: KW_ONLY
    of: Literal["rows", "mean"] = "rows"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_level(self.level)
        check_choice("of", self.of, ("rows", "mean"))

    @property
    def sums(self) -> bool:
        return True

    def outline(self, group: Group) -> Floats | None:
        return ellipse(group.scatter, self.level, self.of == "mean")

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        meaning = "confidence regions of the means" if self.of == "mean" else "normal contours"
        yield f"Ellipses: {numeral(self.level * 100, 'g')}% {meaning}."
        yield from super().draw(panel, frame)


@dataclass(frozen=True)
class Hulls(_Outlines):
    """The convex hull of each colour's rows.

    Parameters
    ----------
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Hulls(), mv.Points(), color="species")
    """

    def outline(self, group: Group) -> Floats | None:
        return hulls.hull(group.points)


@dataclass(frozen=True, kw_only=True)
class Centroids(Grouped, Lined):
    """A large, named point at the weighted mean of each colour's rows, in each level of an axis.

    Parameters
    ----------
    spokes
        Whether to tie each row to its group's point.
    size
        The point's area in square pixels, or a column.
    color, opacity, shape, line_width, dash, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), mv.Centroids(), color="species")
    """

    spokes: bool = False
    size: Any = None
    shape: Any = None

    kinds = ("numbers", "mixed")
    turns = True
    looks = tuple(PROPERTIES)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("spokes", self.spokes, (True, False))
        if not self.spokes and (self.line_width is not None or self.dash is not None):
            raise DataError("line_width and dash are for the spokes. Add spokes=True.")

    @property
    def sums(self) -> bool:
        return not self.spokes

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        groups = _within_levels(panel) if panel.kind == "mixed" else panel.groups()
        if not groups:
            return
        scatters = [group.scatter for group in groups]
        x, y = np.array([scatter.center for scatter in scatters]).T
        codes = [group.code for group in groups]
        names = [group.name or "Mean" for group in groups]
        if self.spokes:
            yield _spokes(panel, groups, x, y)
        yield Mark(
            "point",
            x=x,
            y=y,
            fill=panel.paint(codes),
            stroke=theme.paper,
            strokeWidth=1.5,
            shape="diamond",
            size=theme.area(120 if panel.compact else 260),
            tooltip=[
                ("Centroid", names),
                ("Rows", [scatter.rows for scatter in scatters]),
                *(
                    (axis.title, significant(axis.shown(values)))
                    for axis, values in ((panel.x, x), (panel.y, y))
                    if axis.kind == "number"
                ),
            ],
        )
        if panel.grouped and not panel.all.compact and panel.kind == "numbers":
            yield Mark(
                "label",
                x=x,
                y=y,
                text=names,
                group=panel.membership(codes),
                fontWeight="bold",
                gap=9,
                reach=20,
                priority=3,
                essential=True,
            )


def _spokes(panel: Panel, groups: list[Group], x: Floats, y: Floats) -> Mark:
    rows = np.concatenate([group.rows for group in groups])
    if len(rows) > MOST_POINTS:
        raise DataError(
            f"spokes=True would draw {count(len(rows), 'line')}, and no more than "
            f"{MOST_POINTS:,} can be seen. Leave it out, or use mv.Ellipses."
        )
    hubs = np.repeat(np.arange(len(groups)), [len(group.rows) for group in groups])
    (x2, y2), color = panel.positions, panel.paint(panel.codes[rows])
    look: Json = {"color": color, "strokeWidth": 0.6, "strokeOpacity": 0.5}
    return Mark("rule", x=x[hubs], y=y[hubs], x2=x2[rows], y2=y2[rows], **look)


def _within_levels(panel: Panel) -> list[Group]:
    """A group for each lane, with its rows on the lane's centre line."""
    spots, groups = Spots.on_scale(panel), {group.code: group for group in panel.groups()}
    found = []
    for rows, code, center in zip(spots.samples, spots.codes, spots.centers, strict=True):
        weights = np.ones(len(rows)) if panel.weights is None else panel.weights[rows]
        if weights.any():
            at = spots.place(np.full(len(rows), center), spots.number.values[rows])
            found.append(replace(groups[code], rows=rows, x=at["x"], y=at["y"], weights=weights))
    return found
