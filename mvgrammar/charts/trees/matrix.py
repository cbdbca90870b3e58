"""A heatmap's parts on one canvas of pixels, so that they line up by construction.

The frame is the cells. Strips, cluster numbers and trees stand outside it on the left and on
top, and labels on the right and below.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mvgrammar.analysis.clustering.sides import Side
from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.text import MISSING, distinct
from mvgrammar.layers.core.protocol import Drawing
from mvgrammar.layers.matrix import margins, strips
from mvgrammar.layers.matrix.cells import Cells
from mvgrammar.layers.matrix.margins import Edge, Place
from mvgrammar.layers.matrix.strips import Strip
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.spread import spread
from mvgrammar.layout.text import text_width
from mvgrammar.layout.tracks import Track
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings import colors
from mvgrammar.settings.colors import Scheme
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.keys import level_key
from mvgrammar.spec.marks import Mark

_PADDING, _LEAST_BAND = 3, 8


@dataclass(frozen=True, eq=False)
class Margin:
    """How one side is drawn: its `length` in pixels, the lines `named`, and where labels go."""

    side: Side
    length: int
    named: Ints | None
    labels: Place
    tree: bool = False


def sheet(
    cells: Cells,
    rows: Margin,
    columns: Margin,
    *,
    description: str,
    of_rows: bool,
    scales: Scales,
    notes: Sequence[str] = (),
) -> Sheet:
    """The whole chart. If `of_rows`, its rows are those of the user's table."""
    down, across = (Track.of(margin.side.blocks, margin.length) for margin in (rows, columns))
    frame = Frame.of_pixels(across.length, down.length)
    beside, above = _titled_apart(
        [Strip.all_of(own.side, scales) for own in (rows, columns)], cells.shading.title
    )
    drawn = [
        *(cells.image(down, across) if cells.as_image else ()),
        *_along(frame, rows, down, beside, columns.labels, of_rows, scales),
        *_along(frame, columns, across, above, rows.labels, False, scales),
        *([] if cells.as_image else [cells.rects(down, across)]),
        *cells.printed(down, across),
    ]
    shading = cells.shading
    keys = [shading]
    if cells.has_gaps and shading.legend is not None:
        keys.append(level_key("color", "", [MISSING], [shading.gap], symbolType="square"))
    keys += [strip.key for strip in (*above, *beside)]
    if not (cells.has_gaps and shading.gap == colors.GAP):
        drawn += [f"Grey: no {strip.key.title}." for strip in (*beside, *above) if strip.has_gaps]
    return Sheet(
        [Canvas(frame, drawn)],
        description=description,
        notes=notes,
        keys=keys,
        rows=rows.side.order[margins.hovered(down)] if of_rows else None,
    )


def _titled_apart(sides: list[list[Strip]], legend: str) -> list[list[Strip]]:
    """Legends of one title merge, so only those that are alike keep one."""
    kinds = list(dict.fromkeys((s.key.title, str(s.key.scale)) for side in sides for s in side))
    titles = dict(zip(kinds, distinct([legend, *(title for title, _ in kinds)])[1:], strict=True))

    def titled(strip: Strip) -> Strip:
        title = titles[strip.key.title, str(strip.key.scale)]
        return replace(strip, key=replace(strip.key, title=title))

    return [[titled(strip) for strip in side] for side in sides]


def _along(
    frame: Frame,
    margin: Margin,
    track: Track,
    bands: list[Strip],
    ends: Place,
    of_rows: bool,
    scales: Scales,
) -> Drawing:
    """All that follows one side's lines. The strips' names stand on the edge `ends`."""
    side, labelled = margin.side, Edge(frame, margin.labels)
    edge = labelled.opposite
    outs = _PADDING + (strips.thickness() + 2) * np.arange(len(bands))
    for strip, start in zip(bands, outs.tolist(), strict=True):
        yield strip.mark(edge, track, start)
    names = [strip.key.title for strip in bands]
    yield Edge(frame, ends).text(names, -outs - strips.thickness() / 2, 4, fontWeight="bold")
    out = float(_PADDING + (strips.thickness() + 2) * len(bands))
    if side.clusters is not None:
        numbers, depth = _cluster_numbers(edge, side, track, out)
        yield numbers
        out += depth
    if margin.tree and side.branching is not None and len(side.branching) > 1:
        depth = float(np.clip(round(track.length / 9), 32, 64))
        unit = depth / (side.branching.heights[-1] or 1)
        yield margins.branches(
            edge, margins.branch_lines(side.branching, track, unit), out, track, widths=(0.5, 0.9)
        )
        out += depth
    yield from margins.labels(labelled, side, track, margin.named)
    # A row's band runs across the cells too, since an image has no tooltips of its own.
    inward = 0 if edge.level else -frame.width
    if not edge.level or out > _PADDING:
        yield margins.hover(edge, side, track, (inward, out), of_rows, scales)
    elif margins.label_size(track) is None:
        yield margins.hover(labelled, side, track, (0, _LEAST_BAND), of_rows, scales)


def _cluster_numbers(edge: Edge, side: Side, track: Track, out: float) -> tuple[Mark, float]:
    """A number beside each cluster, where they all fit, and the pixels that they take."""
    sizes = side.cluster_numbers.value_counts(sort=False).to_numpy()
    firsts, lasts = np.cumsum(sizes) - sizes, np.cumsum(sizes) - 1
    texts = [str(number + 1) for number in range(len(firsts))]
    width = text_width(texts[-1], theme.text, bold=True)
    along, depth = (width + 3, theme.text + 4) if edge.level else (theme.text, width + 6)
    if along * len(texts) > track.length:
        return Mark("text", text=[]), 0
    middles = (track.starts[firsts] + track.stops[lasts]) / 2
    places = spread(middles, np.full(len(texts), float(along)), 0, track.length)
    return Mark("text", text=texts, fontWeight="bold", **edge.at(places, out + depth / 2)), depth


def scheme_of(scheme: Scheme | None, palette: Any) -> Any:
    """The cells' colours, by either of their two names."""
    if scheme is None:
        return palette
    if palette is not None:
        raise DataError("scheme and palette both give the cells' colours. Give one of them.")
    if len(colors.colors_of("scheme", scheme)) < 2:
        raise DataError(f"scheme={quote(scheme)} needs two colours or more.")
    return scheme
