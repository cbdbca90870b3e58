"""The package's error and warning, and the wording that their messages share."""

import difflib
import inspect
import math
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Integral, Real

import numpy as np

from mvgrammar.data.formats import numeral


class DataError(ValueError):
    """Input that cannot work. The message names the argument, the value and the way out.

    Examples
    --------
    >>> mv.pca(iris, ["petal_length"])  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    DataError: columns='petal_length' is not a column. Did you mean 'petalLength'?
    """

    __module__ = "mvgrammar"


class DataWarning(UserWarning):
    """Something was left out or changed. The message counts or names it.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=mv.DataWarning):
    ...     fit = mv.pca(iris.assign(constant=1.0))
    """

    __module__ = "mvgrammar"


# A cached property runs through functools.
_INSIDE = ("mvgrammar.", "functools")
_said: ContextVar[set[str] | None] = ContextVar("said", default=None)
_silent: ContextVar[bool] = ContextVar("silent", default=False)


@contextmanager
def each_warning_once() -> Iterator[None]:
    """For work that is tried several times over."""
    said = _said.get()
    token = _said.set(set() if said is None else said)
    try:
        yield
    finally:
        _said.reset(token)


@contextmanager
def unwarned() -> Iterator[None]:
    """For work that repeats what the user has been warned of. Other threads still warn."""
    token = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(token)


def warn(message: str) -> None:
    """Issue a `DataWarning` that points at the user's line, however deep the call."""
    if _silent.get():
        return
    if (said := _said.get()) is not None:
        if message in said:
            return
        said.add(message)
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_INSIDE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


def quote(value: object) -> str:
    """A value as the user would type it, cut short if it is long."""
    text = " ".join(repr(value.item() if isinstance(value, np.generic) else value).splitlines())
    return text if len(text) <= 80 else text[:79] + "…"


def listing(values: Iterable[object], most: int = 8) -> str:
    """The first few values, quoted, and a count of the rest."""
    items = list(values)
    shown = ", ".join(quote(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {numeral(len(items) - most)} more"


def count(number: int, noun: str) -> str:
    """A number with its noun: "1 row", "1,200 rows"."""
    return f"{numeral(number)} {noun}{'' if number == 1 else 's'}"


def suggest(value: object, options: Iterable[object]) -> str:
    """A sentence that offers the nearest option or, failing that, lists them."""
    options = list(options)
    by_text = {str(option).casefold(): option for option in options}
    nearest = difflib.get_close_matches(str(value).casefold(), by_text, n=1)
    if nearest:
        return f"Did you mean {quote(by_text[nearest[0]])}?"
    return f"Choose from {listing(options, 24)}." if options else "There are none to choose from."


def check_choice(argument: str, value: object, options: Collection[object]) -> None:
    """Refuse a value that is not among the options."""
    if not any(type(value) is type(option) and value == option for option in options):
        raise DataError(f"{argument}={quote(value)} is not an option. {suggest(value, options)}")


def check_switch(argument: str, value: object) -> None:
    """Refuse text where True or False is meant, as even "no" would count as true."""
    if isinstance(value, str):
        raise DataError(f"{argument}={quote(value)} must be True or False.")


def check_whole(argument: str, value: object, least: int = 1) -> None:
    """Refuse anything but a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise DataError(f"{argument}={quote(value)} must be a whole number, {least} or more.")


def check_number(
    argument: str, value: object, low: float = -math.inf, high: float = math.inf
) -> None:
    """Refuse anything but a finite number from `low` to `high`."""
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not (math.isfinite(number) and low <= number <= high):
        if math.isfinite(high):
            limits = f" from {low:g} to {high:g}"
        else:
            limits = f", {low:g} or more" if math.isfinite(low) else ""
        raise DataError(f"{argument}={quote(value)} must be a number{limits}.")


def check_level(level: object) -> None:
    """Refuse a confidence level that is not strictly between 0 and 1."""
    check_number("level", level, 0, 1)
    if level in (0, 1):
        raise DataError(f"level={level} must be between 0 and 1, such as 0.95.")
