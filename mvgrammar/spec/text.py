"""Users' text made safe for a spec: in field names, in tooltips' titles and everywhere else."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from mvgrammar.data.text import distinct, printable

_JOINER = "\u2060"
_ENDS_A_SCRIPT = re.compile(r"<(?=/?script|!--)", re.IGNORECASE)
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*( [A-Za-z0-9_]+)*")
# Every JavaScript object has these, so a lookup by such a name finds the wrong thing.
_INHERITED = re.compile(
    r"constructor|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|toLocaleString|toString"
    r"|valueOf|then|__\w+__"
)


@lru_cache(4096)
def safe(text: str) -> str:
    """Text that survives XML, a <script> element, and being a key in a JavaScript object."""
    text = _ENDS_A_SCRIPT.sub(f"<{_JOINER}", printable(text))
    return text + _JOINER if _INHERITED.fullmatch(text) else text


def safe_tree(node: Any) -> Any:
    """A piece of a spec as plain JSON values, with all its text safe."""
    if isinstance(node, str):
        return safe(node)
    if isinstance(node, Mapping):
        return {key: safe_tree(value) for key, value in node.items()}
    if isinstance(node, list | tuple | np.ndarray):
        return [safe_tree(item) for item in node]
    return node.item() if isinstance(node, np.generic) else node


def digest(*parts: object) -> str:
    """A short name for some content, the same in every process."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:8]


def field_name(title: str) -> str:
    """The user's name where Vega can take it. Fields of our own start with an underscore."""
    if _PLAIN_NAME.fullmatch(title) and not _INHERITED.fullmatch(title):
        return title
    return f"f_{digest(title)}"


def tooltip_titles(titles: Iterable[str]) -> list[str]:
    """Titles that Vega-Lite can paste into an expression, and that stay apart and in order."""
    result = []
    for title in distinct(titles):
        # "title" and "image" have a meaning in tooltips, and JavaScript sorts numeric keys first.
        special = title in ("", "title", "image") or title.isdigit()
        result.append(safe(title).replace("\\", "\\\\") + (_JOINER if special else ""))
    return result


def lookup(places: Iterable[float], texts: Sequence[Any]) -> str:
    """An expression for the text of the tick at each of these rising places."""
    # The exporter reads some long numbers a hair off, so none is looked up exactly.
    passed = "+".join(f"(datum.value>{float(a + b) / 2!r})" for a, b in pairwise(places))
    return f"{json.dumps(safe_tree(texts))}[0+{passed or 0}]"
