"""Charts that are drawn as one: what is asked of the whole goes to each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeAlias

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, each_warning_once, quote, suggest
from mvgrammar.data.text import text_of
from mvgrammar.render.figure import Figure
from mvgrammar.render.paper import Paper
from mvgrammar.render.recipes import Change, Recipe
from mvgrammar.render.screens import controls_in
from mvgrammar.render.subclasses import (
    background_of,
    charted,
    is_pixelated,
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


@dataclass(frozen=True, eq=False)
class Joined:
    """The whole's properties, its charts as they were `drawn` for it, and its `width` in pixels.

    `config` is for plain Altair parts. A join that leaves no recipes in its properties tells what
    is `selectable` in them.
    """

    properties: Json
    drawn: Sequence[Any]
    width: int
    config: Json = field(default_factory=dict)
    selectable: Sequence[Selectable] = ()


Join: TypeAlias = Callable[[Figure[Any], Sequence[Any]], Joined]


def together(join: Join, whole: Figure[Any], charts: Sequence[Any], plan: Any = None) -> Any:
    """One chart of several, which `join` puts together.

    The `whole` has no panels: it holds the size, title, style and scales that were asked for.
    """
    _check_scales(whole.own, charts)
    first = next(figures_in(charts), whole)
    style = whole.own.over(first.settings).style
    with each_warning_once(), drawing_in(Theme(style, screen=whole.screen)):
        joined = join(whole, charts)
        backgrounds = theme.background, *map(background_of, joined.drawn)
    recipe = Recipe(
        partial(_again, join, whole, charts, plan),
        whole,
        next(filter(None, backgrounds), None),
        Paper.of(whole.width, whole.height),
        charts,
        plan,
        joined.config,
        joined.selectable,
        width=joined.width,
        controls=list(controls_in(joined.drawn)),
        pixelated=any(map(is_pixelated, joined.drawn)),
        locales=locales_in(joined.drawn),
    )
    return charted(joined.properties, recipe)


def _again(join: Join, whole: Figure[Any], charts: Sequence[Any], plan: Any, change: Change) -> Any:
    return together(join, change(whole), charts, plan)


def following(whole: Figure[Any], chart: Any) -> Any:
    """A chart, drawn again with what was asked of the whole."""
    if whole.link is not None:
        chart = with_link(chart, whole.link)
    if whole.own.style.given or whole.own.scales or whole.zoom or whole.resolution != 1:
        return redrawn(chart, partial(within, whole))
    return chart


def within(whole: Figure[Any], figure: Figure[Any]) -> Figure[Any]:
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
