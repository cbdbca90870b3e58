"""A progress bar for long work."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PATIENCE = 2.0  # seconds


@contextmanager
def progress(description: str, steps: int | None = None) -> Iterator[Callable[[int], object]]:
    """A function to call with the number of steps done since the last call.

    The bar shows only once the work has taken a while, and only to someone who is watching:
    in a terminal or a notebook, never in a pipe.
    """
    if not (_in_notebook() or (sys.stderr is not None and sys.stderr.isatty())):
        yield lambda done: None
        return

    from tqdm import tqdm

    with tqdm(desc=description, total=steps, delay=PATIENCE, leave=False, unit=" steps") as bar:
        yield bar.update


def _in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith(("ipykernel", "marimo"))
