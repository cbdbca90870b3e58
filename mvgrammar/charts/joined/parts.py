"""The parts of a figure. Each can be laid out in a given width, with its frame at a given inset."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol

import altair as alt
import numpy as np

from mvgrammar.charts.joined.plain import in_colors, plain_config
from mvgrammar.data.arrays import Floats, Json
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
from mvgrammar.spec.compose import KEYED
from mvgrammar.spec.furniture import PADDING, Layout
from mvgrammar.spec.inline import whole_spec
from mvgrammar.spec.titles import Title

# A chart grows by up to this factor to be as high as its neighbour.
_MOST_GROWTH = 1.4


@dataclass(frozen=True, eq=False)
class Box:
    """A part as laid out. Its frame starts at the `inset`, from its left and top, and is so `deep`.

    `chart` draws it with so many more pixels above it, and without the `lead` pixels at its left.
    Vega lines up the frames of a row, and those of the first column, by itself.
    """

    size: Floats
    inset: Floats
    deep: float
    chart: Callable[[int], Any]
    lead: int = 0


class Part(Protocol):
    def box(self, room: int | None, left: float = 0, deep: float | None = None) -> Box: ...


class Ours:
    """One of our charts, drawn again to fit. It leaves out the legends that are `shared`."""

    def __init__(self, chart: Any, figure: Figure[Any], tag: str | None) -> None:
        self.chart, self.tag, self.renderer = chart, tag, Renderer(figure)
        self.shared: Collection[str] = ()
        self._agreed: list[str] = []
        self.natural = self.renderer.layout()

    def recolor(self, name: str, colors: dict[str, str]) -> None:
        figure, self._agreed = self.renderer.figure, [*self._agreed, *colors.values()]
        usual = Settings(scales={name: Scale(colors=colors)}).over(figure.usual)
        self.renderer = Renderer(replace(figure, usual=usual))
        # The chart's other columns keep clear of these colours.
        self.renderer.scales.paints.taken.update(self._agreed)
        self.natural = self.renderer.layout()

    def box(self, room: int | None, left: float = 0, deep: float | None = None) -> Box:
        renderer, figure = self.renderer, self.renderer.figure
        # The tag stands on the title's line, before it.
        if self.tag and figure.title is not None:
            left = max(left, text_width(self.tag, theme.title, bold=True) + 8)
        paper = Paper.of(figure.width, figure.height)
        if room is not None:
            paper = replace(paper, width=room + 2 * PADDING)
        layout = renderer.layout(paper, self.shared, left)
        grows = deep and figure.height is None and layout.sheet.columns is None
        if deep and grows and 1 < deep / layout.sheet.size[1] <= _MOST_GROWTH:
            layout = renderer.layout(paper, self.shared, left, height=round(deep))
        head = math.ceil(theme.title) + 4 if self.tag and figure.title is None else 0
        with drawing_in(renderer.theme):
            size, inset = layout.size + np.array([0, head]), layout.outer[:2] + np.array([0, head])
        return Box(size, inset, layout.sheet.size[1], partial(self._drawn, layout, head))

    def _drawn(self, layout: Layout, head: int, above: int) -> Any:
        # Under a title, the room goes below it, so that the titles of a row stay level.
        chart = self.renderer.chart(layout.grown([0, head + above, 0, 0]))
        return tagged(self.chart.carried_to(chart), self.tag, -theme.title)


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

    def box(self, room: int | None, left: float = 0, deep: float | None = None) -> Box:
        chart, (size, inset) = self.chart, _measured(self.chart)
        width = float(room or 0) / 2
        for _ in range(5 if room and _is_resizable(chart) else 0):
            chart = self.chart.properties(width=round(width))
            if isinstance(chart, alt.Chart | alt.LayerChart) and chart.height is alt.Undefined:
                chart = chart.properties(height=round(deep or 0.75 * width))
            size, inset = _measured(chart)
            spare = float(room or 0) - size[0] - max(left - inset[0], 0)
            if 0 <= spare < 3:
                break
            panels = 1 if isinstance(chart, alt.Chart | alt.LayerChart) else size[0] / width
            width = max(math.floor(width + spare / panels), SMALLEST_SIDE)
        before = max(round(left - inset[0]), 0)
        if room is not None and size[0] + before > room:
            warn(
                f"{f'Chart {self.tag}' if self.tag else 'A chart'} is too wide for its place in "
                "the figure. Make it narrower, or give the figure fewer columns."
            )
        after = 0 if room is None else max(room - int(size[0]) - before, 0)
        head = math.ceil(theme.title) + 2 if self.tag else 0
        size, inset = size + np.array([before + after, head]), inset + np.array([before, head])
        return Box(
            size, inset, 0, partial(self._drawn, chart, before, after), before * (not self.tag)
        )

    def _drawn(self, chart: Any, before: int, after: int, above: int) -> Any:
        return tagged(joined("hconcat", [chart, *blank(after)], 0), self.tag, 2 + above, -before)


def _is_resizable(chart: Any) -> bool:
    return isinstance(chart, alt.Chart | alt.LayerChart) or recipe_of(chart) is not None


def _measured(chart: Any) -> tuple[Floats, Floats]:
    """A chart's size, and where its frame starts."""
    spec = whole_spec(alt.VConcatChart(vconcat=[chart]))
    spec["config"] = spec.get("config", {}) | plain_config()
    scene = scenegraph(spec)
    return np.array([scene["width"], scene["height"]]) - 2.0 * PADDING, np.array(
        scene["origin"]
    ) - 1.0 * PADDING


def joined(key: str, charts: list[Any], spacing: int) -> Any:
    """Charts side by side, or one below another, each with its own legends."""
    if len(charts) == 1:
        return charts[0]
    kind: Any = alt.HConcatChart if key == "hconcat" else alt.VConcatChart
    resolve = {"scale": dict.fromkeys(KEYED, "independent")}
    return kind(**{key: charts}, spacing=spacing, resolve=resolve)


def blank(width: int) -> list[Any]:
    """An empty chart that takes this much room, if that is any."""
    size: Json = {"width": width, "height": 0, "view": {"stroke": None}}
    return [alt.Chart({"values": []}, mark="point", **size)] * bool(width)


def tagged(chart: Any, tag: str | None, offset: float, dx: float = 0) -> Any:
    if tag is None:
        return chart
    return alt.VConcatChart(
        vconcat=[chart], title=Title((tag,)).spec | {"frame": "bounds", "offset": offset, "dx": dx}
    )
