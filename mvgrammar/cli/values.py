"""The flags' words as columns of the table, and as layers."""

import ast
import inspect
from collections.abc import Hashable, Iterable
from typing import Any

import mvgrammar as mv
from mvgrammar.cli.parsing import Request
from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, quote, suggest


def looked_up(request: Request, table: Table) -> dict[str, Any]:
    labels: dict[str, Hashable] = {str(label): label for label in table.columns}
    values = {}
    for name, value in request.options.items():
        kind = request.command.all_flags[name].value
        if kind == "COLUMN":
            value = labels.get(value, value)
        elif kind == "COLUMNS":
            value = _columns(value, labels)
        elif kind == "LAYERS":
            value = [layer for text in value for layer in _layers(text, name)]
        values[name] = value
    return values


def _columns(texts: Iterable[str], labels: dict[str, Hashable]) -> list[Hashable]:
    """Names joined by commas. A name that has commas of its own is recognized whole."""
    found = []
    for text in texts:
        parts = text.split(",")
        while parts:
            starts = [",".join(parts[:end]) for end in range(1, len(parts) + 1)]
            known = [start for start in starts if start in labels or start.strip() in labels]
            name = known[-1] if known else starts[0]
            found.append(labels.get(name, labels.get(name.strip(), name.strip())))
            del parts[: name.count(",") + 1]
    return found


def _layers(text: str, flag: str) -> list[Any]:
    """Layers spelled as in Python, in any case: points,arrows(top=4). Nothing is evaluated."""
    if text.lower() in ("", "none"):
        return []
    try:
        tree = ast.parse(text.strip(), mode="eval").body
        calls = [_call(node) for node in (tree.elts if isinstance(tree, ast.Tuple) else [tree])]
    except (SyntaxError, ValueError, TypeError):
        raise DataError(
            f"{flag}={quote(text)} is not a list of layers, as 'points,arrows(top=4)' is."
        ) from None
    return [_layer(*call, flag) for call in calls]


def _call(node: ast.expr) -> tuple[str, list[Any], dict[str, Any]]:
    match node:
        case ast.Name(name):
            return name, [], {}
        case ast.Call(ast.Name(name), arguments, keywords):
            named = {str(keyword.arg): _literal(keyword.value) for keyword in keywords}
            if name.lower() == "track":
                # Its values come first, unless it is of the cells, and then its own layers.
                valued = len(arguments) > 1 or (arguments and not _is_layer(arguments[0]))
                layers = [_layer(*_call(node), "track") for node in arguments[bool(valued) :]]
                return name, [_literal(arguments[0]) if valued else None, *layers], named
            return name, [_literal(argument) for argument in arguments], named
    raise ValueError


def _is_layer(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) or (
        isinstance(node, ast.Name) and node.id.lower() in _known()
    )


def _known() -> dict[str, str]:
    """The layers' names, by their lower case."""
    homes = ((name, getattr(mv, name).__module__) for name in dir(mv) if name[0].isupper())
    return {
        name.lower(): name
        for name, home in homes
        if home.startswith("mvgrammar.layers.") and ".core." not in home
    }


def _literal(node: ast.expr) -> Any:
    """A bare word stands for itself, to spare a second kind of quote."""
    if isinstance(node, ast.List | ast.Tuple):
        return [_literal(item) for item in node.elts]
    return node.id if isinstance(node, ast.Name) else ast.literal_eval(node)


def _layer(name: str, arguments: list[Any], keywords: dict[str, Any], flag: str) -> Any:
    known = _known()
    public = known.get(name.lower().replace("_", ""))
    if public is None:
        raise DataError(f"{flag}={quote(name)} is not a layer. {suggest(name, known)}")
    layer = getattr(mv, public)
    signature = inspect.signature(layer)
    try:
        signature.bind(*arguments, **keywords)
    except TypeError as error:
        takes = ", ".join(signature.parameters) or "no arguments"
        raise DataError(f"The layer {public} takes {takes}: {error}.") from None
    return layer(*arguments, **keywords)
