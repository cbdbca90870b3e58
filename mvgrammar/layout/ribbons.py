"""Where an alluvial diagram's strata and ribbons go, in pixels."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.analysis.counts.flows import path_order, stack
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.contingency.table import Cells, groups, totals

# The code of a ribbon on an axis where its paths have several levels.
MIXED = -1
_GAP, _MOST_OF_HEIGHT_IN_GAPS = 8.0, 0.5


@dataclass(frozen=True, eq=False)
class Strata:
    """The top of each level on each axis, and the pixels that a count of one takes."""

    tops: list[Floats]
    unit: float

    @classmethod
    def of(
        cls, margins: list[Floats], height: float, line: float, most: float | None = None
    ) -> Self:
        """Gaps widen beside slivers, so that their names can stand a `line` apart.

        A count of one takes no more than the `most` pixels.
        """
        total = margins[0].sum()
        least = height * (1 - _MOST_OF_HEIGHT_IN_GAPS)
        gap = min(_GAP, height / 4 / max(map(len, margins)))

        def gaps(margin: Floats, ink: float) -> Floats:
            sizes = margin / total * ink
            return np.asarray(np.maximum(gap, line - (sizes[1:] + sizes[:-1]) / 2))

        # Thinner strata need wider gaps, so the two settle together.
        ink = height
        for _ in range(30):
            ink = max(least, height - max(gaps(margin, ink).sum() for margin in margins))
        ink = min(ink, total * (most or np.inf))
        tops = []
        for margin in margins:
            between = gaps(margin, ink)
            between *= min(1, (height - ink) / (between.sum() or 1))
            steps = np.cumsum([0, *(margin[:-1] / total * ink + between)])
            tops.append(steps + (height - ink - between.sum()) / 2)
        return cls(tops, ink / total)

    def place(self, axis: int, codes: Ints, counts: Floats, keys: list[Ints]) -> Floats:
        """The tops of ribbons stacked in their strata, in the order of `keys`."""
        starts, _ = stack(counts, [codes, *keys])
        sizes = totals(codes, counts)
        within = starts - (np.cumsum(sizes) - sizes)[codes]
        return np.asarray(self.tops[axis][codes] + within * self.unit)


@dataclass(frozen=True, eq=False)
class Ribbons:
    """A row per ribbon, and in `crosses` a column per space between two axes."""

    codes: Ints
    counts: Floats
    crosses: Bools
    # Each ribbon's top at the left and the right of each space; NaN where it doesn't cross.
    tops: Floats


def whole_paths(paths: Cells, strata: Strata, backwards: bool) -> Ribbons:
    """A ribbon for each path, level through each stratum.

    Paths stay bundled by where they come from or, `backwards`, by where they go.
    """
    axes = len(strata.tops)
    codes, others = paths.codes[:, :axes], list(paths.codes.T[axes:])
    tops = []
    for axis in range(axes):
        keys = path_order(codes[:, ::-1], axes - 1 - axis) if backwards else path_order(codes, axis)
        tops.append(strata.place(axis, codes[:, axis], paths.counts, [*keys, *others]))
    on_axes = np.column_stack(tops)
    ends = np.stack([on_axes[:, :-1], on_axes[:, 1:]], axis=-1)
    return Ribbons(paths.codes, paths.counts, np.ones((len(paths), axes - 1), dtype=bool), ends)


def bundled_paths(paths: Cells, strata: Strata, whole: Bools, color: int | None) -> Ribbons:
    """The `whole` paths, and the rest merged between each two axes by their ends and colour.

    With no `color`, merged ribbons are known by their ends alone.
    """
    spaces = len(strata.tops) - 1
    parts = [(paths.codes[whole], paths.counts[whole], np.ones((whole.sum(), spaces), dtype=bool))]
    for space in range(spaces):
        known = [axis in (space, space + 1, color) for axis in range(len(paths.variables))]
        bundle, codes = groups(np.where(known, paths.codes[~whole], MIXED))
        crosses = np.tile(np.arange(spaces) == space, (len(codes), 1))
        parts.append((codes, totals(bundle, paths.counts[~whole]), crosses))
    codes, counts, crosses = map(np.concatenate, zip(*parts, strict=True))
    tops = np.full((len(counts), spaces, 2), np.nan)
    for space, here in enumerate(crosses.T):
        levels = codes[here].T
        colors = [] if color is None else [levels[color]]
        for end, (axis, far) in enumerate([(space, space + 1), (space + 1, space)]):
            keys = [levels[far], *colors]
            tops[here, space, end] = strata.place(axis, levels[axis], counts[here], keys)
    return Ribbons(codes, counts, crosses, tops)
