"""The style and scales of every chart: the package's only state."""

import os
import threading
from collections.abc import Mapping
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

from mvgrammar.data.errors import DataError, quote
from mvgrammar.settings.files import read_settings
from mvgrammar.settings.scale import Scale, all_over, scales_of
from mvgrammar.settings.style import Style

Styling: TypeAlias = Style | str | os.PathLike[str] | None
ScalesByColumn: TypeAlias = Mapping[Any, Scale] | None


@dataclass(frozen=True, eq=False)
class Settings:
    """A style and scales. The `strict` scales are a chart's own, and must fit its table."""

    style: Style = field(default_factory=Style)
    scales: Mapping[str, Scale] = field(default_factory=dict)
    strict: Mapping[str, Scale] = field(default_factory=dict)

    @classmethod
    def of(cls, style: Styling = None, scales: ScalesByColumn = None) -> Self:
        """From the user's arguments. A style file's scales serve many tables, so aren't strict."""
        filed: dict[str, Scale] = {}
        if isinstance(style, str | os.PathLike):
            style, filed = read_settings(style)
        elif style is not None and not isinstance(style, Style):
            raise DataError(f"style={quote(style)} must be an mv.Style, or a style file's path.")
        strict = scales_of(scales)
        return cls(style or Style(), all_over(strict, filed), strict)

    def over(self, other: "Settings") -> "Settings":
        """These settings, with the other's where these are silent."""
        style = replace(other.style, **self.style.given)
        scales, strict = all_over(self.scales, other.scales), all_over(self.strict, other.strict)
        return Settings(style, scales, strict)


_shared = Settings()
_local: ContextVar[Settings | None] = ContextVar("defaults", default=None)


def current() -> Settings:
    return _local.get() or _shared


def defaults(style: Styling = None, scales: ScalesByColumn = None) -> AbstractContextManager[None]:
    """Set the style and scales of all the charts made from now on, or within a ``with`` block.

    Each call adds to the last, field by field, and one with no arguments resets. A chart's own
    arguments win. A call in the main thread holds for the whole program; a call in any other
    thread, or a ``with`` block, holds only there.

    Parameters
    ----------
    style
        A `Style`, or the path of a TOML file of a style and scales.
    scales
        A `Scale` by column. A chart ignores those of the columns that its table lacks.

    Returns
    -------
    context manager
        Which puts the earlier defaults back at its end.

    Examples
    --------
    >>> with mv.defaults(mv.Style(font_size=14), {"species": mv.Scale(colors="dark2")}):
    ...     chart = mv.biplot(mv.pca(iris), color="species")
    """
    given = replace(Settings.of(style, scales), strict={})
    return _DefaultsBlock(given if style is None and scales is None else given.over(current()))


class _DefaultsBlock:
    """Takes effect at once. A ``with`` block then takes it back, and keeps it to itself."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._before, self._earlier = settings, _local.get(), _shared
        is_main = threading.current_thread() is threading.main_thread()
        self._shares = is_main and self._before is None
        if self._shares:
            _share(settings)
        else:
            _local.set(settings)

    def __enter__(self) -> None:
        if self._shares:
            _share(self._earlier)
        _local.set(self._settings)

    def __exit__(self, *_: object) -> None:
        _local.set(self._before)


def _share(settings: Settings) -> None:
    global _shared
    _shared = settings
