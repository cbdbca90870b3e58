"""Panels of a table whose rows each stand for several cases."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mvgrammar.data.contingency.counted import CROSSTAB, is_counted
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.suspicions import warn_of_unused_counts
from mvgrammar.data.weights import row_weights
from mvgrammar.layers.core.protocol import Panel


def tallied(panels: Sequence[Panel], weights: Any) -> tuple[list[Panel], list[str]]:
    """The panels with their rows' counts, from `weights` or from a crosstab, and a note."""
    rows = panels[0].rows
    counting = [
        panel
        for panel in panels
        if panel.kind != "mixed" and any(layer.tallies for layer in panel.layers)
    ]
    if weights is not None and not counting:
        raise DataError(
            f"weights={quote(weights)} is for layers that count: Bars, Mosaic and Histogram. "
            "Add one, or leave it out."
        )
    if weights is None:
        if not is_counted(rows.table):
            drawn = [c.name for p in counting for c in ((p.x,) if p.alone else (p.x, p.y))]
            if any(panel.x.kind == "category" for panel in counting):
                warn_of_unused_counts(
                    rows.table, [n for n in dict.fromkeys(drawn) if n in rows.table]
                )
            return list(panels), []
        weights, counting = "count", [panel for panel in counting if panel.x.name not in CROSSTAB]
    counts = row_weights(rows.table, weights)
    assert counts is not None
    once = {
        type(own).__name__
        for panel in panels
        for own in panel.layers
        if not (own.tallies or own.annotates)
    }
    note = f"Each row counts once in: {', '.join(sorted(once))}."
    weighted = [replace(p, counts=counts[rows.kept]) if p in counting else p for p in panels]
    return weighted, [note] if counting and once else []
