"""The command line. Nothing heavy is imported until a command runs."""

import os
import sys
import warnings
from collections.abc import Sequence

from mvgrammar.cli.flags import LayerError, in_flags
from mvgrammar.cli.parsing import parse

# What a shell reports for a process that these signals ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    try:
        try:
            return _run(sys.argv[1:] if arguments is None else arguments)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED


def _run(arguments: Sequence[str]) -> int:
    request = parse(arguments)

    from mvgrammar.cli.running import run
    from mvgrammar.data.errors import DataError, DataWarning

    printed = set()

    def report(kind: str, message: object) -> None:
        line = " ".join(str(message).splitlines())
        if not isinstance(message, LayerError):
            line = in_flags(line, request.command.all_flags)
        if line not in printed:
            printed.add(line)
            print(f"mvgrammar: {kind}: {line}", file=sys.stderr)

    try:
        with warnings.catch_warnings(action="always", category=DataWarning):
            warnings.showwarning = lambda message, *_, **__: report("warning", message)
            run(request)
    except BrokenPipeError:
        raise
    except (DataError, LayerError, OSError) as error:
        report("error", error)
    except MemoryError:
        report("error", "Out of memory. Keep fewer rows or columns.")
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        report("error", f"A fault in mvgrammar: {error!r}. PYTHONDEVMODE=1 shows where.")
    else:
        return 0
    return 1
