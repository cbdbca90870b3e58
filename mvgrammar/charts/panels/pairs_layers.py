"""Which layers each panel of a pairs matrix gets."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from types import EllipsisType
from typing import TypeAlias

from mvgrammar.data.errors import check_choice
from mvgrammar.layers.annotations.placing import AtValues, with_annotation
from mvgrammar.layers.core.drawing import checked, misfit
from mvgrammar.layers.core.protocol import Layer, Panel, PanelKind
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.mosaic import Mosaic
from mvgrammar.layers.rows.points import Points, is_crowded
from mvgrammar.layers.summaries.boxes import Boxes
from mvgrammar.layers.summaries.correlation import Correlation
from mvgrammar.layers.summaries.histogram import Histogram
from mvgrammar.layers.summaries.violins import Violins

Layers: TypeAlias = Layer | list[Layer] | tuple[Layer, ...] | None
Choice: TypeAlias = Layers | Mapping[str, Layers] | EllipsisType
ByKind: TypeAlias = dict[PanelKind, tuple[Layer, ...]]


def defaults(rows: int, of_fit: bool) -> dict[str, ByKind]:
    """Bars go below, because they line up with the ticks there and a mosaic's tiles don't."""
    # Components are uncorrelated by construction, so they get no coefficient.
    return {
        "lower": {
            "numbers": (Points(),),
            "mixed": (Violins() if is_crowded(rows, compact=True) else Points(),),
            "categories": (Bars(),),
        },
        "upper": {
            "numbers": () if of_fit else (Correlation(),),
            "mixed": (Boxes(),),
            "categories": (Mosaic(),),
        },
        "diagonal": {"number": (Histogram(),), "category": (Bars(),)},
    }


def chosen(argument: str, choice: Choice, usual: ByKind, present: Collection[PanelKind]) -> ByKind:
    """The layers for each kind of panel. A kind that the choice doesn't cover keeps the usual."""
    if choice is ...:
        return usual
    if isinstance(choice, Mapping):
        for kind in choice:
            check_choice(f"{argument}'s key", kind, tuple(usual))
        given = {kind: _listed(choice[kind]) for kind in usual if kind in choice}
        for kind, layers in given.items():
            _check(layers, [kind], f"{argument} gives it the kind {kind!r}")
        return usual | given
    layers = _listed(choice)
    _check(layers, present or usual, f"{argument} has no such panel")
    suited = {kind: tuple(layer for layer in layers if kind in layer.kinds) for kind in usual}
    return {kind: suited[kind] or usual[kind] if layers else () for kind in usual}


def _listed(layers: Layers) -> tuple[Layer, ...]:
    return () if layers is None else checked([layers])


def _check(layers: tuple[Layer, ...], kinds: Collection[PanelKind], where: str) -> None:
    for layer in layers:
        if not set(layer.kinds) & set(kinds):
            raise misfit(layer, where)


def with_added(panels: list[Panel], added: tuple[Layer, ...]) -> list[Panel]:
    """Each added layer in the panels that suit it, of those that draw data."""
    for layer in added:
        drawing = [p for p in panels if not all(isinstance(each, Correlation) for each in p.layers)]
        _check((layer,), {panel.kind for panel in drawing}, "this matrix draws no such panel")
        suited = [panel for panel in drawing if panel.suits(layer)]
        if isinstance(layer, AtValues):
            changed = with_annotation(suited, layer)
        else:
            changed = [replace(panel, layers=(*panel.layers, layer)) for panel in suited]
        found = dict(zip(suited, changed, strict=True))
        panels = [found.get(panel, panel) for panel in panels]
    return panels
