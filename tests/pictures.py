"""Render a chart as users' exports do, and measure what was drawn."""

import copy
import io
import os
import re
import tempfile
import xml.etree.ElementTree as ET
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import numpy as np
import vl_convert
from PIL import Image

from mvgrammar.layout.text import text_width
from mvgrammar.settings.style import Style
from mvgrammar.settings.theme import Theme, drawing_in

SVG = "{http://www.w3.org/2000/svg}"


@contextmanager
def no_renderer_warnings():
    """The renderer reports a broken chart only by writing to the process's standard error."""
    with tempfile.TemporaryFile() as log:
        saved = os.dup(2)
        os.dup2(log.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
        log.seek(0)
        said = log.read().decode()
        assert not said, said


@dataclass(frozen=True, eq=False)
class Text:
    """One line of drawn text. `corners` go round its glyphs, in the picture's pixels."""

    text: str
    role: str
    corners: np.ndarray

    @property
    def center(self):
        return self.corners.mean(axis=0)

    def overlaps(self, other):
        for box in (self.corners, other.corners):
            for edge in (box[1] - box[0], box[3] - box[0]):
                a, b = (text.corners @ edge / np.linalg.norm(edge) for text in (self, other))
                if min(a.max(), b.max()) - max(a.min(), b.min()) < 0.25:
                    return False
        return True


class Picture:
    """A rendered chart. Rendering fails the test if the renderer warns.

    With `tooltips`, the items that have one hold it under "tooltip", as text by title.
    """

    def __init__(self, chart, tooltips=False):
        self.spec = chart if isinstance(chart, dict) else chart.to_dict(validate=False)
        if tooltips:
            self.spec = copy.deepcopy(self.spec)
            _describe_tooltips(self.spec)

    def _render(self, convert):
        with no_renderer_warnings():
            return convert(self.spec, show_warnings=True, allowed_base_urls=[])

    @cached_property
    def svg(self):
        return ET.fromstring(self._render(vl_convert.vegalite_to_svg))

    @cached_property
    def pixels(self):
        """The PNG as rows × columns × RGB."""
        png = self._render(vl_convert.vegalite_to_png)
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))

    @cached_property
    def items(self):
        """Every scenegraph item, with its `marktype` and `role`, in the picture's pixels."""
        scene = self._render(vl_convert.vegalite_to_scenegraph)
        return list(_items(scene["scenegraph"], *scene["origin"]))

    def marks(self, marktype=None, role="mark"):
        """The items drawn from data: "symbol", "rule", "line", "area", "rect", "text", "image"."""
        return [i for i in self.items if i["role"] == role and marktype in (None, i["marktype"])]

    @property
    def points(self):
        """The symbols, without the arrowheads."""
        return [item for item in self.marks("symbol") if "angle" not in item]

    @property
    def arrowheads(self):
        return [item for item in self.marks("symbol") if "angle" in item]

    @cached_property
    def texts(self):
        return list(_texts(self.svg, np.eye(3), ""))

    def words(self, role=None):
        """The visible text: of a role such as "mark", "axis-title" or "legend-label", or all."""
        return [text.text for text in self.texts if role in (None, text.role)]

    @property
    def prose(self):
        """All the text as one string, in which wrapped notes are whole again."""
        return " ".join(self.words())

    def overprints(self):
        pairs = combinations(self.texts, 2)
        near = ((a, b) for a, b in pairs if np.abs(a.center - b.center).max() < 400)
        return [(a.text, b.text) for a, b in near if a.overlaps(b)]

    def clipped(self):
        size = np.array([float(self.svg.get("width")), float(self.svg.get("height"))])
        return [t.text for t in self.texts if ((t.corners < -1) | (t.corners > size + 1)).any()]

    def scale(self, channel):
        """(pixels per unit, pixel of zero) on "x" or "y", read off a one-panel chart's ticks."""
        baseline = {"x": "top", "y": "middle"}[channel]
        labels = [i for i in self.marks("text", "axis-label") if i["baseline"] == baseline]
        values = [float(i["text"].replace("−", "-").replace(",", "")) for i in labels]
        slope, zero = np.polyfit(values, [i[channel] for i in labels], 1)
        return slope, zero

    def to_data(self, items, x="x", y="y"):
        """Where a reader would put these items, going by the axes."""
        (across, left), (down, top) = self.scale("x"), self.scale("y")
        return np.array([[(i[x] - left) / across, (i[y] - top) / down] for i in items])

    def assert_legible(self):
        assert self.marks()
        assert self.overprints() == []
        assert self.clipped() == []


def positions(items, x="x", y="y"):
    return np.array([[item[x], item[y]] for item in items])


def _describe_tooltips(spec):
    """The scenegraph leaves tooltips out, but keeps descriptions."""
    for key in ("layer", "concat", "hconcat", "vconcat"):
        for child in spec.get(key, []):
            _describe_tooltips(child)
    if entries := spec.get("encoding", {}).get("tooltip"):
        text = "+".join(f"'\\t{e['title']}\\t'+datum['{e['field']}']" for e in entries)
        spec.setdefault("transform", []).append({"calculate": text, "as": "_told"})
        spec["encoding"]["description"] = {"field": "_told", "type": "nominal"}
        spec["mark"]["aria"] = True


def _items(mark, left, top):
    for item in mark["items"]:
        if mark["marktype"] == "group":
            x, y = left + item.get("x", 0), top + item.get("y", 0)
            for child in item.get("items", []):
                yield from _items(child, x, y)
        else:
            shift = {"x": left, "x2": left, "y": top, "y2": top}
            moved = {k: item[k] + by for k, by in shift.items() if item.get(k) is not None}
            if (told := item.get("description", "")).startswith("\t"):
                words = told.replace("\u2060", "").split("\t")
                moved["tooltip"] = dict(zip(words[1::2], words[2::2], strict=True))
            role = item.get("ariaRoleDescription") if mark["marktype"] == "rule" else None
            role = role or mark.get("role")
            yield item | moved | {"marktype": mark["marktype"], "role": role}


@cache
def _theme(families):
    return Theme(Style(font=families))


def _matrix(transform):
    matrix = np.eye(3)
    for kind, arguments in re.findall(r"(translate|rotate)\(([^)]*)\)", transform):
        numbers = [float(number) for number in arguments.split(",")]
        if kind == "translate":
            matrix = matrix @ [[1, 0, numbers[0]], [0, 1, numbers[1]], [0, 0, 1]]
        else:
            cos, sin = np.cos(np.radians(numbers[0])), np.sin(np.radians(numbers[0]))
            matrix = matrix @ [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]
    return matrix


def _texts(element, matrix, role):
    matrix = matrix @ _matrix(element.get("transform", ""))
    role = next(iter(re.findall(r"role-(\S+)", element.get("class", ""))), role)
    if element.tag != f"{SVG}text":
        for child in element:
            yield from _texts(child, matrix, role)
    elif element.get("opacity") != "0":
        size, base = float(element.get("font-size").removesuffix("px")), 0.0
        for line in list(element) or [element]:
            base += float(line.get("dy", 0))
            with drawing_in(_theme(element.get("font-family"))):
                width = text_width(line.text or "", size, element.get("font-weight") == "bold")
            if width:
                left = -width * {"start": 0, "middle": 0.5, "end": 1}[element.get("text-anchor")]
                top, bottom = base - 0.75 * size, base + 0.2 * size
                box = [[left, top], [left + width, top], [left + width, bottom], [left, bottom]]
                corners = np.array(box) @ matrix[:2, :2].T + matrix[:2, 2]
                yield Text(line.text.replace("\u2060", ""), role, corners)
