"""Labels as a reader zooms: none is cut or covered, more appear, and arrows keep their names."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layers.core.placed_labels import PlacedLabels, Showing, text_of_label
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.revealing import hidden_zooms
from mvgrammar.settings.theme import theme
from mvgrammar.spec.bounds import ends
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.zooming import IN_VIEW

_X, _Y, _ZOOM = (f"datum.{IN_VIEW}[{k}]" for k in range(3))


def under_zoom(
    groups: Sequence[PlacedLabels], frame: Frame, channels: str
) -> tuple[list[Showing], list[Mark]]:
    """When each group's labels show, and the marks that only a zoom along `channels` reveals."""
    every = [(g, k) for g, group in enumerate(groups) for k in range(len(group.labels))]
    every.sort(key=lambda at: _rank(groups[at[0]], at[1]))
    anchors = np.array([(groups[g].labels[k].x, groups[g].labels[k].y) for g, k in every])
    boxes = np.array([groups[g].boxes[k] for g, k in every])
    still = anchors * [channel not in channels for channel in "xy"]
    shown = sum(len(group.places) for group in groups)
    hidden = hidden_zooms(anchors - still, boxes + np.tile(still, 2), shown)
    # Rounded towards hiding.
    hidden = np.ceil(np.minimum(hidden, 1e6) * [100, -100, 100]) / [100, -100, 100] + 0.0
    by_label = dict(zip(every, hidden, strict=True))

    showings, marks = [], []
    for g, group in enumerate(groups):
        zooms = np.array([by_label[g, k] for k in range(len(group.labels))])
        fields = {"_box": group.boxes.round().astype(int), "_hidden": zooms}
        showing = Showing([{"filter": f"!datum.{IN_VIEW}||{_has_room(frame)}"}], fields, True)
        showings.append(Showing() if group.wish.pinned else showing)
        if group.are_arrows:
            marks.append(_along_shafts(group, groups, frame, showing))
        elif later := [k for k, zoom in enumerate(zooms[:, 0]) if 1 < zoom < 1e6]:
            part = group.wish.take(later)
            when = replace(showing, steps=[{"filter": f"datum.{IN_VIEW}&&{_has_room(frame)}"}])
            look: Json = text_of_label(part) | {"align": "left", "dx": 5.5, "latent": True}
            marks.append(
                Mark("text", x=part.array("x"), y=part.array("y"), **look, **when.of(later))
            )
    return showings, marks


def _rank(group: PlacedLabels, k: int) -> tuple[bool, float]:
    return k not in group.places, -group.labels[k].priority


def _has_room(frame: Frame) -> str:
    """An expression for whether a label is within the frame, and clear of more important ones."""
    (left, top, right, bottom), (least, start, end) = (
        [f"datum.{name}[{k}]" for k in range(size)] for name, size in (("_box", 4), ("_hidden", 3))
    )
    return (
        f"{_X}+{left}>-3&&{_X}+{right}<{frame.width + 3}"
        f"&&{_Y}+{top}>-3&&{_Y}+{bottom}<{frame.height + 3}"
        f"&&{_ZOOM}>={least}&&({_ZOOM}<={start}||{_ZOOM}>={end})"
    )


def _shafts(group: PlacedLabels, frame: Frame) -> Floats:
    """The pixels from each arrow's tail to its tip."""
    x, y, x2, y2 = ends(group.wish, frame)
    return np.column_stack([x - x2, y - y2])


def _along_shafts(
    group: PlacedLabels, groups: Sequence[PlacedLabels], frame: Frame, showing: Showing
) -> Mark:
    """Where an arrow's name can't show at its tip, it runs along the last part that is in view."""
    shafts = _shafts(group, frame)
    others = np.vstack([_shafts(each, frame) for each in groups if each.are_arrows])
    angles = np.arctan2(*shafts.T[::-1])
    # A name takes the side on which the next arrow is further, and starts where two would fit.
    turns = np.sort((np.arctan2(*others.T[::-1]) - angles[:, None]) % (2 * np.pi), axis=1)
    turns = np.column_stack([turns, np.full(len(turns), 2 * np.pi)])
    clockwise, against = turns[:, 1], 2 * np.pi - turns[:, -2]
    width, height = np.transpose([(label.width, label.height) for label in group.labels])
    wedge = np.clip(np.maximum(clockwise, against), 1e-3, np.pi / 2)
    is_strip = np.ptp(group.wish.array("y2")) > 0
    nearest = width + (0 if is_strip else 2 * height / wedge)
    way = np.column_stack([np.cos(angles), np.sin(angles)]).round(4)
    shaft = np.column_stack([way, np.round([width, nearest, np.hypot(*shafts.T)]).T])

    across, down, wide, least, length = (f"datum._shaft[{k}]" for k in range(5))
    inset = round(height.max()) + 2
    sides = (_X, across, frame.width), (_Y, down, frame.height)
    beyond = (f"{u}?({at}-({u}>0?{side - inset}:{inset}))/{u}:0" for at, u, side in sides)
    within = (
        f"inrange({at}-{u}*({back}),[{inset - 1},{side - inset + 1}])"
        for at, u, side in sides
        for back in ("datum._back", f"datum._back+{wide}")
    )
    steps: list[Json] = [
        {"filter": f"datum.{IN_VIEW}&&!({_has_room(frame)})"},
        {"calculate": f"max({theme.scaled(10):.1f},{','.join(beyond)})", "as": "_back"},
        {"filter": "&&".join([f"{length}*{_ZOOM}-datum._back>={least}", *within])},
    ]
    # Text that would be upside down is turned round.
    leftwards = way[:, 0] < 0
    below = (clockwise > against) != leftwards
    look: Json = text_of_label(group.wish) | {
        "angle": (np.degrees(angles) + 180 * leftwards).round(1) % 360,
        "align": np.where(leftwards, "left", "right"),
        "dx": {"expr": f"{across}<0?datum._back:-datum._back"},
        "dy": np.where(below, 1, -1) * (height / 2 + 1).round(1),
        "text": [text.replace("\n", " ") for text in group.wish.array("text")],
    }
    when = Showing(steps, showing.fields | {"_shaft": shaft}, True).of(slice(None))
    return Mark(
        "text", x=group.wish.array("x"), y=group.wish.array("y"), latent=True, **look, **when
    )
