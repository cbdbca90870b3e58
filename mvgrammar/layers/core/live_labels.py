"""Labels in a browser: more appear as a reader zooms in, and some give way as a box turns."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.candidates import Label
from mvgrammar.layout.labels import Placement
from mvgrammar.layout.revealing import least_zooms
from mvgrammar.spec.marks import POSITIONS, Formula, Mark
from mvgrammar.spec.zooming import FROM_ZOOM

# Where a mark's labels stand, by their place in it.
Places: TypeAlias = dict[int, Placement]

PLACING = ("gap", "reach", "direction", "priority", "essential")
RANK = "_rank"


def text_of_label(wish: Mark) -> dict[str, Any]:
    """The properties that are its text's, but for its place."""
    others = (*POSITIONS, "untried", "spare", "arrow", "toward", *PLACING)
    look = {name: value for name, value in wish.properties.items() if name not in others}
    return look | {"pinned": wish.pinned}


def _around(label: Label, place: Placement | None) -> Floats:
    """A label's box, in pixels from its point. One with no place goes to the right."""
    if place is None:
        return np.array([label.gap, -label.height / 2, label.gap + label.width, label.height / 2])
    return np.subtract(place.box, [label.x, label.y] * 2)


def revealed(
    wishes: Sequence[Mark], labels: Sequence[list[Label]], places: Sequence[Places]
) -> Iterator[Mark]:
    """The labels that found no room, each with the zoom that gives it some."""
    every = [(w, k) for w, own in enumerate(labels) for k in range(len(own))]
    every.sort(key=lambda at: (at[1] not in places[at[0]], -labels[at[0]][at[1]].priority))
    shown = sum(map(len, places))
    anchors = np.array([(labels[w][k].x, labels[w][k].y) for w, k in every])
    boxes = np.array([_around(labels[w][k], places[w].get(k)) for w, k in every])
    zooms, later = least_zooms(anchors, boxes, shown), np.reshape(every[shown:], (-1, 2))
    for w, wish in enumerate(wishes):
        own = (later[:, 0] == w) & np.isfinite(zooms)
        if own.any() and not wish.moves:
            part = wish.take(later[own, 1])
            look: Json = text_of_label(part) | {"align": "left", "dx": 5.5, "latent": True}
            fields = {FROM_ZOOM: np.ceil(100 * zooms[own]) / 100}
            yield Mark("text", x=part.array("x"), y=part.array("y"), fields=fields, **look)


def giving_way(
    wishes: Sequence[Mark], labels: Sequence[list[Label]], places: Sequence[Places]
) -> list[Json]:
    """For each mark in a box that turns: its labels' ranks, and steps that hide a covered one."""
    turning = [w for w, wish in enumerate(wishes) if _turns(wish)]
    every = [(w, k) for w in turning for k in places[w]]
    every.sort(key=lambda at: (not labels[at[0]][at[1]].essential, -labels[at[0]][at[1]].priority))
    steps: list[Json] = [{} for _ in wishes]
    if len(every) < 2:
        return steps
    ranks, rivals = {w: np.zeros(len(wishes[w]), int) for w in turning}, []
    for rank, (w, k) in enumerate(every):
        ranks[w][k] = rank
        left, top, right, bottom = _around(labels[w][k], places[w][k])
        point = [part[k] for part in wishes[w].properties["x"].inputs]
        # The box's y runs upwards. Its sides are a pixel short, so that rounding hides none.
        box = (
            (left + right) / 2,
            -(top + bottom) / 2,
            (right - left) / 2 - 1,
            (bottom - top) / 2 - 1,
        )
        rivals.append(np.round([*point, *box, rank], 1).tolist())

    def apart(along: int) -> str:
        template = wishes[turning[0]].properties["xy"[along]].template
        middles = (
            f"{template.format(*(f'datum.{who}[{k}]' for k in range(3)))}+datum.{who}[{3 + along}]"
            for who in ("_own", "_rival")
        )
        return (
            "abs(({})-({}))".format(*middles)
            + f">datum._own[{5 + along}]+datum._rival[{5 + along}]"
        )

    transform = [
        {"calculate": f"slice({rivals},0,datum.{RANK}+1)".replace(" ", ""), "as": "_rival"},
        {"calculate": "peek(datum._rival)", "as": "_own"},
        {"flatten": ["_rival"]},
        {"calculate": f"{apart(0)}||{apart(1)}?0:1", "as": "_meets"},
        {"joinaggregate": [{"op": "sum", "field": "_meets", "as": "_met"}], "groupby": [RANK]},
        # Each meets itself.
        {"filter": f"datum._met==1&&datum._rival[7]==datum.{RANK}"},
    ]
    for w in turning:
        steps[w] = {"ranks": ranks[w], "unit": {"transform": transform}}
    return steps


def _turns(wish: Mark) -> bool:
    """Whether these are names in a box, and not those on its rulers, which change sides."""
    x = wish.properties["x"]
    return isinstance(x, Formula) and len(x.inputs) == 3 and "?" not in x.template
