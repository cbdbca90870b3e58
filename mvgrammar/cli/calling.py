"""A command and its options as calls to the library."""

import inspect
import warnings
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import pandas as pd

import mvgrammar as mv
from mvgrammar.analysis.ordinations.methods.mca import questions_in
from mvgrammar.analysis.permutations.interactions import columns_in, terms_in
from mvgrammar.cli.commands import COMMANDS, TESTS, Command
from mvgrammar.cli.flags import LayerError, spelled
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.engines import NeedsMemoryError, is_lazy
from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.numeric.matrix import numeric_names
from mvgrammar.data.tables import names_in

LOGS = ("log", "neglog")
_KINDS_OF_MDS = {"pcoa": "classical", "nmds": "nonmetric"}


def log_scales(options: dict[str, Any]) -> "dict[Any, mv.Scale]":
    """The scales that --log and --neglog ask for."""
    scales = {name: mv.Scale(transform="log") for name in options.get("log", ())}
    for name in options.get("neglog", ()):
        if name in scales:
            raise DataError(f"{quote(name)} is in both --log and --neglog. Give it to one.")
        scales[name] = mv.Scale(transform="neglog")
    return scales


def chart_of(command: Command, table: Table, options: dict[str, Any]) -> Any:
    scales = log_scales(options)
    options = {name: value for name, value in options.items() if name not in LOGS}
    if scales:
        options["scales"] = scales
    if "test" in options:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Skipped the totals")  # a test's last row
            options["test"] = mv.read(options["test"])
    # A style file goes into the defaults, so that --font-size can win over it.
    settings: AbstractContextManager[None] = nullcontext()
    if "font_size" in options:
        style = mv.Style(font_size=options.pop("font_size"))
        settings = mv.defaults(options["style"]) if "style" in options else settings
        options["style"] = style
    layers = options.pop("add", [])
    with settings:
        chart = _chart(command, table, options)
        try:
            return chart + layers if layers else chart
        except DataError as error:
            if is_lazy(table):  # the layer may need the rows, which a scan doesn't keep
                raise NeedsMemoryError(str(error)) from None
            raise LayerError(f"--add: {error}") from None


def _chart(command: Command, table: Table, options: dict[str, Any]) -> Any:
    of_fit = {name: value for name, value in options.items() if name in command.fit_flags}
    of_chart = {name: value for name, value in options.items() if name not in of_fit}
    if not command.fits:
        return _call(command.name, table, of_chart)
    if command.name == "silhouette" and "k" not in options:
        if "labels" not in options:
            raise DataError("silhouette needs --k to cut a tree, or --labels for given clusters.")
        for name in of_fit.keys() - COMMANDS["silhouette_widths"].flags.split():
            raise DataError(f"{spelled(name)} applies to a tree, and not to --labels.")
        return _analysis(command.name, table, options)
    method = command.fits[0]
    if len(command.fits) > 1:
        method = of_fit.pop("method", method)
        if str(method).casefold() in _KINDS_OF_MDS:
            kind = _KINDS_OF_MDS[str(method).casefold()]
            raise DataError(f"For {method}, give --method mds --mds-method {kind}.")
        check_choice("method", method, command.fits)
        for name in of_fit:
            if name.removeprefix("mds_") not in COMMANDS[method].flags.split():
                raise DataError(f"{spelled(name)} doesn't apply to --method {method}.")
        of_fit = {name.removeprefix("mds_"): value for name, value in of_fit.items()}
    given = (options[key] for key in ("color", "facet") if key in options)
    shown = [name for own in given for name in (own if isinstance(own, list) else [own])]
    return _call(command.name, _analysis(method, table, of_fit, shown), of_chart)


def table_of(command: Command, table: Table, options: dict[str, Any]) -> Table:
    if command.name == "read":
        return table
    options = dict(options)
    wanted = options.pop("table", None)
    cut: tuple[Any, Any] = None, None
    if command.name == "hclust":
        cut = options.pop("k", None), options.pop("cut_height", None)
    if wanted is not None:
        check_choice("table", wanted, command.tables.split())
    if wanted == "silhouette":
        if cut[0] is None or cut[1] is not None:
            raise DataError("--table silhouette needs --k, the number of clusters.")
        return _analysis(command.name, table, options).silhouette(cut[0])
    if wanted is not None and cut != (None, None):
        raise DataError("A cut writes each row's cluster, so it doesn't go with --table.")
    testing = _test_options(command, wanted, options)
    blocks = [testing[key] for key in ("strata", "unit") if key in testing]
    result = _analysis(command.name, table, options, blocks)
    if cut != (None, None):
        return result.cut(*cut)
    if wanted in TESTS:
        return getattr(result, wanted)(**testing)
    return getattr(result, wanted or command.tables.split()[0]) if command.tables else result


def _test_options(command: Command, wanted: str | None, options: dict[str, Any]) -> dict[str, Any]:
    """Take out of `options` those of the test that --table names. A seed may serve both."""
    testing = {name: options[name] for name in TESTS.get(wanted or "", ()) if name in options}
    for name in [name for name in options if name not in command.flags.split()]:
        if name not in testing:
            tables = [test for test in command.tables.split() if name in TESTS.get(test, ())]
            raise DataError(f"{spelled(name)} applies only to --table {' or '.join(tables)}.")
        del options[name]
    if wanted == "outliers" and "k" not in testing:
        raise DataError("--table outliers needs --k, the number of components.")
    if wanted == "test_variables":
        if "add_variables" not in options:
            raise DataError("--table test_variables needs --add-variables, the columns to test.")
        testing["frame"] = options["add_variables"]
    return testing


def _analysis(name: str, table: Table, options: dict[str, Any], blocks: Iterable[Any] = ()) -> Any:
    options = dict(options)
    added, flipped = options.pop("add_variables", None), options.pop("flip", [])
    for flag, needed in (("rotation", options.get("rotate")), ("how", added)):
        if flag in options and needed is None:
            raise DataError(f"--{flag} needs {'--add-variables' if flag == 'how' else '--rotate'}.")
    rotated, rotation = options.pop("rotate", None), options.pop("rotation", "varimax")
    how = options.pop("how", "regression")
    if added:
        names_in(table, added, "add_variables")
    if options.pop("distances", False):
        result = _of_distances(name, table, options, [*(added or ()), *blocks])
    elif name == "ca" and _lists_cases(table, options):
        counted: dict[str, Any] = {
            key: options.pop(key) for key in ("columns", "weights") if key in options
        }
        if "weights" in counted:
            result = _call(name, table, options | counted)
        else:
            result = _call(name, mv.crosstab(table, **counted), options)
    else:
        if added and name not in ("regression", "cca") and "columns" not in options:
            skip = [*added, options.get("weights"), options.get("by")]
            options["columns"] = _usual_columns(name, table, skip)
        result = _call(name, table, options)
    if rotated is not None:
        result = result.rotate(rotated, rotation)
    if added:
        result = result.add_variables(added, how)
    for component in flipped:
        result = result.flip(component)
    return result


def _usual_columns(name: str, table: pd.DataFrame, skip: list[Any]) -> list[Any]:
    """The columns that an analysis takes unasked, but for some."""
    numeric = [] if name == "mca" else numeric_names(table, skip=skip)
    return [*numeric, *(questions_in(table, skip) if name in ("mca", "famd") else ())]


def _of_distances(
    name: str, table: pd.DataFrame, options: dict[str, Any], others: Iterable[Any]
) -> Any:
    """The columns that a model or a test names, and any `others`, stand beside the square."""
    design = [*others, *(options[key] for key in ("strata", "unit", "labels") if key in options)]
    try:
        design = names_in(table, list(dict.fromkeys(design))) if design else []
        for key in ("by", "responses", "predictors", "given"):
            design += columns_in(terms_in(table, options[key], key)) if key in options else []
    except DataError:
        if len(table.columns) > len(table):
            raise
        raise DataError(
            "The file has only distances. Columns that describe its rows must stand beside the "
            "square, in the same file."
        ) from None
    if not design and name in ("mds", "tsne", "hclust"):
        return _call(name, None, options | {"distances": _square(table)})
    square = _square(table.drop(columns=design))
    if square.index.equals(pd.RangeIndex(len(square))) and square.shape[1] == len(square):
        square = square.set_axis(square.columns)
    described = table[list(dict.fromkeys(design))].set_axis(square.index)
    return _call(name, described, options | {"distances": square})


def _lists_cases(table: pd.DataFrame, options: dict[str, Any]) -> bool:
    """Whether a table has categories to count, and is not a table of counts already."""
    if "weights" in options:
        return True
    names = names_in(table, options.get("columns", list(table)))
    return "count" not in table and sum(kind_of(table[name]) == "number" for name in names) < 2


def _square(table: pd.DataFrame) -> pd.DataFrame:
    """A table of distances, whose first column may name its rows."""
    return table.set_index(table.columns[0]) if table.shape[1] == len(table) + 1 else table


def _call(name: str, subject: Any, options: dict[str, Any]) -> Any:
    function = getattr(mv, name)
    options = dict(options)
    layers = options.pop("layers", [])
    parameters = list(inspect.signature(function).parameters.values())[1:]
    needed = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_POSITIONAL]
    if lacking := [spelled(argument) for argument in needed if argument not in options]:
        raise DataError(f"{name} needs {' and '.join(lacking)}.")
    return function(subject, *layers, **options)
