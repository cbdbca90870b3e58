"""A picture's size on paper, and laying it out until it fits."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import warn
from mvgrammar.layout.frame import LARGEST_SIDE, SMALLEST_SIDE
from mvgrammar.render.figure import Page
from mvgrammar.settings.lengths import PER_INCH, Length, pixels_of
from mvgrammar.settings.theme import theme
from mvgrammar.spec.furniture import PADDING, Layout

_MOST_TRIES = 6
_SMALLEST = 60  # pixels
# The share of the width that axes and names usually take: a first guess.
_GUESS = 0.2
# A map that is narrower than so many letters are high has no room for a name.
_LEAST_MAP = 8


@dataclass(frozen=True)
class Paper:
    """The whole picture's pixels, along the sides that were given with a unit."""

    width: float | None = None
    height: float | None = None

    @classmethod
    def of(cls, width: Length | None, height: Length | None) -> Self:
        sides = {"width": width, "height": height}
        return cls(
            **{
                n: pixels_of(n, v, _SMALLEST, LARGEST_SIDE)
                for n, v in sides.items()
                if isinstance(v, str)
            }
        )

    def __bool__(self) -> bool:
        return self.width is not None or self.height is not None

    @property
    def inner(self) -> Floats:
        """The whole pixels within the padding; NaN along a free side."""
        return np.asarray(np.rint(np.array([self.width, self.height], dtype=float)) - 2 * PADDING)

    @property
    def room(self) -> float | None:
        return None if self.width is None else float(self.inner[0])

    def fitted(self, lay_out: Callable[[Page], Layout], page: Page, margins: Floats | None) -> Page:
        """The page with the largest layout that fits. Text keeps its own size.

        The first try leaves room for these `margins`, across and down, if any are expected.
        """
        panels, tried = np.ones(2), {}
        if facets := page.facets:
            panels = np.array([facets.columns, math.ceil(len(facets.parts) / facets.columns)])
        sides = (self.inner * (1 - _GUESS) if margins is None else self.inner - margins) / panels
        for _ in range(_MOST_TRIES):
            sides = np.floor(np.maximum(sides, SMALLEST_SIDE))
            width, height = (None if np.isnan(side) else int(side) for side in sides)
            if (width, height) in tried:
                break
            sized = replace(
                page, width=width or page.width, height=height or page.height, fitting=True
            )
            layout = lay_out(sized)
            tried[width, height] = self._merit(layout), sized
            spare = self.inner - layout.size
            spare[0] += math.floor(layout.slack) * (spare[0] >= 0)
            if (np.nan_to_num(np.abs(spare - panels)) <= panels).all():
                break
            # What a chart leaves of its room, as a map of a fixed shape does, is not to be won.
            used = np.where(spare < 0, np.fmin(sides, layout.sheet.size / panels), sides)
            sides = used + spare / panels
        return max(tried.values(), key=lambda option: option[0])[1]

    def holds(self, layout: Layout) -> bool:
        return not (layout.size > self.inner).any()

    def filled(self, layout: Layout, warns: bool = True) -> Layout:
        """The layout, padded to this size."""
        spare, sheet = np.nan_to_num(self.inner - layout.size), layout.sheet
        is_slight = (sheet.size < 0.3 * self.inner).all(where=~np.isnan(self.inner))
        is_cramped = sheet.canvases[0].is_map and sheet.size[0] < _LEAST_MAP * theme.text
        if warns and (spare.min() < 0 or is_slight or is_cramped):
            self._warn(layout, spare)
        return layout.grown([0, 0, *spare])

    def _merit(self, layout: Layout) -> tuple[float, float]:
        excess = np.nan_to_num(layout.size - self.inner).clip(0).sum()
        return -float(excess), float(layout.sheet.size.prod())

    def _warn(self, layout: Layout, spare: Floats) -> None:
        side = int(np.argmin(spare)) if spare.min() < 0 else int(self.width is None)
        asked, needed = (
            25.4 / PER_INCH * (own[side] + 2 * PADDING) for own in (self.inner, layout.size)
        )
        outcome = f"It takes {needed:.0f} mm" if spare.min() < 0 else "Little is left for the data"
        ways = ["shorten the names with mv.Scale(title=, labels=)", "draw fewer columns or panels"]
        ways += ["drop the legend with mv.Style(legend=None)"] * bool(layout.legends)
        ways += ["drop the notes with mv.Style(notes=False)"] * bool(layout.notes and side)
        warn(
            f"A {('width', 'height')[side]} of {asked:.0f} mm is too small for this chart, as text "
            f"never shrinks. {outcome}. Set a smaller mv.Style(font_size=), {', or '.join(ways)}."
        )
