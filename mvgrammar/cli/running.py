"""A request from start to end: load, compute, write."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TypeVar

import pandas as pd

import mvgrammar as mv
from mvgrammar.cli import scanning
from mvgrammar.cli.calling import chart_of, table_of
from mvgrammar.cli.parsing import Request
from mvgrammar.cli.tables import TABLE_FORMATS, table_bytes
from mvgrammar.cli.values import looked_up
from mvgrammar.data.arrays import Table
from mvgrammar.data.engines import NeedsMemoryError, is_lazy
from mvgrammar.data.errors import DataError, check_number, listing, quote, warn

T = TypeVar("T")


def run(request: Request) -> None:
    make = {"chart": _chart, "table": _table, "page": _page}[request.command.writes]
    content = make(request)
    if content is None:
        return
    if request.output is None:
        _print(content)
    else:
        from mvgrammar.export import write_whole

        write_whole(Path(request.output), content)


def load(request: Request) -> pd.DataFrame:
    """The file, in memory."""
    reading = dict(request.reading)
    if "text" in reading:  # the names aren't known yet, so "Size, cm" is taken for one
        reading["text"] = [name for text in reading["text"] for name in re.split(",(?! )", text)]
    reading["labels"] = not reading.pop("codes", False)  # --labels names a tree's leaves
    return mv.read(sys.stdin.buffer if request.file == "-" else request.file, **reading)


def _on_table(request: Request, work: Callable[[Table], T]) -> T:
    """Work on a scan of a large file where that will do, and otherwise on the file in memory."""
    remark = ""
    if scanning.is_worth_scanning(request):
        remark = " With DuckDB installed (pip install duckdb), it would be scanned where it is."
        try:
            if scanning.has_engine():
                return work(scanning.scan(request))
        except NeedsMemoryError as refusal:
            remark = f" A scan by DuckDB won't do. {refusal.reason}"
    try:
        table = load(request)
    except DataError as error:
        raise DataError(f"{error}{remark}") from None
    return work(table)


def _chart(request: Request) -> bytes:
    from mvgrammar.export import FORMATS, contents

    extension = _extension(request, FORMATS, ".json")

    def draw(table: Table) -> bytes:
        options = looked_up(request, table)
        scale, dpi = options.pop("png_scale", None), options.pop("dpi", None)
        if scale is not None:
            check_number("png_scale", scale, 0.1, 20)
        return contents(chart_of(request.command, table, options), extension, scale, dpi)

    return _on_table(request, draw)


def _table(request: Request) -> bytes | None:
    """None if an engine has written the file itself."""
    extension = _extension(request, TABLE_FORMATS, ".csv")

    def compute(table: Table) -> bytes | None:
        result = table_of(request.command, table, looked_up(request, table))
        if not is_lazy(result):
            return table_bytes(result, extension)
        if request.output is None or extension != ".parquet":
            raise NeedsMemoryError("It writes scores only to a .parquet file.")
        scanning.write_parquet(result, Path(request.output))
        return None

    return _on_table(request, compute)


def _page(request: Request) -> bytes:
    from mvgrammar.cli.page import page_of
    from mvgrammar.cli.report import report_of

    _extension(request, [".html"], ".html")
    if request.output is None and sys.stdout.isatty():
        raise DataError("A report is a web page. Name a file for it, as in -o report.html.")
    with warnings.catch_warnings(record=True, action="always", category=mv.DataWarning) as caught:
        table = load(request)
    remarks = [str(warning.message) for warning in caught]
    for remark in remarks:
        warn(remark)
    report = report_of(table, looked_up(request, table))
    return page_of(report, request, remarks).encode(errors="replace")


def _extension(request: Request, known: Collection[str], default: str) -> str:
    """The output's format. A mistake in its name shows before the work, and not after."""
    if request.output is None:
        return default
    path, shown = Path(request.output), f"-o {quote(request.output)}"
    if path.suffix.lower() not in known:
        raise DataError(f"{shown} must end in {'one of ' * (len(known) > 1)}{listing(known)}.")
    if not path.parent.is_dir():
        raise DataError(f"{shown} is in a folder that doesn't exist.")
    if path.exists() and os.path.exists(request.file) and path.samefile(request.file):
        raise DataError(f"{shown} would overwrite the input. Choose another name.")
    return path.suffix.lower()


def _print(content: bytes) -> None:
    """Write UTF-8 whatever the locale. A pipe may take only a part at a time."""
    rest = memoryview(content)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.flush()
