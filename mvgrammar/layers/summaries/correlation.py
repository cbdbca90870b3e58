"""Correlations, as numbers and colours."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from mvgrammar.analysis.summaries.correlation import METHODS, CorrelationMethod, correlate
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import check_choice, check_number, check_whole
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.groups import Group
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import shorten_all, widest
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.shading import shading
from mvgrammar.settings import colors
from mvgrammar.settings.colors import ink_on
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark, Tooltip
from mvgrammar.spec.values import significant

_SYMBOLS = {"pearson": "r", "spearman": "ρ", "kendall": "τ"}
_NONE = "–"
_BAR = 3  # pixels thick
_TINT = 0.24  # of the diverging colours, to each side of their middle


@dataclass(frozen=True, eq=False)
class _Results:
    """The correlation of all rows, and then that of each of `groups`."""

    groups: list[Group]
    r: Floats
    n: Floats
    p_value: Floats
    texts: list[str]
    names: list[str]

    @property
    def codes(self) -> list[int]:
        return [group.code for group in self.groups]


@dataclass(frozen=True)
class Correlation(Grouped):
    """The correlation of all rows and of each colour's, as by `correlation`.

    Alone, it tints the panel by its strength or, where colours tell groups, draws a bar for each.
    With other layers, it is written in a corner.

    Parameters
    ----------
    method
        ``"pearson"``, ``"spearman"`` or ``"kendall"``.
    digits
        The decimals to print, or None for the colour alone.
    color, opacity, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.pairs(iris, upper=mv.Correlation("spearman"), color="species")
    """

    method: CorrelationMethod = "pearson"
    _: KW_ONLY
    digits: int | None = 2

    kinds = ("numbers",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("method", self.method, METHODS)
        if self.digits is not None:
            check_whole("digits", self.digits)
            check_number("digits", self.digits, 1, 6)

    @property
    def weighs(self) -> bool:
        return self.method != "kendall"

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        groups = panel.groups() if panel.grouped else []
        tiled = len(panel.layers) == 1 or self.digits is None
        if (len(groups) + 1) * (theme.small + 3) > frame.height * (1 if tiled else 0.5):
            yield "Correlations are of all rows together."
            groups = []
        results = self._results(panel, groups)
        if np.isnan(results.r).any():
            yield f"{_NONE}: no correlation, as too few rows differ."
        for mark in (self._tiles if tiled else self._corner)(panel, frame, results):
            yield mark.changed(pinned="xy")

    def _results(self, panel: Panel, groups: list[Group]) -> _Results:
        x, y, weights = panel.x.values, panel.y.values, panel.counts if self.weighs else None
        found = [
            correlate(
                np.array([x[rows], y[rows]]).T,
                self.method,
                None if weights is None else weights[rows],
            )
            for rows in (np.flatnonzero(np.isfinite(x) & np.isfinite(y)), *(g.rows for g in groups))
        ]
        r, n, p_value = np.array(found)[:, :, 0, 1].T
        texts = [_NONE if np.isnan(v) else numeral(v, f".{self.digits or 2}f") for v in r]
        names = [panel.scales.word("r", "All"), *(str(group.name) for group in groups)]
        return _Results(groups, r, n, p_value, texts, names)

    def _tooltip(self, panel: Panel, results: _Results) -> Tooltip:
        size = len(results.r)
        return [
            ("x", [panel.x.title] * size),
            ("y", [panel.y.title] * size),
            *([("Group", results.names)] if results.groups else []),
            (self._title(), significant(results.r)),
            ("Rows", results.n),
            ("p-value", significant(results.p_value, 2)),
        ]

    def _title(self) -> str:
        return f"{self.method.title()}’s {_SYMBOLS[self.method]}"

    def _tiles(self, panel: Panel, frame: Frame, results: _Results) -> Iterator[Mark]:
        """A stripe for each result. That of all rows is the deepest, where there is room."""
        r, stripes = np.nan_to_num(results.r), len(results.groups)
        depth = max((theme.small + 3), frame.height / (stripes + 1.5))
        edges = np.append(0, frame.height - depth * np.arange(stripes, -1, -1))
        _, y = frame.to_data(0, edges)
        middles, tooltip = (y[:-1] + y[1:]) / 2, self._tooltip(panel, results)
        tile: Json = {"x": frame.x[0], "x2": frame.x[1], "y": y[:-1], "y2": y[1:]}
        scale = panel.scales.computed("r", r, self._title())
        # Where colour tells groups, it tells nothing else, unless the user asks for that.
        if panel.grouped and self.digits is not None and scale.scale.colors is None:
            yield Mark("rect", color=theme.paper, fillOpacity=0, tooltip=tooltip, **tile)
            if depth >= theme.small + 8:
                middles = middles + _BAR / frame.unit[1]
                yield from _bars(panel, frame, results, middles)
            ink: Any = theme.ink
        else:
            key = panel.scales.once(("r", self.method), partial(self._key, scale))
            look: Json = {"stroke": theme.paper, "strokeWidth": 0.5 if stripes else 0}
            look["fillOpacity"] = 1 if len(panel.layers) == 1 else 0.4
            yield Mark("rect", fill=key(scale.values), tooltip=tooltip, **tile, **look)
            ink = ink_on(key.rgb(scale.values))
        ink = panel.plain if self.color and panel.plain else ink
        if stripes:
            yield from self._captions(panel, frame, results, middles, ink)
        elif self.digits is not None or np.isnan(results.r[0]):
            size = min(
                theme.scaled(min(round(frame.width / 14) + 7, 18)),
                frame.width * 1.5 // len(results.texts[0]),
            )
            text = {"text": results.texts, "color": ink, "fontSize": max(size, theme.least)}
            yield Mark("text", x=sum(frame.x) / 2, y=middles, tooltip=(), **text)

    def _key(self, r: Scaled) -> Key:
        """Behind a number, a tint will do, and leaves the ink to the data."""
        if r.scale.colors is None and self.digits is not None:
            tints = colors.ramp(theme.diverging, np.linspace(0.5 - _TINT, 0.5 + _TINT, 7))
            r = replace(r, scale=replace(r.scale, colors=colors.hex_colors(tints)))
        return shading(replace(r, values=np.empty(0)), -1, 1, midpoint=0)

    def _captions(
        self, panel: Panel, frame: Frame, results: _Results, y: Floats, ink: Any
    ) -> Iterator[Mark]:
        """Each stripe's dot, its name if that fits, and its number."""
        size = theme.text if frame.width >= theme.scaled(120) else theme.small
        (dot, left, right), _ = frame.to_data([7, 14, frame.width - 4], 0)
        look = {"stroke": "#fff", "strokeWidth": 1, "size": 60}
        yield Mark("point", x=dot, y=y[1:], fill=panel.paint(results.codes), tooltip=(), **look)
        if self.digits is None:
            return
        text = {"y": y, "color": ink, "fontSize": size}
        yield Mark("text", x=right, text=results.texts, align="right", tooltip=(), **text)
        room = frame.width - 22 - widest([numeral(-1, f".{self.digits}f")], size)
        if room >= 3 * size:
            names = shorten_all(results.names, room, size)
            yield Mark("text", x=left, text=names, align="left", tooltip=(), **text)
        elif room + 10 >= widest(results.names[:1], size):
            # The groups have their dots.
            at = {"x": frame.to_data(4, 0)[0], "text": results.names}
            yield Mark("text", align="left", tooltip=(), **at, **text).take([0])

    def _corner(self, panel: Panel, frame: Frame, results: _Results) -> Iterator[Mark]:
        """Lines of text in the corner that has the fewest rows."""
        size = theme.small if panel.compact else theme.text
        lines = [f"{_SYMBOLS[self.method]} = {text}" for text in results.texts]
        width = widest(lines, size) + (14 if results.groups else 4)
        # Each further layer of this kind stands beside the last.
        peers = [layer for layer in panel.layers if isinstance(layer, Correlation)]
        inset = 3 + peers.index(self) * 7 * size
        right, low = _emptiest(panel, frame, 7 * size, (size + 3) * len(lines))
        left = frame.width - width - inset if right else inset
        top = frame.height - 2 - (size + 3) * len(lines) if low else 2
        (x, dot, x2), _ = frame.to_data([left, left + 6, left + width], 0)
        _, y = frame.to_data(0, top + (size + 3) * np.arange(len(lines) + 1))
        middles = (y[:-1] + y[1:]) / 2
        yield Mark("rect", x=x, x2=x2, y=y[0], y2=y[-1], color=theme.paper, fillOpacity=0.75)
        if results.groups:
            color = panel.paint(results.codes)
            yield Mark("point", x=dot, y=middles[1:], color=color, shape="square", size=45)
        yield Mark(
            "text",
            x=x,
            y=middles,
            dx=12 if results.groups else 2,
            text=lines,
            color=panel.plain,
            align="left",
            fontSize=size,
            tooltip=self._tooltip(panel, results),
        )


def _bars(panel: Panel, frame: Frame, results: _Results, y: Floats) -> Iterator[Mark]:
    """A thin bar under each line of text, from the middle: leftwards to −1, rightwards to 1."""
    (middle, end), _ = frame.to_data([frame.width / 2, frame.width - 4], 0)
    tips, below = (
        middle + np.nan_to_num(results.r) * (end - middle),
        y - (theme.small / 2 + _BAR + 1) / frame.unit[1],
    )
    bar: Json = {"x": middle, "strokeWidth": _BAR}
    yield Mark(
        "rule", x=2 * middle - end, x2=end, y=below, y2=below, color=theme.faint, strokeWidth=0.5
    )
    yield Mark("rule", x2=tips[0], y=below[0], y2=below[0], color=theme.muted, **bar)
    if results.groups:
        yield Mark(
            "rule", x2=tips[1:], y=below[1:], y2=below[1:], color=panel.paint(results.codes), **bar
        )


def _emptiest(panel: Panel, frame: Frame, width: float, height: float) -> tuple[bool, bool]:
    """Whether the corner with the fewest rows near it is on the right, and at the bottom."""
    x, y = frame.to_pixels(panel.x.values, panel.y.values)

    def crowd(corner: tuple[bool, bool]) -> int:
        across, down = frame.width - x if corner[0] else x, frame.height - y if corner[1] else y
        return int(np.count_nonzero((across < width + 12) & (down < height + 12)))

    return min([(False, False), (True, False), (True, True), (False, True)], key=crowd)
