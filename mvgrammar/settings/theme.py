"""The look of the chart that is being drawn. Only `render` sets it, for as long as it draws.

It is put on marks and guides directly, as Vega-Lite's `config` would block `|`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias, cast

from mvgrammar.data.arrays import Json
from mvgrammar.data.locales import LOCALE
from mvgrammar.settings import colors
from mvgrammar.settings.colors import Scheme
from mvgrammar.settings.fonts import Font, font_of
from mvgrammar.settings.lengths import Length, pixels_of
from mvgrammar.settings.locales import locale_of
from mvgrammar.settings.style import FONT_SIZES, LINE_WIDTHS, Style

Color: TypeAlias = str | Json
ROWS = "#3b75af"
_TEXT, _LINE, _LEAST_TEXT = 11, 1.5, 6.667
_LEAST_ON_SCREENS = 9


class Theme:
    """A style with nothing left open. Sizes are pixels.

    `rows` and `variables` are the colours of those that have none of their own. A chart's
    `palette` gives the first. The chart's scales add to `italics` the names that they slant.
    For a `screen` of so many pixels, text that was sized for paper or a slide comes near the usual.
    """

    def __init__(
        self, style: Style, palette: object = None, resolution: float = 1, screen: int | None = None
    ) -> None:
        self.style, self._resolution, self.pixelated = style, resolution, False
        self.locale = None if style.locale is None else locale_of(style.locale)
        self.italics: set[str] = set()
        self.typeface = Font() if style.font is None else font_of(style.font)
        self.font = self.typeface.css
        self.text = round(pixels_of("font_size", style.font_size or _TEXT, *FONT_SIZES), 3)
        self.screen = screen
        if screen is not None:
            self.text = min(max(self.text, _TEXT), max(screen // 60, _TEXT + 1))
        self.small, self.heading, self.title = (self.font_size(size) for size in (10, 12, 14))
        # The size to which text may shrink to fit its place.
        self.least = self.font_size(7)
        self.longest_name = self.scaled(260)
        growth = self.text / _TEXT
        self.line_factor = (
            pixels_of(
                "line_width", style.line_width or _LINE * min(growth, growth**0.7), *LINE_WIDTHS
            )
            / _LINE
        )

        paper, self.dark = "#ffffff", None
        self.background = style.background
        self.paper: Color = {"expr": "luminance(background)<0.2?background:'#fff'"}
        if self.background is not None:
            if self.background != "transparent":
                paper = self.background = colors.color_of("background", self.background)
            self.paper, self.dark = paper, colors.ink_on(colors.rgb_colors([paper])) == ["#fff"]
        self.ink, self.muted = self.either("#222", "#eee"), self.either("#666", "#bbb")
        self.line, self.faint = self.either("#aaa", "#888"), self.either("#ddd", "#555")
        if style.ink is not None:
            fading = [colors.color_of("ink", style.ink), paper]
            shades = colors.hex_colors(colors.ramp(fading, [0, 0.2, 0.6, 0.85]))
            self.ink, self.muted, self.line, self.faint = shades

        self.colors = _colors(style.colors, colors.CATEGORIES)
        self.sequential = _colors(style.sequential, colors.SEQUENTIAL)
        self.diverging = _colors(style.diverging, colors.DIVERGING)
        self.rows = self.either(ROWS, "#7fb2e5") if style.colors is None else self.colors[0]
        if isinstance(palette, str | tuple):
            listed = colors.colors_of("palette", palette)
            self.rows = colors.darkest(listed) if colors.is_ramp(palette) else listed[0]
        self.variables = self.either("#a3241c", "#ff9d8a")

    @property
    def resolution(self) -> float:
        """The output's pixels for each of the chart's. A chart that asks for it is `pixelated`."""
        self.pixelated = True
        return self._resolution

    def scaled(self, pixels: float) -> float:
        """A length that suits text of the usual size, for this theme's text."""
        length = round(pixels * self.text / _TEXT, 2)
        return int(length) if length == int(length) else length

    def font_size(self, pixels: float) -> float:
        """As `scaled`, but no less than 5 pt, the least that journals print, unless all text is."""
        return self.legible(max(self.scaled(pixels), min(self.text, _LEAST_TEXT)))

    def asked_size(self, size: Length | None, usual: float) -> float:
        """The pixels of a layer's text: its ``size=``, if it has one."""
        return usual if size is None else self.legible(pixels_of("size", size, *FONT_SIZES))

    def legible(self, pixels: float) -> float:
        """A size of text, or the least that can be read on a small screen."""
        return pixels if self.screen is None else max(pixels, _LEAST_ON_SCREENS)

    def area(self, pixels: float) -> float:
        """A dot's area that suits text of the usual size, for this theme's text."""
        return round(pixels * (self.text / _TEXT) ** 2, 1)

    def either(self, light: str, dark: str) -> Color:
        """A colour that follows the background, which a user's Altair theme may make dark."""
        if self.dark is None:
            return {"expr": f"luminance(background)<0.2?'{dark}':'{light}'"}
        return dark if self.dark else light

    @property
    def guide_text(self) -> Json:
        return {
            "labelFont": self.font,
            "labelFontSize": self.text,
            "labelLimit": self.longest_name,
            "titleFont": self.font,
            "titleFontSize": self.heading,
            "titleColor": self.ink,
        }


def _colors(given: Scheme | None, usual: tuple[str, ...]) -> tuple[str, ...]:
    return usual if given is None else colors.colors_of("style", given)


_CURRENT: ContextVar[Theme] = ContextVar("theme", default=Theme(Style()))  # noqa: B039


class _Current:
    def __getattr__(self, name: str) -> Any:
        return getattr(_CURRENT.get(), name)


theme = cast(Theme, _Current())


@contextmanager
def drawing_in(chart_theme: Theme) -> Iterator[None]:
    token, locale = _CURRENT.set(chart_theme), LOCALE.set(chart_theme.locale)
    try:
        yield
    finally:
        _CURRENT.reset(token)
        LOCALE.reset(locale)


def is_theme_color(value: object) -> bool:
    """Whether it is one of a theme's colours that follow the background."""
    return isinstance(value, dict) and value.keys() == {"expr"}
