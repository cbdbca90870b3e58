"""An ordination's arrays as tidy tables."""

from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, ratio
from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.projection import Projection
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, count
from mvgrammar.data.labels import label_index
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import beside

_SUMMARY_ROWS = 5


def row_table(solution: Solution, rows: Rows, coordinates: Floats) -> pd.DataFrame:
    return beside(pd.DataFrame(coordinates, columns=list(solution.components)), rows.others)


def variable_table(solution: Solution, values: Floats) -> pd.DataFrame:
    variables = solution.variables
    table = pd.DataFrame(values, columns=list(solution.components))
    table.insert(0, "variable", label_index(variables.names))
    if variables.supplementary.any():
        return table.assign(supplementary=variables.supplementary)
    return table


def require_variables(solution: Solution, what: str) -> None:
    if not len(solution.variables):
        raise DataError(
            f"This {solution.method.title} fit has no variables, and so no {what}. "
            "Add some with fit.add_variables(frame)."
        )


def scores(solution: Solution, divisors: Floats | None = None) -> pd.DataFrame | Any:
    if solution.source is not None:
        from mvgrammar.analysis.ordinations.results import lazy_scores

        return lazy_scores.scores(solution, 1.0 if divisors is None else 1 / divisors)
    coordinates = solution.scores if divisors is None else solution.scores / divisors
    return row_table(solution, solution.rows, coordinates)


def observed_scores(solution: Solution) -> pd.DataFrame:
    assert solution.predictors is not None
    return row_table(solution, solution.rows, solution.predictors.observed * solution.signs)


def loadings(solution: Solution) -> pd.DataFrame:
    require_variables(solution, "loadings")
    return variable_table(solution, solution.variables.loadings)


def correlations(solution: Solution) -> pd.DataFrame:
    require_variables(solution, "correlations")
    return variable_table(solution, solution.variables.correlations)


def standardization(solution: Solution) -> pd.DataFrame:
    if "standardization" in solution.extras:
        return pd.DataFrame(solution.extras["standardization"])
    if isinstance(solution.place, Projection):
        columns = solution.place.standardize
        names, center, scale = columns.names, columns.center, columns.scale
        return pd.DataFrame({"variable": label_index(names), "center": center, "scale": scale})
    raise DataError(
        f"This {solution.method.title} fit has no standardization: it does more to its columns "
        "than centre and scale them."
        + " fit.transform places new rows."
        * (solution.place is not None)
    )


def component_correlations(solution: Solution) -> pd.DataFrame:
    solution = with_rows(solution, "component_correlations")
    found = cross_correlations(solution.scores, solution.scores, solution.weights)
    table = pd.DataFrame(found, columns=list(solution.components))
    table.insert(0, "component", list(solution.components))
    return table


def imputed(values: Floats, solution: Solution) -> pd.DataFrame:
    """The table with these values in the columns that were analysed."""
    rows = solution.rows
    table = beside(pd.DataFrame(values, columns=label_index(rows.analysed)), rows.others)
    return table.reindex(columns=rows.table.columns) if table.shape == rows.table.shape else table


def variance(solution: Solution) -> pd.DataFrame:
    shares = solution.proportions
    if shares is None:
        raise DataError(f"The axes of this {solution.method.title} fit have no share of variance.")
    deviations = solution.scores.std(0, ddof=1) if solution.singular is None else solution.singular
    return pd.DataFrame(
        {
            "component": solution.components,
            "variance": deviations**2,
            "proportion": shares,
            "cumulative": np.minimum(np.cumsum(shares), 1),
            **solution.extras.get("variance", {}),
        }
    )


def diagnostics(solution: Solution) -> pd.DataFrame:
    solution = with_rows(solution, "diagnostics")
    if solution.row_norms is None:
        raise DataError(
            f"This {solution.method.title} fit has no diagnostics: "
            "its axes don't split the rows' distances into shares."
        )
    variables, k = solution.variables, len(solution.components)
    names = np.fromiter([*solution.rows.identities, *variables.names], dtype=object)
    row_cos2 = np.square(ratio(solution.scores, solution.row_norms[:, None]))
    if not solution.method.principal:
        row_cos2[:] = np.nan  # rotated scores don't split a row's distance
    shares = [
        _shares(solution.weights[:, None] * solution.scores**2),
        column_shares(solution),
    ]
    return pd.DataFrame(
        {
            "side": np.repeat(["row", "column"], [len(solution.rows) * k, len(variables) * k]),
            "name": np.repeat(names, k),
            "component": np.tile(solution.components, len(names)),
            "cos2": np.concatenate([row_cos2, variables.cos2]).ravel(),
            "contribution": np.concatenate(shares).ravel(),
        }
    )


def column_shares(solution: Solution) -> Floats:
    """Each variable's contribution to each component."""
    variables = solution.variables
    return _shares(variables.weights[:, None] * np.nan_to_num(variables.coordinates) ** 2)


def contributions(solution: Solution, axes: list[int]) -> Floats:
    """The same to several components, as factoextra weighs them: each by its variance."""
    weights = np.ones(len(axes)) if solution.singular is None else solution.singular[axes] ** 2
    return np.asarray(column_shares(solution)[:, axes] @ weights / weights.sum())


def _shares(parts: Floats) -> Floats:
    totals = parts.sum(axis=0)
    return np.asarray(parts / np.where(totals > 0, totals, 1))


def reconstruction(solution: Solution, rank: int) -> pd.DataFrame:
    require_variables(solution, "table to reconstruct")
    solution = with_rows(solution, "reconstruct")
    variables = solution.variables_on(list(range(rank)))
    fitted = solution.scores[:, :rank] @ variables.coordinates[:, :rank].T
    values = variables.center + variables.scale * fitted
    if solution.row_totals is not None:
        values[:, np.isfinite(variables.mass)] *= solution.row_totals[:, None]
    return pd.DataFrame(values, index=solution.rows.index, columns=label_index(variables.names))


def summary(solution: Solution) -> tuple[str, pd.DataFrame | None]:
    """One line about the fit, and its leading components' variance where it has any."""
    rows, variables = solution.rows, solution.variables
    added = int(variables.supplementary.sum())
    facts = [count(solution.row_count, "row")]
    given = len(rows.table) if solution.source is None else solution.source.total
    if left_out := given - solution.row_count:
        facts[0] += f" ({left_out:,} left out)"
    if analysed := len(variables) - added or len(rows.analysed):
        facts.append(count(analysed, "variable"))
    if added:
        facts.append(count(added, "supplementary variable"))
    facts.append(count(len(solution.components), "component"))
    figures = {k: v for k, v in solution.extras.items() if isinstance(v, float)}
    if solution.singular is not None:
        figures.pop("stress", None)  # a PCoA is judged by its shares
    facts += [f"{k} {v:.4g}" for k, v in figures.items()]
    facts += [solution.extras["remark"]] if "remark" in solution.extras else []
    heading = f"{solution.method.title}: {', '.join(facts)}"
    if solution.proportions is None:
        return heading, None
    table = variance(solution).iloc[:_SUMMARY_ROWS, :4]
    return heading, table.assign(
        variance=table["variance"].map("{:.4g}".format),
        proportion=table["proportion"].map("{:.1%}".format),
        cumulative=table["cumulative"].map("{:.1%}".format),
    )
