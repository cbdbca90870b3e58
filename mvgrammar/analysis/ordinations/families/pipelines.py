"""Running a fitted estimator or pipeline, known only by scikit-learn's conventions."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.matrix import values_of
from mvgrammar.data.numeric.sparse import is_sparse
from mvgrammar.data.text import distinct


def is_estimator(value: object) -> bool:
    return callable(getattr(value if isinstance(value, type) else type(value), "fit", None))


def name_of(step: object) -> str:
    return type(step).__name__


@dataclass(frozen=True, eq=False)
class Pipeline:
    """A copy of an estimator's steps. Those of the `model` start at the first that makes axes.

    `inputs` are the table's columns in the order of the fit, and `used` those that it doesn't drop.
    """

    preparation: tuple[Any, ...]
    model: tuple[Any, ...]
    inputs: tuple[Hashable, ...]
    used: tuple[Hashable, ...]

    @classmethod
    def of(cls, estimator: Any, frame: pd.DataFrame) -> Self:
        """`frame` has the table's columns; it needs no rows."""
        if isinstance(estimator, type):
            name = estimator.__name__
            raise DataError(f"{name} is a class. Fit one first, as in {name}().fit(table).")
        steps = deepcopy(tuple(_steps(estimator)))
        makes_axes = [hasattr(step, "n_components") for step in steps]
        start = makes_axes.index(True) if any(makes_axes) else len(steps) - 1
        if not steps or not _is_fitted(steps[start]):
            raise DataError(
                f"The {name_of(estimator)} is not fitted. Call its fit method first, and pass "
                "the same table here."
            )
        last = steps[-1]
        if not hasattr(last, "transform") and not hasattr(last, "embedding_"):
            raise DataError(
                f"{name_of(last)} gives no coordinates: it has neither transform nor embedding_."
                + " Pass the steps before it, as pipeline[:-1]." * (len(steps) > 1)
            )
        # A model that can't transform its table of pairs leaves the columns to describe the rows.
        reads = hasattr(last, "transform") or not is_precomputed(last)
        inputs = _inputs(steps[0], frame) if reads else ()
        used = _used(steps[0], inputs)
        if absent := [name for name in used if name not in frame.columns]:
            raise DataError(
                f"The {name_of(estimator)} was fitted on {listing(absent)}, which data lacks. "
                f"Columns are matched by name, and data has {listing(frame.columns)}."
            )
        return cls(steps[:start], steps[start:], inputs, used)

    @property
    def places_rows(self) -> bool:
        return hasattr(self.model[-1], "transform")

    def table(self, frame: pd.DataFrame) -> Any:
        """The columns as the first step was fitted on them: with their names, or without."""
        first = (*self.preparation, *self.model)[0]
        table = frame.reindex(columns=label_index(self.inputs))
        if hasattr(first, "feature_names_in_"):
            return table
        if hasattr(first, "vocabulary_"):
            return table.iloc[:, 0]
        values = table.to_numpy()
        if values.dtype == object and self.preparation:
            return values
        return values if values.dtype.kind == "f" else values_of(frame, self.inputs)

    def prepared(self, table: Any) -> Any:
        return _through(self.preparation, table)

    def scores(self, prepared: Any) -> Floats:
        scores = _through(self.model, prepared) if self.places_rows else self.model[-1].embedding_
        return np.array(scores.toarray() if is_sparse(scores) else scores, dtype=float)

    def __call__(self, frame: pd.DataFrame) -> Floats:
        """Each row's scores. They are NaN if it has a gap that no step fills."""
        try:
            return self.scores(self.prepared(self.table(frame)))
        except DataError:
            used = frame[label_index(self.used)]
            complete = ~(used.isna() | used.isin([np.inf, -np.inf])).to_numpy().any(axis=1)
            if complete.all() or not complete.any():
                raise
        found = self(frame.iloc[np.flatnonzero(complete)])
        scores = np.full((len(frame), found.shape[1]), np.nan)
        scores[complete] = found
        return scores

    def prepared_names(self, width: int) -> tuple[Hashable, ...]:
        """The names of the columns that reach the model, as near to the table's as they can be."""
        labels = {str(name): name for name in self.inputs}
        names = list(labels)
        for step in self.preparation:
            # A step that can't tell is taken to keep its columns, if their number agrees.
            with suppress(AttributeError, ValueError):
                known = getattr(step, "feature_names_in_", names)
                names = list(step.get_feature_names_out(known))
        if len(names) != width:
            return tuple(f"V{j + 1}" for j in range(width))
        for step in reversed(self.preparation):
            for branch, *_ in getattr(step, "transformers_", ()):
                short = [name.removeprefix(f"{branch}__") for name in names]
                names = short if len(set(short)) == width else names
        return tuple(labels.get(name, name) for name in distinct(names))


def is_precomputed(step: Any) -> bool:
    """Whether it reads distances or a kernel in place of variables."""
    return any(isinstance(value, str) and value == "precomputed" for value in vars(step).values())


def _steps(estimator: Any) -> Iterator[Any]:
    estimator = getattr(estimator, "best_estimator_", estimator)
    if isinstance(steps := getattr(estimator, "steps", None), list):
        for _, step in steps:
            yield from _steps(step)
    elif is_estimator(estimator):  # a step may also be None or "passthrough"
        yield estimator


def _is_fitted(step: Any) -> bool:
    if hasattr(step, "__sklearn_is_fitted__"):
        return bool(step.__sklearn_is_fitted__())
    return any(name.endswith("_") and not name.startswith("__") for name in vars(step))


def _inputs(first: Any, frame: pd.DataFrame) -> tuple[Hashable, ...]:
    if hasattr(first, "feature_names_in_"):
        return tuple(first.feature_names_in_)
    width = 1 if hasattr(first, "vocabulary_") else getattr(first, "n_features_in_", None)
    if width == frame.shape[1]:
        return tuple(frame.columns)
    numeric = tuple(name for name, series in frame.items() if kind_of(series) == "number")
    if width not in (None, len(numeric)) or hasattr(first, "vocabulary_"):
        raise DataError(
            f"The {name_of(first)} was fitted on {count(width or 0, 'column')} without names, and "
            f"data has {count(len(numeric), 'numeric column')} ({listing(numeric)}). Pass just "
            "those that it was fitted on, or fit it on a DataFrame."
        )
    return numeric


def _used(first: Any, inputs: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
    """A ColumnTransformer chooses its columns by name, by position or by flags."""
    if not hasattr(first, "transformers_"):
        return inputs
    used = pd.Series(False, index=label_index(inputs))
    for _, step, columns in first.transformers_:
        ends = [columns.start, columns.stop] if isinstance(columns, slice) else np.ravel(columns)
        if step != "drop" and len(ends):
            by_name = any(isinstance(end, str) for end in ends)
            (used.loc if by_name else used.iloc)[columns] = True
    return tuple(used.index[used])


def _through(steps: Sequence[Any], table: Any) -> Any:
    for step in steps:
        try:
            # With copy=False, a step writes over its input.
            table = step.transform(deepcopy(table))
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            reason = str(error).partition("\n")[0]
            raise DataError(f"The {name_of(step)} can't transform these rows: {reason}") from error
    return table
