"""Whether two specs are the same chart, allowing for how machines differ in rounding."""

import base64
import json
import math
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from gallery.pictures import look_alike

# The tail of a name made from content, as in "pick_3fa91c07", which a last digit changes whole.
_DIGEST = re.compile(r"(?<=\w[_-])[0-9a-f]{8,64}(?![0-9A-Za-z])")
_NUMBER = re.compile(r"([-−]?\d+(?:\.\d+)?(?:e[-+−]?\d+)?)")
_NUMBERED = re.compile(r"#\d+")
_RASTER = re.compile(r"data:image/\w+;base64,")
_NAMING = ("type", "title", "description")


def difference(old: str, new: str, *, structure_only: bool = False) -> str | None:
    """The first real difference between two specs' JSON, in words, or None."""
    a, b = _load(old), _load(new)
    if structure_only:
        changed = sorted(set(_outline(a, "spec")) ^ set(_outline(b, "spec")))
        return f"only one has {changed[0]}" if changed else None
    return next(_differences(a, b, "spec"), None)


def _load(text: str) -> Any:
    """The spec with digests numbered as they appear, and without Altair's version."""
    seen: dict[str, str] = {}
    spec = json.loads(_DIGEST.sub(lambda found: seen.setdefault(found[0], f"#{len(seen)}"), text))
    spec.pop("$schema", None)
    return spec


def _differences(a: Any, b: Any, path: str) -> Iterator[str]:
    if a == b:
        return
    if isinstance(a, dict) and isinstance(b, dict):
        yield from (f"only one has {path}.{key}" for key in sorted(a.keys() ^ b.keys()))
        for key in filter(b.__contains__, a):
            yield from _differences(a[key], b[key], f"{path}.{key}")
    elif isinstance(a, list) and isinstance(b, list):
        if len(a) != len(b):
            yield f"{path} had {len(a)} items and has {len(b)}"
        for index, pair in enumerate(zip(a, b, strict=False)):
            yield from _differences(*pair, f"{path}[{index}]")
    elif not _values_agree(a, b):
        yield f"{path} was {a!r:.60} and is {b!r:.60}"


def _values_agree(a: object, b: object) -> bool:
    if isinstance(a, str) and isinstance(b, str):
        if _RASTER.match(a) and _RASTER.match(b):
            return look_alike(*(base64.b64decode(_RASTER.sub("", url)) for url in (a, b)))
        return _texts_agree(a, b)
    return {type(a), type(b)} <= {int, float} and _numbers_agree(repr(a), repr(b))


def _texts_agree(a: str, b: str) -> bool:
    """Text holds rounded numbers too: "PC1 (79.8%)", or a path's coordinates."""
    first, second = _NUMBER.split(a), _NUMBER.split(b)
    return first[::2] == second[::2] and all(map(_numbers_agree, first[1::2], second[1::2]))


def _numbers_agree(a: str, b: str) -> bool:
    """Equal but for noise, or one apart in the last decimal of a number that was rounded.

    Whole and short numbers, such as a size of 11 or an opacity of 0.6, are someone's choice.
    """
    x, y = (Decimal(text.replace("−", "-")) for text in (a, b))
    if math.isclose(x, y, rel_tol=1e-7, abs_tol=1e-10):
        return True
    _, digits, exponent = min(x.as_tuple(), y.as_tuple(), key=lambda parts: parts.exponent)
    was_rounded = exponent <= -2 or (exponent == -1 and len(digits) >= 3)
    return was_rounded and abs(x - y) <= Decimal(10) ** exponent


def _outline(node: Any, path: str) -> Iterator[str]:
    """What a spec is made of, whatever its numbers are and however many of each part it has."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _outline(value, f"{path}.{_NUMBERED.sub('#', key)}")
    elif isinstance(node, list):
        for item in node:
            yield from _outline(item, f"{path}[]")
    elif isinstance(node, str) and path.rpartition(".")[2] in _NAMING:
        yield f"{path} = {_NUMBER.sub('#', node)!r}"
    else:
        yield path
