"""Where a matrix lacks values. Whatever is not finite is missing."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.numeric.blocks import Blocks, blocks, mapped


@dataclass(frozen=True, eq=False)
class Missingness:
    """Each column's count of missing values, and which rows have any.

    A column is `empty` if no row with a weight has a value in it.
    """

    counts: Ints
    empty: Bools
    incomplete: Bools
    infinite: bool

    @classmethod
    def of(cls, numbers: Blocks, weights: Floats) -> Self:
        n, p = numbers.shape
        counts, empty, incomplete = np.zeros(p, np.intp), np.ones(p, bool), np.zeros(n, bool)
        infinite = False
        for rows, block in blocks(numbers):
            gaps = ~np.isfinite(block)
            incomplete[rows] = gaps.any(axis=1)
            counts += gaps[incomplete[rows]].sum(axis=0)
            empty[empty] = gaps[:, empty][weights[rows] > 0].all(axis=0)
            infinite |= bool(np.isinf(block).any())
        return cls(counts, empty, incomplete, infinite)


def filled(numbers: Blocks, weights: Floats) -> Blocks:
    """With each column's weighted mean for its missing values."""
    sums, totals = np.zeros((2, numbers.shape[1]))
    for rows, block in blocks(numbers):
        present = np.isfinite(block)
        sums += weights[rows] @ np.where(present, block, 0)
        totals += weights[rows] @ present
    means = sums / totals
    return mapped(numbers, lambda block: np.where(np.isfinite(block), block, means))
