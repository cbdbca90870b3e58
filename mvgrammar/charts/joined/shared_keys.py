"""The legends that several of a figure's charts have, drawn once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mvgrammar.charts.joined.parts import Box, Ours, Part, Piece, Slot
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.compose import ground
from mvgrammar.spec.furniture import at_corner, packed
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.selections import Pick


def with_shared_legends(grid: Part, charts: Sequence[Ours]) -> Part:
    """The grid with those legends. Each chart is told to leave out the ones that they cover."""
    legends = [Legend(legend.keys) for chart in charts for legend, _ in chart.natural.legends]
    # A chart that needs no legend of its own still follows a click on another's.
    named = [chart.natural.sheet.named for chart in charts]
    users = [*legends, *(Legend({key.channel: key}) for key in named if key is not None)]
    shared: list[Legend] = []
    for legend in legends:
        is_largest = all(legend.covers(other) for other in legends if other.covers(legend))
        is_new = not any(other.covers(legend) for other in shared)
        if is_largest and is_new and sum(map(legend.covers, users)) > 1:
            shared.append(legend)
    drawn = {legend.identity for legend in shared}
    covered = [legend for legend in users if any(other.covers(legend) for other in shared)]
    for chart in charts:
        theme.italics.update(chart.renderer.theme.italics)
        chart.shared = {legend.identity: legend.identity in drawn for legend in covered}
    picks = [Pick(pick) for chart in charts if (pick := chart.natural.sheet.pick) and pick.levels]
    return _Keyed(grid, shared, picks) if shared else grid


@dataclass(eq=False)
class _Keyed:
    grid: Part
    legends: Sequence[Legend]
    picks: Sequence[Pick]
    tag: str | None = None

    def box(self, slot: Slot, draft: bool = True) -> Box:
        side = theme.style.legend if isinstance(theme.style.legend, str) else "bottom"
        along, apart = int(side in ("top", "bottom")), round(theme.scaled(10))
        width = (slot.width or self.grid.box(Slot()).size[0]) if along else math.inf
        placed, size = packed(self.legends, not along, width)
        size, room = np.ceil(size), [slot.width, slot.height]
        if (length := room[along]) is not None:
            room[along] = length - int(size[along]) - apart
        box = self.grid.box(Slot(room[0], room[1]), draft)
        # The legends start level with the first frame, where they have the room.
        start, corner = np.zeros(2), np.minimum(box.inset, box.size - size).clip(0)
        if side in ("left", "top"):
            start[along], corner[along] = size[along] + apart, 0
        else:
            corner[along] = box.size[along] + apart

        def pieces(above: int) -> list[Piece]:
            legends = [(legend, at_corner(at)) for legend, at in placed]
            key = ground((), legends, self.picks, Frame.of_pixels(int(size[0]), int(size[1])))
            return [*((chart, start + at) for chart, at in box.pieces(0)), (key, corner)]

        return Box(np.maximum(start + box.size, corner + size), start + box.inset, 0, pieces)
