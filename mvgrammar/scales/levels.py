"""Whether the levels that a scale names are its column's."""

import difflib
import re
from collections.abc import Hashable, Iterator, Mapping

from mvgrammar.data.errors import DataError, quote, suggest, warn
from mvgrammar.data.text import MISSING, OTHER
from mvgrammar.settings.scale import Scale


def _strangers(scale: Scale, known: list[str]) -> Iterator[tuple[str, str]]:
    """Each field of a scale with the levels in it that the column lacks."""
    for field in ("order", "labels", "colors", "shapes"):
        given = getattr(scale, field)
        for level in given if isinstance(given, Mapping) or (given and field == "order") else ():
            if level not in (*known, MISSING, OTHER):
                yield field, level


def check_levels(name: Hashable, scale: Scale, known: list[str]) -> None:
    for field, level in _strangers(scale, known):
        raise DataError(
            f"{field} has {quote(level)}, which is not a level of {quote(name)}. "
            + suggest(level, dict.fromkeys(known))
        )


def check_spelling(name: Hashable, scale: Scale, known: list[str]) -> None:
    """A default may name other tables' levels. One that nearly names one of these is a slip."""
    for field, level in _strangers(scale, known):
        free = {
            own.casefold(): own
            for own in known
            if own not in getattr(scale, field) and _marks(own) == _marks(level)
        }
        for near in difflib.get_close_matches(level.casefold(), free, 1, cutoff=0.85):
            warn(
                f"The default {field} of {quote(name)} has {quote(level)}, which is not a level. "
                f"Did you mean {quote(free[near])}?"
            )


def _marks(level: str) -> list[str]:
    """The numbers and lone letters that tell "site 1" from "site 2", and "plot A" from "plot B"."""
    return re.findall(r"\d+|(?<![^\W_])\w\b", level.casefold())
