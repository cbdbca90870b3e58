"""Time and memory."""

import gc
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

_STATUS = Path("/proc/self/status")


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    gc.collect()
    # Idle BLAS and OpenMP threads spin for a moment, and would slow whoever runs next.
    time.sleep(0.3)
    start = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start, result


def extra_megabytes(work: Callable[[Any], Any], make: Callable[[], Any]) -> float | None:
    """How far a first run takes a fresh process above its input, imports included. Linux only."""
    if not _STATUS.exists():
        return None
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_peak, work, make).result()


def _peak(work: Callable[[Any], Any], make: Callable[[], Any]) -> float:
    data = make()
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = _megabytes("VmRSS")
    work(data)
    return _megabytes("VmHWM") - before


def _megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s+(\d+)", _STATUS.read_text())[0]) * 1024 / 1e6
