"""Where the table lies in a grid: its header, its row names, and what surrounds it."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyarrow.compute as pc

from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.files.grid import Body, TextGrid, Texts, flags
from mvgrammar.data.files.header import find_header, is_units
from mvgrammar.data.files.headings import Heading, known_heading, listed_choices
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.spellings import TOTAL
from mvgrammar.data.text import distinct

_REMARK = re.compile("#|```")
_FOOTNOTE = re.compile(r"[*©]|(sources?|notes?)\b.*[: ]|\(\d+ rows", re.IGNORECASE)


def find_table(grid: TextGrid, hints: Hints) -> Body:
    if hints.header_row == 0:
        body = _without_footer(grid)
        used = np.flatnonzero(body.at.any(axis=0))
        _check_lengths(body, int(body.lengths[0]))
        return Body(body, {f"column {n}": int(at) for n, at in enumerate(used, 1)})
    grid, heading = _heading(grid, hints.header_row)
    names, length = grid.row(heading.top), int(grid.lengths[heading.top])
    body = _without_footer(heading.body)
    if _lacks_corner(body, length):
        names, length = ["", *names[:-1]], length + 1
    elif names[0] == "#" and grid.separator == " " and (body.lengths == length - 1).all():
        names, length = [*names[1:], ""], length - 1  # NumPy writes its header as a comment
    _check_lengths(body, length, max((at + 1 for at, name in enumerate(names) if name), default=0))
    if is_units(body):
        warn(f"Skipped {_shown(body, 0)}, which looks like units under the header.")
        body = body.rows(slice(1, None))
    body = _without_total(body)
    used = np.flatnonzero(body.at.any(axis=0) | np.array([bool(name) for name in names]))
    columns, row_names = name_columns(names, used.tolist(), body.column)
    text = [name for name, at in columns.items() if at in heading.text]
    titles = {name: heading.titles[at] for name, at in columns.items() if heading.titles}
    if heading.is_survey and hints.decimal is None:
        asked = hints.text_columns(columns)
        text += listed_choices(body, {n: at for n, at in columns.items() if n not in asked})
    return Body(body, columns, row_names, text, titles)


def name_columns(
    names: Sequence[str], used: Sequence[int], cells: Callable[[int], Texts]
) -> tuple[dict[str, int], Texts | None]:
    """The position of each column by its name, and the row names if the first column has them."""
    row_names = None
    unnamed = len(used) > 1 and names[used[0]] in ("", "Unnamed: 0")
    if unnamed and _names_rows(first := cells(used[0])):
        row_names, used = first, used[1:]
    return dict(zip(column_names([names[at] for at in used]), used, strict=True)), row_names


def column_names(names: Sequence[Any], quiet: bool = False) -> list[str]:
    """Names on one line each, with none blank and none repeated."""
    # JSON can spell half of a surrogate pair.
    texts = (str(name).encode(errors="replace").decode() for name in names)
    names = [unicodedata.normalize("NFC", " ".join(text.split())) for text in texts]
    result = distinct(name or f"column {number}" for number, name in enumerate(names, 1))
    changed = [new for old, new in zip(names, result, strict=True) if old != new]
    if changed and not quiet:
        warn(f"Columns with no name, or with a repeated one, were named {listing(changed)}.")
    return result


def _heading(grid: TextGrid, header_row: int | None) -> tuple[TextGrid, Heading]:
    """The grid, from the header on if that is given, and what heads its data."""
    if header_row is not None:
        if header_row not in grid.lines:
            raise DataError(f"header_row={header_row}, but that {grid.unit} is empty.")
        grid = grid.rows(slice(int(np.searchsorted(grid.lines, header_row)), None))
    heading = known_heading(grid)
    if heading is None or (header_row and heading.top):
        top = 0 if header_row else find_header(grid)
        heading = Heading(top, grid.rows(slice(top + 1, None)))
    top = heading.top
    if titles := [row for row in range(top) if not _REMARK.match(grid.row(row)[0])]:
        warn(
            f"Took {grid.place(top)} for the header, and skipped {count(len(titles), grid.unit)} "
            f"above it, from {_shown(grid, titles[0])}. To choose another, pass "
            f"header_row={grid.lines[titles[0]]} or the like."
        )
    return grid, heading


def _lacks_corner(body: TextGrid, length: int) -> bool:
    """R's write.table leaves the row names out of the header, which is then one cell short."""
    if body.separator is None or not len(body) or (body.lengths != length + 1).any():
        return False
    if not body.at[:, length].any() or len(body.column(0).unique()) < len(body):
        return False
    if body.separator == ",":  # a decimal comma in every row looks the same
        warn(
            "The header is one cell short, so the first column was taken for row names. "
            "If a cell has a comma of its own, put it in quotes."
        )
    return True


def _check_lengths(body: TextGrid, length: int, named: int = 0) -> None:
    """A line with too many cells has shifted its values, and one with too few may have."""
    if body.separator is None:
        return
    if (long := np.flatnonzero(body.at[:, length:].any(axis=1))).size:
        raise DataError(
            f"{_shown(body, long[0])} has {body.lengths[long[0]]} cells, and the header has "
            f"{length}. Put quotes around a cell that holds {quote(body.separator)}, or name "
            "the separator or the header's line, as in separator=';' or header_row=2."
        )
    needed = max(named, np.flatnonzero(body.at.any(axis=0)).max(initial=-1) + 1)
    if (short := np.flatnonzero(body.lengths < needed)).size:
        warn(
            f"Filled the end of {count(len(short), 'short line')} with missing values. The first "
            f"is {_shown(body, short[0])}: check that no cell is missing from its middle."
        )


def _without_footer(body: TextGrid) -> TextGrid:
    """Leave out the remarks between rows, and the notes under the table."""
    filled = np.count_nonzero(body.at, axis=1)
    if filled.max(initial=0) < 2:
        return body
    lone = (filled == 1) & (body.at[:, np.argmax(body.at.any(axis=0))] > 0)
    notes = np.zeros(len(body), dtype=bool)
    if body.separator:
        for row in np.flatnonzero(lone & (body.lengths == 1)).tolist():
            notes[row] = bool(_REMARK.match(body.row(row)[0]))
    remarks = notes.copy()
    for row in range(np.flatnonzero(~lone).max() + 1, len(body)):
        text = "".join(body.row(row))
        if _FOOTNOTE.match(text) or body.is_apart(row):
            notes[row:] = True
            break
    if (told := np.flatnonzero(notes & ~remarks)).size:
        warn(f"Skipped {count(len(told), 'note')} under the table, from {_shown(body, told[0])}.")
    return body.rows(~notes) if notes.any() else body


def _without_total(body: TextGrid) -> TextGrid:
    """Leave out a last row that is labelled as a total, unless others have that label too."""
    if len(body) < 3 or np.count_nonzero(body.at[-1]) < 2:
        return body
    position, label = next((at, cell) for at, cell in enumerate(body.row(-1)) if cell)
    if not TOTAL.fullmatch(label) or body.column(position).index(label).as_py() < len(body) - 1:
        return body
    warn(f"Skipped the totals in {_shown(body, -1)}.")
    return body.rows(slice(-1))


def _names_rows(column: Texts) -> bool:
    """Whether an unnamed first column names the rows. Words that repeat are a grouping."""
    if flags(pc.ascii_is_decimal(column)).all():
        return True
    cells = column.unique()
    return len(cells) == len(column) or all(cell.isdigit() for cell in cells.to_pylist())


def _shown(grid: TextGrid, row: int) -> str:
    text = " ".join(cell for cell in grid.row(row) if cell)
    return f"{grid.place(row)} ({quote(text if len(text) <= 40 else text[:39] + '…')})"
