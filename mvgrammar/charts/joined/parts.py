"""The parts of a figure. Each can be laid out in a given place."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Protocol, TypeAlias

import altair as alt
import numpy as np

from mvgrammar.charts.joined.plain import in_colors, plain_config
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import warn
from mvgrammar.layout.frame import SMALLEST_SIDE
from mvgrammar.layout.text import text_width
from mvgrammar.render.converter import scenegraph
from mvgrammar.render.figure import Figure
from mvgrammar.render.paper import Paper
from mvgrammar.render.pipeline import Renderer
from mvgrammar.render.subclasses import recipe_of
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import drawing_in, theme
from mvgrammar.spec.furniture import PADDING, Layout
from mvgrammar.spec.inline import whole_spec

# A chart grows by up to this factor to be as high as its neighbour.
_MOST_GROWTH = 2.5
# A frame's height to its width, and its fewest pixels, unless a neighbour is higher.
_USUAL_SHAPE, _LEAST_HEIGHT = 0.62, 130

Piece: TypeAlias = tuple[Any, Floats]


@dataclass(frozen=True)
class Slot:
    """What a part may take, in pixels; None for what it needs.

    Its frame starts at least `left` from its side, and is `frame_height` high if it can
    stretch to that.
    """

    width: int | None = None
    height: int | None = None
    left: float = 0
    frame_height: float | None = None


@dataclass(frozen=True, eq=False)
class Box:
    """A part as laid out. Its frame starts at the `inset`, from its left and top.

    `pieces` draws it with so many more pixels above its frame: each chart, with its frame's corner.
    One that is `rigid` has a shape of its own, and can shrink but not stretch.
    """

    size: Floats
    inset: Floats
    frame_height: float
    pieces: Callable[[int], list[Piece]]
    rigid: bool = False


class Part(Protocol):
    tag: str | None

    def box(self, slot: Slot, draft: bool = True) -> Box: ...


def tag_height() -> int:
    return math.ceil(theme.title + theme.scaled(3))


class Ours:
    """One of our charts, drawn again to fit. It leaves out the legends that are `shared`."""

    def __init__(self, chart: Any, figure: Figure[Any], tag: str | None) -> None:
        self.chart, self.tag, self.renderer = chart, tag, Renderer(figure)
        self.shared: dict[str, bool] = {}
        self._agreed: list[str] = []
        self.natural = self.renderer.layout(draft=True)

    def recolor(self, name: str, colors: dict[str, str]) -> None:
        figure, self._agreed = self.renderer.figure, [*self._agreed, *colors.values()]
        usual = Settings(scales={name: Scale(colors=colors)}).over(figure.usual)
        self.renderer = Renderer(replace(figure, usual=usual))
        # The chart's other columns keep clear of these colours.
        self.renderer.scales.paints.taken.update(self._agreed)
        self.natural = self.renderer.layout(draft=True)

    def box(self, slot: Slot, draft: bool = True) -> Box:
        renderer, titled = self.renderer, self.renderer.figure.title is not None
        if self.tag and titled:
            # The tag stands on the title's line, before it.
            tag = text_width(self.tag, theme.title, bold=True) + theme.scaled(8)
            slot = replace(slot, left=max(slot.left, tag))
        layout, head = self._layout(slot, draft=True), 0
        if self.tag and not titled and not _has_free_corner(layout):
            head = tag_height()
            slot = replace(slot, height=slot.height and slot.height - head)
        if (head and slot.height) or not draft:
            layout = self._layout(slot, draft)
        with drawing_in(renderer.theme):
            size, inset = np.array([layout.size, layout.outer[:2]]) + np.array([0, head])

        def pieces(above: int) -> list[Piece]:
            # Under a title, the room goes below it, so that the titles of a row stay level.
            chart = renderer.chart(layout.grown([0, above * titled, 0, 0]))
            self.chart = self.chart.carried_to(chart)
            return [(self.chart, inset + np.array([0, above]))]

        return Box(size, inset, layout.sheet.size[1], pieces, _is_rigid(layout))

    def _layout(self, slot: Slot, draft: bool) -> Layout:
        renderer, figure = self.renderer, self.renderer.figure
        paper = Paper.of(figure.width, figure.height)
        if slot.width is not None:
            paper = replace(paper, width=slot.width + 2 * PADDING)
        lay_out = partial(renderer.layout, shared=self.shared, left=slot.left)
        lay_out = partial(lay_out, margins=lay_out(draft=True).needed_margins)
        at_any_height, frame_height = lay_out(paper, draft=True), None
        if slot.height is not None:
            with drawing_in(renderer.theme):
                if not _is_rigid(at_any_height) or at_any_height.size[1] > slot.height:
                    paper = replace(paper, height=slot.height + 2 * PADDING)
        elif figure.height is None:
            frame_height = _frame_height(at_any_height, slot)
        return lay_out(paper, height=frame_height, draft=draft)


def _is_rigid(layout: Layout) -> bool:
    """Whether a chart is a map or a square matrix."""
    sheet, canvas = layout.sheet, layout.sheet.canvases[0]
    is_matrix = sheet.columns or not (canvas.x.drawn or canvas.y.drawn)
    is_square = abs(sheet.size[0] - sheet.size[1]) <= 2
    return bool((canvas.is_map and canvas.zooms != "x") or (is_matrix and is_square))


def _frame_height(layout: Layout, slot: Slot) -> int | None:
    """The height that a chart's frame should have instead of its own, if any."""
    sheet, canvas = layout.sheet, layout.sheet.canvases[0]
    if _is_rigid(layout) or sheet.columns or not (canvas.x.drawn or canvas.y.drawn):
        return None
    wide, high = sheet.size
    # Numbers along y need no height of their own, and a page has little to give.
    if slot.width is not None and canvas.y.drawn and not canvas.y.levels:
        high = min(high, max(_USUAL_SHAPE * wide, theme.scaled(_LEAST_HEIGHT)))
    if slot.frame_height and 1 < slot.frame_height / high <= _MOST_GROWTH:
        high = slot.frame_height
    return None if high == sheet.size[1] else round(high)


def _has_free_corner(layout: Layout) -> bool:
    """Whether a tag fits above the title of the y axis, and so needs no line of its own."""
    axis, height = layout.sheet.canvases[0].y, layout.sheet.canvases[0].frame.height
    if not (axis.drawn and axis.title) or theme.style.legend in ("left", "top"):
        return False
    return text_width(axis.title, theme.heading) < (axis.span or height) - 2 * tag_height()


def agree_on_colors(parts: Sequence["Ours | Other"], settings: Settings) -> None:
    """Give a level one colour in all the charts: its colour where the column has most levels."""
    charts, palettes = [part for part in parts if isinstance(part, Ours)], {}
    for name in dict.fromkeys(name for own in charts for name in own.renderer.scales.palettes):
        colored = [own for own in charts if name in own.renderer.scales.palettes]
        agreed: dict[str, str] = {}
        for own in sorted(colored, key=lambda own: -len(own.renderer.scales.palettes[name])):
            if any(
                color != agreed[level] if level in agreed else color in agreed.values()
                for level, color in own.renderer.scales.palettes[name].items()
            ):
                own.recolor(name, dict(agreed))
            agreed |= own.renderer.scales.palettes[name]
        palettes[name] = agreed
    for part in parts:
        if isinstance(part, Other) and recipe_of(part.chart) is None:
            part.chart = in_colors(part.chart, palettes, settings)


@dataclass(eq=False)
class Other:
    """Any other chart. The exporter measures it."""

    chart: Any
    tag: str | None
    _fitted: dict[Slot, tuple[Any, Floats, Floats]] = field(default_factory=dict)

    def box(self, slot: Slot, draft: bool = True) -> Box:
        head = tag_height() if self.tag else 0
        if slot not in self._fitted:
            self._fitted[slot] = self._fit(slot, head)
        chart, size, inset = self._fitted[slot]
        left = 0 if _is_for_screen(chart) else slot.left
        shift = np.array([max(round(left - inset[0]), 0), head])
        size, inset = size + shift, inset + shift
        for side, room, word in ((0, slot.width, "wide"), (1, slot.height, "tall")):
            if room is not None and size[side] > room and not draft:
                warn(
                    f"{f'Chart {self.tag}' if self.tag else 'A chart'} is too {word} for its place "
                    "in the figure. Make it smaller, or give it more of the figure."
                )
        is_single = isinstance(chart, alt.Chart | alt.LayerChart)
        frame_height = chart.height if is_single and isinstance(chart.height, int) else 0
        return Box(size, inset, frame_height, lambda above: [(chart, inset + np.array([0, above]))])

    def _fit(self, slot: Slot, head: int) -> tuple[Any, Floats, Floats]:
        chart, (size, inset) = self.chart, _measured(self.chart)
        is_single = isinstance(chart, alt.Chart | alt.LayerChart)
        width, height = (slot.width or 0) / 2, (slot.height or 0) / 2
        for _ in range(5 if slot.width and _is_resizable(chart) else 0):
            chart = self.chart.properties(width=round(width))
            if is_single and (slot.height or chart.height is alt.Undefined):
                chart = chart.properties(height=round(height or slot.frame_height or 0.75 * width))
            size, inset = _measured(chart)
            spare = (slot.width or 0) - size[0] - max(slot.left - inset[0], 0)
            below = slot.height - head - size[1] if slot.height and is_single else 0
            if 0 <= spare < 3 and 0 <= below < 3:
                break
            panels = 1 if is_single else size[0] / width
            width = max(math.floor(width + spare / panels), SMALLEST_SIDE)
            height = height and max(math.floor(height + below), SMALLEST_SIDE)
        return chart, size, inset


def _is_resizable(chart: Any) -> bool:
    is_known = isinstance(chart, alt.Chart | alt.LayerChart) or recipe_of(chart) is not None
    return is_known and not _is_for_screen(chart)


def _is_for_screen(chart: Any) -> bool:
    """Charts that were linked for a screen fill their place already."""
    recipe = recipe_of(chart)
    return bool(recipe and recipe.figure and recipe.figure.screen)


def _measured(chart: Any) -> tuple[Floats, Floats]:
    """A chart's size, and where its frame starts."""
    spec = whole_spec(alt.VConcatChart(vconcat=[chart]))
    spec["config"] = spec.get("config", {}) | plain_config()
    scene = scenegraph(spec)
    return np.array([scene["width"], scene["height"]]) - 2.0 * PADDING, np.array(
        scene["origin"]
    ) - 1.0 * PADDING
