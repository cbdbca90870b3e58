"""The looks that a layer can take beside its colour: what each sets, and on which marks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mvgrammar.data.errors import check_choice, check_number
from mvgrammar.scales.resolving import Role
from mvgrammar.settings.lengths import pixels_of
from mvgrammar.settings.scale import ALL_SHAPES
from mvgrammar.settings.style import LINE_WIDTHS
from mvgrammar.spec.marks import Mark

_DASHES = {True: (5, 4), False: (1, 0), "solid": (1, 0), "dashed": (5, 4), "dotted": (1.5, 2.5)}


@dataclass(frozen=True)
class Property:
    """A look sets a Vega-Lite `channel` of the marks that it `suits`.

    `constant` checks one value of the user's and converts it. A column is read for its `role`.
    """

    channel: str
    suits: Callable[[Mark], bool]
    constant: Callable[[Any], Any]
    role: Role = "axis"


def _is_dot(mark: Mark) -> bool:
    """Arrowheads are points too, and have an angle."""
    return mark.kind == "point" and "angle" not in mark.properties


def _is_stroked(mark: Mark) -> bool:
    return mark.kind in ("line", "rule") or (mark.kind == "rect" and "stroke" in mark.properties)


def _number(name: str, low: float, high: float) -> Callable[[Any], Any]:
    def checked(value: Any) -> Any:
        check_number(name, value, low, high)
        return value

    return checked


def _shape(value: Any) -> Any:
    check_choice("shape", value, ALL_SHAPES)
    return value


def _dash(value: Any) -> tuple[float, ...]:
    if isinstance(value, list | tuple):
        return tuple(map(_number("dash", 0, 1000), value))
    check_choice("dash", value, _DASHES)
    return _DASHES[value]


def _line_width(value: Any) -> float:
    return pixels_of("line_width", value, *LINE_WIDTHS)


PROPERTIES = {
    "opacity": Property("opacity", lambda _: True, _number("opacity", 0, 1)),
    "size": Property("size", _is_dot, _number("size", 1, 10_000)),
    "shape": Property("shape", _is_dot, _shape, "levels"),
    "line_width": Property("strokeWidth", _is_stroked, _line_width),
    "dash": Property("strokeDash", _is_stroked, _dash, "levels"),
}
