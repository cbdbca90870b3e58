"""Blocks of work, shared out among the processor's cores."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

# Given a function and some blocks, it returns the function's result for each share of them.
Team: TypeAlias = Callable[[Callable[[Sequence[Any]], Any], Sequence[Any]], list[Any]]

# A fixed number, so that sums are taken in the same order on every machine.
_SHARES = 8
# Each worker holds a few blocks, and together those must stay a small part of the whole.
_BLOCKS_A_WORKER = 16
_FEW_COLUMNS = 300
_ONE_AT_A_TIME = threading.Lock()


def alone(work: Callable[[Sequence[Any]], Any], blocks: Sequence[Any]) -> list[Any]:
    return [work(blocks)]


@contextmanager
def team_for(blocks: int, columns: int) -> Iterator[Team]:
    """Threads for so many blocks of so many columns, where they help.

    With few columns, BLAS gains nothing from its own threads, and on a busy machine they wait
    for each other. So it is held to one meanwhile. With many, it is left to do the sharing.
    """
    if columns > _FEW_COLUMNS or blocks < _BLOCKS_A_WORKER:
        yield alone
        return

    from threadpoolctl import threadpool_limits

    def together(work: Callable[[Sequence[Any]], Any], blocks: Sequence[Any]) -> list[Any]:
        quietly = np.errstate(all="ignore")(work)
        return list(pool.map(quietly, (blocks[k::_SHARES] for k in range(_SHARES))))

    workers = min(_SHARES, os.cpu_count() or 1, blocks // _BLOCKS_A_WORKER + 1)
    with _ONE_AT_A_TIME, threadpool_limits(1, "blas"), ThreadPoolExecutor(workers) as pool:
        yield together
