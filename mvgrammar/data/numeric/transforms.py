"""What is done to amounts before they are analysed: logs, roots, and shares of a row's total."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import (
    DataError,
    check_choice,
    check_number,
    check_switch,
    count,
    listing,
    quote,
    warn,
)
from mvgrammar.data.formats import Note
from mvgrammar.data.numeric.blocks import Blocks, blocks, gathered, mapped

TransformName: TypeAlias = Literal["log", "log1p", "sqrt", "proportion", "hellinger", "clr"]

_TITLES = {
    "log": "log(value)",
    "log1p": "log(1 + value)",
    "sqrt": "√value",
    "proportion": "Share of row total",
    "hellinger": "√(share of row total)",
    "clr": "Centred log ratio",
}
_LOGS = ("log", "clr")


@dataclass(frozen=True)
class DataTransform:
    """One of vegan's ``decostand`` methods, or none. Missing values stay missing."""

    name: TransformName | None = None
    pseudocount: float | None = None

    def __post_init__(self) -> None:
        check_choice("transform", self.name, (*_TITLES, None))
        if self.pseudocount is not None:
            check_number("pseudocount", self.pseudocount, 0)
            if self.name not in _LOGS:
                raise DataError(
                    f"pseudocount={quote(self.pseudocount)} is added before a log, so it needs "
                    f"transform='log' or 'clr', not {quote(self.name)}. Leave it out."
                )

    def __bool__(self) -> bool:
        return self.name is not None

    @property
    def of_rows(self) -> bool:
        """Whether a value's result depends on the rest of its row."""
        return self.name in ("proportion", "hellinger", "clr")

    @property
    def keeps_zeros(self) -> bool:
        return self.name not in _LOGS

    @property
    def title(self) -> str:
        if self.name == "log" and self.pseudocount:
            return f"log({self.pseudocount:g} + value)"
        return _TITLES[self.name] if self.name else "Value"

    @property
    def notes(self) -> tuple[Note, ...]:
        """For under a map."""
        added = Note(", after adding {:g}", self.pseudocount) if self.pseudocount else ""
        return (Note("Transform: {}{}.", self.name, added),) if self else ()

    @property
    def steps(self) -> tuple[str, ...]:
        """For a fit's repr."""
        added = [f"plus {self.pseudocount:g}"] if self.pseudocount else []
        return (*added, str(self.name)) if self else ()

    def scales(self, scale: bool | None) -> bool:
        """The `scale` asked for or else the usual one. Shares of a row have one unit already."""
        check_switch("scale", scale)
        return not self.of_rows if scale is None else scale

    def applied(self, values: Blocks, names: Sequence[Hashable], labels: Any) -> Blocks:
        """The transformed table. Messages call its columns by `names` and its rows by `labels`."""
        if not self:
            return values
        for rows, block in blocks(values):
            if (bad := self.is_undefined(block)).any():
                row, column = np.argwhere(bad)[0].tolist()
                raise self.refusal(block[row, column], names[column], labels[rows.start + row])
        if self.of_rows and self.keeps_zeros:
            totals = gathered(values, lambda block: np.fmax.reduce(block, axis=1))
            self.warn_of_empty(labels[totals == 0])
        return mapped(values, self._computed)

    def applied_to_present(self, values: Floats, names: Sequence[Hashable], labels: Any) -> Floats:
        """As `applied`, for a table that keeps its incomplete rows."""
        if self.of_rows and len(partial := labels[np.isnan(values).any(axis=1)]):
            warn(
                f"transform={self.name!r} used only the values present in "
                f"{count(len(partial), 'row')} with missing values ({listing(partial)})."
            )
        return self.applied(values, names, labels)[:]

    def check_weights(self, column_weights: Floats) -> None:
        if self.of_rows and not column_weights.all():
            raise DataError(
                f"transform={self.name!r} uses whole rows, so a column of weight 0 would still "
                "shape the axes. Leave it out of columns, and use fit.add_variables."
            )

    def is_undefined(self, values: Floats) -> Any:
        if self.name in _LOGS:
            return values + (self.pseudocount or 0) <= 0
        return values <= -1 if self.name == "log1p" else values < 0

    def refusal(self, value: float, column: Hashable, row: Hashable) -> DataError:
        way_out = "It is for amounts, which aren't negative. Leave out that column."
        if value == 0:
            way_out = "Add a small amount to every value, as with pseudocount=1."
        return DataError(
            f"transform={self.name!r} is undefined for the {value:g} in column {quote(column)}, "
            f"row {quote(row)}. {way_out}"
        )

    def warn_of_empty(self, labels: Any) -> None:
        if len(labels):
            warn(
                f"transform={self.name!r} found no total to share out in "
                f"{count(len(labels), 'row')} of zeros ({listing(labels)}), and left the zeros."
            )

    def _computed(self, values: Floats) -> Floats:
        if self.name in _LOGS:
            values = np.log(values + (self.pseudocount or 0))
        if self.of_rows:
            totals = np.nansum(values, axis=1, keepdims=True)
            if self.name == "clr":
                present = np.sum(~np.isnan(values), axis=1, keepdims=True)
                return np.asarray(values - totals / np.maximum(present, 1))
            values = values / np.where(totals > 0, totals, 1)
        return self.of_each(values)

    def of_each(self, values: Floats) -> Floats:
        """The last step, which takes each value alone and leaves a zero as it is."""
        if self.name in ("sqrt", "hellinger"):
            return np.sqrt(values)
        return np.log1p(values) if self.name == "log1p" else values


NO_TRANSFORM = DataTransform()
