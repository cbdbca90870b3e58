"""Settings that several charts are given together."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.data.text import text_of
from mvgrammar.render.figure import Figure
from mvgrammar.render.subclasses import parts_in, recipe_of
from mvgrammar.scales.resolving import COMPUTED
from mvgrammar.settings.defaults import Settings


def under_own(settings: Settings, figure: Figure[Any]) -> Figure[Any]:
    """The figure with these settings between its own and the defaults."""
    return replace(figure, usual=replace(settings, strict={}).over(figure.usual))


def check_shared(settings: Settings, charts: Iterable[Any]) -> None:
    """A scale may fit just one of the charts, but it must fit one."""
    known = dict.fromkeys([*COMPUTED, *(text_of(n) for f in figures_in(charts) for n in f.columns)])
    for name in settings.strict:
        if name not in known:
            raise DataError(
                f"scales names {quote(name)}, which is not a column. {suggest(name, known)}"
            )


def figures_in(charts: Iterable[Any]) -> Iterator[Figure[Any]]:
    for chart in charts:
        recipe = recipe_of(chart)
        if recipe is not None and recipe.figure is not None:
            yield recipe.figure
        else:
            yield from figures_in(recipe.parts if recipe else parts_in(chart))
