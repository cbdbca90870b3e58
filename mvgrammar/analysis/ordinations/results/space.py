"""The few axes of a fit that one picture shows."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from numbers import Integral
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, ratio, standardized
from mvgrammar.analysis.ordinations.results import caveats, tidy
from mvgrammar.analysis.ordinations.results.envfit import p_values_of_added
from mvgrammar.analysis.ordinations.results.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.results.solution import Predictors, Solution
from mvgrammar.analysis.ordinations.results.supplementary import regress
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, check_choice, listing, quote, suggest
from mvgrammar.data.formats import Note, component_title, numeral
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_list, is_label
from mvgrammar.data.text import text_of

Scores: TypeAlias = Literal["fitted", "observed"]
CORRELATIONS = "Correlations"


@dataclass(frozen=True, eq=False)
class Vectors:
    """A fit's variables on the axes shown.

    `quality` is the share of each variable's variation that these axes show. Its fitted value at
    a point is `center + gradient @ point`; a symmetric map has no gradients. `stretch` is the
    factor by which arrows are drawn longer, or None to suit the rows. `remarks` follow the names
    of the variables at their positions. `contribution` is each one's share of the variance on
    these axes. It is `named` so. An `outside` variable has no unit in common with the fit's, so its
    arrow shows its correlation with the map, and `full_length` stands for a correlation of 1.
    Those flagged `as_points` have a place and not a direction: `levels`, and the species of a CCA.
    `p_values` tests the added variables on these axes, if there are any, and `sources` names
    the column that each came from. The values of `unseen` variables, and so their true quality,
    are not known. `averaged` ones stand at their rows' weighted average, as a level does.
    """

    names: tuple[Hashable, ...]
    coordinates: Floats
    quality: Floats
    supplementary: Bools
    predictor: Bools
    center: Floats
    gradients: Floats | None
    title: str
    levels: Bools
    as_points: Bools
    p_values: Callable[[], Floats] | None = None
    stretch: float | None = None
    remarks: Mapping[int, str] = field(default_factory=dict)
    outside: frozenset[int] = frozenset()
    full_length: float = 1.0
    unseen: bool = False
    contribution: Floats = field(default_factory=lambda: np.empty(0))
    sources: Mapping[int, Hashable] = field(default_factory=dict)
    named: Callable[[Hashable], str] = text_of
    averaged: frozenset[int] = frozenset()

    def __len__(self) -> int:
        return len(self.names)

    def stretched(self, factor: float) -> Floats:
        """The coordinates, with the arrows so many times as long."""
        return np.asarray(self.coordinates * np.where(self.as_points, 1, factor)[:, None])

    def readings(self, positions: Ints) -> Floats:
        """The coordinates to tell: for an outside variable, on the scale of correlations."""
        units = np.where(np.isin(positions, list(self.outside)), self.full_length, 1)
        return np.asarray(self.coordinates[positions] / units[:, None])

    def labels(self, positions: Ints) -> list[str]:
        return [self.named(self.names[j]) for j in positions]

    def captions(self, positions: Ints) -> list[str]:
        labels = zip(self.labels(positions), positions, strict=True)
        return [label + self.remarks.get(j, "") for label, j in labels]

    def find(self, names: Any, argument: str = "variables") -> Ints:
        """The positions of the variables that the user named."""
        known = {name: position for position, name in enumerate(self.names)}
        asked = as_list(names, label_index(self.names))
        for name in asked:
            if not isinstance(name, Hashable) or name not in known:
                hint = suggest(name, self.names)
                raise DataError(f"{argument}={quote(name)} is not a variable of the fit. {hint}")
        return np.array([known[name] for name in dict.fromkeys(asked)], dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Space:
    """Rows and variables on the axes shown, with the axes' names and shares, and any notes."""

    names: tuple[Hashable, ...]
    shares: tuple[float | None, ...]
    rows: Floats
    vectors: Vectors
    notes: tuple[str | Note, ...] = ()
    # What scores are divided by to give the rows' places, where the axes are components.
    divisors: Floats | None = None
    label: Callable[[str], str] = str

    @property
    def titles(self) -> list[str]:
        return list(map(component_title, map(self.label, map(text_of, self.names)), self.shares))


def space_of(
    solution: Solution,
    components: Any,
    scaling: Scaling | None,
    stretch: float | None = None,
    scores: Scores | None = None,
) -> Space:
    """The given components, or a regression's predictors, under a scaling.

    The default is the first two components, or the predictors if there are just two.
    """
    check_choice("scores", scores, ("fitted", "observed", None))
    if solution.predictors is not None:
        return _regression_space(solution, components, scaling, stretch, scores == "observed")
    if scores is not None:
        raise DataError(
            f"scores={scores!r} chooses between a regression's two kinds of scores, and this "
            f"{solution.method.title} fit has one. Leave it out."
        )
    return _component_space(solution, components, scaling, stretch)


def _regression_space(
    solution: Solution,
    components: Any,
    scaling: Scaling | None,
    stretch: float | None,
    observed: bool,
) -> Space:
    predictors = solution.predictors
    assert predictors is not None
    names, linear = label_index(predictors.names), predictors.p_values is not None
    if components is None and scaling is None and len(names) == 2 and not observed and linear:
        components = predictors.names
    asked = [] if components is None else as_list(components, names)
    if any(is_label(name, names) and not isinstance(name, Integral) for name in asked) or (
        components is predictors.names
    ):
        if not linear:
            raise DataError(
                f"components=({listing(asked)}) are predictors, which can be the axes of a plain "
                f"regression only. Choose from {listing(solution.components)}."
            )
        if scaling not in (None, "rows"):
            raise DataError(f"scaling={quote(scaling)} applies to components, not to predictors.")
        if observed:
            raise DataError("scores='observed' applies to components, not to predictors.")
        space = _predictor_space(solution, predictors, _positions(asked, names), stretch)
    else:
        space = _with_predictors(solution, predictors, components, scaling, stretch)
    if observed:
        rows = predictors.observed * solution.signs / scaled(solution, scaling).divisors
        space = replace(space, rows=rows[:, solution.positions(space.names)])
        notes = [Note("Rows are placed by their observed responses, not their fitted ones.")]
    else:
        notes = caveats.shared_spots(space.rows, predictors.only_factors)
    return _with_fit_quality(replace(space, notes=(*space.notes, *notes)), solution)


def _component_space(
    solution: Solution, components: Any, scaling: Scaling | None, stretch: float | None
) -> Space:
    axes = solution.positions(solution.components[:2] if components is None else components)
    solution = replace(solution, variables=solution.variables_on(axes))
    coordinates, variables = scaled(solution, scaling), solution.variables
    columns, title = coordinates.columns, "Loadings" if coordinates.name == "rows" else "Variables"
    if variables.supplementary.all():
        title = CORRELATIONS
    if solution.method.raw_loadings:
        columns = np.nan_to_num(variables.correlations) / solution.scores.std(axis=0, ddof=1)
        for j in solution.subsets:
            columns[j, axes] = correlation_arrows(solution, axes)[j] / coordinates.rows[
                :, axes
            ].std(0, ddof=1)
        columns = np.where(variables.levels[:, None], coordinates.columns, columns)
        title = "Standardized loadings"
    levels = variables.levels
    vectors = Vectors(
        variables.names,
        columns[:, axes],
        variables.quality(axes),
        variables.supplementary,
        np.zeros(len(variables), dtype=bool),
        variables.center,
        None if coordinates.gradients is None else coordinates.gradients[:, axes],
        title,
        levels,
        levels,
        cache(partial(p_values_of_added, solution, axes)) if solution.sources else None,
        stretch,
        unseen=bool(caveats.unseen_table(solution)),
        contribution=tidy.contributions(solution, axes),
        sources={j: series.name for j, series in solution.sources.items()},
        averaged=frozenset(
            j
            for j, series in solution.sources.items()
            if levels[j] and kind_of(series) != "category"
        ),
    )
    if not solution.method.raw_loadings:
        slopes = variables.coordinates * coordinates.divisors
        vectors = _with_outside_arrows(vectors, solution, slopes[:, axes])
    names = tuple(solution.components[axis] for axis in axes)
    notes = (*solution.notes, *caveats.tied_axes(solution, axes))
    shares = tuple(map(solution.share, axes))
    return Space(
        names,
        shares,
        coordinates.rows[:, axes],
        vectors,
        notes,
        coordinates.divisors[axes],
        solution.method.label,
    )


def _with_outside_arrows(vectors: Vectors, solution: Solution, slopes: Floats) -> Vectors:
    """As in vegan's envfit, each points where it grows fastest, as far as the root of its R².

    Beside variables that are standardized too, an added one is drawn just as they are.
    """
    variables = solution.variables
    measured = ~variables.supplementary & np.isnan(variables.mass) & ~variables.levels
    alike = solution.standardized and measured.any() and not solution.method.given
    if alike or not (outside := np.flatnonzero(variables.added)).size:
        return vectors
    full_length = float(np.linalg.norm(vectors.coordinates[measured], axis=1).max(initial=0)) or 1.0
    directions = ratio(slopes[outside], np.linalg.norm(slopes[outside], axis=1, keepdims=True))
    lengths = full_length * np.sqrt(vectors.quality[outside])
    coordinates = vectors.coordinates.copy()
    coordinates[outside] = np.nan_to_num(directions) * lengths[:, None]
    return replace(
        vectors,
        coordinates=coordinates,
        outside=frozenset(outside.tolist()),
        full_length=full_length,
    )


def correlation_arrows(solution: Solution, axes: list[int]) -> Floats:
    """Each variable's regression on the standardized axes, as long as the root of its R².

    These are its correlations with the axes, unless the axes are correlated among its rows.
    """
    arrows = np.nan_to_num(solution.variables.correlations[:, axes])
    shares = np.square(arrows).sum(axis=1)
    if solution.source is None:
        scores = solution.scores[:, axes]
        axis_correlations = np.nan_to_num(cross_correlations(scores, scores, solution.weights))
        spread = standardized(scores, solution.weights, True)[2]
        if not np.allclose(axis_correlations, np.eye(len(axes)), atol=1e-6):
            correlations, arrows = arrows, arrows @ np.linalg.pinv(axis_correlations)
            shares = np.sum(arrows * correlations, axis=1)
    else:
        assert solution.singular is not None
        spread = solution.singular[axes]
    variables = solution.variables_on(axes)
    for j in solution.subsets:
        arrows[j], shares[j] = variables.coordinates[j, axes] * spread, variables.quality(axes)[j]
    lengths = np.linalg.norm(arrows, axis=1)
    return np.asarray(arrows * np.nan_to_num(ratio(np.sqrt(shares.clip(0, 1)), lengths))[:, None])


def _with_predictors(
    solution: Solution,
    predictors: Predictors,
    components: Any,
    scaling: Scaling | None,
    stretch: float | None,
) -> Space:
    """Components, with an arrow for each predictor too.

    As in vegan, it is the predictor's correlations with the axes, each shrunk as the rows are
    along that axis. Its regression on the scores would give the least axis the most length.
    """
    added = regress(predictors.names, predictors.values, solution.scores, solution.weights, True)
    added = replace(added, center=predictors.center, scale=predictors.scale)
    both = replace(solution, variables=solution.variables + added)
    space = _component_space(both, components, scaling, stretch)
    vectors, predictor = space.vectors, np.arange(len(both.variables)) >= len(solution.variables)
    spread, coordinates = space.rows.std(axis=0), vectors.coordinates.copy()
    # Responses in their own units may have arrows of any length.
    responses = coordinates[~vectors.supplementary]
    size = 1.0 if solution.standardized else np.linalg.norm(responses, axis=1).max(initial=0) or 1.0
    correlations = added.correlations[:, solution.positions(space.names)]
    coordinates[predictor] = correlations * spread / spread.max() * size
    supplementary = vectors.supplementary & ~predictor
    outside = frozenset(j for j in vectors.outside if not predictor[j])
    vectors = replace(
        vectors,
        coordinates=coordinates,
        predictor=predictor,
        supplementary=supplementary,
        outside=outside,
    )
    if solution.row_totals is not None and scaling not in ("gabriel", "contribution"):
        # A species' place is its optimum, and the arrows that are left are the predictors'.
        points = vectors.levels | np.isfinite(both.variables.mass)
        vectors = replace(vectors, as_points=points, title="Predictors")
    return replace(space, vectors=vectors)


def _positions(asked: list[Any], names: "pd.Index[Any]") -> list[int]:
    for name in asked:
        if not is_label(name, names):
            raise DataError(f"components={quote(name)} is not a predictor. {suggest(name, names)}")
    if len(set(asked)) < len(asked):
        raise DataError(f"components=({listing(asked)}) must name different predictors.")
    return [list(names).index(name) for name in asked]


def _predictor_space(
    solution: Solution, predictors: Predictors, axes: list[int], stretch: float | None
) -> Space:
    """Standardized predictors as the axes, and each response's coefficients as its arrow."""
    variables = solution.variables_on(list(range(len(solution.components))))
    slopes = variables.coordinates @ (predictors.to_scores * solution.signs)[axes].T
    # A level's centroid is among the components, so here it gets an arrow as any 0/1 column does.
    none = np.zeros(len(variables), dtype=bool)
    assert predictors.p_values is not None
    stars = np.select([predictors.p_values < 0.01, predictors.p_values < 0.05], ["**", "*"], "–")
    vectors = Vectors(
        variables.names,
        slopes,
        variables.quality(slice(None)),
        variables.supplementary,
        none,
        variables.center,
        slopes * variables.scale[:, None],
        "Standardized coefficients" if solution.standardized else "Change per standard deviation",
        none,
        none,
        None,
        stretch,
        {j: " " + "/".join(row) for j, row in enumerate(stars[:, axes])},
    )
    vectors = _with_outside_arrows(vectors, solution, slopes)
    names = tuple(predictors.names[axis] for axis in axes)
    texts = [text_of(name) for name in names]
    key = Note("Stars, for {}: ** p < {:g}, * p < {:g}, – neither.", " / ".join(texts), 0.01, 0.05)
    notes = [key, *solution.notes]
    if len(axes) < len(predictors.names):
        notes.append("The other predictors are held at their means.")
    titles = tuple(f"{text} (standardized)" for text in texts)
    return Space(titles, (None,) * len(titles), predictors.values[:, axes], vectors, tuple(notes))


def _with_fit_quality(space: Space, solution: Solution) -> Space:
    """Each response's R² after its name, and the overall one in a note."""
    shares = solution.extras["r_squared"]["r_squared"] if "r_squared" in solution.extras else ()
    remarks = {
        j: f" (R² {numeral(share, '.0%')}){space.vectors.remarks.get(j, '')}"
        for j, share in enumerate(shares)
    }
    notes = (Note("Overall R² {:.1%}.", solution.extras["overall_r_squared"]), *space.notes)
    return replace(space, vectors=replace(space.vectors, remarks=remarks), notes=notes)
