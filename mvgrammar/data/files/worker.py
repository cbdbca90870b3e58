"""The script that runs a compiled reader, in a process of its own. See `isolation.py`.

It imports nothing from the package, so that it starts quickly, and returns only plain values.
"""

import contextlib
import pickle
import struct
import sys
from pathlib import Path
from typing import Any

# In bytes, by the code of a type. Any other code is the width of a text.
_STATA_WIDTHS = {32768: 8, 65526: 8, 65527: 4, 65528: 4, 65529: 2, 65530: 1}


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
    if form == "dta":
        _mend_long_strings(Path(path))
    # The reader knows few formats of dates, and fails on one date that is out of range.
    raw = {} if form == "sas7bcat" else {"disable_datetime_conversion": True}
    columns, about = read(path, output_format="dict", **raw, **options)
    for name, values in columns.items():
        if set(map(type, values)) <= {int, float, type(None)}:
            columns[name] = np.array(values, dtype=float)
    if form == "sav":  # it tells which codes are missing only when it is asked to keep them
        _, kept = read(path, output_format="dict", metadataonly=True, user_missing=True, **options)
        about.missing_ranges = kept.missing_ranges
    return columns, vars(about)


def _mend_long_strings(path: Path) -> None:
    """Make Stata 15's long strings findable, where R's haven points to them as Stata 14 does.

    A cell holds the column and row of its string: in 2 and 6 bytes there, and in 3 and 5 here.
    """
    with path.open("rb") as file:
        if not file.read(60).startswith(b"<stata_dta><header><release>119</release><byteorder>LSF"):
            return
    content = bytearray(path.read_bytes())
    sections = struct.unpack_from("<14Q", content, content.index(b"<map>") + len("<map>"))
    at = sections[10] + len("<strls>")
    if not content.startswith(b"GSO", at):
        return
    types = content[sections[2] + len("<variable_types>") : sections[3] - len("</variable_types>")]
    widths = [_STATA_WIDTHS.get(code, code) for (code,) in struct.iter_unpack("<H", types)]
    column, row = struct.unpack_from("<IQ", content, at + 3)
    cell = sections[9] + len("<data>") + (row - 1) * sum(widths) + sum(widths[: column - 1])
    if int.from_bytes(content[cell : cell + 8], "little") != column + (row << 16):
        return
    while content.startswith(b"GSO", at):
        column, row, _, length = struct.unpack_from("<IQBI", content, at + 3)
        struct.pack_into("<IQ", content, at + 3, column + ((row % 256) << 16), row // 256)
        at += 20 + length
    path.write_bytes(content)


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
