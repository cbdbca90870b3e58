"""Placing all of a panel's labels together, so that none overprints another.

Labels take their cheapest free candidate in order of priority. Those that fared badly then try to
move one neighbour aside.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.layout.candidates import Label, candidates
from mvgrammar.layout.geometry import bounds, cross, cuts, middles, overlap
from mvgrammar.layout.ink import Ink

_CROSSING_COST, _SWAPPING_COST = 40, 90
# Arrows are a fan within this angle, in radians, and so many lines of text.
_FAN_ANGLE, _FAN_LINES = 0.5, 3
_MOST_REPAIRS = 60


@dataclass(frozen=True)
class Placement:
    """A label's box (left, top, right, bottom), and its leader line, from the point."""

    box: tuple[float, ...]
    leader: tuple[float, ...] | None


def place_labels(labels: Sequence[Label], ink: Ink) -> list[Placement | None]:
    """Where each label goes, or None where there is no room for it."""
    if not labels:
        return []
    board = _Board(labels, ink)
    order = sorted(range(len(labels)), key=lambda i: (not labels[i].essential, -labels[i].priority))
    order = [label for label in order if len(board.options[label].costs)]
    for label in order:
        board.settle(label)
    for _ in range(2):
        troubled = [label for label in order if board.regret(label) > 12]
        # Those with no place at all have most to gain.
        troubled.sort(key=lambda label: (not labels[label].essential, label in board.choice))
        for label in troubled[:_MOST_REPAIRS]:
            board.repair(label)
        for label in order:
            if board.regret(label) > 0:
                board.settle(label)
    return [board.placement(label) for label in range(len(labels))]


class _Board:
    """The candidate that each label has taken. One with none has NaN for its box and leader."""

    def __init__(self, labels: Sequence[Label], ink: Ink) -> None:
        self.labels, self.options = labels, candidates(labels, ink)
        self.choice: dict[int, int] = {}
        self.boxes, self.leaders = np.full((2, len(labels), 4), np.nan)
        self.points = np.array([(label.x, label.y) for label in labels])
        self.directions = np.array([label.direction for label in labels])

    def cost(self, label: int) -> float:
        if label not in self.choice:
            return self.labels[label].cost_of_hiding
        cost = float(self.options[label].costs[self.choice[label]])
        cost += _SWAPPING_COST * float(self._swaps(label, self.boxes[[label]]).sum())
        if np.isnan(self.leaders[label, 0]):
            return cost
        return cost + _CROSSING_COST * int(cross(self.leaders, self.leaders[label]).sum())

    def regret(self, label: int) -> float:
        """How much better the label would do with the panel to itself."""
        return self.cost(label) - float(self.options[label].costs[0])

    def settle(self, label: int) -> None:
        """Move the label to its cheapest free box, or hide it."""
        _, blocked, costs = self._prospects(label)
        costs[blocked.any(axis=1)] = np.inf
        best = int(np.argmin(costs.round(6)))
        self.move(label, best if costs[best] < self.labels[label].cost_of_hiding else None)

    def repair(self, label: int) -> None:
        """Take a better box from the one neighbour in its way, if both together gain."""
        near, blocked, costs = self._prospects(label)
        contested = np.flatnonzero((blocked.sum(axis=1) == 1) & (costs < self.cost(label)))
        wishes: dict[int, int] = {}
        for wanted in contested.tolist():
            wishes.setdefault(int(near[blocked[wanted].argmax()]), wanted)
        for other, wanted in list(wishes.items())[:3]:
            mine, theirs = self.cost(label), self.cost(other)
            before = self.choice.get(label), self.choice[other]
            self.move(label, wanted)
            self.settle(other)
            loss = self.cost(other) - theirs
            # An essential label gives little ground to one that is not.
            yields = self.labels[other].essential <= self.labels[label].essential or loss < 8
            if other in self.choice and yields and loss < mine - self.cost(label) - 0.5:
                return
            self.move(label, before[0])
            self.move(other, before[1])

    def move(self, label: int, candidate: int | None) -> None:
        if candidate is None:
            self.choice.pop(label, None)
            self.boxes[label] = self.leaders[label] = np.nan
        else:
            own, self.choice[label] = self.options[label], candidate
            self.boxes[label], self.leaders[label] = own.boxes[candidate], own.leaders[candidate]

    def _prospects(self, label: int) -> tuple[Ints, Bools, Floats]:
        """The labels nearby, which of them block each candidate, and each candidate's cost."""
        own, point = self.options[label], (self.labels[label].x, self.labels[label].y)
        corners = np.vstack([own.boxes.reshape(-1, 2), point])
        territory = np.append(corners.min(axis=0), corners.max(axis=0))
        within = overlap(self.boxes, territory) | overlap(bounds(self.leaders), territory)
        within[label] = False
        near = np.flatnonzero(within)
        boxes, leaders = self.boxes[near], self.leaders[near]
        mine, my_leaders = own.boxes[:, None], own.leaders[:, None]
        blocked = overlap(mine, boxes) | cuts(leaders, mine) | cuts(my_leaders, boxes)
        costs = own.costs + _CROSSING_COST * cross(my_leaders, leaders).sum(axis=1)
        return near, blocked, costs + _SWAPPING_COST * self._swaps(label, own.boxes)

    def _swaps(self, label: int, boxes: Floats) -> Ints:
        """For each box of an arrow's name, the arrows of its fan that it is on the wrong side of.

        It must keep its side of their names, and of their shafts.
        """
        own, point = self.labels[label], self.points[label]
        if math.isnan(own.direction):
            return np.zeros(len(boxes), dtype=np.intp)
        fan = np.cos(self.directions - own.direction) > math.cos(_FAN_ANGLE)
        fan &= np.hypot(*(self.points - point).T) < _FAN_LINES * own.height
        if fan.sum() < 2:
            return np.zeros(len(boxes), dtype=np.intp)
        cos, sin = math.cos(own.direction), math.sin(own.direction)
        # Along the arrow, and sideways from it.
        tips, mine, theirs = (
            ((at - point) @ [[cos, -sin], [sin, cos]]).T
            for at in (self.points[fan], middles(boxes), middles(self.boxes[fan]))
        )
        past_name = tips[1] * (theirs[1] - mine[1][:, None]) < 0
        past_shaft = (tips[1] * (tips[1] - mine[1][:, None]) < 0) & (
            mine[0][:, None] < tips[0] + own.height
        )
        return np.asarray((past_name | past_shaft).sum(axis=1))

    def placement(self, label: int) -> Placement | None:
        if label not in self.choice:
            return None
        box, leader = (tuple(part[label].tolist()) for part in (self.boxes, self.leaders))
        return Placement(box, None if np.isnan(leader[0]) else leader)
