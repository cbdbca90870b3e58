"""Breaks in reference lines, where they would strike through text."""

from collections.abc import Sequence

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.bounds import boxes, ends, placed
from mvgrammar.spec.canvas import Drawable
from mvgrammar.spec.marks import Mark


def clear_of_text(marks: Sequence[Drawable], frame: Frame) -> list[Drawable]:
    """The marks, with level and upright reference lines broken around the text that they cross."""
    ours = [mark for mark in placed(marks) if not mark.moves]
    rules = [mark for mark in ours if mark.kind == "rule" and mark.role == "reference"]
    texts = [boxes(mark, frame) for mark in ours if mark.kind == "text"] if rules else []
    if not texts:
        return list(marks)
    broken = {id(rule): _broken(rule, np.vstack(texts), frame) for rule in rules}
    return [broken.get(id(mark), mark) for mark in marks]


def _broken(rule: Mark, texts: Floats, frame: Frame) -> Mark:
    items, pieces, is_cut = [], [], False
    for item, line in enumerate(np.column_stack(ends(rule, frame))):
        along = int(abs(line[0] - line[2]) < 1e-6)
        at, (start, end) = line[1 - along], sorted(line[along::2])
        crossed = texts[(texts[:, 1 - along] < at) & (at < texts[:, 3 - along]), along::2]
        crossed = crossed[(crossed[:, 1] > start) & (crossed[:, 0] < end)]
        if abs(line[3 - along] - at) > 1e-6 or not len(crossed):
            items.append(item)
            pieces.append(line)
            continue
        is_cut = True
        # A dash close before a number would read as a minus.
        gaps = crossed + np.array([-1, 1]) * (2 if along else theme.scaled(6))
        for low, high in [*sorted(gaps.tolist()), (end, end)]:
            if low > start:
                items.append(item)
                pieces.append(np.array([at, start, at, low] if along else [start, at, low, at]))
            start = max(start, high)
    if not (is_cut and items):
        return rule
    (x, x2), (y, y2) = frame.to_data(np.transpose(pieces)[::2], np.transpose(pieces)[1::2])
    return rule.take(np.array(items)).changed(x=x, y=y, x2=x2, y2=y2)
