"""The bases of layers that take looks, and how those restyle their marks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from mvgrammar.data.errors import check_number
from mvgrammar.data.snapshots import copy_fields
from mvgrammar.layers.core.properties import PROPERTIES
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.settings.colors import color_of
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import Color, is_theme_color, theme
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True, kw_only=True)
class Styled(Layer):
    """A layer that takes a colour, and those of `PROPERTIES` that it lists in `looks`."""

    color: Any = None
    opacity: Any = None

    looks: ClassVar[tuple[str, ...]] = ("opacity",)

    def __post_init__(self) -> None:
        copy_fields(self)
        for name, value in self._given.items():
            if isinstance(value, list):
                object.__setattr__(self, name, tuple(value))
            # Text may name a column, and only the chart can tell.
            if not (self.of_rows and isinstance(value, str)) and name not in ("size", "shape"):
                PROPERTIES[name].constant(value)

    @property
    def _given(self) -> dict[str, Any]:
        return {name: value for name in self.looks if (value := getattr(self, name)) is not None}

    @property
    def of_rows(self) -> bool:
        """Whether it draws from the rows, so that its looks can be their columns."""
        return False

    @property
    def needs_rows(self) -> bool:
        return self.of_rows

    def tint(self, usual: Color) -> Color:
        """The one colour of a layer that has no use for a column's."""
        if self.color is None or is_theme_color(self.color):
            return self.color or usual
        return color_of("color", self.color)

    def view(self, panel: Panel) -> Panel:
        """The panel as this layer sees it."""
        return panel

    def restyled(self, mark: Mark, columns: Collection[str] = ()) -> Mark:
        """The mark in this layer's looks. Those that are `columns` came with its colour."""
        changes: dict[str, Any] = {}
        for name, value in self._given.items():
            look = PROPERTIES[name]
            if mark.role == "guide" or not look.suits(mark):
                continue
            if name in columns:
                changes |= {look.channel: mark.looks[name]} if name in mark.looks else {}
            elif name == "line_width":
                # The theme scales all lines, and the user's width must come out as given.
                changes[look.channel] = round(look.constant(value) / theme.line_factor, 4)
            else:
                changes[look.channel] = look.constant(value)
        return mark.changed(**changes) if changes else mark


@dataclass(frozen=True, kw_only=True)
class Lined(Styled):
    """A layer that takes the width and the dashes of its lines too."""

    line_width: Length | None = None
    dash: bool | str | Sequence[float] | None = None

    looks: ClassVar[tuple[str, ...]] = ("opacity", "line_width", "dash")


@dataclass(frozen=True, kw_only=True)
class Filled(Lined):
    """A layer that takes the fill of its areas too."""

    fill: bool | float | str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.fill, str):
            color_of("fill", self.fill)
        elif not isinstance(self.fill, bool | None):
            check_number("fill", self.fill, 0, 1)

    def restyled(self, mark: Mark, columns: Collection[str] = ()) -> Mark:
        if "fillOpacity" in mark.properties and mark.role != "guide":
            mark = self._filled(mark)
        return super().restyled(mark, columns)

    def _filled(self, mark: Mark) -> Mark:
        paint = mark.properties.get("fill", mark.properties.get("color"))
        lined = self.line_width is not None or self.dash is not None
        outlined = lined or self.fill is False or isinstance(self.fill, str)
        if outlined and mark.role in ("tile", "backdrop"):
            mark = mark.changed(color=None, fill=paint, stroke=paint, strokeWidth=1)
        if isinstance(self.fill, str):
            return mark.changed(color=None, fill=color_of("fill", self.fill))
        if self.fill is None or self.fill is True:
            return mark
        return mark.changed(fillOpacity=float(self.fill))
