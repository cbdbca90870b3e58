"""The one result type of every ordination."""

import html
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from mvgrammar.analysis.chosen import columns_line
from mvgrammar.analysis.ordinations.results import caveats, envfit, retention, tidy
from mvgrammar.analysis.ordinations.results.outliers import outliers
from mvgrammar.analysis.ordinations.results.projection import Projection, warn_of_unplaced
from mvgrammar.analysis.ordinations.results.rotation import rotated
from mvgrammar.analysis.ordinations.results.scaling import Scaling, scaled
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.supplementary import with_supplementary
from mvgrammar.analysis.permutations.model import TermOrder
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.data.arrays import Table
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_whole, count
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.sparse import dense_frames, is_sparse
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, snapshot


@dataclass(frozen=True, eq=False, repr=False)
class Ordination:
    """Rows and variables placed on a few axes: what `pca` and its relatives return.

    A fit never changes. Its tables are computed on first use, and editing one, or the input,
    doesn't reach the fit. What a method can't give raises a `DataError` that says why.

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> fit.components
    ('PC1', 'PC2', 'PC3', 'PC4')
    >>> list(fit.scores.columns)
    ['PC1', 'PC2', 'PC3', 'PC4', 'species']
    """

    _solution: Solution
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict, init=False)

    @property
    def method(self) -> str:
        """The name of the function that made the fit, such as ``"pca"``."""
        return self._solution.method.name

    @property
    def components(self) -> tuple[str, ...]:
        """The names of the components."""
        return self._solution.components

    @property
    def scores(self) -> pd.DataFrame | Any:
        """A row per observation kept: the components, then the columns not analysed.

        The scores of a lazy table are a lazy table of the same engine.
        """
        if self._solution.source is not None:
            return tidy.scores(self._solution)
        return self._table("scores")

    @property
    def loadings(self) -> pd.DataFrame:
        """A row per variable: ``variable``, then its standard coordinates."""
        return self._table("loadings")

    @property
    def correlations(self) -> pd.DataFrame:
        """A row per variable: ``variable``, then its correlation with each component."""
        caveats.warn_of_unseen_table(self._solution)
        return self._table("correlations")

    @property
    def variance(self) -> pd.DataFrame:
        """A row per component: ``component``, ``variance``, ``proportion``, ``cumulative``."""
        return self._table("variance")

    @property
    def standardization(self) -> pd.DataFrame:
        """A row per variable: ``variable``, and the ``center`` and ``scale`` that it was given.

        They apply after any transform. In a PCA with no rotation or column weights, a row's scores
        are (values − center) / scale times the `loadings`; in an LDA, times the `coefficients`.
        """
        return self._table("standardization")

    @property
    def diagnostics(self) -> pd.DataFrame:
        """A row per row or column and component: its ``cos2`` and ``contribution``."""
        return self._table("diagnostics")

    @property
    def component_correlations(self) -> pd.DataFrame:
        """A row per component: ``component``, then its correlation with each of them."""
        return self._table("component_correlations")

    @property
    def imputed(self) -> pd.DataFrame:
        """PCA with ``missing="impute"``. The table, with the analysed columns' gaps filled."""
        return self._table("imputed", "pca(missing='impute')")

    @property
    def masses(self) -> pd.DataFrame:
        """CA and its kin. A row per row or column: ``side``, ``name``, ``mass``.

        The mass is 0 if it is supplementary.
        """
        return self._table("masses", "ca and mca")

    @property
    def coefficients(self) -> pd.DataFrame:
        """Regression, LDA and wrapped linear estimators.

        In regression, a row per response and predictor: ``response``, ``predictor``,
        ``estimate``, ``standardized``, ``std_error``, ``p_value``. Otherwise a row per variable:
        ``variable``, then its weight in each component; see `standardization`.
        """
        return self._table("coefficients", "regression and lda")

    @property
    def observed_scores(self) -> pd.DataFrame:
        """Regression and CCA. Shaped like `scores`, but of each row's own responses, not their fit.

        These are vegan's weighted-average (``"wa"``) scores.
        """
        return self._table("observed_scores", "regression and cca")

    @property
    def r_squared(self) -> pd.DataFrame:
        """Regression. A row per response: ``response``, ``r_squared``."""
        return self._table("r_squared", "regression")

    @property
    def overall_r_squared(self) -> float:
        """Regression and CCA. The share of the responses' total variance that is fitted."""
        return float(self._extra("overall_r_squared", "regression"))

    @property
    def means(self) -> pd.DataFrame:
        """LDA. A row per class: the class, then its mean on each component and each variable."""
        return self._table("means", "lda")

    @property
    def stress(self) -> float:
        """MDS. The misfit that the method minimizes."""
        return float(self._extra("stress", "mds"))

    @property
    def shepard(self) -> pd.DataFrame:
        """MDS. A row per pair: ``row``, ``other``, ``distance``, ``map_distance``, ``target``.

        The target is what the map aimed for: the distance or, in nonmetric MDS, its monotone fit.
        """
        return self._table("shepard", "mds")

    @property
    def kl_divergence(self) -> float:
        """t-SNE. The misfit that the method minimizes."""
        return float(self._extra("kl_divergence", "tsne"))

    def coordinates(
        self, scaling: Scaling | None = None
    ) -> tuple[pd.DataFrame | Any, pd.DataFrame]:
        """Rows and columns as a biplot places them.

        Parameters
        ----------
        scaling
            ``"rows"``, ``"columns"``, ``"balanced"``, ``"symmetric"``, an α from 0 (columns)
            to 1 (rows) or, in CA and MCA, ``"gabriel"`` or ``"contribution"``.
            The default is the method's own.

        Returns
        -------
        rows, columns : pandas.DataFrame
            Shaped like `scores` and `loadings`. Unless the fit's variables are standardized, an
            added one's arrow depends on the axes shown; see `test_variables` for its length.

        Examples
        --------
        >>> rows, columns = mv.pca(iris).coordinates("columns")
        >>> round(float(rows["PC1"].std()), 6)
        1.0
        """
        solution = self._solution
        sides = scaled(solution, scaling)
        return tidy.scores(solution, sides.divisors), tidy.variable_table(solution, sides.columns)

    def transform(self, new: Table) -> pd.DataFrame | Any:
        """Place new rows, with the fit's own transform, centre and scale.

        Parameters
        ----------
        new
            A table with the analysed columns, in any order. Incomplete rows are left out with a
            warning, unless the fit was made with ``missing="mean"``.

        Returns
        -------
        pandas.DataFrame
            Shaped like `scores`. A PCA places a lazy table as a lazy table of the same engine.

        Examples
        --------
        >>> fit = mv.pca(iris.iloc[:100])
        >>> fit.transform(iris.iloc[100:]).shape
        (50, 5)
        """
        solution, place = self._solution, self._solution.placing()
        if is_lazy(new) and isinstance(place, Projection) and not place.standardize.transform:
            from mvgrammar.analysis.ordinations.results.lazy_scores import transformed

            return transformed(solution, new)
        if is_sparse(new):
            placed = pd.concat([self.transform(frame) for frame in dense_frames(new)])
            return placed[list(self.components)]
        frame, analysed = self._new_rows(new), solution.rows.analysed
        scores = place(frame) * solution.signs
        kept = np.flatnonzero(np.isfinite(scores).all(axis=1))
        warn_of_unplaced(len(frame) - len(kept))
        return tidy.row_table(solution, Rows(frame, kept, analysed), scores[kept])

    def add_variables(
        self, frame: Table, how: Literal["regression", "average"] = "regression"
    ) -> "Ordination":
        """A fit with supplementary variables, placed by weighted regression on the axes.

        The axes don't move. The variables are standardized, so that their units don't
        matter. `loadings` and `correlations` gain their rows and a ``supplementary`` column.
        Each level of a category is a variable, ``"column: level"``, at its rows' centroid; in an
        MCA it is placed as the other levels are.

        Parameters
        ----------
        frame
            Columns matched to the fit's rows by a shared ID column or by index (by
            position where the table has neither), or the names of columns of the analysed table.
            A variable with missing values is fitted on the rows that have it.
        how
            ``"average"`` makes each number a point, at the mean of the rows weighted by their
            amounts of it, as ``vegan::wascores`` places species.

        Returns
        -------
        Ordination

        Examples
        --------
        >>> fit = mv.pca(iris, ["sepalLength", "sepalWidth", "petalLength"])
        >>> fit.add_variables(iris[["petalWidth"]]).loadings["supplementary"].tolist()
        [False, False, False, True]
        """
        return Ordination(with_supplementary(self._solution, frame, how))

    def test_variables(
        self, frame: Table, *, components: Any = (1, 2), permutations: int = 999, seed: int = 0
    ) -> pd.DataFrame:
        """Test which outside variables vary along some axes, as R's ``vegan::envfit``.

        A regression's or a CCA's rows are taken at their `observed_scores`.

        Parameters
        ----------
        frame
            Numeric or categorical columns, as in `add_variables`.
        components
            The axes, by number from 1 or by name.
        permutations, seed
            As in `permanova`.

        Returns
        -------
        pandas.DataFrame
            A row per variable: ``variable``, ``r_squared``, ``p_value``. R² is the share of a
            number's variance that the axes explain, or of the scores' that a category does.

        Examples
        --------
        >>> mv.pca(iris).test_variables("species").round(3)
          variable  r_squared  p_value
        0  species      0.751    0.001
        """
        solution, permuter = self._solution, Permutations(permutations, seed)
        return envfit.tested(solution, frame, solution.positions(components), permuter)

    def anova(
        self,
        *,
        terms: TermOrder = "sequential",
        strata: Hashable | None = None,
        unit: Hashable | None = None,
        permutations: int = 999,
        seed: int = 0,
    ) -> pd.DataFrame:
        """Regression and CCA. Test each of the predictors' terms, as R's ``anova.cca``.

        Parameters
        ----------
        terms, strata, unit, permutations, seed
            As in `permanova`. With `given` columns, the residuals from those are permuted.

        Returns
        -------
        pandas.DataFrame
            As from `permanova`. ``Total`` includes what the `given` columns explain. A CCA's sums
            of squares are inertias.

        Examples
        --------
        >>> fit = mv.regression(iris, ["petalLength", "petalWidth"], ["sepalLength", "species"])
        >>> fit.anova()["p_value"].tolist()[:2]
        [0.001, 0.001]
        """
        solution = self._solution
        if solution.predictors is None:
            raise DataError(
                f"This {solution.method.title} fit has no predictors to test; see regression and "
                "cca. To compare groups, use mv.permanova."
            )
        if solution.predictors.model is None:
            raise DataError(
                "anova permutes rows, and those of a weighted sample are not interchangeable. "
                "The p-values in fit.coefficients allow for the weights."
            )
        permuter = Permutations(permutations, seed).within(solution.rows, strata, unit)
        test = "Marginal terms" if terms == "marginal" else "Terms in order"
        return solution.predictors.model.testing(terms, unit).table(test, permuter)

    def parallel_analysis(self, permutations: int = 99, seed: int = 0) -> pd.DataFrame:
        """PCA. Compare each variance with those of the table with its columns permuted.

        This is Horn's method, as in R's ``psych::fa.parallel(fa="pc")``. Weights that are whole
        numbers count observations, as a tally's do.

        Parameters
        ----------
        permutations, seed
            How many tables to try, and their seed.

        Returns
        -------
        pandas.DataFrame
            A row per component: ``component``, ``variance``, the mean by chance (``expected``),
            its 95th percentile (``upper``), and ``keep``, which is true up to the first component
            that doesn't exceed that.

        Examples
        --------
        >>> mv.pca(iris).parallel_analysis()["keep"].tolist()
        [True, False, False, False]
        """
        return retention.parallel_analysis(self._solution, Permutations(permutations, seed))

    def broken_stick(self) -> pd.DataFrame:
        """Compare each variance with its share of a total split at random, as ``vegan::bstick``.

        Returns
        -------
        pandas.DataFrame
            A row per component: ``component``, ``variance``, ``expected``, and ``keep``, which is
            true up to the first component that doesn't exceed that.

        Examples
        --------
        >>> mv.pca(iris).broken_stick()["expected"].round(2).tolist()
        [2.08, 1.08, 0.58, 0.25]
        """
        return retention.broken_stick(self._solution)

    def rotate(
        self, k: int, method: Literal["varimax", "oblimin", "promax"] = "varimax"
    ) -> "Ordination":
        """PCA. A fit with the first components rotated, as R's ``psych::principal``.

        Parameters
        ----------
        k
            How many components to rotate. The others are not kept.
        method
            ``"varimax"``, with Kaiser's normalization, from the best of several starts.
            ``"oblimin"`` and ``"promax"`` let the components correlate.

        Returns
        -------
        Ordination
            With components ``RC1``, ``RC2``, ..., the largest first. Its `correlations` are the
            rotated loadings, and ``coordinates("columns")`` gives scores of unit variance.
            After an oblique rotation `loadings` is the pattern, `correlations` the structure,
            and `scores` have unit variance; see `component_correlations`.

        Examples
        --------
        >>> mv.pca(iris).rotate(2).variance["variance"].round(2).tolist()
        [2.7, 1.13]
        """
        return Ordination(rotated(self._solution, k, method))

    def outliers(self, k: int, level: float = 0.95, *, new: Table = None) -> pd.DataFrame:
        """PCA. Each row's distance within the first components, and off them, with their limits.

        Parameters
        ----------
        k
            How many components describe an ordinary row.
        level
            The share of rows of normal data that stay under each limit.
        new
            Rows to judge in place of the fit's own, as in `transform`.

        Returns
        -------
        pandas.DataFrame
            On the rows' index: Hotelling's ``t2``, the squared residual ``q``, ``t2_limit``,
            Jackson and Mudholkar's ``q_limit``, and the columns that were not analysed.

        Examples
        --------
        >>> mv.pca(iris).outliers(2).query("t2 > t2_limit").index.tolist()
        [15, 33, 41, 60, 117, 131]
        """
        return outliers(self._solution, k, level, None if new is None else self._new_rows(new))

    def reconstruct(self, rank: int | None = None) -> pd.DataFrame:
        """The table as the first components give it, in its units after any transform.

        Parameters
        ----------
        rank
            How many components to use; all by default. With 0, every row is the centre.

        Returns
        -------
        pandas.DataFrame
            A row per observation and a column per variable, supplementary ones included.

        Examples
        --------
        >>> mv.pca(iris).reconstruct(2).iloc[0].round(1).tolist()
        [5.0, 3.5, 1.5, 0.3]
        """
        available = len(self.components)
        rank = available if rank is None else rank
        check_whole("rank", rank, 0)
        if rank > available:
            raise DataError(f"rank={rank}, but the fit has {count(available, 'component')}.")
        return tidy.reconstruction(self._solution, rank)

    def flip(self, component: int | str) -> "Ordination":
        """A fit with one axis mirrored, for rows and variables together.

        Parameters
        ----------
        component
            Its number, from 1, or its name.

        Returns
        -------
        Ordination

        Examples
        --------
        >>> fit = mv.pca(iris)
        >>> fit.flip(2).scores["PC2"].equals(-fit.scores["PC2"])
        True
        """
        return Ordination(self._solution.flipped(self._solution.positions(component, "component")))

    def _new_rows(self, new: Table) -> pd.DataFrame:
        frame, analysed = as_frame(new, "new"), self._solution.rows.analysed
        if isinstance(new, np.ndarray) and frame.shape[1] == len(analysed):
            frame.columns = label_index(analysed)
        return frame

    def _table(self, name: str, methods: str | None = None) -> pd.DataFrame:
        """A table that every fit has or, if they are named, that only some `methods` give."""
        if name not in self._tables:
            table = getattr(tidy, name) if methods is None else self._extra(name, methods)
            self._tables[name] = table(self._solution) if callable(table) else table
        return snapshot(self._tables[name])

    def _extra(self, name: str, methods: str) -> Any:
        solution = self._solution
        if name not in solution.extras:
            raise DataError(f"This {solution.method.title} fit has no {name}; see {methods}.")
        return solution.extras[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return Ordination, (self._solution,)

    def __repr__(self) -> str:
        heading, table = tidy.summary(self._solution)
        body = [] if table is None else [table.to_string(index=False)]
        return "\n".join(
            [heading, *body, *columns_line(self._solution.rows.analysed, self._solution.steps)]
        )

    def _repr_html_(self) -> str:
        heading, table = tidy.summary(self._solution)
        body = "" if table is None else table.to_html(index=False, border=0)
        for line in columns_line(self._solution.rows.analysed, self._solution.steps):
            body += f"<p>{html.escape(line)}</p>"
        return f"<div><p><b>{html.escape(heading)}</b></p>{body}</div>"


def solution_of(fit: object) -> Solution:
    """The arrays behind a fit, for the charts."""
    if not isinstance(fit, Ordination):
        raise DataError(
            f"fit must be an Ordination, not {type(fit).__name__}. "
            + (
                "Wrap it with its table, as in mv.ordination(estimator, data)."
                if callable(getattr(type(fit), "fit", None))
                else "Analyse the table first, as in mv.pca(data)."
            )
        )
    return fit._solution
