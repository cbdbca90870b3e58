"""The one source of permutations, and the p-values that they give."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mvgrammar.analysis.permutations.terms import sorted_levels
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, check_whole, quote
from mvgrammar.data.progress import progress
from mvgrammar.data.rows import Rows

# A batch makes one wide matrix product of many permutations, and takes 40 MB.
_BATCH_CELLS = 5_000_000
# Statistics this close differ only by the order of their sums.
_TIED = 1e-8


@dataclass(frozen=True, eq=False)
class Permutations:
    """So many random orders of some rows, in which each stays within its stratum.

    Rows with the same code in `units` are repeated measures of one subject.
    """

    number: int
    seed: int
    strata: Ints | None = None
    units: Ints | None = None

    def __post_init__(self) -> None:
        check_whole("permutations", self.number)
        check_whole("seed", self.seed, 0)

    def within(self, rows: Rows, strata: Hashable | None, unit: Hashable | None = None) -> Self:
        """These permutations, held to the levels of one column, and to the units of another."""
        blocks, units = _codes(rows, strata, "strata"), _codes(rows, unit, "unit")
        if units is not None and not units.any():
            raise DataError(f"unit={quote(unit)} is the same in every row. Leave it out.")
        if units is not None and blocks is not None and not is_nested(units, blocks):
            raise DataError(
                f"A level of unit={quote(unit)} is in several of strata={quote(strata)}. Give "
                "each unit a name of its own, or leave out strata."
            )
        return replace(self, strata=blocks, units=units)

    def among(self, places: Ints) -> Self:
        """The same for some of the rows."""
        strata, units = (
            None if codes is None else np.unique(codes[places], return_inverse=True)[1]
            for codes in (self.strata, self.units)
        )
        return replace(self, strata=strata, units=units)

    def batches(self, ranking: Ints, breadth: int, description: str) -> Iterator[Ints]:
        """Batches of permutations, one a row. Each takes `breadth` numbers per table row.

        Rows get their random keys in the order of `ranking`. If that comes from their values, the
        result doesn't depend on how the table was sorted.
        """
        random, n = np.random.default_rng(self.seed), len(ranking)
        strata = np.zeros(n, np.intp) if self.strata is None else self.strata
        places = ranking[np.argsort(strata[ranking], kind="stable")]
        size = max(1, _BATCH_CELLS // (n * breadth))
        with progress(description, self.number) as advance:
            for done in range(0, self.number, size):
                sort_keys = random.random((min(size, self.number - done), n)) + strata[ranking]
                orders = np.empty(sort_keys.shape, np.intp)
                orders[:, places] = ranking[np.argsort(sort_keys, axis=1)]
                yield orders
                advance(len(orders))

    def of_columns(self, table: Floats, description: str) -> Iterator[Floats]:
        """The table again and again, with each column in an order of its own."""
        random = np.random.default_rng(self.seed)
        with progress(description, self.number) as advance:
            for _ in range(self.number):
                yield random.permuted(table, axis=0)
                advance(1)

    def p_values(
        self, observed: Floats, statistics: Callable[[Ints], Floats], ranking: Ints, breadth: int
    ) -> Floats:
        """The share of orders, the observed one included, whose statistics are no smaller."""
        hits = np.zeros(len(observed))
        for orders in self.batches(ranking, breadth, "Permutations"):
            found = statistics(orders)
            hits += ((found > observed) | np.isclose(found, observed, _TIED, _TIED)).sum(axis=0)
        return (hits + 1) / (self.number + 1)

    def distinct(self, design: Floats) -> float:
        """How many distinct permutations these rows have; infinite past a billion."""
        strata = np.zeros(len(design)) if self.strata is None else self.strata
        repeats = np.unique(np.column_stack([strata, design]), axis=0, return_counts=True)[1]
        sizes = np.unique(strata, return_counts=True)[1]
        log_count = sum(map(math.lgamma, sizes + 1)) - sum(map(math.lgamma, repeats + 1))
        return round(math.exp(log_count)) if log_count < math.log(1e9) else math.inf


def is_nested(units: Ints, values: Floats | Ints) -> bool:
    """Whether the values are the same in all the rows of each unit."""
    first_rows = np.unique(units, return_index=True)[1]
    return bool((values == values[first_rows[units]]).all())


def _codes(rows: Rows, name: Hashable | None, argument: str) -> Ints | None:
    if name is None:
        return None
    series = rows.series(name, argument)
    if series.isna().any():
        raise DataError(f"{argument}={quote(name)} has missing values. Leave out their rows.")
    return sorted_levels(series)[0]
