"""The shares of the answers to several questions on one rating scale."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Self

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.contingency.counting import count_cells, tally
from mvgrammar.data.contingency.questions import on_other_scales, rated_columns
from mvgrammar.data.contingency.rating_scale import RatingScale, spellings
from mvgrammar.data.contingency.table import Cells, Variable
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, listing, quote, warn
from mvgrammar.data.labels import label_index, make_way
from mvgrammar.data.tables import as_list, header_of, names_in
from mvgrammar.data.text import MISSING, text_of
from mvgrammar.data.weights import names_column

_OUTPUTS = ("question", "answer", "count", "proportion", "start", "end")


def ratings(
    data: Table,
    columns: Any = None,
    *,
    levels: Any = None,
    neutral: Any = None,
    weights: Any = None,
    by: Any = None,
) -> pd.DataFrame:
    """Count the answers to questions that share a rating scale: the table that `likert` draws.

    Parameters
    ----------
    data
        A table with a row per person and a column per question.
    columns
        The questions. By default the largest set of columns that share a rating scale.
    levels
        The answers, from the negative end to the positive. Others count as missing. By default
        those of ordered categoricals, integer codes, or English wordings such as "Strongly agree".
    neutral
        The answer at the centre, or two neighbours to centre between. By default the wording
        tells, or else it is the middle of the scale.
    weights
        As in `crosstab`.
    by
        One or more columns, whose groups are counted apart.

    Returns
    -------
    pandas.DataFrame
        A row per group, ``question`` and ``answer``: its ``count``, and its ``proportion`` of the
        answers on the scale. Its bar runs from ``start`` to ``end``, with 0 at the centre.
        Missing values and answers off the scale have only a count.

    Examples
    --------
    >>> mv.ratings(iris.assign(size=iris["petalWidth"].round()), "size").round(2)
      question answer  count  proportion  start   end
    0     size      0     49        0.33  -0.45 -0.12
    1     size      1     37        0.25  -0.12  0.12
    2     size      2     64        0.43   0.12  0.55
    """
    groups = [] if by is None else as_list(by, header_of(data).columns)
    answers = Answers.of(data, columns, levels, weights, groups)
    rated = Ratings.of(answers, levels, neutral)
    group, question, answer = np.indices(rated.counts.shape).reshape(3, -1)
    padding = ((0, 0), (0, 0), (0, len(rated.others)))
    shares = (rated.shares, rated.starts, rated.starts + rated.shares)
    values = [
        *(series.array[group] for series in answers.groups),
        pd.Categorical.from_codes(question, label_index(v.name for v in answers.questions)),
        pd.Categorical.from_codes(answer, pd.Index([*rated.scale.levels, *rated.others])),
        answers.cells[0].typed(rated.counts.ravel()) if answers.whole else rated.counts.ravel(),
        *(np.pad(share, padding, constant_values=np.nan).ravel() for share in shares),
    ]
    table = pd.DataFrame(dict(enumerate(values)))
    table.columns = label_index([*make_way(groups, _OUTPUTS), *_OUTPUTS])
    return table[(answer < len(rated.scale.levels)) | (table["count"] > 0)].reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class Answers:
    """Each question's cells: by its answers, and then by the columns that make groups."""

    cells: list[Cells]

    @classmethod
    def of(
        cls, data: Table, columns: Any, levels: Any, weights: Any, by: Sequence[Hashable]
    ) -> Self:
        header = header_of(data)
        if columns is not None:
            names = names_in(header, columns)
        elif is_lazy(data):
            raise DataError("Name the questions of a lazy table in columns=, as each takes a pass.")
        else:
            names = rated_columns(header, levels, [*by, *[weights] * names_column(header, weights)])
        for name in (name for name in names if name in by):
            raise DataError(f"{quote(name)} can't be a question and make the groups too.")
        cells = [count_cells(data, [name], weights=weights, facets=by) for name in names]
        if columns is not None and levels is None:
            # Weights don't tell how many people answered.
            unweighted = (tally([header[name]], None) for name in names if len(header))
            if odd := on_other_scales(cells if weights is None else list(unweighted)):
                warn(
                    f"The answers to {listing(odd)} have another range than the rest. Leave "
                    "that out of columns=, or if the scale is the same, give it in levels=."
                )
        return cls(cells)

    @property
    def questions(self) -> list[Variable]:
        return [cells.variables[0] for cells in self.cells]

    @property
    def whole(self) -> bool:
        return all(cells.whole for cells in self.cells)

    @property
    def groups(self) -> list["pd.Series[Any]"]:
        """The columns that make groups, with a row for each group."""
        first = self.cells[0]
        keys = np.unique(first.codes[:, 1:], axis=0).T
        return [v.values(codes) for v, codes in zip(first.variables[1:], keys, strict=True)]

    def counts(self, answers: Sequence[str], spelled: Mapping[str, str]) -> Floats:
        """Groups × questions × these answers, each in all its spellings."""
        keys = zip(*(map(text_of, series) for series in self.groups), strict=True)
        groups = {key: k for k, key in enumerate(keys)} or {(): 0}
        counts = np.zeros((len(groups), len(self.cells), len(answers)))
        for question, cells in enumerate(self.cells):
            each = zip(cells.variables, cells.codes.T, strict=True)
            texts = (map(text_of, variable.values(codes)) for variable, codes in each)
            for count, answer, *key in zip(cells.counts, *texts, strict=True):
                counts[groups[tuple(key)], question, answers.index(spelled[answer])] += count
        return counts


@dataclass(frozen=True, eq=False)
class Ratings:
    """`counts` are groups × questions × answers: the scale's, and then the `others`."""

    scale: RatingScale
    others: list[str]
    counts: Floats

    @classmethod
    def of(cls, answers: Answers, levels: Any, neutral: Any) -> Self:
        scale = RatingScale.of(answers.questions, levels, neutral)
        found = [{text_of(v) for v in q.dtype.categories[q.places]} for q in answers.questions]
        spelled = spellings(chain(*found), (*scale.levels, MISSING))
        for question, texts in zip(answers.questions, found, strict=True):
            if texts != {MISSING} and not any(spelled[text] in scale.levels for text in texts):
                raise DataError(
                    f"No answer to {quote(question.name)} is on the scale {listing(scale.levels)}: "
                    f"it has {listing(sorted(texts))}. Leave it out of columns=, or change levels=."
                )
        given = set(spelled.values())
        others = sorted(given - {*scale.levels, MISSING})
        if levels is not None and others and (unused := set(scale.levels) - given):
            warn(
                f"Nobody answered {listing(sorted(unused))}, and {listing(others)} is off the "
                "scale, so counts as missing. Check the spelling in levels=."
            )
        others.append(MISSING)
        return cls(scale, others, answers.counts([*scale.levels, *others], spelled))

    @property
    def rated(self) -> Floats:
        """The counts of the answers on the scale."""
        return self.counts[..., : len(self.scale.levels)]

    @property
    def shares(self) -> Floats:
        """NaN for a question that a group didn't answer."""
        totals = self.rated.sum(axis=-1, keepdims=True)
        return np.asarray(self.rated / np.where(totals > 0, totals, np.nan))

    @property
    def starts(self) -> Floats:
        """Half of the neutral answers lie on each side of zero."""
        left = self.shares @ ((1 - self.scale.sides) / 2)
        return np.asarray(self.shares.cumsum(axis=-1) - self.shares - left[..., None])
