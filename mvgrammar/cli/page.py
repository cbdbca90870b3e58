"""A report as one HTML page that works offline."""

import shlex
from collections.abc import Iterable
from html import escape
from importlib import resources
from pathlib import Path
from string import Template
from typing import Any

from mvgrammar.cli.flags import READING, in_flags, spelled
from mvgrammar.cli.parsing import Request
from mvgrammar.cli.report import GUIDES, Report, View
from mvgrammar.cli.survey import ColumnSummary
from mvgrammar.data.errors import count
from mvgrammar.data.text import text_of
from mvgrammar.export import runtime, to_html

_MOST_COLUMNS_OPEN = 20
_LONGEST_COMMAND = 600


def page_of(report: Report, request: Request, remarks: list[str]) -> str:
    """`remarks` are the warnings that reading the file gave."""
    name = "Standard input" if request.file == "-" else Path(request.file).name
    links = [(view.command, GUIDES[view.command][0]) for view in report.views]
    links = [("columns", "Columns"), *links, ("left-out", "Left out")]
    left_out = [f"<dt>{_text(what)}</dt><dd>{_text(why)}</dd>" for what, why in report.left_out]
    sections, shown = [], set()
    for view in report.views:
        sections.append(_section(view, request, [r for r in view.remarks if r not in shown]))
        shown.update(view.remarks)
    template = resources.files(__package__).joinpath("page.html").read_text("utf-8")
    return Template(template).substitute(
        title=_text(request.options.get("title", name)),
        size=f"{count(report.rows, 'row')} and {count(len(report.columns), 'column')}",
        links="".join(f'<a href="#{anchor}">{heading}</a>' for anchor, heading in links),
        remarks=_remarks(in_flags(remark, READING) for remark in remarks),
        open=" open" if len(report.columns) <= _MOST_COLUMNS_OPEN else "",
        columns="\n".join(_row(column) for column in report.columns),
        runtime=runtime() if report.views else "",
        views="\n".join(sections),
        left_out=f"<dl>{''.join(left_out)}</dl>" if left_out else "<p>Nothing.</p>",
    )


def _text(value: object) -> str:
    return escape(text_of(value))


def _remarks(remarks: Iterable[str]) -> str:
    return "".join(f'<p class="remark">{_text(remark)}</p>' for remark in remarks)


def _row(column: ColumnSummary) -> str:
    unused = '<a href="#left-out">left out</a>' if column.unsuited else ""
    return (
        f'<tr><th scope="row">{_text(column.name)}</th><td>{column.kind}</td>'
        f'<td class="number">{column.gaps:,}</td><td>{_text(column.values)}</td>'
        f"<td>{unused}</td></tr>"
    )


def _section(view: View, request: Request, remarks: list[str]) -> str:
    heading, guide = GUIDES[view.command]
    flags = [*_flags(request.reading), *_flags(view.options)]
    file = request.file if request.file == "-" else Path(request.file).name
    line = shlex.join(["mvgrammar", view.command, file, *flags, "-o", f"{view.command}.png"])
    again = f"<details><summary>Command</summary><code>{_text(line)}</code></details>"
    return (
        f'<section id="{view.command}"><h2>{heading}</h2><p class="guide">{guide}</p>\n'
        f'<div class="chart">{to_html(view.chart, fragment=True, runtime=False)}</div>\n'
        f"{_remarks(remarks)}{again if len(line) <= _LONGEST_COMMAND else ''}</section>"
    )


def _flags(options: dict[str, Any]) -> Iterable[str]:
    for name, value in options.items():
        yield spelled(name)
        if isinstance(value, dict):
            yield ",".join(map("=".join, value.items()))
        elif isinstance(value, list):
            yield ",".join(map(str, value))
        elif value is not True:
            yield "tab" if value == "\t" else str(value)
