"""Labels as sliders move their points: arrows' names step aside, and the others give way."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.layers.core.placed_labels import PlacedLabels, Showing, text_of_label
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import line_height
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Formula, Mark

# More names than this would make a column as tall as the panel.
_MOST_STEPPING = 24


def under_sliders(groups: Sequence[PlacedLabels], frame: Frame) -> tuple[list[Showing], list[Mark]]:
    """When each group's labels show, and the marks of arrows' names once a slider has moved.

    In the browser, each label is paired with all that are more important: its rivals.
    """
    moving = [group for group in groups if group.wish.moves and group.places]
    arrows = [group for group in moving if group.are_arrows]
    arrows = arrows if sum(len(group.places) for group in arrows) <= _MOST_STEPPING else []
    every = sorted(
        ((group, k) for group in moving for k in group.places),
        key=lambda at: (at[0] not in arrows, -at[0].labels[at[1]].priority),
    )
    if not every:
        return [Showing()] * len(groups), []
    ranks = {group: np.zeros(len(group.labels), int) for group in moving}
    for rank, (group, k) in enumerate(every):
        ranks[group][k] = rank
    rivals = [_rival(group, k, rank) for rank, (group, k) in enumerate(every)]
    stepping = sum(len(group.places) for group in arrows)
    listed = f"slice({rivals},0,max(datum._rank+1,{stepping}))".replace(" ", "")
    x, y = (_pixel(moving[0].wish, channel, frame) for channel in "xy")
    # A rival of rank _k has its point at _px and _py, and its text's middle at _mx and _my.
    steps: list[Json] = [
        {"calculate": listed, "as": "_rival"},
        {"flatten": ["_rival"]},
        {"calculate": _of("rank"), "as": "_k"},
        {"calculate": x, "as": "_px"},
        {"calculate": y, "as": "_py"},
        *(_stepping_aside(arrows, stepping, frame) if arrows else _KEEPING_PLACES),
        {"joinaggregate": [{"op": "argmax", "field": "_k", "as": "_own"}], "groupby": ["_rank"]},
        {"calculate": f"{_meets('_mx', 'across')}&&{_meets('_my', 'down')}?1:0", "as": "_meets"},
        {"joinaggregate": [{"op": "sum", "field": "_meets", "as": "_met"}], "groupby": ["_rank"]},
        # Each meets itself.
        {"filter": f"datum._k==datum._rank&&(datum._k<{stepping}||datum._met==1)"},
    ]
    showings, marks = [], []
    for group in groups:
        showing = Showing(steps, {"_rank": ranks[group]}) if group in moving else Showing()
        if group in arrows:
            marks += _stepped(group, replace(showing, steps=[*steps, {"filter": "datum._moved"}]))
            showing = replace(showing, steps=[*steps, {"filter": "!datum._moved"}])
        showings.append(showing)
    return showings, marks


# A rival is a list of these, and then of the inputs to its x and to its y.
_PARTS = ("rank", "x", "y", "right", "below", "across", "down")


def _of(part: str, whose: str = "datum") -> str:
    return f"{whose}._rival[{_PARTS.index(part)}]"


def _rival(group: PlacedLabels, k: int, rank: int) -> list[float]:
    """Its point when placed, its box's middle from there, and half of the box's sides."""
    label, (low, high) = group.labels[k], group.boxes[k].reshape(2, 2)
    inputs = [part[k] for channel in "xy" for part in group.wish.properties[channel].inputs]
    # The sides are a pixel short, so that rounding hides none.
    numbers = [label.x, label.y, *(low + high) / 2, *(high - low) / 2 - 1, *inputs]
    return [rank, *np.round(numbers, 1).tolist()]


def _pixel(wish: Mark, channel: str, frame: Frame, inputs: Sequence[float] | None = None) -> str:
    """An expression for where a rival's point is now, or the point with these `inputs`."""
    formula: Formula = wish.properties[channel]
    along, size = "xy".index(channel), len(formula.inputs)
    stored = (f"datum._rival[{len(_PARTS) + along * size + k}]" for k in range(size))
    now = formula.template.format(*(stored if inputs is None else (f"({v:g})" for v in inputs)))
    origin, unit = (float(frame.to_pixels(v, v)[along]) for v in (0, 1))
    return f"{origin:.9g}+({unit - origin:.9g})*({now})"


def _meets(middle: str, half: str) -> str:
    return f"abs(datum.{middle}-datum._own.{middle})<{_of(half)}+{_of(half, 'datum._own')}"


_KEPT = f"datum._px+{_of('right')}", f"datum._py+{_of('below')}"
_KEEPING_PLACES: list[Json] = [
    {"calculate": _KEPT[0], "as": "_mx"},
    {"calculate": _KEPT[1], "as": "_my"},
]


def _stepping_aside(arrows: Sequence[PlacedLabels], number: int, frame: Frame) -> list[Json]:
    """Names go outwards from their tips, and those on one side of the origin make a column.

    Pushing each down until it clears the one above does that, and so does pushing up. The mean of
    the two moves them least.
    """
    wish = arrows[0].wish
    tail = _pixel(wish, "x", frame, [part[0] for part in wish.properties["x2"].inputs])
    pitch = round(max(label.height for group in arrows for label in group.labels), 1)
    column: Json = {"groupby": ["_rank", "_side"], "sort": [{"field": "_py"}, {"field": "_k"}]}
    half, steps = _of("across"), "datum._side&&datum._moved"
    beside = f"clamp(datum._px+datum._side*({half}+4),{half},{frame.width}-{half})"
    stacked = f"(datum._down+datum._up)/2+datum._place*{pitch}"
    return [
        {"calculate": f"datum._k<{number}?(datum._px<{tail}?-1:1):0", "as": "_side"},
        {
            "calculate": f"abs(datum._px-{_of('x')})+abs(datum._py-{_of('y')})>4?1:0",
            "as": "_off",
        },
        {"joinaggregate": [{"op": "max", "field": "_off", "as": "_moved"}]},
        {"window": [{"op": "row_number", "as": "_place"}], **column},
        {"calculate": f"datum._py-datum._place*{pitch}", "as": "_top"},
        {"window": [{"op": "max", "field": "_top", "as": "_down"}], "frame": [None, 0], **column},
        {"window": [{"op": "min", "field": "_top", "as": "_up"}], "frame": [0, None], **column},
        {"calculate": f"{steps}?{beside}:{_KEPT[0]}", "as": "_mx"},
        {"calculate": f"{steps}?{stacked}:{_KEPT[1]}", "as": "_my"},
    ]


def _stepped(group: PlacedLabels, showing: Showing) -> list[Mark]:
    """The names in their columns, with a leader to each that had to step aside."""
    items = list(group.places)
    wish = group.wish.take(items)
    x, y, down = wish.properties["x"], wish.properties["y"], "datum._my-datum._py"
    look = text_of_label(wish)
    # The middle of the first line places a text.
    line = line_height(look.get("fontSize", theme.text))
    text: Json = {
        "xOffset": {"expr": "datum._mx-datum._px"},
        "yOffset": {"expr": f"{down}-{_of('down')}-1+{line / 2:g}"},
    }
    leader: Json = {"color": look.get("color"), "strokeWidth": 0.7, "x2": x, "y2": y}
    leader |= {"x2Offset": {"expr": "datum._side*4"}, "y2Offset": {"expr": down}}
    far = replace(showing, steps=[*showing.steps, {"filter": f"abs({down})>3"}])
    return [
        Mark("rule", x=x, y=y, latent=True, **leader, **far.of(items)),
        Mark("text", x=x, y=y, latent=True, **look, **text, **showing.of(items)),
    ]
