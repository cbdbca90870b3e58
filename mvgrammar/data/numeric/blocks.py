"""Tall matrices, a block of rows at a time.

A block stays in the processor's cache through all its steps. So the work keeps its pace on a
table of any length, and no step needs memory the size of the table.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mvgrammar.data.arrays import Floats, Ints

_BLOCK_CELLS = 100_000
_USUAL_ROWS, _LEAST_BLOCKS = 4000, 20

Some: TypeAlias = slice | Ints


@dataclass(frozen=True, eq=False)
class Deferred:
    """A matrix whose rows are made when they are read: by a slice, or by rising positions.

    `breadth` is the most numbers that making one row takes, which may be more than it holds.
    """

    shape: tuple[int, int]
    read: Callable[[Some], Floats]
    breadth: int

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, rows: Some) -> Floats:
        return self.read(rows)


# What is read from one may be the user's own memory, and is never written to.
Blocks: TypeAlias = Floats | Deferred


def size_of(rows: Some, length: int) -> int:
    """How many rows these are, in a table of that length."""
    return len(range(length)[rows] if isinstance(rows, slice) else rows)


def spans(table: Blocks) -> list[slice]:
    """The blocks of a table. A small or wide table is one block, and so is an empty one."""
    breadth = _breadth(table)
    # Long blocks spread the cost of reading each column, but must stay a small part of the whole.
    usual = min(_USUAL_ROWS, len(table) // _LEAST_BLOCKS)
    size = max(_BLOCK_CELLS // max(breadth, 1), usual, 4 * breadth)
    return [slice(start, start + size) for start in range(0, max(len(table), 1), size)]


def _breadth(table: Blocks) -> int:
    return table.breadth if isinstance(table, Deferred) else table.shape[1]


def blocks(table: Blocks) -> Iterator[tuple[slice, Floats]]:
    """Each block, after the rows that it spans."""
    n, p = table.shape
    for rows in spans(table):
        # NumPy is many times quicker down a few long columns if each is contiguous.
        yield rows, np.asfortranarray(table[rows]) if n > 4 * p else table[rows]


def derived(shape: tuple[int, int], read: Callable[[Some], Floats], *sources: Blocks) -> Blocks:
    """The matrix whose rows `read` makes from `sources`. One block is made at once."""
    table = Deferred(shape, read, max(shape[1], sum(map(_breadth, sources))))
    return table[:] if len(spans(table)) == 1 else table


def mapped(table: Blocks, change: Callable[[Floats], Floats]) -> Blocks:
    """A table with each row changed in the same way."""
    shape = len(table), change(table[:0]).shape[1]
    return derived(shape, lambda rows: change(table[rows]), table)


def picked(table: Blocks, kept: Ints) -> Blocks:
    """The rows of a table at these rising positions."""
    return derived((len(kept), table.shape[1]), lambda rows: table[kept[rows]], table)


def side_by_side(*tables: Blocks) -> Blocks:
    shape = len(tables[0]), sum(table.shape[1] for table in tables)
    return derived(shape, lambda rows: np.hstack([table[rows] for table in tables]), *tables)


def gathered(table: Blocks, compute: Callable[[Floats], Any]) -> NDArray[Any]:
    """What `compute` makes of each row, as one new array."""
    sample = compute(table[:0])
    result = np.empty((len(table), *sample.shape[1:]), sample.dtype)
    for rows in spans(table):
        result[rows] = compute(table[rows])
    return result


def whole(table: Blocks) -> Floats:
    return gathered(table, np.asarray) if isinstance(table, Deferred) else table
