"""A chart's scales. Each is resolved once, so that it holds wherever its column appears."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any, Literal, TypeAlias, TypeVar, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column, as_category, as_column, is_coded, kind_of, numbers_of
from mvgrammar.data.errors import DataError, quote, suggest, warn
from mvgrammar.data.formats import formatted, is_format
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import MISSING, OTHER, text_of
from mvgrammar.scales.columns import Percentages, Scaled
from mvgrammar.scales.keys import Paints, color_key, dash_key, graded_key, shape_key, size_key
from mvgrammar.scales.levels import check_levels, check_spelling
from mvgrammar.scales.table_titles import TableTitles
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.scale import FOR_LEVELS, FOR_NUMBERS, Scale, over
from mvgrammar.settings.theme import Color, theme
from mvgrammar.spec.keys import Key
from mvgrammar.spec.symbols import symbol_key

Role: TypeAlias = Literal["axis", "color", "levels"]
T = TypeVar("T")
# The columns that charts compute, beside a fit's components. The manual lists the same.
COMPUTED = (
    *("count", "percent", "density", "residual", "value", "size", "r", "cluster", "height"),
    *("width", "variance", "loading", "contribution", "cos2", "distance", "map_distance", "answer"),
    *("variable", "row", "component", "cumulative", "p_value", "symbol", "summary"),
)
_NAMES = ("row", "variable")
_PERCENTAGES = ("percent", "contribution")


class Scales:
    """`palette` goes to the first column that the chart is coloured by.

    A component's title may ask for its text among the `shares`. The names that are to be slanted
    are added to `italics`. `titles` are those that the table gives its columns, under any scale's.
    `tooltip` is the figure's.
    """

    def __init__(
        self,
        settings: Settings,
        palette: Any = None,
        shares: Mapping[str, str] | None = None,
        italics: set[str] | None = None,
        titles: TableTitles | None = None,
        tooltip: Sequence[Hashable] | None = None,
    ) -> None:
        # The columns asked for, and those of them that some mark's tooltip shows.
        self.tooltip, self.hovered = tooltip, set[Hashable]()
        self.titles = titles or TableTitles({})
        self._scales, self._strict = dict(settings.scales), dict(settings.strict)
        self._shareless: set[str] = set()
        for name, scale in settings.scales.items():
            if scale.title is not None and "{share}" in scale.title:
                if name in (shares or {}):
                    title = scale.title.replace("{share}", (shares or {})[name])
                    self._scales[name] = replace(scale, title=title)
                else:
                    self._shareless.add(name)
        self._palette, self._italics = palette, set() if italics is None else italics
        self._seen: dict[str, None] = {}
        self._results: dict[Hashable, Any] = {}
        self._named: set[str] = set()
        self.paints = Paints()
        # The levels' colours of the columns that the chart was given none for.
        self.palettes: dict[str, dict[str, str]] = {}

    def __getitem__(self, name: Hashable) -> Scale:
        self._seen[text_of(name)] = None
        if text_of(name) in self._shareless:
            raise DataError(
                f"The title of {quote(name)} has {{share}}, but that is no component with a share "
                "of the variance. Leave it out."
            )
        return self._scales.get(text_of(name)) or _NONE

    def __bool__(self) -> bool:
        return bool(self._scales or self.titles.whole)

    def once(self, name: Hashable, compute: Callable[[], T]) -> T:
        if name not in self._results:
            self._results[name] = compute()
        return cast(T, self._results[name])

    def check(self, columns: Iterable[Hashable]) -> None:
        """After drawing: refuse what the chart was given and had no place for."""
        if isinstance(self._palette, Mapping):
            raise DataError("palette gives colours by level, but nothing is coloured. Add color=.")
        for name in (name for name in self.tooltip or () if name not in self.hovered):
            if name not in columns:
                raise DataError(f"tooltip={quote(name)} is not a column. {suggest(name, columns)}")
            raise DataError(
                f"tooltip={quote(name)} has no row to show it on, as this chart draws no single "
                "rows. Leave it out, or pass tooltip=False for no tooltips at all."
            )
        if unseen := [name for name in self._strict if name not in (*self._seen, *_NAMES)]:
            known = dict.fromkeys([*map(text_of, columns), *self._seen])
            for name in (name for name in unseen if name not in known):
                raise DataError(
                    f"scales names {quote(name)}, which is not a column. {suggest(name, known)}"
                )
        for name in (name for name in unseen if name in self._named):
            if (transform := self._strict[name].transform) not in (None, "reverse"):
                warn(
                    f"The scale of {quote(name)} has transform={quote(transform)}, but this chart "
                    "only names that column. To transform its numbers, use transform= of the "
                    "analysis or the heatmap."
                )

    def colored_by(self, name: Hashable) -> None:
        if self._palette is not None:
            text, own, self._palette = text_of(name), Scale(colors=self._palette), None
            if self._strict.get(text, _NONE).colors is not None:
                raise DataError(f"palette and scales both give the colours of {quote(name)}.")
            for scales in (self._scales, self._strict):
                scales[text] = over(own, scales.get(text, _NONE))

    def limited(self, name: Hashable, fields: Sequence[str], why: str) -> Scale:
        """A scale without the fields that can't take effect. The chart's own must not have them."""
        for field in self._strict.get(text_of(name), _NONE).given(fields):
            raise DataError(f"The scale of {quote(name)} has {field}, but {why}. Leave it out.")
        return (
            replace(self[name], **dict.fromkeys(fields)) if self[name].given(fields) else self[name]
        )

    def of(self, rows: Rows, name: Hashable, argument: str, role: Role = "axis") -> Scaled:
        """A column of a table, on the rows kept."""
        series = rows.whole(name, argument)
        if role == "color":
            self.colored_by(name)
        levels = self.has_levels(series, role)
        # Holding the table keeps its id from being used again.
        _, column = self.once(
            (id(rows.table), name, levels), lambda: (rows.table, self._read(series, levels))
        )
        return column.take(rows.kept)

    def column(self, series: "pd.Series[Any]", role: Role = "axis") -> Scaled:
        return self._read(series, self.has_levels(series, role))

    def has_levels(self, series: "pd.Series[Any]", role: Role) -> bool:
        scale = self[series.name]
        if role == "levels" or scale.kind in ("nominal", "ordinal"):
            return True
        if kind_of(series) == "category":
            return scale.kind != "quantitative" or kind_of(_uncategorized(series)) == "category"
        if scale.kind == "quantitative" or scale.given(FOR_NUMBERS):
            return False
        by_level = scale.given(FOR_LEVELS) or isinstance(scale.colors, Mapping)
        return bool(by_level) or (role == "color" and is_coded(series))

    def _read(self, series: "pd.Series[Any]", levels: bool) -> Scaled:
        if not levels:
            column = self.numbers(self.titled(as_column(_uncategorized(series))))
            self.slant([column.title], series.name, "variable")
            return column
        categorical = isinstance(series.dtype, pd.CategoricalDtype)
        held = series.cat.categories if categorical else ()
        ordered = categorical and bool(series.cat.ordered)
        category = self.titled(as_category(series, natural=True))
        return self.levels(category, ordered, held, kind_of(series) == "category")

    def titled(self, column: Column) -> Column:
        """One of the table's columns, with the title that it has there."""
        return replace(column, heading=self.titles.whole.get(text_of(column.name)))

    def levels(
        self, column: Column, ordered: bool = False, held: Iterable[object] = (), only: bool = True
    ) -> Scaled:
        """A category. It knows the `held` levels too. Unless it is `only` that, it has numbers."""
        name, scale = column.name, self[column.name]
        known = [*column.levels, *map(text_of, held)]
        if own := self._strict.get(text_of(name)):
            if only and own.kind == "quantitative":
                raise DataError(f"The scale of {quote(name)} is quantitative, but it has levels.")
            check_levels(name, own, known)
        check_spelling(name, scale, known)
        if only:
            self.limited(name, FOR_NUMBERS, "the column has levels, not numbers")
        scale = replace(scale, **dict.fromkeys(FOR_NUMBERS))
        ordered = scale.kind == "ordinal" or (ordered and scale.kind != "nominal")
        shown = replace(Scaled.of(column, scale), ordered=ordered)
        self.slant(compress(shown.levels, (n not in (MISSING, OTHER) for n in shown.names)), name)
        return shown

    def numbers(self, column: Column, label: str | None = None) -> Scaled:
        scale = self.limited(column.name, FOR_LEVELS, "it is drawn as numbers, not as levels")
        if isinstance(scale.colors, Mapping):
            scale = self.limited(column.name, ["colors"], "it has no levels to colour")
        return Scaled.of(column, scale, label)

    def computed(self, name: Hashable, values: ArrayLike, label: str | None = None) -> Scaled:
        """Numbers that the chart worked out, such as "count" or "r"."""
        column = self.numbers(Column(name, "number", np.asarray(values, dtype=float)), label)
        return Percentages(**vars(column)) if name in _PERCENTAGES else column

    def lengths(
        self, name: Hashable, values: ArrayLike, label: str, also: str | None = None
    ) -> Scaled:
        """Computed numbers that are measured from zero. On a log scale, a zero just has no bar.

        The scale of the name `also` holds where their own is silent.
        """
        column, numbers = self.computed(name, [], label), np.asarray(values, dtype=float)
        if also is not None:
            column = replace(column, scale=over(column.scale, self.computed(also, []).scale))
        places = column.transform.forward(numbers)
        if np.isnan(places[numbers < 0]).any():
            raise column.refusal(
                f"a {column.transform.name} can't place negative values; use 'symlog'"
            )
        return replace(column, values=places)

    def component(self, name: Hashable, values: Floats, label: str, fixed: bool = False) -> Scaled:
        """An axis of a map. One that is `fixed` moves in the browser, and keeps its own range."""
        unable = ["transform"] if fixed or self[name].transform != "reverse" else []
        scale = self.limited(name, [*unable, *FOR_LEVELS], "a map keeps its distances true")
        if fixed:
            self.limited(name, ["limits", "breaks", "format"], "this map's axes move")
            scale = Scale(title=scale.title)
        return Scaled.of(Column(name, "number", values), scale, label)

    def title(self, name: Hashable, among: Hashable = "variable", share: float = 1) -> str:
        """What a variable is called, or a name `among` the rows or the components.

        An MCA's variables are named "question: answer". A title from the table may take a `share`
        of a name's usual room.
        """
        self._named.add(text := text_of(name))
        question, _, answer = text.partition(": ")
        if (scale := self._scales.get(text)) and scale.title is not None:
            title = scale.title
        elif answer and (question in self._scales or question in self.titles.whole):
            scale = self._scales.get(question, _NONE)
            asked = scale.title or self.titles.listed(question, share=0.6)
            title = f"{asked}: {(scale.labels or {}).get(answer, answer)}"
        elif (title := self.word(among, text)) == text:
            title = self.titles.listed(text, share)
        self.slant([title], text, among)
        return title

    def word(self, name: Hashable, text: str) -> str:
        """A text that the `labels` of this scale may replace."""
        return (self[name].labels or {}).get(text, text)

    def row_names(self, names: "pd.Series[Any] | pd.Index[Any]") -> list[str]:
        """What some rows are called, going by their index or by a column."""
        shown = self.tooltip_entry(pd.Series(names.to_numpy(), name=names.name))[1]
        texts = [self.word("row", text_of(name)) for name in shown]
        self.slant(texts, names.name, "row")
        return texts

    def slant(self, texts: Iterable[str], *names: Hashable) -> None:
        """Set texts in italics, if the first of these scales that has a font style says so."""
        styles = (self._scales.get(text_of(name), _NONE).font_style for name in names)
        if next(filter(None, styles), None) == "italic":
            self._italics.update(set(texts) - {MISSING, OTHER})

    def tooltip_entry(self, series: "pd.Series[Any]") -> tuple[Hashable, Any]:
        """A column as a tooltip's title and values."""
        scale = self._scales.get(text_of(series.name), _NONE)
        title = scale.title or self.titles.whole.get(text_of(series.name)) or series.name
        if labels := scale.labels:
            return title, series.astype(object).map(lambda value: labels.get(text_of(value), value))
        if (pattern := scale.format) and is_format(pattern) and kind_of(series) == "number":
            texts = [formatted(v, pattern) if np.isfinite(v) else v for v in numbers_of(series)]
            return title, pd.Series(texts, dtype=object)
        return title, series

    def key(
        self,
        channel: str,
        column: Scaled,
        argument: str = "",
        scope: Hashable = None,
        **legend: Any,
    ) -> Key:
        """The column's colours, or another look, the same for all who ask in one `scope`."""
        make: dict[str, Callable[..., Key]] = {
            "color": self.color_key,
            "shape": shape_key,
            "size": size_key,
            "strokeDash": dash_key,
            "strokeWidth": partial(graded_key, "strokeWidth"),
            "opacity": partial(graded_key, "opacity"),
        }
        return self.once(
            (channel, column.name, column.kind, scope),
            lambda: make[channel](column, argument or channel, **legend),
        )

    def symbol(self, text: str, shape: str, color: object) -> list[Key]:
        """An entry in the key of symbols, unless the scale of "symbol" hides that."""
        # Marks of many colours have a symbol in ink.
        ink = cast(Color, color) if isinstance(color, str | dict) else theme.ink
        entry = symbol_key(self.word("symbol", text), shape, ink)
        return [] if self["symbol"].legend is False else [entry]

    def color_key(self, column: Scaled, argument: str, **legend: Any) -> Key:
        """A key of its own, with colours that the chart has not used."""
        key, name = color_key(self.paints, column, argument, **legend), text_of(column.name)
        own = self._strict.get(name, _NONE).colors
        if column.names and own is None and column.scale.colors == self[name].colors:
            drawn = dict(zip(key.scale["domain"], key.scale["range"], strict=True))
            pairs = zip(column.names, key.levels, strict=True)
            self.palettes[name] = {level: drawn[text] for level, text in pairs if text in drawn}
        return key


_NONE = Scale()


def _uncategorized(series: "pd.Series[Any]") -> "pd.Series[Any]":
    """Numbers that were kept as categories, and booleans, as numbers."""
    if isinstance(series.dtype, pd.CategoricalDtype):
        series = series.astype(object)
    return series.astype(float) if series.dtype.kind == "b" else series
