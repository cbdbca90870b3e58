"""How far each row lies within a PCA's first components, and how far off them."""

import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.results.lazy_rows import projection_of, with_rows
from mvgrammar.analysis.ordinations.results.projection import warn_of_unplaced
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_number, check_whole, count
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import beside

_ROUNDING = 1e-12


def outliers(fit: Solution, k: int, level: float, new: pd.DataFrame | None) -> pd.DataFrame:
    check_whole("k", k)
    check_number("level", level, 0, 1)
    if level in (0, 1):
        raise DataError(f"level={level} must be between 0 and 1, such as 0.95.")
    if fit.method.name != "pca" or not fit.method.principal:
        raise DataError(f"outliers applies to a fit of mv.pca, not to this {fit.method.kind}.")
    if k > len(fit.components):
        raise DataError(f"k={k}, but the fit has {count(len(fit.components), 'component')}.")
    fit = with_rows(fit, "outliers")
    assert fit.singular is not None
    assert fit.row_norms is not None
    rows, scores = fit.rows, fit.scores[:, :k]
    q = np.maximum(fit.row_norms**2 - np.square(scores).sum(axis=1), 0)
    if new is not None:
        scores, residuals = _split(fit, new, k)
        kept = np.flatnonzero(np.isfinite(scores).all(axis=1))
        warn_of_unplaced(len(new) - len(kept))
        rows, scores = Rows(new, kept, rows.analysed), scores[kept]
        q = np.square(residuals[kept]).sum(axis=1)
    q_limit = _q_limit(_variances_left(fit, k), level)
    n = fit.weights.sum() ** 2 / (fit.weights @ fit.weights)
    table = {
        "t2": np.square(scores / fit.singular[:k]).sum(axis=1),
        "q": q,
        "t2_limit": _t2_limit(
            fit.counts.sum() if fit.counts is not None and fit.is_tally else n,
            k,
            level,
            new is not None,
        ),
        "q_limit": q_limit,
    }
    return beside(pd.DataFrame(table), rows.others)


def _split(fit: Solution, frame: pd.DataFrame, k: int) -> tuple[Floats, Floats]:
    """Some rows' scores on the first components, and what those leave of each value."""
    place = projection_of(fit)
    table = place.standardize(frame)
    own = slice(table.shape[1])
    scores = table @ (place.coefficients * fit.signs)[:, :k]
    residuals = table - scores @ fit.variables.coordinates[own, :k].T
    return scores, residuals * np.sqrt(fit.variables.weights[own])


def _variances_left(fit: Solution, k: int) -> Floats:
    """Those of the other components. If the fit didn't keep them all, they come from its table."""
    assert fit.singular is not None
    assert fit.total is not None
    variances, rows = fit.singular**2, fit.rows
    if fit.total - variances[:k].sum() <= _ROUNDING * fit.total:
        raise DataError(f"k={k} components hold all the variance, which leaves no q. Lower k.")
    if fit.total - variances.sum() <= _ROUNDING * fit.total:
        return variances[k:]
    if "imputed" in fit.extras:
        frame = fit.extras["imputed"](fit)
    elif len(rows.held) == len(rows.analysed):
        frame = rows.table.iloc[rows.kept]
    else:
        raise DataError("The limit of q needs every component. Fit again without n_components.")
    residuals = _split(fit, frame, k)[1] * np.sqrt(fit.weights)[:, None]
    return np.asarray(np.linalg.svd(residuals, compute_uv=False) ** 2)


def _t2_limit(n: float, k: int, level: float, new: bool) -> float:
    """A row that helped to make the axes lies nearer than a new one (Tracy, Young and Mason)."""
    from scipy.special import betaincinv, fdtri

    if n <= k + 1:
        raise DataError(f"The weights leave too few rows for k={k}. Lower k.")
    if new:
        return float(k * (n**2 - 1) / (n * (n - k)) * fdtri(k, n - k, level))
    return float((n - 1) ** 2 / n * betaincinv(k / 2, (n - k - 1) / 2, level))


def _q_limit(variances: Floats, level: float) -> float:
    """Jackson and Mudholkar's: a power of Q is nearly normal. If no positive one is, Box's."""
    from scipy.special import chdtri, ndtri

    total = variances.sum()
    second, third = (np.sum((variances / total) ** order) for order in (2, 3))
    power = 1 - 2 * third / (3 * second**2)
    if power < 1e-3:
        return float(total * second * chdtri(1 / second, 1 - level))
    normal = 1 + power * (ndtri(level) * np.sqrt(2 * second) + second * (power - 1))
    return float(total * max(normal, 0) ** (1 / power))
