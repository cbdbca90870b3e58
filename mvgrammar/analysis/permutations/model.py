"""The linear model behind every test: variation shared out among terms, in their order."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.permutations.shuffling import Permutations, is_nested
from mvgrammar.analysis.permutations.terms import Term, check_aliased
from mvgrammar.analysis.permutations.units import WholeUnits, within_units
from mvgrammar.analysis.permutations.variation import Variation
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, check_choice, listing, quote, warn
from mvgrammar.data.labels import label_index

TermOrder: TypeAlias = Literal["sequential", "marginal"]

_ALIASED = 1e-7  # the tolerance of R's lm
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Model:
    """The first terms are `given`: taken out, and not tested. Rows count by their `weights`.

    A `marginal` model tests each term after all the others.
    """

    variation: Variation
    terms: Sequence[Term]
    weights: Floats
    given: int = 0
    marginal: bool = False

    def testing(self, terms: TermOrder, unit: Hashable | None) -> "Model":
        """The model for the test that a user chose."""
        check_choice("terms", terms, ("sequential", "marginal"))
        if unit is not None and any(unit in {t.name, *t.parts} for t in self.terms):
            raise DataError(f"unit={quote(unit)} can't also be a term. Leave it out of the terms.")
        return replace(self, marginal=terms == "marginal")

    def table(
        self, test: str, permutations: Permutations, *, of_residuals: bool = False
    ) -> pd.DataFrame:
        """The analysis of variance, under the name of a `test`.

        What is permuted is the variation that the given terms leave or, `of_residuals`, that all
        of them leave.
        """
        total = float(self.variation.of_rows.sum())
        n = len(self.weights)
        if not self._tested:
            raise DataError("Every term is within a given interaction. Use terms='sequential'.")
        self._check_aliased()
        if self._df[-1] < 1:
            raise DataError(
                f"{listing(term.name for term in self.terms)} fit the {n:,} rows exactly, which "
                "leaves nothing to test them against. Use fewer terms, or lump rare levels."
            )
        if not total > 0:
            raise DataError("There is no variation to test: all the rows are alike.")

        adjusted = self._without(range(self.given))
        [sums] = self._sums(adjusted, np.arange(n)[None])
        f = self.f(adjusted)
        p = self._p_values(f, permutations, range(len(self.terms) if of_residuals else self.given))
        names = [*(term.name for term in self._tested), "Residual", "Total"]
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
                "p_value": [*p, np.nan, np.nan],
            }
        )
        table.attrs = {"test": test, "permutations": int(permutations.number)}
        return table

    def f(self, variation: Variation) -> Floats:
        """Each tested term's F ratio, for any variation of these rows."""
        return np.asarray(self._ratios(variation, np.arange(len(self.weights))[None])[0])

    def _ratios(self, variation: Variation, orders: Ints, rest: Variation | None = None) -> Floats:
        """The residual may be that of another variation, the `rest`."""
        squares = self._sums(variation, orders) / self._df
        if rest is not None:
            squares[:, -1] = self._sums(rest, orders)[:, -1] / self._df[-1]
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(squares[:, :-1] == 0, 0, squares[:, :-1] / squares[:, -1:])

    @cached_property
    def _tested(self) -> list[Term]:
        """A term within an interaction has no marginal test, as that would depend on its coding."""
        covering = self.terms if self.marginal else ()
        return [term for term in self.terms[self.given :] if not any(map(term.is_within, covering))]

    @cached_property
    def _each_last(self) -> list["Model"]:
        """For each marginal test, the model that ends with its term."""
        return [
            replace(self, terms=[*(t for t in self.terms if t is not term), term], marginal=False)
            for term in self._tested
        ]

    def _check_aliased(self) -> None:
        if self.marginal:
            for model in self._each_last:
                *others, term = model.terms
                check_aliased(term, others, model._df[-2], "use terms='sequential'")
            return
        for k, term in enumerate(self.terms):
            check_aliased(term, self.terms[:k], self._blocks[1 + k].shape[1], "put it first")

    @cached_property
    def _df(self) -> list[int]:
        """The degrees of freedom of each tested term, and then of the residual."""
        if self.marginal:
            return [*(model._df[-2] for model in self._each_last), self._each_last[0]._df[-1]]
        sizes = [block.shape[1] for block in self._blocks]
        return [*sizes[1 + self.given :], len(self.weights) - sum(sizes)]

    @cached_property
    def _root(self) -> Floats:
        return np.asarray(np.sqrt(self.weights / self.weights.sum())[:, None])

    @cached_property
    def _blocks(self) -> list[Floats]:
        """Orthonormal columns for the mean, and for what each term adds to those before it."""
        blocks = [self._root]
        for term in self.terms:
            known = np.hstack(blocks)
            added = standardized(term.columns, self.weights, True)[0][:] * self._root
            for _ in range(2):  # the second pass takes out the rounding of the first
                added -= known @ (known.T @ added)
            vectors, sizes, _ = np.linalg.svd(added, full_matrices=False)
            blocks.append(vectors[:, sizes > _ALIASED])
        return blocks

    @cached_property
    def _design(self) -> Floats:
        return np.hstack([term.columns for term in self.terms])

    @property
    def ranking(self) -> Ints:
        """The rows in an order of their own. Single precision hides the order of the sums."""
        sizes = self.variation.of_rows
        return np.lexsort([*self._design.T, (sizes / sizes.max() + 1).astype(np.float32)])

    def _without(self, places: Sequence[int]) -> Variation:
        """The variation that the terms at these places leave."""
        blocks = [self._blocks[1 + k] for k in places]
        return self.variation.without(np.hstack(blocks)) if blocks else self.variation

    def _sums(self, variation: Variation, orders: Ints) -> Floats:
        """For each order of the terms' rows, the tested sums of squares and then the residual."""
        if self.marginal:
            found = [model._sums(variation, orders) for model in self._each_last]
            return np.column_stack([*(sums[:, -2] for sums in found), found[0][:, -1]])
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
        ends = np.cumsum([block.shape[1] for block in self._blocks[:-1]]) - 1
        total = variation.of_rows.sum()
        terms = [part.sum(axis=1) for part in np.hsplit(along, ends)[1 + self.given :]]
        sums = np.column_stack([*terms, total - along.sum(axis=1)])
        return np.where(np.abs(sums) > _ROUNDING * total, sums, 0)

    def _p_values(self, f: Floats, permutations: Permutations, held: Sequence[int]) -> Floats:
        """From permuting what the terms at the places `held` leave; NaN where that does nothing."""
        tested, schemes = self._tested, self._schemes(permutations, held)
        fixed = [
            term.name
            for permuter, terms, _ in schemes
            for term in terms
            if permuter.distinct(term.columns) == 1
        ]
        limit, way_out = "within strata", "Leave out strata, or test a table with a row per stratum"
        if permutations.units is not None:
            limit, way_out = "of like units", "Test a table with a row per unit"
        reason = f"{listing(fixed)} can't be tested: no permutation {limit} changes it."
        if len(fixed) == len(tested):
            raise DataError(f"{reason} {way_out}.")
        if fixed:
            warn(f"{reason} Its p_value is missing.")
        p, breadth = np.full(len(f), np.nan), len(self.weights) - self._df[-1]
        for permuter, terms, ratios in schemes:
            if (distinct := permuter.distinct(self._design)) <= permuter.number:
                warn(
                    f"The rows have only {distinct:,} distinct permutations for "
                    f"{listing(term.name for term in terms)}, so a p-value can't fall much below "
                    f"{1 / distinct:.2g}, however large the effect. Only more rows would help."
                )
            found = permuter.p_values(f, ratios, self.ranking, breadth)
            p = np.where([term in terms and term.name not in fixed for term in tested], found, p)
        return p

    def _schemes(
        self, permutations: Permutations, held: Sequence[int]
    ) -> list[tuple[Permutations, list[Term], Callable[[Ints], Floats]]]:
        """Each way to permute, the terms that it tests, and their F ratios in any orders."""
        if (units := permutations.units) is None:
            return [(permutations, self._tested, partial(self._ratios, self._without(held)))]
        varying = [term for term in self.terms if not is_nested(units, term.columns)]
        within = whole = within_units(permutations)
        if any(term not in varying for term in self._tested):
            whole = WholeUnits.of(permutations, self._design, self.ranking)
        visits = [term for term in varying if not term.parts]
        return [
            (
                within if term in varying else whole,
                [term],
                partial(self._ratios_beside, term, visits, held),
            )
            for term in self._tested
        ]

    def _ratios_beside(
        self, term: Term, visits: list[Term], held: Sequence[int], orders: Ints
    ) -> Floats:
        """For a term's test beside the effects of visits, which would pass for noise if permuted.

        They are taken out of the residual, and out of the term's own sum if they come before it.
        """
        model = self._each_last[self._tested.index(term)] if self.marginal else self
        others = {model.terms.index(visit) for visit in visits if visit is not term}
        earlier = {k for k in others if k < model.terms.index(term)}
        rest = model._without(sorted({*held, *others})) if others != earlier else None
        return self._ratios(model._without(sorted({*held, *earlier})), orders, rest)
