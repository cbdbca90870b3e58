"""The few axes of a fit that one picture shows."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.scaling import Scaling, scaled
from mvgrammar.analysis.solution import Solution
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.tables import as_list, label_index
from mvgrammar.data.text import text_of


@dataclass(frozen=True, eq=False)
class Vectors:
    """A fit's variables on the axes shown.

    `quality` is the share of each variable's variation that these axes show. Its fitted value at
    a point is `center + gradient @ point`; a symmetric map has no gradients. `stretch` is the
    factor by which arrows are drawn longer, or None to suit the rows.
    """

    names: tuple[Hashable, ...]
    coordinates: Floats
    quality: Floats
    supplementary: Bools
    center: Floats
    gradients: Floats | None
    title: str
    stretch: float | None = None

    def __len__(self) -> int:
        return len(self.names)

    def labels(self, positions: Ints) -> list[str]:
        return [text_of(self.names[position]) for position in positions]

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
    """Rows and variables on the axes shown, with the axes' names and titles."""

    names: tuple[Hashable, ...]
    titles: tuple[str, ...]
    rows: Floats
    vectors: Vectors


def space_of(
    solution: Solution, components: Any, scaling: Scaling | None, stretch: float | None = None
) -> Space:
    """The given components, or the first two, under a scaling."""
    if components is None:
        components = solution.components[:2]
    axes = solution.positions(components)
    sides, variables = scaled(solution, scaling), solution.variables
    vectors = Vectors(
        variables.names,
        sides.columns[:, axes],
        np.minimum(np.nan_to_num(variables.cos2[:, axes]).sum(axis=1), 1),
        variables.supplementary,
        variables.center,
        None if sides.gradients is None else sides.gradients[:, axes],
        "Loadings" if sides.name == "rows" else "Variables",
        stretch,
    )
    names = tuple(solution.components[axis] for axis in axes)
    return Space(names, tuple(map(solution.title, axes)), sides.rows[:, axes], vectors)
