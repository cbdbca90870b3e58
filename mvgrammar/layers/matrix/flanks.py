"""A heatmap's parts on one canvas of pixels, so that they line up by construction.

The frame is the cells. Tracks stand around it. Beyond them come the labels on one edge of each
side, and the blocks' titles and the trees on the other.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.data.arrays import Ints, Json
from mvgrammar.data.text import MISSING
from mvgrammar.layers.core.protocol import Drawing
from mvgrammar.layers.matrix import margins
from mvgrammar.layers.matrix.line_tracks import Lane, LineMargin
from mvgrammar.layers.matrix.margins import Edge, Place
from mvgrammar.layers.matrix.panels import CellPanel
from mvgrammar.layers.matrix.tiles import Tiles, own_title
from mvgrammar.layout.bands import Bands
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import spread
from mvgrammar.layout.text import text_width, widest
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Key, level_key
from mvgrammar.spec.marks import Mark

_PADDING, _LEAST_BAND, _OVERHANG = 3, 8, 24
_CODES = {"True", "False", MISSING}


@dataclass(frozen=True, eq=False)
class Flank:
    """What stands along the rows, or along the columns: `lanes` by edge, and the labels' edge.

    The `named` lines are singled out. Where the cells don't reach the other edge, it is `bare`.
    """

    labels: Place
    named: Ints | None = None
    tree: bool = False
    lanes: Mapping[Place, Sequence[Lane]] = field(default_factory=dict)
    bare: bool = False

    def has_tracks(self, place: Place) -> bool:
        return any(not lane.track.names_lines for lane in self.lanes.get(place, ()))


def matrix_marks(
    panel: CellPanel, flanks: tuple[Flank, Flank], down: Bands, across: Bands, of_rows: bool
) -> Drawing:
    """The cells and all around them, and their keys. If `of_rows`, its rows are the table's."""
    cells, scales = panel.cells, panel.scales
    sides = cells.matrix.rows, cells.matrix.columns
    frame, ends = Frame.of_pixels(across.length, down.length), _ends(*flanks)
    inside = panel.drawn(down, across)
    # An image goes under the bands that rows are hovered by.
    images = [item for item in inside if isinstance(item, Mark) and item.kind == "image"]
    yield from images
    if _is_shaded(panel):
        yield cells.key
        if cells.has_gaps and cells.key.legend is not None:
            yield level_key("color", "", [MISSING], [cells.key.gap], symbolType="square")
    own_title(cells.key, scales)
    strips: list[Key] = []
    for side, flank, bands, values in zip(
        sides, flanks, (down, across), (cells.shades.values, cells.shades.values.T), strict=True
    ):
        near, lines = Edge(frame, flank.labels), replace(cells.shades, values=values)
        labelled, other = (
            LineMargin(edge, Edge(frame, ends[edge.place]), side, bands, scales, lines)
            for edge in (near, near.opposite)
        )
        yield from flank_marks(flank, labelled, other, of_rows and side is sides[0])
        strips = [*other.listed_keys, *labelled.listed_keys, *strips]
    yield from strips
    yield from (item for item in inside if all(item is not image for image in images))


def _is_shaded(panel: CellPanel) -> bool:
    """Tiles work their colours out themselves, so their legend must be asked for."""
    return any(isinstance(layer, Tiles) and layer.color is None for layer in panel.layers)


def _ends(rows: Flank, columns: Flank) -> dict[Place, Place]:
    """The edge on which each edge's tracks are named, so that no two sets meet in a corner."""
    ends: dict[Place, Place] = {
        "left": "bottom",
        "right": "bottom",
        "top": "right",
        "bottom": "right",
    }
    if columns.has_tracks("bottom") and rows.has_tracks("right"):
        ends |= {"bottom": "left", "left": "top"}
    return ends


def flank_marks(flank: Flank, labelled: LineMargin, other: LineMargin, of_rows: bool) -> Drawing:
    """All that follows one side's lines."""
    side, bands, scales = other.side, other.bands, other.scales
    for margin in (other, labelled):
        for lane in flank.lanes.get(margin.edge.place, ()):
            margin.add(lane)
    if not any(lane.track.names_lines for lanes in flank.lanes.values() for lane in lanes):
        labelled.name(side, flank.named)
    edge, out, titles = other.edge, other.out + (2 if other.out else _PADDING), list[Mark]()
    if side.clusters is not None and flank.bare:
        titles, _ = _block_titles(labelled.edge, side, bands, labelled.out + _PADDING, scales)
    elif side.clusters is not None:
        titles, depth = _block_titles(edge, side, bands, out, scales)
        out += depth
    if side.groups is not None and side.groups.name is not None:
        groups = scales.column(side.groups, "levels")
        # Codes don't tell what they stand for.
        if not any(map(str.isalpha, "".join(set(groups.levels) - _CODES))):
            other.drawn.append(f"The {side.noun}s are split by {groups.title}.")
    trees = [side.branching] if side.groups is None else side.trees
    if flank.tree and (
        top := max((own.heights[-1] or 1 for own in trees if own and len(own) > 1), default=0)
    ):
        depth = float(np.clip(round(bands.length / 9), 32, 64) * min(theme.scaled(1), 1))
        starts = np.cumsum([0, *side.blocks]) if side.groups is not None else [0]
        lines = [
            own.segments(bands.centers[start:]) * [1, depth / top, 1, depth / top]
            for own, start in zip(trees, starts, strict=False)
            if own is not None
        ]
        titles.append(margins.branches(edge, np.vstack(lines), out, bands, widths=(0.5, 0.9)))
        out += depth

    strips = (lane for lanes in flank.lanes.values() for lane in lanes if lane.track.is_strip)
    told = {id(lane.series): lane.series for lane in strips if lane.series is not None}
    side = replace(side, annotations=tuple(told.values()))
    # A row's band runs across the cells too, so that a brush can veil it.
    inward, hovers = 0 if edge.level else -edge.frame.width, []
    if not edge.level or out > _PADDING:
        hovers = [margins.hover(edge, side, bands, (inward, out), of_rows, scales)]
    elif margins.label_size(bands) is None:
        hovers = [margins.hover(labelled.edge, side, bands, (0, _LEAST_BAND), of_rows, scales)]
    # Strips have no tooltips of their own, so the pointer goes through them to the band.
    return [*hovers, *other.drawn, *titles, *labelled.drawn]


def _block_titles(
    edge: Edge, side: MatrixSide, bands: Bands, out: float, scales: Scales
) -> tuple[list[Mark], float]:
    """Each block's group or number, along it or leading away, and the pixels that they take."""
    assert side.clusters is not None
    sizes = side.blocks[: side.clusters.max() + 1]
    firsts = np.cumsum(sizes) - sizes
    starts, stops = bands.starts[firsts], bands.stops[firsts + sizes - 1]
    texts = [str(code + 1) for code in side.clusters[firsts]]
    if side.groups is not None:
        column = scales.column(side.groups, "levels")
        texts = [column.levels[code] for code in column.codes[side.order[firsts]]]
    widths = np.array([text_width(text, theme.text, bold=True) for text in texts])
    short = widths.max() < 2 * theme.text
    middles = (starts + stops) / 2
    # A title may reach beyond its block, as long as its middle stays over it.
    low, high = -_OVERHANG, bands.length + _OVERHANG
    places = spread(middles, widths + 8, low, high)
    fits = (widths + 8).sum() <= high - low and (starts <= places) & (places <= stops)
    # Short titles, such as numbers, stay level on any edge.
    lies_along = edge.level if short else bool(np.all(fits))
    needs = widths + 3 + 5 * (not short) if lies_along else np.full(len(texts), float(theme.text))
    if needs.sum() > high - low:
        return [], 0
    places = spread(middles, needs, low, high)
    marks = []
    if side.groups is not None:
        marks.append(
            Mark(
                "rule", color=theme.ink, strokeWidth=1, **edge.span(starts, out + 1, stops, out + 1)
            )
        )
        out += 3
    if lies_along:
        depth = theme.text + 4
        look: Json = {"fontWeight": "bold", "angle": None if edge.level else 270}
        marks.append(Mark("text", text=texts, **look, **edge.at(places, out + depth / 2)))
    else:
        marks.append(edge.text(texts, places, out + 2, fontWeight="bold"))
        depth = widest(marks[-1].array("text"), theme.text, True) + 6
    return marks, depth + 3 * (side.groups is not None)
