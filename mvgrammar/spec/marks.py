"""Marks: what layers and charts draw with."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.spec.keys import Keyed

Tooltip: TypeAlias = Mapping[Hashable, Any] | Iterable[tuple[Hashable, Any]]

# What a mark is for. A layer's looks restyle its "data", its "tile"s, which have no outline of
# their own, and its "reference" lines, which labels keep clear of. A "backdrop" lies behind all
# else. A "guide", such as a ruler, keeps its look. An "obstacle" is unseen, but keeps labels away.
Role: TypeAlias = Literal["data", "tile", "reference", "backdrop", "guide", "obstacle"]

POSITIONS = ("x", "y", "x2", "y2")
_KINDS = (
    *("point", "rule", "line", "area", "rect", "text", "image", "label"),
    *("arc", "bar", "circle", "square", "tick", "trail", "geoshape"),
    *("boxplot", "errorband", "errorbar"),
)


@dataclass(frozen=True, eq=False)
class Looks:
    """Items' colour, with the other looks that columns give them. A mark takes it as a colour."""

    color: Any
    keyed: Mapping[str, Keyed]


@dataclass(frozen=True, eq=False)
class Formula:
    """A property that the browser computes, so that it can follow a slider.

    In the Vega expression `template`, `{0}`, `{1}`, ... stand for the item's `inputs`, which are
    numbers of about unit size. `values` are its results as the chart opens.
    """

    values: Any
    template: str
    inputs: tuple[Any, ...]


_BEHAVIOUR: Json = {
    "role": "data",
    "pinned": "",
    "latent": False,
    "in_brush": False,
    "sees_zoom": False,
    "lone": None,
    "rows": None,
    "vertices": 0,
    "fields": {},
    "unit": {},
    "looks": {},
}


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
    role: Role
    pinned: str
    # Whether only a reader's zoom, search or brush brings it into view.
    latent: bool
    # Whether it fades while a brush is drawn, though its items are not the chart's rows.
    in_brush: bool
    # Whether the steps of its `unit` need to know where a zoom has put each item.
    sees_zoom: bool
    # For items that stand in for a raster: those that any sample of them must keep.
    lone: Ints | None
    # For items that are rows, but not those that all marks share: their positions in the table.
    rows: Ints | None
    # For lines that all pass the same places on x: how many items, one after another, make each.
    vertices: int
    # For a chart's own interaction: more columns by field name, and Vega-Lite to add to the unit.
    fields: Mapping[str, Any]
    unit: Json
    # The looks that came with its colour, for its layer to apply.
    looks: Mapping[str, Keyed]

    def __init__(self, kind: str, /, *, tooltip: Tooltip = (), **properties: Any) -> None:
        if kind not in _KINDS:
            raise DataError(f"{quote(kind)} is not a kind of Mark. {suggest(kind, _KINDS)}")
        given = {name: value for name, value in properties.items() if value is not None}
        for name, value in list(given.items()):
            if isinstance(value, Looks):
                given |= {name: value.color, "looks": value.keyed}
        entries = tooltip.items() if isinstance(tooltip, Mapping) else tooltip
        behaviour = {name: given.pop(name, usual) for name, usual in _BEHAVIOUR.items()}
        vars(self).update(behaviour, kind=kind, properties=given, tooltip=tuple(entries))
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
    def moves(self) -> bool:
        return isinstance(self.properties.get("x"), Formula)

    def array(self, name: str, default: Any = None) -> Any:
        """A property's value for each item."""
        values = np.asarray(unwrapped(self.properties.get(name, default)))
        return values if values.shape == (len(self),) else np.broadcast_to(values, len(self))

    def take(self, items: Any) -> "Mark":
        """Some of the items."""
        some = {
            name: value
            if name == "strokeDash" and not isinstance(value, Keyed)
            else subset(value, items)
            for name, value in self.properties.items()
        }
        # With no value by item, a mark would count as one item.
        some["x"] = self.array("x")[items] if not self.moves else some["x"]
        return self.changed(
            tooltip=[(title, subset(values, items)) for title, values in self.tooltip],
            looks={name: subset(keyed, items) for name, keyed in self.looks.items()},
            rows=subset(self.rows, items),
            **some,
        )

    def changed(self, **changes: Any) -> "Mark":
        """The mark with other properties; None takes one away."""
        kept = {name: getattr(self, name) for name in ("tooltip", *_BEHAVIOUR)}
        return Mark(self.kind, **{**kept, **self.properties, **changes})


def unwrapped(value: Any) -> Any:
    return value.values if isinstance(value, Column | Keyed | Formula) else value


def varies(name: Hashable, value: Any) -> bool:
    """Whether a property has a value per item. A dash pattern is one value."""
    if name == "strokeDash" or isinstance(value, str | Mapping):
        return False
    return hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0


def subset(value: Any, items: Any) -> Any:
    """A property's values on some of its items."""
    if isinstance(value, Looks):
        keyed = {name: subset(look, items) for name, look in value.keyed.items()}
        return Looks(subset(value.color, items), keyed)
    if isinstance(value, Keyed):
        return value.key(subset(value.values, items))
    if isinstance(value, Formula):
        inputs = tuple(subset(part, items) for part in value.inputs)
        return Formula(subset(value.values, items), value.template, inputs)
    return np.asarray(unwrapped(value))[items] if varies("", unwrapped(value)) else value
