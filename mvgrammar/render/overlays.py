"""Another chart over one of ours, for ``a + b``."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from altair.utils import parse_shorthand

from mvgrammar.data.errors import DataError, count, warn
from mvgrammar.data.tables import as_frame
from mvgrammar.layers.core.drawing import detached, draw, extents
from mvgrammar.layers.core.protocol import Drawing, Layer, Panel
from mvgrammar.layout.frame import Extent, Frame
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.spec.axes import CHANNELS


def overlaid(under: Figure[Any], over: Figure[Any]) -> Figure[Any]:
    """Both in one frame. The first one's size, title and style hold, where it has them."""
    assert under.plan is not None
    asked = {
        name: getattr(over if getattr(under, name) is None else under, name)
        for name in ("width", "height", "title", "palette", "zoom")
    }
    return replace(
        under,
        plan=partial(_plan, under.plan, under.layers, over),
        columns={
            n: under.columns.get(n) or over.columns.get(n) for n in (*under.columns, *over.columns)
        },
        caption=(*under.caption, *over.caption),
        split=None,
        layers=(),
        tracks=[*under.tracks, *over.tracks],
        own=under.own.over(over.own),
        **asked,
    )


def _plan(
    under: Callable[[Page], Plan], layers: tuple[Layer, ...], over: Figure[Any], page: Page
) -> Plan:
    assert over.plan is not None
    second = over.plan(replace(page, added=over.layers))
    first = under(replace(page, added=(*layers, _Overlay(second.panels[0]), *page.added)))
    a, b = first.sheet, second.sheet
    sheet = replace(
        a,
        description=f"{a.description} {b.description}",
        notes=[*a.notes, *b.notes],
        keys=[*a.keys, *b.keys],
        pick=a.pick or b.pick,
    )
    return replace(first, sheet=sheet)


@dataclass(frozen=True, eq=False)
class _Overlay(Layer):
    """All the layers of another chart's panel, on that panel's rows."""

    other: Panel

    of_rows = True

    def extent(self, panel: Panel) -> Iterable[Extent]:
        for channel in CHANNELS:
            a, b = (getattr(each, channel) for each in (panel, self.other))
            if (a.kind, a.levels, a.transform) != (b.kind, b.levels, b.transform):
                raise DataError(
                    f"These charts have different {channel} axes, so + can't overlay them. "
                    "Use | or &."
                )
        return extents(self.other)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        drawn = draw(self.other, frame)
        return (
            drawn if np.array_equal(panel.rows.kept, self.other.rows.kept) else map(detached, drawn)
        )


def warn_of_unseen(chart: Any, ranges: Mapping[str, Sequence[float]]) -> None:
    """Warn if a plain Altair chart has rows beyond the ranges of the axes that it is laid over."""
    for part in chart.layer if isinstance(chart, alt.LayerChart) else ():
        if isinstance(part, alt.Chart) and part.data is alt.Undefined:
            part = part.properties(data=chart.data)
        warn_of_unseen(part, ranges)
    if not isinstance(chart, alt.Chart) or chart.encoding is alt.Undefined:
        return
    data = chart.data._kwds if isinstance(chart.data, alt.SchemaBase) else chart.data
    if isinstance(data, dict):
        data = pd.DataFrame(data["values"]) if isinstance(data.get("values"), list) else None
    if (
        data is None
        or data is alt.Undefined
        or isinstance(data, str)
        or chart.transform is not alt.Undefined
    ):
        return
    table = as_frame(data)
    outside = np.zeros(len(table), dtype=bool)
    for channel, ends in ranges.items():
        if (name := _plain_field(chart.encoding[channel])) in table and table[
            name
        ].dtype.kind in "iuf":
            values = table[name].to_numpy(float, na_value=np.nan)
            outside |= (values < min(ends)) | (values > max(ends))
    if outside.any():
        warn(
            f"The Altair chart has {count(int(outside.sum()), 'row')} outside the frame, which "
            "doesn't grow for it. Add mv.Points(data=...) instead, or set mv.Scale(limits=)."
        )


def _plain_field(channel: Any) -> str | None:
    """The column that a channel draws as it is, on the shared scale."""
    given = channel if isinstance(channel, dict) else getattr(channel, "_kwds", {})
    given = {name: value for name, value in given.items() if value is not alt.Undefined}
    given |= parse_shorthand(given.pop("shorthand", "") or "")
    is_plain = (
        not given.keys() & {"aggregate", "bin", "timeUnit"} and given.get("scale", 1) is not None
    )
    return given.get("field") if is_plain else None
