"""Columns of any dtype as short JSON values, and inline tables of them."""

import math
from collections.abc import Iterable
from typing import Any, ClassVar

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from mvgrammar.data.arrays import Floats
from mvgrammar.data.text import MISSING, text_of
from mvgrammar.spec.inline import STILL
from mvgrammar.spec.text import safe

_LARGEST_EXACT = 2**53
# NumPy rounds by way of a power of ten, and floats hold those exactly up to this one.
_EXACT_POWERS = 22
# A number of more digits than this came from arithmetic, and not from a person or a gauge.
_MOST_TYPED = 11


def rounded(values: ArrayLike, resolution: float) -> list[float | None]:
    """Numbers no finer than `resolution` calls for, with None in the gaps."""
    decimals = -math.floor(math.log10(resolution))
    numbers = np.atleast_1d(np.asarray(values, dtype=float))
    if abs(decimals) > _EXACT_POWERS or (np.abs(numbers) > _LARGEST_EXACT * resolution / 10).any():
        return [_number(round(number, decimals)) for number in numbers.tolist()]
    numbers = numbers.round(decimals)
    cells, whole = numbers.astype(object), (numbers % 1 == 0) & (np.abs(numbers) < _LARGEST_EXACT)
    cells[whole], cells[np.isnan(numbers)] = numbers[whole].astype(np.int64), None
    return list(cells)


def significant(values: ArrayLike, digits: int = 4) -> Floats:
    """Computed numbers cut to the digits worth reading, as for a tooltip."""
    numbers = np.atleast_1d(np.asarray(values, dtype=float))
    return np.array([float(f"{number:.{digits}g}") for number in numbers.tolist()])


def _number(value: float) -> float | None:
    if not math.isfinite(value):
        return None
    return int(value) if value.is_integer() and abs(value) < _LARGEST_EXACT else value


def literal(values: Any) -> list[Any]:
    """The values of a mark's property: pixels, angles and opacities, or text and colours."""
    if isinstance(values[0] if isinstance(values, list) else np.asarray(values).flat[0], str):
        return [safe(str(value)) for value in values]
    return rounded(values, 0.01)


def readable(values: Any) -> list[Any]:
    """A tooltip's values: the user's own numbers, and all else as text."""
    if isinstance(values, list | np.ndarray) and all(isinstance(value, str) for value in values):
        return [safe(text_of(value)) for value in values]
    series = values if isinstance(values, pd.Series) else pd.Series(values)
    if isinstance(series.dtype, pd.StringDtype | pd.CategoricalDtype) or series.dtype.kind in "iub":
        codes, distinct = series.factorize(use_na_sentinel=False)
        texts = [_readable(value) for value in distinct.astype(object)]
        return [texts[code] for code in codes.tolist()]
    if series.dtype.kind != "f":
        return [_readable(value) for value in series.astype(object)]
    precision: Any = series.dtype
    numbers = series.to_numpy(getattr(precision, "numpy_dtype", precision), na_value=np.nan)
    distinct, codes = np.unique(numbers, return_inverse=True)
    finite = np.isfinite(distinct)
    shortened = iter(_worth_reading(distinct[finite]))
    cells = [
        next(shortened) if is_finite else _readable(value)
        for value, is_finite in zip(distinct.tolist(), finite.tolist(), strict=True)
    ]
    return [cells[code] for code in codes.tolist()]


def _worth_reading(numbers: "NDArray[Any]") -> list[float | None]:
    """Numbers as they were typed or, if they were computed, with the digits that tell them apart.

    Those are four, and more where all start alike, as longitudes do. Whole parts stay whole.
    """
    exact, digits = numbers.astype(float), 15 if numbers.dtype == np.float64 else 7
    some = exact[:: len(exact) // 40 + 1]
    if (significant(some, _MOST_TYPED) != significant(some, digits)).any():
        largest = np.abs(exact).max()
        spread = np.ptp(exact / largest) or 1
        digits = min(4 + max(round(-math.log10(spread)), 0), digits)
    return [
        _number(float(f"{value:.{digits}g}" if abs(value) < 10**digits else f"{value:.0f}"))
        for value in exact.tolist()
    ]


def _readable(value: object) -> object:
    if isinstance(value, str):
        return safe(text_of(value))
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, int | np.integer) and abs(int(value)) < _LARGEST_EXACT:
        return int(value)
    if isinstance(value, float | np.floating):
        if math.isfinite(value):
            return _number(float(text_of(value)))
        return MISSING if math.isnan(value) else "∞" if value > 0 else "−∞"
    return safe(text_of(value))


class InlineTable:
    """The columns that some marks use, gathered under safe and distinct field names."""

    def __init__(self) -> None:
        self._columns: dict[str, list[Any]] = {}

    def __bool__(self) -> bool:
        return bool(self._columns)

    def add(self, name: str, values: list[Any]) -> str:
        """The field that holds these values. A column added twice is stored once."""
        field, number = name, 1
        while self._columns.setdefault(field, values) != values:
            number += 1
            field = f"{name}_{number}"
        return field

    def data(self) -> dict[str, Any]:
        """The rows, as a plain dict, which Altair neither limits nor validates one by one.

        Gaps are left out of a row: a brush would take a null for a zero.
        """
        fields = list(self._columns)
        rows = [
            {field: value for field, value in zip(fields, row, strict=True) if value is not None}
            for row in zip(*self._columns.values(), strict=True)
        ]
        return {"values": rows}

    @property
    def columns(self) -> dict[str, list[Any]]:
        return self._columns


class Sealed(alt.SchemaBase):
    """Inline data that Altair passes on unread. It would walk and copy every value of a dict."""

    _schema: ClassVar[dict[str, Any]] = {}

    def __init__(self, rows: Iterable[dict[str, Any]]) -> None:
        super().__init__(tuple(rows))

    def to_dict(self, *_: Any, **__: Any) -> dict[str, Any]:
        return {"values": list(self._args[0])}


class Interactive(alt.SchemaBase):
    """A piece of a spec that serves a pointer, and what a still picture has in its place.

    A piece that is slow to make may be given as a function.
    """

    _schema: ClassVar[dict[str, Any]] = {}
    _class_is_valid_at_instantiation = False

    def __init__(self, live: Any, still: Any) -> None:
        super().__init__(live=live, still=still)

    def to_dict(self, *_: Any, context: Any = None, **__: Any) -> Any:
        piece = self._kwds["still" if context and context.get(STILL) else "live"]
        return piece() if callable(piece) else as_json(piece, context)


def as_json(node: Any, context: Any) -> Any:
    """What Altair makes of a piece of a spec, without its slow questions about each plain value."""
    if type(node) in (str, float, int, bool, type(None)):
        return node
    if type(node) is dict:
        return {key: as_json(own, context) for key, own in node.items() if own is not alt.Undefined}
    if type(node) in (list, tuple):
        return [as_json(own, context) for own in node]
    if isinstance(node, alt.SchemaBase):
        return node.to_dict(validate=False, context=context)
    holder = alt.Datasets()  # type: ignore[no-untyped-call]
    holder["node"] = node
    return holder.to_dict(validate=False, context=context)["node"]
