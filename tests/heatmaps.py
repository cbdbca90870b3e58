"""Reading a rendered heatmap or dendrogram."""

import numpy as np

from mvgrammar.settings import colors


def with_tooltips(picture, marktype):
    """The drawn items of a type, each with the `tooltip` that the scenegraph leaves out."""
    spec, tooltips = picture.spec, []
    for unit in spec["layer"][1]["layer"]:
        if "encoding" in unit and unit["mark"]["type"] == {"symbol": "point"}.get(
            marktype, marktype
        ):
            data = unit.get("data", spec.get("data"))
            rows = data["values"] if "values" in data else spec["datasets"][data["name"]]
            entries = unit["encoding"].get("tooltip", [])
            tooltips += [{e["title"]: row[e["field"]] for e in entries} for row in rows]
    items = zip(picture.marks(marktype), tooltips, strict=True)
    return [_exact(item) | {"tooltip": tooltip} for item, tooltip in items]


def _exact(item):
    return item | {key: round(item[key], 6) for key in ("x", "y", "width", "height") if key in item}


def bands(picture):
    """The unseen rectangles that name a row or a column."""
    return [item for item in with_tooltips(picture, "rect") if item.get("fillOpacity") == 0]


def cells_of(picture):
    """The cells' rectangles, by row and column."""
    rects = [item for item in with_tooltips(picture, "rect") if item.get("fillOpacity") != 0]
    return {tuple(item["tooltip"].values())[:2]: item for item in rects if item["tooltip"]}


def middle(item):
    return item["x"] + item["width"] / 2, item["y"] + item["height"] / 2


def color_at(picture, x, y):
    return colors.hex_colors(picture.pixels[int(y), int(x)])[0]


def label(picture, text):
    (item,) = [item for item in picture.marks("text") if item["text"] == text]
    return _exact(item)


def noise(rows, columns):
    return np.random.default_rng(0).normal(size=(rows, columns))
