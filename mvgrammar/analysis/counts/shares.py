"""Each row's shares of its total, as of species in a sample."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.matrices import cell_values
from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, check_whole, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import OTHER


def shares(data: Table, columns: Any = None, *, top: int | None = 10) -> pd.DataFrame:
    """Divide each row by its total, and lump the minor columns: the table behind `composition`.

    The shares are those of vegan's ``decostand(x, "total")``.

    Parameters
    ----------
    data
        A table of amounts, such as counts of species by sample, or a 2-D array.
    columns
        The parts of the whole. By default all the numeric columns.
    top
        How many columns keep their name: those with the largest mean share. The others add up to
        ``"(other)"``. None keeps all.

    Returns
    -------
    pandas.DataFrame
        A row per row and part, on the input's index, with the columns that are no parts. Then
        ``variable``, largest first; its ``amount``; and its ``share``, from 0 to 1, which is NaN in
        a row of zeros.

    Examples
    --------
    >>> mv.shares(iris, top=2).head(3).round(2)
      species     variable  amount  share
    0  setosa  sepalLength     5.1   0.50
    0  setosa  petalLength     1.4   0.14
    0  setosa      (other)     3.7   0.36
    """
    frame = as_frame(data)
    if not len(frame):
        raise DataError("The table has no rows.")
    names, values, dtype = cell_values(frame, columns, [])
    parts = Parts.of(names, values, dtype, frame.index, top)
    others = frame.loc[:, [name not in set(names) for name in frame.columns]]
    for name in (name for name in ("variable", "amount", "share") if name in others):
        raise DataError(f"The column {quote(name)} is also one of the result. Rename it.")
    return others.iloc[np.repeat(np.arange(len(frame)), len(parts.names))].assign(
        variable=pd.Categorical.from_codes(
            np.tile(np.arange(len(parts.names)), len(frame)), label_index(parts.names)
        ),
        amount=parts.amounts.ravel(),
        share=parts.shares.ravel(),
    )


@dataclass(frozen=True, eq=False)
class Parts:
    """The `amounts` of the leading columns and of the rest. `whole` has all columns' shares."""

    names: list[Hashable]
    amounts: Floats
    whole: Floats

    @classmethod
    def of(
        cls,
        names: Sequence[Hashable],
        values: Floats,
        dtype: Any,
        labels: "pd.Index[Any]",
        top: int | None,
    ) -> Self:
        if top is not None:
            check_whole("top", top)
        if dtype is not None and dtype.categories.dtype.kind != "b":
            raise DataError(
                "Shares are of numbers, and these columns have levels. To count those, use mv.bars."
            )
        if negative := [names[k] for k in np.flatnonzero((values < 0).any(axis=0)).tolist()]:
            raise DataError(
                f"Shares need amounts of zero or more, and {listing(negative)} has negative "
                "values. Name the parts with columns=, or use the untransformed table."
            )
        if missing := int(np.isnan(values).sum()):
            warn(
                f"Took {count(missing, 'missing value')} for 0. To leave their rows out, "
                "drop them first."
            )
        values = np.nan_to_num(values)
        if (empty := ~values.any(axis=1)).all():
            raise DataError("Every row is all zeros, so there are no shares.")
        if empty.any():
            warn(
                f"Found {count(int(empty.sum()), 'row')} of all zeros, with no shares: "
                f"{listing(labels[np.flatnonzero(empty)])}."
            )
        whole = ratio(values, values.sum(axis=1, keepdims=True))
        order = np.argsort(-np.nanmean(whole, axis=0).round(12), kind="stable")
        kept, rest = order[:top], order[len(order[:top]) :]
        lumped = [values[:, rest].sum(axis=1)] if len(rest) else []
        return cls(
            [*(names[k] for k in kept), *[OTHER] * len(lumped)],
            np.column_stack([values[:, kept], *lumped]),
            whole,
        )

    @property
    def shares(self) -> Floats:
        return ratio(self.amounts, self.amounts.sum(axis=1, keepdims=True))
