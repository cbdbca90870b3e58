"""A tooltip for each cell of an image, from one string of all their values.

A brush that nobody sees follows the pointer, and the tooltip looks up the cell at its end.
"""

import json
import math
import zlib
from collections.abc import Sequence
from functools import partial
from typing import TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.formats import numeral
from mvgrammar.data.text import MISSING
from mvgrammar.spec.text import digest, safe_tree, tooltip_titles
from mvgrammar.spec.values import Interactive, significant

# None of these digits needs escaping in JSON or in a page.
_DIGITS = "".join(chr(code) for code in range(33, 127) if chr(code) not in '"\\<')
# Past each of these numbers of cells, one more shares a word, and so each is told less finely.
_CROWDS = (60_000, 250_000, 400_000)
# Vega shows a tooltip before it handles the same move. The raw one, where there is any, is earlier.
_MOVES = ("pointerrawupdate", "pointermove")


Lines: TypeAlias = Sequence[tuple[str, list[str], Ints]]


def cell_hover(
    image: str, lines: Lines, title: str, values: Floats, levels: Sequence[str], half: int = 0
) -> Json:
    """A layer over the frame of pixels that has this image.

    `lines` has, for the rows and the columns, a title, the names, and each pixel's line or −1.
    With a `half` of 1 only the lower triangle is drawn, and with −1 the upper.
    """
    mirrored = half or np.array_equal(values, values.T, equal_nan=True)
    values = values.T if half < 0 else values
    flat = values[np.tril_indices_from(values)] if mirrored else values.flatten()
    # A word has one digit more than it holds cells.
    held, base = 1 + int(np.searchsorted(_CROWDS, len(flat))), len(_DIGITS)
    most = int(base ** (1 + 1 / held))
    (down, _, by_y), (across, _, by_x) = lines

    name = f"cell_{digest(zlib.crc32(image.encode()), values.shape)}"
    i, j = (f"datum.by_{c}[floor({_pointer(name, c)})]" for c in "yx")
    cell = f"({i}*{values.shape[1]}+{j})"
    if mirrored:
        cell = f"(max({i},{j})*(max({i},{j})+1)/2+min({i},{j}))"
    first = f"{held + 1}*floor({cell}/{held})"
    word = "+".join(
        f"indexof(datum.digits,substring(datum.cells,{first}+{k},{first}+{k + 1}))*{base**k}"
        for k in range(held + 1)
    )
    value = f"datum.texts[floor(({word})/pow({most},{cell}%{held}))%{most}]"
    told = f"datum.rows[{i}]", f"datum.columns[{j}]", value
    titles = (
        json.dumps(own.replace("\\\\", "\\")) for own in tooltip_titles([down, across, title])
    )
    tooltip = ",".join(map(":".join, zip(titles, told, strict=True)))

    select: Json = {"type": "interval", "translate": False, "zoom": False, "clear": False}
    select |= {
        "on": ",".join(f"[pointerover, pointerout] > {own}" for own in _MOVES),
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
    drawn = f"{i}>=0&&{j}>=0" + f"&&{half}*({i}-{j})>=0" * bool(half)
    mark["tooltip"] = {"expr": f"{drawn}?{{{tooltip}}}:null"}
    data = Interactive(partial(_data, lines, flat, levels, held, most), {"values": []})
    # In a layer of its own, the brush lies under the mark that has the tooltip.
    return {"layer": [{"layer": [follower]}, {"data": data, "mark": mark}]}


def _data(lines: Lines, values: Floats, levels: Sequence[str], held: int, most: int) -> Json:
    """One row, with the values as words of `held` cells, each one of `most` texts."""
    codes, texts = _coded(values, levels, most)
    words = np.pad(codes, (0, -len(codes) % held)).reshape(-1, held) @ most ** np.arange(held)
    base = len(_DIGITS)
    places = np.column_stack([words // base**k % base for k in range(held + 1)])
    packed = np.frombuffer(_DIGITS.encode(), np.uint8)[places].tobytes().decode()
    (_, rows, by_y), (_, columns, by_x) = lines
    names = safe_tree({"rows": rows, "columns": columns, "texts": texts})
    pixels = {"by_x": by_x.tolist(), "by_y": by_y.tolist()}
    return {"values": [names | pixels | {"cells": packed, "digits": _DIGITS}]}


def _pointer(brush: str, channel: str) -> str:
    """The brush's moving end. Its pixels are in the order drawn, but its values are sorted."""
    pixels, values = f"{brush}_{channel}", f"{brush}_c{channel}"
    # While the brush has no size, it has no values, but its pixels are those unless zoomed.
    return f"({values}||{pixels}||[])[span({pixels})<0?0:1]"


def _coded(values: Floats, levels: Sequence[str], most: int) -> tuple[Ints, list[str]]:
    """A code for each value, and each code's text. Of many different values, it is the nearest."""
    missing = np.isnan(values)
    if levels:
        return np.where(missing, len(levels), np.nan_to_num(values)).astype(np.intp), [
            *levels,
            MISSING,
        ]
    present, prefix = np.sort(values[~missing][:: max(len(values) // 50_000, 1)]), ""
    known = pd.unique(values[~missing]) if len(pd.unique(present)) < most else present
    if len(known) >= most:
        # Half are spread evenly, for the tails, and half lie where the values do.
        half = most // 2 - 1
        even = np.linspace(np.nanmin(values), np.nanmax(values), half)
        known, prefix = (
            significant(
                np.append(even, present[:: -(-len(present) // half)]), 3 + _shared_digits(even)
            ),
            "≈ ",
        )
    known = np.unique(known)
    codes = np.searchsorted((known[1:] + known[:-1]) / 2, values)
    texts = [prefix + numeral(value, ".12g") for value in known.tolist()]
    return np.where(missing, len(known), codes), [*texts, MISSING]


def _shared_digits(rising: Floats) -> int:
    """How many leading digits all these values have in common."""
    return max(math.floor(math.log10(np.abs(rising).max() / np.ptp(rising))) + 1, 0)
