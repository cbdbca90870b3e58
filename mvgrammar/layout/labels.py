"""Placing all of a panel's labels together, so that none overprints another.

Every label has candidate boxes on rings around its anchor, each with a cost: its distance, the
ink that it covers, and the doubt about whose it is. Labels take their cheapest free box in order
of priority. Those that fared badly then try to move one neighbour aside.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.layout.ink import SOLID, Ink

_RINGS = np.array([0, 4, 11, 19, 30, 44, 62, 85, 115])
_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_LEADER_FROM = 7  # pixels past the label's gap
_BESIDE = 8  # pixels
_LEADER_COST, _DOUBT_COST, _CROSSING_COST = 5, 35, 25
_COST_OF_HIDING, _COST_OF_HIDING_ESSENTIAL = 190, SOLID / 2
_MOST_REPAIRS = 60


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


@dataclass(frozen=True)
class Placement:
    """A label's box (left, top, right, bottom), its leader line, and whether it lies on ink."""

    box: tuple[float, ...]
    leader: tuple[float, ...] | None
    on_ink: bool


def place_labels(labels: Sequence[Label], ink: Ink) -> list[Placement | None]:
    """Where each label goes, or None where there is no room for it."""
    if not labels:
        return []
    board = _Board(labels, ink)
    order = sorted(range(len(labels)), key=lambda i: (not labels[i].essential, -labels[i].priority))
    for label in order:
        board.settle(label)
    for _ in range(2):
        troubled = [label for label in order if board.regret(label) > 12]
        for label in troubled[:_MOST_REPAIRS]:
            board.repair(label)
        for label in order:
            if board.regret(label) > 0:
                board.settle(label)
    return [board.placement(label) for label in range(len(labels))]


class _Board:
    """Candidates by label, and how many placed labels stand in the way of each."""

    def __init__(self, labels: Sequence[Label], ink: Ink) -> None:
        def column(name: str) -> Floats:
            return np.array([getattr(label, name) for label in labels], dtype=float)[:, None]

        x, y, gap, direction = column("x"), column("y"), column("gap"), column("direction")
        angles = np.nan_to_num(direction) + np.tile(_ANGLES, len(_RINGS))
        radii = gap + np.repeat(_RINGS, len(_ANGLES))
        self.boxes = _boxes(x, y, column("width"), column("height"), angles, radii, ink)

        end_x, end_y = _nearest(self.boxes, x, y)
        distance = np.hypot(end_x - x, end_y - y)
        self.led = distance > gap + _LEADER_FROM
        start = (gap - 1) / np.maximum(distance, 1e-9)
        self.leaders = np.stack(
            [x + (end_x - x) * start, y + (end_y - y) * start, end_x, end_y], -1
        )
        self.covered = ink.under(self.boxes)

        # With no side preferred, the four straight ones read better than the corners.
        turn = np.where(
            np.isnan(direction), np.abs(np.sin(2 * angles)), 7 * (1 - np.cos(angles - direction))
        )
        crossed = ink.along(*np.moveaxis(self.leaders, -1, 0))
        # An essential label may lie on ink, so it has less cause to stray.
        self.base = distance - gap + turn + self.covered * np.where(column("essential"), 0.2, 1)
        self.base += self.led * (
            _LEADER_COST + 14 * np.where(crossed < SOLID / 2, np.minimum(crossed, 1.5), crossed)
        )
        # Even a leader doesn't claim a label that stands right beside another's point.
        claimed = np.where(self.led, _BESIDE, distance + 3)
        self.base += _DOUBT_COST * (_to_other_anchors(self.boxes, x, y) < claimed)
        reach = np.minimum(column("reach"), max(ink.width, ink.height, 200) / 5)
        too_large = (self.boxes[..., :2] < 0).any(axis=-1)
        self.base[too_large | (distance < gap - 1) | (distance > gap + reach + 3)] = np.inf

        self.hiding = np.where(column("essential"), _COST_OF_HIDING_ESSENTIAL, _COST_OF_HIDING)[
            :, 0
        ]
        self.blockers = np.zeros(self.base.shape, dtype=int)
        self.crossings = np.zeros(self.base.shape, dtype=int)
        self.choice: dict[int, int] = {}
        self.territory = np.hstack([self.boxes[..., :2].min(1), self.boxes[..., 2:].max(1)])

    def costs(self, label: int) -> Floats:
        costs = self.base[label] + _CROSSING_COST * self.crossings[label]
        return np.where(self.blockers[label] > 0, np.inf, costs)

    def cost(self, label: int) -> float:
        placed = label in self.choice
        return float(self.costs(label)[self.choice[label]] if placed else self.hiding[label])

    def regret(self, label: int) -> float:
        """How much better the label would do with the panel to itself."""
        return self.cost(label) - float(self.base[label].min())

    def settle(self, label: int) -> None:
        """Move the label to its cheapest free box, or hide it."""
        costs = self.costs(label)
        best = int(np.argmin(costs.round(6)))
        self.move(label, best if costs[best] < self.hiding[label] else None)

    def repair(self, label: int) -> None:
        """Take a better box from the one neighbour in its way, if both together gain."""
        contested = np.where(self.blockers[label] == 1, self.base[label], np.inf)
        tried: set[int] = set()
        for wanted in np.argsort(contested.round(6), kind="stable")[:12].tolist():
            if contested[wanted] >= self.cost(label) or len(tried) == 3:
                return
            others = [other for other in self.choice if other != label]
            theirs = (others, [self.choice[other] for other in others])
            other = others[int(np.argmax(self._conflicts(label, wanted, theirs)[0]))]
            if other in tried:
                continue
            tried.add(other)
            theirs_before = self.cost(other)
            before = self.cost(label) + theirs_before
            mine, was = self.choice.get(label), self.choice[other]
            self.move(label, wanted)
            self.settle(other)
            # An essential label gives little ground to one that is not.
            yields = (
                self.hiding[other] <= self.hiding[label] or self.cost(other) < theirs_before + 8
            )
            if (
                other in self.choice
                and yields
                and self.cost(label) + self.cost(other) < before - 0.5
            ):
                return
            self.move(label, mine)
            self.move(other, was)

    def move(self, label: int, candidate: int | None) -> None:
        if self.choice.get(label) == candidate:
            return
        if label in self.choice:
            self._occupy(label, self.choice.pop(label), -1)
        if candidate is not None:
            self.choice[label] = candidate
            self._occupy(label, candidate, 1)

    def _occupy(self, label: int, candidate: int, sign: int) -> None:
        box, start = self.boxes[label, candidate], self.leaders[label, candidate, :2]
        reach = np.concatenate([np.minimum(box[:2], start), np.maximum(box[2:], start)])
        near = _overlap(self.territory, reach)
        near[label] = False
        blocked, crossed = self._conflicts(label, candidate, near)
        self.blockers[near] += sign * blocked
        self.crossings[near] += sign * crossed

    def _conflicts(
        self, label: int, candidate: int, others: Bools | tuple[list[int], list[int]]
    ) -> tuple[Bools, Bools]:
        """Which other candidates this one rules out, and whose leaders it would cross."""
        box, leader = self.boxes[label, candidate], self.leaders[label, candidate]
        boxes, leaders, led = self.boxes[others], self.leaders[others], self.led[others]
        blocked = _overlap(boxes, box) | (led & _cuts(leaders, box))
        if not self.led[label, candidate]:
            return blocked, np.zeros_like(blocked)
        return blocked | _cuts(leader, boxes), led & _cross(leaders, leader)

    def placement(self, label: int) -> Placement | None:
        if label not in self.choice:
            return None
        at = label, self.choice[label]
        leader = tuple(self.leaders[at].tolist()) if self.led[at] else None
        return Placement(tuple(self.boxes[at].tolist()), leader, bool(self.covered[at] > 6))


def _boxes(
    x: Floats, y: Floats, width: Floats, height: Floats, angles: Floats, radii: Floats, ink: Ink
) -> Floats:
    """Boxes that touch each ring from outside, slid back into the panel where they stick out."""
    cos, sin = np.cos(angles), np.sin(angles)
    left = x + radii * cos + (np.clip(1.8 * cos, -1, 1) - 1) * width / 2
    top = (
        y
        + radii * sin
        + (np.clip(1.3 * sin / np.maximum(np.abs(cos), 1e-9), -1, 1) - 1) * height / 2
    )
    left = np.minimum(np.maximum(left, 1), ink.width - 1 - width)
    top = np.minimum(np.maximum(top, 1), ink.height - 1 - height)
    return np.stack([left, top, left + width, top + height], axis=-1)


def _nearest(boxes: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    return np.clip(x, boxes[..., 0], boxes[..., 2]), np.clip(y, boxes[..., 1], boxes[..., 3])


def _to_other_anchors(boxes: Floats, x: Floats, y: Floats) -> Floats:
    """How far each box is from the nearest anchor of another label."""
    squares = np.empty(boxes.shape[:2])
    for label in range(len(boxes)):
        others = np.hypot(x - x[label], y - y[label])[:, 0] > 0
        near_x, near_y = _nearest(boxes[label], x[others], y[others])
        apart = np.square(near_x - x[others]) + np.square(near_y - y[others])
        squares[label] = apart.min(axis=0, initial=np.inf)
    return np.sqrt(squares)


def _overlap(a: Floats, b: Floats) -> Bools:
    across = (a[..., 0] < b[..., 2]) & (b[..., 0] < a[..., 2])
    return np.asarray(across & (a[..., 1] < b[..., 3]) & (b[..., 1] < a[..., 3]))


def _side(segments: Floats, x: Floats, y: Floats) -> Floats:
    """Positive on one side of each segment's line, negative on the other."""
    x1, y1, x2, y2 = (segments[..., k] for k in range(4))
    return (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)


def _cuts(segments: Floats, boxes: Floats) -> Bools:
    """Whether segments pass through boxes, by the separating axis test."""
    starts, ends = segments[..., :2], segments[..., 2:]
    bounds = np.concatenate([np.minimum(starts, ends), np.maximum(starts, ends)], axis=-1)
    middle, half = (boxes[..., :2] + boxes[..., 2:]) / 2, (boxes[..., 2:] - boxes[..., :2]) / 2
    run = np.abs(ends - starts)
    reach = run[..., 0] * half[..., 1] + run[..., 1] * half[..., 0]
    return _overlap(bounds, boxes) & (
        np.abs(_side(segments, middle[..., 0], middle[..., 1])) < reach
    )


def _cross(a: Floats, b: Floats) -> Bools:
    def straddles(line: Floats, ends: Floats) -> Bools:
        first = _side(line, ends[..., 0], ends[..., 1])
        return np.asarray(first * _side(line, ends[..., 2], ends[..., 3]) < 0)

    return straddles(a, b) & straddles(b, a)
