"""What the user says about a file, where its content leaves something open."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from mvgrammar.data.errors import DataError, check_choice, check_whole, quote
from mvgrammar.data.tables import names_in


@dataclass(frozen=True)
class Hints:
    """The arguments of `read`, checked."""

    sheet: str | int | None
    header_row: int | None
    separator: str | None
    decimal: str | None
    dates: str | None
    encoding: str | None
    text: Any
    labels: bool | None = None
    transpose: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.text, Iterator):  # it is read more than once
            object.__setattr__(self, "text", list(self.text))
        if self.header_row is not None:
            check_whole("header_row", self.header_row, 0)
        if self.decimal is not None:
            check_choice("decimal", self.decimal, (".", ","))
        if self.dates is not None:
            check_choice("dates", self.dates, ("day-first", "month-first"))
        if self.separator is not None and not _is_separator(self.separator):
            raise DataError(f"separator={quote(self.separator)} must be one character, as ';' is.")
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise DataError(
                    f"encoding={quote(self.encoding)} is not known. Try 'utf-8' or 'cp1252'."
                ) from None

    def text_columns(self, names: Iterable[str]) -> set[Hashable]:
        """Those of a table's columns that must stay text."""
        if self.text is None:
            return set()
        return set(names_in(pd.DataFrame(columns=list(names)), self.text, "text"))

    def allow(self, kind: str, *names: str) -> None:
        """Refuse the hints that would have no effect on this kind of file."""
        for name, value in vars(self).items():
            if value is not None and name not in (*names, "transpose"):
                raise DataError(f"{name}={quote(value)} doesn't apply to {kind}. Leave it out.")


def _is_separator(value: object) -> bool:
    return isinstance(value, str) and len(value) == 1 and value not in '"\r\n'
