"""Streamlit stretches a chart to its column, which bends a map and strands what is set by pixel."""

import altair as alt

from mvgrammar.data.arrays import Json

# Streamlit turns this on while it asks a chart for its spec, and at no other time.
_TRANSFORMER = "to_arrow_dataset"
_TOP_LEVEL = ("$schema", "background", "config", "datasets", "padding", "params", "usermeta")


def unstretchable(spec: Json) -> Json:
    """For Streamlit, the chart as a row of one, which keeps its size. For others, as it is."""
    if alt.data_transformers.active != _TRANSFORMER or "autosize" in spec:
        return spec
    inner = {key: value for key, value in spec.items() if key not in _TOP_LEVEL}
    top = {key: spec[key] for key in (*_TOP_LEVEL, "description") if key in spec}
    return top | {"autosize": {"type": "pad"}, "hconcat": [inner]}
