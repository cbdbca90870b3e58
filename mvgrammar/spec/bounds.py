"""The pixels that marks cover."""

from collections.abc import Iterable

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import line_height, text_width
from mvgrammar.settings.theme import theme
from mvgrammar.spec.keys import Keyed
from mvgrammar.spec.marks import POSITIONS, Mark


def placed(marks: Iterable[object]) -> list[Mark]:
    """The marks whose place is known: ours, seen, with items and both coordinates."""
    ours = (mark for mark in marks if isinstance(mark, Mark))
    seen = (mark for mark in ours if len(mark) and not mark.latent)
    return [mark for mark in seen if {"x", "y"} <= mark.properties.keys()]


def amount(mark: Mark, name: str, default: float) -> Floats:
    """A numeric property by item; the default where levels or an expression set it."""
    given = mark.properties.get(name)
    if isinstance(given, Keyed) and not given.key.levels:
        scale = given.key.scale
        sizes: Floats = np.interp(mark.array(name), scale["domain"], scale["range"])
        return np.nan_to_num(sizes)
    if isinstance(given, Keyed | dict):
        return np.full(len(mark), float(default))
    return np.asarray(mark.array(name, default), dtype=float)


def is_bold(mark: Mark) -> bool:
    return str(mark.properties.get("fontWeight")) == "bold"


def ends(mark: Mark, frame: Frame) -> tuple[Floats, Floats, Floats, Floats]:
    """Each item's x, y, x2 and y2 in pixels."""
    x, y = mark.array("x"), mark.array("y")
    pixels = *frame.to_pixels(x, y), *frame.to_pixels(mark.array("x2", x), mark.array("y2", y))
    if "xOffset" not in mark.properties:
        return pixels
    names = [name if name in mark.properties else name[0] for name in POSITIONS]
    x, y, x2, y2 = (at + amount(mark, f"{n}Offset", 0) for at, n in zip(pixels, names, strict=True))
    return x, y, x2, y2


def boxes(mark: Mark, frame: Frame) -> Floats:
    """Each item's left, top, right and bottom in pixels."""
    x, y, x2, y2 = ends(mark, frame)
    if mark.kind == "text":
        across, down = _text_corners(mark)
    elif mark.kind == "point":
        across = down = np.outer([-1, 1], np.sqrt(amount(mark, "size", 30)) / 2)
    else:
        across, down = np.array([x - x, x2 - x]), np.array([y - y, y2 - y])
    return np.column_stack([x + across.min(0), y + down.min(0), x + across.max(0), y + down.max(0)])


def _text_corners(mark: Mark) -> tuple[Floats, Floats]:
    lines = list(
        zip(map(str, mark.array("text")), amount(mark, "fontSize", theme.text), strict=True)
    )
    width = np.array([text_width(text, size, is_bold(mark)) for text, size in lines])
    # The baseline places the first line, and further lines hang below it.
    line = np.array([line_height(size) for _, size in lines])
    height = line + amount(mark, "lineHeight", line.max()) * [t.count("\n") for t, _ in lines]
    back = [{"left": 0, "right": 1}.get(side, 0.5) for side in mark.array("align", "center")]
    rise = [{"top": 0, "middle": 0.5}.get(side, 1) for side in mark.array("baseline", "middle")]
    across = amount(mark, "dx", 0) - width * back + np.outer([0, 1, 0, 1], width)
    down = amount(mark, "dy", 0) - line * rise + np.outer([0, 0, 1, 1], height)
    angle = np.radians(amount(mark, "angle", 0))
    cos, sin = np.cos(angle), np.sin(angle)
    return across * cos - down * sin, across * sin + down * cos


def overhang(marks: Iterable[object], frame: Frame) -> Floats:
    """How many pixels the marks reach past the frame: at the left, top, right and bottom."""
    free = (m for m in placed(marks) if not m.properties.get("clip") and m.kind != "label")
    size = np.array([frame.width, frame.height])
    corners = np.vstack([[0, 0, *size], *(boxes(mark, frame) for mark in free)])
    corners = corners[~np.isnan(corners).any(axis=1)]
    beyond = np.append(-corners[:, :2].min(axis=0), corners[:, 2:].max(axis=0) - size)
    # A pixel for strokes, which straddle their lines.
    return np.asarray(beyond + 1)
