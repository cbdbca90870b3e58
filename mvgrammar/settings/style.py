"""The look of a whole chart."""

import re
from dataclasses import dataclass
from types import EllipsisType
from typing import Any, Literal, TypeAlias, cast

from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.settings.colors import Scheme, color_of, colors_of
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.locales import locale_of

LegendSide: TypeAlias = Literal["right", "bottom", "top", "left"]
FONT_SIZES, LINE_WIDTHS = (4, 72), (0.1, 20)
_FAMILIES = re.compile(r"""[\w'"][\w .,+&'"-]*""")


@dataclass(frozen=True, kw_only=True)
class Style:
    """The text, legends, lines and colours of a chart. What you leave out stays as it is.

    Give it to any chart as ``style=``, or to all with `defaults`. It is known before the layout,
    so labels stay clear at any size.

    Parameters
    ----------
    font
        An installed font's family, or ``"serif"``, ``"sans-serif"`` or ``"monospace"``.
    font_size
        Pixels, or points as in ``"7pt"``; by default 11. Titles and small print follow from it.
    legend
        ``"right"``, ``"bottom"``, ``"top"``, ``"left"``, or None for no legends.
    grid
        Whether numeric axes have grid lines.
    ink
        The colour of text and axes. By default dark, or light on a dark background.
    background
        The colour behind the chart, or ``"transparent"``.
    line_width
        Of a curve, in pixels or points; by default 1.5. All other lines follow from it.
    colors
        The colours of levels, as a list or a scheme's name. Uncoloured rows take the first.
    sequential, diverging
        The ramps for amounts, and for values on both sides of a midpoint.
    notes
        False takes the small print off the picture. It stays in the chart's ``description``,
        for your caption.
    locale
        How numbers and dates are written, by one of d3's names, such as ``"de-DE"``.

    Examples
    --------
    >>> style = mv.Style(font_size=14, legend="bottom", grid=True)
    >>> chart = mv.biplot(mv.pca(iris), color="species", style=style)
    """

    font: str | None = None
    font_size: Length | None = None
    legend: LegendSide | EllipsisType | None = ...
    grid: bool | None = None
    ink: str | None = None
    background: str | None = None
    line_width: Length | None = None
    colors: Scheme | None = None
    sequential: Scheme | None = None
    diverging: Scheme | None = None
    notes: bool | None = None
    locale: str | None = None

    def __post_init__(self) -> None:
        if cast(object, self.legend) is False:
            object.__setattr__(self, "legend", None)
        given = self.given
        if "font" in given and not (isinstance(self.font, str) and _FAMILIES.fullmatch(self.font)):
            raise DataError(f"font={quote(self.font)} must be a font's name, such as 'Georgia'.")
        check_choice("legend", given.get("legend"), ("right", "bottom", "top", "left", None))
        if self.locale is not None:
            locale_of(str(self.locale))
        for name in ("grid", "notes"):
            check_choice(name, given.get(name), (True, False, None))
        for name, ends in (("font_size", FONT_SIZES), ("line_width", LINE_WIDTHS)):
            pixels_of(name, given.get(name, ends[0]), *ends)
        for name in ("ink", "background"):
            if name in given and (name, given[name]) != ("background", "transparent"):
                color_of(name, given[name])
        for name in sorted(given.keys() & {"colors", "sequential", "diverging"}):
            listed = colors_of(name, given[name])
            if len(listed) < 2 and name != "colors":
                raise DataError(f"{name}={quote(given[name])} needs two colours or more.")
            object.__setattr__(self, name, given[name] if isinstance(given[name], str) else listed)

    @property
    def given(self) -> dict[str, Any]:
        """The fields that are set."""
        unset = {name: ... if name == "legend" else None for name in vars(self)}
        return {name: value for name, value in vars(self).items() if value is not unset[name]}
