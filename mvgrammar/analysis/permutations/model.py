"""The linear model behind every test: variation shared out among terms, in their order."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.analysis.permutations.terms import Term
from mvgrammar.analysis.permutations.variation import Variation
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.labels import label_index

_ALIASED = 1e-7  # the tolerance of R's lm
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Model:
    """The first terms are `given`: taken out, and not tested. Rows count by their `weights`."""

    variation: Variation
    terms: Sequence[Term]
    weights: Floats
    given: int = 0

    def table(
        self, test: str, permutations: Permutations, *, of_residuals: bool = False
    ) -> pd.DataFrame:
        """The analysis of variance, under the name of a `test`.

        What is permuted is the variation that the given terms leave or, `of_residuals`, that all
        of them leave.
        """
        total = float(self.variation.of_rows.sum())
        n, residual_df = len(self.weights), self._df[-1]
        if residual_df < 1:
            raise DataError(
                f"{listing(term.name for term in self.terms)} fit the {n:,} rows exactly, which "
                "leaves nothing to test them against. Use fewer terms, or lump rare levels."
            )
        if not total > 0:
            raise DataError("There is no variation to test: all the rows are alike.")

        adjusted = self._without(self.given)
        null = self._without(len(self.terms)) if of_residuals else adjusted
        permutable = self._permutable_terms(permutations)
        [sums] = self._sums(adjusted, np.arange(n)[None])
        f = self.f(adjusted)
        p = permutations.p_values(f, partial(self._ratios, null), self.ranking, n - residual_df)
        names = [*(term.name for term in self.terms[self.given :]), "Residual", "Total"]
        if negative := [name for name, part in zip(names, sums, strict=False) if part < 0]:
            warn(
                f"The sum of squares of {listing(negative)} is negative, as these distances have "
                "negative eigenvalues. Their square roots usually have none: pass those instead."
            )
        table = pd.DataFrame(
            {
                "term": label_index(names),
                "df": [*self._df, n - 1],
                "sum_of_squares": [*sums, total],
                "r_squared": np.append(sums, total) / total,
                "f": [*f, np.nan, np.nan],
                "p_value": [*np.where(permutable, p, np.nan), np.nan, np.nan],
            }
        )
        table.attrs = {"test": test, "permutations": int(permutations.number)}
        return table

    def f(self, variation: Variation) -> Floats:
        """Each tested term's F ratio, for any variation of these rows."""
        return np.asarray(self._ratios(variation, np.arange(len(self.weights))[None])[0])

    def _ratios(self, variation: Variation, orders: Ints) -> Floats:
        squares = self._sums(variation, orders) / self._df
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(squares[:, :-1] == 0, 0, squares[:, :-1] / squares[:, -1:])

    @cached_property
    def _df(self) -> list[int]:
        """The degrees of freedom of each tested term, and then of the residual."""
        sizes = [block.shape[1] for block in self._blocks]
        return [*sizes[1 + self.given :], len(self.weights) - sum(sizes)]

    @cached_property
    def _root(self) -> Floats:
        return np.asarray(np.sqrt(self.weights / self.weights.sum())[:, None])

    @cached_property
    def _blocks(self) -> list[Floats]:
        """Orthonormal columns for the mean, and for what each term adds to those before it."""
        blocks = [self._root]
        for k, term in enumerate(self.terms):
            known = np.hstack(blocks)
            added = standardized(term.columns, self.weights, True)[0][:] * self._root
            for _ in range(2):  # the second pass takes out the rounding of the first
                added -= known @ (known.T @ added)
            vectors, sizes, _ = np.linalg.svd(added, full_matrices=False)
            blocks.append(vectors[:, sizes > _ALIASED])
            _check_aliased(term, self.terms[:k], blocks[-1].shape[1])
        return blocks

    @cached_property
    def _design(self) -> Floats:
        return np.hstack([term.columns for term in self.terms])

    @property
    def ranking(self) -> Ints:
        """The rows in an order of their own. Single precision hides the order of the sums."""
        sizes = self.variation.of_rows
        return np.lexsort([*self._design.T, (sizes / sizes.max() + 1).astype(np.float32)])

    def _without(self, terms: int) -> Variation:
        """The variation that the first few terms leave."""
        blocks = self._blocks[1 : 1 + terms]
        return self.variation.without(np.hstack(blocks)) if terms else self.variation

    def _sums(self, variation: Variation, orders: Ints) -> Floats:
        """For each order of the terms' rows, the tested sums of squares and then the residual."""
        basis = np.hstack(self._blocks)
        if np.ptp(self.weights) <= _ROUNDING * self.weights.max():
            directions = basis[:, 1:].take(orders.T, axis=0)
        else:
            # Weights and given terms stay with the responses, and only what the others add to
            # them moves (ter Braak and te Beest, 2022). So each order needs a new basis.
            moved = (basis / self._root)[orders] * self._root
            held = sum(block.shape[1] for block in self._blocks[: 1 + self.given])
            moved[:, :, :held] = basis[:, :held]
            directions = np.linalg.qr(moved)[0][:, :, 1:].transpose(1, 0, 2)
        along = variation.along(directions.reshape(len(basis), -1)).reshape(len(orders), -1)
        starts = np.cumsum([block.shape[1] for block in self._blocks[:-1]]) - 1
        total = variation.of_rows.sum()
        terms = np.add.reduceat(along, starts, axis=1)[:, self.given :]
        sums = np.column_stack([terms, total - along.sum(axis=1)])
        return np.where(np.abs(sums) > _ROUNDING * total, sums, 0)

    def _permutable_terms(self, permutations: Permutations) -> Bools:
        """Which tested terms the permutations can change, with a message if they do too little."""
        tested = self.terms[self.given :]
        fixed = [term.name for term in tested if permutations.distinct(term.columns) == 1]
        reason = f"{listing(fixed)} can't be tested: no permutation within strata changes it."
        if len(fixed) == len(tested):
            raise DataError(f"{reason} Leave out strata, or test a table with a row per stratum.")
        if fixed:
            warn(f"{reason} Its p_value is missing.")
        if (distinct := permutations.distinct(self._design)) <= permutations.number:
            warn(
                f"The rows have only {distinct:,} distinct permutations for "
                f"{listing(term.name for term in tested)}, so a p-value can't fall much below "
                f"{1 / distinct:.2g}, however large the effect. Only more rows would help."
            )
        return np.array([term.name not in fixed for term in tested])


def _check_aliased(term: Term, earlier: Sequence[Term], df: int) -> None:
    before = listing(other.name for other in earlier)
    if not df:
        raise DataError(
            f"{quote(term.name)} is aliased: it follows from {before}, and so has nothing left to "
            "explain. Leave it out, or put it first."
        )
    if df < term.columns.shape[1]:
        warn(
            f"{quote(term.name)} is partly aliased with {before}, as a nested term is, so it adds "
            f"{count(df, 'degree')} of freedom and not {term.columns.shape[1]:,}."
        )
