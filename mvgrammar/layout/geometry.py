"""Boxes (left, top, right, bottom) and segments (x, y, x2, y2), along the last axis of arrays."""

import numpy as np

from mvgrammar.data.arrays import Bools, Floats


def nearest(boxes: Floats, points: Floats) -> Floats:
    """The place in each box that is nearest to a point."""
    return np.asarray(np.minimum(np.maximum(points, boxes[..., :2]), boxes[..., 2:]))


def to_box(boxes: Floats, points: Floats) -> Floats:
    across, down = (
        np.maximum(
            np.maximum(boxes[..., k] - points[..., k], points[..., k] - boxes[..., k + 2]), 0
        )
        for k in range(2)
    )
    return np.asarray(np.sqrt(across**2 + down**2))


def to_segment(start: Floats, ends: Floats, points: Floats) -> Floats:
    """The distances from segments that share a start to points: a row for each segment."""
    runs, offsets = ends - start, points - start
    lengths = np.maximum(np.hypot(*runs.T), 1e-9)[:, None]
    along = runs @ offsets.T / lengths
    reached = np.minimum(np.maximum(along, 0), lengths)
    squares = np.square(offsets).sum(axis=1) - along**2 + (along - reached) ** 2
    return np.asarray(np.sqrt(np.maximum(squares, 0)))


def overlap(a: Floats, b: Floats) -> Bools:
    across = (a[..., 0] < b[..., 2]) & (b[..., 0] < a[..., 2])
    return np.asarray(across & (a[..., 1] < b[..., 3]) & (b[..., 1] < a[..., 3]))


def bounds(segments: Floats) -> Floats:
    starts, ends = segments[..., :2], segments[..., 2:]
    return np.concatenate([np.minimum(starts, ends), np.maximum(starts, ends)], axis=-1)


def cuts(segments: Floats, boxes: Floats) -> Bools:
    """Whether segments pass through boxes, by the separating axis test."""
    middle, half = (boxes[..., :2] + boxes[..., 2:]) / 2, (boxes[..., 2:] - boxes[..., :2]) / 2
    run = np.abs(segments[..., 2:] - segments[..., :2])
    reach = run[..., 0] * half[..., 1] + run[..., 1] * half[..., 0]
    return overlap(bounds(segments), boxes) & (np.abs(_side(segments, middle)) < reach)


def cross(a: Floats, b: Floats) -> Bools:
    def straddles(line: Floats, ends: Floats) -> Bools:
        return np.asarray(_side(line, ends[..., :2]) * _side(line, ends[..., 2:]) < 0)

    return straddles(a, b) & straddles(b, a)


def _side(segments: Floats, points: Floats) -> Floats:
    """Positive on one side of each segment's line, negative on the other."""
    x, y, x2, y2 = (segments[..., k] for k in range(4))
    return (x2 - x) * (points[..., 1] - y) - (y2 - y) * (points[..., 0] - x)


def middles(boxes: Floats) -> Floats:
    return np.asarray((boxes[..., :2] + boxes[..., 2:]) / 2)
