"""Which groups to compare, and the rows of each."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Ints
from mvgrammar.data.columns import levels_of
from mvgrammar.data.errors import DataError, count, listing, quote, suggest, warn
from mvgrammar.data.text import text_of

MOST_PAIRS = 10_000


@dataclass(frozen=True, eq=False)
class Stratum:
    """Rows that are compared among themselves: each group's positions, and the pairs of groups."""

    groups: dict[int, Ints]
    pairs: list[tuple[int, int]]


def strata_of(
    by: "pd.Series[Any]", within: "list[pd.Series[Any]]", pairs: Any, reference: Any
) -> list[Stratum]:
    """A stratum for each combination of `within` that has a pair to compare."""
    codes, levels = levels_of(by)
    lacking = by.isna().to_numpy()
    if lacking.any():
        warn(f"Left out {count(int(lacking.sum()), 'row')} with no {quote(by.name)}.")
    used = {int(code): levels[code] for code in np.unique(codes[~lacking])}
    if len(used) < 2:
        found = f"only {listing(used.values())}" if used else "no values"
        raise DataError(f"by={quote(by.name)} has {found}. A comparison needs two groups.")
    wanted = _pairs(used, pairs, reference)
    kept = np.flatnonzero(~lacking)
    keys = pd.DataFrame(dict(enumerate(levels_of(column)[0][kept] for column in within)))
    parts = keys.groupby(list(keys)).indices.values() if within else [slice(None)]
    strata, total = [], 0
    for rows in (kept[part] for part in parts):
        groups = {int(code): rows[codes[rows] == code] for code in np.unique(codes[rows])}
        if present := [(a, b) for a, b in wanted if a in groups and b in groups]:
            strata.append(Stratum(groups, present))
            _check_count(total := total + len(present))
    if not strata:
        raise DataError(
            f"No level of within={listing(column.name for column in within)} has both groups of "
            "a pair. Leave it out, or name another column."
        )
    return strata


def _pairs(levels: dict[int, Any], pairs: Any, reference: Any) -> list[tuple[int, int]]:
    # By their text, so that a command line can name numbers, dates and booleans.
    codes = {text_of(level): code for code, level in levels.items()}

    def code_of(level: Any, argument: str) -> int:
        if text_of(level) not in codes:
            hint = suggest(level, levels.values())
            raise DataError(f"{argument} names {quote(level)}, which is not a group. {hint}")
        return codes[text_of(level)]

    if reference is not None:
        if pairs is not None:
            raise DataError("Give pairs or reference, not both.")
        base = code_of(reference, "reference")
        return [(base, code) for code in levels if code != base]
    if pairs is None:
        _check_count(math.comb(len(levels), 2))
        return list(combinations(levels, 2))
    given = list(pairs) if pd.api.types.is_list_like(pairs) else []
    if not given or not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in given):
        example = tuple(levels.values())[:2]
        raise DataError(f"pairs={quote(pairs)} must be a list of pairs, as [({listing(example)})].")
    found: dict[frozenset[int], tuple[int, int]] = {}
    for pair in given:
        a, b = (code_of(level, "pairs") for level in pair)
        if a == b or frozenset((a, b)) in found:
            fault = "compares a group with itself" if a == b else "is there twice"
            raise DataError(f"In pairs, {quote(pair)} {fault}. Remove it.")
        found[frozenset((a, b))] = a, b
    return list(found.values())


def _check_count(pairs: int) -> None:
    if pairs > MOST_PAIRS:
        raise DataError(
            f"The groups make more than {MOST_PAIRS:,} pairs. Choose some with pairs= or "
            "reference=, or lump rare levels."
        )


def matched(
    stratum: Stratum, subjects: "pd.Series[Any]", by: "pd.Series[Any]"
) -> list[tuple[Ints, Ints]]:
    """For each pair of groups, the two rows of each subject that is in both."""
    codes = np.where(subjects.isna(), -1, levels_of(subjects)[0])
    found = []
    for pair in stratum.pairs:
        a, b = (rows[codes[rows] >= 0] for rows in map(stratum.groups.__getitem__, pair))
        for rows in (a, b):
            if len(repeats := rows[pd.Index(codes[rows]).duplicated()]):
                raise DataError(
                    f"paired={quote(subjects.name)} has {quote(subjects.iloc[repeats[0]])} more "
                    f"than once in {quote(by.iloc[repeats[0]])}. Average each subject's rows first."
                )
        _, in_a, in_b = np.intersect1d(codes[a], codes[b], True, True)
        found.append((a[in_a], b[in_b]))
    return found
