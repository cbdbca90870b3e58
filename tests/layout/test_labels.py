from itertools import combinations

import numpy as np
import pytest

from mvgrammar.layout.candidates import Label
from mvgrammar.layout.ink import SOLID, Ink
from mvgrammar.layout.labels import place_labels


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_boxes_stay_apart_and_inside_and_far_ones_have_leaders(seed):
    random = np.random.default_rng(seed)
    anchors = np.clip(random.normal(150, 50, size=(60, 2)), 0, 300)
    labels = [Label(x, y, random.uniform(15, 80), 12) for x, y in anchors]
    found = zip(labels, place_labels(labels, Ink(300, 300)), strict=True)
    placed = {label: place for label, place in found if place}
    assert len(placed) > 40
    for a, b in combinations([place.box for place in placed.values()], 2):
        assert min(a[2], b[2]) <= max(a[0], b[0]) or min(a[3], b[3]) <= max(a[1], b[1])
    for label, place in placed.items():
        assert 0 <= min(place.box) <= max(place.box) <= 300
        nearest = np.clip([label.x, label.y], place.box[:2], place.box[2:])
        assert place.leader or np.hypot(*(nearest - [label.x, label.y])) < 12


def test_a_label_avoids_ink():
    ink = Ink(200, 100)
    ink.add_boxes(np.array([[95.0, 0, 200, 100]]), 1)
    (place,) = place_labels([Label(100, 50, 40, 12, gap=6)], ink)
    assert place.box[2] <= 95


def test_the_most_important_label_gets_the_only_room():
    ink = Ink(60, 40)
    ink.add_boxes(np.array([[0.0, 20, 60, 40]]), SOLID)
    labels = [Label(30, 19, 50, 12, reach=0, priority=priority) for priority in (1, 3, 2)]
    assert [place is not None for place in place_labels(labels, ink)] == [False, True, False]
