"""What a chart builder describes, and what its panels lay out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import altair as alt

from mvgrammar.spec.canvas import Sheet

Chart = TypeVar("Chart", bound=alt.TopLevelMixin)


@dataclass(frozen=True, eq=False)
class Page:
    """What panels are told as they are laid out: the size asked for, in pixels."""

    width: int | None
    height: int | None


@dataclass(frozen=True, eq=False)
class Figure(Generic[Chart]):
    """A chart before it is drawn. `panels` lays it out on a page."""

    panels: Callable[[Page], Sheet]
    width: int | None = None
    height: int | None = None
    title: str | None = None
