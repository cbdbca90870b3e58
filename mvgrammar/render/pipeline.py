"""Drawing a figure: the one path that every chart takes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, each_warning_once
from mvgrammar.data.formats import share_text
from mvgrammar.data.weighted_base import base_notes
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layout.frame import LARGEST_SIDE, SMALLEST_SIDE
from mvgrammar.render.facets import Facets
from mvgrammar.render.figure import Chart, Figure, Page
from mvgrammar.render.finishing import finished
from mvgrammar.render.marginals import Marginals
from mvgrammar.render.paper import Paper
from mvgrammar.render.recipes import Change, Recipe
from mvgrammar.render.sampling import has_raster, sampled, with_selectable
from mvgrammar.render.subclasses import charted
from mvgrammar.scales.axes import thinning_notes
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.table_titles import TableTitles
from mvgrammar.settings.lengths import pixels_of
from mvgrammar.settings.style import LegendSide
from mvgrammar.settings.theme import Theme, drawing_in, theme
from mvgrammar.spec.canvas import Canvas, Drawn, Sheet
from mvgrammar.spec.compose import composed
from mvgrammar.spec.controls import Controls
from mvgrammar.spec.corners import cornered
from mvgrammar.spec.furniture import PADDING, Layout, furnished, legends_of
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.linking import Link
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.text import digest
from mvgrammar.spec.titles import Words

# A legend that takes more of a picture's width than this moves below it, as all do in a picture
# that is narrower than so many letters are high.
_MOST_FOR_LEGENDS, _NARROW = 0.15, 40


def render(figure: Figure[Chart], margins: Floats | None = None) -> Chart:
    """The figure as an Altair chart, which keeps it as its recipe."""
    with each_warning_once():
        renderer = Renderer(figure)
        return cast(Chart, renderer.chart(renderer.layout(margins=margins)))


def _redrawn(figure: Figure[Any], margins: Floats | None, change: Change) -> Any:
    changed = change(figure)
    # Finer rasters move nothing, and are slow to draw for each size that is tried.
    return render(changed, margins if changed.resolution != figure.resolution else None)


def _relinked(figure: Figure[Any], drawn_in: Theme, layout: Layout, link: Link) -> Any:
    """A link moves nothing, so the layout can stay, unless a raster needs another sample."""
    renderer = Renderer(replace(figure, link=link))
    renderer.theme = drawn_in
    return renderer.chart(layout)


def _drawn(figure: Figure[Any], page: Page) -> Sheet:
    """Each panel's layers run: their extents fix the frames, and then they draw."""
    assert figure.plan is not None
    plan = figure.plan(page)
    panels, coordinates = plan.panels, plan.coordinates
    marginals = Marginals(figure.tracks, panels)
    needs = [[*coordinates.extents(panel), *marginals.extents(panel)] for panel in panels]
    canvases = [
        marginals.around(panel, coordinates.canvas(panel, frame))
        for panel, frame in zip(panels, coordinates.frames(panels, needs), strict=True)
    ]
    if figure.tooltip == ():
        canvases = [replace(c, marks=list(map(_without_tooltip, c.marks))) for c in canvases]
    notes = [*page.scales.titles.notes, *plan.sheet.notes, *base_notes(figure.base)]
    sheet = replace(plan.sheet, canvases=canvases, notes=notes)
    if all(map(_names_its_colors, panels, canvases)):
        sheet = replace(sheet, named=panels[0].key)
    return with_selectable(sheet, panels)


def _without_tooltip(item: Drawn) -> Drawn:
    return item.changed(tooltip=()) if isinstance(item, Mark) else item


def _names_its_colors(panel: Panel, canvas: Canvas) -> bool:
    """Whether an axis lists every level that the panel is coloured by."""
    if (color := panel.color) is None or color.scale.legend:
        return False
    return any(
        column.name == color.name and axis.levels and not thinning_notes([axis])
        for column, axis in ((panel.x, canvas.x), (panel.y, canvas.y))
    )


class Renderer:
    """A figure's theme and scales, resolved once for however many layouts it takes to fit it."""

    def __init__(self, figure: Figure[Any]) -> None:
        self.figure = figure
        self.theme = Theme(figure.settings.style, figure.palette, figure.resolution, figure.screen)
        with drawing_in(self.theme):
            shares = {name: share_text(share) for name, share in figure.shares.items()}
        self.scales = Scales(
            figure.settings,
            figure.palette,
            shares,
            self.theme.italics,
            TableTitles(figure.columns, Paper.of(figure.width, None).room),
            figure.tooltip,
        )
        self.facets = None
        self._sheets: dict[tuple[int | None, int | None, bool], Sheet] = {}
        self._drafts: dict[tuple[object, ...], Sheet] = {}
        # The notes on labels that didn't fit, for which drafts keep room.
        self._left_out: list[str] = []
        if figure.facet is not None:
            if figure.split is None:
                raise DataError(
                    "A map that sliders move has one panel. Leave out facet=, or the slider."
                )
            sides = figure.split(self.scales, figure.facet.names)
            self.facets = Facets.of(figure.facet, sides, figure.screen)

    def layout(
        self,
        paper: Paper | None = None,
        shared: Mapping[str, bool] | None = None,
        left: float = 0,
        height: int | None = None,
        draft: bool = False,
        margins: Floats | None = None,
    ) -> Layout:
        """All its parts in their places. A `draft` has no labels, and gives no warning of its size.

        In a figure, it has at least the `left` margin, and leaves out the `shared` legends: those
        that are True are drawn just so elsewhere, and the others as part of a larger one.
        Knowing about how large its `margins` will be saves a try at fitting the paper.
        """
        lengths = self.figure.width, height or self.figure.height
        paper = Paper.of(*lengths) if paper is None else paper
        width, height = (
            None
            if length is None or isinstance(length, str) or side is not None
            else round(pixels_of(name, length, SMALLEST_SIDE, LARGEST_SIDE))
            for name, length, side in zip(
                ("width", "height"), lengths, (paper.width, paper.height), strict=True
            )
        )
        page = Page(self.scales, width, height, self.facets, added=self.figure.layers)
        lay_out = partial(self._laid_out, room=paper.room, shared=shared or {}, left=left)
        with drawing_in(self.theme):
            # If a note on the labels makes it too tall, the next drafts have that note.
            for _ in range(2):
                sized = paper.fitted(partial(lay_out, draft=True), page, margins) if paper else page
                layout = lay_out(sized, draft=draft)
                if paper.holds(layout) or paper.height is None or not self._left_out:
                    break
            layout = paper.filled(layout, warns=not draft) if paper else layout
        self.scales.check(self.figure.columns)
        return layout

    def _laid_out(
        self, page: Page, room: float | None, shared: Mapping[str, bool], left: float, draft: bool
    ) -> Layout:
        figure, sheet = self.figure, self._sheet(page, draft)
        side, every = self.theme.style.legend, legends_of(sheet)
        legends = [legend for legend in every if side and legend.identity not in shared]
        legends = [legend for legend in legends if legend.key is not sheet.named]
        inside = [] if isinstance(side, str) else cornered(legends, sheet)
        legends = [] if inside else legends
        if not isinstance(side, str):
            side = side_for(legends, room)
        layout = furnished(sheet, Words(figure.title, figure.caption), legends, side, room, left)
        if figure.tracks:
            # Vega makes no room for a curve outside the frame, so we claim it.
            layout = layout.grown(0)
        elsewhere = [legend for legend in every if shared.get(legend.identity)]
        return replace(layout, legends=[*layout.legends, *inside], elsewhere=elsewhere)

    def _sheet(self, page: Page, draft: bool) -> Sheet:
        """The finished canvases. A figure asks for the same draft many times."""
        figure, size = self.figure, (page.width, page.height, page.fitting)
        if draft and (size, *self._left_out) in self._drafts:
            return self._drafts[size, *self._left_out]
        if size not in self._sheets:
            self._sheets[size] = sampled(_drawn(figure, page), figure.link)
        sheet, self._left_out = finished(
            self._sheets[size], figure.zoom, self._left_out if draft else None
        )
        if self.facets is not None:
            sheet = self.facets.arranged(sheet)
        if draft:
            self._drafts[size, *self._left_out] = sheet
        return sheet

    def chart(self, layout: Layout) -> Any:
        figure, sheet, zoom = self.figure, layout.sheet, self.figure.zoom
        if zoom is not None:
            if zoom.channels != "xy" and sheet.canvases[0].is_map:
                raise DataError("A map keeps its distances true, so it zooms along both axes.")
            frames = [canvas.frame for canvas in sheet.canvases]
            zoom = replace(zoom, name=zoom.name or f"zoom_{digest(sheet.description, frames)}")
        with drawing_in(self.theme):
            properties, shared = composed(layout, zoom, figure.link)
        found, pick, shaded = sheet.selectable, shared.pick, has_raster(sheet)
        relink = partial(_relinked, figure, self.theme, layout)
        recipe = Recipe(
            partial(_redrawn, figure, layout.needed_margins),
            figure,
            self.theme.background,
            Paper.of(figure.width, figure.height),
            selectable=[replace(found, pick=pick.name if pick else None)] if found else [],
            relink=relink if found and not shaded else None,
            ranges=sheet.canvases[0].ranges,
            size=layout.size + 2 * PADDING,
            width=round(layout.size[0] + 2 * PADDING),
            controls=[Controls.of(shared, sheet, shaded)],
            pixelated=self.theme.pixelated,
            locales=[self.theme.style.locale],
        )
        return charted(properties, recipe)


def side_for(legends: Sequence[Legend], room: float | None) -> LegendSide:
    """Where legends go unless the style says."""
    widest = max((legend.size[0] for legend in legends), default=0)
    if room is not None and (widest > _MOST_FOR_LEGENDS * room or room < _NARROW * theme.text):
        return "bottom"
    return "right"
