"""Coloured tiles: a heatmap's cells, or a strip beside them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Bools, Floats, Json
from mvgrammar.data.errors import DataError, check_choice, count
from mvgrammar.data.formats import numeral
from mvgrammar.data.text import distinct, text_of
from mvgrammar.layers.core.drawing import missing_key
from mvgrammar.layers.core.looks import Styled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.tooltips import asked_tooltip
from mvgrammar.layers.matrix.panels import MOST_CELLS, CellPanel, Cells, TrackPanel
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.cell_hover import cell_hover
from mvgrammar.spec.images import png_url
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

USUAL_RECTS = 3000
_SMALLEST_RULED = 10  # pixels
_MOST_FINELY_SHADED, _FEWER_SHADES = 150_000, 32


@dataclass(frozen=True, kw_only=True)
class Tiles(Styled):
    """A coloured tile for each cell of a heatmap or, in a `Track`, for each of its lines.

    Parameters
    ----------
    raster
        Whether to draw cells as one image. By default past 3,000 of them.
    color
        One colour for all, as a ground for other layers.
    opacity
        From 0 to 1.

    Examples
    --------
    >>> chart = mv.heatmap(iris.head(10), cells=[mv.Tiles(), mv.Text()], left=mv.Track("species"))
    """

    raster: bool | None = None

    kinds = ("cells", "track")
    any_size = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("raster", self.raster, (None, True, False))

    @property
    def covers(self) -> bool:
        """Whether text on a cell stands on its value's colour."""
        return self.color is None and (self.opacity is None or self.opacity > 0.7)

    def extent(self, panel: Panel) -> Iterable[Extent]:
        return ()

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        if isinstance(panel, TrackPanel):
            return self._strip(panel, frame)
        assert isinstance(panel, CellPanel)
        size = panel.cells.shades.values.size
        if self.raster is False and size > MOST_CELLS:
            raise DataError(
                f"raster=False takes up to {MOST_CELLS:,} cells, and there are {size:,}. "
                "Leave it out, or draw part of the table."
            )
        as_image = size > USUAL_RECTS if self.raster is None else self.raster
        return self._image(panel, frame) if as_image else [self._rects(panel)]

    def _colors(self, key: Key, values: Floats) -> Any:
        return colors.hex_colors(key.rgb(values)) if self.color is None else self.tint("")

    def _rects(self, panel: CellPanel) -> Mark:
        assert panel.bands is not None
        x, y, cells = panel.x.values, panel.y.values, panel.cells
        ruled = min(own.sizes.min() for own in panel.bands) >= _SMALLEST_RULED
        look: Json = {"stroke": theme.paper, "strokeWidth": 0.5} if ruled else {}
        color = self._colors(cells.key, cells.shades.values[panel.at])
        return Mark(
            "rect",
            x=x - 0.5,
            x2=x + 0.5,
            y=y - 0.5,
            y2=y + 0.5,
            color=color,
            tooltip=panel.tooltip(),
            **look,
        )

    def _image(self, panel: CellPanel, frame: Frame) -> Drawing:
        assert panel.bands is not None
        cells, sides = panel.cells, (panel.cells.matrix.rows, panel.cells.matrix.columns)
        down, across = (
            bands.printed(side.blocks, theme.resolution)
            for side, bands in zip(sides, panel.bands, strict=True)
        )
        values, opaque = _reduced(cells, cells.shades.values, down, across)
        if self.color is None:
            rgb = cells.key.rgb(_coarsened(values, cells.key))
        else:
            rgb = colors.rgb_colors([str(self.tint(""))])[np.zeros(values.shape, int)]
        rgba = np.dstack([rgb, np.full(values.shape, 255, dtype=np.uint8)])
        # The last row and column are clear, for the gaps between blocks.
        rgba = np.pad(rgba * opaque[..., None], ((0, 1), (0, 1), (0, 0)))
        url = png_url(rgba.take(down.pixel_bins, axis=0).take(across.pixel_bins, axis=1))
        yield Mark("image", x=frame.x[0], x2=frame.x[1], y=frame.y[1], y2=frame.y[0], url=url)

        shape = " × ".join(map(count, cells.shades.values.shape, ("row", "column")))
        if down.averaged or across.averaged:
            how = "sampled" if cells.shades.kind == "category" else "averaged"
            yield f"{shape}, {how} down to {' × '.join(map(numeral, values.shape[:2]))} pixels."
        else:
            yield f"{shape}, drawn as an image."
        if panel.scales.tooltip != ():
            yield _hover(url, cells, *panel.bands, panel.scales)

    def _strip(self, panel: TrackPanel, frame: Frame) -> Drawing:
        """A rectangle for each run of one value."""
        column, bands = panel.values, panel.bands
        if len(column.values) != len(bands.bins):
            raise DataError("Tiles in a Track need a value for each line: a column or a Series.")
        key = panel.key or strip_key(column, panel.scales)
        values: Any = bands.samples(column.codes) if column.levels else bands.means(column.values)
        breaks = (values[1:] != values[:-1]) | (bands.bin_starts[1:] != bands.bin_stops[:-1])
        firsts, lasts = np.flatnonzero([True, *breaks]), np.flatnonzero([*breaks, True])
        color = self._colors(key, values[firsts])
        yield Mark("rect", x=firsts - 0.5, x2=lasts + 0.5, y=frame.y[0], y2=frame.y[1], color=color)
        if np.isnan(column.values).any():
            yield from missing_key(key, panel.scales, "square")


def strip_key(column: Scaled, scales: Scales) -> Key:
    """A strip's colours. Columns of one name and the same levels share theirs."""
    scales.paints.skip_ramp()

    def make() -> Key:
        key = scales.color_key(column, "A track of", symbolType="square")
        return own_title(key, scales)

    return scales.once(("strip", column.name, column.levels or hash(column.values.tobytes())), make)


def own_title(key: Key, scales: Scales) -> Key:
    """Legends of one title would merge, so a later one gets a number."""
    taken: list[str] = scales.once("titles of legends", list)
    taken.append(distinct([*taken, key.title])[-1])
    return replace(key, title=taken[-1])


def _coarsened(values: Floats, key: Key) -> Floats:
    """A large and grainy image in fewer shades. Its grain hides the steps, and it is smaller."""
    if (
        values.size <= _MOST_FINELY_SHADED
        or key.scale.get("type", "linear") != "linear"
        or key.levels
    ):
        return values
    low, *_, high = sorted(key.scale["domain"])
    step = (high - low) / _FEWER_SHADES
    grainy = np.mean(np.abs(np.diff(values[::7])) > step) > 0.5
    return low + np.rint((values - low) / step) * step if grainy else values


def _reduced(cells: Cells, values: Floats, down: Bands, across: Bands) -> tuple[Floats, Bools]:
    """A value for each bin, in the order drawn, and which bins are drawn."""
    values, opaque = (
        cells.matrix.ordered(values),
        np.ones((len(down.bin_starts), len(across.bin_starts)), bool),
    )
    if cells.blank is not None:
        blank = cells.matrix.ordered(cells.blank)
        values = np.where(blank, np.nan, values)
        opaque = down.means(across.means(blank.astype(float), 1)) <= 0.5
    if cells.shades.kind == "category":
        return values[np.ix_(*(own.firsts + own.counts // 2 for own in (down, across)))], opaque
    return down.means(across.means(values, 1)), opaque


def _hover(image: str, cells: Cells, down: Bands, across: Bands, scales: Scales) -> Any:
    shades, matrix = cells.shades, cells.matrix
    told = shades.values if shades.levels else matrix.treated
    values, _ = _reduced(replace(cells, blank=None), told, down, across)
    mean = ", mean" if (down.averaged or across.averaged) and not shades.levels else ""
    lines = [
        (side.title, side.texts(own.firsts), own.pixel_bins)
        for side, own in ((matrix.rows, down), (matrix.columns, across))
    ]
    if scales.tooltip is not None and matrix.rows.rows is not None:
        # The first column that was asked for stands in for the rows' names.
        rows = matrix.rows.rows.take(matrix.rows.order[down.firsts])
        title, texts = next(iter(asked_tooltip(rows, scales)), ("Row", down.firsts + 1))
        lines[0] = text_of(title), list(map(text_of, texts)), down.pixel_bins
    return cell_hover(image, lines, shades.title + mean, values, shades.levels, cells.half)
