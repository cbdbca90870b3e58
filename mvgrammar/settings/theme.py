"""The look of the chart that is being drawn. Only `render` sets it, for as long as it draws.

It is put on marks and guides directly, as Vega-Lite's `config` would block `|`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, cast

from mvgrammar.data.arrays import Json


def themed(light: str, dark: str) -> Json:
    """A colour that follows the chart's background, which a user's theme may make dark."""
    return {"expr": f"luminance(background)<0.2?'{dark}':'{light}'"}


@dataclass(frozen=True, eq=False)
class Theme:
    """Text sizes in pixels, and colours. `rows` and `variables` are for those with none."""

    # Arial's metrics, which layout/text.py measures, and which the exporter has in Liberation Sans.
    font: str = "Arial, Liberation Sans, Helvetica, sans-serif"
    small: float = 10
    text: float = 11
    heading: float = 12
    title: float = 14
    longest_name: float = 260
    ink: Json = field(default_factory=lambda: themed("#222", "#eee"))
    muted: Json = field(default_factory=lambda: themed("#666", "#bbb"))
    line: Json = field(default_factory=lambda: themed("#aaa", "#888"))
    faint: Json = field(default_factory=lambda: themed("#ddd", "#555"))
    paper: Json = field(
        default_factory=lambda: {"expr": "luminance(background)<0.2?background:'#fff'"}
    )
    rows: Json = field(default_factory=lambda: themed("#3b75af", "#7fb2e5"))
    variables: Json = field(default_factory=lambda: themed("#a3241c", "#ff9d8a"))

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


_CURRENT: ContextVar[Theme] = ContextVar("theme", default=Theme())  # noqa: B039


class _Current:
    def __getattr__(self, name: str) -> Any:
        return getattr(_CURRENT.get(), name)


theme = cast(Theme, _Current())


@contextmanager
def drawing_in(own: Theme) -> Iterator[None]:
    token = _CURRENT.set(own)
    try:
        yield
    finally:
        _CURRENT.reset(token)
