"""Small awkward tables. Each has three measurements and then two categories, whatever their names.

To add a kind, add an entry to `TABLES`.
"""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa

ROWS = 12
OUTPUTS = ["PC1", "MDS1", "CA1", "LD1", "variable", "n", "cluster", "level", "_row"]


def plain(rows=ROWS, seed=0):
    random = np.random.default_rng(seed)
    numbers = (random.gamma(4, 2, (rows, 3)) + random.gamma(2, 2, (rows, 1))).round(2)
    return pd.DataFrame(numbers, columns=["a", "b", "c"]).assign(
        g=np.resize(["low", "mid", "top"], rows),
        h=np.resize(["no", "no", "yes", "yes", "no"], rows),
    )


def named(*names):
    return plain().set_axis(pd.Index(names, tupleize_cols=False), axis=1)


def worded(*texts):
    """These five texts as the columns' names, the levels and the rows' names."""
    table = plain().assign(g=np.resize(texts[:3], ROWS), h=_either(*texts[3:]))
    names = [f"{text}{n // 5 or ''}" for n, text in enumerate(np.resize(texts, ROWS).tolist())]
    return table.set_axis(texts, axis=1).set_axis(pd.Index(names, name=f"{texts[0]}!"))


def holed(table, gap=None):
    """A gap in each column, and two in the first row."""
    holes = np.zeros(table.shape, dtype=bool)
    holes[[0, 0, 1, 2, 3], range(5)] = True
    return table.mask(holes) if gap is None else table.mask(holes, gap)


def _polars():
    import polars as pl

    return pl.from_pandas(holed(plain())).cast(
        {"a": pl.Float32, "b": pl.Decimal(9, 2), "g": pl.Categorical, "h": pl.Enum(["yes", "no"])}
    )


def _arrow():
    table = pa.Table.from_pandas(holed(plain()))
    return table.set_column(3, "g", table["g"].dictionary_encode())


def _arrow_types():
    kinds = [pa.float32(), pa.decimal128(9, 2), pa.float64(), pa.dictionary(pa.int8(), pa.utf8())]
    table = _arrow()
    return table.cast(pa.schema(zip("abcgh", [*kinds, pa.utf8()], strict=True))).to_pandas(
        types_mapper=pd.ArrowDtype
    )


def _cycle(*values):
    return [values[row % len(values)] for row in range(ROWS)]


def _either(no, yes):
    """Two levels that are associated with a cycle of three."""
    return _cycle(no, no, yes, yes, no)


def _days(**options):
    return pd.date_range("2021-03-22", periods=ROWS, **options)


TABLES = {
    "plain": plain,
    "punctuation": lambda: worded(
        "a.b[0]", 'it\'s "so"', "back\\slash\\", "two\nlines", "$x^2$: {y}"
    ),
    "other scripts": lambda: worded(
        "Größe über alles", "🌱 é\x07", "身長", "طول", "Ωμέγα και άλφα"
    ),
    "JavaScript's names": lambda: worded("constructor", "__proto__", "datum", "title", "null"),
    "blank and long names": lambda: worded("", " ", "long " * 60, "w" * 200, "\n"),
    "integer names": lambda: named(2, 0, 1, 4, 3),
    "tuple names": lambda: plain().set_axis(
        pd.MultiIndex.from_arrays([[*"mmmkk"], [1, 2, 3, 1, 2]]), axis=1
    ),
    "names that read alike": lambda: named(1, "1", ("1",), "g\nh", "g h"),
    "repeated names": lambda: named("a", "a", "c", "g", "g"),
    "our columns as numbers": lambda: named("x", "count", "PC1", "variable", "level"),
    "our columns as categories": lambda: named("value", "y", "r", "count", "x").assign(
        **dict.fromkeys(OUTPUTS, "rides along")
    ),
    "repeated index": lambda: plain().set_axis(_cycle("p", "q", None)),
    "multi-level index": lambda: plain().set_axis(
        pd.MultiIndex.from_arrays([_cycle("p", "q"), _cycle(1, 2, None)], names=["g", 7])
    ),
    "nullable": lambda: holed(
        plain()
        .round({"a": 0, "c": 0})
        .assign(h=lambda table: table.h == "yes")
        .astype({"a": "Int64", "b": "Float32", "c": "UInt8", "g": "string", "h": "boolean"})
    ),
    "Arrow types": _arrow_types,
    "booleans": lambda: plain().assign(
        c=lambda table: table.c > 11, g=_cycle(True, False, None), h=lambda table: table.h == "no"
    ),
    "intervals": lambda: (
        plain()
        .assign(
            g=lambda table: pd.cut(table.a, 3),
            h=pd.arrays.IntervalArray.from_tuples(_cycle((0, 1), (1, 2), None)),
        )
        .set_axis(pd.interval_range(0, ROWS))
    ),
    "periods": lambda: (
        plain()
        .assign(g=pd.PeriodIndex(_cycle("2020Q1", "2020Q2", None), freq="Q"))
        .set_axis(_days().to_period())
    ),
    "time zones": lambda: (
        plain()
        .assign(a=_days(tz="Europe/Oslo"), h=_either(*_days(tz="Asia/Tokyo")[:2]))
        .set_axis(_days(tz="UTC", freq="h"))
    ),
    "objects": lambda: plain().assign(
        a=lambda table: table.a.map(lambda number: Decimal(str(number))),
        c=lambda table: table.c.map(lambda number: timedelta(minutes=number)),
        g=_cycle(1, "1", date(2020, 1, 1)),
        h=_either([1], {"k": 2}),
    ),
    "bytes and tuples": lambda: plain().assign(
        g=_cycle(("a", 1), ("a", 2), ("b",)), h=_either(b"x", b"\xff")
    ),
    "gaps": lambda: holed(plain()),
    "infinities": lambda: plain().assign(
        a=lambda table: table.a.mask(table.index == 0, np.inf),
        b=lambda table: table.b.mask(table.index == 1, -np.inf),
        h=_either(1.5, np.inf),
    ),
    "constant columns": lambda: plain().assign(a=0.1, h="same"),
    "empty columns": lambda: plain().assign(a=np.nan, h=None),
    "unused levels": lambda: plain().astype(
        {
            "g": pd.CategoricalDtype(["none", "top", "mid", "low"], ordered=True),
            "h": pd.CategoricalDtype([*map(str, range(200)), "no", "yes"]),
        }
    ),
    "one-row groups": lambda: plain().assign(g=["lone", *["most"] * 9, "pair", "pair"]),
    "equal rows": lambda: plain().iloc[[0] * ROWS],
    "no rows": lambda: plain().iloc[:0],
    "one row": lambda: plain().iloc[:1],
    "two rows": lambda: plain().iloc[1:3],
    "1e-9 beside 1e12": lambda: plain().assign(
        a=lambda table: table.a * 1e-9,
        b=lambda table: table.b * 1e12,
        c=lambda table: table.c + 1e12,
    ),
    "Polars": _polars,
    "Arrow": _arrow,
}
