"""The tests that a panel's brackets show, and the two boxes or bars that each joins."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.comparisons.compare import compare
from mvgrammar.data.arrays import Bools, Floats, Ints
from mvgrammar.data.errors import DataError, listing, quote, suggest
from mvgrammar.data.numeric.matrix import values_of
from mvgrammar.data.text import MISSING, text_of
from mvgrammar.layers.core.drawing import view_of
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.core.spots import Spots, base_and_number
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import located

Series: TypeAlias = "pd.Series[Any]"

_ADJUSTMENTS = {"holm": "Holm's adjustment", "fdr": "Benjamini and Hochberg's adjustment"}


@dataclass(frozen=True, eq=False)
class Tests:
    """Pairs of groups with their p-values. `within` has the columns in whose levels they lie."""

    a: Series
    b: Series
    p: Floats
    within: Mapping[Hashable, Series]
    name: str

    @classmethod
    def of(cls, table: pd.DataFrame) -> Self:
        """A table from a file has lost its `attrs`, and doesn't tell which test it is."""
        columns = [name for name in ("p_adjusted", "p_value") if name in table]
        if not (columns and "a" in table and "b" in table):
            raise DataError(
                "Brackets takes a table from mv.compare, or one with the columns 'a', 'b' and "
                f"'p_value', not {listing(table.columns)}."
            )
        p, plain = values_of(table, columns).T[[0, -1]]
        if len(wrong := p[(p < 0) | (p > 1)]):
            raise DataError(f"{columns[0]} has {quote(wrong[0])}, which is not from 0 to 1.")
        name = table.attrs.get("test", "p-values")
        if "p_value" not in columns or not np.array_equal(p, plain, equal_nan=True):
            adjustment = _ADJUSTMENTS.get(table.attrs.get("adjust", ""))
            name = f"{name} with {adjustment}" if adjustment else "adjusted p-values"
        others = table.drop(columns=["a", "b"])
        return cls(table["a"], table["b"], p, dict(others.items()), name)

    def take(self, rows: Ints | Bools) -> Self:
        within = {name: values.iloc[rows] for name, values in self.within.items()}
        return replace(
            self, a=self.a.iloc[rows], b=self.b.iloc[rows], p=self.p[rows], within=within
        )

    def codes(self, column: Scaled) -> Ints:
        """The level of a chart's column in which each test was made."""
        return located(column, self.within[column.name], text_of(column.name)).codes


def with_lanes(panel: Panel) -> Panel:
    """The panel as the first layer sees it whose groups stand side by side; else with no groups."""
    for layer in (layer for layer in panel.layers if not layer.annotates):
        view = view_of(layer, panel)
        if view.grouped and (view.lanes(base_and_number(view)[0]).offsets[:, 1:] > 0).any():
            if getattr(layer, "position", None) in ("stack", "fill"):
                raise DataError("Brackets can't stand on stacked bars. Use position='dodge'.")
            return view
    return replace(panel, by=False)


def of_rows(panel: Panel, only: Any) -> Tests:
    """Welch's tests of the levels or, if each level has several groups, of those within it.

    They are made in each facet, and adjusted over all facets together.
    """
    whole = with_lanes(panel.all)
    if whole.counts is not None and not whole.alone:
        raise DataError(
            "Brackets tests the rows unweighted, and this chart has weights=. Give it a table of "
            "your own tests, with the columns of mv.compare."
        )
    spots = Spots.of(whole)
    if whole.weights is not None or not spots.combines:
        raise DataError(
            "Brackets tests the rows of each group, and this chart has only one number for each. "
            "Give it a table from mv.compare."
        )
    rows = np.arange(len(spots.rows))
    if only is not None:
        rows = rows[np.isin(spots.rows, whole.rows.find(only, "only"))]
    kept = spots.rows[rows]
    strata = [
        located(column, whole.rows.series(column.name, "facet"), "facet")
        for column, _ in panel.facet
    ]
    by, facets = spots.base, [column.name for column in strata]
    if whole.grouping is not None and whole.grouping.name not in facets:
        by, strata = whole.grouping, [*strata, spots.base]
    if by.name in facets:
        raise DataError(f"Each facet has one level of {quote(by.name)}, so Brackets has no pair.")
    # The strata go by number, as their names may be those of the result's columns.
    within: dict[Any, Series] = {k: _levels(c, c.codes[kept]) for k, c in enumerate(strata)}
    y, group = text_of(spots.number.name), text_of(by.name) or "group"
    groups = _levels(by, by.codes[kept])
    data = pd.DataFrame({y: spots.values[rows], group: groups.mask(groups == MISSING), **within})
    table = compare(data, y, group, within=list(within))
    return replace(Tests.of(table), within={c.name: table[k] for k, c in enumerate(strata)})


def _levels(column: Scaled, codes: Ints) -> Series:
    return pd.Series(pd.Categorical.from_codes(codes, pd.Index(column.names or column.levels)))


def in_panel(tests: Tests, panel: Panel) -> Tests:
    """Those of the panel's column of numbers, and of its facet."""
    number, facets = base_and_number(panel)[1], [column.name for column, _ in panel.facet]
    if "variable" in tests.within and "variable" not in facets:
        codes, found = pd.factorize(tests.within["variable"])
        names = list(map(text_of, found))
        if names and not {*map(text_of, panel.rows.columns)}.intersection(names):
            raise DataError(
                f"The table of Brackets has no variable {quote(number.name)}. "
                + suggest(number.name, names)
            )
        tests = tests.take(np.isin(codes, np.flatnonzero(np.isin(names, text_of(number.name)))))
    for column, level in panel.facet:
        if column.name not in tests.within:
            raise _lacks(column, "panels")
        tests = tests.take(tests.codes(column) == level)
    return tests


def ends(tests: Tests, panel: Panel) -> Floats:
    """Each test's two places along the axis of levels; NaN for a group that isn't drawn there."""
    view = with_lanes(panel)
    base, by = base_and_number(view.all)[0], view.all.grouping

    def codes(column: Scaled) -> Ints:
        return np.array([located(column, getattr(tests, end), end).codes for end in "ab"])

    groups: Ints | None
    if by is not None and base.name in tests.within:
        levels, groups = np.array([tests.codes(base)] * 2), codes(by)
    elif by is not None and text_of(tests.a.iloc[0]) in set(by.names) - set(base.names):
        raise _lacks(base, "groups")
    else:
        levels = codes(base)
        groups = np.array([tests.codes(by)] * 2) if by and by.name in tests.within else None
    here = base_and_number(view)[0]
    # A facet's free axis has only some of the levels.
    levels = pd.Index(here.levels).get_indexer(pd.Index(base.levels))[levels]
    drawn = np.zeros((len(here.levels) + 1, len(by.levels) if by else 1), dtype=bool)
    drawn[here.codes, view.codes] = True
    present = (np.isin(levels, here.codes) if groups is None else drawn[levels, groups]).all(axis=0)
    places = np.where(present, levels, np.nan)
    if groups is not None:
        places[:, present] = view.lanes(here).center(levels[:, present], groups[:, present])
    places = np.sort(places.T)
    if len(faulty := np.flatnonzero(present & pd.DataFrame(places).duplicated().to_numpy())):
        raise DataError(
            f"The table of Brackets has several tests of {quote(tests.a.iloc[faulty[0]])} and "
            f"{quote(tests.b.iloc[faulty[0]])} for one panel. Pass one of them, or show the "
            "column that parts them as a facet."
        )
    return places


def _lacks(column: Scaled, what: str) -> DataError:
    name = quote(column.name)
    return DataError(
        f"The chart has {what} for each {name}, and the table of Brackets has no such column. "
        f"Test in each with mv.compare(..., within={name})."
    )
