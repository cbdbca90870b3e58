"""The key of a chart's symbols: what a triangle, a diamond or a dashed arrow stands for."""

from collections.abc import Iterable

from mvgrammar.settings.theme import Color
from mvgrammar.spec.keys import Key, level_key

_HEAD = "M.35,-.3L1,0L.35,.3Z"
_CIRCLE, _TRIANGLE = "M-.45,0A.45,.45,0,0,1,.45,0A.45,.45,0,0,1,-.45,0Z", "M0,-.5L.55,.45H-.55Z"
# All are filled, so that one legend can draw them. A hole runs the other way round.
_OUTLINES = {
    "circle": _CIRCLE,
    "hollow circle": f"{_CIRCLE}M-.3,0A.3,.3,0,0,0,.3,0A.3,.3,0,0,0,-.3,0Z",
    "triangle": _TRIANGLE,
    "hollow triangle": f"{_TRIANGLE}M0,-.2L-.29,.3H.29Z",
    "diamond": "M0,-.55L.55,0L0,.55L-.55,0Z",
    "square": "M-.45,-.45H.45V.45H-.45Z",
    "dashes": "M-1,-.05H-.2V.05H-1ZM.2,-.05H1V.05H.2Z",
    "arrow": f"M-1,-.07H.35V.07H-1Z{_HEAD}",
    "dashed arrow": f"M-1,-.07H-.5V.07H-1ZM-.25,-.07H.15V.07H-.25Z{_HEAD}",
    "bold arrow": "M-1,-.15H.25V-.42L1,0L.25,.42V.15H-1Z",
}
_LOOK = {"symbolSize": 200, "symbolStrokeWidth": 0}


def symbol_key(text: str, shape: str, color: Color) -> Key:
    """One entry. A chart's entries share a legend."""
    return Key("symbol", "", {"domain": [text], "range": [(color, _OUTLINES[shape])]})


def with_symbols_joined(keys: Iterable[Key]) -> list[Key]:
    """The keys, with all entries for symbols as one key of colours and one of shapes."""
    others, entries = [], dict[str, tuple[Color, str]]()
    for key in keys:
        if key.channel != "symbol":
            others.append(key)
        else:
            entries.setdefault(key.scale["domain"][0], key.scale["range"][0])
    looks = zip(("color", "shape"), zip(*entries.values(), strict=True), strict=False)
    return [*others, *(level_key(c, "", list(entries), own, None, **_LOOK) for c, own in looks)]
