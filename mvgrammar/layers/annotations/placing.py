"""What rules, bands and callouts share: an x and a y in the user's terms."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, count, quote, suggest
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.looks import Styled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.counts.mosaic import Mosaic
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import line_height, wrap
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import among_levels
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import CHANNELS, Channel
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, eq=False, kw_only=True)
class AtValues(Styled):
    """A layer at the user's `x` and `y`. Either may be a dict of them by column, for `pairs`."""

    # Whether what it draws at x stands without what it draws at y.
    separable: ClassVar[bool] = False
    annotates = True
    any_size = True

    def given(self, panel: Panel, channel: Channel) -> Any:
        value, name = getattr(self, channel), getattr(panel, channel).name
        if not isinstance(value, Mapping):
            return value
        for other in value:
            if other != name:
                raise DataError(
                    f"{channel} names {quote(other)}, which is not on that axis. "
                    + suggest(other, [name])
                )
        return value.get(name)

    def places(self, panel: Panel, channel: Channel) -> Floats:
        """Where it stands along one axis."""
        given = self.given(panel, channel)
        if given is not None and panel.has(Mosaic):
            raise DataError(
                f"{type(self).__name__} can't find {channel}={quote(given)} on a Mosaic "
                "layer, whose tiles follow no axis. Add it to mv.mosaic(...), or draw mv.Bars()."
            )
        if given is None:
            return np.empty(0)
        column = getattr(panel.all, channel)
        return among_levels(self.located(column, given, channel), column, getattr(panel, channel))

    def located(self, column: Scaled, given: Any, channel: Channel) -> Floats:
        raise NotImplementedError

    def extent(self, panel: Panel) -> Iterable[Extent]:
        if all(layer.annotates for layer in panel.layers):
            yield from super().extent(panel)
        yield Extent(self.places(panel, "x"), np.nan)
        yield Extent(np.nan, self.places(panel, "y"))

    def among(self, panels: Sequence[Panel]) -> list[Self | None]:
        """For each panel of a matrix, as much of this layer as its axes can place."""
        asked = [channel for channel in CHANNELS if getattr(self, channel) is not None]
        along = {channel: self._along(panels, channel) for channel in asked}
        layers: list[Self | None] = []
        for place in range(len(panels)):
            values = {channel: found.get(place) for channel, found in along.items()}
            known = [value is not None for value in values.values()]
            fits = any(known) if self.separable else all(known)
            layers.append(replace(self, **values) if fits else None)
        return layers

    def _along(self, panels: Sequence[Panel], channel: Channel) -> dict[int, Any]:
        """The value for each panel that can place it. Every value must find one."""
        given, found, refusals = getattr(self, channel), {}, []
        # The diagonal's heights are on no axis.
        columns = {
            place: getattr(panel.all, channel)
            for place, panel in enumerate(panels)
            if (channel == "x" or not (panel.alone and panel.all.compact)) and not panel.has(Mosaic)
        }
        names = dict.fromkeys(column.name for column in columns.values())
        if isinstance(given, Mapping):
            for name in (name for name in given if name not in names):
                raise DataError(
                    f"{channel} names {quote(name)}, which is on no {channel} axis. "
                    + suggest(name, names)
                )
        for place, column in columns.items():
            value = given.get(column.name) if isinstance(given, Mapping) else given
            try:
                if value is not None:
                    self.located(column, value, channel)
                    found[place] = value
            except DataError as refusal:
                if isinstance(given, Mapping):
                    raise
                refusals.append(refusal)
        if not (found or refusals):
            raise DataError(f"No panel has a {channel} axis on which to find {quote(given)}.")
        if not found:
            raise max(refusals, key=lambda refusal: "Did you mean" in str(refusal))
        return found


def listed(given: Any) -> list[Any]:
    is_many = isinstance(given, Iterable) and not isinstance(given, str)
    return list(given) if is_many else [given]


def texts_of(label: Any, number: int) -> list[str]:
    """A label for each of so many items. One label serves the first."""
    if label is None:
        return [""] * number
    if isinstance(label, str) or not isinstance(label, Iterable):
        return [text_of(label), *[""] * (number - 1)]
    if len(texts := ["" if text is None else text_of(text) for text in label]) != number:
        raise DataError(f"label has {len(texts)} texts, for {count(number, 'place')}.")
    return texts


def written(text: str, panel: Panel, frame: Frame, size: float, **look: Any) -> Drawing:
    """An annotation's text, whole, for the chart to place clear of the data."""
    room = min(frame.width - 8, max(0.45 * frame.width, theme.scaled(130)))
    lines = [
        line for part in text.split("\n") for line in wrap(part, room, size, most=len(part) + 1)
    ]
    look |= {"fontSize": size, "lineHeight": line_height(size)}
    yield Mark("label", text=["\n".join(lines)], role="reference", **look)
    # A raster is one image, so the text must be told where its rows are.
    if any(isinstance(layer, Points) and layer.shades(panel) for layer in panel.layers):
        counts = panel.density(frame)[1]
        down, across = np.nonzero(counts)
        side = np.divide([frame.width, frame.height], counts.shape[::-1])
        x, y = frame.to_data((across + 0.5) * side[0], (down + 0.5) * side[1])
        yield Mark("point", x=x, y=y, size=max(side.prod(), 16), role="obstacle")


def covers_all(panel: Panel) -> bool:
    """Whether the data fill the panel, so that nothing behind them could be seen."""
    return panel.kind in ("cells", "areas")


def with_annotation(panels: Sequence[Panel], layer: AtValues) -> list[Panel]:
    """The panels of a matrix or a list, each with as much of the layer as its axes can place."""
    parts = layer.among(panels)
    if not any(parts):
        raise DataError(f"No panel has both the x and the y of this {type(layer).__name__}.")
    return [
        replace(panel, layers=(*panel.layers, part)) if part else panel
        for panel, part in zip(panels, parts, strict=True)
    ]
