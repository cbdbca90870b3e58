"""Running a panel's layers: first their extents and then, in a frame, their marks."""

from collections.abc import Iterable

from mvgrammar.data.errors import DataError, listing, quote
from mvgrammar.layers.core.looks import Styled
from mvgrammar.layers.core.protocol import Drawing, Group, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Drawable
from mvgrammar.spec.marks import Mark

KIND_WORDS = {
    "numbers": "two numbers",
    "mixed": "a number and a category",
    "categories": "two categories",
    "number": "one number",
    "category": "one category",
    "cells": "a heatmap's cells",
    "track": "a heatmap's track",
}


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


def extents(panel: Panel) -> list[Extent]:
    for layer in panel.layers:
        if not panel.suits(layer):
            names = listing([panel.x.name] if panel.alone else [panel.x.name, panel.y.name])
            raise misfit(layer, f"this chart has {KIND_WORDS[panel.kind]} ({names})")
    layers = panel.layers if len(panel.x.values) or panel.whole is None else ()
    return [extent for layer in layers for extent in layer.extent(seen_by(layer, panel))]


def seen_by(layer: Layer, panel: Panel) -> Panel:
    """The panel with a layer's own colours and groups."""
    if not isinstance(layer, Styled):
        return panel

    def see() -> Panel:
        if panel.whole is None or panel.places is None:
            return layer.seeing(panel)
        whole = seen_by(layer, panel.whole)
        return panel if whole is panel.whole else whole.part(panel.places, panel.free)

    return panel.once(("seen by", id(layer)), see)


def drawing_of(layer: Layer, panel: Panel, frame: Frame) -> list[Drawable | str]:
    """One layer's marks, in its own looks, and its notes."""
    drawn = layer.draw(seen_by(layer, panel), frame)
    if not isinstance(layer, Styled):
        return list(drawn)
    return [layer.dressed(item) if isinstance(item, Mark) else item for item in drawn]


def draw(panel: Panel, frame: Frame) -> list[Drawable | str]:
    """All the layers' marks and notes. A facet with no rows has none."""
    layers = panel.layers if len(panel.x.values) or panel.whole is None else ()
    return [item for layer in layers for item in drawing_of(layer, panel, frame)]


def without(layer: Layer, panel: Panel, drawn: Iterable[Group]) -> Drawing:
    """A note on the groups for which a layer had nothing to draw."""
    done = set(drawn)
    if left := [group.name for group in panel.groups() if group not in done]:
        name = type(layer).__name__
        if panel.compact:
            yield f"{name}: none where too few rows differ."
        else:
            yield f"{name}: too few rows{f' in {listing(left)}' if panel.grouped else ''} differ."


def crosshair(frame: Frame) -> Drawing:
    """Faint lines through the origin, where the frame holds it."""
    (left, right), (bottom, top) = frame.x, frame.y
    look = {"color": theme.line, "strokeWidth": 0.6, "strokeDash": [3, 3]}
    if left * right < 0:
        yield Mark("rule", x=0, x2=0, y=bottom, y2=top, tooltip=(), **look)
    if bottom * top < 0:
        yield Mark("rule", x=left, x2=right, y=0, y2=0, tooltip=(), **look)
