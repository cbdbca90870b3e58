"""The order of levels that differ only in a number or a letter, such as G1, G2 and G10."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

# More levels than this are identifiers, which no chart lists.
_MOST_SORTED = 5000
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_COUNTER = re.compile(
    r"((?<!\S)[-−]?[0-9]+(?:\.[0-9]+)?|[0-9]+(?:\.[0-9]+)?"  # a number
    rf"|(?<![^\W\d_])(?<!\w['’])(?:[^\W\d_]|{'|'.join(_ROMAN)})(?![^\W\d_])"  # a lone letter
    r"|(?<=[a-z])[A-Z](?![^\W\d_]))"  # the A of groupA
)


def natural_order(levels: Sequence[Any]) -> list[int] | None:
    """The levels' positions in their natural order; None if they have none.

    Levels with no number or letter, such as "control", stay before or after the series.
    """
    if len(levels) > _MOST_SORTED or not all(isinstance(level, str) for level in levels):
        return None
    parts = {k: split for k, level in enumerate(levels) if len(split := _COUNTER.split(level)) > 1}
    if len(parts) < 2 or len({tuple(split[::2]) for split in parts.values()}) > 1:
        return None
    counters = zip(*(split[1::2] for split in parts.values()), strict=True)
    ranks = sorted(zip(*map(_ranks, counters), parts, strict=True))
    # "Q1 2021" follows "Q4 2020", so several counters must agree on the order.
    if any(a > b for old, new in pairwise(ranks) for a, b in zip(old[:-1], new, strict=False)):
        return None
    first = min(parts)
    others = [k for k in range(first, len(levels)) if k not in parts]
    return [*range(first), *(rank[-1] for rank in ranks), *others]


def _ranks(counters: Sequence[str]) -> list[tuple[float, str]]:
    """Numbers by their value, and then letters by the alphabet."""
    if all(counter in _ROMAN for counter in counters):
        return [(_ROMAN.index(counter), "") for counter in counters]
    return [
        (float(text.replace("−", "-")), "") if text[-1] in "0123456789" else (1e308, text.lower())
        for text in counters
    ]


def is_alphabetical(levels: Sequence[Any]) -> bool:
    """Whether text is in the order that pandas and R give levels when nobody chooses one."""
    texts = [level for level in levels if isinstance(level, str)]
    return list(levels) in (sorted(texts), sorted(texts, key=str.casefold))
