"""The arrays behind an `Ordination`, in the one shape that every method shares."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, ratio
from mvgrammar.analysis.ordinations.results.projection import Projection, Standardizer
from mvgrammar.analysis.ordinations.results.subsets import Subset
from mvgrammar.analysis.ordinations.solvers.decomposition import Decomposition
from mvgrammar.analysis.permutations.model import Model
from mvgrammar.data import overlooked
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import DataError, count, listing, quote, suggest
from mvgrammar.data.formats import Note, component_title
from mvgrammar.data.labels import label_index
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_list

if TYPE_CHECKING:
    from mvgrammar.data.lazy.rows import LazyRows

BIPLOT_SCALINGS = ("rows", "columns", "balanced", "symmetric")


@dataclass(frozen=True)
class Method:
    """What sets a method apart.

    Its first scaling is its default. `raw_loadings` are in each variable's own units, so a
    picture standardizes them. Where distances aren't `measured`, axes have no ticks.
    `given` axes are the user's own columns, in any units. `sides` name the rows and the columns
    where a map is about its columns, and the rows are only their background. Rotated axes are
    not `principal`. The columns of a method `of_levels` are the levels of categories. Axes
    that are not centred and principal may be `correlated`. Pictures may call the axes by another
    prefix, `shown`. A `wrapped` estimator may have been fitted on other rows. The variables of an
    `unseen` table came as coordinates, without their values.
    """

    name: str
    title: str
    prefix: str
    scalings: tuple[str, ...] = BIPLOT_SCALINGS
    quantity: str = "variance"
    raw_loadings: bool = False
    measured: bool = True
    given: bool = False
    sides: tuple[str, str] | None = None
    principal: bool = True
    of_levels: bool = False
    correlated: bool = False
    shown: str = ""
    wrapped: bool = False
    unseen: bool = False

    @property
    def kind(self) -> str:
        """What a message calls a fit that it sets against one of `mv.pca`."""
        return f"{'wrapped ' * self.wrapped}{self.title} fit"

    def components(self, number: int) -> tuple[str, ...]:
        return tuple(f"{self.prefix}{k + 1}" for k in range(number))

    def label(self, component: str) -> str:
        """What a picture calls a component. A title of the user's own stays."""
        number = component.removeprefix(self.prefix)
        return (
            self.shown + number
            if self.shown and number != component and number.isdigit()
            else component
        )


@dataclass(frozen=True, eq=False)
class FittedVariables:
    """The column side. A variable's fitted value is center + scale × (scores @ its coordinates).

    A supplementary variable has weight zero. Only columns of counts have a mass; the others'
    is NaN. A level that is drawn where its rows are has their mean scores as its `centroids`;
    the others' are NaN.
    """

    names: tuple[Hashable, ...]
    coordinates: Floats
    correlations: Floats
    cos2: Floats
    center: Floats
    scale: Floats
    weights: Floats
    mass: Floats
    centroids: Floats

    @classmethod
    def of(
        cls,
        names: tuple[Hashable, ...],
        decomposition: Decomposition,
        center: Floats,
        scale: Floats,
        weights: Floats,
    ) -> Self:
        cosines = decomposition.column_cosines
        return cls.plain(names, decomposition.columns, cosines, cosines**2, center, scale, weights)

    @classmethod
    def plain(cls, names: tuple[Hashable, ...], coordinates: Floats, *others: Floats) -> Self:
        """Variables that are neither counts nor levels, from their fields up to `weights`."""
        correlations, cos2, center, scale, weights = others
        mass, centroids = np.full(len(names), np.nan), np.full(coordinates.shape, np.nan)
        return cls(names, coordinates, correlations, cos2, center, scale, weights, mass, centroids)

    @classmethod
    def none(cls, components: int) -> Self:
        table, vector = np.empty((0, components)), np.empty(0)
        return cls.plain((), table, table, table, vector, vector, vector)

    def __len__(self) -> int:
        return len(self.names)

    def __add__(self, other: Self) -> Self:
        arrays: dict[str, Any] = {
            f.name: np.concatenate([getattr(self, f.name), getattr(other, f.name)])
            for f in fields(self)[1:]
        }
        return replace(self, names=self.names + other.names, **arrays)

    @property
    def supplementary(self) -> Bools:
        return np.asarray(self.weights == 0)

    @property
    def added(self) -> Bools:
        """The supplementary variables that have a unit of their own, as counts don't."""
        return self.supplementary & np.isnan(self.mass) & ~self.levels

    @property
    def levels(self) -> Bools:
        return np.asarray(np.isfinite(self.centroids).any(axis=1))

    @property
    def loadings(self) -> Floats:
        """The coordinates, but for a supplementary level, which has only its place to tell."""
        placed = self.levels & self.supplementary
        return np.where(placed[:, None], self.centroids, self.coordinates)

    def mirrored(self, signs: Floats) -> Self:
        return replace(
            self,
            coordinates=self.coordinates * signs,
            correlations=self.correlations * signs,
            centroids=self.centroids * signs,
        )

    def quality(self, axes: list[int] | slice) -> Floats:
        """The share of each variable's variation that these axes show."""
        return np.asarray(np.clip(np.nan_to_num(self.cos2[:, axes]).sum(axis=1), 0, 1))


@dataclass(frozen=True, eq=False)
class Predictors:
    """A regression's predictors.

    `values` are standardized, and `to_scores` turns them into scores. `p_values` has a row for
    each response, if each has a regression of its own. `observed` are the scores of the
    responses themselves, before any mirroring. `model` tests the terms.
    """

    names: tuple[Hashable, ...]
    center: Floats
    scale: Floats
    values: Floats
    to_scores: Floats
    p_values: Floats | None
    observed: Floats
    only_factors: bool
    model: Model | None


@dataclass(frozen=True, eq=False)
class Solution:
    """A fitted ordination.

    `singular`, `total` and `row_norms` are None where a method doesn't decompose a variance, though
    its `shares` may have been given.
    `next_singular` is that of the first component not kept, or 0.
    `place` gives new rows' scores, which `signs` then mirrors. `standardized` says whether the
    variables were scaled. `extras` holds what is one method's own, by its public name; a
    function there is called on first use. `row_totals` turn profiles back into counts, and
    `classes` and `counted_by` name the columns that colour and size a picture's rows unless told
    otherwise. `subsets` hold, by position, the added variables on whose rows the axes are
    correlated, and `sources` the column that each added variable came from. `notes` go under every
    map of the fit. `counts` are the weights as given, if they are whole numbers. `steps` say what
    was done to the columns.

    The rows of a lazy table stay in its `source`, and the arrays here have none. Whatever reads
    them calls `with_rows` first.
    """

    method: Method
    components: tuple[str, ...]
    rows: Rows
    scores: Floats
    weights: Floats
    variables: FittedVariables
    singular: Floats | None = None
    total: float | None = None
    row_norms: Floats | None = None
    place: Callable[[pd.DataFrame], Floats] | None = None
    signs: Floats | float = 1.0
    standardized: bool = True
    extras: Mapping[str, Any] = field(default_factory=dict)
    row_totals: Floats | None = None
    predictors: Predictors | None = None
    classes: Hashable | None = None
    counted_by: Hashable | None = None
    source: "LazyRows | None" = None
    next_singular: float = 0.0
    shares: Floats | None = None
    counts: Floats | None = None
    # How many rows have weight, if the user gave weights and they are no tally's.
    base: int | None = None
    notes: tuple[str | Note, ...] = ()
    steps: tuple[str, ...] = ()
    subsets: Mapping[int, Subset] = field(default_factory=dict)
    sources: Mapping[int, "pd.Series[Any]"] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        method: Method,
        rows: Rows,
        decomposition: Decomposition,
        weights: Floats,
        variables: FittedVariables,
        **others: Any,
    ) -> Self:
        """The solution of a method that is one weighted SVD."""
        components = method.components(len(decomposition.singular))
        spectrum = decomposition.singular, decomposition.total, decomposition.row_norms
        others["next_singular"] = decomposition.next_singular
        return cls(
            method, components, rows, decomposition.rows, weights, variables, *spectrum, **others
        )

    @classmethod
    def linear(
        cls,
        method: Method,
        rows: Rows,
        decomposition: Decomposition,
        weights: Floats,
        column_weights: Floats,
        standardizer: Standardizer,
        correlations: Floats | None = None,
    ) -> Self:
        """A PCA or an SVD. An uncentred table's cosines are not its `correlations`: give those."""
        center, scale = standardizer.center, standardizer.scale
        variables = FittedVariables.of(rows.analysed, decomposition, center, scale, column_weights)
        if correlations is not None:
            variables = replace(variables, correlations=correlations)
        place = Projection(standardizer, decomposition.columns * column_weights[:, None])
        told = {"notes": standardizer.transform.notes, "steps": standardizer.steps}
        return cls.of(method, rows, decomposition, weights, variables, place=place, **told)

    @property
    def row_count(self) -> int:
        return len(self.rows) if self.source is None else self.source.kept

    @property
    def is_tally(self) -> bool:
        """Whether the table's shape shows that its `counts` are of observations."""
        rows = self.rows
        if self.counts is None or len(rows.held) < len(rows.analysed):
            return False
        return overlooked.is_tally(rows.table.iloc[rows.kept], rows.analysed, self.counts)

    @property
    def proportions(self) -> Floats | None:
        """Each component's share of the whole variance."""
        if self.singular is None or self.total is None:
            return self.shares
        return self.singular**2 / self.total

    def variables_on(self, axes: list[int]) -> FittedVariables:
        """The variables, with those among `subsets` fitted anew to just these axes."""
        variables = self._regressed_on(axes) if self.method.wrapped else self.variables
        if not self.subsets:
            return variables
        center, coordinates = variables.center.copy(), variables.coordinates.copy()
        cos2, signs = variables.cos2.copy(), np.broadcast_to(self.signs, len(self.components))
        for j, subset in self.subsets.items():
            center[j], slopes, share = subset.regression(axes)
            coordinates[j, axes] = slopes * signs[axes] / variables.scale[j]
            # Correlated axes have no shares of their own, and only the sum is read.
            cos2[j, axes] = share / max(len(axes), 1)
        return replace(variables, center=center, coordinates=coordinates, cos2=cos2)

    def slopes_on(self, axes: list[int]) -> tuple[Floats, Floats]:
        """Each variable's standardized regression on these axes, and its R²."""
        correlations = np.nan_to_num(self.variables.correlations[:, axes])
        slopes = correlations
        if self.source is None and axes:
            scores = self.scores[:, axes]
            among_axes = np.nan_to_num(cross_correlations(scores, scores, self.weights))
            if not np.allclose(among_axes, np.eye(len(axes)), atol=1e-6):
                slopes = correlations @ np.linalg.pinv(among_axes)
        return slopes, np.sum(slopes * correlations, axis=1)

    def _regressed_on(self, axes: list[int]) -> FittedVariables:
        """A wrapped fit's variables, with their R² on these axes. The model's loadings stay."""
        variables, (slopes, shares) = self.variables, self.slopes_on(axes)
        cos2, coordinates = variables.cos2.copy(), variables.coordinates.copy()
        cos2[:, axes] = shares[:, None] / max(len(axes), 1)
        if not self.method.raw_loadings:
            return replace(variables, cos2=cos2)
        coordinates[:, axes] = np.nan_to_num(ratio(slopes, self.scores[:, axes].std(0, ddof=1)))
        middle = self.scores.mean(axis=0)
        shift = variables.coordinates @ middle - coordinates[:, axes] @ middle[axes]
        center = variables.center + variables.scale * shift
        return replace(variables, center=center, coordinates=coordinates, cos2=cos2)

    def placing(self, way_out: str = "") -> Callable[[pd.DataFrame], Floats]:
        """The function that gives new rows' scores."""
        if self.place is None:
            raise DataError(
                f"This {self.method.title} fit can't place new rows: its axes are no "
                f"function of the columns. Fit again with the new rows included{way_out}."
            )
        return self.place

    def position(self, component: object, argument: str) -> int:
        """The column of a component, given by its name or its number from 1."""
        if isinstance(component, str) and component in self.components:
            return self.components.index(component)
        if isinstance(component, Integral) and not isinstance(component, bool):
            if 1 <= int(component) <= len(self.components):
                return int(component) - 1
            raise DataError(
                f"{argument} asks for component {component}, but the fit has "
                f"{count(len(self.components), 'component')}, counted from 1."
            )
        hint = suggest(component, self.components)
        raise DataError(f"{argument}={quote(component)} is not a component. {hint}")

    def positions(self, components: object, argument: str = "components") -> list[int]:
        """The columns of one component or of several different ones."""
        asked = as_list(components, label_index(self.components))
        positions = [self.position(component, argument) for component in asked]
        if not positions or len(set(positions)) < len(positions):
            raise DataError(f"{argument}=({listing(asked)}) must name different components.")
        return positions

    def share(self, position: int) -> float | None:
        return None if self.proportions is None else float(self.proportions[position])

    def title(self, position: int) -> str:
        return component_title(self.method.label(self.components[position]), self.share(position))

    def flipped(self, positions: list[int]) -> Self:
        signs = np.ones(len(self.components))
        signs[positions] = -1
        mirrored = [self.components[position] for position in positions]
        extras = {
            name: value.assign(**{c: -value[c] for c in mirrored if c in value})
            if isinstance(value, pd.DataFrame)
            else value
            for name, value in self.extras.items()
        }
        return replace(
            self,
            scores=self.scores * signs,
            signs=self.signs * signs,
            variables=self.variables.mirrored(signs),
            extras=extras,
        )
