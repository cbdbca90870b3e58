"""The columns whose numbers leave no doubt, found for the whole grid at once.

Most columns are such. Looking at each on its own would take many times as long.
"""

from typing import Any

import numpy as np
import pyarrow as pa

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.files.grid import TextGrid, Texts, Typed, matches, parallel_map
from mvgrammar.data.files.shapes import Shapes
from mvgrammar.data.files.spellings import MISSING

# What a cell may be, a bit for each, so that one number says all that a column holds.
_WHOLE, _FLOAT, _MISSING, _OTHER = 1, 2, 4, 8
_FRACTION, _PROOF = {".": 16, ",": 32}, {".": 64, ",": 128}
_BATCH = 1 << 17  # cells


def simple_numbers(grid: TextGrid, decimal: str | None, whole_file: bool) -> dict[int, Typed]:
    """By position, each such column. Unless `whole_file`, the file has other columns too."""
    if (
        _kinds(grid.texts.take(grid.at[:1].ravel()), ".,") == _OTHER
    ).all() and not grid.exact.any():
        return {}
    shapes = Shapes.of(grid.texts)
    known = _kinds(shapes.distinct, decimal or ".,")
    kinds = known.take(shapes.at)
    kinds[grid.exact & (kinds != _WHOLE)] = _FLOAT
    held = np.bitwise_or.reduce(kinds.take(grid.at.T), axis=1)
    values = _values(grid.texts, (kinds & (_MISSING | _OTHER)) == 0, (known & _FRACTION[","]).any())

    found: dict[int, Typed] = {}
    marked = held & ~np.uint8(_WHOLE | _FLOAT | _MISSING)
    for at in np.flatnonzero((marked == 0) & (held & (_WHOLE | _FLOAT) > 0)).tolist():
        column = values.take(grid.at[:, at])
        found[at] = Typed(column.astype(np.int64) if held[at] == _WHOLE else column, None)
    for mark in _FRACTION:
        shown = np.flatnonzero(marked == _FRACTION[mark] | _PROOF[mark]).tolist()
        found |= {at: Typed(values.take(grid.at[:, at]), mark) for at in shown}
    # Where nothing can hint at decimal commas, 1.234 needs no proof.
    if whole_file and grid.separator != ";" and not (marked & (_OTHER | _FRACTION[","])).any():
        shown = np.flatnonzero(marked == _FRACTION["."]).tolist()
        found |= {at: Typed(values.take(grid.at[:, at]), None) for at in shown}
    return found


def _kinds(shapes: Texts, marks: str) -> Any:
    kinds = np.full(len(shapes), _OTHER, dtype=np.uint8)
    kinds[matches(shapes, MISSING)] = _MISSING
    kinds[matches(shapes, r"0|-?[1-9]\d{0,14}")] = _WHOLE
    kinds[matches(shapes, r"-?[1-9][eE][-+]\d+")] = _FLOAT
    for mark in marks:
        kinds[matches(shapes, rf"-?\d+\{mark}\d+([eE][-+]?\d+)?")] = _FRACTION[mark] | _PROOF[mark]
        # 1.234 could be over a thousand, so it is no proof of a decimal point.
        kinds[matches(shapes, rf"-?[1-9]\d{{0,2}}\{mark}\d{{3}}")] = _FRACTION[mark]
    return kinds


def _values(texts: Texts, numbers: Bools, commas: Any) -> Floats:
    """The texts that are `numbers` as floats, and NaN for the rest."""
    _, bounds, content = texts.buffers()
    if commas:
        content = pa.py_buffer(content.to_pybytes().replace(b",", b"."))
    valid = pa.array(numbers).buffers()[1]
    chosen = pa.LargeStringArray.from_buffers(len(texts), bounds, content, valid)
    batches = (chosen[start : start + _BATCH] for start in range(0, len(chosen), _BATCH))
    return np.concatenate(parallel_map(lambda batch: np.asarray(batch.cast("float64")), batches))
