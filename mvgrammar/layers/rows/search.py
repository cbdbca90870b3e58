"""A box below the chart that finds rows by name."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, check_choice
from mvgrammar.layers.core.protocol import PAIR_KINDS, Drawing, Layer, Panel
from mvgrammar.layout.frame import Frame
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.text import digest

MOST_SEARCHED = 20_000
_MOST_NAMED = 12


def with_search(layers: tuple[Layer, ...], search: bool) -> tuple[Layer, ...]:
    check_choice("search", search, (True, False))
    return (*layers, Search()) if search else layers


@dataclass(frozen=True)
class Search(Layer):
    """A ring around each row whose name holds the text typed, and, if few, their names."""

    kinds = PAIR_KINDS
    of_rows = True

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        rows, (x, y) = panel.all.rows, panel.positions
        if len(rows) > MOST_SEARCHED:
            raise DataError(
                f"search=True holds every row's name, for up to {MOST_SEARCHED:,} rows, and there "
                f"are {len(rows):,}. Name some with mv.Labels(only=[...]) instead."
            )
        seen = np.flatnonzero(frame.holds(x, y))
        names = panel.rows.labels(seen)
        # Charts of the same rows share one box.
        name = f"find_{digest(rows.labels(np.arange(len(rows))))}"
        select = {"type": "point", "fields": ["text"], "on": "click[false]", "clear": False}
        box = {"name": name, "select": select, "bind": {"input": "search", "name": "Find "}}
        typed = f"lower(trim({name}_text||''))"
        found = {"filter": f"{typed}&&indexof(lower(datum._text),{typed})>=0"}
        counted = {"joinaggregate": [{"op": "count", "as": "_found"}]}
        few = {"filter": f"datum._found<={_MOST_NAMED}||lower(datum._text)=={typed}"}
        at: Json = {"x": x[seen], "y": y[seen], "latent": True}
        ring: Json = {"filled": False, "size": 170, "strokeWidth": 2, "fields": {"_text": names}}
        yield Mark("point", **at, **ring, unit={"params": [box], "transform": [found]})
        look: Json = {"fontWeight": "bold", "fontSize": theme.text, "dy": -0.6 * theme.text - 8}
        yield Mark("text", text=names, **at, **look, unit={"transform": [found, counted, few]})
