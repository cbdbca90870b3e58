"""Error bars and ribbons."""

from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from mvgrammar.analysis.summaries.summarize import SPREADS, Spread, intervals
from mvgrammar.data.arrays import Floats, Json
from mvgrammar.data.errors import DataError, check_choice, check_level, quote, warn
from mvgrammar.data.formats import numeral
from mvgrammar.data.text import text_of
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Filled
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.spots import Spots, Summarizing, base_and_number
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.rows.points import Points
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.places import located
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Looks, Mark, Tooltip

_WIDEST_CAP = 5  # pixels to each side


@dataclass(frozen=True)
class Intervals(Grouped, Filled):
    """Error bars at the levels of a category, and a ribbon along numbers or dates.

    Parameters
    ----------
    of
        Around each group's mean: its confidence interval, ``"ci"``, from Student's t; or one
        standard error, ``"se"``, or one standard deviation, ``"sd"``, to each side. `summarize`
        gives the same numbers, also with the chart's `weights`.
    level
        The confidence level.
    low, high
        Two columns with the ends, in place of those.
    color, opacity, line_width, dash, fill, by, only, data
        See `StyledLayer`.

    Examples
    --------
    >>> chart = mv.plot(iris, mv.Bars(), mv.Intervals("se"), x="species", y="sepalWidth")
    """

    of: Spread = "ci"
    _: KW_ONLY
    level: float = 0.95
    low: Hashable | None = None
    high: Hashable | None = None

    kinds = ("numbers", "mixed", "track")
    weighs = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("of", self.of, SPREADS)
        check_level(self.level)
        if (self.low is None) != (self.high is None):
            raise DataError("low and high name the columns of the two ends. Give both, or neither.")
        if self.low is not None and (self.of, self.level) != ("ci", 0.95):
            raise DataError("low and high give the ends, so of and level can't. Leave those out.")
        if self.of != "ci" and self.level != 0.95:
            raise DataError(f"level is for of='ci', not {quote(self.of)}. Leave it out.")

    def _ends(self, panel: Panel) -> tuple[Spots, Floats, Floats]:
        """The spots, and their intervals' ends in the user's units."""
        if self.low is None:
            spots = Spots.of(panel).group_by_group()
            if spots.number.kind != "number":
                raise DataError("Intervals are of numbers, not dates. Put the dates on x.")
            sample = spots.values, spots.members, len(spots)
            low, high = intervals(*sample, self.of, self.level, spots.weights)
            return spots, low, high
        base, number = base_and_number(panel)
        plain = replace(number, scale=Scale())
        low, high = (
            located(plain, panel.rows.series(getattr(self, end), end), end).values
            for end in ("low", "high")
        )
        if (low > high).any():
            raise DataError(f"low={quote(self.low)} is above high={quote(self.high)} in some rows.")
        rows = np.flatnonzero(np.isfinite(base.values + low + high))
        rows = rows[np.lexsort([base.values[rows], panel.codes[rows]])]
        at, members = base.values[rows], np.arange(len(rows))
        spots = Spots(
            panel, base, number, at, panel.codes[rows], rows, members, (low + high)[rows] / 2
        )
        return spots, low[rows], high[rows]

    def extent(self, panel: Panel) -> Iterable[Extent]:
        for layer in panel.layers:
            if isinstance(layer, Bars) and layer.position in ("stack", "fill") and panel.grouped:
                raise DataError("Intervals can't stand on stacked bars. Use position='dodge'.")
            if (
                isinstance(layer, Summarizing)
                and layer.summary != "mean"
                and self.low is None
                and Spots.of(panel).combines
            ):
                warn(
                    f"Intervals are around the mean, and {type(layer).__name__} shows the "
                    f"{layer.summary}. Give Intervals your own low= and high=."
                )
        if self.low is None and not Spots.of(panel.all).combines:
            raise DataError(
                f"Intervals needs several rows at each {base_and_number(panel)[0].title}, and each "
                "has one. Name the columns of the ends with low= and high=, or use mv.Smooth."
            )
        spots, low, high = self._ends(panel)
        yield from map(spots.extent, (low, high, spots.summed_up("mean")))

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        spots, low, high = self._ends(panel)
        tooltip = spots.tooltip({"Low": low, "High": high}) if not panel.hover else ()
        ends = spots.scaled(low, frame), spots.scaled(high, frame)
        if spots.base.kind == "category":
            yield from self._bars(spots, *ends, frame, tooltip)
        else:
            color = panel.paint(spots.codes)
            look: Json = {"color": color, "detail": spots.codes, "fillOpacity": 0.2}
            yield Mark("area", x=spots.at, y=ends[0], y2=ends[1], role="backdrop", **look)
            # A ribbon needs two spots in a row, so one alone gets a bar.
            known = np.pad(np.isfinite(low), 1)
            joined = np.pad(np.diff(spots.codes) == 0, 1)
            lone = known[1:-1] & ~(known[:-2] & joined[:-1]) & ~(known[2:] & joined[1:])
            yield Mark(
                "rule", color=color, **spots.place(spots.at, ends[0], spots.at, ends[1])
            ).take(lone)
        if self.low is None:
            meaning = {
                "ci": f"{numeral(self.level * 100, 'g')}% confidence intervals of the mean",
                "se": "mean ± standard error",
                "sd": "mean ± standard deviation",
            }
            yield f"{'Error bars' if spots.base.levels else 'Ribbons'}: {meaning[self.of]}."
            if np.isnan(low).any():
                yield "A single row has no interval."
        elif len(spots) < len(panel.rows):
            yield f"Rows with no {text_of(self.low)} or {text_of(self.high)} have no interval."

    def _bars(
        self, spots: Spots, low: Floats, high: Floats, frame: Frame, tooltip: Tooltip
    ) -> Drawing:
        panel, at, known = spots.panel, spots.centers, np.isfinite(low)
        # Over bars or points of its own colour, an interval would be lost.
        on_top = panel.has(Bars) or (panel.has(Points) and self.low is None)
        color = panel.paint(spots.codes)
        if on_top and self.color is None:
            color = Looks(theme.ink, getattr(color, "keyed", {}))
        cap = min(
            0.25 * panel.lanes(spots.base).width,
            theme.scaled(_WIDEST_CAP) / abs(frame.unit[not spots.upright]),
        )
        look: Json = {"color": color, "strokeWidth": 1.3}
        yield Mark("rule", tooltip=tooltip, **spots.place(at, low, at, high), **look).take(known)
        for end in (low, high):
            yield Mark("rule", **spots.place(at - cap, end, at + cap, end), **look).take(known)
        if self.low is None and not panel.has(Summarizing):
            means = spots.summed_up("mean")
            place = spots.place(at, spots.number.transform.forward(means))
            yield Mark(
                "point",
                color=color,
                size=theme.area(40),
                tooltip=spots.tooltip({"Mean": means}),
                **place,
            )
