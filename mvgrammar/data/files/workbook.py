"""A sheet of an xlsx, xls or ods workbook as a grid of cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from mvgrammar.data.errors import DataError, listing, quote, suggest
from mvgrammar.data.files.grid import TextGrid, grid_of
from mvgrammar.data.files.isolation import isolated
from mvgrammar.data.files.limits import check_bytes

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MANIFEST = "META-INF/manifest.xml"
_LOCKED = "the workbook has a password. Save it without one."
_DURATION = re.compile(r"(-?)PT(\d+)H(\d+)M(\d+(?:\.\d+)?)S")
_PADDED = re.compile("00+")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


@dataclass(frozen=True)
class _Worksheet:
    name: str
    visible: bool
    rows: Callable[[], Iterator[tuple[int, list[Any]]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS))


def sheet_grid(content: bytes, sheet: str | int | None) -> TextGrid:
    try:
        # openpyxl warns of styles and extensions that it can't keep, which don't matter here.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return grid_of(_chosen(_sheets(content), sheet).rows(), "row")
    except (DataError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can raise anything
        raise DataError(f"the workbook is damaged ({error}). Save it again.") from None


def _sheets(content: bytes) -> list[_Worksheet]:
    form = _format(content)
    if form == "xlsx":
        return [
            _Worksheet(
                _unescaped(sheet.title), sheet.sheet_state == "visible", partial(_rows, sheet)
            )
            for sheet in _opened(content).worksheets
        ]
    return [
        _Worksheet(name, visible, partial(_calamine_rows, rows, first))
        for name, visible, first, rows in isolated("sheets", f"{form} workbook", content)
    ]


def _opened(content: bytes) -> Any:
    from openpyxl.cell.text import Text
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
    from openpyxl.xml.functions import iterparse

    def read_strings() -> None:
        """Keep text as it is stored. openpyxl would drop what marks a literal "_x0041_"."""
        if (part := reader.package.find(SHARED_STRINGS)) is not None:
            with reader.archive.open(part.PartName[1:]) as file:
                for _, node in iterparse(file):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        reader.shared_strings.append(Text.from_tree(node).content)
                        node.clear()

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    reader.read_strings = read_strings
    reader.read()
    return reader.wb


def _format(content: bytes) -> str:
    if content.startswith(_XLS):
        if "EncryptedPackage".encode("utf-16-le") in content:  # an xlsx, locked in the older form
            raise DataError(_LOCKED)
        return "xls"
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never gives more than the size that a member declares.
        check_bytes(sum(member.file_size for member in archive.infolist()), " once decompressed")
        names = archive.namelist()
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise DataError("it is a zip archive with a password. Unpack it first.")
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            if _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
                raise DataError(_LOCKED)
            return "ods"
    if any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
        return "xlsx"
    raise DataError(
        f"it is a zip archive of {listing(names, 3)}, not an xlsx or ods workbook. "
        "Unpack it, or save the table as xlsx or CSV."
    )


def _chosen(sheets: list[_Worksheet], wanted: str | int | None) -> _Worksheet:
    names = [sheet.name for sheet in sheets]
    if wanted is None:
        used = [sheet for sheet in sheets if next(sheet.rows(), None)]
        shown = [sheet for sheet in used if sheet.visible] or used or sheets[:1]
        if len(shown) > 1:
            titles = [sheet.name for sheet in shown]
            raise DataError(
                f"it has the sheets {listing(titles, 12)}. "
                f"Choose one, as in sheet={quote(titles[0])}."
            )
        return shown[0]
    if wanted in names:
        return sheets[names.index(wanted)]
    if str(wanted) in map(str, range(1, len(sheets) + 1)):
        return sheets[int(wanted) - 1]
    raise DataError(f"sheet={quote(wanted)} is not one of its sheets. {suggest(wanted, names)}")


def _rows(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    sheet.reset_dimensions()  # some programs declare a size that would cut the table short
    for number, row in enumerate(sheet.iter_rows(), 1):
        values = [_shown(cell) for cell in row]
        while values and values[-1] is None:
            values.pop()
        if values:
            yield number, values


def _calamine_rows(rows: list[list[Any]], first: int) -> Iterator[tuple[int, list[Any]]]:
    # An ods file's duration comes as a time of day if it is shorter than one, and else as text.
    timed = {at for row in rows for at, value in enumerate(row) if _is_long_duration(value)}
    for number, row in enumerate(rows, first):
        if any(value != "" for value in row):
            yield number, [_plain(_duration(v) if at in timed else v) for at, v in enumerate(row)]


def _is_long_duration(value: Any) -> bool:
    return isinstance(value, str) and bool(_DURATION.fullmatch(value))


def _duration(value: Any) -> Any:
    if isinstance(value, datetime.time):
        return datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if not (found := isinstance(value, str) and _DURATION.fullmatch(value)):
        return value
    hours, minutes, seconds = map(float, found.groups()[1:])
    return (3600 * hours + 60 * minutes + seconds) * (-1 if found[1] else 1)


def _plain(value: Any) -> Any:
    """A duration as seconds, and a whole number as an integer."""
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if whole else value


def _shown(cell: Any) -> Any:
    """A cell's value. A number in the format 000 is a code, such as 007."""
    value = cell.value
    if isinstance(value, str):
        return _unescaped(value)
    if isinstance(value, datetime.timedelta):
        return _plain(value)
    if type(value) is int and _PADDED.fullmatch(cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return value


def _unescaped(text: str) -> str:
    """A workbook spells what XML can't hold in UTF-16, as it does a carriage return: _x000D_."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
