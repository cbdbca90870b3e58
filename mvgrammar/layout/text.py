"""How much room text takes in the theme's font."""

import re
from collections.abc import Callable, Iterable

from mvgrammar.settings.theme import theme

LINE_HEIGHT = 1.2


def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width in pixels of the text's longest line."""
    known = theme.typeface.widths(bold)
    lines = text.split("\n")
    return size * max(sum(map(known.__getitem__, line)) for line in lines)


def widest(texts: Iterable[str], size: float, bold: bool = False) -> float:
    return max((text_width(text, size, bold) for text in texts), default=0.0)


def line_height(size: float | None = None) -> float:
    """From one line to the next; by default, of plain text."""
    return (size or theme.text) * LINE_HEIGHT


def text_height(text: str, size: float) -> float:
    return size * LINE_HEIGHT * (text.count("\n") + 1)


def shorten(text: str, width: float, size: float, bold: bool = False) -> str:
    """The text or, if it is too wide, its two ends: long names often differ only at the end."""
    if text_width(text, size, bold) <= width:
        return text

    def ends(length: int) -> str:
        tail = length // 3
        return f"{text[: length - tail].rstrip()}…{text[len(text) - tail :].lstrip()}"

    return ends(_longest(len(text), lambda n: text_width(ends(n), size, bold) <= width))


# Within a word, a line may end after these; not within a number.
_JOINT = re.compile(r"[_/-](?=.)|\.(?=\D)")
# A space that is not within a statement such as "p = 0.01".
_SPACE = re.compile(r"(?<! [=<≤]) (?![=<≤] )")


def wrap(text: str, width: float, size: float, bold: bool = False, most: int = 3) -> list[str]:
    """The text in at most `most` lines of the given width, broken between words if possible."""

    def fits(line: str) -> bool:
        return text_width(line, size, bold) <= width

    lines: list[str] = []
    while len(lines) < most - 1 and not fits(text):
        length = _longest(len(text), lambda n: fits(text[:n]))  # noqa: B023
        after = max((own.end() for own in _JOINT.finditer(text[: length + 1], 1)), default=0)
        space = max(
            (
                own.start()
                for own in _SPACE.finditer(text[: length + 3], 1)
                if own.start() <= length
            ),
            default=0,
        )
        cut = max(space or text.rfind(" ", 1, length + 1), after) or max(length, 1)
        lines.append(text[:cut].rstrip())
        text = text[cut:].lstrip()
    return [*lines, shorten(text, width, size, bold)]


def _longest(limit: int, fits: Callable[[int], bool]) -> int:
    """The largest length up to `limit` that fits, by bisection."""
    low, high = 0, limit
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if fits(middle) else (low, middle - 1)
    return low
