"""The looks that layers take, applied to the panel that a layer sees or to its marks."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

from mvgrammar.data.errors import DataError, check_choice, check_number, quote
from mvgrammar.data.labels import label_index
from mvgrammar.data.snapshots import copy_fields
from mvgrammar.data.tables import is_label
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.settings.colors import color_of, is_color
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.style import LINE_WIDTHS
from mvgrammar.settings.theme import Color, theme
from mvgrammar.spec.marks import Mark

_DASHES = {True: (5, 4), False: (1, 0), "solid": (1, 0), "dashed": (5, 4), "dotted": (1.5, 2.5)}
# Past this many groups, `by` alone gives them no colours.
_MOST_COLORED = 12


@dataclass(frozen=True, kw_only=True)
class Styled(Layer):
    """A layer that takes a colour and an opacity."""

    color: Any = None
    opacity: float | None = None

    def __post_init__(self) -> None:
        copy_fields(self)
        if self.opacity is not None:
            check_number("opacity", self.opacity, 0, 1)

    @property
    def of_rows(self) -> bool:
        """Whether it draws from the rows, so that its `color` can be one of their columns."""
        return True

    @property
    def sums(self) -> bool:
        """Whether the groups' sums, or the bins, of an engine are enough for it."""
        return False

    @property
    def recolors(self) -> bool:
        """Whether it colours or groups the rows by a column of its own."""
        by = getattr(self, "by", None)
        return by not in (None, False) or (
            self.of_rows and not (self.color is None or is_color(self.color))
        )

    @property
    def needs_rows(self) -> bool:
        return self.of_rows and (self.recolors or not self.sums)

    def tint(self, usual: Color) -> Color:
        """The one colour of a layer that has no use for a column's."""
        return usual if self.color is None else color_of("color", self.color)

    def seeing(self, panel: Panel) -> Panel:
        """The panel with this layer's own colours and groups."""
        if self.color is None or not self.of_rows:
            return panel
        names = [*panel.rows.table.columns, *panel.rows.table.index.names, *panel.rows.analysed]
        if not is_label(self.color, label_index(names)) and is_color(self.color):
            return replace(
                panel, color=None, key=None, by=panel.grouping or False, plain=self.tint("")
            )
        try:
            return panel.colored(panel.column(self.color, "color", "color"))
        except DataError:
            if isinstance(self.color, str) and not get_close_matches(self.color, map(str, names)):
                color_of("color, which names no column,", self.color)
            raise

    def dressed(self, mark: Mark) -> Mark:
        if self.opacity is None or "pinned" in mark.properties:
            return mark
        return mark.changed(opacity=self.opacity)


@dataclass(frozen=True, kw_only=True)
class Lined(Styled):
    """A layer that takes the width and the dashes of its lines too."""

    line_width: Length | None = None
    dash: bool | str | Sequence[float] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.line_width is not None:
            pixels_of("line_width", self.line_width, *LINE_WIDTHS)
        if isinstance(self.dash, list | tuple):
            object.__setattr__(self, "dash", tuple(self.dash))
            for length in self.dash:
                check_number("dash", length, 0, 1000)
        elif self.dash is not None:
            check_choice("dash", self.dash, _DASHES)

    def dressed(self, mark: Mark) -> Mark:
        mark, given = super().dressed(mark), mark.properties
        stroked = mark.kind in ("line", "rule") or (mark.kind == "rect" and "stroke" in given)
        if not stroked or "pinned" in given:
            return mark
        # A line of the paper's colour is the pale edge of another.
        is_edge = given.get("stroke", given.get("color")) is theme.paper
        if self.line_width is not None:
            width = pixels_of("line_width", self.line_width, *LINE_WIDTHS)
            mark = mark.changed(
                line_width=round(width + 1.6 * (is_edge and mark.kind == "line"), 2)
            )
        if self.dash is not None and not is_edge:
            mark = mark.changed(strokeDash=_DASHES.get(self.dash, self.dash))
        return mark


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

    def dressed(self, mark: Mark) -> Mark:
        if "fillOpacity" in mark.properties and "pinned" not in mark.properties:
            mark = self._filled(mark)
        return super().dressed(mark)

    def _filled(self, mark: Mark) -> Mark:
        paint = mark.properties.get("fill", mark.properties.get("color"))
        bare = mark.kind == "rect" and mark.properties.get("stroke", theme.paper) is theme.paper
        lined = self.line_width is not None or self.dash is not None
        if bare and (lined or self.fill is False or isinstance(self.fill, str)):
            mark = mark.changed(color=None, fill=paint, stroke=paint, strokeWidth=1)
        if isinstance(self.fill, str):
            return mark.changed(color=None, fill=color_of("fill", self.fill))
        if self.fill is None or self.fill is True:
            return mark
        return mark.changed(fillOpacity=float(self.fill))


@dataclass(frozen=True, kw_only=True)
class Grouped(Styled):
    """A layer that draws something for each group of rows."""

    by: Hashable | None = None

    def seeing(self, panel: Panel) -> Panel:
        own = super().seeing(panel)
        if self.color is not None and own.color is not None and own.color.kind != "category":
            raise DataError(
                f"{type(self).__name__} draws groups, and color={quote(self.color)} has numbers. "
                "Bin them, or give the column mv.Scale(kind='nominal')."
            )
        if self.by is None:
            return own
        if self.by is False:
            if self.color is not None and own.color is not None:
                raise DataError(f"by=False makes one group, and color={quote(self.color)} several.")
            plain = own.plain or (None if own.color is None else theme.ink)
            return replace(own, color=None, key=None, by=False, plain=plain)
        by = own.column(self.by, "by", "levels")
        grouped = replace(own, by=by)
        if own.plain is not None or grouped.owners is not None:
            return grouped
        if self.color is not None:
            raise DataError(
                f"color={quote(self.color)} varies within the groups of by={quote(self.by)}, so "
                "they have no colour. Leave one out."
            )
        if len(by.levels) <= _MOST_COLORED:
            return own.colored(by)
        return replace(
            grouped, color=None, key=None, plain=None if own.color is None else theme.muted
        )
