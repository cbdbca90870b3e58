"""Names in italics. A name that a scale slants is slanted wherever the chart writes it."""

import json
from collections.abc import Iterable, Sequence

from mvgrammar.data.arrays import Json
from mvgrammar.settings.theme import theme
from mvgrammar.spec.text import safe_tree


def font_styles(texts: Iterable[object]) -> list[str]:
    """Each text's style, however it was wrapped or shortened; none if all are upright."""
    if not theme.italics:
        return []
    names = set(map(_unspaced, theme.italics))

    def is_italic(text: str) -> bool:
        head, cut, tail = text.partition("…")
        if cut and head + tail:
            return any(name.startswith(head) and name.endswith(tail) for name in names)
        return text in names

    styles = ["italic" if is_italic(_unspaced(str(text))) else "normal" for text in texts]
    return styles if "italic" in styles else []


def guide_styles(title: Sequence[str], labels: Sequence[str], values: Sequence[object]) -> Json:
    """The properties of an axis or a legend, which has these `labels` for these `values`."""
    look: Json = {"titleFontStyle": "italic"} if font_styles(["".join(title)]) else {}
    if styles := font_styles(labels):
        slanted = [value for value, style in zip(values, styles, strict=True) if style == "italic"]
        test = f"indexof({json.dumps(safe_tree(slanted))},datum.value)>=0"
        look["labelFontStyle"] = {"expr": f"{test}?'italic':'normal'"}
    return look


def _unspaced(text: str) -> str:
    return "".join(text.split())
