"""Tracks: small panels that stand around a frame, and share its axis."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError
from mvgrammar.data.snapshots import copy_of
from mvgrammar.layers.core.drawing import checked, draw
from mvgrammar.layers.core.placed_labels import text_of_label
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.matrix.margins import Edge, Place
from mvgrammar.layers.matrix.panels import Placing, in_pixels
from mvgrammar.layers.matrix.tiles import Tiles
from mvgrammar.layers.rows.labels import Labels
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.summaries.boxes import Boxes
from mvgrammar.layout.frame import Extent, Frame, Span
from mvgrammar.layout.spread import thinned
from mvgrammar.layout.text import text_width, widest
from mvgrammar.layout.ticks import round_step
from mvgrammar.scales.axes import axis_of
from mvgrammar.scales.columns import Scaled, plain
from mvgrammar.scales.frames import Domain, baseline, domain_of, ends_of, height_domain, is_cropped
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Drawn
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import POSITIONS, Mark

_STRIP, _PLOT = 12, 56  # pixels
_MOST_POINTS = 20_000


@dataclass(frozen=True, eq=False, init=False)
class Track:
    """A strip or a small plot beside a panel, which shares the panel's axis.

    Give it to `heatmap`, `plot` or `biplot` as ``left=``, ``right=``, ``top=`` or ``bottom=``, or
    to `dendrogram`. Beside a plot or a map, ``Track(Density())``, `Histogram` and `Boxes` are the
    marginal distributions of its groups.

    Parameters
    ----------
    values
        A column of the table, or a Series, dict or table that is matched by label. None stands
        for each line's own cells or, beside a plot or a map, for the shared axis alone.
    *layers
        `Tiles`, `Bars`, `Points`, `Boxes`, `Violins`, or your own. By default `Tiles`, or `Boxes`
        for the cells. ``Labels(only=[...])``, alone, names chosen lines with leader lines.
    size
        How thick it is, in pixels or with a unit.

    Examples
    --------
    >>> sizes = iris.head(20)
    >>> right = [mv.Track("petalLength", mv.Bars()), mv.Track(None, mv.Labels(only=[0, 7]))]
    >>> chart = mv.heatmap(sizes, left=mv.Track("species"), right=right, top=mv.Track())
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), color="species", top=mv.Track(mv.Density()))
    """

    values: Any
    layers: tuple[Layer, ...]
    size: Length | None

    def __init__(self, values: Any = None, *layers: Layer, size: Length | None = None) -> None:
        if isinstance(values, Layer):
            values, layers = None, (values, *layers)
        if size is not None:
            pixels_of("size", size, 2, 2000)
        own = checked(layers) or (Boxes() if values is None else Tiles(),)
        if len(own) > 1 and any(isinstance(layer, Labels) for layer in own):
            raise DataError("Labels need a Track of their own.")
        vars(self).update(values=copy_of(values), layers=own, size=size)

    @property
    def names_lines(self) -> bool:
        return isinstance(self.layers[0], Labels)

    @property
    def is_strip(self) -> bool:
        return all(isinstance(layer, Tiles) for layer in self.layers)

    @property
    def pixels(self) -> int:
        usual = _STRIP if self.is_strip else _PLOT
        size = theme.scaled(usual) if self.size is None else self.size
        return round(pixels_of("size", size, 2, 2000))

    def layers_for(self, rows: int) -> tuple[Layer, ...]:
        """Its layers, with a point for each row: a raster can't be turned to face an edge."""
        if any(isinstance(layer, Points) for layer in self.layers) and rows > _MOST_POINTS:
            raise DataError(
                f"A Track draws up to {_MOST_POINTS:,} points. Use mv.Boxes or mv.Violins."
            )
        return tuple(
            replace(each, raster=False) if isinstance(each, Points) else each
            for each in self.layers
        )


def tracks_around(**given: Any) -> list[tuple[Place, Track]]:
    """The arguments left, right, top and bottom."""
    return [
        (cast(Place, place), track)
        for place, tracks in given.items()
        for track in tracks_of(tracks)
    ]


def tracks_of(given: Any) -> list[Track]:
    """One track or several. What is not a `Track` is the values of one."""
    listed = [] if given is None else given if isinstance(given, list) else [given]
    if isinstance(given, tuple) and any(isinstance(own, Track) for own in given):
        listed = list(given)
    return [own if isinstance(own, Track) else Track(own) for own in listed]


@dataclass(eq=False)
class Margin:
    """One edge, which is filled from the frame outwards. Tracks are named on the edge `ends`.

    `keys` gathers the legends of its strips.
    """

    edge: Edge
    ends: Edge
    _: KW_ONLY
    out: float = 0
    drawn: list[Drawn] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)

    @property
    def listed_keys(self) -> list[Key]:
        """The keys in the order that their strips are read: downwards, or rightwards."""
        return self.keys[::-1] if self.edge.place in ("top", "left") else self.keys

    def stack(
        self, track: Track, panel: Panel, frame: Frame, along: Placing, title: str | None
    ) -> None:
        """Draw a track's panel next, with its x at the pixels `along` the edge.

        With a title, it is named, and unless it is a strip it gets a ruler.
        """
        self.out += (2 if self.out else 3) if track.is_strip else 5
        for item in draw(panel, frame):
            if isinstance(item, Mark):
                cut = is_cropped([panel.x, panel.y]) or item.properties.get("clip")
                item = self._turned(_cut(item, frame) if cut else item, frame, along)
            elif not isinstance(item, str | Key):
                raise DataError("A layer that draws Altair charts can't stand in a Track.")
            self.drawn.append(item)
        size = frame.height
        depth = 0 if track.is_strip or title is None else self._ruler(panel, frame)
        if title is not None and size >= theme.text - 1:
            weight, room = ("bold", 0) if track.is_strip else (None, size)
            name = self.ends.text(
                [title], self._across(size / 2), depth + 4, room, fontWeight=weight
            )
            self.drawn.append(name.changed(pinned="xy"))
        self.out += size + 3 * (not track.is_strip)

    def _outwards(self, values: ArrayLike, frame: Frame) -> Floats:
        """A track's values as pixels from its inner side. They grow outwards or, below, upwards."""
        down = frame.to_pixels(values, values)[1]
        return down if self.edge.place == "bottom" else frame.height - down

    def _turned(self, mark: Mark, frame: Frame, along: Placing) -> Mark:
        edge = self.edge
        flat = in_pixels(mark, along, lambda values, _: self._outwards(values, frame) + self.out)
        changes: Json = {"orient": "horizontal"} if mark.kind == "area" and not edge.level else {}
        for end in ("", "2") if {"x2", "y2"} & flat.properties.keys() else ("",):
            at, out = (flat.array(f"{name}{end}", flat.array(name)) for name in "xy")
            changes |= edge.at(at, out, end)
        if mark.kind == "area":
            changes["x2" if edge.level else "y2"] = None
        turned = flat.changed(clip=None, pinned="y" if edge.level else "x", **changes)
        if mark.kind != "label":
            return turned
        # Labels are placed within the frame alone, so here each stays at its own point.
        return Mark(
            "text",
            x=turned.array("x"),
            y=turned.array("y"),
            dy=-theme.small / 2,
            **text_of_label(turned),
        )

    def _across(self, out: ArrayLike) -> Floats:
        """Pixels into the next track, as pixels along the edge at its end."""
        frame = self.edge.frame
        far = {"right": frame.width, "bottom": frame.height}.get(self.edge.place)
        return np.asarray(-np.add(self.out, out) if far is None else far + np.add(self.out, out))

    def _ruler(self, panel: Panel, frame: Frame) -> float:
        """An axis across the track's end. Gives the pixels that it takes."""
        size, level = theme.small, self.ends.level
        column = plain("Count", [0, 1]) if panel.alone else panel.y
        places, texts = _few_ticks(column, frame, side_by_side=level)
        at, ends = (self._across(self._outwards(values, frame)) for values in (places, frame.y))
        marks = [
            Mark("rule", color=theme.line, **self.ends.span(ends[0], 3, ends[1], 3)),
            Mark("rule", color=theme.line, **self.ends.span(at, 3, at, 6)),
            self.ends.text(texts, at, 8, math.inf, fontSize=size, color=theme.muted),
        ]
        self.drawn += [mark.changed(pinned="xy") for mark in marks]
        return 7 + (size if level else widest(texts, size))


def track_domain(panel: Panel, needs: Sequence[Extent], pixels: int) -> Domain:
    """Bars and counts start at the track's side, and all else a little within it."""
    if panel.alone:
        return height_domain(needs, pixels, 0)
    span = Span.of(needs, "y")
    if panel.y.kind == "category":
        return domain_of(panel.y, "y", span, pixels)
    low, high = float(span.values.min()), float(span.values.max())
    if panel.y.kind == "number" and not panel.y.transform.bends and high > low:
        # A track has room for few ticks, so its ends are round.
        step = round_step((high - low) / 2.5)
        low, high = step * math.floor(low / step + 1e-9), step * math.ceil(high / step - 1e-9)
    if panel.has(Bars):
        base = baseline(panel.y, span)
        return ends_of(panel.y, (min(low, base), max(high, base)))
    room = (high - low) * 3 / max(pixels - 6, 2)
    return ends_of(panel.y, (low - room, high + room))


def _cut(mark: Mark, frame: Frame) -> Mark:
    """Within the track's frame, which Vega knows nothing of."""
    if mark.kind in ("point", "text", "label"):
        return mark.take(frame.holds(mark.array("x"), mark.array("y")))
    if mark.kind in ("line", "area"):
        mark = mark.take(frame.holds(mark.array("x"), np.mean(frame.y)))
    ends = {name: sorted(getattr(frame, name[0])) for name in POSITIONS if name in mark.properties}
    return mark.changed(**{name: mark.array(name).clip(*ends[name]) for name in ends})


def _few_ticks(column: Scaled, frame: Frame, side_by_side: bool) -> tuple[Floats, list[str]]:
    axis = axis_of(column, "x" if side_by_side else "y", frame.y, frame.height, spacing=12)
    places = np.asarray(axis.ticks, dtype=float)
    texts = [" ".join(lines) for lines in axis.labels] or column.texts(places)
    sizes = [text_width(text, theme.small) + 4 if side_by_side else theme.small for text in texts]
    kept = thinned(frame.to_pixels(places, places)[1], np.zeros(len(places)), max(sizes, default=0))
    return places[kept.astype(int)], [texts[k] for k in kept.astype(int)]
