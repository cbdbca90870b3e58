"""Small files for the tests of `read` and of the command line."""

import io
import warnings

import openpyxl

import mvgrammar as mv


def read(content, **hints):
    return mv.read(io.BytesIO(content.encode() if isinstance(content, str) else content), **hints)


def read_with_warnings(content, **hints):
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = read(content, **hints)
    assert {warning.category for warning in caught} <= {mv.DataWarning}
    return table, " ".join(str(warning.message) for warning in caught)


def column(*cells, **hints):
    """What these cells give as a column of a file that has nothing else to go by."""
    return read("key\tx\n" + "".join(f"k\t{cell}\n" for cell in cells), **hints)["x"]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
