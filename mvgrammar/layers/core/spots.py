"""A number's rows gathered at each spot of the other axis, for the layers that sum them up."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from mvgrammar.analysis.summaries.summarize import SUMMARIES, Summary, summaries
from mvgrammar.data.arrays import Floats, Ints, Json
from mvgrammar.data.errors import DataError, check_choice, quote
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.core.tooltips import group_entry, row_tooltip, value_texts
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.scales.columns import Scaled
from mvgrammar.spec.values import significant

_WIDEST_LANE = 64  # pixels


@dataclass(frozen=True, eq=False)
class Spots:
    """A spot is a group at one level, or at one value of x. Spots run along that axis.

    Each has its place `at` the `base` axis and its group's code. The `rows` that have a value are
    each in one spot, and their `values` are in the user's units. They may have `weights`.
    """

    panel: Panel
    base: Scaled
    number: Scaled
    at: Floats
    codes: Ints
    rows: Ints
    members: Ints
    values: Floats
    weights: Floats | None = None

    @classmethod
    def of(cls, panel: Panel) -> "Spots":
        return panel.once("spots", lambda: cls._gathered(panel, every=True))

    @classmethod
    def on_scale(cls, panel: Panel) -> Self:
        """Of the rows that the axis has a place for, as a distribution's shape is drawn there."""
        return cls._gathered(panel, every=False)

    @classmethod
    def _gathered(cls, panel: Panel, every: bool) -> Self:
        base, number = base_and_number(panel)
        values = number.shown(number.values)
        if every and number.transform.bends and panel.rows.has(number.name):
            # A mean on a log axis is still the mean of the numbers, zeros and all.
            values = panel.rows.column(number.name, "y").values
        given = panel.counts
        rows = np.flatnonzero(np.isfinite(base.values + values) & (given is None or given > 0))
        weights = None if given is None else given[rows]
        places, ranks = np.unique(base.values[rows], return_inverse=True)
        groups = panel.codes.max(initial=0) + 1
        keys, members = np.unique(ranks * groups + panel.codes[rows], return_inverse=True)
        at, codes = np.divmod(keys, groups)
        return cls(panel, base, number, places[at], codes, rows, members, values[rows], weights)

    def __len__(self) -> int:
        return len(self.at)

    @property
    def combines(self) -> bool:
        """Whether some spot has several rows."""
        return len(self) < len(self.rows)

    @property
    def upright(self) -> bool:
        return self.base is self.panel.x

    @property
    def first_rows(self) -> Ints:
        return self.rows[np.unique(self.members, return_index=True)[1]]

    @property
    def centers(self) -> Floats:
        """Their places, with the groups side by side in each level."""
        if self.base.kind != "category":
            return self.at
        return self.panel.lanes(self.base).center(self.at, self.codes)

    @cached_property
    def samples(self) -> list[Ints]:
        """Each spot's rows."""
        ends = np.bincount(self.members).cumsum()
        return np.split(self.rows[np.argsort(self.members, kind="stable")], ends)[:-1]

    def half_width(self, frame: Frame, whole_lane: bool) -> float:
        """How far a box or a violin may reach to each side of its centre."""
        widest = _WIDEST_LANE / abs(frame.unit[not self.upright])
        lane = self.panel.lanes(self.base).width
        return 0.44 * (lane if whole_lane else min(lane, widest))

    def group_by_group(self) -> Self:
        """In the order in which lines join them."""
        order = np.argsort(self.codes, kind="stable")
        members = np.argsort(order)[self.members]
        return replace(self, at=self.at[order], codes=self.codes[order], members=members)

    def summed_up(self, summary: Summary) -> Floats:
        return summaries(self.values, self.members, len(self), summary, self.weights)

    def scaled(self, values: Floats, frame: Frame) -> Floats:
        """Numbers as places. Those that a log scale can't place lie at its low end."""
        places = self.number.transform.forward(values)
        least = min(frame.y if self.upright else frame.x)
        return np.where(np.isnan(places) & (values <= 0), least, places)

    def place(self, base: Any, number: Any, base2: Any = None, number2: Any = None) -> Json:
        """A mark's positions, from places on the base axis and on the number's."""
        names = ("x", "y", "x2", "y2") if self.upright else ("y", "x", "y2", "x2")
        return dict(zip(names, (base, number, base2, number2), strict=True))

    def extent(self, values: Floats, room: Any = 0.0) -> Extent:
        """These numbers, one at each spot, with some pixels beyond them."""
        places = self.number.transform.forward(values)
        return (
            Extent(self.at, places, dy=room) if self.upright else Extent(places, self.at, dx=room)
        )

    def tooltip(self, statistics: dict[str, Floats]) -> list[tuple[Hashable, Any]]:
        panel = self.panel
        if panel.hover and not self.combines:
            return row_tooltip(panel, chosen=self.first_rows)
        return [
            (self.base.title, value_texts(self.base, self.at)),
            *group_entry(panel, self.codes),
            ("Rows", np.bincount(self.members)),
            *((name, self._readable(values)) for name, values in statistics.items()),
        ]

    def _readable(self, values: Floats) -> Any:
        if self.number.kind == "date":
            return value_texts(self.number, values)
        return significant(self.number.reading(values, self.at), 6)


def base_and_number(panel: Panel) -> tuple[Scaled, Scaled]:
    """The axis along which rows are gathered, and that of their values."""
    return (panel.y, panel.x) if panel.y.kind == "category" else (panel.x, panel.y)


@dataclass(frozen=True)
class Summarizing(Grouped):
    """A layer that draws one number for the rows of each spot."""

    summary: Summary = "mean"

    weighs = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("summary", self.summary, SUMMARIES)

    def spots(self, panel: Panel) -> Spots:
        spots = Spots.of(panel)
        if spots.number.kind != "number":
            raise DataError(
                f"{type(self).__name__} sums up numbers, and {quote(spots.number.name)} has dates. "
                "Put the dates on x."
            )
        return spots

    def title(self, panel: Panel) -> str | None:
        """What the axis of its numbers shows, if that is not the rows' own values."""
        spots = self.spots(panel)
        if not (spots.combines or (self.summary == "sum" and spots.weights is not None)):
            return None
        if (name := panel.scales["summary"].title) is None:
            name = "Total" if self.summary == "sum" else self.summary.capitalize()
        title = replace(spots.number, label=None).title
        return f"{name}{':' * bool(name and title.endswith('?'))} {title}".lstrip()

    def notes(self, panel: Panel) -> Drawing:
        """Say what was combined, unless the axis does."""
        if self.spots(panel).combines and self.title(panel) != self.spots(panel).number.title:
            yield f"{type(self).__name__}: {self.summary}s."
