"""Marks: what layers and charts draw with."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError
from mvgrammar.spec.keys import Keyed

Tooltip: TypeAlias = Mapping[Hashable, Any] | Iterable[tuple[Hashable, Any]]

POSITIONS = ("x", "y", "x2", "y2")


@dataclass(frozen=True, eq=False)
class Formula:
    """A property that the browser computes, so that it can follow a slider.

    In the Vega expression `template`, `{0}`, `{1}`, ... stand for the item's `inputs`, which are
    numbers of about unit size. `values` are its results as the chart opens.
    """

    values: Any
    template: str
    inputs: tuple[Any, ...]


@dataclass(frozen=True, eq=False, init=False)
class Mark:
    """Some items of one Vega-Lite mark type, in data units.

    Parameters
    ----------
    kind
        ``"point"``, ``"rule"``, ``"line"``, ``"area"``, ``"rect"``, ``"text"`` or ``"image"``;
        or ``"label"``, which is text that the chart moves clear of everything else.
    tooltip
        Titles, each with a value per item.
    **properties
        ``x``, ``y``, ``x2``, ``y2``, ``text`` and any other Vega-Lite mark property, each as one
        value or as a value per item. ``detail`` splits a line into several. A colour from
        ``panel.paint`` gets the chart's legend; given as ``group`` it colours nothing, but the
        items fade with their group. With ``x=panel.x`` and ``y=panel.y`` the items are the
        chart's rows, which a brush can select. ``pinned="xy"`` ties a mark to the frame, so that
        limits don't cut it and zooming doesn't move it.

    Examples
    --------
    >>> diagonal = mv.Mark("rule", x=0, y=0, x2=1, y2=1, strokeDash=[4, 2])
    >>> dots = mv.Mark("point", x=[1, 2], y=[3, 4], tooltip={"Name": ["a", "b"]})
    >>> len(dots)
    2
    """

    kind: str
    properties: Mapping[str, Any]
    tooltip: tuple[tuple[Hashable, Any], ...]

    def __init__(self, kind: str, /, *, tooltip: Tooltip = (), **properties: Any) -> None:
        entries = tooltip.items() if isinstance(tooltip, Mapping) else tooltip
        given = {name: value for name, value in properties.items() if value is not None}
        object.__setattr__(self, "kind", kind)
        object.__setattr__(self, "properties", given)
        object.__setattr__(self, "tooltip", tuple(entries))
        if len(set(self._lengths.values())) > 1:
            raise DataError(f"A mark's properties differ in length: {self._lengths}.")

    @cached_property
    def _lengths(self) -> dict[Hashable, int]:
        named = [*self.properties.items(), *self.tooltip]
        plain = [(name, unwrapped(value)) for name, value in named]
        return {name: len(value) for name, value in plain if varies(name, value)}

    def __len__(self) -> int:
        return next(iter(self._lengths.values()), 1)

    @property
    def of_rows(self) -> bool:
        """Whether the items are the chart's rows, and so go in the table that all marks share."""
        return any(isinstance(self.properties.get(name), Column) for name in POSITIONS)

    @property
    def latent(self) -> bool:
        """Whether only a reader's zoom, search or brush brings it into view."""
        return bool(self.properties.get("latent"))

    @property
    def moves(self) -> bool:
        return isinstance(self.properties.get("x"), Formula)

    def array(self, name: str, default: Any = None) -> Any:
        """A property's value for each item."""
        return np.broadcast_to(unwrapped(self.properties.get(name, default)), len(self))

    def take(self, items: Any) -> "Mark":
        """Some of the items."""
        own = {
            n: v if n == "strokeDash" and not isinstance(v, Keyed) else subset(v, items)
            for n, v in self.properties.items()
        }
        # With no value by item, a mark would count as one item.
        own["x"] = self.array("x")[items] if not self.moves else own["x"]
        return Mark(self.kind, tooltip=[(n, subset(v, items)) for n, v in self.tooltip], **own)

    def changed(self, **properties: Any) -> "Mark":
        """The mark with other properties; None takes one away."""
        return Mark(self.kind, tooltip=self.tooltip, **{**self.properties, **properties})


def unwrapped(value: Any) -> Any:
    return value.values if isinstance(value, Column | Keyed | Formula) else value


def varies(name: Hashable, value: Any) -> bool:
    """Whether a property has a value per item. A dash pattern is one value."""
    if name == "strokeDash" or isinstance(value, str | Mapping):
        return False
    return hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0


def subset(value: Any, items: Any) -> Any:
    """A property's values on some of its items."""
    if isinstance(value, Keyed):
        return value.key(subset(value.values, items))
    if isinstance(value, Formula):
        inputs = tuple(subset(part, items) for part in value.inputs)
        return Formula(subset(value.values, items), value.template, inputs)
    return np.asarray(unwrapped(value))[items] if varies("", unwrapped(value)) else value
