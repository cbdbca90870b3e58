"""What the heatmaps share: their plan, and their arguments for the cells."""

from dataclasses import dataclass, replace
from typing import Any

from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.layers.core.drawing import checked
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.cells import Stars, Text
from mvgrammar.layers.matrix.flanks import Flank, matrix_marks
from mvgrammar.layers.matrix.panels import CellPanel
from mvgrammar.layers.matrix.tiles import Tiles
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame
from mvgrammar.render.coordinates import Fixed
from mvgrammar.render.figure import Plan
from mvgrammar.render.options import Options
from mvgrammar.settings import colors
from mvgrammar.settings.colors import Scheme
from mvgrammar.spec.canvas import Sheet


def matrix_plan(
    panel: CellPanel,
    flanks: tuple[Flank, Flank],
    lengths: tuple[float, float],
    sheet: Sheet,
    of_rows: bool = False,
) -> Plan:
    """The chart, with these lengths down and across. If `of_rows`, its rows are the table's."""
    sides = panel.cells.matrix.rows, panel.cells.matrix.columns
    down, across = (
        Bands.of(side.blocks, max(round(length), 1))
        for side, length in zip(sides, lengths, strict=True)
    )
    rows = sides[0].order[margins.hovered(down)] if of_rows else None
    frame = Frame.of_pixels(across.length, down.length)
    return Plan([panel], _Banded(frame, flanks, down, across, of_rows), replace(sheet, rows=rows))


@dataclass(frozen=True, eq=False)
class _Banded(Fixed):
    """Layers draw with a unit for each line, and that is set on whole pixels."""

    flanks: tuple[Flank, Flank]
    down: Bands
    across: Bands
    of_rows: bool

    def marks(self, panel: Panel, frame: Frame) -> Drawing:
        assert isinstance(panel, CellPanel)
        return matrix_marks(panel, self.flanks, self.down, self.across, self.of_rows)


def cell_layers(cells: Any, numbers: bool | str, raster: bool | None) -> tuple[Layer, ...]:
    """The layers in the cells, of which `numbers` and `raster` are short forms."""
    check_choice("raster", raster, (None, True, False))
    layers = (Tiles(),) if cells is None else checked([cells])
    if raster is not None:
        if not any(isinstance(layer, Tiles) for layer in layers):
            raise DataError("raster is for Tiles, and cells has none. Leave it out.")
        layers = tuple(
            replace(own, raster=raster) if isinstance(own, Tiles) else own for own in layers
        )
    if numbers is not False and numbers is not None:
        try:
            layers += (Text(format=None if numbers is True else numbers),)
        except DataError:
            raise DataError(
                f"numbers={quote(numbers)} must be True, False or a format such as '.1f'."
            ) from None
    # Text and stars alone would leave the values unshown.
    return (
        layers if any(not isinstance(own, Text | Stars) for own in layers) else (Tiles(), *layers)
    )


def with_scheme(scheme: Scheme | None, options: Options) -> Options:
    """The cells' colours have two names."""
    if scheme is None:
        return options
    if options.get("palette") is not None:
        raise DataError("scheme and palette both give the cells' colours. Give one of them.")
    if len(colors.colors_of("scheme", scheme)) < 2:
        raise DataError(f"scheme={quote(scheme)} needs two colours or more.")
    return options | {"palette": scheme}
