"""Repeated measures: the rows of a unit, such as a subject, are permuted together."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import warn


@dataclass(frozen=True, eq=False)
class WholeUnits(Permutations):
    """Units trade places with those of their size and stratum, so `strata` has one a unit.

    `in_order` lists the rows unit by unit, each unit's in the order of their terms, so that a
    first visit trades with a first visit.
    """

    in_order: Ints = field(kw_only=True)
    of_rows: Ints = field(kw_only=True)

    @classmethod
    def of(cls, permutations: Permutations, design: Floats, ranking: Ints) -> Self:
        units, strata = permutations.units, permutations.strata
        assert units is not None
        _, first_rows, sizes = np.unique(units, return_index=True, return_counts=True)
        if np.ptp(sizes):
            warn(
                f"The units have from {sizes.min():,} to {sizes.max():,} rows, and each trades "
                "places only with those of its own size. That keeps the test's level, but costs "
                "power where few share a size."
            )
        kinds = sizes if strata is None else sizes + (sizes.max() + 1) * strata[first_rows]
        return cls(
            permutations.number,
            permutations.seed,
            np.unique(kinds, return_inverse=True)[1],
            in_order=np.lexsort([np.argsort(ranking), *design.T[::-1], units]),
            of_rows=units,
        )

    @property
    def _starts(self) -> Ints:
        return np.unique(self.of_rows[self.in_order], return_index=True)[1]

    def batches(self, ranking: Ints, breadth: int, description: str) -> Iterator[Ints]:
        units, starts = self.of_rows, self._starts
        places = np.argsort(self.in_order) - starts[units]
        of_units = np.argsort(np.unique(units[ranking], return_index=True)[1])
        for orders in super().batches(of_units, breadth * int(places.max() + 1), description):
            yield self.in_order[starts[orders[:, units]] + places]

    def distinct(self, design: Floats) -> float:
        return super().distinct(design[self.in_order[self._starts]])


def within_units(permutations: Permutations) -> Permutations:
    return replace(permutations, strata=permutations.units, units=None)
