"""A chart as a spec that holds all its data, whichever data transformer the user has enabled."""

import threading
from collections.abc import Iterator
from copy import copy

import altair as alt

from mvgrammar.data.arrays import Json

# Two threads that overlapped would restore each other's transformer, and not the user's.
_SWAPPING = threading.RLock()
# In the context of `to_dict`: the chart at the top takes care of the background.
PAINTED = "painted"
# And: the spec is for a picture, which no pointer will touch.
STILL = "still"
CHILDREN = ("layer", "concat", "hconcat", "vconcat")


def whole_spec(chart: alt.TopLevelMixin, still: bool = False) -> Json:
    """A top-level spec, with its tables under "datasets"."""
    return _to_dict(chart, {STILL: still})


def inner_spec(chart: alt.TopLevelMixin) -> Json:
    """A spec to stand inside another, with its own copy of each table where that is used."""
    datasets: Json = {}
    spec = _to_dict(chart, {"top_level": False, "datasets": datasets, PAINTED: True})
    _put_back(spec, datasets | spec.pop("datasets", {}))
    return spec


def nodes(spec: Json) -> Iterator[Json]:
    """The spec, and every spec that is layered or concatenated within it."""
    yield spec
    for child in (child for key in CHILDREN for child in spec.get(key, [])):
        yield from nodes(child)


def _to_dict(chart: alt.TopLevelMixin, context: Json) -> Json:
    # Altair takes no transformer as an argument, so its own `save` swaps them too.
    with _SWAPPING, alt.data_transformers.enable("default", max_rows=None):
        return chart.to_dict(validate=False, context=context)


def _put_back(node: object, datasets: Json) -> None:
    """Replace the names of tables, also those in facets and lookups, by their rows."""
    if isinstance(node, list):
        for child in node:
            _put_back(child, datasets)
    elif isinstance(node, dict):
        for key, child in node.items():
            if key != "data" or not isinstance(child, dict):
                _put_back(child, datasets)
            elif child.get("name") in datasets:
                values = datasets[child.pop("name")]
                child["values"] = list(map(copy, values)) if isinstance(values, list) else values
