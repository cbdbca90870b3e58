"""The words of a command line as a request, and the help."""

import argparse
import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from mvgrammar.cli.commands import COMMANDS, Command
from mvgrammar.cli.flags import READING, spelled

_HEADINGS = {"page": "a first look", "chart": "charts", "table": "tables"}
_OUTPUTS = {
    "page": "an .html file",
    "chart": ".html, .svg, .png, .tif, .pdf or .json; without it, JSON goes to standard output",
    "table": ".csv, .tsv, .json or .parquet; without it, CSV goes to standard output",
}


@dataclass(frozen=True)
class Request:
    """`options` holds only the flags that were given, so that Python's defaults apply."""

    command: Command
    file: str
    output: str | None
    reading: dict[str, Any]
    options: dict[str, Any]


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        # An abbreviation that works today would break when a flag is added.
        super().__init__(formatter_class=formatter, allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        message = " ".join(message.splitlines()).rstrip(".")
        stop = "" if message.endswith("?") else "."
        self.exit(2, f"mvgrammar: error: {message}{stop} See {self.prog} --help.\n")


def parse(arguments: Sequence[str]) -> Request:
    """Hyphens and underscores are alike in the names of commands and flags."""
    command = _command(arguments[:1])
    words = [re.sub(r"^--\w[\w-]*", lambda m: m[0].replace("_", "-"), w) for w in arguments[1:]]
    parser = _parser(command)
    parsed, unknown = parser.parse_known_args(words)
    if unknown and unknown[0].startswith("--"):
        flag = unknown[0].partition("=")[0]
        offer = _offer(flag, [spelled(name) for name in ["output", *command.all_flags]])
        parser.error(f"{command.name} has no {flag}.{offer}")
    if unknown:
        parser.error(f"{unknown[0]!r} is one word too many. Join several values with commas")
    options = vars(parsed)
    file, output = options.pop("file"), options.pop("output", None)
    reading = {name: options.pop(name) for name in READING if name in options}
    return Request(command, file, None if output == "-" else output, reading, options)


def _command(words: Sequence[str]) -> Command:
    if words and (name := words[0].replace("-", "_")) in COMMANDS:
        return COMMANDS[name]
    parser = _Parser(
        prog="mvgrammar",
        usage="mvgrammar COMMAND FILE [flags] [-o OUTPUT]",
        description=_overview(),
        epilog="examples:\n"
        + "".join(_example(COMMANDS[name]) for name in ("report", "pairs", "biplot", "pca"))
        + "  cat data.csv | mvgrammar biplot - > spec.json\n\n"
        "mvgrammar COMMAND --help lists a command's flags.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    if parser.parse_known_args(words or ["--help"])[0].version:
        from importlib.metadata import version

        print(f"mvgrammar {version('mvgrammar')}")
        parser.exit()
    parser.error(f"{words[0]!r} is not a command.{_offer(words[0], list(COMMANDS))}")


def _overview() -> str:
    lines = ["Charts and analyses of multivariate data, from a table in a file."]
    for kind, heading in _HEADINGS.items():
        lines += ["", f"{heading}:"]
        lines += [f"  {c.name:21}{c.summary}" for c in COMMANDS.values() if c.writes == kind]
    return "\n".join(lines)


def _parser(command: Command) -> _Parser:
    parser = _Parser(
        prog=f"mvgrammar {command.name}",
        usage="%(prog)s FILE [flags] [-o OUTPUT]",
        description=f"{command.name}: {command.summary}.\n\nexample:\n{_example(command)}",
        epilog="Join several COLUMNS with commas, or repeat the flag.",
        argument_default=argparse.SUPPRESS,
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help="CSV, xlsx, xls, ods, Parquet, JSON, SPSS, Stata or SAS; - reads standard input",
    )
    parser.add_argument("-o", "--output", help=_OUTPUTS[command.writes])
    groups = {
        command.name: command.own_flags,
        "the analysis": command.fit_flags,
        "reading the file, where it leaves something open": list(READING),
    }
    for title, names in groups.items():
        group = parser.add_argument_group(title)
        for name in names:
            flag = command.all_flags[name]
            how: dict[str, Any] = {"metavar": flag.value, "type": flag.convert}
            if flag.value is None:
                how = {"action": argparse.BooleanOptionalAction}
            elif flag.value in ("COLUMNS", "LAYERS"):
                how["action"] = "append"
            group.add_argument(spelled(name), help=_help(command, name), **how)
    return parser


def _help(command: Command, name: str) -> str:
    if name == "table":
        return _choices(command.tables.split())
    if name == "method" and len(command.fits) > 1:
        needs = "lda needs --by, and regression --responses and --predictors"
        return f"{_choices(command.fits)}; {needs}"
    return command.all_flags[name].help


def _choices(names: Sequence[str]) -> str:
    return ", ".join([f"{names[0]} (the default)", *names[1:]])


def _example(command: Command) -> str:
    return f"  mvgrammar {command.name} {command.example}\n"


def _offer(word: str, options: list[str]) -> str:
    nearest = difflib.get_close_matches(word, options, n=1, cutoff=0.7)
    return f" Did you mean {nearest[0]}?" if nearest else ""
