"""How counts and shares read: on bars, tiles and strata, and in their tooltips."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self, TypeAlias

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.errors import check_choice
from mvgrammar.data.formats import numeral
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.scale import Scale

Kind: TypeAlias = Literal["count", "percent"]
Numbering: TypeAlias = Kind | bool | None


@dataclass(frozen=True)
class Numbers:
    """Counts, percentages, or with no `kind` nothing. They are `usual` unless asked for by name."""

    kind: Kind | None
    usual: bool = True

    @classmethod
    def asked(cls, numbers: Numbering, usual: Kind) -> Self:
        check_choice("numbers", numbers, ("count", "percent", True, False, None))
        return cls(numbers, False) if isinstance(numbers, str) else cls(usual if numbers else None)

    def __bool__(self) -> bool:
        return self.kind is not None

    def texts(self, cells: Cells, counts: Floats, shares: Floats | None = None) -> list[str]:
        """How these counts read. Their `shares` are by default of all the cells."""
        if self.kind == "percent":
            return share_texts(counts / cells.total if shares is None else shares, decimals=0)
        return count_texts(cells.whole, counts) if self else [""] * len(counts)

    def scaled(self, scales: Scales, whole: bool, counts: Floats, shares: Floats) -> list[str]:
        """As `texts`, but in the format of the user's scale, if that has one."""
        if self.kind is None:
            return [""] * len(counts)
        if pattern := (column := scales.computed(self.kind, [])).scale.format:
            amounts = counts if self.kind == "count" else 100 * shares
            return replace(column, scale=Scale(format=pattern)).texts(amounts)
        return count_texts(whole, counts) if self.kind == "count" else share_texts(shares, 0)

    def left_out(self, things: str) -> list[str]:
        """The note for when some have no room for their numbers."""
        return [] if self.usual else [f"Some {things} are too small for their numbers."]

    def notes(self, faceted: bool) -> list[str]:
        """For a chart whose percentages are of all its cells."""
        whole = "each panel's total" if faceted else "the total"
        return [f"Percentages are of {whole}."] if self.kind == "percent" else []


def count_texts(whole: bool, counts: Floats) -> list[str]:
    """Counts in full, and sums of weights to three digits or more."""
    if whole:
        return [numeral(count, ",.0f") for count in counts]
    return [numeral(count, ",.0f" if 100 <= count < 1e12 else ".3g") for count in counts]


def share_texts(shares: Floats, decimals: int = 1) -> list[str]:
    """Percentages that read 0% and 100% only when they are."""
    least, pattern = 0.1 ** (decimals + 2), f".{decimals}%"

    def text(share: float) -> str:
        if 0 < share < least / 2:
            return f"<{numeral(least, pattern)}"
        if 1 - least / 2 <= share < 1 - 1e-12:
            return f">{numeral(1 - least, pattern)}"
        return "–" if np.isnan(share) else numeral(share, pattern)

    return [text(share) for share in shares]


def cell_tooltip(cells: Cells) -> list[tuple[Hashable, Any]]:
    """Each cell's levels, count and share of the total."""
    levels = zip(cells.variables, cells.codes.T, strict=True)
    return [
        *((variable.title, variable.texts(codes)) for variable, codes in levels),
        *amounts(cells, cells.counts),
    ]


def amounts(cells: Cells, counts: Floats) -> list[tuple[Hashable, Any]]:
    return [
        ("Count", count_texts(cells.whole, counts)),
        ("Share", share_texts(counts / cells.total)),
    ]


def titles(variables: Sequence[Variable]) -> str:
    """The variables in a sentence: "a, b and c"."""
    *others, last = (variable.title for variable in variables)
    return f"{', '.join(others)} and {last}" if others else last
