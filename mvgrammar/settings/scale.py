"""How a column is shown, wherever it appears."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import pandas as pd

from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.data.text import text_of
from mvgrammar.settings.colors import Scheme, color_of, colors_of

FOR_LEVELS = ("order", "labels", "shapes")
FOR_NUMBERS = ("limits", "transform", "midpoint", "breaks", "format")
_TRANSFORMS = ("log", "neglog", "sqrt", "symlog", "reverse")
SHAPES = ("circle", "triangle-up", "square", "diamond", "cross", "triangle-down", "triangle-left")
ALL_SHAPES = (*SHAPES, "triangle-right", "triangle")


@dataclass(frozen=True, kw_only=True)
class Scale:
    """How one column is shown: on an axis, as colours or shapes, in a facet, a name or a tooltip.

    Give it to any chart as ``scales={column: Scale(...)}``, or to all with `defaults`.

    Parameters
    ----------
    title
        The name shown. In a component's, ``{share}`` stands for its share of the variance.
    kind
        ``"nominal"`` or ``"ordinal"`` makes numbers levels. ``"quantitative"`` keeps them numbers,
        where a few whole ones would be coloured as levels.
    colors
        A scheme's name or a list of colours. For levels also a dict; the rest get unused colours.
        A chart's ``palette`` is short for this on its ``color`` column, and a heatmap's ``scheme``
        on its cells.
    order
        The levels that come first.
    labels
        The names shown, by level.
    shapes
        The markers of ``Points(shape=...)``: a list, or a dict by level.
    limits
        The least and greatest value shown; None leaves that end free. Statistics still use all
        rows, and a note counts those out of view.
    transform
        ``"log"``, ``"sqrt"``, ``"symlog"``, ``"reverse"``, or ``"neglog"``: a reversed log scale,
        for p-values. Bins, curves, densities and correlations are those of the transformed values,
        before any reversal. Ticks stay in your units.
    midpoint
        The value that gets the middle colour.
    breaks
        The ticks of an axis, or the values at which the colour steps.
    format
        A d3 format for the ticks, such as ``".0%"``, or ``"%b %Y"`` for dates.
    legend
        False hides the column's legend. True shows it even where an axis names every level.
    font_style
        ``"italic"`` slants its levels, or its name where it is a variable, as for species and
        genes. The scales ``"row"`` and ``"variable"`` stand for the names of all of those.

    Examples
    --------
    >>> scales = {
    ...     "species": mv.Scale(title="Species", colors={"setosa": "tomato"}),
    ...     "petalLength": mv.Scale(title="Petal length (cm)", transform="log"),
    ... }
    >>> chart = mv.plot(iris, x="petalLength", y="petalWidth", color="species", scales=scales)
    """

    title: str | None = None
    kind: Literal["nominal", "ordinal", "quantitative"] | None = None
    colors: Scheme | Mapping[Any, str] | None = None
    order: Sequence[Any] | None = None
    labels: Mapping[Any, str] | None = None
    shapes: Sequence[str] | Mapping[Any, str] | None = None
    limits: Sequence[Any] | None = None
    transform: Literal["log", "neglog", "sqrt", "symlog", "reverse"] | None = None
    midpoint: Any = None
    breaks: Sequence[Any] | None = None
    format: str | None = None
    legend: bool | None = None
    font_style: Literal["italic", "normal"] | None = None

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, ("nominal", "ordinal", "quantitative", None))
        check_choice("transform", self.transform, (*_TRANSFORMS, None))
        check_choice("legend", self.legend, (True, False, None))
        check_choice("font_style", self.font_style, ("italic", "normal", None))
        for name, tidy in _TIDY.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, tidy(name, value))
        if self.limits is not None and len(self.limits) != 2:
            raise DataError(f"limits={quote(self.limits)} must be two values, such as (0, None).")
        if (levels := self.given(FOR_LEVELS)) and (numbers := self.given(FOR_NUMBERS)):
            raise DataError(f"{levels[0]} is for levels and {numbers[0]} for numbers. Give one.")

    def given(self, names: Iterable[str]) -> list[str]:
        """Those of these fields that are set."""
        return [name for name in names if getattr(self, name) is not None]


def _listed(argument: str, values: Any) -> tuple[Any, ...]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise DataError(f"{argument}={quote(values)} must be a list.")
    return tuple(values)


def _by_level(argument: str, values: Any, tidy: Callable[[Any], str] = text_of) -> dict[str, str]:
    if not isinstance(values, Mapping | pd.Series):
        raise DataError(f"{argument}={quote(values)} must be a dict by level.")
    return {text_of(level): tidy(value) for level, value in values.items()}


def palette_of(argument: str, colors: Any) -> Scheme | dict[str, str]:
    if isinstance(colors, Mapping | pd.Series):
        return _by_level(argument, colors, partial(color_of, argument))
    listed = colors_of(argument, colors)
    return colors if isinstance(colors, str) else listed


def _shapes(argument: str, shapes: Any) -> tuple[str, ...] | dict[str, str]:
    def known(shape: str) -> str:
        check_choice(argument, shape, ALL_SHAPES)
        return shape

    if isinstance(shapes, Mapping | pd.Series):
        return _by_level(argument, shapes, known)
    return tuple(map(known, _listed(argument, shapes)))


_TIDY: dict[str, Callable[[str, Any], Any]] = {
    "title": lambda _, title: text_of(title),
    "colors": palette_of,
    "order": lambda name, levels: tuple(dict.fromkeys(map(text_of, _listed(name, levels)))),
    "labels": _by_level,
    "shapes": _shapes,
    "limits": _listed,
    "breaks": _listed,
    "format": lambda _, pattern: text_of(pattern),
}


def scales_of(scales: object) -> dict[str, Scale]:
    """The user's scales, by the text of their columns' names."""
    if scales is None:
        return {}
    if not isinstance(scales, Mapping):
        raise DataError("scales must be a dict by column, as in {'site': mv.Scale(title='Site')}.")
    for name, scale in scales.items():
        if not isinstance(scale, Scale):
            raise DataError(f"scales[{quote(name)}] is {quote(scale)}, and must be an mv.Scale.")
    return {text_of(name): scale for name, scale in scales.items()}


def over(given: Scale, default: Scale) -> Scale:
    """One scale's fields over another's. Those for the other kind of column give way."""
    fields: dict[str, Any] = {
        name: value for name, value in vars(given).items() if value is not None
    }
    if given.given(FOR_LEVELS) or given.kind in ("nominal", "ordinal"):
        fields = dict.fromkeys(FOR_NUMBERS) | fields
    elif given.given(FOR_NUMBERS) or given.kind == "quantitative":
        fields = dict.fromkeys(FOR_LEVELS) | fields
    return replace(default, **fields)


def all_over(given: Mapping[str, Scale], default: Mapping[str, Scale]) -> dict[str, Scale]:
    return {
        **default,
        **{name: over(scale, default.get(name, Scale())) for name, scale in given.items()},
    }
