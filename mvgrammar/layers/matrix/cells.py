"""Layers that draw in a heatmap's cells: dots, text and stars."""

from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mvgrammar.data.arrays import Bools, Floats, Json
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.formats import formatted, is_format, numeral, stars, stars_key
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.looks import Styled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.matrix.panels import CellPanel
from mvgrammar.layers.matrix.tiles import Tiles
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import shorten_all, text_width, widest
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.shading import within_limits
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark, subset

_MOST_PRINTED = 3000


@dataclass(frozen=True)
class _InCells(Styled):
    kinds = ("cells",)

    def least_cell(self, panel: CellPanel) -> tuple[float, float]:
        """The width and height of a cell that holds what it draws."""
        return 0, 0

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        assert isinstance(panel, CellPanel)
        assert panel.bands is not None
        return self._draw(panel, *(float(own.sizes.min()) for own in panel.bands[::-1]))

    def _draw(self, panel: CellPanel, width: float, height: float) -> Drawing:
        raise NotImplementedError


def least_cell(panel: CellPanel) -> tuple[float, float]:
    sizes = [own.least_cell(panel) for own in panel.layers if isinstance(own, _InCells)]
    width, height = np.ceil(np.max([(0, 0), *sizes], axis=0))
    # Stars stand above the text.
    return width, max(
        height, 1.8 * np.ceil(theme.small + 4) * (panel.has(Text) and panel.has(Stars))
    )


def _numbers(panel: CellPanel, table: Any, argument: str) -> Floats:
    try:
        return np.asarray(
            pd.array(panel.matched(table, argument), dtype="Float64").to_numpy(
                float, na_value=np.nan
            )
        )
    except DataError:
        raise
    except (TypeError, ValueError):
        raise DataError(f"{argument} must be a table of numbers.") from None


@dataclass(frozen=True)
class Dots(_InCells):
    """A dot in each cell of a heatmap, in the colour of its value.

    Parameters
    ----------
    size
        A table of numbers, matched by label, that sets the dots' areas; its scale is named
        ``"size"``. By default, how far each value is from zero.
    color, opacity
        One colour for all, and an opacity.

    Examples
    --------
    >>> groups = iris.groupby("species")
    >>> chart = mv.heatmap(groups.mean(), cells=mv.Dots(size=groups.std()))
    """

    size: Any = None

    def least_cell(self, panel: CellPanel) -> tuple[float, float]:
        # A dot that is large enough to be dark should hold its text.
        texts = (own.least_cell(panel)[0] for own in panel.layers if isinstance(own, Text))
        side = max(16, min(1.15 * max(texts, default=0), theme.scaled(44)))
        return (side, side) if len(panel.rows) <= _MOST_PRINTED else (0, 0)

    def diameters(self, panel: CellPanel, width: float, height: float) -> Floats:
        _, column, key = self._sizes(panel, width, height)
        areas = np.interp(column.values, key.scale["domain"], key.scale["range"])
        return np.sqrt(np.nan_to_num(areas))

    def _sizes(self, panel: CellPanel, width: float, height: float) -> tuple[Floats, Scaled, Key]:
        given = np.abs(panel.values) if self.size is None else _numbers(panel, self.size, "size")
        if (given < 0).any():
            raise DataError("size has negative numbers, which no area can show. Use their abs().")
        column = panel.scales.computed("size", given, "Size")
        low, high = within_limits(column, 0, float(np.nanmax(column.values, initial=0)) or 1)
        widest = max(min(width, height, 44 if panel.has(Text) else 26) - 1.5, 1)
        scale = {
            "domain": [low, high],
            "range": [0, round(widest**2, 1)],
            "clamp": True,
            "nice": False,
        }
        places = column.ticks(low, high, 100, 25) if column.breaks is None else column.breaks
        places = places[places > low]
        key = Key("size", column.title, scale, (), {"symbolFillColor": theme.muted})
        key = key.ticked(places, column.texts(places))
        # The colours' key already tells the values' own sizes.
        if column.scale.legend is False or (self.size is None and self.color is None):
            key = replace(key, legend=None)
        return given, column, key

    def _draw(self, panel: CellPanel, width: float, height: float) -> Drawing:
        given, column, key = self._sizes(panel, width, height)
        shown = np.isfinite(column.values)
        tooltip = [
            *panel.tooltip(shown),
            *([] if self.size is None else [(column.title, given[shown])]),
        ]
        fill = subset(panel.paint(), shown) if self.color is None else self.tint("")
        if not panel.has(Tiles):
            yield from _rules(panel)
        look: Json = {
            "fill": fill,
            "stroke": theme.muted,
            "strokeWidth": 0.3,
            "size": key(column.values[shown]),
        }
        yield Mark(
            "point", x=panel.x.values[shown], y=panel.y.values[shown], tooltip=tooltip, **look
        )


def _rules(panel: CellPanel) -> Drawing:
    """Faint outlines, which lead the eye from a dot to its names."""
    if len(panel.rows) <= _MOST_PRINTED:
        x, y = panel.x.values, panel.y.values
        look: Json = {"filled": False, "stroke": theme.faint, "strokeWidth": 0.5}
        yield Mark("rect", x=x - 0.5, x2=x + 0.5, y=y - 0.5, y2=y + 0.5, **look)


@dataclass(frozen=True)
class Text(_InCells):
    """Text in each cell of a heatmap, in black or white as the cell's colour calls for.

    Parameters
    ----------
    table
        The numbers or text to print, matched by label. By default the cells' own values.
    format
        For numbers, a format such as ``".1f"``. By default three digits of the largest.
    color, opacity
        One colour for all, and an opacity.

    Examples
    --------
    >>> groups = iris.groupby("species")
    >>> chart = mv.heatmap(groups.mean(), cells=[mv.Tiles(), mv.Text(groups.std(), format=".2f")])
    """

    table: Any = None
    _: KW_ONLY
    format: str | None = None

    any_size = True

    def __post_init__(self) -> None:
        super().__post_init__()
        try:
            _printed(1.0, "" if self.format is None else self.format)
        except (ValueError, TypeError):
            raise DataError(
                f"The format of numbers, {quote(self.format)}, must be one such as '.1f'."
            ) from None

    def _texts(self, panel: CellPanel) -> "NDArray[Any]":
        """Each cell's text, which is empty where it has no value."""
        if len(panel.rows) > _MOST_PRINTED:
            return np.full(len(panel.rows), "")
        shades = panel.cells.shades
        if self.table is None and shades.levels:
            return np.array([*shades.levels, ""])[panel.cells.key.codes(shades.values[panel.at])]
        values = pd.Series(panel.values if self.table is None else panel.matched(self.table))
        numbers = np.array([own for own in values.dropna() if _is_number(own)], dtype=float)
        pattern = self.format or (self.table is None and shades.scale.format) or _pattern(numbers)
        return np.array(
            [
                "" if pd.isna(own) else _printed(own, pattern) if _is_number(own) else text_of(own)
                for own in values
            ],
            dtype=str,
        )

    def least_cell(self, panel: CellPanel) -> tuple[float, float]:
        width = min(widest(self._texts(panel), theme.small), theme.scaled(120))
        return (round(width) + 7, theme.small + 4) if width else (0, 0)

    def _draw(self, panel: CellPanel, width: float, height: float) -> Drawing:
        texts, starred = self._texts(panel), panel.has(Stars)
        size = _fitting(self.least_cell(panel)[0] - 7, width, height / (1 + 0.8 * starred))
        if size is None or not 0 < len(texts) <= _MOST_PRINTED:
            yield "The cells are too small or too many for their numbers."
            return
        shown = texts != ""
        short = shorten_all(texts[shown], max(width - 2, size), size)
        yield from _lettered(
            self, panel, shown, short, fontSize=size, dy=0.4 * size if starred else None
        )


@dataclass(frozen=True)
class Stars(_InCells):
    """Significance stars in a heatmap's cells: * p < 0.05, ** p < 0.01, *** p < 0.001.

    Parameters
    ----------
    p_values
        A table of p-values, matched by label. A `correlation_heatmap` has its own, and uses the
        adjusted ones where there are any.
    color, opacity
        One colour for all, and an opacity.

    Examples
    --------
    >>> chart = mv.correlation_heatmap(iris, cells=[mv.Tiles(), mv.Stars()], adjust="holm")
    """

    p_values: Any = None

    def least_cell(self, panel: CellPanel) -> tuple[float, float]:
        return text_width("***", theme.small) + 6, theme.small + 3

    def _draw(self, panel: CellPanel, width: float, height: float) -> Drawing:
        if self.p_values is not None:
            name, p = "p", _numbers(panel, self.p_values, "p_values")
        elif panel.cells.p_values is not None:
            name, p = panel.cells.p_values[0], panel.cells.p_values[1][panel.at]
        else:
            raise DataError("Stars needs a table of p-values here, as in mv.Stars(p_values).")
        if ((p < 0) | (p > 1)).any():
            raise DataError(f"p_values has {p[(p < 0) | (p > 1)][0]:g}, which is not from 0 to 1.")
        numbered = panel.has(Text)
        size = _fitting(text_width("***", theme.small), width, height / (1 + 0.8 * numbered))
        if size is None:
            yield "The cells are too small for their stars."
            return
        texts = np.array(stars(p), dtype=str)
        shown = texts != ""
        # A star stands high on its line.
        yield from _lettered(
            self, panel, shown, texts[shown], fontSize=size, dy=size * (-0.6 if numbered else 0.25)
        )
        yield f"{stars_key(name)}."


def _fitting(needed: float, width: float, height: float) -> float | None:
    """The font size at which text that is so wide in small print fits a cell, if it can be read."""
    size = min(theme.small * (width - theme.scaled(3)) / max(needed, 1), height - 1, theme.small)
    return max(int(4 * size + 1e-6) / 4, theme.least) if size >= theme.least - 1e-6 else None


def _lettered(layer: Styled, panel: CellPanel, shown: Bools, texts: Any, **look: Any) -> list[Mark]:
    # Text catches the pointer, and so needs its cell's tooltip.
    color = panel.ink(shown) if layer.color is None else layer.tint("")
    x, y = panel.x.values[shown], panel.y.values[shown]
    mark = Mark("text", x=x, y=y, text=texts, color=color, tooltip=panel.tooltip(shown), **look)
    dots = next((own for own in panel.layers if isinstance(own, Dots)), None)
    if dots is None or layer.color is not None or panel.has(Tiles) or not len(mark):
        return [mark]
    return _on_dots(mark, dots, panel, shown)


def _on_dots(mark: Mark, dots: Dots, panel: CellPanel, shown: Bools) -> list[Mark]:
    """Text on a dot is black or white. On a dark one it shrinks to fit, or else stands below."""
    assert panel.bands is not None
    height, width = (float(own.sizes.min()) for own in panel.bands)
    diameters, size = dots.diameters(panel, width, height)[shown], mark.properties["fontSize"]
    rgb = panel.cells.key.rgb(panel.cells.shades.values[panel.at][shown])
    if dots.color is not None:
        rgb = colors.rgb_colors([str(dots.tint(""))] * len(mark))
    inks = np.array(colors.ink_on(rgb))
    clashes = (inks == "#fff") != bool(theme.dark)
    spans = np.hypot([text_width(text, 1) for text in mark.array("text")], 0.6)
    sizes = np.minimum(np.floor(4 * diameters / spans) / 4, size)
    held = (sizes >= size) | (clashes & (sizes >= theme.least))
    below = np.minimum(diameters + size, height - size) / 2
    dy = mark.array("dy", 0)
    return [
        mark.changed(color=inks, fontSize=sizes).take(held),
        mark.changed(dy=np.where(clashes & (dy >= 0), below, dy).round(1)).take(~held),
    ]


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _printed(value: float, pattern: str) -> str:
    """A number in one of Python's formats or, failing that, in one of d3's."""
    try:
        return numeral(float(value), pattern)
    except ValueError:
        if is_format(pattern):
            return formatted(value, pattern)
        raise


def _pattern(values: Floats) -> str:
    """Three digits of the largest value, or fewer where they tell all."""
    values = values[np.isfinite(values)]
    largest = float(np.abs(values).max(initial=0)) or 1.0
    if not 1e-3 <= largest < 1e7:
        return ".1e"
    most = max(0, 2 - int(np.floor(np.log10(largest))))
    exact = (d for d in range(most) if np.allclose(values.round(d), values, rtol=1e-9, atol=0))
    return f",.{next(exact, most)}f"
