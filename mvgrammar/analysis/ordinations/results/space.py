"""The few axes of a fit that one picture shows."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.formats import Note, component_title
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_list
from mvgrammar.data.text import text_of

CORRELATIONS = "Correlations"


@dataclass(frozen=True, eq=False)
class Vectors:
    """A fit's variables on the axes shown.

    `quality` is the share of each variable's variation that these axes show. Its fitted value at
    a point is `center + gradient @ point`; a symmetric map has no gradients. `stretch` is the
    factor by which arrows are drawn longer, or None to suit the rows. `remarks` follow the names
    of the variables at their positions. `contribution` is each one's share of the variance on
    these axes. It is `named` so. An `outside` variable has no unit in common with the fit's, so its
    arrow shows its correlation with the map, and `full_length` stands for a correlation of 1.
    Those flagged `as_points` have a place and not a direction: `levels`, and the species of a CCA.
    `p_values` tests the added variables on these axes, if there are any, and `sources` names
    the column that each came from. The values of `unseen` variables, and so their true quality,
    are not known. `averaged` ones stand at their rows' weighted average, as a level does.
    """

    names: tuple[Hashable, ...]
    coordinates: Floats
    quality: Floats
    supplementary: Bools
    predictor: Bools
    center: Floats
    gradients: Floats | None
    title: str
    levels: Bools
    as_points: Bools
    p_values: Callable[[], Floats] | None = None
    stretch: float | None = None
    remarks: Mapping[int, str] = field(default_factory=dict)
    outside: frozenset[int] = frozenset()
    full_length: float = 1.0
    unseen: bool = False
    contribution: Floats = field(default_factory=lambda: np.empty(0))
    sources: Mapping[int, Hashable] = field(default_factory=dict)
    named: Callable[[Hashable], str] = text_of
    averaged: frozenset[int] = frozenset()

    def __len__(self) -> int:
        return len(self.names)

    def stretched(self, factor: float) -> Floats:
        """The coordinates, with the arrows so many times as long."""
        return np.asarray(self.coordinates * np.where(self.as_points, 1, factor)[:, None])

    def readings(self, positions: Ints) -> Floats:
        """The coordinates to tell: for an outside variable, on the scale of correlations."""
        units = np.where(np.isin(positions, list(self.outside)), self.full_length, 1)
        return np.asarray(self.coordinates[positions] / units[:, None])

    def labels(self, positions: Ints) -> list[str]:
        return [self.named(self.names[j]) for j in positions]

    def captions(self, positions: Ints) -> list[str]:
        labels = zip(self.labels(positions), positions, strict=True)
        return [label + self.remarks.get(j, "") for label, j in labels]

    def find(self, names: Any, argument: str = "variables") -> Ints:
        """The positions of the variables that the user named."""
        known = {name: position for position, name in enumerate(self.names)}
        asked = as_list(names, label_index(self.names))
        for name in asked:
            if not isinstance(name, Hashable) or name not in known:
                hint = suggest(name, self.names)
                raise DataError(f"{argument}={quote(name)} is not a variable of the fit. {hint}")
        return np.array([known[name] for name in dict.fromkeys(asked)], dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Space:
    """Rows and variables on the axes shown, with the axes' names and shares, and any notes."""

    names: tuple[Hashable, ...]
    shares: tuple[float | None, ...]
    rows: Floats
    vectors: Vectors
    notes: tuple[str | Note, ...] = ()
    # What scores are divided by to give the rows' places, where the axes are components.
    divisors: Floats | None = None
    label: Callable[[str], str] = str
    # The predictors, where the axes are those, standardized.
    predictors: tuple[Hashable, ...] = ()

    @property
    def titles(self) -> list[str]:
        return list(map(component_title, map(self.label, map(text_of, self.names)), self.shares))
