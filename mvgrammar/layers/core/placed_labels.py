"""A mark's labels once they have their places."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.candidates import Label
from mvgrammar.layout.labels import Placement
from mvgrammar.spec.marks import POSITIONS, Mark

PLACING = ("gap", "reach", "direction", "priority", "essential")


@dataclass(frozen=True, eq=False)
class PlacedLabels:
    """The `labels` that a mark of kind "label" asks for, and the `places` of those that fit."""

    wish: Mark
    labels: list[Label]
    places: dict[int, Placement]

    @property
    def are_arrows(self) -> bool:
        """Whether they name arrows, whose tails are at x2 and y2."""
        return "x2" in self.wish.properties

    def published(self) -> "PlacedLabels":
        """Of a `discreet` mark, a spec holds no label that the picture doesn't show."""
        if not self.wish.properties.get("discreet"):
            return self
        kept = list(self.places)
        labels, places = [self.labels[k] for k in kept], dict(enumerate(self.places.values()))
        return PlacedLabels(self.wish.take(np.array(kept, dtype=np.intp)), labels, places)

    @cached_property
    def boxes(self) -> Floats:
        """Each one's sides, in pixels from its point. One with no place goes to the right."""
        return np.array(
            [
                np.subtract(self.places[k].box, [label.x, label.y] * 2)
                if k in self.places
                else [label.gap, -label.height / 2, label.gap + label.width, label.height / 2]
                for k, label in enumerate(self.labels)
            ]
        )


@dataclass(frozen=True, eq=False)
class Showing:
    """The Vega-Lite `steps` that decide which of a mark's labels show, from `fields` by label."""

    steps: list[Json] = field(default_factory=list)
    fields: dict[str, Any] = field(default_factory=dict)
    sees_zoom: bool = False

    def of(self, items: Any) -> Json:
        """The properties of a mark that draws a part of these labels."""
        if not self.steps:
            return {}
        fields = {name: values[items] for name, values in self.fields.items()}
        return {"unit": {"transform": self.steps}, "fields": fields, "sees_zoom": self.sees_zoom}


def text_of_label(wish: Mark) -> dict[str, Any]:
    """The properties that are its text's, but for its place."""
    others = (*POSITIONS, "untried", "spare", "discreet", "arrow", "toward", *PLACING)
    look = {name: value for name, value in wish.properties.items() if name not in others}
    return look | {"pinned": wish.pinned}
