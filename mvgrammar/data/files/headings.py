"""Headers of several rows, as QIIME 2 and Qualtrics write them."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import listing, warn
from mvgrammar.data.files.grid import TextGrid, Texts, flags, matches

_MOST_ROWS, _MOST_COLUMNS = 50, 20  # in which to look
_DIRECTIVE = re.compile(r"#(?:q2|sk):(types|missing)", re.IGNORECASE)
_QIIME = re.compile(rf"#(Sample|OTU) ?ID|{_DIRECTIVE.pattern}", re.IGNORECASE)
_INSDC_MISSING = "not applicable|missing|not collected|not provided|restricted access"
_IMPORT_ID = re.compile(r"""\{\s*["']*ImportId["']*\s*:""")
# Qualtrics' workbooks and older files have no line of IDs, but these names over these questions.
_NAMES_OVER_QUESTIONS = {
    ("StartDate", "Start Date"),
    ("ResponseId", "Response ID"),
    ("V1", "ResponseID"),
}


@dataclass(frozen=True, eq=False)
class Heading:
    """The position of the row of names, the rows of data, and what is known of each column.

    `text` has the positions of the columns that are no numbers, whatever they look like.
    """

    top: int
    body: TextGrid
    text: tuple[int, ...] = ()
    titles: tuple[str, ...] = ()
    is_survey: bool = False


def known_heading(grid: TextGrid) -> Heading | None:
    corner = [grid.texts.take(row).to_pylist() for row in grid.at[:_MOST_ROWS, :_MOST_COLUMNS]]
    sizes = np.count_nonzero(grid.at[:_MOST_ROWS], axis=1)
    return _of_qiime(grid, corner, sizes) or _of_qualtrics(grid, corner, sizes)


def _of_qiime(grid: TextGrid, corner: list[list[str]], sizes: Ints) -> Heading | None:
    """Metadata, or a table of features. Any other row whose ID starts with # is a comment."""
    marked = (at for row in corner for at, cell in enumerate(row) if _QIIME.fullmatch(cell))
    if (key := next(marked, None)) is None:
        return None
    ids = [row[key] for row in corner]
    top = next(row for row, cell in enumerate(ids) if _QIIME.fullmatch(cell))
    above = [row for row in range(top) if not ids[row].startswith("#")]
    directives = {
        found[1].lower(): row for row, cell in enumerate(ids) if (found := _DIRECTIVE.match(cell))
    }
    if top in directives.values():
        if not above:
            return None
        top = above.pop()
    if (sizes[above] >= sizes[top]).any():  # no titles, but another table's header and rows
        return None
    body = grid.rows(slice(top + 1, None))
    body = body.rows(~flags(pc.starts_with(body.column(key), "#")))

    def declared(directive: str, value: str) -> list[int]:
        cells = grid.row(directives[directive]) if directive in directives else []
        return [at for at, cell in enumerate(cells) if cell.lower() == value]

    cells = body.at.copy("F")
    for at in declared("missing", "insdc:missing"):
        cells[matches(body.column(at), _INSDC_MISSING), at] = 0
    return Heading(top, replace(body, at=cells), (key, *declared("types", "categorical")))


def _of_qualtrics(grid: TextGrid, corner: list[list[str]], sizes: Ints) -> Heading | None:
    """Names, then questions, then IDs. People often delete one of the last two."""

    def is_ids(row: int) -> bool:
        cells = corner[row] if row < len(corner) else []
        found = [bool(_IMPORT_ID.match(cell)) for cell in cells if cell]
        return sum(found) > len(found) / 2

    for top in range(len(corner) - 1):
        if sizes[top] <= sizes[top + 1] / 2:
            continue  # a title
        if is_ids(top + 1):
            return Heading(top, grid.rows(slice(top + 2, None)), is_survey=True)
        if is_ids(top + 2) or _NAMES_OVER_QUESTIONS & set(zip(*corner[top : top + 2], strict=True)):
            body = grid.rows(slice(top + 2 + is_ids(top + 2), None))
            return Heading(top, body, titles=tuple(grid.row(top + 1)), is_survey=True)
    return None


def listed_choices(body: TextGrid, columns: dict[str, int]) -> list[str]:
    """The questions with answers such as 1,3, which are two choices and no decimal number."""
    if found := [name for name, at in columns.items() if _lists_codes(body.column(at).unique())]:
        warn(
            f"Kept {listing(found)} as text, taking a cell such as '1,3' for several choices. "
            "If these are numbers, name their decimal mark, as in decimal=','."
        )
    return found


def _lists_codes(texts: Texts) -> bool:
    if not matches(texts, r"(-?\d{1,3}(,\d{1,3})*)?").all():
        return False
    lists = [list(map(int, text.split(","))) for text in texts.to_pylist() if "," in text]
    rising = all(codes[0] < codes[1] for codes in lists)
    return bool(lists) and (rising or any(len(codes) > 2 for codes in lists))
