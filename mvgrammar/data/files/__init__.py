"""Reading a user's file."""

import os
from typing import IO, Any, Literal

import pandas as pd

from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.files.decoding import as_utf8
from mvgrammar.data.files.delimited import delimited_body
from mvgrammar.data.files.grid import Body
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.inference import typed_table
from mvgrammar.data.files.labelled import labelled_format, labelled_table
from mvgrammar.data.files.outline import find_table
from mvgrammar.data.files.parquet import parquet_table
from mvgrammar.data.files.phylip import phylip_table
from mvgrammar.data.files.records import is_json, json_table
from mvgrammar.data.files.source import content_of, name_of
from mvgrammar.data.files.transposing import transposed_body, transposed_table
from mvgrammar.data.files.workbook import is_workbook, sheet_grid


def read(
    path: str | os.PathLike[str] | IO[Any],
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    encoding: str | None = None,
    text: Any = None,
    labels: bool = True,
    transpose: bool = False,
) -> pd.DataFrame:
    """Read a table from delimited text, a workbook, Parquet, JSON, or an SPSS, Stata or SAS file.

    The file's content decides how it is read. What it leaves open raises a `DataError` that
    names the argument to pass, and what is skipped or guessed gives a `DataWarning`. Value
    labels become ordered categories. Variable labels and Qualtrics' questions go to
    ``attrs["titles"]``, a dict by column, where every chart finds its default titles. QIIME 2's
    metadata keep their declared types, and PHYLIP's distances become a square table.

    Parameters
    ----------
    path
        The file, by name or already open.
    sheet
        A workbook's sheet, by name or by number from 1.
    header_row
        The line or row that holds the column names, counted from 1; 0 if there is none.
    separator
        The character between cells.
    decimal
        The decimal mark. The other of the two may then separate thousands.
    dates
        Whether 03/04/2020 is in April (``"day-first"``) or in March (``"month-first"``).
    encoding
        The text's encoding, such as ``"cp1250"``.
    text
        Columns to keep as text, whatever they look like.
    labels
        False keeps the codes of an SPSS, Stata or SAS file, in place of their value labels.
    transpose
        Whether the file has a sample in each column, as tables of OTUs and of genes do. Its
        header then names the rows, and its first column the columns.

    Returns
    -------
    pandas.DataFrame
        An unnamed first column becomes its index.

    Examples
    --------
    >>> iris.to_csv(folder / "iris.csv", sep=";", decimal=",", encoding="utf-16")
    >>> mv.read(folder / "iris.csv").equals(iris)
    True
    """
    check_choice("labels", labels, (True, False))
    check_choice("transpose", transpose, (True, False))
    hints = Hints(
        sheet,
        header_row,
        separator,
        decimal,
        dates,
        encoding,
        text,
        labels=None if labels else False,
        transpose=transpose,
    )
    name = name_of(path)
    try:
        found = _contents(path, hints)
        if isinstance(found, Body):
            return transposed_body(found, hints) if transpose else typed_table(found, hints)
        return transposed_table(found) if transpose else found
    except DataError as error:
        reason = str(error)
    except MemoryError:
        reason = "it doesn't fit in the memory that is free. Keep fewer rows or columns."
    shown = quote(name if len(name) < 70 else f"…{name[-68:]}")
    raise DataError(f"Can't read {shown}: {reason}")


def _contents(path: str | os.PathLike[str] | IO[Any], hints: Hints) -> pd.DataFrame | Body:
    """A table, or cells that have no types yet."""
    content = content_of(path)
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content[:200]):
        hints.allow("Parquet")
        return parquet_table(content)
    if is_workbook(content):
        hints.allow("a workbook", "sheet", "header_row", "decimal", "dates", "text")
        return find_table(sheet_grid(content, hints.sheet), hints)
    if form := labelled_format(content):
        return labelled_table(content, form, path, hints)
    content = as_utf8(content, hints.encoding)
    if hints.separator is None and is_json(content, name_of(path)):
        hints.allow("JSON", "decimal", "dates", "encoding", "text")
        return json_table(content)
    if (distances := phylip_table(content, hints)) is not None:
        return distances
    hints.allow("text", "header_row", "separator", "decimal", "dates", "encoding", "text")
    return delimited_body(content, hints)
