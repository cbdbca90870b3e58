"""What stands along one edge of a panel, line by line: labels, a tree, a band to hover over."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import count
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.protocol import Drawing
from mvgrammar.layers.core.tooltips import asked_tooltip
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.rules import fused
from mvgrammar.layout.spread import spread
from mvgrammar.layout.text import shorten_all, widest
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark, subset

Place: TypeAlias = Literal["left", "right", "top", "bottom"]

PLACES: tuple[Place, ...] = ("top", "bottom", "left", "right")
# Past so many lines, they are hovered a pixel at a time.
MOST_LINES = 2000
_SMALLEST_FONT, _LONGEST_UPRIGHT = 8, 180
_PADDING, _LEADER = 4, 24


@dataclass(frozen=True)
class Edge:
    """An edge of a frame. Pixels run `along` it, rightwards or downwards, and `out` from it."""

    frame: Frame
    place: Place

    @property
    def level(self) -> bool:
        return self.place in ("top", "bottom")

    @property
    def opposite(self) -> "Edge":
        return Edge(self.frame, PLACES[PLACES.index(self.place) ^ 1])

    @property
    def sizes(self) -> tuple[int, int]:
        """The frame's pixels along this edge, and across it."""
        width, height = self.frame.width, self.frame.height
        return (width, height) if self.level else (height, width)

    def at(self, along: ArrayLike, out: ArrayLike, suffix: str = "") -> dict[str, Any]:
        """A mark's x and y or, with the suffix "2", its x2 and y2."""
        far = {"right": self.frame.width, "bottom": self.frame.height}.get(self.place)
        across = np.negative(out) if far is None else np.add(far, out)
        x, y = self.frame.to_data(*((along, across) if self.level else (across, along)))
        return {f"x{suffix}": x, f"y{suffix}": y}

    def span(self, along: Any, out: Any, along2: Any, out2: Any) -> dict[str, Any]:
        return self.at(along, out) | self.at(along2, out2, "2")

    def text(
        self, texts: Sequence[str], along: ArrayLike, out: float, room: float = 0, **look: Any
    ) -> Mark:
        """Text that leads away from the edge, or lies level if it fits in `room` pixels."""
        size, bold = look.setdefault("fontSize", theme.text), look.get("fontWeight") == "bold"
        if not self.level:
            look["align"] = "right" if self.place == "left" else "left"
        elif widest(texts, size, bold) + 6 <= room:
            look["baseline"] = "top" if self.place == "bottom" else "bottom"
        else:
            look |= {"angle": 270, "align": "right" if self.place == "bottom" else "left"}
        longest = theme.scaled(_LONGEST_UPRIGHT) if "angle" in look else theme.longest_name
        short = shorten_all(texts, longest, size, bold)
        return Mark("text", text=short, **self.at(along, out), **look)


def titled(side: MatrixSide, scales: Scales, among: str = "row") -> MatrixSide:
    """With the names that scales give its lines, which are rows or variables."""
    texts, column = list(map(text_of, side.labels)) if scales else [], side.labels.name
    shown = [
        (text, word if (word := scales.word(column, text)) != text else scales.title(text, among))
        for text in texts
    ]
    scales.slant((name for _, name in shown), column)
    names = {place: name for place, (text, name) in enumerate(shown) if name != text}
    return replace(side, names=names | dict(side.names))


def label_size(bands: Bands) -> float | None:
    """The size at which every line has room for a label, if there is one."""
    size = min(theme.text, float(bands.sizes.min().round(2)))
    return size if size >= min(theme.font_size(_SMALLEST_FONT), theme.text) else None


def labels(
    edge: Edge, side: MatrixSide, bands: Bands, named: Ints | None, out: float, inks: Any = None
) -> Drawing:
    """Every label where they fit, with those `named` in bold; otherwise those named, led out.

    `inks` has a colour for each line.
    """
    if named is not None and not len(named):
        return
    if (size := label_size(bands)) is None:
        if named is not None:
            yield from callouts(edge, side, bands, named, out, inks)
        elif side.names or not side.labels.equals(pd.RangeIndex(len(side))):
            yield f"The {side.noun}s' names don't fit."
        return
    chosen = np.isin(np.arange(len(side)), [] if named is None else named)
    # All lie the same way, so either all are level or none is.
    room = bands.sizes.min() * (
        widest(side.texts(), size, named is not None) + 6 <= bands.sizes.min()
    )
    for at, weight in ((np.flatnonzero(~chosen), None), (np.flatnonzero(chosen), "bold")):
        texts, places = side.texts(at), bands.centers[at]
        look = {"fontSize": size, "fontWeight": weight, "color": subset(inks, at)}
        yield edge.text(texts, places, out + _PADDING, room, **look)


def callouts(
    edge: Edge, side: MatrixSide, bands: Bands, named: Ints, out: float, inks: Any = None
) -> Drawing:
    pitch = theme.small + 1
    shown = np.sort(named[: int(bands.length // pitch)])
    lines = bands.centers[shown]
    places = spread(lines, np.full(len(shown), float(pitch)), 0, bands.length)
    # A leader leaves its line squarely, slants, and meets its label squarely.
    along = np.array([lines, lines, places, places])
    outs = np.repeat(out + np.array([1, 5, _LEADER - 4, _LEADER]), len(shown)).reshape(4, -1)
    ends = (part.ravel() for part in (along[:-1], outs[:-1], along[1:], outs[1:]))
    yield Mark("rule", color=theme.muted, strokeWidth=0.7, **edge.span(*ends))
    yield edge.text(
        side.texts(shown),
        places,
        out + _LEADER + 2,
        fontSize=theme.small,
        color=subset(inks, shown),
    )
    if len(shown) < len(named):
        yield f"There is room to name {len(shown)} of the {count(len(named), side.noun)} chosen."


def branches(
    edge: Edge,
    lines: Floats,
    out: float,
    bands: Bands,
    color: Any = None,
    widths: tuple[float, float] = (0.9, 1.3),
) -> Mark:
    """Segments that grow from `out` pixels beyond the edge, thinner where they crowd."""
    lines = fused(lines) if bands.sizes.max() <= 1 else lines
    lines = lines[(lines[:, :2] != lines[:, 2:]).any(axis=1)]
    ends = edge.span(*(lines + np.array([0, out, 0, out])).T)
    width = float(np.clip(round(bands.length / len(bands.bins) / 4, 1), *widths))
    return Mark("rule", color=color or theme.ink, strokeWidth=width, strokeCap="square", **ends)


def hovered(bands: Bands) -> Ints:
    """The positions that have a band to hover over."""
    if len(bands.bins) <= MOST_LINES:
        return np.arange(len(bands.bins))
    return np.flatnonzero(np.diff(np.floor(bands.centers), prepend=-1))


def hover(
    edge: Edge,
    side: MatrixSide,
    bands: Bands,
    reach: tuple[float, float],
    of_rows: bool,
    scales: Scales,
) -> Mark:
    """An unseen band across each line, which tells its name, cluster and annotations."""
    at = hovered(bands)
    after = np.append(at[1:], len(side))
    tooltip: list[tuple[Any, Any]] = [(side.title, side.texts(at))]
    if len(at) < len(side):
        tooltip.append((f"{side.noun.capitalize()}s in this pixel", after - at))
    if side.clusters is not None and side.groups is None:
        tooltip.append(("Cluster", side.cluster_numbers.iloc[at]))
    tooltip += [scales.tooltip_entry(series.iloc[side.order[at]]) for series in side.beside]
    if scales.tooltip is not None and side.rows is not None:
        tooltip = asked_tooltip(side.rows.take(side.order[at]), scales)
    ends = edge.span(bands.starts[at], reach[0], bands.stops[after - 1], reach[1])
    if of_rows:
        start = "x" if edge.level else "y"
        for channel, name in ((start, "Row start"), (f"{start}2", "Row stop")):
            ends[channel] = Column(name, "number", ends[channel])
    return Mark("rect", color=theme.paper, fillOpacity=0, tooltip=tooltip, **ends)
