"""Which columns of a survey are questions on one rating scale."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import kind_of, numbers_of
from mvgrammar.data.contingency.counting import tally
from mvgrammar.data.contingency.rating_scale import MOST_CODES, levels_in
from mvgrammar.data.contingency.states import families
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.contingency.wordings import spelling_key
from mvgrammar.data.errors import DataError, listing, warn
from mvgrammar.data.suspicions import is_row_numbers
from mvgrammar.data.tables import as_list
from mvgrammar.data.text import MISSING

_NAMES_OF_IDS = re.compile(r"(.*[ _.])?(id|no|nr)\.?|respondent|participant|subject|case|#", re.I)
# How unlikely it must be that a question on the common scale got none of the answers that it lacks:
# if it has up to half of the scale, and if it has more.
_CHANCES = 1e-3, 1e-9


def rated_columns(frame: pd.DataFrame, levels: Any, skip: Sequence[Hashable]) -> list[Hashable]:
    """The largest set of columns that share a scale. A warning names the others."""
    names = [name for name in frame if name not in skip and not _numbers_rows(frame, name)]
    counted = {name: tally([frame[name]], None) for name in names if len(frame)}
    variables = [cells.variables[0] for cells in counted.values()]
    few = [v for v in variables if 0 < len(set(v.texts()) - {MISSING}) <= 2 * MOST_CODES]
    if levels is None:
        rated = [variable for variable in few if levels_in([variable])]
    else:
        listed = set(map(spelling_key, as_list(levels, pd.Index([]))))
        rated = [v for v in few if 2 * sum(spelling_key(t) in listed for t in v.texts()) >= len(v)]
    # With no scale in sight, the likeliest columns get the message that says what is lacking.
    if not (rated := rated or few):
        raise DataError("No column looks like a rating scale. Name the questions in columns=.")
    family = [rated[k].name for k in max(families(rated, spelling_key), key=len)]
    strays = on_other_scales([counted[name] for name in family])
    chosen = [name for name in family if name not in strays]
    if others := [v.name for v in rated if v.name not in chosen and levels_in([v])]:
        warn(f"Left out {listing(others)}, on another scale. Name the questions in columns=.")
    return chosen


def _numbers_rows(frame: pd.DataFrame, name: Hashable) -> bool:
    """In a table of few rows, their numbers would pass for ratings."""
    is_id = isinstance(name, str) and _NAMES_OF_IDS.fullmatch(name) and frame[name].is_unique
    return bool(is_id) or is_row_numbers(frame, name)


def on_other_scales(questions: Sequence[Cells]) -> list[Hashable]:
    """The columns of integer codes whose range differs from the usual one by more than chance.

    Each question's first variable is its answers. So sex, coded 1 and 2, is no item of 1 to 5.
    """
    coded = {cells.names[0]: found for cells in questions if (found := _codes(cells))}
    # A scale starts at 1 or below, even if nobody chose that.
    ranges = {name: (min(codes.min(), 1), codes.max()) for name, (codes, _) in coded.items()}
    votes = Counter(ranges.values())
    usual = max(votes, key=lambda ends: (votes[ends], ends[1] - ends[0]), default=(0, 0))

    def chance(narrow: Hashable, wide: Hashable) -> float:
        """That all of one's answers lie in its range, if it is answered as the other is."""
        (low, high), (codes, counts) = ranges[narrow], coded[wide]
        share = counts[(codes >= low) & (codes <= high)].sum() / counts.sum()
        return float(share ** coded[narrow][1].sum())

    def is_stray(name: Hashable) -> bool:
        shorter, longer = sorted(high - low + 1 for low, high in (ranges[name], usual))
        peers = (other for other in coded if ranges[other] == usual)
        likeliest = max(chance(name, peer) * chance(peer, name) for peer in peers)
        return likeliest < _CHANCES[int(2 * shorter > longer)]

    return [name for name in coded if is_stray(name)]


def _codes(cells: Cells) -> tuple[Floats, Floats] | None:
    """The numbers that a question was answered with, and how often."""
    variable = cells.variables[0]
    answers = variable.values(np.arange(len(variable))).astype(object)
    given = (answers != MISSING).to_numpy() & (cells.margin(0) > 0)
    if variable.dtype.ordered or not given.any() or kind_of(answers[given]) != "number":
        return None
    return numbers_of(answers[given]), cells.margin(0)[given]
