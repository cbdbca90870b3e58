"""The answers of a rating scale, in order, and where its centre is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from numbers import Real
from typing import Any, Self

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.contingency.table import Variable
from mvgrammar.data.contingency.wordings import (
    by_wording,
    has_pole,
    is_answer,
    is_neutral,
    scores_of,
    spelling_key,
)
from mvgrammar.data.errors import DataError, listing, quote, suggest, warn
from mvgrammar.data.natural_order import is_alphabetical, natural_order
from mvgrammar.data.text import MISSING, text_of

MOST_CODES = 11


@dataclass(frozen=True)
class RatingScale:
    """`levels` run from low to high. The `center` is a level's place, or halfway between two."""

    levels: tuple[str, ...]
    center: float

    @classmethod
    def of(cls, questions: Sequence[Variable], levels: Any, neutral: Any) -> Self:
        texts = _given(levels) if levels is not None else levels_in(questions)
        if texts is None:
            found = dict.fromkeys(text for question in questions for text in _answers(question))
            raise DataError(
                f"The order of the answers {listing(found)} can't be told, in "
                f"{listing(question.name for question in questions)}. List the scale from "
                "its negative end to its positive one, as levels=['Poor', 'Fair', 'Good']. "
                "Answers that aren't listed count as missing."
            )
        if len(texts) < 2:
            raise DataError(
                f"A rating scale needs two answers or more, and this has {listing(texts) or 0}. "
                "List them all in levels=."
            )
        if levels is None:
            _check_order(texts)
        return cls(tuple(texts), _middle(texts) if neutral is None else _named(texts, neutral))

    @property
    def sides(self) -> Floats:
        """For each level −1, 0 or 1: negative, neutral or positive."""
        return np.asarray(np.sign(np.arange(len(self.levels)) - self.center))


def levels_in(questions: Sequence[Variable]) -> list[str] | None:
    """The scale that the answers imply, if they imply one."""
    spelled = spellings(chain(*map(_answers, questions)))
    answers = [list(dict.fromkeys(map(spelled.__getitem__, _answers(q)))) for q in questions]
    pairs = zip(questions, answers, strict=True)
    if declared := [texts for question, texts in pairs if _has_chosen_order(question, texts)]:
        longest = max(declared, key=len)
        if any(texts != [text for text in longest if text in texts] for texts in declared):
            return None
        longest = _without_odd_end(longest)
        # Questionnaires often list agreement first.
        return longest[::-1] if by_wording(longest) == longest[::-1] else longest
    values = [v for question in questions for v in question.dtype.categories if is_answer(v)]
    if values and all(map(_is_code, values)):
        return _by_code(np.unique(np.array(values, dtype=float)))
    texts = list(dict.fromkeys(chain(*answers)))
    if any(question.dtype.ordered for question in questions) and (order := natural_order(texts)):
        return [texts[k] for k in order]
    return by_wording(texts)


def spellings(texts: Iterable[str], preferred: Sequence[str] = ()) -> dict[str, str]:
    """One spelling for answers that differ only in case or spacing, whatever their order."""
    found = sorted(set(texts), key=lambda t: (t == t.strip().capitalize(), t == t.strip(), t))
    best = {spelling_key(text): text for text in (*found, *preferred)}
    return {text: text if text in preferred else best[spelling_key(text)] for text in found}


def _answers(question: Variable) -> list[str]:
    texts = list(map(text_of, question.dtype.categories))
    # A dash alone stands for no answer, except on a scale from "--" to "++".
    dashes = ("-", "--", "---") if "+" in texts else ()
    return [text for text in texts if is_answer(text) or text in dashes]


def _has_chosen_order(question: Variable, answers: list[str]) -> bool:
    """`ordered=True` alone sorts by the alphabet. Then the answers may tell a better order."""
    if not (question.dtype.ordered and is_alphabetical(_answers(question))):
        return bool(question.dtype.ordered)
    order = natural_order(answers) or []
    return not by_wording(answers) and order == sorted(order)


def _without_odd_end(texts: list[str]) -> list[str]:
    """A whole scale from "disagree" to "agree" may be followed by such as "Never tried it"."""
    if scores_of(texts) is None:
        for scale, extra in ((texts[:-1], texts[-1]), (texts[1:], texts[0])):
            scores = scores_of(scale)
            if scores and max(scores) == -min(scores) > 0 and not has_pole(extra):
                return scale
    return texts


def _check_order(texts: list[str]) -> None:
    """Warn of a declared order that is likely not the scale's."""
    signs = np.sign(scores_of(texts) or [0]).tolist()
    is_series = natural_order(texts) or all(text[0].isdigit() for text in texts)
    if signs not in (sorted(signs), sorted(signs, reverse=True)):
        fault = "mixes the two sides of the scale"
    elif len(texts) > 2 and is_alphabetical(texts) and not (is_series or by_wording(texts)):
        fault = "is that of the alphabet"
    else:
        return
    warn(
        f"The order of the answers {listing(texts, 7)} {fault}. List the scale from its "
        "negative end to its positive one in levels=."
    )


def _is_code(value: object) -> bool:
    """Codes are text where their column also has answers such as "Don't know"."""
    if isinstance(value, str):
        return value.isascii() and value.isdigit() and value == str(int(value))
    return isinstance(value, Real) and not isinstance(value, bool)


def _by_code(codes: Floats) -> list[str] | None:
    # A code far from the others, such as 9 after 5, is likely one for missing values.
    if not np.isfinite(codes).all() or (codes % 1).any() or (np.diff(codes) > 2).any():
        return None
    every = range(int(codes[0]), int(codes[-1]) + 1)
    return list(map(str, every)) if len(every) <= MOST_CODES else None


def _middle(texts: list[str]) -> float:
    """Wording tells the centre even when nobody chose one end of the scale."""
    scores = scores_of(texts)
    if scores and scores in (sorted(scores), sorted(scores, reverse=True)):
        first = -1 if scores[0] <= scores[-1] else 1
        return sum(score * first > 0 for score in scores) - 0.5 * (0 not in scores)
    neutral = [k for k, text in enumerate(texts) if is_neutral(text)]
    return neutral[0] if len(neutral) == 1 else (len(texts) - 1) / 2


def _listed(values: Any) -> list[str]:
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return list(map(text_of, values if several else [values]))


def _given(levels: Any) -> list[str]:
    texts = _listed(levels)
    if isinstance(levels, set | frozenset) or len(set(texts)) < len(texts) or MISSING in texts:
        raise DataError(f"levels={quote(levels)} must list each answer once, from low to high.")
    return texts


def _named(texts: list[str], neutral: Any) -> float:
    names = _listed(neutral)
    for name in (name for name in names if name not in texts):
        raise DataError(f"neutral={quote(name)} is not on the scale. {suggest(name, texts)}")
    places = sorted(map(texts.index, names))
    if len(places) not in (1, 2) or places[-1] - places[0] != len(places) - 1:
        raise DataError(
            f"neutral={quote(neutral)} must be one answer, or two neighbours to centre between."
        )
    return sum(places) / len(places)
