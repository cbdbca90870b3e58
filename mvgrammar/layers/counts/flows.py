"""An alluvial diagram's ribbons and strata."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from mvgrammar.data.arrays import Ints
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import DataError, count, quote
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.counts.alluvial_axes import Axes
from mvgrammar.layers.counts.paint import Paint
from mvgrammar.layers.counts.texts import Numbers, amounts, share_texts
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.ribbons import MIXED, Ribbons, Strata, bundled_paths, whole_paths
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.ribbons import Hover, ribbon_mark

MOST_RIBBONS = 20_000
# Among bundles, a path stays whole if it is wide enough to point at.
_THINNEST_WHOLE = 1.0  # pixels


@dataclass(frozen=True)
class Routing:
    """Which paths to draw, and the `most` to keep whole. Ribbons `in_steps` join just two axes."""

    min_share: float
    most: int
    in_steps: bool

    @property
    def merges_all(self) -> bool:
        return self.in_steps or self.most == 0


@dataclass(frozen=True, eq=False)
class Flows(Layer):
    """One panel's, in pixels. Notes on its cells alone start with the `prefix`."""

    axes: Axes
    strata: Strata
    paint: Paint | None
    routing: Routing
    numbers: Numbers
    prefix: str

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        axes, strata, paint, routing, cells = (
            self.axes,
            self.strata,
            self.paint,
            self.routing,
            self.axes.cells,
        )
        levels = [(variable.title, variable.texts()) for variable in cells.variables]
        options = (paint and paint.axis, routing, frame.height, self.prefix)
        hover = Hover.of(levels, cells.codes.tobytes(), cells.counts.tobytes(), options)
        if len(axes) > 1:
            paths, hidden = _shown(cells, routing.min_share)
            if routing.merges_all:
                color = None if routing.in_steps or paint is None else paint.axis
                ribbons, thin = _steps(paths, strata, color), list[str]()
            else:
                ribbons, thin = _ribbons(paths, strata, paint, routing.most)
            yield _mark(ribbons, axes, strata, paint, hover, routing.in_steps)
            yield from (self.prefix + note for note in (*hidden, *thin))
        yield from chain(*axes.marks(strata, paint, hover, self.numbers))


def _shown(cells: Cells, min_share: float) -> tuple[Cells, list[str]]:
    """The paths to draw, and a note on the others."""
    paths = cells.take(cells.counts > 0)
    shares = paths.shares()
    hidden = shares < min_share * (1 - 1e-12)
    if hidden.all():
        raise DataError(
            f"min_share={quote(min_share)} hides every path: the largest has a share of "
            f"{shares.max():.3g}. Lower it, or name fewer columns."
        )
    if not hidden.any():
        return paths, []
    [share] = share_texts(shares[hidden].sum(keepdims=True))
    note = (
        f"Hidden: {numeral(hidden.sum())} of {numeral(len(paths))} paths, each under "
        f"{numeral(100 * min_share, 'g')}% "
        f"and together {share} of the total."
    )
    return paths.take(~hidden), [note]


def _steps(paths: Cells, strata: Strata, color: int | None) -> Ribbons:
    """All the paths, merged between each two axes."""
    return _checked(bundled_paths(paths, strata, np.zeros(len(paths), dtype=bool), color))


def _ribbons(
    paths: Cells, strata: Strata, paint: Paint | None, max_paths: int
) -> tuple[Ribbons, list[str]]:
    axes, color = len(strata.tops), paint.axis if paint else None
    whole = paths.counts * strata.unit >= _THINNEST_WHOLE
    whole[np.argsort(-paths.counts, kind="stable")[max_paths:]] = False
    if len(paths) > max_paths:
        ribbons = bundled_paths(paths, strata, whole, color)
        if len(ribbons.counts) < len(paths):
            note = (
                f"Thin paths ({numeral((~whole).sum())} of {numeral(len(paths))}) are merged "
                "between neighbouring axes, and can't be followed further."
            )
            return _checked(ribbons), [note]
    backwards = color is not None and axes / 2 <= color < axes
    return _checked(whole_paths(paths, strata, backwards)), []


def _checked(ribbons: Ribbons) -> Ribbons:
    if len(ribbons.counts) > MOST_RIBBONS:
        raise DataError(
            f"The diagram needs {count(len(ribbons.counts), 'ribbon')}, and the limit is "
            f"{MOST_RIBBONS:,}. Pass min_share=, max_levels= or a lower max_paths=, "
            "or name fewer columns."
        )
    return ribbons


def _colors(ribbons: Ribbons, paint: Paint, in_steps: bool) -> Ints:
    """Each ribbon's place in the key. A step has the colour of the level that it leaves."""
    sources = (
        ribbons.crosses.argmax(axis=1) if in_steps else np.full(len(ribbons.counts), paint.axis)
    )
    colors = np.zeros(len(sources), dtype=np.intp)
    for axis in np.unique(sources):
        colors[sources == axis] = paint(ribbons.codes[sources == axis, axis], axis).values
    return colors


def _mark(
    ribbons: Ribbons, axes: Axes, strata: Strata, paint: Paint | None, hover: Hover, in_steps: bool
) -> Mark:
    # Colours are drawn one by one, or crossings would look woven. Thin ribbons lie on top.
    colors = [_colors(ribbons, paint, in_steps)] if paint else []
    order = np.lexsort([-ribbons.counts, *colors])
    codes, counts = ribbons.codes[order], ribbons.counts[order]
    levels = [
        (variable.title, np.where(column == MIXED, "(any)", variable.texts(column)))
        for variable, column in zip(axes.cells.variables, codes.T, strict=True)
    ]
    return ribbon_mark(
        axes.spaces,
        ribbons.tops[order],
        counts * strata.unit,
        hover,
        numbers=axes.firsts[-1] + np.arange(len(counts)),
        lit_by=[(row + axes.firsts[:-1])[row != MIXED] for row in codes[:, : len(axes)]],
        color=paint.key(colors[0][order]) if paint else theme.rows,
        tooltip=[*levels, *amounts(axes.cells, counts)],
    )
