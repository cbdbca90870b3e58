"""The script that runs a compiled reader, in a process of its own. See `isolation.py`.

It imports nothing from the package, so that it starts quickly, and returns only plain values.
"""

import contextlib
import pickle
import sys
from pathlib import Path
from typing import Any


def sheets(path: str) -> list[tuple[str, bool, int, list[list[Any]]]]:
    """Each sheet's name, whether it is visible, the number of its first row, and its rows."""
    import python_calamine as calamine

    found = []
    with open(path, "rb") as file, calamine.CalamineWorkbook.from_filelike(file) as book:
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                visible = about.visible == calamine.SheetVisibleEnum.Visible
                found.append((about.name, visible, (sheet.start or [0])[0] + 1, sheet.to_python()))
    return found


def dataset(path: str, form: str, options: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The columns by name, and what the file says about them."""
    import numpy as np
    import pyreadstat

    read = getattr(pyreadstat, f"read_{form}")
    columns, about = read(path, output_format="dict", **options)
    for name, values in columns.items():
        if set(map(type, values)) <= {int, float, type(None)}:
            columns[name] = np.array(values, dtype=float)
    if form == "sav":  # it tells which codes are missing only when it is asked to keep them
        _, kept = read(path, output_format="dict", metadataonly=True, user_missing=True, **options)
        about.missing_ranges = kept.missing_ranges
    return columns, vars(about)


def _restrain(size: int) -> None:
    """Damage can make a reader ask for all the memory, or run for ever."""
    if sys.platform != "win32":
        import resource

        for limit, most in (
            (resource.RLIMIT_DATA, 2_000_000_000 + 200 * size),
            (resource.RLIMIT_CPU, 20 + size // 50_000),
            (resource.RLIMIT_CORE, 0),
        ):
            with contextlib.suppress(ValueError, OSError):  # the limit is lower already
                resource.setrlimit(limit, (most, most))


def _main(path: str, answer: str) -> None:
    sys.path[:], job, arguments = pickle.load(sys.stdin.buffer)
    _restrain(Path(path).stat().st_size)
    result: tuple[Any, str | None]
    try:
        result = globals()[job](path, *arguments), None
    except Exception as error:
        result = None, str(error) or type(error).__name__
    Path(answer).write_bytes(pickle.dumps(result))


if __name__ == "__main__":
    _main(*sys.argv[1:])
