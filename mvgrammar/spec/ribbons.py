"""An alluvial diagram's ribbons, and the hover that lights them up.

A ribbon is one row of data, which the browser unfolds into the points of an area.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.text import digest

_RESTING, _LIT, _DIMMED = 0.6, 0.95, 0.12


@dataclass(frozen=True)
class Hover:
    """The item under the pointer, known by a number. It lights the ribbons that list that number.

    A selection hears the events of every unit in its layer, so one serves ribbons and strata.
    """

    name: str

    @classmethod
    def of(cls, *content: object) -> "Hover":
        return cls(f"hover_{digest(*content)}")

    def fields(self, numbers: Iterable[int]) -> Json:
        """What a mark needs, beside a tooltip, for its items to be hovered."""
        return {"_item": [f",{number}," for number in numbers]}

    def param(self) -> Json:
        select = {"type": "point", "fields": ["_item"], "toggle": False}
        return {"name": self.name, "select": select | {"on": "pointerover", "clear": "pointerout"}}

    def opacity(self) -> Json:
        item = f"({self.name}._item||[])[0]"
        lit = f"indexof(datum._lit_by+datum._item,{item})>=0"
        conditions = [{"test": f"!{item}", "value": _RESTING}, {"test": lit, "value": _LIT}]
        return {"condition": conditions, "value": _DIMMED}


def ribbon_mark(
    spaces: Floats,
    tops: Floats,
    widths: Floats,
    hover: Hover,
    numbers: Iterable[int],
    lit_by: Iterable[Sequence[int]],
    **properties: Any,
) -> Mark:
    """Smooth ribbons of constant width, in a frame of pixels.

    `spaces` has the left and right x of each space between axes. `tops` has each ribbon's y at
    those places, or NaN where it doesn't cross. A ribbon is lit by its own number and by `lit_by`.
    """
    # A level step beyond both ends makes the monotone curve leave and arrive level.
    xs = (np.repeat(spaces, 2, axis=1) + np.array([-1, 0, 0, 1])).round(2).ravel().tolist()
    tops = tops.reshape(len(tops), -1)
    fields = hover.fields(numbers) | {
        "_lit_by": [f",{','.join(map(str, items))}" for items in lit_by],
        "_first": 2 * np.isfinite(tops).argmax(axis=1),
        "_tops": [",".join(f"{y:g}" for y in row[np.isfinite(row)].round(2)) for row in tops],
        "_width": [f"{width:.5g}" for width in widths],
    }
    transform = [
        {"calculate": "split(datum._tops,',')", "as": "_ys"},
        {"calculate": "sequence(2*length(datum._ys))", "as": "_step"},
        {"flatten": ["_step"]},
        {"calculate": f"{xs}[datum._first+datum._step]", "as": "_x"},
        {"calculate": "toNumber(datum._ys[floor(datum._step/2)])", "as": "_y"},
        {"calculate": "datum._y+toNumber(datum._width)", "as": "_y2"},
    ]
    encoding = {
        "x": {"field": "_x", "type": "quantitative", "stack": None},
        "y": {"field": "_y", "type": "quantitative", "stack": None},
        "y2": {"field": "_y2"},
        "detail": {"field": "_item", "type": "nominal"},
        "fillOpacity": hover.opacity(),
    }
    unit = {"params": [hover.param()], "transform": transform, "encoding": encoding}
    look: Json = {"interpolate": "monotone", "orient": "vertical", "opacity": 1}
    return Mark("area", fields=fields, unit=unit, **look | properties)
