"""The tiles of a mosaic of any number of variables, with their numbers and names."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from mvgrammar.analysis.counts.chi_square import independence
from mvgrammar.analysis.counts.crosstab import expected_counts, residuals
from mvgrammar.analysis.counts.rao_scott import deflation
from mvgrammar.analysis.counts.tiles import corners
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.counts.bar_numbers import fitting_sizes
from mvgrammar.layers.counts.mosaic_empties import Empties
from mvgrammar.layers.counts.mosaic_margins import margins
from mvgrammar.layers.counts.paint import Paint
from mvgrammar.layers.counts.texts import Numbers, cell_tooltip, share_texts, titles
from mvgrammar.layout.frame import Frame
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.shading import shading
from mvgrammar.settings import colors
from mvgrammar.settings.scale import Scale, over
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key, Keyed
from mvgrammar.spec.marks import Mark, subset
from mvgrammar.spec.values import significant

# Gaps in pixels: between the innermost tiles, and the growth at each step outwards.
_GAP, _GAP_GROWTH, _MOST_OF_SIDE_IN_GAPS = 2.6, 1.8, 0.25
_RESIDUAL_BREAKS = (-4, -2, 2, 4)
_UNTESTED = "The weights aren't counts, so the colours describe the table, and test nothing."


@dataclass(frozen=True, eq=False)
class MosaicTiles(Layer):
    """All the `cells` of one panel, in pixels.

    They have a variable's `paint` or a `shade` by their residuals, which get a test if they
    `are_counts`. Notes on these cells alone start with the `prefix`.
    """

    cells: Cells
    paint: Paint | None
    shade: bool
    are_counts: bool
    numbers: Numbers
    prefix: str

    def fill(self, scales: Scales) -> "_Fill":
        return _shaded(self.cells, scales) if self.shade else _colored(self.cells, self.paint)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        cells, edges, fill = self.cells, parted(self.cells, frame), self.fill(panel.scales)
        if self.shade:
            yield from (
                (self.prefix + note for note in _test(cells)) if self.are_counts else [_UNTESTED]
            )
        yield from self.numbers.notes(bool(self.prefix))
        yield _tiles(cells, edges, fill)
        yield from _empties(cells, edges, fill, self.shade)
        yield from _numbers(cells, edges, fill, self.numbers)
        yield from chain(*margins(cells, edges, frame, panel))


def parted(cells: Cells, frame: Frame) -> Floats:
    """The tiles' x, x2, y and y2 in pixels. Gaps only shift them, so areas stay true."""
    edges, depths = corners(cells), len(cells.shape)
    for direction, side in enumerate((frame.width, frame.height)):
        shifts, all_gaps = np.zeros(len(cells)), 0.0
        for depth in reversed(range(direction, depths, 2)):
            stride = all_gaps + min(theme.scaled(_GAP), _GAP) * _GAP_GROWTH ** min(
                depths - 1 - depth, 12
            )
            shifts += stride * cells.codes[:, depth]
            all_gaps += stride * (cells.shape[depth] - 1)
        squeeze = min(1, _MOST_OF_SIDE_IN_GAPS * side / (all_gaps or 1))
        along = slice(2 * direction, 2 * direction + 2)
        edges[along] = edges[along] * (side - all_gaps * squeeze) + shifts * squeeze
    return edges


@dataclass(frozen=True, eq=False)
class _Fill:
    """The tiles' colours, and the colour of text on each."""

    colors: Keyed | None
    ink: list[str]

    @property
    def key(self) -> Key | None:
        return self.colors.key if self.colors else None

    def on(self, tiles: Bools | Ints) -> Any:
        return subset(self.colors, tiles) if self.colors else None


def _colored(cells: Cells, paint: Paint | None) -> _Fill:
    if paint is None:
        return _Fill(None, ["#fff"] * len(cells))
    codes = cells.codes[:, paint.axis]
    return _Fill(paint(codes), paint.ink(codes))


def _shaded(cells: Cells, scales: Scales) -> _Fill:
    scales.colored_by("residual")
    column = scales.computed("residual", np.nan_to_num(residuals(cells)), "Pearson residual")
    column = replace(column, scale=over(column.scale, Scale(breaks=_RESIDUAL_BREAKS)))
    key = scales.once("residual", lambda: shading(column, -4, 4, midpoint=0))
    return _Fill(key(column.values), colors.ink_on(key.rgb(column.values)))


def _tooltip(cells: Cells) -> list[tuple[Hashable, Any]]:
    tooltip, outer = cell_tooltip(cells), cells.variables[:-1]
    if outer:
        tooltip += [
            (f"Share within {titles(outer)}", share_texts(cells.shares(range(len(outer))))),
            ("Expected", significant(expected_counts(cells))),
            ("Residual", np.nan_to_num(residuals(cells)).round(2) + 0.0),
        ]
    return tooltip


def _tiles(cells: Cells, edges: Floats, fill: _Fill) -> Mark:
    full = cells.counts > 0
    tooltip = [(title, subset(values, full)) for title, values in _tooltip(cells)]
    x, x2, y, y2 = edges[:, full]
    # The outline keeps a sliver in sight.
    color = fill.on(full) or theme.rows
    look = {"fill": color, "stroke": color, "strokeWidth": 0.6}
    return Mark("rect", x=x, x2=x2, y=y, y2=y2, tooltip=tooltip, **look)


def _empties(cells: Cells, edges: Floats, fill: _Fill, shade: bool) -> Iterator[Mark | str]:
    if cells.counts.all():
        return
    empties = Empties.of(cells, edges, expected_counts(cells))
    tooltip = [(title, subset(values, empties.cells)) for title, values in _tooltip(cells)]
    for depth, (title, levels) in enumerate(tooltip[: len(cells.shape)]):
        tooltip[depth] = title, np.where(depth > empties.depths, "(any)", levels)
    if len(cells.shape) > 1:
        tooltip[-2] = "Expected", significant(empties.expected)
    x, x2, y, y2 = empties.lines
    yield Mark("rule", x=x, x2=x2, y=y, y2=y2, tooltip=(), color=theme.line, strokeWidth=0.6)
    # An empty cell can have a large residual, so shading fills its circle too.
    inside = fill.on(empties.cells) if shade else theme.paper
    ring = {"fill": inside, "stroke": theme.muted, "strokeWidth": 0.7, "size": theme.scaled(20)}
    yield Mark("point", x=empties.circles[0], y=empties.circles[1], tooltip=tooltip, **ring)
    single = len(empties.cells) == (cells.counts == 0).sum()
    yield "A circle marks an empty cell" + ("." if single else ", or a block of them.")


def _numbers(cells: Cells, edges: Floats, fill: _Fill, numbers: Numbers) -> Drawing:
    """Each as large as its tile allows: level, or upright where only that fits."""
    texts = np.array(numbers.texts(cells, cells.counts))
    x, x2, y, y2 = edges
    level, upright = fitting_sizes(texts, x2 - x, y2 - y), fitting_sizes(texts, y2 - y, x2 - x)
    wanted = (cells.counts > 0) & (texts != "")
    for shown, sizes, angle in (
        (level > 0, level, None),
        ((level == 0) & (upright > 0), upright, 270),
    ):
        yield Mark(
            "text",
            x=(x + x2) / 2,
            y=(y + y2) / 2,
            text=texts,
            fontSize=sizes,
            angle=angle,
            color=np.array(fill.ink),
            group=fill.colors,
        ).take(shown & wanted)
    if (wanted & (level + upright == 0)).any():
        yield from numbers.left_out("tiles")


def _test(cells: Cells) -> list[str]:
    test = independence(cells)
    if test is None:
        return ["Independence can't be tested: that needs two variables with two levels each."]
    p = f"p {'<' if test.p_value < 0.001 else '='} {numeral(max(test.p_value, 0.001), '.3f')}"
    name = "Independence" if len(cells.shape) == 2 else "Mutual independence"
    notes = [f"{name}: {test.note}, {p}."]
    expected = expected_counts(cells) * deflation(cells)
    if few := int(((expected > 0) & (expected < 5)).sum()):
        notes += [
            f"The expected count is under 5 in {numeral(few)} of {numeral(len(cells))} cells."
        ]
    return notes
