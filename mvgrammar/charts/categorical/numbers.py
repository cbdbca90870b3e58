"""The numbers printed on bars, tiles and strata."""

from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.charts.categorical.counts import count_texts, share_texts
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.errors import check_choice
from mvgrammar.layout.text import line_height, text_width
from mvgrammar.render.figure import Page
from mvgrammar.settings.theme import theme

Kind: TypeAlias = Literal["count", "percent"]
Numbering: TypeAlias = Kind | bool | None


@dataclass(frozen=True)
class Numbers:
    """Counts, percentages, or with no `kind` nothing."""

    kind: Kind | None

    @classmethod
    def asked(cls, numbers: Numbering, usual: Kind) -> Self:
        check_choice("numbers", numbers, ("count", "percent", True, False, None))
        return cls(numbers if isinstance(numbers, str) else usual if numbers else None)

    def __bool__(self) -> bool:
        return self.kind is not None

    def texts(self, cells: Cells, counts: Floats, shares: Floats | None = None) -> list[str]:
        """How these counts read. Their `shares` are by default of all the cells."""
        if self.kind == "percent":
            return share_texts(counts / cells.total if shares is None else shares, decimals=0)
        return count_texts(cells, counts) if self else [""] * len(counts)

    def notes(self, page: Page) -> list[str]:
        """For a chart whose percentages are of all its cells."""
        whole = "the total" if page.facets is None else "each panel's total"
        return [f"Percentages are of {whole}."] if self.kind == "percent" else []


def fitting(texts: list[str], width: ArrayLike, height: ArrayLike) -> Bools:
    """Which numbers fit in boxes of these pixels. The others are left to tooltips."""
    widths = np.array([text_width(text, theme.small) for text in texts])
    return np.asarray(
        (widths > 0) & (widths + 4 <= width) & (line_height(theme.small) - 1 <= np.asarray(height))
    )
