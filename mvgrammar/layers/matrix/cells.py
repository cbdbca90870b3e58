"""The cells of a heatmap, as rectangles or as one image."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.clustering.arrangement import Arrangement
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.errors import DataError, check_choice, count, quote
from mvgrammar.layers.core.protocol import Drawing
from mvgrammar.layout.text import widest
from mvgrammar.layout.tracks import Track
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

USUAL_RECTS, MOST_RECTS = 3000, 100_000
_SMALLEST_NUMBER, _SMALLEST_RULED = 7, 10
_NEGATIVE_ZERO = re.compile(r"^-(?=[0.%]+$)")


@dataclass(frozen=True, eq=False)
class Cells:
    """A matrix to colour. All matrices here are in the table's order.

    `shading` colours the `shades`. A cell's tooltip tells its `exact` values in full and its
    `computed` ones cut short, each under its title. `blank` cells are not drawn. `numbers` is true
    to print the values, or is their format.
    """

    matrix: Arrangement
    shading: Key
    shades: Floats
    exact: Sequence[tuple[str, Floats]]
    computed: Sequence[tuple[str, Floats]]
    blank: Bools | None = None
    numbers: bool | str = False
    raster: bool | None = None

    def __post_init__(self) -> None:
        check_choice("raster", self.raster, (None, True, False))
        if self.raster is False and self.matrix.values.size > MOST_RECTS:
            raise DataError(
                f"raster=False takes up to {MOST_RECTS:,} cells, and there are "
                f"{self.matrix.values.size:,}. Leave it out, or draw part of the table."
            )
        try:
            format(1.0, "" if isinstance(self.numbers, bool) else self.numbers)
        except (ValueError, TypeError):
            raise DataError(
                f"numbers={quote(self.numbers)} must be True, False or a format such as '.1f'."
            ) from None

    @property
    def as_image(self) -> bool:
        return self.matrix.values.size > USUAL_RECTS if self.raster is None else self.raster

    @property
    def has_gaps(self) -> bool:
        gaps = np.isnan(self.shades)
        return bool((gaps if self.blank is None else gaps & ~self.blank).any())

    @property
    def least_size(self) -> tuple[int, float]:
        """The width and height of a cell that holds its number; 0 where none are printed."""
        if not self.numbers or self.matrix.values.size > USUAL_RECTS:
            return 0, 0
        return round(
            widest(self._texts(self.matrix.treated.ravel()), theme.small)
        ) + 7, theme.small + 4

    def image(self, down: Track, across: Track) -> Drawing:
        values = self.matrix.ordered(self.shades)
        opaque = np.ones((len(down.bin_starts), len(across.bin_starts)), dtype=bool)
        if self.blank is not None:
            blank = self.matrix.ordered(self.blank)
            values = np.where(blank, np.nan, values)
            opaque = down.means(across.means(blank.astype(float), 1)) <= 0.5
        values = down.means(across.means(values, 1))
        rgba = np.dstack([self.shading.rgb(values), np.full(values.shape, 255, dtype=np.uint8)])
        # The last row and column are clear, for the gaps between clusters.
        rgba = np.pad(rgba * opaque[..., None], ((0, 1), (0, 1), (0, 0)))
        pixels = rgba.take(down.pixel_bins, axis=0).take(across.pixel_bins, axis=1)
        yield Mark("image", x=0, y=0, x2=across.length, y2=down.length, url=png_url(pixels))
        rows, columns = values.shape
        shape = " × ".join(map(count, self.matrix.values.shape, ("row", "column")))
        if down.averaged or across.averaged:
            yield f"{shape}, averaged down to {rows:,} × {columns:,} pixels."
        else:
            yield f"{shape}, drawn as an image."

    def rects(self, down: Track, across: Track) -> Mark:
        i, j = self._drawn()
        ruled = min(down.sizes.min(), across.sizes.min()) >= _SMALLEST_RULED
        return Mark(
            "rect",
            x=across.starts[j],
            x2=across.stops[j],
            y=down.starts[i],
            y2=down.stops[i],
            color=colors.hex_colors(self.shading.rgb(self._at(self.shades, i, j))),
            tooltip=self._tooltip(i, j),
            **({"stroke": theme.paper, "strokeWidth": 0.5} if ruled else {}),
        )

    def printed(self, down: Track, across: Track) -> Drawing:
        """The values in their cells, each in black or white."""
        if not self.numbers:
            return
        size = 0.0
        if width := self.least_size[0]:
            fitting = theme.small * (across.sizes.min() - 3) / max(width - 7, 1)
            size = min(theme.small, int(min(fitting, down.sizes.min() - 1)))
        if size < min(theme.scaled(_SMALLEST_NUMBER), theme.small):
            yield "The cells are too small or too many for their numbers."
            return
        i, j = self._drawn()
        values = self._at(self.matrix.treated, i, j)
        present = ~np.isnan(values)
        i, j, values = i[present], j[present], values[present]
        ink = colors.ink_on(self.shading.rgb(self._at(self.shades, i, j)))
        # A number catches the pointer, and so needs its cell's tooltip.
        place: dict[str, Any] = {
            "x": across.centers[j],
            "y": down.centers[i],
            "tooltip": self._tooltip(i, j),
        }
        yield Mark("text", text=self._texts(values), color=ink, fontSize=size, **place)

    def _tooltip(self, i: Ints, j: Ints) -> list[tuple[str, Any]]:
        rows, columns = self.matrix.rows, self.matrix.columns
        return [
            (rows.title, np.array(rows.texts(), dtype=object)[i]),
            (columns.title, np.array(columns.texts(), dtype=object)[j]),
            *((title, self._at(values, i, j)) for title, values in self.exact),
            *((title, significant(self._at(values, i, j), 3)) for title, values in self.computed),
        ]

    def _at(self, values: Floats, i: Ints, j: Ints) -> Floats:
        return values[self.matrix.rows.order[i], self.matrix.columns.order[j]]

    def _drawn(self) -> tuple[Ints, Ints]:
        blank = np.zeros(self.matrix.values.shape, bool) if self.blank is None else self.blank
        i, j = np.nonzero(~self.matrix.ordered(blank))
        return i, j

    def _texts(self, values: Floats) -> list[str]:
        values = values[~np.isnan(values)]
        pattern = self.numbers if isinstance(self.numbers, str) else _pattern(self.matrix.treated)
        texts = (_NEGATIVE_ZERO.sub("", format(value, pattern)) for value in values.tolist())
        return [text.replace("-", "−") for text in texts]


def _pattern(values: Floats) -> str:
    """Three digits of the largest value, or fewer where they tell all."""
    values = values[~np.isnan(values)]
    largest = float(np.abs(values).max(initial=0)) or 1.0
    if not 1e-3 <= largest < 1e7:
        return ".1e"
    most = max(0, 2 - int(np.floor(np.log10(largest))))
    exact = (d for d in range(most) if np.allclose(values.round(d), values, rtol=1e-9, atol=0))
    return f",.{next(exact, most)}f"
