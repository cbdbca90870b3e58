"""Long columns of numbers or dates as programs write them, which Arrow converts.

The first rows suggest a type. Arrow refuses most cells that don't fit it, but takes 007, 0x1F and
nan(1); a look at each cell's ends finds those. What is left out here is left to `inference`.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.files.grid import Texts, Typed, flags, matches, parallel_map
from mvgrammar.data.files.header import SAMPLE_ROWS
from mvgrammar.data.files.shapes import Shapes
from mvgrammar.data.files.spellings import MISSING

# The first of these that all of the first rows match is a column's kind.
_KINDS = {
    "whole": r"-?\d+",
    "date": r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d:\d\d)?",
    ".": r"-?\d+(\.\d+)?([eE][-+]?\d+)?",
    ",": r"-?\d+(,\d+)?([eE][-+]?\d+)?",
}
_PROOF = r"-?(0[.,]\d+|\d+[.,](\d\d?|\d{4,}))([eE][-+]?\d+)?"
# A comma beside what may be a digit, or a sign that may stand for a comma.
_MAYBE_DECIMAL_COMMA = r"[^\pL ],|,[^\pL ]|[^\x00-\x7f\pL]"
_SAFE_DIGITS = 15


def plain_columns(
    columns: Mapping[str, Texts], separator: str, decimal: str | None
) -> dict[str, Typed]:
    """By name, those of the untrimmed columns whose values leave no doubt."""
    if not columns:
        return {}
    heads = [chunk for column in columns.values() for chunk in column[:SAMPLE_ROWS].chunks]
    shapes = Shapes.of(pa.concat_arrays(heads).cast(pa.large_string()))

    def match(pattern: str) -> Any:
        return shapes.match(pattern).reshape(len(columns), -1)

    names, kinds = np.array(list(columns), dtype=object), dict[str, str]()
    for kind in ("whole", "date", *(decimal or ".,")):
        kinds = dict.fromkeys(names[match(f"{_KINDS[kind]}|{MISSING}").all(axis=1)], kind) | kinds
    values = parallel_map(_converted, map(columns.get, kinds), kinds.values())
    found = {
        name: Typed(column, kind if kind in ".," else None)
        for (name, kind), column in zip(kinds.items(), values, strict=True)
        if column is not None
    }
    # 1.234 could be over a thousand, but only where something hints at decimal commas.
    proven = set(names[match(_PROOF).any(axis=1)])
    unproven = {name for name in found if found[name].mark and name not in proven}
    others = (texts for name, texts in columns.items() if name not in found or kinds[name] == ",")
    if unproven and not decimal and (separator == ";" or _may_have_commas(others)):
        return {name: column for name, column in found.items() if name not in unproven}
    return found


def _may_have_commas(columns: Iterable[Texts]) -> bool:
    return any(flags(pc.match_substring_regex(c, _MAYBE_DECIMAL_COMMA)).any() for c in columns)


def _converted(column: Texts, kind: str) -> Any:
    """The column's values, or None if some cell is not plainly of this kind or missing."""
    texts = pa.concat_arrays(column.chunks)
    _, offsets, content = texts.buffers()
    bounds = np.frombuffer(offsets, np.int32)[: len(texts) + 1]
    codes, lengths = np.frombuffer(content, np.uint8)[: bounds[-1]], np.diff(bounds)
    if not len(codes):
        return None
    present = (codes.take(bounds[1:] - 1, mode="clip") - ord("0") < 10) & (lengths > 0)
    absent = np.flatnonzero(~present & (lengths > 0))
    if not present.any() or (len(absent) and not _are_missing(texts.take(absent))):
        return None
    zeros = np.flatnonzero((codes.take(bounds[:-1], mode="clip") == ord("0")) & (lengths > 1))
    if (codes.take(bounds[zeros] + 1) != ord("," if kind == "," else ".")).any():
        return None
    if kind == "date" and (present & (lengths != 10) & (lengths != 19)).any():
        return None
    if kind == ",":
        if (codes == ord(".")).any():
            return None
        content = pa.py_buffer(content.to_pybytes().replace(b",", b"."))
    valid = None if present.all() else pa.py_buffer(np.packbits(present, bitorder="little"))
    texts = pa.StringArray.from_buffers(len(texts), offsets, content, valid)
    try:
        values = texts.cast({"whole": "int64", "date": "timestamp[us]"}.get(kind, "float64"))
    except pa.ArrowInvalid:
        return None
    if kind == "whole" and valid is not None:
        return np.asarray(texts.cast("float64")) if lengths.max() <= _SAFE_DIGITS else None
    return np.asarray(values)


def _are_missing(texts: Texts) -> bool:
    return bool(matches(texts.unique(), MISSING).all())
