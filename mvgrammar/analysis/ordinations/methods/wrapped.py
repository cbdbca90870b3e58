"""A fitted estimator as an ordination. Its scores and loadings stay as it gives them."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, ratio, standardized
from mvgrammar.analysis.ordinations.families.pipelines import Pipeline, is_precomputed, name_of
from mvgrammar.analysis.ordinations.results.projection import require_columns
from mvgrammar.analysis.ordinations.results.solution import (
    BIPLOT_SCALINGS,
    FittedVariables,
    Method,
    Solution,
)
from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.changes import Changes, check_rows
from mvgrammar.data.numeric.matrix import values_of
from mvgrammar.data.numeric.sparse import compressed, is_sparse
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame

# By the end of a class's name: the method's title, and its axes' prefix. The first match wins.
_NAMES = {
    "KernelPCA": ("Kernel PCA", "KPC"),
    "SparsePCA": ("Sparse PCA", "SPC"),
    "PCA": ("PCA", "PC"),
    "TruncatedSVD": ("SVD", "SV"),
    "FactorAnalysis": ("Factor analysis", "Factor"),
    "NMF": ("NMF", "NMF"),
    "FastICA": ("ICA", "IC"),
    "PLSRegression": ("PLS", "PLS"),
    "PLSCanonical": ("PLS", "PLS"),
    "LinearDiscriminantAnalysis": ("LDA", "LD"),
    "TSNE": ("t-SNE", "tSNE"),
    "UMAP": ("UMAP", "UMAP"),
    "MDS": ("MDS", "MDS"),
}
_SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class _Placing:
    pipeline: Pipeline

    def __call__(self, frame: pd.DataFrame) -> Floats:
        require_columns(frame, self.pipeline.used)
        return self.pipeline(frame)


def wrapped(estimator: Any, data: Table) -> Solution:
    pipeline, rows, table, scores = _applied(estimator, data)
    method = _method(pipeline)
    solution = Solution(
        method,
        method.components(scores.shape[1]),
        rows,
        scores,
        np.ones(len(rows)),
        FittedVariables.none(scores.shape[1]),
        place=_Placing(pipeline) if pipeline.places_rows else None,
        steps=tuple(map(name_of, pipeline.preparation)),
    )
    if len(pipeline.model) == 1:
        solution = _with_variance(solution, pipeline.model[0])
    if is_precomputed(pipeline.model[0]) or not pipeline.inputs:
        return solution
    return _with_variables(solution, pipeline, table)


def _applied(estimator: Any, data: Table) -> tuple[Pipeline, Rows, Any, Floats]:
    """The estimator's steps, the rows that they place, those as its input, and their scores."""
    if data is None:
        raise DataError("An estimator needs its table too, as in mv.ordination(estimator, data).")
    if is_sparse(data):
        table = compressed(data).astype(data.dtype if data.dtype.kind == "f" else float)
        pipeline = Pipeline.of(estimator, pd.DataFrame(np.empty((0, data.shape[1]))))
        scores = pipeline.scores(pipeline.prepared(table))
        frame = pd.DataFrame(index=pd.RangeIndex(data.shape[0]))
    else:
        frame, names = as_frame(data), getattr(estimator, "feature_names_in_", ())
        if isinstance(data, np.ndarray) and len(names) == frame.shape[1]:
            frame = frame.set_axis(list(names), axis=1)
        check_rows(len(frame), 2)
        pipeline = Pipeline.of(estimator, frame)
        scores = pipeline(frame) if pipeline.places_rows else pipeline.scores(None)
    if len(scores) != len(frame):
        raise DataError(
            f"The {name_of(pipeline.model[-1])} holds a map of {count(len(scores), 'row')} and "
            f"can't place others, but data has {len(frame):,}. Pass the rows that it was fitted on."
        )
    kept = np.flatnonzero(np.isfinite(scores).all(axis=1))
    check_rows(len(kept), 2)
    if len(kept) < len(frame):
        changes, gaps = Changes(), frame[label_index(pipeline.used)].isna().any()
        where = list(gaps.index[gaps]) or pipeline.used
        changes.dropped(len(frame) - len(kept), len(frame), where, infinite=not gaps.any())
        changes.tell()
    if not is_sparse(data):
        table = pipeline.table(frame.iloc[kept]) if pipeline.inputs else None
        _check_order(pipeline, table)
        _warn_of_skipped_scaler(pipeline, table)
    return pipeline, Rows.of(frame, kept, pipeline.used), table, scores[kept]


def _check_order(pipeline: Pipeline, table: Any) -> None:
    """Without names, only the means that the first step learned can show a change of order."""
    learned = getattr((*pipeline.preparation, *pipeline.model)[0], "mean_", None)
    if learned is None or not isinstance(table, np.ndarray) or table.dtype.kind != "f":
        return
    means, slack = table.mean(axis=0), 1e-4 * table.std(axis=0).max()
    is_same, is_shuffled = (
        np.allclose(order(means), order(learned), rtol=0, atol=slack) for order in (list, sorted)
    )
    if is_shuffled and not is_same:
        raise DataError(
            f"data has the columns {listing(pipeline.inputs)} in another order than the estimator "
            "was fitted on. Put them in that order, or fit it on a DataFrame."
        )


def _warn_of_skipped_scaler(pipeline: Pipeline, table: Any) -> None:
    """Only one of the tables was centred: that of the fit, or the one given here."""
    first = (*pipeline.preparation, *pipeline.model)[0]
    learned, values = getattr(first, "mean_", None), np.asarray(table)
    if learned is None or values.dtype.kind not in "fi" or values.shape[1:] != np.shape(learned):
        return
    slack = 1e-5 * min(values.std(axis=0).max(), 1)
    was_centred, is_centred = (np.abs(m).max() < slack for m in (learned, values.mean(axis=0)))
    # Some rows of a centred table aren't centred themselves, but they have negative values.
    is_raw = len(values) == getattr(first, "n_samples_", None) or values.min() >= 0
    if was_centred and is_raw and np.abs(values.mean(axis=0)).max() > 0.5 * values.std():
        warn(
            f"The {name_of(first)} was fitted on centred columns, and those of data are not, so "
            "the map is likely wrong. Pass the whole pipeline, with its scaler."
        )
    elif is_centred and np.abs(learned).max() > 0.5 * values.std():
        warn(
            f"data has centred columns, and the {name_of(first)} was fitted on others, so the map "
            "is likely wrong. Pass the table as it was before scaling."
        )


def _method(pipeline: Pipeline) -> Method:
    classes = [kind.__name__ for kind in type(pipeline.model[-1]).__mro__]
    known = (names for end, names in _NAMES.items() if any(c.endswith(end) for c in classes))
    title, prefix = next(known, (" + ".join(map(name_of, pipeline.model)), "Dim"))
    measured = title not in ("t-SNE", "UMAP")
    return Method(
        "ordination",
        title,
        prefix,
        ("rows",),
        measured=measured,
        principal=False,
        correlated=True,
        wrapped=True,
    )


def _with_variance(solution: Solution, model: Any) -> Solution:
    """The shares are the estimator's: of the whole variance of the rows that it was fitted on."""
    shares, method = getattr(model, "explained_variance_ratio_", None), solution.method
    if shares is None:
        return solution
    if method.title == "LDA":
        means = model.means_ @ model.scalings_[:, : len(solution.components)]
        variances = model.priors_ @ np.square(means - model.priors_ @ means)
        method = replace(method, quantity="between-class variance")
    elif (variances := getattr(model, "explained_variance_", None)) is None:
        return replace(solution, shares=np.array(shares, dtype=float))
    if method.title == "PCA" and not getattr(model, "whiten", False):
        method = replace(method, scalings=BIPLOT_SCALINGS, principal=True)
    singular = np.sqrt(np.asarray(variances, dtype=float))
    total = float(singular[0] ** 2 / shares[0])
    # A scaling divides by these.
    singular = np.maximum(singular, np.finfo(float).eps * singular[0])
    return replace(solution, method=method, singular=singular, total=total)


def _with_variables(solution: Solution, pipeline: Pipeline, table: Any) -> Solution:
    """The columns that reach the model, in the table's units where they were only rescaled."""
    prepared, scores = _numbers(pipeline.prepared(table)), solution.scores
    model = pipeline.model[0] if len(pipeline.model) == 1 else None
    names = pipeline.prepared_names(prepared.shape[1])
    offset, factor, rescaled = _rescaling(pipeline, table, prepared, names)
    means, deviations, correlations = _moments(prepared, scores)
    origin, unit, loadings = _reconstruction(model, scores.shape[1], len(names))
    ones, labels = np.ones(len(names)), label_index(names)

    extras = {}
    if rescaled.all():
        centers = {"center": offset + factor * origin, "scale": factor * unit}
        extras["standardization"] = pd.DataFrame({"variable": labels, **centers})
    if (weights := _coefficients(model, prepared, origin, unit, scores)) is not None:
        extras["coefficients"] = pd.DataFrame(weights, columns=list(solution.components))
        extras["coefficients"].insert(0, "variable", labels)
    if changed := [n for n in labels[~rescaled] if n in pipeline.used]:
        note = f"As the pipeline prepared them, not in their units: {listing(changed)}."
        solution = replace(solution, notes=(note,))

    if solution.method.principal:
        solution = replace(solution, row_norms=_distances_from(origin, prepared))
    # With no loadings of the model's, each variable is standardized and regressed on the scores.
    regressed = loadings is None
    if loadings is None:
        origin, unit, loadings = means, np.where(deviations > 0, deviations, 1), 0 * correlations
    center, scale = offset + factor * origin, factor * unit
    variables = FittedVariables.plain(
        names, loadings, correlations, correlations**2, center, scale, ones
    )
    solution = replace(
        solution,
        method=replace(solution.method, raw_loadings=regressed),
        variables=variables,
        extras=extras,
        standardized=regressed or bool(np.allclose((deviations / unit)[deviations > 0], 1, 0.3)),
    )
    fitted = solution.variables_on(list(range(scores.shape[1])))
    return replace(solution, variables=replace(fitted, cos2=variables.cos2))


def _numbers(table: Any) -> Any:
    return compressed(table) if is_sparse(table) else np.asarray(table, dtype=float)


def _sample(values: Any) -> Floats:
    some = values[:: -(-values.shape[0] // _SAMPLE_ROWS)]
    return np.asarray(some.toarray() if is_sparse(some) else some)


def _moments(values: Any, scores: Floats) -> tuple[Floats, Floats, Floats]:
    """Each column's mean and deviation, and its correlations with the scores."""
    n = len(scores)
    if not is_sparse(values):
        correlations = cross_correlations(values, scores, np.ones(n))
        return values.mean(axis=0), values.std(axis=0, ddof=1), correlations
    means = values.mean(axis=0)
    deviations = np.sqrt(((values**2).sum(axis=0) - n * means**2).clip(0) / (n - 1))
    axes = standardized(scores, np.ones(n), True)[0][:]
    return means, deviations, ratio(values.T @ axes / (n - 1), deviations[:, None])


def _distances_from(origin: Floats, values: Any) -> Floats:
    if not is_sparse(values):
        return np.asarray(np.linalg.norm(values - origin, axis=1))
    squares = (values**2).sum(axis=1) - 2 * (values @ origin) + origin @ origin
    return np.asarray(np.sqrt(squares.clip(0)))


def _rescaling(
    pipeline: Pipeline, table: Any, prepared: Any, names: tuple[Hashable, ...]
) -> tuple[Floats, Floats, Bools]:
    """Where it is flagged, a table's column is offset + factor × the prepared one of its name."""
    offset, factor = np.zeros(len(names)), np.ones(len(names))
    rescaled = np.full(len(names), not pipeline.preparation)
    places = label_index(pipeline.inputs).get_indexer(label_index(names))
    if not is_sparse(table):
        frame = pd.DataFrame(table).infer_objects().set_axis(range(len(pipeline.inputs)), axis=1)
        numeric = np.flatnonzero([kind_of(series) == "number" for _, series in frame.items()])
        places = np.where(np.isin(places, numeric), places, -1)
    if rescaled.all() or not (found := np.flatnonzero(places >= 0)).size:
        return offset, factor, rescaled
    raw = table[:, places[found]] if is_sparse(table) else values_of(frame, list(places[found]))
    after = prepared[:, found]
    (low, span), (new_low, new_span) = _range(raw), _range(after)
    slope = np.where((span > 0) & (new_span > 0), ratio(span, new_span), 1)
    errors = _sample(raw) - low - slope * (_sample(after) - new_low)
    # A gap that was filled has no error.
    fits = ~(np.abs(errors) > 1e-5 * span).any(axis=0)
    offset[found[fits]], factor[found[fits]] = (low - slope * new_low)[fits], slope[fits]
    rescaled[found[fits]] = True
    return offset, factor, rescaled


def _range(values: Any) -> tuple[Floats, Floats]:
    if is_sparse(values):
        low, high = (end(axis=0).toarray().ravel() for end in (values.min, values.max))
    else:
        low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    return low, high - low


def _reconstruction(model: Any, k: int, p: int) -> tuple[Floats, Floats, Floats | None]:
    """If the model takes its input to be origin + unit × (scores @ loadingsᵀ), those three."""
    ones = np.ones(p)
    if hasattr(model, "inverse_transform") and (
        hasattr(model, "components_") or hasattr(model, "x_loadings_")
    ):
        corners = np.asarray(model.inverse_transform(np.eye(k + 1, k)), dtype=float)
        origin, slopes = corners[-1], (corners[:-1] - corners[-1]).T
        if not hasattr(model, "x_loadings_"):
            return origin, ones, slopes
        # PLS scales the columns itself.
        unit = ratio(*(np.linalg.norm(each, axis=1) for each in (slopes, model.x_loadings_)))
        return origin, np.nan_to_num(unit, nan=1), model.x_loadings_
    if hasattr(model, "noise_variance_") and hasattr(model, "components_"):  # factor analysis
        return model.mean_, ones, model.components_.T
    return getattr(model, "xbar_", 0 * ones), ones, None


def _coefficients(
    model: Any, prepared: Any, origin: Floats, unit: Floats, scores: Floats
) -> Floats | None:
    """The model's weights, if they turn its standardized columns into the scores."""
    table, k = (_sample(prepared) - origin) / unit, scores.shape[1]
    for name in ("x_rotations_", "scalings_", "components_"):
        if isinstance(weights := getattr(model, name, None), np.ndarray) and weights.ndim == 2:
            weights = (weights.T if name == "components_" else weights)[:, :k]
            if weights.shape == (len(origin), k) and np.allclose(
                table @ weights, _sample(scores), rtol=0, atol=1e-5 * np.abs(scores).max()
            ):
                return weights
    return None
