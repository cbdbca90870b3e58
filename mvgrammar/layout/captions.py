"""The best place in a whole panel for one text that must be shown, such as a callout's."""

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layout.ink import Ink
from mvgrammar.layout.labels import Placement

_MARGIN, _MOST_STEPS = 3, 120
# The cost of covering a pixel of ink, against a pixel of distance.
_COVERING = 1.5
_SHORTEST_ARROW, _ARROW_GAP = 20, 4


def caption(size: tuple[float, float], target: Floats, anchor: Floats, ink: Ink) -> Placement:
    """Text right beside a line, or within a box, as near the `anchor` as it is clear."""
    boxes = _candidates(size, ink, target)
    apart = _gap(boxes, target)
    # Beyond a few pixels of a line, or outside a box that could hold it, it could be another's.
    fits = target[2:] - target[:2] >= size
    sticks_out = (fits & ((boxes[:, :2] < target[:2] - 1) | (boxes[:, 2:] > target[2:] + 1))).any(
        axis=1
    )
    strays = sticks_out | (apart > max(apart.min(), 3) + 2)
    costs = 0.3 * _gap(boxes, np.tile(anchor, 2)) + 2 * apart + 1000 * strays
    # Of equal places, the centred one and then the higher.
    ties = np.abs(_middles(boxes) - anchor).sum(axis=1) + boxes[:, 1]
    return _cheapest(boxes, costs + 0.01 * ties, ink)


def in_corner(size: tuple[float, float], ink: Ink) -> Placement:
    """Text in the corner that has the least ink around it."""
    corners = np.array([[0, 0], [ink.width, 0], [ink.width, ink.height], [0, ink.height]])
    crowds = [
        ink.under(np.hstack([corners - reach, corners + reach]))
        for reach in (np.add(size, 2 * _MARGIN), np.add(size, 50))
    ]
    corner, boxes = corners[np.argmin(20 * crowds[0] + crowds[1])], _candidates(size, ink)
    return _cheapest(boxes, _gap(boxes, np.tile(corner, 2)), ink)


def callout(size: tuple[float, float], point: Floats, ink: Ink) -> Placement:
    """Text clear of the ink, with a leader to a point that crosses as little as it can."""
    boxes = _candidates(size, ink)
    ends = point.clip(boxes[:, :2], boxes[:, 2:])
    lengths = np.hypot(*(ends - point).T)
    starts = point + (ends - point) * (_ARROW_GAP / np.maximum(lengths, _ARROW_GAP))[:, None]
    crossed = ink.along(starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1], samples=24)
    # An arrow from the middle of a side reads better than one from a corner.
    askew = np.abs((ends - _middles(boxes)) / size).min(axis=1)
    costs = lengths + 1000 * (lengths < _SHORTEST_ARROW) + 8 * np.minimum(crossed, 40) + 10 * askew
    return _cheapest(boxes, costs, ink, np.hstack([starts, ends]))


def _candidates(size: tuple[float, float], ink: Ink, target: Floats | None = None) -> Floats:
    """Boxes on a grid over the panel, and those that just miss the target's sides."""
    starts = []
    for along, (length, side) in enumerate(zip(size, (ink.width, ink.height), strict=True)):
        last = max(side - length - _MARGIN, _MARGIN)
        beside = (
            []
            if target is None
            else [
                target[along] - length - 2,
                target[along + 2] + 2,
                (target[along] + target[along + 2] - length) / 2,
            ]
        )
        grid = np.linspace(_MARGIN, last, int(np.clip((last - _MARGIN) / 2, 1, _MOST_STEPS)) + 1)
        starts.append(np.append(grid, beside).clip(min(1, last), last + _MARGIN - 1))
    corners = np.stack(np.meshgrid(*starts), axis=-1).reshape(-1, 2)
    return np.hstack([corners, corners + size])


def _middles(boxes: Floats) -> Floats:
    return (boxes[:, :2] + boxes[:, 2:]) / 2


def _gap(boxes: Floats, target: Floats) -> Floats:
    sides = np.maximum(np.maximum(target[:2] - boxes[:, 2:], boxes[:, :2] - target[2:]), 0)
    return np.asarray(np.hypot(*sides.T))


def _cheapest(boxes: Floats, costs: Floats, ink: Ink, leaders: Floats | None = None) -> Placement:
    covered = ink.under(boxes)
    # Touching ink at all costs more than a longer way to a clear place.
    best = int(np.argmin((costs + _COVERING * covered + 150 * (covered > 1e-3)).round(6)))
    leader = None if leaders is None else tuple(leaders[best].tolist())
    return Placement(tuple(boxes[best].tolist()), leader)
