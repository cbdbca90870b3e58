"""Linear discriminant analysis."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import norms, standardized, triangular
from mvgrammar.analysis.ordinations.methods.lda_validation import accuracies
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import Projection, Standardizer
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.results.supplementary import regress
from mvgrammar.analysis.ordinations.solvers.decomposition import decompose, largest_positive
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.columns import levels_of
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.formats import Note
from mvgrammar.data.labels import label_index, make_way
from mvgrammar.data.numeric.blocks import Blocks, blocks, derived, gathered
from mvgrammar.data.numeric.matrix import Missing, NumericMatrix, numeric_matrix
from mvgrammar.data.tables import as_frame, names_in

LDA = Method("lda", "LDA", "LD", ("rows",), "between-class variance", raw_loadings=True)

_COLLINEAR = 1e-4  # the tolerance of MASS::lda
# With fewer rows than this for each column, a fit is checked on rows that it has not seen.
_ROWS_PER_COLUMN = 5
# The share of the rows that a sound fit may lose in that check.
_MOST_ACCURACY_LOST = 0.2


def lda(data: Table, by: Hashable, columns: Any = None, *, missing: Missing = "drop") -> Ordination:
    """The axes that best separate some classes, as R's ``MASS::lda``.

    Scores have unit variance within classes, and ``variance`` in `Ordination.variance` is the
    ratio of between-class to within-class variance. `Ordination.loadings` are each variable's
    regression on the scores, which makes a true biplot; `Ordination.coefficients` turn the
    centred variables into scores. Where columns are collinear, or outnumber the rows, only the
    directions that vary within classes are used. Many columns part even noise, so such a fit
    warns if it does much worse on rows that are left out, and gives that accuracy.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table.
    by
        The column of classes. Rows without one are left out.
    columns, missing
        As in `pca`.

    Returns
    -------
    Ordination
        With components ``LD1``, ``LD2``, ..., and `Ordination.means`.

    Examples
    --------
    >>> mv.lda(iris, "species").variance["proportion"].round(3).tolist()
    [0.991, 0.009]
    """
    frame = as_frame(data)
    (by,) = names_in(frame, [by], "by")
    if columns is not None and by in names_in(frame, columns):
        raise DataError(f"by={quote(by)} is also among the columns. Leave it out of them.")
    matrix = numeric_matrix(frame, columns, missing=missing, drop_constant=True, needs=[by])
    codes, classes = _classes(matrix, by)
    matrix = _varying_within(matrix, codes)
    sizes, (n, p) = np.bincount(codes), matrix.numbers.shape

    centered, center, _ = standardized(matrix.numbers, matrix.weights, scale=False)
    means = _class_means(centered, codes)
    within = derived((n, p), lambda rows: centered[rows] - means[codes[rows]], centered)
    whiten, spread = _whitening(within, n - len(classes))
    whitened = means @ whiten
    if np.abs(whitened).max() < 1e-10:
        raise DataError(f"The classes of {quote(by)} have the same means, so no axis parts them.")
    between = sizes / (len(classes) - 1)
    offsets = np.abs(center) @ np.abs(whiten)
    decomposition = decompose(whitened, between, np.ones(whiten.shape[1]), offsets=offsets)

    coefficients = whiten @ decomposition.columns
    scores = gathered(centered, lambda block: block @ coefficients)
    variables = regress(matrix.names, matrix.numbers, scores, matrix.weights, False)
    components = LDA.components(len(decomposition.singular))
    standardize = Standardizer(
        matrix.names, center, np.ones(p), center if missing == "mean" else None
    )
    label, *measures = make_way([by, *matrix.names], components)
    class_table = pd.DataFrame(np.hstack([decomposition.rows, means + center]))
    class_table.columns = label_index([*components, *measures])
    class_table.insert(0, label, label_index(classes))
    coefficient_table = pd.DataFrame(coefficients, columns=list(components))
    coefficient_table.insert(0, "variable", label_index(matrix.names))
    solution = Solution(
        LDA,
        components,
        matrix.rows,
        scores,
        matrix.weights,
        replace(variables, weights=np.ones(p)),
        decomposition.singular,
        decomposition.total,
        place=Projection(standardize, coefficients),
        standardized=False,
        extras={"coefficients": coefficient_table, "means": class_table},
        classes=by,
        notes=_overfitting(within, means, codes, whiten, spread),
    )
    negative = np.flatnonzero(largest_positive(variables.coordinates) < 0)
    return Ordination(solution.flipped(negative.tolist()))


def _classes(matrix: NumericMatrix, by: Hashable) -> tuple[Ints, list[Any]]:
    """Each row's class, among those that have rows."""
    codes, levels = levels_of(matrix.rows.table[by])
    codes, used = pd.factorize(codes[matrix.rows.kept], sort=True)
    if not 2 <= len(used) < len(codes):
        raise DataError(
            f"by={quote(by)} has {count(len(used), 'value')} in {count(len(codes), 'row')}. "
            "LDA needs two classes or more, and more rows than classes."
        )
    return codes, [levels[code] for code in used]


def _class_means(values: Blocks, codes: Ints) -> Floats:
    sums = np.zeros((codes.max() + 1, values.shape[1]))
    for rows, block in blocks(values):
        sums += np.transpose([np.bincount(codes[rows], column, len(sums)) for column in block.T])
    return np.asarray(sums / np.bincount(codes)[:, None])


def _varying_within(matrix: NumericMatrix, codes: Ints) -> NumericMatrix:
    """Without the columns that the class alone decides: their ratio of variances is infinite."""
    examples = np.empty((codes.max() + 1, len(matrix.names)))
    varying = np.zeros(len(matrix.names), dtype=bool)
    for rows, block in blocks(matrix.numbers):
        examples[codes[rows]] = block
    for rows, block in blocks(matrix.numbers):
        varying |= (block != examples[codes[rows]]).any(axis=0)
    fixed = listing(matrix.names[j] for j in np.flatnonzero(~varying))
    if not varying.any():
        raise DataError(f"There is no variation within the classes in {fixed}.")
    if fixed:
        warn(f"Left out {fixed}: constant within every class.")
    return matrix.with_columns(varying)


def _whitening(within: Blocks, df: int) -> tuple[Floats, Floats]:
    """The map under which the rows vary within classes alike in all directions, and their SDs."""
    weights = np.full(len(within), 1 / df)
    deviations = norms(within, weights)
    _, singular, right = np.linalg.svd(
        triangular(within, weights) / deviations, full_matrices=False
    )
    real = singular > _COLLINEAR
    return right[real].T / singular[real] / deviations[:, None], singular[real]


def _overfitting(
    within: Blocks, means: Floats, codes: Ints, whiten: Floats, spread: Floats
) -> tuple[Note, ...]:
    """Warn if the classes are apart mostly because the columns are many, and give a note."""
    (n, p), df = within.shape, len(codes) - len(means)
    if df >= _ROWS_PER_COLUMN * len(spread):
        return ()
    training, left_out = accuracies(
        gathered(within, lambda b: b @ whiten), means @ whiten, codes, spread
    )
    chance = np.bincount(codes).max() / n
    # Columns that outnumber the rows can part any classes, so more is asked of them.
    if training - left_out < _MOST_ACCURACY_LOST and (p < df or left_out > (1 + chance) / 2):
        return ()
    note = Note("Leave-one-out accuracy is {:.0%}, where chance is {:.0%}.", left_out, chance)
    warn(
        f"With {count(p, 'column')} for {n:,} rows, LDA parts even noise, and the map overstates "
        f"how far apart the classes are. {note} Use fewer columns, or the first components of "
        "mv.pca."
    )
    return (note,)
