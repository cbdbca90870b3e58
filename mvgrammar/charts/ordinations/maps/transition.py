"""A biplot that a slider moves from one scaling to another.

Both pictures are drawn. Marks that correspond move from one place to the other; the rest, such as
ticks, show only at their own end. Labels are placed for each end and for the middle.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.charts.ordinations.maps.scene import Scene
from mvgrammar.data.errors import DataError
from mvgrammar.layers.core.drawing import drawing_of, extents
from mvgrammar.layers.core.guides import Crosshair
from mvgrammar.layers.core.lettering import fit_notes, letter
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.frame import Frame, equal_frame
from mvgrammar.render.coordinates import Coordinates, Needs
from mvgrammar.render.figure import Page, Plan
from mvgrammar.spec.axes import CHANNELS, Axis, default_ticks
from mvgrammar.spec.bounds import boxes, placed
from mvgrammar.spec.canvas import Canvas, Drawable
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import POSITIONS, Mark, varies
from mvgrammar.spec.sliders import Morph

_AT_THE_END = 0.005


def transition(scene: Scene, spaces: list[Space], names: list[str], page: Page) -> Plan:
    scene = scene.on(page)
    start, end = (scene.plane(space, page.scales, fixed=True) for space in spaces)
    start, end = (replace(panel, layers=(Crosshair(), *panel.layers)) for panel in (start, end))
    return Plan([start], _Sliding(scene, page, end, names), scene.sheet(spaces[0], start))


@dataclass(frozen=True, eq=False)
class _Sliding(Coordinates):
    """The frame of a panel, from which a slider moves to that of the `end`."""

    scene: Scene
    page: Page
    end: Panel
    names: list[str]

    def frames(self, panels: Sequence[Panel], needs: Needs) -> list[Frame]:
        both, page = [needs[0], extents(self.end)], self.page
        frames = [
            equal_frame(some, page.width, page.height, self.scene.largest(page)) for some in both
        ]
        size = max(frame.width for frame in frames), max(frame.height for frame in frames)
        return [equal_frame(needs[0], *size)]

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        last = equal_frame(extents(self.end), frame.width, frame.height)
        morph = Morph(" → ".join(self.names), frame, last)
        return _canvas(self.scene, [panel, self.end], morph, self.names)


def _canvas(scene: Scene, panels: list[Panel], morph: Morph, names: list[str]) -> Canvas:
    notes: list[str | Key] = []
    first, last = _drawn(panels[0], morph.start, notes), _drawn(panels[1], morph.end, notes)
    pairs = [pair for layer in zip(first, last, strict=True) for pair in zip_longest(*layer)]
    marks: list[Drawable] = []
    for a, b in pairs:
        if _correspond(a, b):
            marks.append(_moving(morph, a, b, 0))
        else:
            ends = [(stage, mark) for stage, mark in enumerate((a, b)) if mark is not None]
            marks += [morph.only_near(k, _fixed(morph, mark, k), _AT_THE_END) for k, mark in ends]
    marks = [
        mark
        for mark in marks
        if isinstance(mark, Mark) and mark.kind != "label" and mark.role != "obstacle"
    ]
    marks.insert(0, _room_for(marks, morph.start))
    for stage, name in enumerate(names):
        labels, left_out = _labels(morph, pairs, stage)
        marks += labels
        notes += [f"{name.capitalize()}: {note}" for note in left_out]
    marks += _labels(morph, pairs, 0.5)[0]

    axes: list[Axis] = []
    for along, (channel, column) in enumerate(
        zip(CHANNELS, (panels[0].x, panels[0].y), strict=True)
    ):
        start, end = (np.array(default_ticks(channel, f)) for f in (morph.start, morph.end))
        axes.append(
            scene.measured(
                Axis(column.title, ticks=list(start), style=morph.axis_style(along, start, end))
            )
        )
    params = [morph.slider.param()]
    return Canvas(morph.start, [*marks, *notes], axes[0], axes[1], is_map=True, params=params)


def _room_for(marks: list[Drawable], frame: Frame) -> Mark:
    """An unseen box around both ends' marks: the browser lays a chart out only once."""
    corners = np.vstack(
        [[0, 0, frame.width, frame.height], *(boxes(m, frame) for m in placed(marks))]
    )
    (x, x2), (y, y2) = frame.to_data(*np.column_stack([corners.min(0)[:2], corners.max(0)[2:]]))
    return Mark("rect", x=x, y=y, x2=x2, y2=y2, opacity=0, pinned="xy")


def _drawn(panel: Panel, frame: Frame, notes: list[str | Key]) -> list[list[Mark]]:
    """Each layer's marks. Their notes and keys go to `notes`."""
    drawings = [drawing_of(layer, panel, frame) for layer in panel.layers]
    items = [item for drawing in drawings for item in drawing]
    if not all(isinstance(item, Mark | str | Key) for item in items):
        raise DataError("A layer that draws Altair charts can't move between two scalings.")
    notes += [item for item in items if isinstance(item, str | Key)]
    return [[item for item in drawing if isinstance(item, Mark)] for drawing in drawings]


def _correspond(a: Mark | None, b: Mark | None) -> bool:
    """Whether two marks are the same items in other places."""
    if a is None or b is None or (a.kind, len(a)) != (b.kind, len(b)):
        return False
    if a.properties.keys() != b.properties.keys():
        return False
    words = [name for name in ("text", "url") if name in a.properties]
    return all(sorted(a.array(name)) == sorted(b.array(name)) for name in words)


def _moving(morph: Morph, a: Mark, b: Mark, stage: float) -> Mark:
    """The mark of one stage, with its items on their way between the two."""
    own = (a, b)[int(stage)]
    order = [np.arange(len(own))] * 2
    if "text" in own.properties:
        # Labels come in order of importance, which depends on the scaling.
        ranks = [np.argsort(mark.array("text"), kind="stable") for mark in (a, b)]
        order = [rank[np.argsort(ranks[int(stage)])] for rank in ranks]
    changes = {}
    for name in own.properties.keys() & {*POSITIONS}:
        first, last = (m.array(name)[o].astype(float) for m, o in zip((a, b), order, strict=True))
        changes[name] = morph.position("xy".index(name[0]), first, last, stage)
    if varies("angle", own.properties.get("angle")):
        first, last = a.array("angle"), b.array("angle")
        changes["angle"] = morph.between(first, first + (last - first + 180) % 360 - 180, stage)
    return own.changed(pinned=None, **changes)


def _fixed(morph: Morph, mark: Mark, stage: int) -> Mark:
    """A mark of one stage alone, in the units of the start frame."""
    frame, changes = (morph.start, morph.end)[stage], {}
    for name in mark.properties.keys() & {*POSITIONS}:
        values, along = mark.array(name), "xy".index(name[0])
        changes[name] = morph.start.to_data(*frame.to_pixels(values, values))[along]
    return mark.changed(**changes)


def _labels(
    morph: Morph, pairs: list[tuple[Mark, Mark]], stage: float
) -> tuple[list[Mark], list[str]]:
    """One stage's labels, placed clear of that stage's marks."""
    moving = [_moving(morph, *pair, stage) for pair in pairs if _correspond(*pair)]
    wishes = [*moving]
    if stage in (0, 1):
        end = int(stage)
        alone = [pair[end] for pair in pairs if not _correspond(*pair)]
        wishes += [_fixed(morph, mark, end) for mark in alone if mark is not None]
    marks, *fits = letter(wishes, morph.start)
    written = [mark for mark in marks if isinstance(mark, Mark) and mark not in wishes]
    near = [morph.only_near(stage, m, 0.25 if m.moves else _AT_THE_END) for m in written]
    return near, fit_notes(*fits)
