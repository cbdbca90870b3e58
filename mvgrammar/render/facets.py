"""Facets: a panel for each level of a column, or for each pair of levels of two."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any, Literal, Self

import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.data.errors import DataError, check_choice, check_whole, quote
from mvgrammar.data.snapshots import copy_fields
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import line_height, text_height, told_apart, wrap
from mvgrammar.scales.columns import Scaled
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark

MOST_PANELS = 60
_NARROWEST_ON_SCREENS = 140


@dataclass(frozen=True)
class Facet:
    """How a chart splits into panels. Give it as ``facet=``, where a column's name alone also does.

    Panels share their scales and one legend. Statistics and labels are each panel's own.

    Parameters
    ----------
    by
        A column, or a list of two: that of the rows of panels, and that of the columns.
    wrap
        For one column, how many panels stand in a row.
    free
        ``"x"``, ``"y"`` or ``"xy"``: the axes on which each panel has its own range.
    context
        Whether a map shows the other panels' rows faintly behind its own.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), facet=mv.Facet("species", wrap=2, context=False))
    >>> chart = mv.plot(iris, x="petalLength", facet=mv.Facet("species", free="y"))
    """

    by: Any
    _: KW_ONLY
    wrap: int | None = None
    free: Literal["x", "y", "xy"] | None = None
    context: bool = True

    def __post_init__(self) -> None:
        copy_fields(self)
        check_choice("free", self.free, ("x", "y", "xy", None))
        check_choice("context", self.context, (True, False))
        if len(self.names) not in (1, 2) or (len(self.names) == 2 and self.by[0] == self.by[1]):
            raise DataError(f"facet={quote(self.by)} must name one column, or two different ones.")
        if self.wrap is not None:
            check_whole("wrap", self.wrap)
            if len(self.names) == 2:
                raise DataError("wrap is for one column. Two give the rows and the columns.")

    @property
    def names(self) -> list[Hashable]:
        return list(self.by) if isinstance(self.by, list) else [self.by]


def columns_for(panels: int) -> int:
    """How many panels stand in a row, unless the user says."""
    return panels if panels < 4 else math.ceil(math.sqrt(panels))


def most_abreast(screen: int | None) -> int:
    """How many panels a row may have before it wraps."""
    return MOST_PANELS if screen is None else max(screen // _NARROWEST_ON_SCREENS, 1)


def facet_of(given: Any, columns: Iterable[Hashable]) -> Facet | None:
    """The user's argument. A tuple is two columns, unless it is the name of one."""
    if given is None:
        return None
    facet = given if isinstance(given, Facet) else Facet(given)
    if isinstance(facet.by, tuple) and facet.by not in list(columns):
        return replace(facet, by=list(facet.by))
    return facet


@dataclass(frozen=True, eq=False)
class Facets:
    """The panels of a facet. Its `sides` have a value for each row, or each cell, of the chart."""

    facet: Facet
    sides: Sequence[Scaled]
    most: int = MOST_PANELS

    @classmethod
    def of(cls, facet: Facet, columns: Iterable[Scaled], screen: int | None = None) -> Self:
        facets = cls(facet, [column.in_use() for column in columns], most_abreast(screen))
        if (panels := math.prod(facets.shape)) > MOST_PANELS:
            raise DataError(
                f"facet={quote(facet.by)} makes {panels:,} panels, and no more than {MOST_PANELS} "
                "can be read. Bin numbers with pandas.qcut, lump rare levels, or filter the rows."
            )
        return facets

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(side.levels) for side in self.sides)

    @property
    def columns(self) -> int:
        last = self.shape[-1]
        if len(self.shape) == 2:
            return last
        return min(last, self.most, self.facet.wrap or columns_for(last))

    @property
    def abreast(self) -> float:
        """The most panels in a row, or in a column."""
        return max(self.columns, len(self.parts) / self.columns)

    @property
    def free(self) -> str:
        return self.facet.free or ""

    @cached_property
    def codes(self) -> Ints:
        """The panel of each row or cell."""
        return np.asarray(np.ravel_multi_index([side.codes for side in self.sides], self.shape))

    @cached_property
    def parts(self) -> list[Ints]:
        """The rows or cells of each panel, row by row."""
        sizes = np.bincount(self.codes, minlength=math.prod(self.shape))
        return np.split(np.argsort(self.codes, kind="stable"), sizes.cumsum()[:-1])

    @property
    def names(self) -> list[str]:
        return [", ".join(levels) for levels in product(*(side.levels for side in self.sides))]

    def arranged(self, sheet: Sheet) -> Sheet:
        """A sheet of a canvas for each panel, with axes on its edge, and headings."""
        if len(sheet.canvases) > len(self.parts):
            return self._stacked(sheet)
        canvases = [self._on_edge(k, canvas, sheet) for k, canvas in enumerate(sheet.canvases)]
        bare = replace(
            sheet, canvases=canvases, columns=self.columns, spacing=round(theme.scaled(10))
        )
        top, right = np.max([canvas.margins for canvas in canvases], axis=0)[[1, 2]]
        headed = replace(bare, canvases=self._headed(canvases, top, right))
        headed = replace(headed, flush=headed.gaps)
        titled = self._titled(headed, sheet.canvases[0])
        by = " and ".join(side.title for side in self.sides)
        return replace(headed, canvases=titled, description=f"{sheet.description} Panels by {by}.")

    def _stacked(self, sheet: Sheet) -> Sheet:
        """For a list of columns, a row of facets for each."""
        in_a_row = replace(self, facet=replace(self.facet, wrap=len(self.parts)), most=MOST_PANELS)
        rows = [in_a_row.arranged(replace(sheet, canvases=row)) for row in sheet.grid]
        whole = replace(rows[0], canvases=[c for row in rows for c in row.canvases], flush=None)
        return replace(whole, flush=(max(row.gaps[0] for row in rows), whole.gaps[1]))

    def _on_edge(self, place: int, canvas: Canvas, sheet: Sheet) -> Canvas:
        free = self.free + "".join(
            c for c in "xy" if len({each.axis(c).levels for each in sheet.canvases}) > 1
        )
        lowest, first = place + self.columns >= len(self.parts), place % self.columns == 0
        x, y = (
            replace(axis, title=None, drawn=axis.drawn and (outer or channel in free))
            for channel, axis, outer in (("x", canvas.x, lowest), ("y", canvas.y, first))
        )
        has_axes = canvas.x.drawn or canvas.y.drawn
        return replace(canvas, x=x, y=y, outlined=has_axes)

    def _headed(self, canvases: Sequence[Canvas], top: float, right: float) -> list[Canvas]:
        """Levels above the panels and, of two columns, the first's at their right."""
        *down, across = self.sides
        headed, first = [], canvases[0].frame
        tops = _headings(across.levels, first.width)
        rights = _headings(down[0].levels, first.height) if down else []
        for place, canvas in enumerate(canvases):
            frame, (row, column), marks = canvas.frame, divmod(place, self.columns), list[Mark]()
            if not (down and row):
                marks += _banded(tops[column if down else place], frame, "top", top)
            if down and column == self.columns - 1:
                marks += _banded(rights[row], frame, "right", right)
            headed.append(replace(canvas, marks=[*canvas.marks, *marks]))
        return headed

    def _titled(self, sheet: Sheet, model: Canvas) -> list[Canvas]:
        """Each axis's title once, and the titles of the facet's columns."""
        canvases, (width, height) = list(sheet.canvases), sheet.size
        (*down, across), first = self.sides, canvases[0]
        titles = [_heading(across.title, first.frame, "top", sheet.margins[1] + 2, width, False)]
        for side in down:
            out = width - first.frame.width + sheet.margins[2] + 2
            titles.append(_heading(side.title, first.frame, "right", out, height, False))
        widest_ticks = max(row[0].y.margins("y", row[0].frame)[0] for row in sheet.grid)
        style = first.y.style | {"minExtent": max(widest_ticks - 1, 0)}
        y = replace(first.y, title=model.y.title, span=height, style=style)
        canvases[0] = replace(first, marks=[*first.marks, *titles], y=y)
        last = len(canvases) - len(sheet.grid[-1])
        # The title goes below the whole row, whose panels and names may differ in height.
        depths = [c.frame.height + c.x.margins("x", c.frame)[3] for c in sheet.grid[-1]]
        x = replace(canvases[last].x, title=model.x.title, span=sheet.corners[-1, 2])
        if max(depths) > depths[0]:
            x = replace(
                x, style=x.style | {"minExtent": max(depths) - canvases[last].frame.height - 1}
            )
        canvases[last] = replace(canvases[last], x=x)
        return canvases


def _headings(levels: Sequence[str], length: float) -> list[str]:
    """Levels that two lines would cut to the same text are cut to what differs."""
    cut = [" ".join(wrap(level, length, theme.text, True, most=2)) for level in levels]
    if len(set(cut)) == len(cut):
        return list(levels)
    return told_apart(levels, cut, length, theme.text, True)


def _banded(text: str, frame: Frame, side: str, out: float) -> list[Mark]:
    """A panel's heading on a pale band, which sets it apart from the panel's own names."""
    heading = _heading(text, frame, side, out + 4)
    far = out + 6 + text_height(heading.properties["text"], theme.text)
    pixels = (
        ([0, frame.width], [-out - 2, -far])
        if side == "top"
        else ([frame.width + out + 2, frame.width + far], [0, frame.height])
    )
    (x, x2), (y, y2) = frame.to_data(*pixels)
    return [
        Mark("rect", x=x, y=y, x2=x2, y2=y2, color=theme.faint, opacity=0.45, pinned="xy"),
        heading,
    ]


def _heading(
    text: str, frame: Frame, side: str, out: float, span: float | None = None, bold: bool = True
) -> Mark:
    """Text along the top or the right of a frame, or of `span` pixels from its start."""
    length = span or (frame.width if side == "top" else frame.height)
    lines = wrap(text, length, theme.text, bold, most=2)
    out += line_height() * (len(lines) - 1)
    x, y = frame.to_data(
        *((length / 2, -out) if side == "top" else (frame.width + out, length / 2))
    )
    look: Json = {"fontWeight": "bold"} if bold else {"color": theme.muted}
    look |= {"baseline": "bottom", "lineHeight": line_height(), "pinned": "xy"}
    return Mark(
        "text", x=x, y=y, text="\n".join(lines), angle=None if side == "top" else 90, **look
    )
