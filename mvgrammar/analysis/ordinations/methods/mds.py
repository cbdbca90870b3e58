"""Multidimensional scaling."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path
from scipy.spatial.distance import pdist, squareform

from mvgrammar.analysis.ordinations.families.proximities import (
    Proximities,
    inner_products,
    leading_axes,
    proximities,
    to_principal_axes,
)
from mvgrammar.analysis.ordinations.methods import mds_classical
from mvgrammar.analysis.ordinations.methods.mds_collapse import NO_STRESS, describe_collapse
from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.solvers.descent import Parameterization, minimize_stress
from mvgrammar.analysis.ordinations.solvers.stress import KruskalStress, SquaredStress, pair_weights
from mvgrammar.analysis.ordinations.solvers.threads import thread_pool
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, check_choice, check_whole, count, listing, quote, warn
from mvgrammar.data.formats import Note
from mvgrammar.data.matching import checked_places, has_labels, join_of
from mvgrammar.data.numeric.matrix import Missing, numeric_names, values_of
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.progress import progress
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, in_memory

MOST_ROWS = 10_000
_ROUNDING = 1e-16
_TITLES = {
    "classical": "PCoA",
    "metric": "Metric MDS",
    "relative": "Relative MDS",
    "sammon": "Sammon mapping",
    "nonmetric": "Nonmetric MDS",
}


def mds(
    data: Table = None,
    columns: Any = None,
    *,
    distances: Any = None,
    method: Literal["classical", "metric", "relative", "sammon", "nonmetric"] = "metric",
    n_components: int = 2,
    scale: bool | None = None,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    metric: str = "euclidean",
    seed: int = 0,
    init: Any = None,
    restarts: int = 0,
    max_iter: int = 1000,
    missing: Missing = "drop",
) -> Ordination:
    """A map whose distances d come close to the given distances δ.

    Rows that no distance tells apart land on one spot. The map is turned to its principal axes.
    A nonmetric map warns if it has collapsed, or has next to no stress.

    Parameters
    ----------
    data, columns, scale, transform, pseudocount, missing
        A table to compute distances from, as in `pca`. With `distances`, its columns are
        only supplementary.
    distances
        A square table or a condensed vector. Missing distances are skipped.
    method
        What `Ordination.stress` is: Σ(d − δ)² / Σδ² for ``"metric"``; Σ((d − δ) / δ)² for
        ``"relative"``; Σ((d − δ)² / δ) / Σδ for ``"sammon"``; Kruskal's stress-1 for
        ``"nonmetric"``. ``"classical"`` is R's ``cmdscale``, or PCoA, as its charts say. It
        has the metric stress, and past 3,000 rows its shares are good to about three digits.
    n_components
        The map's dimensions.
    metric
        One of SciPy's metrics, such as ``"cityblock"``. Those for counts or presence, such as
        ``"braycurtis"`` and ``"jaccard"``, take the table as it is, whatever `scale` says.
        Unlike vegan's, ``"jaccard"`` reads only presence, and ``"canberra"`` is a plain sum.
    seed
        The seed for random starts.
    init
        The map to start from: a fit or coordinates, matched to the rows by label. By default the
        classical solution; ``"random"`` for a random one.
    restarts
        How many random starts to try as well. The map of least stress is kept.
    max_iter
        The most steps from each start. Stopping there, short of convergence, warns.

    Returns
    -------
    Ordination
        With components ``MDS1``, ``MDS2``, ..., `Ordination.stress` and `Ordination.shepard`.

    Examples
    --------
    >>> round(mv.mds(iris, method="sammon").stress, 3)
    0.006
    """
    check_choice("method", method, _TITLES)
    check_whole("n_components", n_components)
    check_whole("seed", seed, 0)
    check_whole("restarts", restarts, 0)
    check_whole("max_iter", max_iter)
    classical = method == "classical"
    if classical and (init is not None or restarts):
        raise DataError("Classical MDS has one exact solution, so it takes no init or restarts.")
    most = mds_classical.MOST_ROWS if classical else MOST_ROWS
    data = in_memory(data, "MDS", most)
    data_transform = DataTransform(transform, pseudocount)
    source = proximities(
        data,
        columns,
        distances,
        scale=scale,
        metric=metric,
        missing=missing,
        allow_missing=True,
        transform=data_transform,
    )
    n = len(source.rows)
    if n > most:
        raise DataError(
            f"MDS compares all pairs of rows, and {n:,} rows is past its limit of {most:,}. "
            f"Map a sample, as in data.sample({most // 2}), or use mv.pca or mv.tsne."
        )
    if n_components >= n:
        raise DataError(f"n_components={n_components} needs more than {count(n, 'row')}.")
    # In units of the largest distance, no tolerance depends on the user's units.
    unit = float(np.nanmax(source.distances, initial=0))
    if not unit:
        raise DataError("There is nothing to map: all distances are zero or missing.")
    if classical:
        solution = mds_classical.classical_map(source, n_components, unit)
        stress = mds_classical.metric_stress(source.distances, solution.scores, unit)
    else:
        starts = _starts(source, unit, n_components, init, restarts, seed)
        points = (
            to_principal_axes(_iterate(method, source.distances / unit, starts, max_iter)) * unit
        )
        kind, k = Method("mds", _TITLES[method], "MDS", ("rows",)), n_components
        solution = Solution(
            kind, kind.components(k), source.rows, points, np.ones(n), FittedVariables.none(k)
        )
        stress = _stress(method, source.distances / unit, points / unit)
    if method == "nonmetric" and (
        message := describe_collapse(source.distances, solution.scores, stress, source.rows)
    ):
        warn(message)
        solution = replace(solution, notes=("The map may be degenerate; see its Shepard diagram.",))
    shepard = _Shepard(source.distances, method == "nonmetric")
    extras = {"stress": stress, "shepard": shepard, **solution.extras}
    measure = "the given" if source.values is None else metric
    heading = Note("{}, stress {:.3g}.", solution.method.title, stress)
    notes = (
        f"PCoA of {measure} distances." if classical else heading,
        *data_transform.notes,
        *solution.notes,
    )
    return Ordination(replace(solution, extras=extras, notes=notes, steps=source.steps))


def _starts(
    source: Proximities, unit: float, dimensions: int, init: Any, restarts: int, seed: int
) -> list[Floats]:
    random, shape = np.random.default_rng(seed), (len(source.rows), dimensions)
    complete = _fill_by_shortest_paths(source) / unit
    if init is None:
        first = leading_axes(inner_products(complete), dimensions)
    elif isinstance(init, str):
        check_choice("init", init, ("random",))
        first = random.normal(size=shape)
    else:
        first = _coordinates(init, source.rows, shape)
    starts = []
    for start in [first, *(random.normal(size=shape) for _ in range(restarts))]:
        start = start - start.mean(axis=0)
        start *= np.linalg.norm(complete) / (np.linalg.norm(start) * np.sqrt(len(start)) or 1)
        # A nudge parts rows that start on one spot, and lifts a flat start off its plane.
        starts.append(start + 1e-9 * random.normal(size=shape))
    return starts


def _fill_by_shortest_paths(source: Proximities) -> Floats:
    """The distances, with each missing one taken as the shortest way through other rows."""
    gaps = np.isnan(source.distances)
    if not gaps.any():
        return source.distances
    graph = csgraph_from_dense(squareform(source.distances, checks=False), null_value=np.nan)
    paths = shortest_path(graph, directed=False)
    if np.isinf(paths).any():
        one, other = (quote(source.rows.identities[row]) for row in np.argwhere(np.isinf(paths))[0])
        raise DataError(
            f"No chain of distances links row {one} to row {other}, so they can't share a map. "
            "Give more distances, or map the parts apart."
        )
    return np.where(gaps, squareform(paths, checks=False), source.distances)


def _coordinates(init: Any, rows: Rows, shape: tuple[int, int]) -> Floats:
    if isinstance(init, Ordination):
        fit = with_rows(solution_of(init), "init")
        start, keys = fit.scores[:, : shape[1]], fit.rows.others
    else:
        keys = as_frame(init, "init")
        axes = numeric_names(keys.drop(columns=rows.others.columns, errors="ignore"))
        start, keys = values_of(keys, axes), keys.drop(columns=axes)
    labelled = isinstance(init, Ordination | pd.DataFrame)
    if (join := join_of(rows.others, keys, "init", indexed=labelled)) is not None:
        start = start[checked_places(join, "init", lacking="refuse")]
    elif has_labels(keys) and has_labels(rows.others):
        raise DataError(
            f"init's labels ({listing(keys.index, 3)}) are not the rows' "
            f"({listing(rows.index, 3)}). To take it in its order, pass an array."
        )
    if start.shape != shape or not np.isfinite(start).all():
        raise DataError(
            f"init must be {shape[0]:,} × {shape[1]} numbers, none missing, a row for each row "
            f"that is mapped; it is {start.shape[0]:,} × {start.shape[1]}."
        )
    return start


def _iterate(method: str, distances: Floats, starts: list[Floats], max_iter: int) -> Floats:
    n, weights = len(starts[0]), pair_weights(method, distances)
    monotone = method == "nonmetric"
    parameterization = Parameterization.of(distances, weights, n)
    with (
        _stress_function(monotone, distances, weights, starts[0].shape) as stress,
        progress(_TITLES[method]) as advance,
    ):
        minima = [
            minimize_stress(stress, parameterization, start, max_iter, advance) for start in starts
        ]
    best = min(minima, key=lambda minimum: minimum.stress)
    if monotone and best.stress < NO_STRESS**2:
        # Many maps keep the order perfectly. Prefer the one that also comes near the distances.
        with _stress_function(False, distances, weights, best.points.shape) as metric:
            start = minimize_stress(
                metric, parameterization, starts[0], max_iter, lambda _: None
            ).points
        other = minimize_stress(stress, parameterization, start, max_iter, lambda _: None)
        best = other if other.stress <= max(best.stress, _ROUNDING) else best
    if not best.converged:
        warn(f"MDS stopped short of convergence after {count(max_iter, 'step')}. Raise max_iter.")
    if not monotone:
        return best.points
    # Only the order of the distances was used, so the map's size is free: match theirs.
    present = np.isfinite(distances)
    size = np.linalg.norm(distances[present]) / np.linalg.norm(pdist(best.points)[present])
    return np.asarray(best.points * size)


@contextmanager
def _stress_function(
    monotone: bool, distances: Floats, weights: Floats | None, shape: tuple[int, ...]
) -> Iterator[Callable[[Floats], tuple[float, Floats]]]:
    """The function to minimize, with the threads that it may use."""
    if monotone:
        yield KruskalStress.of(distances)
        return
    stress = SquaredStress.of(distances, weights, shape[0])
    with thread_pool(len(stress.blocks), shape[1]) as parallel:
        yield partial(stress, parallel=parallel)


def _stress(method: str, distances: Floats, points: Floats) -> float:
    if method == "nonmetric":
        return float(np.sqrt(KruskalStress.of(distances)(points)[0]))
    weights = pair_weights(method, distances)
    errors = pdist(points) - distances
    if weights is not None:
        errors, distances = (np.nan_to_num(part) * np.sqrt(weights) for part in (errors, distances))
    return float(errors @ errors / (1 if method == "relative" else distances @ distances))


@dataclass(frozen=True, eq=False)
class _Shepard:
    distances: Floats
    monotone: bool

    def __call__(self, solution: Solution) -> pd.DataFrame:
        if len(solution.rows) > MOST_ROWS:
            raise DataError(
                f"A Shepard table has every pair of rows, and {len(solution.rows):,} rows is past "
                f"its limit of {MOST_ROWS:,}. Map a sample."
            )
        map_distances, names = pdist(solution.scores), solution.rows.identities
        row, other = np.triu_indices(len(names), 1)
        targets = (
            KruskalStress.of(self.distances).targets(map_distances)
            if self.monotone
            else self.distances
        )
        table = pd.DataFrame(
            {
                "row": names.take(row),
                "other": names.take(other),
                "distance": self.distances,
                "map_distance": map_distances,
                "target": targets,
            }
        )
        return table[np.isfinite(self.distances)].reset_index(drop=True)
