"""Points."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, check_choice, count, quote
from mvgrammar.layers.core.drawing import missing_key
from mvgrammar.layers.core.grouping import OfRows
from mvgrammar.layers.core.protocol import PAIR_KINDS, Drawing, Layer, Panel
from mvgrammar.layers.core.tooltips import row_tooltip, variable_tooltip
from mvgrammar.layers.rows.raster import cloud, stand_ins
from mvgrammar.layers.variables.colors import variable_colors
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark, subset

Side: TypeAlias = Literal["rows", "columns"]

MOST_POINTS, MOST_COMPACT_POINTS = 5000, 3000
MOST_POINTS_FORCED = 500_000
_FEW = 200


def is_crowded(rows: int, compact: bool) -> bool:
    """Whether there are too many rows to draw one by one."""
    return rows > (MOST_COMPACT_POINTS if compact else MOST_POINTS)


def shading_notes(panel: Panel, rows: int, styled: bool, highest: bool = False) -> Drawing:
    only = ", and alone show shape or size" if styled else ""
    shown = "Shading: " + ("" if highest else "the density of ")
    yield f"{shown}{count(rows, panel.rows.noun)}; isolated ones are points{only}."
    if panel.color is not None:
        yield (
            "Colours blend where groups overlap."
            if panel.grouped
            else f"A spot's colour is its {'highest value' if highest else 'mean'}."
        )


def _has_pale_shades(key: Key) -> bool:
    """Whether some points would vanish on white paper, as in the middle of a diverging scheme."""
    domain = key.scale["domain"]
    return bool((key.rgb(np.linspace(domain[0], domain[-1], 21)).min(axis=1) > 215).any())


def side_extent(layer: Layer, side: Side, panel: Panel) -> Extent:
    if side == "rows":
        return Extent(*panel.positions)
    return Extent(*panel.variables(layer).coordinates.T)


@dataclass(frozen=True, kw_only=True)
class Points(OfRows):
    """A point for each row, or for each column of a fit.

    Parameters
    ----------
    shape
        A column whose levels get a shape each, or one shape, such as ``"square"``.
    size
        A numeric column that sets the area, or one area in square pixels.
        By default, more rows get smaller points.
    opacity
        From 0 to 1, or a column. By default, more rows get fainter points.
    raster
        Whether to shade the rows' density instead, with only the isolated ones as points.
        By default, past 5,000 rows, or 3,000 in `pairs`.
    summary
        How a raster shows a numeric colour: each spot's ``"mean"``, or its ``"max"``, so that a
        rare high value shows. Giving one asks for a raster.
    jitter
        Whether to spread out rows that would hide each other along a number with few values,
        such as a rating; a note says so. Along a category's axis they always are. Either way it
        is the same every time.
    side
        ``"rows"``, or ``"columns"`` to draw a fit's variables as points, as in CA.
    color, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(shape="species", size="petalWidth"))
    """

    shape: Hashable | None = None
    size: Hashable | None = None
    raster: bool | None = None
    summary: Literal["mean", "max"] | None = None
    jitter: bool = True
    side: Side = "rows"

    kinds = PAIR_KINDS
    turns = True
    looks: ClassVar[tuple[str, ...]] = ("opacity", "size", "shape")

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("side", self.side, ("rows", "columns"))
        check_choice("raster", self.raster, (None, True, False))
        check_choice("summary", self.summary, ("mean", "max", None))
        if self.summary is not None and (self.raster is False or self.side != "rows"):
            raise DataError("summary colours a raster of the rows. Leave it out.")
        check_choice("jitter", self.jitter, (True, False))

    @property
    def of_rows(self) -> bool:
        return self.side == "rows"

    @property
    def sums(self) -> bool:
        return self.raster is not False and self.summary != "max"

    def extent(self, panel: Panel) -> Iterable[Extent]:
        yield side_extent(self, self.side, panel)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        return self._rows(panel, frame) if self.side == "rows" else self._columns(panel)

    def _rows(self, panel: Panel, frame: Frame) -> Drawing:
        rows, (x, y) = len(panel.all.rows), panel.positions
        looks, named = (
            self._looks(panel, frame, rows),
            [column.name for _, column in panel.looks.values()],
        )
        at: Json = {"x": replace(panel.x, values=x), "y": replace(panel.y, values=y)}
        if self.shades(panel):
            if self.summary is not None and (panel.color is None or panel.grouped):
                raise DataError(
                    f"summary={quote(self.summary)} needs a column of numbers as color."
                )
            images, lone = cloud(panel, frame, self.summary == "max")
            yield from (image.changed(in_brush=True) for image in images)
            own = {name: subset(look, lone) for name, look in looks.items()}
            tooltip = row_tooltip(panel, named, lone)
            yield Mark("point", x=x[lone], y=y[lone], tooltip=tooltip, in_brush=True, **own)
            yield stand_ins(lone, color=panel.paint(), **at)
            yield from shading_notes(panel, rows, bool(named), self.summary == "max")
        elif rows > MOST_POINTS_FORCED:
            raise DataError(
                f"raster=False would draw {count(rows, 'point')}, and a browser can't hold more "
                f"than {MOST_POINTS_FORCED:,}. Leave it out, or draw a sample of the rows."
            )
        else:
            if panel.weights is not None and not panel.weights.all():
                rim = {"stroke": looks["color"], "strokeWidth": 1, "fill": looks.pop("color")}
                looks |= {**rim, "fillOpacity": np.sign(panel.weights)}
                yield from panel.scales.symbol("Supplementary rows", "hollow circle", looks["fill"])
            yield Mark("point", tooltip=row_tooltip(panel, named), **at, **looks)
        if any(panel.steps):
            yield "Tied values are jittered."
        whole = panel.all
        if whole.color and whole.key and np.isnan(whole.color.values).any():
            yield from missing_key(whole.key, panel.scales)

    def _looks(self, panel: Panel, frame: Frame, rows: int) -> dict[str, Any]:
        """The points' colour, and their size and opacity unless the user gave those."""
        # The area that each point has to itself sets how bold it can be.
        room = frame.width * frame.height / theme.scaled(1) ** 2 / np.clip(rows, 1, MOST_POINTS)
        size = theme.area(float(np.clip(round(2.6 * room**0.38), 4, 42)))
        opacity = float(np.clip(round(0.25 * room**0.17, 2), 0.25, 0.9))
        looks = {
            "color": panel.paint(),
            "size": size,
            "opacity": 0.65 if self.shades(panel) else opacity,
        }
        if panel.key and not panel.key.levels and _has_pale_shades(panel.key):
            looks |= {"stroke": theme.muted, "strokeWidth": 0.5}
        return looks

    def shades(self, panel: Panel) -> bool:
        if self.raster is not None or self.summary is not None:
            return self.raster is not False
        # Facets count together, as they share a spec, but a few rows are best seen as points.
        return is_crowded(len(panel.all.rows), panel.all.compact) and len(panel.rows) > _FEW

    def _columns(self, panel: Panel) -> Drawing:
        vectors = panel.variables(self)
        wanted = np.arange(len(vectors)) if self.only is None else vectors.find(self.only, "only")
        color = variable_colors(self, panel, theme.variables)
        for hollow in (False, True):
            chosen = wanted[((vectors.supplementary == hollow) & ~vectors.predictor)[wanted]]
            yield Mark(
                "point",
                x=vectors.coordinates[chosen, 0],
                y=vectors.coordinates[chosen, 1],
                color=subset(color, chosen),
                filled=not hollow,
                strokeWidth=1.2,
                shape="triangle",
                size=theme.area(50),
                opacity=0.9,
                tooltip=variable_tooltip(panel, vectors, chosen),
            )
        if (vectors.supplementary & ~vectors.predictor)[wanted].any():
            yield from panel.scales.symbol("Supplementary columns", "hollow triangle", color)
