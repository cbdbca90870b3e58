"""How much room text takes in the theme's font."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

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


def shorten_all(texts: Iterable[str], width: float, size: float, bold: bool = False) -> list[str]:
    """Names that are seen together, each no wider than `width` and unlike the others."""
    texts = list(texts)
    short = {text: shorten(text, width, size, bold) for text in set(texts)}
    return told_apart(texts, [short[text] for text in texts], width, size, bold)


def told_apart(
    texts: Sequence[str], shown: Sequence[str], width: float, size: float, bold: bool = False
) -> list[str]:
    """The names as `shown`, unless that makes two alike: then those cut keep what differs."""
    short = dict(zip(texts, shown, strict=True))
    if len(set(short.values())) == len(short):
        return list(shown)
    for text, forks in _forks([text for text in short if "…" in short[text]]).items():
        short[text] = _around(text, forks, lambda cut: text_width(cut, size, bold) <= width)
    return [short[text] for text in texts]


def _forks(texts: list[str]) -> dict[str, list[int]]:
    """The places at which each of these different texts parts from the others."""
    forks: dict[str, list[int]] = {text: [] for text in texts}
    groups = [texts]
    while groups:
        group, branches = groups.pop(), defaultdict(list)
        if len(group) > 1:
            first, last = min(group), max(group)
            place = next(k for k in range(len(last)) if first[k : k + 1] != last[k])
            for text in group:
                forks[text].append(place)
                branches[text[place : place + 1]].append(text)
        groups += branches.values()
    return forks


_WORD = re.compile(r"[^\W_]+|.", re.DOTALL)


def _around(text: str, forks: list[int], fits: Callable[[str], bool]) -> str:
    """As much of the text as fits: first the words at these places, and then its two ends."""
    ranks = [(1, min(place, 2 * (len(text) - 1 - place))) for place in range(len(text))]
    # The part of "run7" that differs from "run72" is its end.
    forks = [*forks, *(fork - 1 for fork in forks if not text[fork : fork + 1].isalnum())]
    for word in _WORD.finditer(text):
        if inside := [fork for fork in forks if word.start() <= fork < word.end()]:
            for place in range(*word.span()):
                ranks[place] = 0, min(max(place - fork, 2 * (fork - place)) for fork in inside)
    order = sorted(range(len(text)), key=ranks.__getitem__)

    def cut(length: int) -> str:
        kept = set(order[:length])
        # An ellipsis is wider than the one letter that it would stand for.
        kept |= {place + 1 for place in kept if place + 2 in kept}
        letters = (letter if place in kept else "…" for place, letter in enumerate(text))
        return re.sub(" *…[… ]*", "…", "".join(letters))

    return cut(_longest(len(text), lambda length: fits(cut(length))))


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
        after = max((match.end() for match in _JOINT.finditer(text[: length + 1], 1)), default=0)
        space = max(
            (
                match.start()
                for match in _SPACE.finditer(text[: length + 3], 1)
                if match.start() <= length
            ),
            default=0,
        )
        cut = max(space or text.rfind(" ", 1, length + 1), after) or max(length, 1)
        lines.append(text[:cut].rstrip())
        text = text[cut:].lstrip()
    return [*lines, shorten(text, width, size, bold)]


def _longest(limit: int, fits: Callable[[int], bool]) -> int:
    """The largest length up to `limit` that fits, by bisection."""
    return bisect_left(range(1, limit + 1), True, key=lambda length: not fits(length))
