"""What a table calls its columns in words: a survey's variable labels, or its questions."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import pandas as pd

from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.text import text_of

# A grid of questions repeats its stem before each item: "How do you rate these? - Price".
_STEM_AND_ITEM = re.compile(r"(.{20,}?)(?:\s[-–—]\s|:\s|(?<=[?…])\s(?![-–—]\s))(\S.*)")


class _Titles(dict[Hashable, str]):
    """pandas copies `attrs` deeply for each column that it hands out, which is slow if wide."""

    def __deepcopy__(self, memo: object) -> "_Titles":
        return _Titles(self)


def set_titles(frame: pd.DataFrame, titles: Mapping[Any, str | None]) -> pd.DataFrame:
    """Give the table, in place, those of the titles that say more than its columns' names."""
    known = set(frame.columns)
    if kept := {n: text for n, text in titles.items() if n in known and text and text != n}:
        frame.attrs["titles"] = _Titles(kept)
    return frame


def titles_of(frame: pd.DataFrame) -> dict[Hashable, str]:
    """The columns' titles, each on one line. Equal ones are told apart by the columns' names."""
    given = frame.attrs.get("titles", {})
    if not isinstance(given, Mapping):
        raise DataError(f"attrs['titles'] is {quote(given)}, and must be a dict by column.")
    names = (
        [name for name in (*frame.columns, *frame.index.names) if name in given] if given else []
    )
    texts = {n: " ".join(text_of(given[n]).split()) for n in names if given[n] is not None}
    uses = Counter([*texts.values(), *(name for name in frame.columns if name not in texts)])
    return {
        name: text if uses[text] == 1 else f"{text} ({text_of(name)})"
        for name, text in texts.items()
        if text
    }


class Item(NamedTuple):
    stem: str
    text: str


def grid_items(titles: Mapping[str, str]) -> dict[str, Item]:
    """The titles that share a long stem with another, if what follows it names no other column."""
    found = ((name, _STEM_AND_ITEM.fullmatch(title)) for name, title in titles.items())
    items = {name: Item(*match.groups()) for name, match in found if match}
    stems = Counter(item.stem for item in items.values())
    texts = Counter([*(item.text for item in items.values()), *titles.values()])
    unclear = {item.stem for item in items.values() if texts[item.text] > 1}
    return {n: i for n, i in items.items() if stems[i.stem] > 1 and i.stem not in unclear}
