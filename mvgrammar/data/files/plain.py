"""Long columns of numbers as programs write them, which Arrow converts.

Arrow refuses what is no number, but takes 007, 0x1F and nan(1). A look at each cell's ends finds
those. A column that is left out here gets the same type as ever from `inference`.
"""

from collections.abc import Iterable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.files.grid import Numbers, Texts, flags, matches
from mvgrammar.data.files.spellings import MISSING

_SAMPLE_ROWS = 300
_SAFE_DIGITS = 15
# A comma beside what may be a digit, or a sign that may stand for a comma.
_MAYBE_DECIMAL_COMMA = r"[^\pL ],|,[^\pL ]|[^\x00-\x7f\pL]"


def plain_numbers(
    columns: Mapping[str, Texts], separator: str, decimal: str | None
) -> dict[str, Numbers]:
    """By name, those of the untrimmed columns whose numbers leave no doubt."""
    found, unproven = {}, []
    for name, column in columns.items():
        head = column[:_SAMPLE_ROWS]
        mark = next((m for m in decimal or ".," if matches(head, _fraction(m)).any()), None)
        if not matches(head, rf"{MISSING}|-?\d+" + (r"|-?\d[-+\d.,eE]*" if mark else "")).all():
            continue  # Arrow is slow to refuse a whole column
        if numbers := _converted(pa.concat_arrays(column.chunks), mark):
            found[name] = numbers
            if mark and not decimal and not matches(head, _proof(mark)).any():
                unproven.append(name)
    # 1.234 could be over a thousand, but only where something hints at decimal commas.
    others = (c for name, c in columns.items() if name not in found or found[name].mark == ",")
    if unproven and (separator == ";" or _may_have_commas(others)):
        return {name: numbers for name, numbers in found.items() if name not in unproven}
    return found


def _fraction(mark: str) -> str:
    return rf"-?\d+\{mark}\d+([eE][-+]?\d+)?"


def _proof(mark: str) -> str:
    return rf"-?(0\{mark}\d+|\d+\{mark}(\d\d?|\d{{4,}}))([eE][-+]?\d+)?"


def _may_have_commas(columns: Iterable[Texts]) -> bool:
    return any(flags(pc.match_substring_regex(c, _MAYBE_DECIMAL_COMMA)).any() for c in columns)


def _converted(texts: Texts, mark: str | None) -> Numbers | None:
    """Floats with this decimal mark, or with none, whole numbers."""
    _, offsets, content = texts.buffers()
    bounds = np.frombuffer(offsets, np.int32)[: len(texts) + 1]
    codes, lengths = np.frombuffer(content, np.uint8)[: bounds[-1]], np.diff(bounds)
    if not len(codes):
        return None
    present = (codes.take(bounds[1:] - 1, mode="clip") - ord("0") < 10) & (lengths > 0)
    if not present.any() or not matches(texts.filter(~present).unique(), MISSING).all():
        return None
    zeros = bounds[:-1][(codes.take(bounds[:-1], mode="clip") == ord("0")) & (lengths > 1)]
    if (codes[zeros + 1] != ord(mark or ".")).any():
        return None
    if mark == ",":
        if (codes == ord(".")).any():
            return None
        content = pa.py_buffer(content.to_pybytes().replace(b",", b"."))
    valid = None if present.all() else pa.array(present).buffers()[1]
    texts = pa.StringArray.from_buffers(len(texts), offsets, content, valid)
    try:
        values = texts.cast(pa.float64() if mark else pa.int64())
    except pa.ArrowInvalid:
        return None
    if mark is None and valid is not None:
        if lengths.max() > _SAFE_DIGITS:
            return None
        values = texts.cast(pa.float64())
    return Numbers(np.asarray(values), mark)
