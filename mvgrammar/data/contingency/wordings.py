"""What the English wording of an answer says about its place on a rating scale."""

import re
from collections.abc import Iterable

from mvgrammar.data.text import text_of

_POLES = {
    **dict.fromkeys(("agree", "satisfied", "likely", "approve", "support", "accurate"), 1),
    **dict.fromkeys(("disagree", "dissatisfied", "unsatisfied", "unlikely"), -1),
    **dict.fromkeys(("disapprove", "oppose", "inaccurate", "negative"), -1),
    "positive": 1,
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
_NO_ANSWER = (
    r"(i )?(don.?t|do not) (know|remember|recall|use( it| this)?)|dk|n[/.]?a|unknown|missing"
    r"|(i )?(can.?t|can ?not|unable to|hard to) (choose|say|tell|answer|judge|rate|decide)"
    r"|(doesn.?t|does not|did not) apply( to me)?|inapplicable|iap|unsure|skipped"
    r"|not (applicable|asked|answered|stated|relevant|sure)|no (answer|opinion|response|experience)"
    r"|refus(ed|al)|declined?( to (answer|say|state))?"
    r"|(i(.d| would)? )?(prefer|rather) not( to)? (say|answer)"
)
# Questionnaires join several, as in "Don't know / refused", and may put the code first.
_NO_ANSWERS = re.compile(rf"\W*(\d+\W+(?=\w))?(({_NO_ANSWER})\b(\W+or )?\W*)*")


def spelling_key(value: object) -> str:
    """The same for answers that differ only in case or spacing."""
    return " ".join(text_of(value).casefold().replace("_", " ").split())


def _plain(value: object) -> str:
    return " ".join(spelling_key(value).replace("-", " ").split())


def is_answer(value: object) -> bool:
    """False for "Don't know" and its like."""
    text = _plain(value)
    has_words = any(map(str.isalpha, text))
    return not (_NO_ANSWERS.fullmatch(text) if has_words else not text)


def is_neutral(text: str) -> bool:
    return bool(_NEUTRAL.fullmatch(_plain(text)))


def has_pole(text: str) -> bool:
    return not _POLES.keys().isdisjoint(re.findall(r"\w+", _plain(text)))


def scores_of(texts: Iterable[str]) -> list[int] | None:
    """How positive each answer is, with 0 for neutral; None unless every wording is known."""
    plain = [_plain(text) for text in texts]
    is_known = all(text in _SCORES or is_neutral(text) for text in plain)
    return [_SCORES.get(text, 0) for text in plain] if is_known else None


def by_wording(texts: list[str]) -> list[str] | None:
    """The answers from negative to positive, if their wording tells."""
    scores = scores_of(texts)
    if not scores or len(set(scores)) < len(scores):
        return None
    return [text for _, text in sorted(zip(scores, texts, strict=True))]
