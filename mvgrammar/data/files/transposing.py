"""Tables with a sample in each column, turned so that each is a row."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from mvgrammar.data.errors import DataError, listing, quote, warn
from mvgrammar.data.files.grid import Body, TextGrid
from mvgrammar.data.files.header import SAMPLE_ROWS, numbers_and_words
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.inference import row_index, typed_table
from mvgrammar.data.files.limits import check_shape
from mvgrammar.data.files.outline import column_names
from mvgrammar.data.files.spellings import TOTAL
from mvgrammar.data.text import text_of


def transposed_body(body: Body, hints: Hints) -> pd.DataFrame:
    """The cells are turned before they are typed, since each row may be of its own kind."""
    grid, columns = body.grid, dict(cast("dict[str, int]", body.columns))
    numbers, words = numbers_and_words(grid, grid.at[:SAMPLE_ROWS, list(columns.values())])
    if not len(grid):
        raise DataError("it has no rows to transpose.")
    names, first = body.row_names, next(iter(columns), "")
    # Row numbers name the variables only if nothing else does.
    if columns and (
        names is None or (isinstance(row_index(names), pd.RangeIndex) and words[:, 0].all())
    ):
        if numbers[:, 0].all() and first not in body.text:
            _warn_of_numbers(first)
        names, numbers, words = grid.column(columns.pop(first)), numbers[:, 1:], words[:, 1:]
    # Among amounts, a column of words describes the variables, as a taxonomy does.
    amounts = numbers.any(axis=1)
    worded = words[amounts].sum(axis=0) > numbers[amounts].sum(axis=0)
    samples = _samples(list(columns), worded & (amounts.sum() > len(numbers) / 2))
    check_shape(len(samples), len(grid))
    variables = column_names(cast(Any, names).to_pylist())
    turned = _turned(grid, [columns[name] for name in samples])
    table = typed_table(Body(turned, {name: at for at, name in enumerate(variables)}), hints)
    return table if hints.header_row == 0 else table.set_axis(samples)


def transposed_table(table: pd.DataFrame) -> pd.DataFrame:
    """For a file whose columns have their types, of which only numbers can share a column."""
    if isinstance(table.index, pd.RangeIndex) and table.shape[1]:
        if table.dtypes.iloc[0].kind in "iuf":
            _warn_of_numbers(table.columns[0])
        table = table.set_index(table.columns[0])
    samples = _samples(list(table), [dtype.kind not in "iuf" for dtype in table.dtypes])
    check_shape(len(samples), len(table))
    values = table[samples].to_numpy(float, na_value=np.nan)
    return pd.DataFrame(values.T, samples, column_names([text_of(name) for name in table.index]))


def _samples(names: Sequence[Any], worded: Any) -> list[Any]:
    left = [name for name, out in zip(names, worded, strict=True) if out or _is_total(name)]
    if len(left) == len(names):
        raise DataError("transpose=True needs a column of names, and then a column a sample.")
    if left:
        warn(
            f"Left out {listing(left)}: words or totals, which describe the variables and are no "
            "samples. They are there when the file is read as it stands."
        )
    return [name for name in names if name not in left]


def _is_total(name: object) -> bool:
    return bool(TOTAL.fullmatch(str(name)))


def _warn_of_numbers(name: object) -> None:
    warn(
        f"Took the numbers in {quote(name)} for the variables' names. If that column is a sample, "
        "put a column of names before it."
    )


def _turned(grid: TextGrid, positions: list[int]) -> TextGrid:
    return replace(
        grid,
        at=np.asfortranarray(grid.at[:, positions].T),
        lines=np.array(positions) + 1,
        lengths=np.full(len(positions), len(grid)),
        unit="the file's column",
    )
