"""Panels of a table whose rows each stand for several cases."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.data.contingency.counted import CROSSTAB, is_counted
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.suspicions import warn_of_unused_counts
from mvgrammar.data.weighted_base import base_notes, base_of
from mvgrammar.data.weights import row_weights, sampling_weights
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.summaries.intervals import Intervals


def tallied(
    panels: Sequence[Panel], weights: Any, beside: Sequence[Layer] = ()
) -> tuple[list[Panel], list[str]]:
    """The panels with their rows' weights, as given or from a crosstab, and notes on them.

    The layers `beside` them are their tracks'.
    """
    rows, given = panels[0].rows, weights is not None

    def is_weighted(panel: Panel, layer: Layer) -> bool:
        return (given and layer.weighs) or (layer.tallies and panel.kind != "mixed")

    counting = [p for p in panels if any(is_weighted(p, layer) for layer in p.layers)]
    drawn = [c.name for p in counting for c in ((p.x,) if p.alone else (p.x, p.y))]
    drawn = [name for name in dict.fromkeys(drawn) if name in rows.table]
    if given and not counting:
        raise DataError(
            f"weights={quote(weights)} is for layers that count or sum up: Bars, Mosaic, "
            "Histogram, Boxes, Lines, Intervals and Correlation. Add one, or leave it out."
        )
    if not given:
        if not is_counted(rows.table):
            if any(panel.x.kind == "category" for panel in counting):
                warn_of_unused_counts(rows.table, drawn)
            return list(panels), []
        weights, counting = "count", [panel for panel in counting if panel.x.name not in CROSSTAB]
    infers = given and any(panel.has(Intervals) for panel in counting)
    counts = (sampling_weights if infers else row_weights)(rows.table, weights)
    assert counts is not None
    once = {
        type(own).__name__
        for panel in panels
        for own in (*panel.layers, *beside)
        if not (own.tallies or own.annotates or (given and own.weighs))
    }
    notes = [f"Each row counts once in: {', '.join(sorted(once))}."] * bool(counting and once)
    if given:
        seen = np.any([np.isfinite(p.x.values + p.y.values) for p in counting], axis=0)
        notes += base_notes(base_of(rows.table, drawn, counts, rows.kept[seen]))
    return [replace(p, counts=counts[rows.kept]) if p in counting else p for p in panels], notes
