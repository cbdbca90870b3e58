"""The answers of a rating scale, in order, and where its centre is."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Self

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.contingency.table import Variable
from mvgrammar.data.errors import DataError, listing, quote, suggest
from mvgrammar.data.text import MISSING, text_of

MOST_CODES = 11
_POLES = {
    **dict.fromkeys(("agree", "satisfied", "likely", "approve", "support", "accurate"), 1),
    **dict.fromkeys(("disagree", "dissatisfied", "unsatisfied", "unlikely"), -1),
    **dict.fromkeys(("disapprove", "oppose", "inaccurate"), -1),
}
_STRENGTHS = {
    **dict.fromkeys(("slightly", "a little", "mildly"), 1),
    **dict.fromkeys(("somewhat", "tend to", "partly", "fairly", "rather"), 2),
    **dict.fromkeys(("moderately", "mostly"), 3),
    "": 4,
    **dict.fromkeys(("strongly", "very"), 5),
    **dict.fromkeys(("completely", "totally", "extremely", "very strongly"), 6),
}
_SCORES = {
    " ".join(words).strip(): sign * strength
    for pole, sign in _POLES.items()
    for adverb, strength in _STRENGTHS.items()
    for words in ((adverb, pole), (pole, adverb))
}
_NEUTRAL = re.compile(r"neutral|undecided|neither( \w+ n?or \w+)?")
_NO_ANSWER = re.compile(
    r"|(i )?(don.?t|do not) know|dk|n/?a|not applicable|no (answer|opinion|response)|refused"
    r"|prefer not to (say|answer)|not sure|unsure|missing|\(missing\)"
)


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
        return cls(tuple(texts), _middle(texts) if neutral is None else _named(texts, neutral))

    @property
    def sides(self) -> Floats:
        """For each level −1, 0 or 1: negative, neutral or positive."""
        return np.asarray(np.sign(np.arange(len(self.levels)) - self.center))


def levels_in(questions: Sequence[Variable]) -> list[str] | None:
    """The scale that the answers imply, if they imply one."""
    if ordered := [_answers(question) for question in questions if question.dtype.ordered]:
        longest = max(ordered, key=len)
        if any(own != [text for text in longest if text in own] for own in ordered):
            return None
        # Questionnaires often list agreement first.
        return longest[::-1] if _by_wording(longest) == longest[::-1] else longest
    values = [v for question in questions for v in question.dtype.categories if is_answer(v)]
    if values and all(isinstance(v, Real) and not isinstance(v, bool) for v in values):
        return _by_code(np.unique(np.array(values, dtype=float)))
    return _by_wording(list(dict.fromkeys(map(text_of, values))))


def _plain(text: str) -> str:
    return " ".join(text.casefold().replace("_", " ").replace("-", " ").split())


def is_answer(value: object) -> bool:
    """False for "Don't know" and its like."""
    return not _NO_ANSWER.fullmatch(_plain(text_of(value)))


def _answers(question: Variable) -> list[str]:
    return [text_of(value) for value in question.dtype.categories if is_answer(value)]


def _by_code(codes: Floats) -> list[str] | None:
    # A code far from the others, such as 9 after 5, is likely one for missing values.
    if not np.isfinite(codes).all() or (codes % 1).any() or (np.diff(codes) > 2).any():
        return None
    every = range(int(codes[0]), int(codes[-1]) + 1)
    return list(map(str, every)) if len(every) <= MOST_CODES else None


def _scores(texts: Iterable[str]) -> list[int] | None:
    plain = [_plain(text) for text in texts]
    known = [text for text in plain if text in _SCORES or _NEUTRAL.fullmatch(text)]
    return [_SCORES.get(text, 0) for text in plain] if known == plain else None


def _by_wording(texts: list[str]) -> list[str] | None:
    scores = _scores(texts)
    if not scores or len(set(scores)) < len(scores):
        return None
    return [text for _, text in sorted(zip(scores, texts, strict=True))]


def _middle(texts: list[str]) -> float:
    """Wording tells the centre even when nobody chose one end of the scale."""
    scores = _scores(texts)
    if scores and scores in (sorted(scores), sorted(scores, reverse=True)):
        first = -1 if scores[0] <= scores[-1] else 1
        return sum(score * first > 0 for score in scores) - 0.5 * (0 not in scores)
    neutral = [k for k, text in enumerate(texts) if _NEUTRAL.fullmatch(_plain(text))]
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
