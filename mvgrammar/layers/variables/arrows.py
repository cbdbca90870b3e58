"""Arrows."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mvgrammar.analysis.ordinations.results.space import CORRELATIONS, Vectors
from mvgrammar.data.arrays import Bools, Floats, Ints, Json
from mvgrammar.data.errors import DataError, check_number, check_whole, listing
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.arrowheads import arrowheads
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layers.core.tooltips import variable_tooltip
from mvgrammar.layers.variables.colors import variable_colors
from mvgrammar.layers.variables.edge_scale import edge_scale
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.layout.text import text_width
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import Color, theme
from mvgrammar.spec.marks import Mark, subset

MOST_ARROWS = 500
_ALL_UP_TO, _BEST_OF_MANY, _POINTS_UP_TO = 20, 15, 60


@dataclass(frozen=True)
class Arrows(Lined):
    """An arrow for each variable of a fit. Supplementary variables are dashed.

    All arrows are stretched by one factor to suit the rows, and the top and right edges show
    their own scale. Of more than 20 variables, the 15 best represented are drawn. A level of a
    category, or a species of a CCA, is a point at its own place and is not stretched. A
    supplementary variable's arrow doesn't depend on its units.

    Parameters
    ----------
    variables
        The variables to draw.
    top
        Draw only this many: those with the largest share of their variance on these axes.
    p_max
        Draw only the variables from `Ordination.add_variables` whose p-value on these axes, by
        `Ordination.test_variables`, is at most this.
    size
        The names' font size, in pixels or points.
    color, opacity, line_width, dash
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.biplot(mv.pca(iris), mv.Points(), mv.Arrows(top=2))
    """

    variables: Any = None
    _: KW_ONLY
    top: int | None = None
    p_max: float | None = None
    size: Length | None = None

    turns = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.top is not None:
            check_whole("top", self.top)
        if self.p_max is not None:
            check_number("p_max", self.p_max, 0.001, 1)

    def _font_size(self, panel: Panel) -> float:
        return theme.asked_size(self.size, theme.small if panel.compact else theme.text)

    def chosen(self, vectors: Vectors) -> tuple[Ints, list[str]]:
        """The variables to draw, and a note if that is not all of them."""
        added = vectors.supplementary | vectors.predictor
        asked, always = np.arange(len(vectors)), np.empty(0, dtype=np.intp)
        if self.variables is not None:
            asked = vectors.find(self.variables)
        elif self.top is None and self.p_max is None and added.sum() <= _BEST_OF_MANY:
            asked, always = np.flatnonzero(~added), np.flatnonzero(added)
        asked, notes = self._significant(vectors, asked)
        arrows = np.count_nonzero(~vectors.as_points[asked])
        crowded = self.variables is None and (arrows > _ALL_UP_TO or len(asked) > _POINTS_UP_TO)
        most = self.top or (_BEST_OF_MANY if crowded else len(asked))
        if min(most, len(asked)) > MOST_ARROWS:
            raise DataError(
                f"{min(most, len(asked)):,} arrows are past the limit of {MOST_ARROWS}. Choose "
                "fewer with top=, or draw a point for each with mv.Points(side='columns')."
            )
        if most < len(asked):
            kind = "Arrows" if arrows else "Points"
            notes.append(
                f"{kind}: the {numeral(most)} best represented of {numeral(len(asked))} variables."
            )
        chosen = np.concatenate([best_represented(vectors, asked)[:most], always])
        return np.sort(chosen), notes

    def _significant(self, vectors: Vectors, asked: Ints) -> tuple[Ints, list[str]]:
        if self.p_max is None:
            return asked, []
        if vectors.p_values is None:
            raise DataError(
                f"p_max={self.p_max} tests supplementary variables on a fit's components. Add some "
                "with fit.add_variables(frame) and, in a regression, pass components=(1, 2)."
            )
        p_values = vectors.p_values()[asked]
        if self.variables is not None and np.isnan(p_values).any():
            untested = listing(vectors.names[j] for j in asked[np.isnan(p_values)])
            raise DataError(f"p_max can't test {untested}. Draw it with another mv.Arrows.")
        passed, failed = asked[p_values <= self.p_max], asked[p_values > self.p_max]
        # The levels of one column share its test.
        others = list(dict.fromkeys(map(vectors.named, (vectors.sources[j] for j in failed))))
        told = ", ".join(others) if len(others) <= 5 else f"{numeral(len(others))} others"
        rest = f" Not drawn: {told}." if others else ""
        limit = numeral(self.p_max, "g")
        return passed, [f"Supplementary variables with p ≤ {limit} on these axes.{rest}"]

    def extent(self, panel: Panel) -> Iterable[Extent]:
        vectors = panel.variables(self)
        chosen, _ = self.chosen(vectors)
        x, y = _tips(panel, vectors, chosen)
        size = max(self._font_size(panel), theme.text)
        widths = np.array([text_width(text, size) for text in vectors.captions(chosen)])
        heading = np.arctan2(y - _tails(panel, y), x)
        room = np.clip(1.8 * np.cos(heading), -1, 1)
        yield Extent(0, _tails(panel, y))
        yield Extent(x, y, (room + np.sign(room)) * widths / 2, np.sin(heading) * 1.5 * size)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        vectors = panel.variables(self)
        chosen, notes = self.chosen(vectors)
        color = variable_colors(self, panel)
        points, chosen = chosen[vectors.as_points[chosen]], chosen[~vectors.as_points[chosen]]
        if len(points):
            yield from _points(panel, vectors, points, color, self._font_size(panel))
        added, predictor = vectors.supplementary[chosen], vectors.predictor[chosen]
        dashed = added if not vectors.supplementary.all() else np.zeros_like(added)
        looks: list[tuple[Bools, Json, Json]] = [
            (~dashed & ~predictor, {"color": color}, {}),
            (dashed, {"color": color, "strokeDash": [4, 3]}, {"fontStyle": "italic"}),
            (
                predictor,
                {"color": theme.ink if self.color is None else color, "strokeWidth": 2},
                {"fontWeight": "bold"},
            ),
        ]
        for flags, line, font in looks:
            line["color"], font["fontSize"] = (
                subset(line["color"], chosen[flags]),
                self._font_size(panel),
            )
            yield from _arrows(panel, frame, vectors, chosen[flags], line, font)
        if self is next(layer for layer in panel.layers if isinstance(layer, Arrows)):
            plain = color if isinstance(color, str | dict) else theme.ink
            yield from _lengths(panel, frame, vectors, plain)
        yield from notes
        if (dashed | predictor).any():
            usual = "Responses" if vectors.predictor.any() else "Variables"
            kinds = (
                (usual, "arrow"),
                ("Supplementary", "dashed arrow"),
                ("Predictors", "bold arrow"),
            )
            for (flags, line, _), (text, shape) in zip(looks, kinds, strict=True):
                yield from panel.scales.symbol(text, shape, line["color"]) if flags.any() else ()
        if dashed.any() and not vectors.outside.isdisjoint(chosen.tolist()):
            yield "Supplementary arrows are longer the more they correlate with the map."
        if predictor.any():
            yield "Predictors' arrows are correlations with the axes, not coefficients."


def best_represented(vectors: Vectors, among: Ints) -> Ints:
    """These variables, from the best shown to the worst; of equals, the longest first."""
    lengths = np.linalg.norm(vectors.coordinates[among], axis=1)
    return among[np.lexsort((-lengths, -vectors.quality[among].round(9)))]


def _is_strip(panel: Panel) -> bool:
    """In a strip only x is a component, and a variable's y is just its own line."""
    return panel.y.kind == "category"


def _tips(panel: Panel, vectors: Vectors, chosen: Ints) -> tuple[Floats, Floats]:
    x, y = vectors.stretched(_stretch(panel, vectors))[chosen].T
    return x, vectors.coordinates[chosen, 1] if _is_strip(panel) else y


def _tails(panel: Panel, y: Floats) -> Floats | float:
    return y if _is_strip(panel) else 0.0


def _arrows(
    panel: Panel, frame: Frame, vectors: Vectors, chosen: Ints, line: Json, font: Json
) -> Drawing:
    x, y = _tips(panel, vectors, chosen)
    across, up = x * frame.unit[0], (y - _tails(panel, y)) * frame.unit[1]
    heading = np.arctan2(across, up)
    shaft: Json = {"strokeWidth": 1.1} | line
    yield Mark("rule", x=0, y=_tails(panel, y), x2=x, y2=y, **shaft)
    tooltip = variable_tooltip(panel, vectors, chosen)
    yield arrowheads(x, y, across, up, shaft["strokeWidth"], color=line["color"], tooltip=tooltip)
    if _is_strip(panel):
        # A name keeps to its arrow's line: with no room at the tip, it stands behind the tail.
        tips, zero = (frame.to_pixels(at, y)[0] for at in (x, 0 * x))
        beyond, behind = np.where(
            across > 0, [frame.width - tips, zero], [tips, frame.width - zero]
        )
        widths = [text_width(text, font["fontSize"]) + 12 for text in vectors.captions(chosen)]
        flips = (beyond < widths) & (behind > beyond)
        x, heading = np.where(flips, 0, x), np.where(flips, -heading, heading)
    yield Mark(
        "label",
        x=x,
        y=y,
        x2=0,
        y2=_tails(panel, y),
        text=vectors.captions(chosen),
        color=line["color"],
        direction=heading - np.pi / 2,
        gap=3,
        priority=1 + vectors.quality[chosen],
        essential=True,
        **font,
    )


def _points(panel: Panel, vectors: Vectors, chosen: Ints, color: Any, size: float) -> Drawing:
    x, y = vectors.coordinates[chosen].T
    own: Json = {"x": x, "y": y, "color": subset(color, chosen)}
    tooltip = variable_tooltip(panel, vectors, chosen)
    yield Mark("point", shape="diamond", size=theme.scaled(70), tooltip=tooltip, **own)
    yield Mark(
        "label",
        text=vectors.captions(chosen),
        fontSize=size,
        priority=1 + vectors.quality[chosen],
        essential=len(chosen) <= _ALL_UP_TO,
        **own,
    )
    if not vectors.levels[chosen].all():
        yield from panel.scales.symbol("Responses' optima", "diamond", color)
    if (averaged := np.isin(chosen, list(vectors.averaged))).any():
        yield from panel.scales.symbol("Weighted averages", "diamond", color)
    if vectors.levels[chosen[~averaged]].any() and len(panel.all.x.values):
        yield from panel.scales.symbol("Levels' centroids", "diamond", color)


def arrows_in(layers: Iterable[Layer], vectors: Vectors) -> list[Ints]:
    """The variables that each `Arrows` among these layers draws."""
    return [layer.chosen(vectors)[0] for layer in layers if isinstance(layer, Arrows)]


def suited_stretch(rows: Floats, tips: Floats) -> float:
    """A round factor that takes the longest arrow most of the way across the rows."""
    longest = float(np.linalg.norm(tips, axis=1).max(initial=0))
    radii = np.linalg.norm(rows, axis=1)
    # A stray row shouldn't set the length, unless the others would then be a speck anyway.
    reach = max(float(np.nanquantile(radii, 0.95)) * 0.9, float(np.nanmax(radii)) * 0.55)
    if not (longest > 0 and reach > 0) or 0.8 < reach / longest < 1.25:
        return 1.0
    return float(f"{reach / longest:.2g}")


def _all_arrows(panel: Panel, vectors: Vectors) -> Ints:
    chosen = np.concatenate(arrows_in(panel.layers, vectors))
    return np.asarray(chosen[~vectors.as_points[chosen]])


def _stretch(panel: Panel, vectors: Vectors) -> float:
    """One factor for all of a panel's arrows."""

    def suit() -> float:
        chosen = _all_arrows(panel, vectors)
        axes = slice(1 if _is_strip(panel) else 2)
        rows = np.column_stack([panel.all.x.values, panel.all.y.values])
        return suited_stretch(rows[:, axes], vectors.coordinates[chosen, axes])

    return vectors.stretch or panel.all.once("stretch", suit)


def _lengths(panel: Panel, frame: Frame, vectors: Vectors, color: Color) -> Drawing:
    """How to read the arrows' lengths, unless the map's axes tell."""
    stretch, title = _stretch(panel, vectors), f"{vectors.title} (arrows)"
    outside = [j in vectors.outside for j in _all_arrows(panel, vectors).tolist()]
    if any(outside) and all(outside):
        stretch, title = stretch * vectors.full_length, f"{CORRELATIONS} (arrows)"
    elif any(outside):
        title = f"{vectors.title} (solid arrows)"
    if stretch != 1 and panel.compact:
        yield f"Arrows are drawn {numeral(stretch, '.3g')} times their length."
    elif stretch != 1:
        yield from edge_scale(
            frame,
            "x" if _is_strip(panel) else "xy",
            stretch,
            panel.scales["loading"].title or title,
            color,
        )
