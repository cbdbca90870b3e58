"""Classical MDS, or principal coordinates."""

from dataclasses import replace

import numpy as np
from scipy.linalg import norm
from scipy.spatial.distance import pdist

from mvgrammar.analysis.ordinations.families.proximities import Proximities, inner_products
from mvgrammar.analysis.ordinations.results.caveats import negative_eigenvalues
from mvgrammar.analysis.ordinations.results.projection import Projection
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import (
    components_kept,
    decompose,
    largest_positive,
)
from mvgrammar.analysis.ordinations.solvers.spectrum import estimated_spectrum, exact_spectrum
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError

PCOA = Method("mds", "PCoA", "MDS", ("rows",), shown="PCoA")

MOST_ROWS = 30_000
# All the eigenvalues take a time of n³, so past this many rows their sum is estimated.
_MOST_EXACT = 3000
_ESTIMATED = "Shares are of a total that was estimated to about three digits."


def classical_map(source: Proximities, dimensions: int, unit: float) -> Solution:
    """`unit` is the largest distance."""
    if source.values is not None and source.metric == "euclidean":
        return _as_pca(source, dimensions)
    if gaps := np.count_nonzero(np.isnan(source.distances)):
        raise DataError(
            f"Classical MDS needs every distance, and {gaps:,} are missing. "
            "method='metric' skips them."
        )
    n = len(source.rows)
    exact = n <= _MOST_EXACT
    # Single precision halves the memory and the time, and still gives six digits of the axes.
    scaled = np.empty(len(source.distances), float if exact else np.float32)
    products = inner_products(np.divide(source.distances, unit, out=scaled))
    del scaled
    spectrum = (exact_spectrum if exact else estimated_spectrum)(products, dimensions + 1)
    values = spectrum.values.astype(float)
    real = values[:dimensions] > values[0] * (n * np.finfo(float).eps * 10 if exact else 1e-6)
    k = components_kept(dimensions, values[:dimensions][real])
    singular = np.sqrt(np.maximum(values, 0) / (n - 1)) * unit
    points = spectrum.vectors[:, :k].astype(float) * np.sqrt(values[:k]) * unit
    positive = float(np.trace(products, dtype=float)) + spectrum.negative
    return Solution(
        PCOA,
        PCOA.components(k),
        source.rows,
        points * largest_positive(points),
        np.ones(n),
        FittedVariables.none(k),
        singular[:k],
        positive * unit**2 / (n - 1),
        next_singular=float(singular[k]),
        notes=(*negative_eigenvalues(spectrum.negative / positive), *[_ESTIMATED] * (not exact)),
        extras={} if exact else {"remark": "shares to about three digits"},
    )


def metric_stress(distances: Floats, points: Floats, unit: float) -> float:
    """In place, as one vector of all pairs may take gigabytes."""
    errors = pdist(points / unit)
    errors *= unit
    errors -= distances
    return float(norm(errors, check_finite=False) / norm(distances, check_finite=False)) ** 2


def _as_pca(source: Proximities, dimensions: int) -> Solution:
    """A PCA needs no table of pairs, and can place new rows."""
    assert source.values is not None
    assert source.standardize is not None
    n = len(source.rows)
    weights, ones = np.full(n, 1 / (n - 1)), np.ones(source.values.shape[1])
    offsets = source.standardize.center / source.standardize.scale
    decomposition = decompose(source.values, weights, ones, dimensions, offsets=offsets)
    signs = largest_positive(decomposition.rows)
    oriented = replace(decomposition, rows=decomposition.rows * signs)
    place = Projection(source.standardize, decomposition.columns * signs)
    variables = FittedVariables.none(len(signs))
    return Solution.of(PCOA, source.rows, oriented, np.ones(n), variables, place=place)
