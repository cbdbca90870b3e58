"""A tooltip for each cell of an image, from one string of all their values.

A brush that nobody sees follows the pointer, and the tooltip looks up the cell at its end.
"""

import json
import math
import zlib
from collections.abc import Sequence

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.text import MISSING
from mvgrammar.spec.text import digest, safe_tree, tooltip_titles
from mvgrammar.spec.values import Sealed, significant

# Three of these digits hold two cells. None needs escaping in JSON or in a page.
_DIGITS = "".join(chr(code) for code in range(33, 127) if chr(code) not in '"\\<')
_CODES = math.isqrt(len(_DIGITS) ** 3)


def cell_hover(
    lines: Sequence[tuple[str, list[str], Ints]], title: str, values: Floats, levels: Sequence[str]
) -> Json:
    """A layer over a frame of pixels.

    `lines` has, for the rows and the columns, a title, the names, and each pixel's line or −1.
    """
    codes, texts = _coded(values.ravel(), levels)
    pairs: Ints = np.pad(codes, (0, len(codes) % 2)).reshape(-1, 2) @ np.array([_CODES, 1])
    base = len(_DIGITS)
    places = np.column_stack([pairs // base**2, pairs // base % base, pairs % base])
    packed = np.frombuffer(_DIGITS.encode(), np.uint8)[places].tobytes().decode()
    (down, rows, by_y), (across, columns, by_x) = lines
    names = {"rows": rows, "columns": columns, "texts": texts, "by_x": by_x, "by_y": by_y}
    datum = safe_tree(names) | {"cells": packed, "digits": _DIGITS}

    name = f"cell_{digest(zlib.crc32(packed.encode()), values.shape)}"
    # While the brush has no size, it has no values, but its pixels are those unless zoomed.
    i, j = (f"datum.by_{c}[floor(({name}_c{c}||{name}_{c}||[])[1])]" for c in "yx")
    cell = f"({i}*{values.shape[1]}+{j})"
    first = f"3*floor({cell}/2)"
    digits = (
        f"indexof(datum.digits,substring(datum.cells,{first}+{k},{first}+{k + 1}))"
        for k in range(3)
    )
    pair = "+".join(f"{digit}*{base ** (2 - k)}" for k, digit in enumerate(digits))
    told = (
        f"datum.rows[{i}]",
        f"datum.columns[{j}]",
        f"datum.texts[floor(({pair})/({cell}%2?1:{_CODES}))%{_CODES}]",
    )
    titles = (
        json.dumps(own.replace("\\\\", "\\")) for own in tooltip_titles([down, across, title])
    )
    tooltip = ",".join(map(":".join, zip(titles, told, strict=True)))

    select: Json = {"type": "interval", "translate": False, "zoom": False, "clear": False}
    select |= {
        "on": "[pointerover, pointerout] > pointermove, [pointerdown, pointerup] > pointermove",
        "mark": {"fillOpacity": 0, "strokeOpacity": 0},
    }
    fields = {c: {"field": f"c{c}", "type": "quantitative"} for c in "xy"}
    follower = {
        "data": {"values": []},
        "mark": {"type": "point"},
        "encoding": fields,
        "params": [{"name": name, "select": select}],
    }
    mark: Json = {
        "type": "rect",
        "x": 0,
        "y": 0,
        "x2": len(by_x),
        "y2": len(by_y),
        "opacity": 0,
        "aria": False,
    }
    mark["tooltip"] = {"expr": f"{i}>=0&&{j}>=0?{{{tooltip}}}:null"}
    # In a layer of its own, the brush lies under the mark that has the tooltip.
    return {"layer": [{"layer": [follower]}, {"data": Sealed([datum]), "mark": mark}]}


def _coded(values: Floats, levels: Sequence[str]) -> tuple[Ints, list[str]]:
    """A code for each value, and each code's text. Of many different values, it is the nearest."""
    missing = np.isnan(values)
    if levels:
        return np.where(missing, len(levels), np.nan_to_num(values)).astype(np.intp), [
            *levels,
            MISSING,
        ]
    present, prefix = np.sort(values[~missing][:: max(len(values) // 50_000, 1)]), ""
    known = pd.unique(values[~missing]) if len(pd.unique(present)) < _CODES else present
    if len(known) >= _CODES:
        # Half are spread evenly, for the tails, and half lie where the values do.
        half = _CODES // 2 - 1
        even = np.linspace(np.nanmin(values), np.nanmax(values), half)
        known, prefix = (
            significant(
                np.append(even, present[:: -(-len(present) // half)]), 3 + _shared_digits(even)
            ),
            "≈ ",
        )
    known = np.unique(known)
    codes = np.searchsorted((known[1:] + known[:-1]) / 2, values)
    texts = [prefix + f"{value:.12g}".replace("-", "−") for value in known.tolist()]
    return np.where(missing, len(known), codes), [*texts, MISSING]


def _shared_digits(rising: Floats) -> int:
    """How many leading digits all these values have in common."""
    return max(math.floor(math.log10(np.abs(rising).max() / np.ptp(rising))) + 1, 0)
