"""Altair's chart classes, made to keep a recipe and to follow it in Altair's own methods.

The recipe is one more property, which Altair copies along and `to_dict` leaves out.
"""

import functools
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

import altair as alt
from altair.utils import update_nested

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, listing, quote, warn
from mvgrammar.layers.core.drawing import checked
from mvgrammar.layers.core.protocol import Layer
from mvgrammar.render.configs import style_of, warn_of_overruled
from mvgrammar.render.facets import MOST_PANELS, Facet
from mvgrammar.render.figure import Figure
from mvgrammar.render.overlays import overlaid, warn_of_unseen
from mvgrammar.render.recipes import Change, Recipe
from mvgrammar.render.streamlit import unstretchable
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.locales import locale_of
from mvgrammar.spec.inline import PAINTED, STILL, inner_spec
from mvgrammar.spec.naming import renamed, with_views
from mvgrammar.spec.titles import Title
from mvgrammar.spec.zooming import Zoom

_RECIPE = "_recipe"
# What a redrawn chart replaces. All else is the user's, and stays.
_DRAWN = (_RECIPE, "layer", "vconcat", "width", "height", "view", "data", "params")
_Base: Any = object


class _Redrawable(_Base):  # type: ignore[misc]
    def redrawn(self, change: Change) -> Any:
        """The chart with a change to its figure, and all that the user has done to it since."""
        recipe = recipe_of(self)
        if recipe is None:
            key = "hconcat" if isinstance(self, alt.HConcatChart) else "vconcat"
            parts = (
                [redrawn(part, change) for part in self._kwds[key]] if key in self._kwds else None
            )
            return self if parts is None else type(self)(**self._kwds | {key: parts})
        if recipe.redraw is None:
            raise DataError(
                "This chart can't be laid out again, as its layers or its table could not be "
                "pickled with it. Draw it anew."
            )
        return self.carried_to(recipe.redraw(change))

    def carried_to(self, fresh: Any) -> Any:
        """A fresh drawing of this chart, with all that the user has done to this one."""
        recipe = self[_RECIPE]
        for name, value in self._kwds.items():
            if (
                name not in _DRAWN
                and value is not alt.Undefined
                and value != recipe.words.get(name)
            ):
                fresh[name] = value
        if added := [p for p in self._get("params", []) if p.name not in recipe.params]:
            fresh.params = [*fresh._get("params", []), *added]
        if isinstance(self, alt.LayerChart):
            holder, _, *layers = self.layer
            if not isinstance(fresh, alt.LayerChart):
                if layers or added:
                    raise DataError(
                        "Altair's layers can't be faceted with ours. Write an mv.Layer."
                    )
                return fresh
            fresh.layer[0].name, fresh.layer[0].params = holder.name, holder.params
            fresh.layer += layers
        return fresh.add_params(*recipe.selections) if recipe.selections else fresh

    def properties(self, **kwargs: Any) -> Any:
        """Set properties. A new width or height lays the chart out again."""
        chart, recipe = self, recipe_of(self)
        sides = {name: kwargs[name] for name in ("width", "height") if name in kwargs}
        if recipe is not None and sides:
            if all(isinstance(side, Real | str) and side != "container" for side in sides.values()):
                chart = self.redrawn(partial(replace, **sides))
                kwargs = {name: value for name, value in kwargs.items() if name not in sides}
            else:
                warn(f"{sides} stretches the chart, labels and distances too. Give a number.")
        if (
            recipe is not None
            and recipe.figure is not None
            and isinstance(kwargs.get("title"), str)
        ):
            title = Title.of(kwargs.pop("title"))
            chart = chart.redrawn(partial(replace, title=title))
            chart.title = chart[_RECIPE].words["title"] or alt.Undefined
        return super(_Redrawable, chart).properties(**kwargs)

    def interactive(self, name: str | None = None, bind_x: bool = True, bind_y: bool = True) -> Any:
        """Zoom with the wheel and pan by dragging. Names, trees and notes stay in their places."""
        zoom = Zoom(name or "", "x" * bind_x + "y" * bind_y)
        if not zoom.name.isidentifier() and name is not None:
            raise DataError(f"name={quote(name)} must be one word.")
        return self.redrawn(partial(replace, zoom=zoom if zoom.channels else None))

    def facet(self, facet: Any = None, row: Any = None, column: Any = None, **others: Any) -> Any:
        """Split the chart into panels, as its own `facet` argument does."""
        recipe, wrap = recipe_of(self), others.pop("columns", None)
        figure = None if recipe is None else recipe.figure
        if figure is None or figure.split is None:
            raise DataError(
                "Only biplot, plot and the charts of counts take a facet: give them facet=."
            )
        names = [_field(own, figure) for own in (facet, row, column) if own is not None]
        if others or (facet is not None and len(names) > 1):
            raise DataError(
                "facet takes a column, or row= and column=. For more, pass an mv.Facet."
            )
        if len(names) == 1 and facet is None:
            wrap = 1 if column is None else MOST_PANELS
        split = facet if isinstance(facet, Facet) else Facet(names, wrap=wrap)
        return self.redrawn(partial(replace, facet=split))

    def repeat(self, *_: Any, **__: Any) -> Any:
        raise DataError(
            "The chart's fields are fixed, so it can't be repeated. Use mv.pairs or facet=."
        )

    def save(self, fp: Any, *args: Any, **kwargs: Any) -> None:
        """Save with Altair's arguments. A picture is drawn as `mv.save` draws it."""
        from mvgrammar.export import altair_save

        altair_save(self, fp, *args, **kwargs)

    def __add__(self, other: Any) -> Any:
        """A layer, a list of layers or another chart, over this one."""
        if isinstance(other, alt.TopLevelMixin):
            return self._overlaid(other)
        layers, recipe = checked([other]), recipe_of(self)
        if recipe is None or (recipe.figure is not None and recipe.figure.plan is None):
            raise DataError(
                "This is several charts, and a layer goes on one. Add it to that chart before "
                "joining them."
            )
        return self.redrawn(partial(_with_layers, layers))

    __iadd__ = __add__

    def _overlaid(self, other: Any) -> Any:
        return super().__add__(other)

    def __or__(self, other: Any) -> Any:
        if isinstance(self, alt.HConcatChart):
            return super().__or__(other)
        return HConcatChart(hconcat=[self, other])

    def __and__(self, other: Any) -> Any:
        if isinstance(self, alt.VConcatChart) and recipe_of(self) is None:
            return super().__and__(other)
        return VConcatChart(vconcat=[self, other])

    def to_dict(
        self, validate: bool = True, *, ignore: Any = None, context: Any = None, **options: Any
    ) -> Any:
        context = dict(context or {})
        is_top, background = context.get("top_level", True), background_of(self)
        locale = _one_locale(locales_in([self]))
        if (background or locale) and not is_top and not context.get(PAINTED):
            warn(
                f"Altair's own joins have no {'background' if background else 'locale'}. "
                "Use |, & or mv.figure, or set it on theirs."
            )
        # Charts that name a selection alike can stand side by side, but not in layers.
        layered = not is_top and (context.get("layered") or self._get("width", None) is None)
        context |= {PAINTED: True, "layered": isinstance(self, alt.LayerChart)}
        if self._get("encoding") is not alt.Undefined:
            # An aggregate that our marks inherit is grouped by their tooltips.
            context[STILL] = False
        spec = super().to_dict(
            validate, ignore=[*(ignore or ()), _RECIPE], context=context, **options
        )
        if background and is_top and self._get("background") is alt.Undefined:
            spec["background"] = background
        if is_top and (recipe := recipe_of(self)) and recipe.config:
            spec["config"] = update_nested(recipe.config, spec.get("config", {}), copy=True)
        if is_top and locale:
            spec["config"] = {"locale": locale_of(locale).config} | spec.get("config", {})
        if is_top:
            return unstretchable(spec)
        return renamed(spec) if layered and isinstance(self, alt.LayerChart) else spec


def _configuring(name: str) -> Callable[..., Any]:
    @functools.wraps(plain := getattr(alt.TopLevelMixin, name))
    def configure(self: _Redrawable, *args: Any, **kwargs: Any) -> Any:
        section = name.partition("_")[2]
        config = plain(self, *args, **kwargs).config.to_dict()
        config = {section: config[section]} if section else config
        if (style := style_of(config)).given:
            self = self.redrawn(partial(_restyled, Settings(style)))
        warn_of_overruled(config, inner_spec(self))
        return plain(self, *args, **kwargs)

    return configure


for _name in dir(alt.TopLevelMixin):
    if _name.startswith("configure"):
        setattr(_Redrawable, _name, _configuring(_name))


class LayerChart(_Redrawable, alt.LayerChart):  # type: ignore[misc]
    def _overlaid(self, other: Any) -> Any:
        """Two of ours share one frame, and their labels keep apart."""
        under, over = (getattr(recipe_of(chart), "figure", None) for chart in (self, other))
        if under and over and under.overlays and over.overlays and not over.facet:
            both = self.redrawn(partial(overlaid, over=over))
            both.layer += other.layer[2:]
            return both
        if recipe := recipe_of(self):
            warn_of_unseen(other, recipe.ranges)
        return alt.LayerChart.__iadd__(self.copy(deep=["layer"]), other)


class HConcatChart(_Redrawable, alt.HConcatChart):
    pass


class VConcatChart(_Redrawable, alt.VConcatChart):
    def add_params(self: Any, *params: Any) -> Any:
        """Add variables to the chart, and selections to the rows of each of its panels."""
        if (recipe := recipe_of(self)) is None or recipe.plan is not None:
            return alt.VConcatChart.add_params(self, *params)
        chart, grid = self.copy(deep=False), self.vconcat[0].copy(deep=False)
        grid.concat, views = with_views(grid.concat)
        own = [
            param.param
            if param.param_type == "variable"
            else alt.TopLevelSelectionParameter(**param.param._kwds, views=views)
            for param in params
        ]
        chart.vconcat, chart.params = [grid], [*self._get("params", []), *own]
        names = [*recipe.params, *(param.name for param in own)]
        chart[_RECIPE] = replace(recipe, params=names, selections=[*recipe.selections, *params])
        return chart


def charted(properties: Json, recipe: Recipe) -> Any:
    """Parts are assigned after construction, as constructors check and copy each one, slowly."""
    chart = LayerChart() if "layer" in properties else VConcatChart()
    for name, value in properties.items():
        chart[name] = value
    words = {name: properties.get(name) for name in ("title", "description")}
    chart[_RECIPE] = replace(
        recipe, words=words, params=[p.name for p in properties.get("params", ())]
    )
    return chart


def recipe_of(chart: Any) -> Recipe | None:
    return chart._kwds.get(_RECIPE) if isinstance(chart, _Redrawable) else None


def redrawn(chart: Any, change: Change) -> Any:
    """Any chart with a change to its figures. A plain Altair chart has none."""
    return chart.redrawn(change) if isinstance(chart, _Redrawable) else chart


def background_of(chart: Any) -> str | None:
    """That of its style, or of the first of its parts that has one."""
    if recipe := recipe_of(chart):
        return recipe.background
    return next(filter(None, map(background_of, parts_in(chart))), None)


def is_pixelated(chart: Any) -> bool:
    recipe = recipe_of(chart)
    return recipe.pixelated if recipe else any(map(is_pixelated, parts_in(chart)))


def locales_in(charts: Iterable[Any]) -> list[str | None]:
    """The locale of each of our charts among these, however they are joined."""
    found: list[str | None] = []
    for chart in charts:
        recipe = recipe_of(chart)
        found += recipe.locales if recipe else locales_in(parts_in(chart))
    return found


def _one_locale(locales: list[str | None]) -> str | None:
    if len(different := dict.fromkeys(name or "en-US" for name in locales)) > 1:
        raise DataError(
            f"These charts have the locales {listing(different)}, and Vega writes all of a "
            "picture's ticks one way. Give them one."
        )
    return next(filter(None, locales), None)


def parts_in(chart: Any) -> list[Any]:
    """The charts that | or & joined."""
    joined = chart._kwds if isinstance(chart, _Redrawable) else {}
    return [*joined.get("hconcat", ()), *joined.get("vconcat", ())]


def _with_layers(layers: tuple[Layer, ...], figure: Figure[Any]) -> Figure[Any]:
    return replace(figure, layers=(*figure.layers, *layers))


def _restyled(settings: Settings, figure: Figure[Any]) -> Figure[Any]:
    return replace(figure, own=settings.over(figure.own))


def _field(channel: Any, figure: Figure[Any]) -> Any:
    """A column's name, from Altair's shorthand or from a channel such as alt.Row."""
    if isinstance(channel, alt.SchemaBase):
        given = {name: value for name, value in channel._kwds.items() if value is not alt.Undefined}
        if extra := sorted(given.keys() - {"shorthand", "field", "type"}):
            raise DataError(f"A facet's {extra[0]} comes from scales={{column: mv.Scale(...)}}.")
        channel = given.get("field", given.get("shorthand"))
    if isinstance(channel, str) and channel not in figure.columns:
        return re.sub(r":(N|O|Q|T|nominal|ordinal|quantitative|temporal)$", "", channel)
    return channel
