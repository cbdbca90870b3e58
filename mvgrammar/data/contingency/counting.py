"""From a table to its cells: the only step of counting that reads the rows."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.columns import kind_of, levels_of
from mvgrammar.data.contingency.counted import as_counted, is_counted
from mvgrammar.data.contingency.states import in_natural_order, in_one_order
from mvgrammar.data.contingency.table import Cells, Variable, groups
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_choice, check_whole, listing, quote
from mvgrammar.data.labels import label_index
from mvgrammar.data.overlooked import counts_in, is_named_as_counts
from mvgrammar.data.suspicions import warn_of_unused_codes, warn_of_unused_counts
from mvgrammar.data.tables import as_frame, as_list, in_memory, names_in
from mvgrammar.data.text import MISSING, OTHER
from mvgrammar.data.weighted_base import base_of
from mvgrammar.data.weights import names_column, row_weights

# Past this many values, a column is taken for a measurement or an identifier.
MOST_LEVELS = 100
_MOST_ROWS_READ = 10_000


def count_cells(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    max_levels: int | None = None,
    color: Hashable | None = None,
    facets: Sequence[Hashable] = (),
    argument: str = "columns",
    natural: bool = True,
    survey: bool = False,
) -> Cells:
    """The cells that occur in rows, in a crosstab or in flows. `color` and `facets` count too.

    Levels are in the `natural` order in which they are drawn, or else as they first appear.
    """
    if max_levels is not None:
        check_whole("max_levels", max_levels, 2)
    check_choice("survey", survey, (True, False))
    if survey and weights is None:
        raise DataError("survey=True takes weights= for sampling weights, and there are none.")
    if is_lazy(data) and not survey:
        cells, frame = _count_in_engine(data, columns, weights, color, facets, argument)
    else:
        data = in_memory(data, "survey=True")
        cells, frame = _count_in_memory(data, columns, weights, color, facets, argument, survey)
    cells = in_one_order(in_natural_order(cells) if natural else cells)
    if max_levels is not None:
        cells = lumped(cells, max_levels)
    else:
        for variable in cells.variables[: len(cells.variables) - cells.beyond]:
            if columns is None or kind_of(frame[variable.name]) != "category":
                check_levels(variable)
    if columns is None:
        warn_of_unused_codes(frame, cells.names, weights)
    return cells


def _count_in_memory(
    data: Table,
    columns: Any,
    weights: Any,
    color: Hashable | None,
    facets: Sequence[Hashable],
    argument: str,
    survey: bool = False,
) -> tuple[Cells, pd.DataFrame]:
    """The cells, and a table that has their columns."""
    frame = as_frame(data)
    _check_rows(len(frame))
    if survey and is_counted(frame):
        raise DataError("survey=True needs a row for each respondent, and this table has counts.")
    asked = [] if columns is None else as_list(columns, frame.columns)
    frame, usual = _with_index_levels(frame, [*asked, color, *facets]), None
    if weights is None and (counted := as_counted(frame, [*asked, color, *facets])):
        frame, usual, weights = counted
        if isinstance(columns, tuple):
            asked = as_list(columns, frame.columns)
    if columns is None:
        names = _besides(usual or _categorical_names(frame, weights), facets)
    else:
        names = names_in(frame, asked, argument)
    extra = _extra(frame, names, [color], "color")
    beyond = _extra(frame, [*names, *extra], facets, "facet")
    given = row_weights(frame, weights)
    cells = tally([frame[name] for name in [*names, *extra, *beyond]], given, survey)
    if usual is None:
        cells = replace(cells, base=base_of(frame, cells.names, given))
    cells = _loosened(cells, lambda name: pd.api.types.infer_dtype(frame[name]) == "string")
    if weights is None:
        warn_of_unused_counts(frame, cells.names)
    return replace(cells, extra=bool(extra), beyond=len(beyond)), frame


def _count_in_engine(
    data: Table,
    columns: Any,
    weights: Any,
    color: Hashable | None,
    facets: Sequence[Hashable],
    argument: str,
) -> tuple[Cells, pd.DataFrame]:
    from mvgrammar.data.engines.table import LazyTable
    from mvgrammar.data.lazy.counts import grouped

    table = LazyTable.of(data)
    named = [] if columns is None else as_list(columns, table.header.columns)
    frame = _with_index_levels(table.header.copy(), [*named, color, *facets])
    if weights is None and is_counted(frame):
        whole = table.collect("A table of counts")
        return _count_in_memory(whole, columns, weights, color, facets, argument)
    if columns is None:
        names = _besides(_categorical_names(frame, weights), facets)
    else:
        names = names_in(frame, columns, argument)
    extra = _extra(frame, names, [color], "color")
    beyond = _extra(frame, [*names, *extra], facets, "facet")
    keys, counts, rows, base = grouped(table, [*names, *extra, *beyond], weights)
    _check_rows(rows)
    cells = tally([series for _, series in keys.items()], counts)
    cells = _loosened(cells, table.is_text)
    if weights is not None and not (
        cells.whole and (len(cells) == rows or is_named_as_counts(weights))
    ):
        cells = replace(cells, base=base)
    if weights is None and len(cells) == rows:
        # Only if every cell counts 1, and no name tells why, are the rows worth a second pass.
        has_numbers = any(kind_of(frame[name]) == "number" for name in frame if name not in names)
        crossed = all(len(variable) < rows for variable in cells.variables)
        unexplained = has_numbers and crossed and not counts_in(frame, cells.names)
        read = unexplained and rows <= _MOST_ROWS_READ
        warn_of_unused_counts(table.collect("A tally") if read else frame, cells.names)
    return replace(cells, extra=bool(extra), beyond=len(beyond)), frame


def _check_rows(rows: int) -> None:
    if not rows:
        raise DataError("The table has no rows to count. Check how it was filtered.")


def _extra(
    frame: pd.DataFrame, names: Sequence[Hashable], others: Sequence[Any], argument: str
) -> list[Hashable]:
    """Those of the columns given in an argument that aren't counted anyway."""
    given = (names_in(frame, [name], argument)[0] for name in others if name is not None)
    return [name for name in given if name not in names]


def _besides(names: list[Hashable], facets: Sequence[Hashable]) -> list[Hashable]:
    return [name for name in names if name not in facets] or names


def _with_index_levels(frame: pd.DataFrame, names: Sequence[Any]) -> pd.DataFrame:
    """The table, with a column for each level of its index that the user named."""
    named = {name for name in names if isinstance(name, str) and name not in frame.columns}
    for name in named.intersection(frame.index.names):
        frame[name] = frame.index.get_level_values(name)
    return frame


def tally(
    columns: Sequence["pd.Series[Any]"], weights: Floats | None, survey: bool = False
) -> Cells:
    """Add up the weights of the rows that agree in all the columns."""
    variables, codes = zip(*map(_variable, columns), strict=True)
    counts = np.ones(len(columns[0])) if weights is None else weights
    with np.errstate(over="ignore"):
        if not np.isfinite(counts.sum()):
            raise DataError("weights are too large to add up. Divide them all by one number.")
    sample = (
        (counts > 0)[:, None] * (counts / counts.max())[:, None] ** [0, 1, 2] if survey else None
    )
    return _merged(Cells(variables, np.array(codes).T, counts, sample=sample))


def _variable(series: "pd.Series[Any]") -> tuple[Variable, Ints]:
    codes, levels = levels_of(series)
    ordered = isinstance(series.dtype, pd.CategoricalDtype) and bool(series.dtype.ordered)
    return _in_use(series.name, pd.CategoricalDtype(label_index(levels), ordered), codes)


def _loosened(cells: Cells, is_text: Callable[[Hashable], bool]) -> Cells:
    variables = tuple(replace(v, loose=is_text(v.name)) for v in cells.variables)
    return replace(cells, variables=variables)


def _in_use(name: Hashable, dtype: pd.CategoricalDtype, places: Ints) -> tuple[Variable, Ints]:
    used = np.bincount(places) > 0
    return Variable(name, dtype, np.flatnonzero(used)), (np.cumsum(used) - 1)[places]


def _merged(cells: Cells) -> Cells:
    return cells.gathered(*groups(cells.codes))


def lumped(cells: Cells, most: int) -> Cells:
    """The cells with at most `most` levels of each variable, besides "(missing)"."""
    each = (_lumped(cells, axis, most) for axis in range(len(cells.variables)))
    variables, codes = zip(*each, strict=True)
    return _merged(replace(cells, variables=variables, codes=np.array(codes).T))


def _lumped(cells: Cells, axis: int, most: int) -> tuple[Variable, Ints]:
    variable, codes = cells.variables[axis], cells.codes[:, axis]
    levels = list(variable.dtype.categories)
    ranked = variable.places[np.argsort(-cells.margin(axis), kind="stable")]
    present = [levels[place] for place in ranked if levels[place] != MISSING]
    if len(present) <= most:
        return variable, codes
    kept = {MISSING, *[level for level in present if level != OTHER][: most - 1]}
    # All levels stay in the dtype, where they hold the colours in place.
    named = [level for level in levels if level not in (OTHER, MISSING)]
    gaps = [MISSING] if MISSING in levels else []
    held = {level: n for n, level in enumerate([*named, OTHER, *gaps])}
    places = np.array([held[levels[p] if levels[p] in kept else OTHER] for p in variable.places])
    dtype = pd.CategoricalDtype(label_index(held), variable.dtype.ordered)
    fewer, codes = _in_use(variable.name, dtype, places[codes])
    return replace(fewer, loose=variable.loose), codes


def check_levels(variable: Variable) -> None:
    """Refuse a variable that is more likely a measurement or an identifier than a category."""
    if len(variable) > MOST_LEVELS:
        name = quote(variable.name)
        raise DataError(
            f"The column {name} has {len(variable):,} levels, and the limit is {MOST_LEVELS}. "
            f"Bin numbers first, as with pd.cut(data[{name}], 5); lump the rarest levels into "
            f"{OTHER!r} with max_levels=10; or name the columns and leave this one out."
        )


def _categorical_names(frame: pd.DataFrame, weights: Any) -> list[Hashable]:
    skip = [weights] if names_column(frame, weights) else []
    names = [n for n, series in frame.items() if n not in skip and kind_of(series) == "category"]
    if not names:
        raise DataError(
            f"The table has no categorical columns to count: it has {listing(frame.columns)}. "
            "If its cells are counts, pass table.stack().reset_index(name='n') with weights='n'. "
            "To count a numeric column's values, name it in columns=."
        )
    return names
