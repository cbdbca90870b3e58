"""t-SNE, by openTSNE."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.families.proximities import (
    inner_products,
    leading_axes,
    proximities,
)
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import Standardizer
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import largest_positive
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, check_number, check_whole, count, warn
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.progress import progress
from mvgrammar.data.tables import in_memory

TSNE = Method("tsne", "t-SNE", "tSNE", ("rows",), measured=False, correlated=True)

MOST_ROWS = 1_000_000
_STEPS = 750  # openTSNE's default, early exaggeration included
# Up to here, comparing all rows is faster than building an approximate index.
_MOST_ROWS_EXACT = 20_000


def tsne(
    data: Table = None,
    columns: Any = None,
    *,
    distances: Any = None,
    perplexity: float = 30,
    n_components: int = 2,
    scale: bool | None = None,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    seed: int = 0,
    missing: Missing = "drop",
) -> Ordination:
    """A map that keeps each row's neighbours near it. Larger distances on it mean little.

    Parameters
    ----------
    data, columns, scale, transform, pseudocount, missing
        A table, as in `pca`. With `distances`, its columns are only supplementary.
    distances
        A square table or a condensed vector. Such a fit can't place new rows.
    perplexity
        About how many neighbours each row keeps. More than a third of the other rows is lowered
        to that, with a warning.
    n_components
        The map's dimensions: 1, 2 or 3.
    seed
        The same seed gives the same map on one machine.

    Returns
    -------
    Ordination
        With components ``tSNE1``, ``tSNE2``, ..., and `Ordination.kl_divergence`.

    Examples
    --------
    >>> mv.tsne(iris).components
    ('tSNE1', 'tSNE2')
    """
    check_number("perplexity", perplexity, 1)
    check_whole("n_components", n_components)
    check_number("n_components", n_components, 1, 3)
    check_whole("seed", seed, 0)
    data_transform = DataTransform(transform, pseudocount)
    source = proximities(
        in_memory(data, "t-SNE", MOST_ROWS),
        columns,
        distances,
        scale=scale,
        metric="euclidean",
        missing=missing,
        allow_missing=False,
        transform=data_transform,
    )
    n = len(source.rows)
    if not 4 <= n <= MOST_ROWS:
        hint = f" Map a sample, as in data.sample({MOST_ROWS // 10})." if n > 4 else ""
        raise DataError(f"t-SNE maps from 4 to {MOST_ROWS:,} rows, not {n:,}.{hint}")
    numbers = source.distances if source.values is None else source.values
    # openTSNE's tolerances suit numbers of about unit size.
    unit = float(np.abs(numbers).max()) / 4
    if not unit:
        raise DataError("There is nothing to map: all the rows are alike.")
    if perplexity > (most := (n - 1) / 3):
        warn(f"Lowered perplexity from {perplexity:g} to {most:.3g}, for {count(n, 'row')}.")
        perplexity = most

    with progress("t-SNE", _STEPS) as advance:
        embedding = _embed(numbers / unit, perplexity, n_components, seed, advance)
    points = np.array(embedding)
    center = points.mean(axis=0)
    signs = largest_positive(points - center)
    solution = Solution(
        TSNE,
        TSNE.components(n_components),
        source.rows,
        (points - center) * signs,
        np.ones(n),
        FittedVariables.none(n_components),
        place=source.standardize and _Neighbours(source.standardize, unit, embedding),
        signs=signs,
        notes=data_transform.notes,
        extras={"kl_divergence": float(embedding.kl_divergence)},
    )
    return Ordination(replace(solution, steps=source.steps))


def _embed(
    numbers: Floats, perplexity: float, dimensions: int, seed: int, advance: Callable[[int], object]
) -> Any:
    """Run openTSNE on a table, or on a condensed vector of distances."""
    import openTSNE
    from scipy.spatial.distance import squareform

    options: dict[str, Any] = {}
    if numbers.ndim == 1:
        start = leading_axes(inner_products(numbers), dimensions)
        numbers, options["metric"] = squareform(numbers), "precomputed"
    else:
        start = np.zeros((len(numbers), dimensions))
        leading = min(dimensions, numbers.shape[1])
        start[:, :leading] = openTSNE.initialization.pca(
            numbers, leading, random_state=seed, add_jitter=False
        )
        options["neighbors"] = "exact" if len(numbers) <= _MOST_ROWS_EXACT else "auto"
    if dimensions == 3:
        options["negative_gradient_method"] = "bh"
    start = start / start[:, 0].std() * 1e-4
    start += np.random.default_rng(seed).normal(scale=1e-6, size=start.shape)
    embedding = openTSNE.TSNE(
        dimensions,
        # A hair lower, so that rounding never takes it past openTSNE's own limit.
        perplexity=perplexity * (1 - 1e-12) if perplexity * 3 >= len(start) - 1 else perplexity,
        initialization=start,
        # Threads cost more than they save on a small table.
        n_jobs=-1 if len(start) > 1000 else 1,
        random_state=seed,
        callbacks=lambda *_: advance(25) and None,
        callbacks_every_iters=25,
        **options,
    ).fit(numbers)
    embedding.gradient_descent_params["callbacks"] = None
    return embedding


@dataclass(frozen=True, eq=False)
class _Neighbours:
    """Places new rows among their neighbours, on a map that stays still."""

    standardize: Standardizer
    unit: float
    embedding: Any

    def __call__(self, frame: pd.DataFrame) -> Floats:
        values = self.standardize(frame) / self.unit
        complete = np.isfinite(values).all(axis=1)
        points = np.full((len(values), self.embedding.shape[1]), np.nan)
        if complete.any():
            # openTSNE shifts the map that it is asked to add to.
            map_ = copy.copy(self.embedding)
            map_.__dict__.update(self.embedding.__dict__)
            most = (len(map_) - 1) / 3
            placed = map_.transform(values[complete], perplexity=min(5, most * (1 - 1e-12)))
            points[complete] = np.asarray(placed) - np.asarray(map_).mean(axis=0)
        return points
