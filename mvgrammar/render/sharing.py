"""Charts that are drawn as one: what is asked of the whole goes to each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, each_warning_once, quote, suggest
from mvgrammar.data.text import text_of
from mvgrammar.render.figure import Figure
from mvgrammar.render.paper import Paper
from mvgrammar.render.recipes import Change, Recipe
from mvgrammar.render.subclasses import (
    background_of,
    charted,
    locales_in,
    parts_in,
    recipe_of,
    redrawn,
)
from mvgrammar.scales.resolving import COMPUTED
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.theme import Theme, drawing_in, theme
from mvgrammar.spec.inline import CHILDREN
from mvgrammar.spec.linking import Link, Selectable

# Among the properties from a join that leaves no recipes in its parts: what those could select.
SELECTABLE = "selectable"
Join: TypeAlias = Callable[[Figure[Any], list[Any]], tuple[Json, Json]]


def together(join: Join, whole: Figure[Any], charts: Sequence[Any], plan: Any = None) -> Any:
    """A chart of the properties that `join` gives, and of its config for plain Altair parts.

    The `whole` has no panels: it holds the size, title, style and scales that were asked for.
    """
    _check_scales(whole.own, charts)
    with each_warning_once():
        own = following(whole, charts)
        first = next(figures_in(own), whole)
        with drawing_in(Theme(whole.own.over(first.settings).style)):
            properties, config = join(whole, own)
            background = theme.background or next(filter(None, map(background_of, own)), None)
    paper = Paper.of(whole.width, whole.height)
    redraw = partial(_again, join, whole, charts, plan)
    selectable = properties.pop(SELECTABLE, ())
    recipe = Recipe(redraw, whole, background, paper, charts, plan, config, selectable)
    return charted(properties, replace(recipe, locales=locales_in(own)))


def _again(join: Join, whole: Figure[Any], charts: Sequence[Any], plan: Any, change: Change) -> Any:
    return together(join, change(whole), charts, plan)


def following(whole: Figure[Any], charts: Sequence[Any]) -> list[Any]:
    """The charts with what was asked of the whole."""
    if whole.link is not None:
        charts = [with_link(chart, whole.link) for chart in charts]
    if whole.own.style.given or whole.own.scales or whole.zoom or whole.resolution != 1:
        return [redrawn(chart, partial(_following, whole)) for chart in charts]
    return list(charts)


def _following(whole: Figure[Any], figure: Figure[Any]) -> Figure[Any]:
    """The figure with the whole's settings between its own and the defaults."""
    shared = replace(whole.own, strict={})
    own: Json = (
        {"own": figure.own.over(shared)}
        if figure.plan is None
        else {"usual": shared.over(figure.usual)}
    )
    return replace(figure, zoom=whole.zoom or figure.zoom, resolution=whole.resolution, **own)


def selectable_in(chart: Any) -> list[Selectable]:
    """What a brush could select in a chart as it is drawn, however that was joined."""
    if (recipe := recipe_of(chart)) and recipe.selectable:
        return list(recipe.selectable)
    parts = (part for parts in _joined(chart).values() for part in parts)
    return [found for part in parts for found in selectable_in(part)]


def with_link(chart: Any, link: Link) -> Any:
    """The chart, with each part that has rows drawn again to share the link's brush."""
    if not selectable_in(chart):
        return chart
    if recipe := recipe_of(chart):
        if recipe.relink is not None:
            return chart.carried_to(recipe.relink(link))
        return chart.redrawn(partial(replace, link=link))
    chart = chart.copy(deep=False)
    for key, parts in _joined(chart).items():
        chart[key] = [with_link(part, link) for part in parts]
    return chart


def _joined(chart: Any) -> Json:
    """The lists of charts that are layered or set side by side in this one."""
    given = chart._kwds if isinstance(chart, alt.SchemaBase) else {}
    return {key: given[key] for key in CHILDREN if isinstance(given.get(key), list)}


def _check_scales(settings: Settings, charts: Iterable[Any]) -> None:
    """A scale may fit just one of the charts, but it must fit one."""
    for name in settings.strict:
        known = dict.fromkeys(
            [*(text_of(n) for f in figures_in(charts) for n in f.columns), *COMPUTED]
        )
        if name not in known:
            raise DataError(
                f"scales names {quote(name)}, which is not a column. {suggest(name, known)}"
            )


def figures_in(charts: Iterable[Any]) -> Iterator[Figure[Any]]:
    """The figures that these charts draw, however they are joined."""
    for chart in charts:
        recipe = recipe_of(chart)
        if recipe is not None and recipe.figure is not None and recipe.figure.plan is not None:
            yield recipe.figure
        else:
            yield from figures_in(recipe.parts if recipe else parts_in(chart))


def check_charts(function: str, charts: Sequence[object]) -> None:
    if not charts:
        raise DataError(f"{function} needs at least one chart.")
    for chart in charts:
        if not isinstance(chart, alt.TopLevelMixin):
            raise DataError(
                f"{function} takes charts, one after another, not {type(chart).__name__}."
            )
