"""A stacked bar of shares for each line of a side."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import count
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.core.tooltips import asked_tooltip
from mvgrammar.layers.counts.texts import share_texts
from mvgrammar.layers.matrix.tiles import USUAL_RECTS
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings.theme import theme
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

_NARROWEST_RECT, _NARROWEST_APART = 3, 8  # pixels


@dataclass(frozen=True, eq=False)
class Stacks(Layer):
    """`shares` has a row for each line, in the order drawn, and a column for each of the `parts`.

    They are stacked from the top, as their legend reads. Bars too thin to point at are one image.
    """

    shares: Floats
    parts: Scaled
    key: Key
    side: MatrixSide
    bands: Bands

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        pitch = self.bands.sizes.min()
        if pitch >= _NARROWEST_RECT and np.count_nonzero(self.shares > 0) <= USUAL_RECTS:
            yield self._rects(panel, 0.44 if pitch >= _NARROWEST_APART else 0.5)
        else:
            yield from self._image(frame)
        if empty := int(np.isnan(self.shares[:, 0]).sum()):
            yield f"Blank: {count(empty, 'row')} of zeros."

    def _rects(self, panel: Panel, half: float) -> Mark:
        line, part = np.nonzero(self.shares > 0)
        shares, bottoms = (
            self.shares[line, part],
            100 - 100 * self.shares.cumsum(axis=1)[line, part],
        )
        asked = asked_tooltip(panel.rows.take(line), panel.scales)
        tooltip = [
            *(asked or [(self.side.title, self.side.texts(line))]),
            (self.parts.title, np.take(self.parts.levels, part)),
            ("Share", share_texts(shares)),
        ]
        box: Json = {
            "x": line - half,
            "x2": line + half,
            "y": bottoms,
            "y2": bottoms + 100 * shares,
        }
        return Mark("rect", color=self.key(part), tooltip=tooltip, **box)

    def _image(self, frame: Frame) -> Drawing:
        bands, height = (
            self.bands.printed(self.side.blocks, theme.resolution),
            round(frame.height * theme.resolution),
        )
        ends = bands.means(self.shares).cumsum(axis=1)
        depths = (np.arange(height) + 0.5) / height
        parts = (depths[:, None, None] > ends[:, :-1]).sum(axis=2)
        alpha = np.broadcast_to(255 * ~np.isnan(ends[:, 0]), parts.shape)
        # The last column is clear, for the gaps between blocks.
        pixels = np.pad(
            np.dstack([self.key.rgb(parts), alpha]).astype(np.uint8), ((0, 0), (0, 1), (0, 0))
        )
        url = png_url(pixels.take(bands.pixel_bins, axis=1))
        yield Mark("image", x=frame.x[0], x2=frame.x[1], y=100, y2=0, url=url)
        yield self.key
        if bands.averaged:
            yield f"{count(len(self.shares), 'row')}, averaged down to {numeral(len(ends))} bars."
