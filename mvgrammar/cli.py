"""The command line."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import mvgrammar as mv


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="mvgrammar", description="Charts of multivariate data.")
    commands = parser.add_subparsers(dest="command", required=True)
    biplot = commands.add_parser("biplot", help="a PCA biplot of the numeric columns")
    biplot.add_argument("file", help="a CSV file")
    biplot.add_argument("--color", help="the column that colours the rows")
    biplot.add_argument("-o", "--output", required=True, help=".json, .html, .svg, .png or .pdf")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    options = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            chart = mv.biplot(mv.pca(mv.read(options.file)), color=options.color)
            mv.save(chart, options.output)
    except (mv.DataError, OSError) as error:
        print(f"mvgrammar: error: {' '.join(str(error).split())}", file=sys.stderr)
        return 1
    for warning in caught:
        print(f"mvgrammar: warning: {warning.message}", file=sys.stderr)
    return 0
