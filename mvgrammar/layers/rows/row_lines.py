"""A line for each row of a wide table."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import count
from mvgrammar.layers.core.drawing import missing_key
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.core.tooltips import asked_tooltip
from mvgrammar.layers.rows.raster import images
from mvgrammar.layout import raster
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.marks import Mark

_MOST_LINES, _MOST_VERTICES = 2000, 100_000
_MOST_IN_TOOLTIP = 12


@dataclass(frozen=True, eq=False)
class RowLines(Layer):
    """The panel has each row once for each column of `values`, which are in the user's units."""

    values: Floats

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        (rows, k), whole = self.values.shape, panel.all
        x, y = panel.x.values, panel.y.values
        look: Json = {"x": x, "y": y, "color": panel.paint(), "rows": panel.rows.kept}
        if rows > _MOST_LINES or self.values.size > _MOST_VERTICES:
            yield from (image.changed(in_brush=True) for image in self._shading(panel, frame))
            none = np.empty(0, dtype=np.intp)
            faint: Json = {"strokeWidth": 0.8, "opacity": 0.5}
            yield Mark("line", vertices=k, latent=True, lone=none, **faint, **look)
            yield f"Shading: the density of {count(rows, 'row')}."
            if panel.color is not None:
                yield (
                    "Colours blend where groups overlap."
                    if panel.grouped
                    else "A spot's colour is its mean."
                )
        else:
            # The fewer the lines, the bolder each can be.
            room = frame.height / (len(x) / k)
            look["opacity"] = float(np.clip(round(0.5 * room**0.35, 2), 0.2, 0.9))
            width = float(np.clip(round(0.9 * room**0.2, 1), 0.6, 1.6))
            yield Mark("line", vertices=k, strokeWidth=width, tooltip=self._tooltip(panel), **look)
            # A value between two gaps has no line, and would vanish.
            known = np.pad(np.isfinite(y).reshape(-1, k), ((0, 0), (1, 1)))
            lone = known[:, 1:-1] & ~known[:, :-2] & ~known[:, 2:]
            yield Mark("point", size=14, **look).take(lone.ravel())
        if whole.color and whole.key and np.isnan(whole.color.values).any():
            yield from missing_key(whole.key, panel.scales)

    def _tooltip(self, panel: Panel) -> list[tuple[Hashable, Any]]:
        """The row's name and colour, and its values if they are few."""
        rows = panel.rows
        if panel.scales.tooltip is not None:
            return asked_tooltip(rows, panel.scales)
        series = [rows.names, rows.series(panel.color.name, "color") if panel.color else None]
        entries = dict(panel.scales.tooltip_entry(each) for each in series if each is not None)
        if 0 < len(panel.x.levels) <= _MOST_IN_TOOLTIP:
            entries |= zip(panel.x.levels, self.values[rows.kept].T, strict=True)
        return list(entries.items())

    def _shading(self, panel: Panel, frame: Frame) -> list[Mark]:
        k = self.values.shape[1]
        x, y = frame.to_pixels(panel.x.values, panel.y.values)
        x, y, codes = x[:k], y.reshape(-1, k), panel.codes[::k]
        present = np.unique(codes)
        grain = raster.Grain.of_lines(
            frame.width, frame.height, len(present) * (1 + 3 * panel.compact)
        )

        def crossings(lines: Any, weights: Floats | None = None) -> Floats:
            return raster.crossings(x, y[lines], weights, frame.width, frame.height, grain.side)

        means = None
        if panel.color is not None and not panel.grouped:
            known = np.isfinite(shades := panel.color.values[::k])
            means = grain.means(crossings(known, shades[known]), crossings(known))
        counts = [crossings(codes == code) for code in present]
        return images(panel, frame, grain, present, counts, means)
