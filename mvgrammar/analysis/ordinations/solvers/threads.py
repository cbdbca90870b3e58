"""Blocks of work, shared out among the processor's cores."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

# Splits blocks into chunks, and returns a function's result for each chunk.
ParallelMap: TypeAlias = Callable[[Callable[[Sequence[Any]], Any], Sequence[Any]], list[Any]]

# A fixed number, so that sums are taken in the same order on every machine.
_CHUNKS = 8
# Each worker holds a few blocks, and together those must stay a small part of the whole.
_BLOCKS_PER_WORKER = 16
_FEW_COLUMNS = 300
_BLAS_LOCK = threading.Lock()


def serial(work: Callable[[Sequence[Any]], Any], blocks: Sequence[Any]) -> list[Any]:
    return [work(blocks)]


@contextmanager
def thread_pool(blocks: int, columns: int) -> Iterator[ParallelMap]:
    """A map over this many blocks, in threads where they help.

    With few columns, BLAS gains nothing from its own threads, and on a busy machine they wait
    for each other. So it is held to one meanwhile. With many, it uses its own threads.
    """
    if columns > _FEW_COLUMNS or blocks < _BLOCKS_PER_WORKER:
        yield serial
        return

    from threadpoolctl import threadpool_limits

    def threaded(work: Callable[[Sequence[Any]], Any], blocks: Sequence[Any]) -> list[Any]:
        without_warnings = np.errstate(all="ignore")(work)
        return list(pool.map(without_warnings, (blocks[k::_CHUNKS] for k in range(_CHUNKS))))

    workers = min(_CHUNKS, os.cpu_count() or 1, blocks // _BLOCKS_PER_WORKER + 1)
    with _BLAS_LOCK, threadpool_limits(1, "blas"), ThreadPoolExecutor(workers) as pool:
        yield threaded
