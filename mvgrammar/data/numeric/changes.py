"""The one warning that tells all that a fit left out or filled, and the refusals on the way."""

from collections.abc import Hashable, Sequence
from itertools import compress

from mvgrammar.data.arrays import Bools
from mvgrammar.data.errors import DataError, count, listing, warn


class Changes:
    def __init__(self) -> None:
        self._told: list[str] = []

    def empty(self, names: Sequence[Hashable], flags: Bools) -> None:
        if flags.all():
            raise DataError(f"There are no values in {listing(names)}.")
        self._columns(names, flags, "empty")

    def constant(self, names: Sequence[Hashable], flags: Bools) -> None:
        if flags.all():
            raise DataError(f"There is no variation: every row has the same {listing(names)}.")
        self._columns(names, flags, "constant")

    def _columns(self, names: Sequence[Hashable], flags: Bools, adjective: str) -> None:
        if lost := list(compress(names, flags)):
            self._told.append(
                f"left out {count(len(lost), f'{adjective} column')} ({listing(lost)})"
            )

    def filled(
        self, gaps: int, names: Sequence[Hashable], infinite: bool, how: str = "with the mean"
    ) -> None:
        values = count(gaps, f"{_gap(infinite)} value")
        self._told.append(f"filled {values} {how} (in {listing(names)})")

    def dropped(self, lost: int, rows: int, names: Sequence[Hashable], infinite: bool) -> None:
        self._told.append(
            f"left out {lost:,} of {rows:,} rows with {_gap(infinite)} values (in {listing(names)})"
        )

    def tell(self) -> None:
        if message := "; ".join(self._told):
            warn(f"{message[0].upper()}{message[1:]}.")


def _gap(infinite: bool) -> str:
    return "missing or infinite" if infinite else "missing"


def check_rows(rows: int, least: int) -> None:
    if rows < least:
        raise DataError(f"The table has {count(rows, 'row')}; at least {least} needed.")


def check_usable(rows: int, least: int) -> None:
    if rows < least:
        raise DataError(
            f"The table has {count(rows, 'row')} with a weight and no missing values; at least "
            f"{least} needed. Leave out the columns that lack the most, or pass missing='mean'."
        )
