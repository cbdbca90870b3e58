"""Blocks of rows, shared out among the processor's cores."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

T = TypeVar("T")

# A fixed number, so that sums are taken in the same order on every machine.
_SHARES = 8
_FEW_COLUMNS = 300
_ONE_AT_A_TIME = threading.Lock()


def in_shares(
    work: Callable[[Sequence[slice]], T], blocks: Sequence[slice], columns: int
) -> list[T]:
    """The results of `work` on each share of the blocks.

    With few columns, BLAS gains nothing from its own threads, and on a busy machine they wait
    for each other. So it is held to one meanwhile. With many, it is left to do the sharing.
    """
    if columns > _FEW_COLUMNS:
        return [work(blocks)]

    from threadpoolctl import threadpool_limits

    def quietly(share: int) -> T:
        with np.errstate(all="ignore"):
            return work(blocks[share::_SHARES])

    workers = min(_SHARES, os.cpu_count() or 1)
    with _ONE_AT_A_TIME, threadpool_limits(1, "blas"), ThreadPoolExecutor(workers) as pool:
        return list(pool.map(quietly, range(_SHARES)))
