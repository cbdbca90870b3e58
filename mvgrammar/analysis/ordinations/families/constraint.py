"""The predictors of a constrained ordination: RDA, its distance-based kin, and CCA."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain, compress
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.ordinations.results.projection import (
    Indicators,
    MixedProjection,
    Standardizer,
    multiplied,
)
from mvgrammar.analysis.ordinations.results.solution import Predictors, Solution
from mvgrammar.analysis.ordinations.results.tidy import observed_scores
from mvgrammar.analysis.ordinations.solvers.least_squares import (
    LeastSquares,
    independent,
    least_squares,
)
from mvgrammar.analysis.permutations.interactions import Parts, columns_in, products_of, terms_in
from mvgrammar.analysis.permutations.model import Model
from mvgrammar.analysis.permutations.terms import Term, check_aliased
from mvgrammar.analysis.permutations.variation import Variation
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.numeric.blocks import Blocks, whole
from mvgrammar.data.numeric.constants import is_constant
from mvgrammar.data.numeric.matrix import Missing, NumericMatrix, numeric_matrix
from mvgrammar.data.tables import names_in
from mvgrammar.data.text import text_of

MOST_TERMS = 2000
MOST_CELLS = 200_000_000


@dataclass(frozen=True, eq=False)
class ModelFormula:
    """A table's columns by their part. `matrix` has the responses, then the numeric terms."""

    matrix: NumericMatrix
    n_responses: int
    given: Parts
    predictors: Parts
    missing: Missing

    @classmethod
    def of(
        cls,
        frame: pd.DataFrame,
        responses: Any,
        predictors: Any,
        given: Any,
        missing: Missing,
        weights: Floats | None = None,
    ) -> Self:
        responses = [] if responses is None else names_in(frame, responses, "responses")
        predictors = terms_in(frame, predictors, "predictors")
        given = {} if given is None else terms_in(frame, given, "given")
        if both := [name for name in responses if name in columns_in(predictors)]:
            raise DataError(f"{listing(both)} can't be both a response and a predictor.")
        both = [name for name in given if name in predictors]
        if both := both or [name for name in columns_in(given) if name in responses]:
            raise DataError(f"{listing(both)} can't be both given and a response or a predictor.")
        terms = columns_in({**given, **predictors})
        factors = [name for name in terms if kind_of(frame[name]) == "category"]
        numeric = [name for name in terms if name not in factors]
        if empty := [n for n in [*responses, *terms] if len(frame) and frame[n].isna().all()]:
            raise DataError(f"There are no values in {listing(empty)}. Leave it out.")
        matrix = numeric_matrix(
            frame,
            responses + numeric,
            missing=missing,
            weights=weights,
            needs=factors,
            least_rows=3,
            may_be_none=True,
        )
        return cls(matrix, len(responses), given, predictors, missing)

    @property
    def responses(self) -> NumericMatrix:
        return self.matrix.with_columns(np.arange(len(self.matrix.names)) < self.n_responses)

    def with_rows(self, keep: Bools) -> Self:
        return replace(self, matrix=self.matrix.with_rows(keep))


@dataclass(frozen=True, eq=False)
class Constraint:
    """The terms as standardized columns `x`, of which the first few are `given`.

    New rows are read as `numbers` and then `dummies`, and each column of `x` is one of the
    `products` of those. `rounding` is their relative error. `terms` also have the columns that
    follow from earlier ones, which `x` leaves out.
    """

    formula: ModelFormula
    numbers: Standardizer
    dummies: Indicators
    products: list[tuple[int, ...]]
    terms: list[Term]
    x: Floats
    center: Floats
    scale: Floats
    weights: Floats
    given: int
    rounding: float

    @classmethod
    def of(cls, formula: ModelFormula, weights: Floats) -> Self:
        matrix, parts = formula.matrix, {**formula.given, **formula.predictors}
        numeric, columns = matrix.names[formula.n_responses :], columns_in(parts)
        numbers = matrix.values[:, formula.n_responses :]
        frame = matrix.rows.table.iloc[matrix.rows.kept]
        dummies = Indicators.of(frame, [name for name in columns if name not in numeric])
        sizes = dict.fromkeys(numeric, 1) | {n: len(found) for n, found in dummies.levels.items()}
        constant = [*compress(numeric, is_constant(numbers))]
        constant += [name for name in dummies.levels if sizes[name] < 2]
        refuse_constant([name for name in columns if name in constant])
        ends = zip(sizes, accumulate(sizes.values()), strict=True)
        places = {name: range(end - sizes[name], end) for name, end in ends}
        by_term = products_of(parts, places, dummies.levels, MOST_TERMS)
        products = list(chain(*by_term.values()))
        _check_size(len(frame), len(products))

        design = multiplied(np.hstack([numbers, dummies(frame)]), products)
        table, center, scale = standardized(design, weights, True)
        x, starts = whole(table), list(accumulate(map(len, by_term.values())))[:-1]
        terms = [
            Term(name, block, frozenset(parts[name] if len(parts[name]) > 1 else ()))
            for name, block in zip(parts, np.hsplit(x, starts), strict=True)
        ]
        kept = _unaliased(terms, x, weights)
        if not kept.all():
            x, center, scale = x[:, kept], center[kept], scale[kept]
            products = list(compress(products, kept))
        means = np.average(numbers, 0, matrix.weights) if formula.missing == "mean" else None
        read = Standardizer(numeric, np.zeros(len(numeric)), np.ones(len(numeric)), means)
        precision = np.pad(matrix.precision[formula.n_responses :], (0, len(dummies.names)))
        precision = np.array([precision[list(places)].sum() for places in products])
        precision = np.maximum(precision, 4 * np.finfo(float).eps)
        rounding = float((precision * np.hypot(center / scale, 1)).max())
        given = int(kept[: [0, *starts][len(formula.given)]].sum())
        return cls(
            formula, read, dummies, products, terms, x, center, scale, weights, given, rounding
        )

    @property
    def names(self) -> tuple[Hashable, ...]:
        names = (*self.numbers.names, *self.dummies.names)
        return tuple(
            " × ".join(text_of(names[j]) for j in places) if len(places) > 1 else names[places[0]]
            for places in self.products
        )

    def fit(self, responses: Blocks) -> LeastSquares:
        return least_squares(self.x, responses, self.weights, self.names, self.rounding)

    def partial(self, slopes: Floats) -> Floats:
        """The slopes that give only what the predictors add to the given terms."""
        predictor_slopes = slopes[self.given :]
        return np.vstack(
            [
                -(self._inverse_of_given @ self.x[:, self.given :]) @ predictor_slopes,
                predictor_slopes,
            ]
        )

    def without_given(self, values: Floats) -> Floats:
        return values - self.x[:, : self.given] @ (self._inverse_of_given @ values)

    @cached_property
    def _inverse_of_given(self) -> Floats:
        root = np.sqrt(self.weights)
        return np.asarray(np.linalg.pinv(self.x[:, : self.given] * root[:, None]) * root)

    def finished(
        self,
        solution: Solution,
        variation: Variation | None,
        to_scores: Floats,
        observed: Floats,
        p_values: Floats | None = None,
    ) -> Solution:
        """The solution with its predictors. `observed` are the scores of the responses.

        With no `variation`, there is no model to test by permutation.
        """
        formula, not_given = self.formula, slice(self.given, None)
        model = None
        if variation is not None:
            model = Model(variation, self.terms, self.weights, len(formula.given))
        predictors = Predictors(
            self.names[not_given],
            self.center[not_given],
            self.scale[not_given],
            self.x[:, not_given],
            to_scores[not_given],
            p_values,
            self.without_given(observed),
            not self.numbers.names,
            model,
        )
        assert solution.proportions is not None
        overall = min(float(solution.proportions.sum()), 1.0)
        _warn_if_overfitted(overall, len(self.x) - self.given, len(predictors.names))
        analysed = (*formula.matrix.names, *self.dummies.levels)
        given = [f"The effects of {listing(formula.given)} are taken out."] * bool(self.given)
        extras = {"observed_scores": observed_scores, "overall_r_squared": overall}
        slopes = to_scores / self.scale[:, None]
        return replace(
            solution,
            rows=replace(formula.matrix.rows, analysed=analysed),
            place=MixedProjection(self.numbers, self.dummies, self.center, slopes, self.products),
            predictors=predictors,
            extras={**extras, **solution.extras},
            notes=(*solution.notes, *given),
        )


def _unaliased(terms: list[Term], x: Floats, weights: Floats) -> Bools:
    """The columns to fit: as in R's lm, not those of a term that follow from earlier ones.

    A term with nothing of its own keeps its columns, for the least squares to refuse by name.
    """
    if len(terms) == x.shape[1]:
        return np.ones(len(terms), bool)
    kept = independent(x, weights)
    sizes = [term.columns.shape[1] for term in terms]
    for k, flags in enumerate(np.split(kept, np.cumsum(sizes)[:-1])):
        if not flags.any():
            flags[:] = True
        check_aliased(terms[k], terms[:k], int(flags.sum()), "put it first")
    return kept


def refuse_constant(names: list[Hashable]) -> None:
    if names:
        raise DataError(f"There is no variation in {listing(names)}. Leave it out.")


def check_fitted(share: float) -> None:
    if share < 1e-24:
        raise DataError(
            "The predictors are exactly uncorrelated with the responses: nothing to map."
        )


def _check_size(rows: int, terms: int) -> None:
    if terms > min(rows - 2, MOST_TERMS):
        raise DataError(
            f"The predictors make {count(terms, 'term')}; {rows:,} rows allow "
            f"{min(rows - 2, MOST_TERMS):,}. Use fewer predictors, or lump rare levels."
        )
    if rows * terms > MOST_CELLS:
        raise DataError(
            f"{rows:,} rows × {count(terms, 'term')} is past the limit of "
            f"{MOST_CELLS:,} cells. Use fewer predictors, lump rare levels, or fit a sample."
        )


def _warn_if_overfitted(r_squared: float, rows: int, terms: int) -> None:
    chance = terms / (rows - 1)
    if chance >= 0.5 and r_squared - (adjusted := 1 - (1 - r_squared) / (1 - chance)) >= 0.2:
        warn(
            f"With {count(terms, 'term')} for {rows:,} rows, noise alone would give an R² of "
            f"{chance:.0%}. This fit's {r_squared:.0%} is {adjusted:.0%} when adjusted, so the map "
            "overstates it. Use fewer predictors."
        )
