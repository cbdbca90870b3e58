"""The line of a Shepard diagram."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark

_MOST_STEPS = 300


@dataclass(frozen=True, eq=False)
class Target(Layer):
    """The distances that the map aimed for."""

    given: Floats
    target: Floats

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield Extent(
            panel.x.transform.forward([0, self.given.max()]),
            panel.y.transform.forward([0, self.target.max()]),
        )

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if np.array_equal(self.given, self.target):
            steps = _MOST_STEPS if panel.x.transform.bends or panel.y.transform.bends else 2
            x = y = np.linspace(0, self.given.max(), steps)
        else:
            # Both rise together, so each can be sorted alone.
            given, target = np.sort(self.given), np.sort(self.target)
            at = np.unique(np.searchsorted(given, np.linspace(given[0], given[-1], _MOST_STEPS)))
            at = np.append(at, len(given) - 1)
            x, y = np.repeat(given[at], 2)[1:], np.repeat(target[at], 2)[:-1]
        x, y = panel.x.transform.forward(x), panel.y.transform.forward(y)
        yield Mark("line", x=x, y=y, color=theme.variables)
