"""Plain Altair charts in a figure, made to follow its style and its colours."""

from collections.abc import Iterator, Mapping
from typing import Any

import altair as alt
from altair.utils import parse_shorthand

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import listing, quote, warn
from mvgrammar.data.text import text_of
from mvgrammar.settings import colors
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import theme
from mvgrammar.spec.inline import CHILDREN, inner_spec, nodes

_PAINTS = ("color", "fill", "stroke")


def plain_config() -> Json:
    """The theme's text and lines."""
    guide = theme.guide_text | {"labelColor": theme.ink}
    del guide["labelLimit"]
    lines = {"domainColor": theme.line, "tickColor": theme.line, "gridColor": theme.faint}
    return {
        "font": theme.font,
        "axis": guide | lines | {"titleFontWeight": "normal", "labelColor": theme.muted},
        "legend": guide,
        "header": guide,
        "title": {"fontSize": theme.title, "color": theme.ink, "subtitleColor": theme.muted},
        "text": {"fontSize": theme.text, "color": theme.ink},
        "rule": {"color": theme.ink},
    }


def in_colors(chart: Any, palettes: Mapping[str, Mapping[str, str]], settings: Settings) -> Any:
    """The chart with the figure's colours for its levels, where it has chosen none.

    `palettes` has the colours of the other charts' levels, by column.
    """
    chart, held = chart.copy(deep=True), inner_spec(chart)
    tables = [node["data"].get("values") for node in nodes(held) if "data" in node]
    rows = [row for table in tables if isinstance(table, list) for row in table]
    for encoding in _encodings(chart):
        for name, channel in encoding._kwds.items():
            given = channel if isinstance(channel, dict) else getattr(channel, "_kwds", {})
            field = _field(given)
            scale, followed = settings.scales.get(field), []
            values = list(dict.fromkeys(row[field] for row in rows if row.get(field) is not None))
            if name in _PAINTS and given.get("scale", alt.Undefined) is alt.Undefined:
                asked = scale.colors if scale and isinstance(scale.colors, Mapping) else {}
                known = {**asked, **palettes.get(field, {})}
                if known and values and "quantitative" not in (given.get("type"), _type(given)):
                    channel["scale"], followed = _scale(values, known), ["colors"]
            if field in settings.strict:
                _warn_of_unfollowed(field, name, settings.strict[field], followed)
    return chart


def _encodings(chart: Any) -> Iterator[Any]:
    if (encoding := chart._get("encoding")) is not alt.Undefined:
        yield encoding
    inner = [] if chart._get("spec") is alt.Undefined else [chart.spec]
    for part in [*inner, *(part for key in CHILDREN for part in chart._get(key, []))]:
        if isinstance(part, alt.SchemaBase):
            yield from _encodings(part)


def _field(channel: Json) -> Any:
    shorthand = channel.get("shorthand")
    field = (
        parse_shorthand(shorthand).get("field")
        if isinstance(shorthand, str)
        else channel.get("field")
    )
    return field if isinstance(field, str) else None


def _type(channel: Json) -> Any:
    shorthand = channel.get("shorthand")
    return parse_shorthand(shorthand).get("type") if isinstance(shorthand, str) else None


def _scale(values: list[Any], known: Mapping[str, str]) -> alt.Scale:
    """Levels that no other chart has get colours that none of them has."""
    ranks = {level: rank for rank, level in enumerate(known)}
    values = sorted(values, key=lambda value: ranks.get(text_of(value), len(ranks)))
    spare = (color for color in colors.endless(theme.colors) if color not in known.values())
    return alt.Scale(domain=values, range=[known.get(text_of(v)) or next(spare) for v in values])


def _warn_of_unfollowed(field: str, channel: str, scale: Scale, followed: list[str]) -> None:
    keyed = ("colors",) if channel in _PAINTS else ("shapes",) if channel == "shape" else ()
    asked = scale.given(
        ["title", "labels", "order", "transform", "limits", "breaks", "format", *keyed]
    )
    if channel != "tooltip" and (left := [name for name in asked if name not in followed]):
        warn(
            f"The scale of {quote(field)} has {listing(left)}, which a plain Altair chart doesn't "
            f"follow. Set that on its {channel} channel."
        )
