"""Turning a panel's "label" marks into text that is clear of everything else.

Beside the properties of text, a label takes those of `layout.candidates.Label`, and `untried`, a
count of further labels that its layer left out. One that is `spare` may be left out without a
word, one that is `latent` waits for a zoom, and one that is `discreet` is dropped if it has no
room. An arrow's name has the arrow's tail at x2 and y2.

A label whose role is "reference" is an annotation's, and is always shown. With an `arrow` it points
at x and y. Otherwise it stands by the line, or in the box, from there to x2 and y2, `toward` a
place given in shares of that; with no `toward`, in the emptiest corner.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.arrowheads import arrowheads
from mvgrammar.layers.core.placed_labels import PLACING, PlacedLabels, Showing, text_of_label
from mvgrammar.layers.core.sliding_labels import under_sliders
from mvgrammar.layers.core.zoomed_labels import under_zoom
from mvgrammar.layout import captions
from mvgrammar.layout.candidates import Label
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.ink import SOLID, Ink
from mvgrammar.layout.labels import Placement, place_labels
from mvgrammar.layout.text import line_height, shorten, text_height, text_width, told_apart, wrap
from mvgrammar.settings.theme import theme
from mvgrammar.spec.bounds import amount, boxes, ends, is_bold, placed
from mvgrammar.spec.canvas import Drawable
from mvgrammar.spec.marks import POSITIONS, Formula, Mark, subset

# Where a mark's labels stand, by their place in it.
Places: TypeAlias = dict[int, Placement]
# More labels than this would fit in no panel.
MOST_TRIED = 250
_SIDE_ROOM = 1.5
_AREA_WEIGHTS = {"point": 5, "rect": 0.5, "text": SOLID}
# Dear to lie on, though a leader may cross it.
_REFERENCE_WEIGHT = 200


def letter(
    marks: Sequence[Drawable], frame: Frame, zooms: str = ""
) -> tuple[list[Drawable], int, int]:
    """The marks with their labels placed on top, how many found room, and how many wanted it.

    Where sliders move their points, or it `zooms` along some channels, they keep their pixels from
    those points for as long as they have room.
    """
    wishes = [m for m in marks if isinstance(m, Mark) and m.kind == "label" and len(m)]
    inked = [m for m in marks if not (isinstance(m, Mark) and m.kind == "label")]
    drawn = [m for m in inked if not (isinstance(m, Mark) and m.role == "obstacle")]
    if not wishes:
        return drawn, 0, 0
    ink, fills = Ink(frame.width, frame.height), Ink(frame.width, frame.height)
    for mark in placed(inked) if not all(wish.latent for wish in wishes) else ():
        _stamp(mark, frame, ink)
        if _is_fill(mark):
            fills.add_boxes(boxes(mark, frame), 1)
    for wish in (wish for wish in wishes if wish.role == "reference"):
        drawn += _written(wish, _annotated(wish, frame, ink), frame, fills, bool(zooms), Showing())
    wishes = [_shortened(wish, frame) for wish in wishes if wish.role != "reference"]
    if not wishes:
        return drawn, 0, 0
    labels = [_labels(wish, frame) for wish in wishes]
    tried = [[] if w.latent else own[:MOST_TRIED] for w, own in zip(wishes, labels, strict=True)]
    found = iter(place_labels([label for own in tried for label in own], ink))
    places = [{k: place for k in range(len(own)) if (place := next(found))} for own in tried]
    shown = wanted = 0
    for wish, own in zip(wishes, places, strict=True):
        if not (wish.properties.get("spare") or wish.latent):
            shown, wanted = shown + len(own), wanted + len(wish) + wish.properties.get("untried", 0)
    published = (group.published() for group in map(PlacedLabels, wishes, labels, places))
    if not (groups := [group for group in published if group.labels]):
        return drawn, shown, wanted
    showings, latent = under_zoom(groups, frame, zooms) if zooms else under_sliders(groups, frame)
    for group, showing in zip(groups, showings, strict=True):
        drawn += _written(group.wish, group.places, frame, fills, bool(zooms), showing)
    return [*drawn, *latent], shown, wanted


def fit_notes(shown: int, wanted: int) -> list[str]:
    return [f"{numeral(shown)} of {numeral(wanted)} labels fit."] if shown < wanted else []


def _font(mark: Mark) -> tuple[float, bool]:
    return mark.properties.get("fontSize", theme.text), is_bold(mark)


def _shortened(wish: Mark, frame: Frame) -> Mark:
    """In a narrow frame, a name takes two lines before it is cut."""
    room, font = frame.width * 0.6, _font(wish)
    names = list(map(str, wish.array("text")))
    folded = [_folded(shorten(name, theme.longest_name, *font), room, *font) for name in names]
    return wish.changed(text=told_apart(names, folded, min(room, theme.longest_name), *font))


def _folded(name: str, room: float, size: float, bold: bool) -> str:
    if text_width(name.split(" ")[0], size, bold) > 1.5 * room or " " not in name:
        return shorten(name, room, size, bold)
    room = max(room, text_width(name.split(" ")[0], size, bold))
    return "\n".join(wrap(name, room, size, bold, most=2))


def _labels(wish: Mark, frame: Frame) -> list[Label]:
    size, bold = _font(wish)
    x, y = frame.to_pixels(wish.array("x"), wish.array("y"))
    options = {name: wish.array(name) for name in PLACING if name in wish.properties}
    return [
        Label(
            x[i],
            y[i],
            text_width(text, size, bold) + 2 * _SIDE_ROOM,
            text_height(text, size),
            **{name: values[i] for name, values in options.items()},
        )
        for i, text in enumerate(wish.properties["text"])
    ]


def _annotated(wish: Mark, frame: Frame, ink: Ink) -> Places:
    """The places of an annotation's texts, which all later labels then keep clear of."""
    places, corners = {}, np.transpose(ends(wish, frame)).reshape(-1, 2, 2)
    for item, label in enumerate(_labels(wish, frame)):
        size, (low, high) = (label.width, label.height), np.sort(corners[item], axis=0)
        if wish.properties.get("arrow"):
            place = captions.callout(size, low, ink)
        elif (toward := wish.properties.get("toward")) is not None:
            anchor = low + (high - low) * [toward["x"], toward["y"]]
            place = captions.caption(size, np.append(low, high), anchor, ink)
        else:
            place = captions.in_corner(size, ink)
        ink.add_boxes(np.add([place.box], [-2, -1, 2, 1]), SOLID)
        if place.leader:
            x, y, x2, y2 = np.transpose([place.leader])
            ink.add_segments(x, y, x2, y2, _REFERENCE_WEIGHT)
        places[item] = place
    return places


def _written(
    wish: Mark, found: Places, frame: Frame, fills: Ink, anchored: bool, showing: Showing
) -> list[Mark]:
    """Leader lines, the text, and a veil behind it on bars and cells, which may be dark."""
    given = wish.properties

    def part(kind: str, pixels: Mapping[int, tuple[float, ...]], **look: Any) -> Mark:
        items = list(pixels)
        own = {name: subset(value, items) for name, value in look.items()}
        spots = np.reshape(
            list(pixels.values()), (len(items), 2 if kind in ("text", "point") else 4)
        )
        return Mark(
            kind, **_located(wish, items, spots, frame, anchored), **own, **showing.of(items)
        )

    leaders = {i: place.leader for i, place in found.items() if place.leader}
    backings = {i: place.box for i, place in found.items() if _lies_on(fills, place.box)}
    # The middle of the first line places a text.
    line = line_height(_font(wish)[0])
    middles = {i: ((p.box[0] + p.box[2]) / 2, p.box[1] + line / 2) for i, p in found.items()}
    color, group = given.get("color", theme.ink), given.get("group")
    thin: Json = {"color": color, "group": group, "strokeWidth": 0.7}
    pointers = [part("rule", leaders, **thin)]
    if given.get("arrow"):
        x, y, x2, y2 = np.transpose(list(leaders.values()))
        head = arrowheads(x, y, x - x2, y2 - y, 0.6).properties
        tips = {item: leader[:2] for item, leader in leaders.items()}
        solid: Json = {"color": color, "opacity": given.get("opacity")}
        look = {name: head[name] for name in ("shape", "angle", "size")}
        pointers = [part("rule", leaders, **solid), part("point", tips, **solid, **look)]
    return [
        *pointers,
        part(
            "rect",
            backings,
            color=theme.paper,
            group=group,
            fillOpacity=0.75,
            cornerRadius=2,
            pinned=wish.pinned,
        ),
        part("text", middles, **text_of_label(wish)),
    ]


def _lies_on(fills: Ink, box: tuple[float, ...]) -> bool:
    return bool(fills.under(np.array(box)) > (box[2] - box[0]) * (box[3] - box[1]) / 4)


def _is_fill(mark: Mark) -> bool:
    """Whether it is bars or cells. Only a raster of rows says whether it is `smooth`."""
    if mark.kind == "image":
        return "smooth" not in mark.properties
    return mark.kind == "rect" and mark.role in ("data", "tile")


def _located(
    wish: Mark, items: list[int], spots: Floats, frame: Frame, anchored: bool
) -> dict[str, Any]:
    """Pixels as positions. Labels whose anchors move keep their distance from them."""
    located: dict[str, Any] = {}
    anchors = frame.to_pixels(wish.array("x")[items], wish.array("y")[items])
    for name, pixels in zip(POSITIONS, spots.T, strict=False):
        along, anchor = "xy".index(name[0]), wish.properties[name[0]]
        if anchored or isinstance(anchor, Formula):
            own = (
                subset(anchor, items) if isinstance(anchor, Formula) else wish.array(name[0])[items]
            )
            # Half a text's width is often a tie in the spec's rounding, which noise mustn't break.
            located[name], located[f"{name}Offset"] = own, (pixels - anchors[along]).round(6)
        else:
            located[name] = frame.to_data(pixels, pixels)[along]
    return located


def _stamp(mark: Mark, frame: Frame, ink: Ink) -> None:
    """Record where a mark draws. Bold ink costs more to cover than faint; text can't be covered."""
    strength = amount(mark, "opacity", 1).mean() * amount(mark, "strokeOpacity", 1).mean()
    line_weight = 5 * strength * amount(mark, "strokeWidth", 1).mean()
    if "strokeDash" in mark.properties:
        line_weight /= 8
    if mark.role == "backdrop":
        return
    if mark.role == "reference":
        line_weight = _REFERENCE_WEIGHT
    if mark.kind == "image" and _is_fill(mark):
        ink.add_boxes(boxes(mark, frame), _AREA_WEIGHTS["rect"])
    elif mark.kind == "rule":
        ink.add_segments(*ends(mark, frame), line_weight)
    elif mark.kind == "line":
        x, y, _, _ = ends(mark, frame)
        detail = mark.array("detail", 0)
        joined = np.flatnonzero(detail[1:] == detail[:-1])
        ink.add_segments(x[joined], y[joined], x[joined + 1], y[joined + 1], line_weight)
    elif mark.kind == "point" and mark.role == "data" and "angle" not in mark.properties:
        ink.add_dots(boxes(mark, frame), _AREA_WEIGHTS["point"] * strength)
    elif mark.kind in _AREA_WEIGHTS:
        ink.add_boxes(boxes(mark, frame), _AREA_WEIGHTS[mark.kind] * strength)
