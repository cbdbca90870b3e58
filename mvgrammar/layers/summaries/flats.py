"""Layers for a biplot of three axes: a line or a plane through the rows."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.analysis.summaries.flats import Flat, principal_flat, regression_flat
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_switch, quote, suggest
from mvgrammar.data.formats import numeral
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark


def spots(kind: str, points: Floats, **look: Any) -> Mark:
    """A mark at points in three dimensions."""
    x, y, z = np.atleast_2d(points).T
    return Mark(kind, x=x, y=y, z=z, **look)


def segments(starts: Floats, ends: Floats, **look: Any) -> Mark:
    """Rules between points in three dimensions."""
    (x, y, z), (x2, y2, z2) = np.atleast_2d(starts).T, np.atleast_2d(ends).T
    return Mark("rule", x=x, y=y, z=z, x2=x2, y2=y2, z2=z2, **look)


@dataclass(frozen=True, kw_only=True)
class Solid(Filled):
    """A layer whose marks have a `z` too."""

    residuals: bool = False

    turns = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_switch("residuals", self.residuals)

    def fitted(self, space: Space, weights: Floats) -> tuple[Flat, str]:
        """The line or plane, and a sentence about it."""
        raise NotImplementedError

    def extent(self, panel: Panel) -> Iterable[Extent]:
        raise self._flat()

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        raise self._flat()

    def _flat(self) -> DataError:
        return DataError(
            f"{type(self).__name__} needs a biplot of three axes, as in components=(1, 2, 3). "
            "For a line through two, use mv.Smooth."
        )

    def build(
        self, space: Space, weights: Floats, low: Floats, high: Floats
    ) -> Iterable[Mark | str]:
        """The marks, inside the box from `low` to `high`, and a note."""
        flat, note = self.fitted(space, weights)
        corners, color = flat.within(low, high), self.tint(theme.variables)
        if len(flat.basis) == 1:
            yield segments(corners[0], corners[1], color=color, strokeWidth=1.8)
        else:
            look: dict[str, Any] = {"fill": color, "fillOpacity": 0.1, "strokeWidth": 0.9}
            yield spots("line", corners, stroke=color, interpolate="linear-closed", **look)
        if self.residuals:
            yield segments(space.rows, flat.feet, color=theme.muted, strokeWidth=0.7)
        yield note


@dataclass(frozen=True, kw_only=True)
class PrincipalLine(Solid):
    """In a biplot of three axes, the line nearest to the rows: their first principal axis.

    Parameters
    ----------
    residuals
        Join each row to its place on the line.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> raw = mv.ordination(iris, components=["sepalLength", "sepalWidth", "petalLength"])
    >>> chart = mv.biplot(raw, mv.PrincipalLine(), mv.Points(), components=(1, 2, 3))
    """

    def fitted(self, space: Space, weights: Floats) -> tuple[Flat, str]:
        flat = principal_flat(space.rows, weights, 1)
        return flat, f"The principal line holds {numeral(flat.share, '.1%')} of the variance."


@dataclass(frozen=True)
class Plane(Solid):
    """In a biplot of three axes, the rows' principal plane, or a regression plane.

    Parameters
    ----------
    response
        The axis to predict from the other two. Without it, the plane is that of the first two
        principal components.
    residuals
        Join each row to its place on the plane.
    color, opacity, line_width, dash, fill
        See `StyledLayer`.

    Examples
    --------
    >>> raw = mv.ordination(iris, components=["sepalLength", "sepalWidth", "petalLength"])
    >>> chart = mv.biplot(raw, mv.Plane("petalLength"), mv.Points(), components=(1, 2, 3))
    """

    response: Hashable | None = None

    def fitted(self, space: Space, weights: Floats) -> tuple[Flat, str]:
        if self.response is None:
            flat = principal_flat(space.rows, weights, 2)
            return flat, f"The principal plane holds {numeral(flat.share, '.1%')} of the variance."
        if (name := text_of(self.response)) not in space.names:
            hint = suggest(name, space.names)
            raise DataError(f"response={quote(self.response)} is not one of the axes. {hint}")
        flat = regression_flat(space.rows, weights, space.names.index(name))
        return flat, f"The regression plane of {name} has R² {numeral(flat.share, '.1%')}."
