"""A SciPy sparse matrix as the numbers that a fit works on. Its rows and columns are numbered."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.errors import DataError, count
from mvgrammar.data.numeric.changes import Changes, check_rows
from mvgrammar.data.numeric.constants import are_alike
from mvgrammar.data.numeric.transforms import DataTransform
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import names_in
from mvgrammar.data.weights import row_weights, variable_weights

Sparse: TypeAlias = Any  # SciPy's csr_array, which isn't imported until one is given

_BLOCK_VALUES = 1_000_000


def is_sparse(data: Table) -> bool:
    return any(kind.__module__.startswith("scipy.sparse") for kind in type(data).__mro__)


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """As `NumericMatrix`. The `values` may be the user's own memory, and are never written to."""

    values: Sparse
    rows: Rows
    weights: Floats
    column_weights: Floats

    @classmethod
    def of(cls, data: Table, columns: Any, weights: Any = None, column_weights: Any = None) -> Self:
        values = compressed(data)
        n, p = values.shape
        check_rows(n, 2)
        names: list[Any] = list(range(p))
        if columns is not None:
            names = names_in(pd.DataFrame(np.empty((0, p))), columns)
            values = values[:, names]
        if not np.isfinite(values.data.sum()):
            raise DataError(
                f"The sparse matrix has {count(int((~np.isfinite(values.data)).sum()), 'value')} "
                "missing or infinite. Replace them, or leave out their rows, before the fit."
            )
        rows = Rows.of(pd.DataFrame(index=pd.RangeIndex(n)), analysed=tuple(names))
        given = row_weights(rows.table, weights)
        counted = np.ones(n) if given is None else given
        check_rows(int(np.count_nonzero(counted)), 2)
        return cls(values, rows, counted, variable_weights(names, column_weights))

    def with_columns(self, keep: Bools) -> Self:
        if keep.all():
            return self
        names = tuple(self.rows.analysed[j] for j in np.flatnonzero(keep))
        rows, weights = replace(self.rows, analysed=names), self.column_weights[keep]
        return replace(self, values=self.values[:, keep], rows=rows, column_weights=weights)

    def first(self, flags: Bools) -> tuple[float, Any, int]:
        """The value, the column and the row of the first stored value that is flagged."""
        place, values = int(flags.argmax()), self.values
        row = int(np.searchsorted(values.indptr, place, side="right")) - 1
        return values.data[place], self.rows.analysed[values.indices[place]], row

    def transformed(self, transform: DataTransform) -> Self:
        if not transform:
            return self
        if not transform.keeps_zeros:
            raise DataError(
                f"transform={transform.name!r} would fill in all the zeros of a sparse matrix. "
                "Use 'log1p', or pass data.toarray()."
            )
        transform.check_weights(self.column_weights)
        if (bad := transform.is_undefined(self.values.data)).any():
            raise transform.refusal(*self.first(bad))
        values = self.values
        if transform.of_rows:
            transform.warn_of_empty(np.flatnonzero((totals := values.sum(axis=1)) == 0))
            values = rows_over(values, totals)
        return replace(self, values=with_values(values, transform.of_each(values.data)))

    def varying(self) -> Self:
        """Without its constant columns, of which a warning tells."""
        values = self.values if self.weights.all() else self.values[self.weights > 0]
        # Only a column with no zeros, or with nothing else, can be constant.
        filled = np.zeros(values.shape[1], np.intp)
        for _, block in row_blocks(values):
            filled += np.bincount(block.indices[block.data != 0], minlength=len(filled))
        constant, full = filled == 0, filled == values.shape[0]
        if full.any():
            dense = values[:, full].toarray()
            constant[full] = are_alike(dense.min(axis=0), dense.max(axis=0))
        changes = Changes()
        changes.constant(self.rows.analysed, constant)
        changes.tell()
        return self.with_columns(~constant)


def compressed(data: Table) -> Sparse:
    """Any sparse matrix as rows of floats, with each cell stored once."""
    from scipy.sparse import csr_array

    if data.ndim != 2 or data.dtype.kind not in "iufb":
        raise DataError(
            f"A sparse matrix must be a table of real numbers, not {data.ndim}-D {data.dtype}."
        )
    values = csr_array(data, dtype=float)
    if not values.has_canonical_format:
        values = values.copy()
        values.sum_duplicates()
    return values


def with_values(matrix: Sparse, values: Floats) -> Sparse:
    """Other values in the same cells."""
    return _sharing(type(matrix)(matrix.shape), values, matrix.indices, matrix.indptr)


def rows_over(matrix: Sparse, totals: Floats) -> Sparse:
    """Each row over its total, unless that is zero."""
    values = np.repeat(np.where(totals > 0, totals, 1), np.diff(matrix.indptr))
    return with_values(matrix, np.divide(matrix.data, values, out=values))


def row_blocks(matrix: Sparse) -> Iterator[tuple[slice, Sparse]]:
    """Some rows at a time, so that no step needs memory the size of the matrix."""
    size = max(1, _BLOCK_VALUES * matrix.shape[0] // max(matrix.nnz, 1))
    for start in range(0, matrix.shape[0], size):
        starts = matrix.indptr[start : start + size + 1]
        stored, shape = slice(starts[0], starts[-1]), (len(starts) - 1, matrix.shape[1])
        parts = matrix.data[stored], matrix.indices[stored], starts - starts[0]
        yield slice(start, start + size), _sharing(type(matrix)(shape), *parts)


def transposed(matrix: Sparse) -> Sparse:
    empty = type(matrix)(matrix.shape).T
    return _sharing(empty, matrix.data, matrix.indices, matrix.indptr)


def _sharing(empty: Sparse, values: Floats, indices: Any, starts: Any) -> Sparse:
    """An empty matrix filled with these arrays. SciPy's constructor would copy parts of arrays."""
    empty.data, empty.indices, empty.indptr = values, indices, starts
    return empty


def dense_frames(data: Table) -> Iterator[pd.DataFrame]:
    """A sparse matrix as tables of a few rows each."""
    values = compressed(data)
    size = max(1, _BLOCK_VALUES // max(values.shape[1], 1))
    for start in range(0, max(values.shape[0], 1), size):
        block = values[start : start + size].toarray()
        yield pd.DataFrame(block, pd.RangeIndex(start, start + len(block)))
