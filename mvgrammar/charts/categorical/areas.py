"""The coordinates of mosaics and alluvials, which lay themselves out in pixels."""

from dataclasses import dataclass, field, replace

import numpy as np

from mvgrammar.layers.core.drawing import drawing_of
from mvgrammar.layers.core.protocol import Drawing, Panel, PanelKind
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.patches import Patches
from mvgrammar.render.coordinates import Fixed
from mvgrammar.spec.marks import POSITIONS, Mark


@dataclass(frozen=True, eq=False)
class AreaPanel(Panel):
    """Its first layer draws in pixels, and any others in the units of its x and y.

    Those are moved onto the `patches`. A facet with no rows has none.
    """

    patches: Patches | None = field(kw_only=True)

    @property
    def kind(self) -> PanelKind:
        return "areas"


class Patched(Fixed):
    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        assert isinstance(panel, AreaPanel)
        if (patches := panel.patches) is None:
            return
        first, *added = panel.layers
        yield from drawing_of(first, panel, frame)
        (left, _, top, _), (_, right, _, bottom) = (
            patches.data.min(axis=1),
            patches.data.max(axis=1),
        )
        inner = replace(frame, x=(left, right), y=(bottom, top))
        for layer in added:
            for item in drawing_of(layer, panel, inner):
                yield _moved(item, patches) if isinstance(item, Mark) and len(item) else item


def _moved(mark: Mark, patches: Patches) -> Mark:
    x, y = (mark.array(name).astype(float) for name in "xy")
    x2, y2 = mark.array("x2", x).astype(float), mark.array("y2", y).astype(float)
    if mark.kind == "rect" or (mark.kind == "rule" and ((x == x2) | (y == y2)).all()):
        items, (x, x2, y, y2) = patches.pieces(np.array([x, x2, y, y2]))
        return mark.take(items).changed(x=x, x2=x2, y=y, y2=y2)
    moved = dict(zip(POSITIONS, (*patches.points(x, y), *patches.points(x2, y2)), strict=True))
    return mark.changed(**{name: at for name, at in moved.items() if name in mark.properties})
