"""The rows, terms and variation that a test of groups starts from."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.families.proximities import (
    MOST_PAIRED,
    Proximities,
    inner_products,
    proximities,
)
from mvgrammar.analysis.permutations.interactions import Parts, columns_in, terms_in
from mvgrammar.analysis.permutations.terms import sorted_levels
from mvgrammar.analysis.permutations.variation import (
    InnerProducts,
    Variation,
    variation_of,
)
from mvgrammar.data.arrays import Ints, Table
from mvgrammar.data.errors import DataError, listing, quote
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.numeric.transforms import DataTransform
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, names_in


@dataclass(frozen=True, eq=False)
class Study:
    """The rows that have all their values, their terms, and how they vary."""

    rows: Rows
    terms: Parts
    columns: dict[Hashable, "pd.Series[Any]"]
    variation: Variation

    @classmethod
    def of(
        cls,
        data: Table,
        by: Any,
        strata: Hashable | None,
        columns: Any,
        distances: Any,
        metric: str,
        transform: DataTransform,
        missing: Missing,
        unit: Hashable | None = None,
    ) -> Self:
        frame = as_frame(data)
        terms = terms_in(frame, by, "by")
        names = columns_in(terms)
        needs = list(names)
        for argument, name in {"strata": strata, "unit": unit}.items():
            needs += [] if name is None else names_in(frame, [name], argument)
        if columns is not None and (both := [n for n in names_in(frame, columns) if n in needs]):
            raise DataError(f"{listing(both)} can't be in both columns and by, strata or unit.")
        if distances is not None and metric != "euclidean":
            raise DataError(f"metric={quote(metric)} computes distances, and these are given.")
        source = proximities(
            frame,
            columns,
            distances,
            scale=False,
            metric=metric,
            missing=missing,
            allow_missing=False,
            transform=transform,
            needs=list(dict.fromkeys(needs)),
        )
        described = {name: source.rows.series(name, "by") for name in names}
        return cls(source.rows, terms, described, _variation(source))

    def groups(self) -> Ints:
        """Each row's combination of levels."""
        if crossed := [name for name, parts in self.terms.items() if len(parts) > 1]:
            raise DataError(
                f"by={listing(crossed)} is an interaction, which only permanova tests. Name its "
                "columns: the groups are then their combinations."
            )
        levels = np.column_stack([sorted_levels(series)[0] for series in self.columns.values()])
        return np.asarray(np.unique(levels, axis=0, return_inverse=True)[1].ravel())


def _variation(source: Proximities) -> Variation:
    if source.values is not None and source.metric == "euclidean":
        return variation_of(source.values)
    if len(source.rows) > MOST_PAIRED:
        raise DataError(
            f"{len(source.rows):,} rows are past the limit of {MOST_PAIRED:,} for a table of all "
            "pairs. Take a sample, or use metric='euclidean' after transform='hellinger'."
        )
    return InnerProducts(inner_products(source.distances))
