"""The bases of layers that read rows: which rows, in what groups, with looks from which columns."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from numbers import Real
from typing import Any, ClassVar

import numpy as np

from mvgrammar.data.arrays import Ints
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.tables import as_frame
from mvgrammar.layers.core import choosing
from mvgrammar.layers.core.looks import Filled, Styled
from mvgrammar.layers.core.properties import PROPERTIES
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings.colors import color_of, is_color
from mvgrammar.settings.theme import is_theme_color, theme


@dataclass(frozen=True, kw_only=True)
class OfRows(Styled):
    """A layer that reads rows: `only` some of the chart's, or those of its own `data`."""

    only: Any = field(default=None, hash=False)
    data: Any = field(default=None, hash=False, repr=False)

    def __post_init__(self) -> None:
        if self.data is not None:
            if not self.of_rows:
                raise DataError("data gives rows, so it can't go with side='columns'.")
            object.__setattr__(self, "data", as_frame(self.data, "data"))
        super().__post_init__()

    @property
    def of_rows(self) -> bool:
        return True

    @property
    def sums(self) -> bool:
        """Whether the groups' sums, or the bins, of an engine are enough for it."""
        return False

    @property
    def regroups(self) -> bool:
        """Whether it chooses, colours or groups the chart's rows in a way of its own."""
        named = not (self.color is None or is_color(self.color))
        keyed = (look for look in self._given.items() if look[0] not in ("size", "shape"))
        return self.of_rows and (named or self.only is not None or any(map(_is_name, keyed)))

    @property
    def needs_rows(self) -> bool:
        return self.of_rows and self.data is None and (self.regroups or not self.sums)

    def chosen(self, panel: Panel) -> Ints | None:
        """The places of the rows that it draws; None for all."""
        return None if self.only is None else np.sort(panel.rows.find(self.only, "only"))

    def view(self, panel: Panel) -> Panel:
        if not self.of_rows:
            return panel
        source = panel if self.data is None else choosing.on_table(panel, self.data, self)
        places = self.chosen(source)
        view = self._styled(source if places is None else source.take(places), panel)
        if self.data is not None or places is not None:
            choosing.line_up(view, panel, places if self.data is None else None)
        return view

    def _styled(self, view: Panel, chart: Panel) -> Panel:
        """The view with the keys of this layer's colour and of its other looks."""
        looks = {
            name: choosing.keyed(view, chart, value, name, PROPERTIES[name])
            for name, value in self._given.items()
            if _names_column(view, name, value)
        }
        view = replace(view, looks=looks) if looks else view
        if self.color is None:
            return view
        if is_theme_color(self.color) or (is_color(self.color) and not view.rows.has(self.color)):
            return replace(
                view, color=None, key=None, by=view.grouping or False, plain=self.tint("")
            )
        if isinstance(self.color, str) and not _is_near_column(view, self.color):
            color_of("color, which names no column,", self.color)
        key, column = choosing.keyed(view, chart, self.color, "color")
        return replace(view, color=column, key=key, by=None)


def _is_near_column(panel: Panel, text: str) -> bool:
    return panel.rows.has(text) or bool(get_close_matches(text, map(str, panel.rows.columns)))


def _names_column(panel: Panel, look: str, value: Any) -> bool:
    """Whether a look is a column's name, rightly spelt or not. A column wins over a constant."""
    if look not in ("size", "shape") and not isinstance(value, str):
        return False
    if panel.rows.has(value):
        return True
    try:
        PROPERTIES[look].constant(value)
    except DataError:
        is_text = isinstance(value, str)
        if isinstance(value, Real) or (
            look in ("line_width", "dash") and is_text and not _is_near_column(panel, value)
        ):
            raise
        return True
    return False


@dataclass(frozen=True, kw_only=True)
class Grouped(OfRows):
    """A layer that draws something for each group of rows."""

    by: Hashable | None = None

    @property
    def regroups(self) -> bool:
        return (
            super().regroups
            or self.by not in (None, False)
            or any(map(_is_name, self._given.items()))
        )

    def _styled(self, view: Panel, chart: Panel) -> Panel:
        view = self._grouped(super()._styled(view, chart), chart)
        for name, (_, column) in view.looks.items():
            if self.by is None and column.kind == "category" and view.by_group(column) is None:
                view = replace(view, by=choosing.crossed(view.grouping, column))
            self._check_constant(view, name, column)
        if self.color is not None and view.color is not None:
            self._check_constant(view, "color", view.color)
        return view

    def _check_constant(self, view: Panel, look: str, column: Scaled) -> None:
        if view.by_group(column) is not None:
            return
        given = f"{look}={quote(column.name)}"
        if self.by is False:
            raise DataError(f"by=False makes one group, and {given} several.")
        if self.by is None:
            raise DataError(
                f"{type(self).__name__} draws groups, and {given} has numbers. "
                "Bin them, or give the column mv.Scale(kind='nominal')."
            )
        raise DataError(
            f"{given} varies within the groups of by={quote(self.by)}, so they have no one "
            f"{look}. Leave one out."
        )

    def _grouped(self, view: Panel, chart: Panel) -> Panel:
        if self.by is None:
            return view
        if self.by is False:
            if self.color is not None and view.color is not None:
                return replace(view, by=False)
            plain = view.plain or (None if view.color is None else theme.ink)
            return replace(view, color=None, key=None, by=False, plain=plain)
        by = view.column(self.by, "by", "levels")
        grouped = replace(view, by=by)
        if view.plain is not None or self.color is not None or grouped.group_colors is not None:
            return grouped
        if len(by.in_use().levels) <= choosing.FEW_GROUPS:
            key, column = choosing.keyed(view, chart, self.by, "by")
            return replace(view, color=column, key=key, by=None)
        return replace(
            grouped, color=None, key=None, plain=None if view.color is None else theme.muted
        )


def _is_name(look: tuple[str, Any]) -> bool:
    """Whether a look is no constant, and so must be a column."""
    try:
        PROPERTIES[look[0]].constant(look[1])
    except DataError:
        return True
    return False


@dataclass(frozen=True, kw_only=True)
class StyledLayer(Grouped, Filled):
    """A `Layer` with all the looks. The package's layers take those of them that suit each.

    A subclass draws as any layer does, with its marks' colours from ``group.color`` or
    ``panel.paint()``. The chart chooses its rows, applies the looks and draws their keys.

    Parameters
    ----------
    color
        A column or, if no column has that name, a CSS colour. For a fit's variables it is a
        colour, ``"contribution"``, ``"cos2"``, or a dict or Series of their groups or colours.
    opacity
        From 0 to 1, or a column.
    size, shape
        Of points: an area in square pixels and a shape such as ``"square"``, or columns.
    line_width
        In pixels or points, or a column.
    dash
        ``"solid"``, ``"dashed"``, ``"dotted"``, a list of lengths, or a column.
    fill
        Of marks that have a ``fillOpacity``: False, an opacity or a colour.
    by
        The column that groups the rows: by default those of the looks, and False for one group.
    only
        The rows to draw: their names, a boolean Series or array, or a boolean column.
    data
        A table to draw in place of the chart's, with its x and y columns. On a map these are
        components, or else the analysed columns, which the fit then projects.

    Examples
    --------
    >>> import numpy as np
    >>> class Ranges(mv.StyledLayer):
    ...     def draw(self, panel, frame):
    ...         for group in panel.groups():
    ...             y = np.median(group.y)
    ...             yield mv.Mark("rule", x=min(group.x), x2=max(group.x), y=y, color=group.color)
    >>> ranges = Ranges(dash="species", line_width=2, only=iris["sepalWidth"] > 3)
    >>> chart = mv.plot(iris, mv.Points(), ranges, x="sepalLength", y="petalLength")
    """

    size: Any = None
    shape: Any = None

    looks: ClassVar[tuple[str, ...]] = tuple(PROPERTIES)
