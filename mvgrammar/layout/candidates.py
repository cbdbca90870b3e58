"""The places where a label could stand if it had the panel to itself, and what each would cost.

They lie on rings around its point. A place misleads unless the label is nearer to its own point
than to any other, or has a leader that crosses no other. Only an essential label, or one whose
direction tells whose it is, may take such a place, and only for want of a better.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layout.geometry import nearest, to_box, to_segment
from mvgrammar.layout.ink import SOLID, Ink
from mvgrammar.settings.theme import theme

# Lengths are pixels. Rings are counted from the label's gap, for text of the usual size.
_RINGS = np.array([0, 3, 7, 12, 19, 28, 40, 56, 78, 105])
_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_LEADER_FROM, _SHORTEST_LEADER = 6, 4.5
# Points this close are one to the eye, and a reader can't compare distances that differ by less.
_SAME_SPOT, _CLEARLY = 1, 2
_BESIDE = 7
# Costs are in pixels of distance from the point.
_LEADER_COST, _DOUBT_COST, _MISLEADING_COST = 5, 30, 150
_COST_OF_HIDING = 160
# An essential label is shown however many dots are in its way, so the nearest are enough.
_MOST_DOTS = 400


@dataclass(frozen=True)
class Label:
    """A box of text that wants to be near a point. All is in pixels.

    It keeps `gap` from the point and may move `reach` further. `direction` is the side that it
    prefers, in radians clockwise from the right. An `essential` label covers ink if it must.
    """

    x: float
    y: float
    width: float
    height: float
    gap: float = 4.0
    reach: float = math.inf
    direction: float = math.nan
    priority: float = 0.0
    essential: bool = False

    @property
    def cost_of_hiding(self) -> float:
        return SOLID / 2 if self.essential else _COST_OF_HIDING


@dataclass(frozen=True, eq=False)
class Candidates:
    """One label's places, the cheapest first. A place that needs no leader has NaN for it."""

    boxes: Floats
    leaders: Floats
    costs: Floats


def candidates(labels: Sequence[Label], ink: Ink) -> list[Candidates]:
    anchors = np.array([(label.x, label.y) for label in labels])
    directions = np.array([label.direction for label in labels])
    directed = np.isfinite(directions)
    # An arrow's name could be taken for another arrow's, and a row's for another row's.
    rivals = {True: anchors[directed], False: np.vstack([anchors[~directed], ink.dots[:, :2]])}
    # Most that have a direction name an arrow, whose head lies just behind their point.
    backwards = -np.column_stack([np.cos(directions), np.sin(directions)])[directed]
    heads = np.vstack([anchors[directed] + theme.scaled(back) * backwards for back in (0, 5)])
    dots = np.vstack([ink.dots, np.column_stack([heads, np.full(len(heads), theme.scaled(3))])])
    return [
        _candidates(label, rivals[own], dots, ink)
        for label, own in zip(labels, directed.tolist(), strict=True)
    ]


def _candidates(label: Label, rivals: Floats, dots: Floats, ink: Ink) -> Candidates:
    """It should be nearer to its point than to the `rivals`, and keep its leader off the `dots`."""
    point, directed = np.array([label.x, label.y]), math.isfinite(label.direction)
    apart = np.hypot(*(dots[:, :2] - point).T)
    radius = 0 if directed else dots[apart < 0.01, 2].max(initial=0)
    gap = max(label.gap, radius + 1)
    boxes, costs = _on_rings(label, gap, ink)
    if not len(boxes):
        return Candidates(boxes, boxes, costs)
    distance = to_box(boxes, point)

    # Only what lies among the boxes, or just around them, can matter.
    around = np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))
    around = np.append(np.minimum(around[:2], point), np.maximum(around[2:], point))
    margin = gap + theme.scaled(_LEADER_FROM) + _BESIDE
    rivals = rivals[
        (to_box(around, rivals) < margin) & (np.hypot(*(rivals - point).T) > _SAME_SPOT)
    ]
    near = np.flatnonzero((to_box(around, dots) < dots[:, 2] + 1) & (apart > _SAME_SPOT))
    if label.essential:
        rivals = rivals[np.argsort(np.hypot(*(rivals - point).T), kind="stable")[:_MOST_DOTS]]
        near = near[np.argsort(apart[near], kind="stable")[:_MOST_DOTS]]

    # A leader runs from the dot's rim to the letters, which stand a little within their box.
    ends = nearest(boxes + np.array([0.5, 1, -0.5, -1]), point)
    lengths, rim = np.maximum(np.hypot(*(ends - point).T), 1e-9), radius or gap - 1
    starts = point + (ends - point) * (rim / lengths)[:, None]
    to_rival = to_box(boxes[:, None], rivals).min(axis=1, initial=np.inf)
    doubtful = to_rival < distance + _CLEARLY
    can_lead = (lengths - rim >= _SHORTEST_LEADER) & (label.reach > _LEADER_FROM)
    led = (distance > gap + theme.scaled(_LEADER_FROM)) | (doubtful & can_lead)

    # From a dot that another overlaps, a leader can only head away from that one.
    clearance = np.minimum(dots[near, 2] + 1, apart[near] - 1e-3)
    crossed = (to_segment(point, ends, dots[near, :2]) < clearance).sum(axis=1)
    over = ink.along(starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1])
    costs += led * (_LEADER_COST + 10 * np.where(over < SOLID / 2, np.minimum(over, 2.5), over))
    # Even with a leader, a label right beside another's point is read as that one's at first.
    costs += led * _DOUBT_COST * np.clip(2 - 2 * to_rival / _BESIDE, 0, 1)
    misleads = np.where(led, crossed > 0, doubtful)
    if directed:
        # In a fan of arrows, a leader past another's head is better than a name on the shafts.
        costs += misleads * _DOUBT_COST * np.where(led, 2, 4 if label.essential else 1)
    elif label.essential:
        # Where all places mislead, a leader still tells more than none.
        costs += misleads * (_MISLEADING_COST + np.where(led, np.minimum(crossed, 10) * 3, 60))
    else:
        covers = (to_box(boxes[:, None], dots[near]) < dots[near, 2]).any(axis=1)
        costs[misleads | covers] = np.inf

    order = np.argsort(costs.round(6), kind="stable")[: (costs < label.cost_of_hiding).sum()]
    leaders = np.where(led[:, None], np.hstack([starts, ends]), np.nan)
    return Candidates(boxes[order], leaders[order], costs[order])


def _on_rings(label: Label, gap: float, ink: Ink) -> tuple[Floats, Floats]:
    """Boxes that touch each ring from outside, and their costs in distance and ink."""
    directed, size = math.isfinite(label.direction), np.array([label.width, label.height])
    turns = np.tile(_ANGLES, len(_RINGS))
    angles = turns + (label.direction if directed else 0)
    radii = gap + np.repeat(_RINGS, len(_ANGLES)) * theme.scaled(1)
    cos, sin = np.cos(angles), np.sin(angles)
    sides = np.column_stack([1.8 * cos, 1.3 * sin / np.maximum(np.abs(cos), 1e-9)]).clip(-1, 1)
    corners = (
        np.column_stack([label.x + radii * cos, label.y + radii * sin]) + (sides - 1) * size / 2
    )
    # Those that stick out slide back into the panel.
    corners = np.minimum(np.maximum(corners, 1), np.array([ink.width, ink.height]) - 1 - size)
    boxes = np.hstack([corners, corners + size])

    strayed = to_box(boxes, np.array([label.x, label.y])) - gap
    reach = min(label.reach, max(ink.width, ink.height, 200) / (3 if label.essential else 5))
    # With no side preferred, the four straight ones read better than the corners.
    turn = (7 + strayed / 2) * (1 - np.cos(turns)) if directed else np.abs(np.sin(2 * turns))
    # An essential label may lie on ink, so it has less cause to stray.
    costs = strayed + turn + ink.under(boxes) * (0.5 if label.essential else 1)
    fit = (corners >= 0).all(axis=1) & (strayed >= -1) & (strayed <= reach + 2.9)
    fit &= costs < label.cost_of_hiding
    return boxes[fit], costs[fit]
