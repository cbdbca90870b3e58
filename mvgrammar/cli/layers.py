"""Layers written as in Python, in any case: points,arrows(top=4). Nothing is evaluated."""

import ast
import inspect
import keyword
import re
import warnings
from functools import cache
from typing import Any

import mvgrammar as mv
from mvgrammar.cli.flags import READING, LayerError, spelled
from mvgrammar.data.errors import DataError, quote, suggest

_QUOTED = r"""r?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')"""
# A colon between digits belongs to a time of day, and any other to a dict.
_BARE = r"""[^\s"',=:()[\]{}](?:[^,=:()[\]{}]|(?<=\d):(?=\d))*"""
_VALUE = re.compile(f"(?P<quoted>{_QUOTED})|{_BARE}", re.DOTALL)
_CONSTANT = re.compile(r"True|False|None|[-+]?(0|[1-9]\d*|\d+\.\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)


def layers_of(text: str, flag: str) -> list[Any]:
    """The layers or tracks in one value of a flag."""
    if text.strip().lower() in ("", "none"):
        return []
    try:
        # Python warns of a backslash that starts no escape, and keeps it.
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(f"[{_VALUE.sub(_as_python, text)}]", mode="eval").body
        if not isinstance(tree, ast.List):
            raise SyntaxError
        layers = [_layer(node) for node in tree.elts]
        if flag == "add" and any(isinstance(layer, mv.Track) for layer in layers):
            raise DataError("A track stands beside a panel. Give it to --top, --left or the like.")
        return layers
    except DataError as error:
        raise LayerError(f"{spelled(flag)}: {error}") from None
    except SyntaxError:
        raise LayerError(
            f"{spelled(flag)} {quote(text)} is not a list of layers, as 'points,arrows(top=4)' is. "
            'Put quotes around a text that has a comma, a colon, a bracket or "=".'
        ) from None


def _as_python(match: re.Match[str]) -> str:
    """Quote what Python would misread, such as 5%, new.csv or 2020-03-01."""
    if match["quoted"]:
        return match[0].replace("\n", r"\n")
    word = match[0].strip()
    is_name = word.isascii() and word.isidentifier() and not keyword.iskeyword(word)
    return f" {word} " if is_name or _CONSTANT.fullmatch(word) else repr(word)


@cache
def _classes() -> dict[str, Any]:
    """What a flag may name, by its lower case. The base classes draw nothing."""
    public = (getattr(mv, name) for name in dir(mv) if name[0].isupper())
    return {
        kind.__name__.lower(): kind
        for kind in public
        if issubclass(kind, mv.Layer | mv.Track) and kind not in (mv.Layer, mv.StyledLayer)
    }


def _layer(node: ast.expr) -> Any:
    match node:
        case ast.Name(name):
            return _layer(ast.Call(node, [], []))
        case ast.Call(ast.Name(name), nodes, keywords):
            kind = _classes().get(name.lower().replace("_", ""))
        case _:
            raise SyntaxError
    if kind is None:
        raise DataError(f"{quote(name)} is not a layer. {suggest(name, _classes())}")
    arguments = _track_arguments(nodes) if kind is mv.Track else list(map(_literal, nodes))
    named = {str(each.arg): _literal(each.value) for each in keywords}
    if len(named) < len(keywords):
        raise DataError(f"The layer {kind.__name__} has an argument twice. Give each once.")
    signature = inspect.signature(kind)
    try:
        given = signature.bind(*arguments, **named)
    except TypeError as error:
        takes = ", ".join(signature.parameters)
        raise DataError(f"The layer {kind.__name__} takes {takes}: {error}.") from None
    for argument in ("data", "table"):
        if given.arguments.get(argument) is not None:
            given.arguments[argument] = _table(str(given.arguments[argument]))
    return kind(*given.args, **given.kwargs)


def _track_arguments(nodes: list[ast.expr]) -> list[Any]:
    """A track's values come before its layers, and may be left out."""
    match nodes:
        case [] | [ast.Call(), *_]:
            pass
        # A rule, a band or a callout needs arguments, so its bare name is a column's.
        case [ast.Name(name)] if name.lower() in _classes().keys() - {"rule", "band", "callout"}:
            pass
        case [values, *layers]:
            return [_literal(values), *map(_layer, layers)]
    return [None, *map(_layer, nodes)]


def _literal(node: ast.expr | None) -> Any:
    match node:
        case ast.Name(word):
            return word
        case ast.List(items) | ast.Tuple(items):
            return list(map(_literal, items))
        case ast.Dict(keys, values) if all(isinstance(k, ast.Name | ast.Constant) for k in keys):
            return dict(zip(map(_literal, keys), map(_literal, values), strict=True))
        case ast.Constant() | ast.UnaryOp(operand=ast.Constant(int() | float())):
            return ast.literal_eval(node)
    raise SyntaxError


def _table(path: str) -> Any:
    try:
        return mv.read(path)
    except DataError as error:
        if not any(f" {name}=" in str(error) for name in READING):
            raise
        raise DataError(
            f"{error} Such flags are for the main file, so convert this one with mvgrammar read."
        ) from None
