"""Altair's `config`. Marks and guides are styled directly, so some of it would have no effect."""

import re
from collections.abc import Iterator

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import listing, warn
from mvgrammar.settings.style import Style

_WAYS = (
    ("FontSize|^fontSize", "style=mv.Style(font_size=...)"),
    ("Font$|^font$", "style=mv.Style(font=...)"),
    (
        "^(category|ordinal|ramp|heatmap|diverging|symbol|color|fill)$",
        "palette= or a layer's color=",
    ),
    ("Color$|^stroke$", "style=mv.Style(ink=...)"),
    ("^(opacity|size|strokeWidth|strokeDash)$", "the layer's own looks, as in mv.Points(size=60)"),
    ("^(title|format|values)$", "scales={column: mv.Scale(...)}"),
)


def style_of(config: Json) -> Style:
    """The part of a config that a style can carry out."""
    legend, fields = config.get("legend", {}), {}
    for name, value in (("font", config), ("background", config), ("grid", config.get("axis", {}))):
        if isinstance(value.get(name), str | bool):
            fields[name] = value[name]
    if legend.get("disable") or legend.get("orient") in ("right", "bottom", "top", "left"):
        fields["legend"] = None if legend.get("disable") else legend["orient"]
    return Style(**fields)


def warn_of_overruled(config: Json, spec: Json) -> None:
    """Name the settings that the spec's own properties would beat."""
    own: dict[str, list[Json]] = {}
    for section, properties in _styled(spec):
        own.setdefault(section, []).append(properties)
    lost = [
        (section, name)
        for section, settings in config.items()
        if isinstance(settings, dict)
        for name, value in settings.items()
        if (section, name) not in (("legend", "orient"), ("axis", "grid"), ("legend", "disable"))
        or not style_of({section: {name: value}}).given
        if any(
            section == "range" or (name in properties and properties[name] != value)
            for properties in own.get("axis" if section.startswith("axis") else section, ())
        )
    ]
    if lost:
        ways = [way for _, name in lost for pattern, way in _WAYS if re.search(pattern, name)]
        way = " and ".join(dict.fromkeys(ways)) or "mv.Style or mv.Scale"
        warn(
            f"The chart sets {listing('.'.join(pair) for pair in lost)} itself, to keep its text "
            f"clear, so configuring has no effect. Use {way}."
        )


def _styled(node: object) -> Iterator[tuple[str, Json]]:
    """Each dict of properties in a spec, after the section of a config that would style it."""
    if isinstance(node, list):
        for child in node:
            yield from _styled(child)
    elif isinstance(node, dict):
        for key, child in node.items():
            if isinstance(child, dict) and key in ("axis", "legend", "title", "view", "mark"):
                yield key, child
                if key == "mark":
                    yield child.get("type", ""), child
            elif key == "scale" and isinstance(child, dict) and "range" in child:
                yield "range", child
            elif key not in ("data", "datasets", "config"):
                yield from _styled(child)
