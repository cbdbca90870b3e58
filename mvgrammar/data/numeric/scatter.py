"""Points in a plane, summed up."""

from dataclasses import dataclass

from mvgrammar.data.arrays import Floats


@dataclass(frozen=True, eq=False)
class Scatter:
    """Rows' weighted mean, and their mean squares and products about it.

    They are worth as much as `effective` rows of equal weight.
    """

    rows: int
    effective: float
    center: Floats
    moments: Floats
