"""Running a panel's layers: first their extents and then, in a frame, their marks."""

from collections.abc import Iterable

import numpy as np

from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import DataError, count, listing, quote
from mvgrammar.layers.core.choosing import in_facet
from mvgrammar.layers.core.grouping import OfRows
from mvgrammar.layers.core.groups import Group
from mvgrammar.layers.core.looks import Styled
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.resolving import Scales
from mvgrammar.spec.canvas import Drawn
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark

KIND_WORDS = {
    "numbers": "two numbers",
    "mixed": "a number and a category",
    "categories": "two categories",
    "number": "one number",
    "category": "one category",
    "cells": "a heatmap's cells",
    "track": "a heatmap's track",
    "areas": "the areas of a mosaic or an alluvial",
}
# How a row with no value looks.
_LEAST = {"size": "Smallest", "opacity": "Faintest", "line_width": "Thinnest"}


def checked(layers: Iterable[object]) -> tuple[Layer, ...]:
    """The layers, with any lists of them opened."""
    found: list[Layer] = []
    for layer in layers:
        if isinstance(layer, list | tuple):
            found += checked(layer)
        elif isinstance(layer, Layer):
            found.append(layer)
        elif isinstance(layer, type) and issubclass(layer, Layer):
            raise DataError(f"{layer.__name__} needs its brackets: {layer.__name__}().")
        else:
            raise DataError(
                f"{quote(layer)} is not a layer, such as mv.Points(). "
                "Other arguments go by keyword, as in color='species'."
            )
    return tuple(found)


def misfit(layer: Layer, where: str) -> DataError:
    """The error for a layer that makes no sense where it was put."""
    suited = " or ".join(KIND_WORDS[kind] for kind in layer.kinds)
    return DataError(
        f"{type(layer).__name__} draws {suited}, but {where}. Choose other columns or layers."
    )


def check_suits(layer: Layer, panel: Panel) -> None:
    if not panel.suits(layer):
        names = listing([panel.x.name] if panel.alone else [panel.x.name, panel.y.name])
        named = "" if panel.kind in ("cells", "areas") else f" ({names})"
        where = f"this chart has {KIND_WORDS[panel.kind]}{named}"
        if (
            panel.kind == "categories"
            and "mixed" in layer.kinds
            and (panel.x.ordered or panel.y.ordered)
        ):
            where += ". Ratings are numbers in mv.summarize, or after mv.read(path, labels=False)"
        raise misfit(layer, where)


def extents(panel: Panel) -> list[Extent]:
    """All that the panel's layers need its frame to hold."""
    for layer in panel.layers:
        check_suits(layer, panel)
    views = ((layer, view_of(layer, panel)) for layer in panel.layers)
    return [extent for layer, view in views if _draws(layer, view) for extent in layer.extent(view)]


def view_of(layer: Layer, panel: Panel) -> Panel:
    """The panel with a layer's own rows, colours and groups."""
    if not isinstance(layer, Styled):
        return panel

    def view() -> Panel:
        if panel.whole is None:
            return layer.view(panel)
        if (whole := view_of(layer, panel.whole)) is panel.whole:
            return panel
        places = panel.places if whole.rows is panel.whole.rows else in_facet(whole, panel)
        assert places is not None
        return whole.part(places, panel, free=panel.free, facet=panel.facet)

    return panel.once(("view of", id(layer)), view)


def _draws(layer: Layer, view: Panel) -> bool:
    """A layer of rows has nothing to draw in an empty facet, or where it chose none."""
    chooses = isinstance(layer, OfRows) and (layer.only is not None or layer.data is not None)
    return bool(len(view.x.values)) or layer.annotates or not (chooses or view.whole)


def drawing_of(layer: Layer, panel: Panel, frame: Frame) -> list[Drawn]:
    """One layer's marks, in its own looks, and its notes."""
    view = view_of(layer, panel)
    if not _draws(layer, view):
        return [] if len(view.all.x.values) else [f"{type(layer).__name__}: no rows were chosen."]
    drawn = list(layer.draw(view, frame))
    if not isinstance(layer, Styled):
        return drawn
    # A chart has one table of rows, so the marks of any others carry their own.
    apart = view.all.rows is not panel.all.rows
    rows = view.rows.kept if view.rows.table is panel.rows.table else None
    marks = (detached(item, rows) if apart else item for item in drawn)
    notes = [
        f"{_LEAST[name]}: {count(gaps, 'row')} with no {key.title}."
        for name, (key, column) in view.all.looks.items()
        if (gaps := int(np.isnan(column.values).sum()))
    ]
    return [
        *(layer.restyled(item, view.looks) if isinstance(item, Mark) else item for item in marks),
        *notes,
    ]


def detached(item: Drawn, rows: Ints | None = None) -> Drawn:
    """A mark of rows as one with data of its own. A raster's stand-ins are then of no use.

    It follows a brush if its `rows` are known, as positions in the chart's table.
    """
    if isinstance(item, Mark) and item.of_rows:
        return item.changed(rows=rows).take(slice(0 if item.latent else None))
    return item


def missing_key(key: Key, scales: Scales, shape: str = "circle") -> list[Key]:
    """An entry for the colour of missing numbers, which a ramp has no place for."""
    return scales.symbol(f"No {key.title}", shape, key.gap)


def draw(panel: Panel, frame: Frame) -> list[Drawn]:
    """All the layers' marks and notes."""
    return [item for layer in panel.layers for item in drawing_of(layer, panel, frame)]


def without(layer: Layer, panel: Panel, drawn: Iterable[Group]) -> Drawing:
    """A note on the groups for which a layer had nothing to draw."""
    done = set(drawn)
    if left := [group.name for group in panel.groups() if group not in done]:
        name = type(layer).__name__
        if panel.compact:
            yield f"{name}: none where too few rows differ."
        else:
            yield f"{name}: too few rows{f' in {listing(left)}' if panel.grouped else ''} differ."
