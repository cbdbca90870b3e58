"""Patterns matched against many cells at once.

A million numbers or dates are written in a few dozen ways. So a pattern is tried on each way,
and not on each cell.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa

from mvgrammar.data.arrays import Bools
from mvgrammar.data.files.grid import Texts, matches

_BATCH = 1 << 15  # cells, few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Shapes:
    """Texts, and their shapes: every digit but a leading zero as 1, so that 0.205 is 0.111.

    `at` gives each text's position among the `distinct` shapes.
    """

    texts: Texts
    distinct: Texts
    at: Any

    @classmethod
    def of(cls, texts: Texts) -> Self:
        if not len(texts):
            return cls(texts, texts, np.zeros(0, dtype=np.intp))
        batches = [_shaped(texts[start : start + _BATCH]) for start in range(0, len(texts), _BATCH)]
        coded = pa.chunked_array(batches).dictionary_encode().chunks
        at = np.concatenate([batch.indices.to_numpy() for batch in coded], dtype=np.intp)
        return cls(texts, coded[-1].dictionary, at)

    def match(self, pattern: str) -> Bools:
        """Which texts match a pattern that tells no digits apart, but for leading zeros."""
        found: Bools = matches(self.distinct, pattern).take(self.at)
        return found

    def only(self, chosen: Bools) -> Self:
        return type(self)(self.texts.filter(chosen), self.distinct, self.at[chosen])


def _shaped(texts: Texts) -> Texts:
    _, bounds, content = texts.buffers()
    bounds = np.frombuffer(bounds, np.int64)[texts.offset :][: len(texts) + 1]
    codes, bounds = np.frombuffer(content, np.uint8)[bounds[0] : bounds[-1]], bounds - bounds[0]
    values = codes - ord("0")
    digits = values < 10
    after_digit = np.append(False, digits)
    after_digit[bounds] = False
    shaped = codes - (values - 1) * (digits & (after_digit[:-1] | (values > 0)))
    return pa.LargeStringArray.from_buffers(len(texts), pa.py_buffer(bounds), pa.py_buffer(shaped))
