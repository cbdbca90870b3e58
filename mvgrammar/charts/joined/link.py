"""Charts of one table that select rows together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any, cast

import altair as alt
import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from mvgrammar.data.arrays import Json, Table
from mvgrammar.data.errors import DataError, check_whole, count, quote
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of
from mvgrammar.layout.frame import LARGEST_SIDE, Frame
from mvgrammar.render.figure import Figure
from mvgrammar.render.options import Options
from mvgrammar.render.screens import abreast, narrowed, row_width, share_of, width_of
from mvgrammar.render.sharing import (
    Joined,
    check_charts,
    following,
    selectable_in,
    together,
    with_link,
)
from mvgrammar.render.subclasses import redrawn
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.spec.compose import concatenated, ground, nothing
from mvgrammar.spec.furniture import footnote, small_print
from mvgrammar.spec.inline import inner_spec
from mvgrammar.spec.linking import BRUSH, Link
from mvgrammar.spec.selections import AXIS, Brush

_SELECTION = "selection"
# Pixels. A caption starts where the frames do, after their axes.
_CAPTION_WIDTH, _INDENT, _APART = 480, 70, 24


def link(
    *charts: alt.TopLevelMixin,
    columns: int | None = None,
    title: Any = None,
    subtitle: str | None = None,
    caption: str | None = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.VConcatChart:
    """Set charts of one table side by side, so that rows dragged over in one light up in all.

    Rows are matched by their position in the table, also where a fit has left some out.

    Parameters
    ----------
    *charts
        Biplots of one or two components, plots, pairs matrices, parallel coordinates and heatmaps,
        all of one table.
    columns
        How many charts stand in a line. By default up to three, and two if there are more.
    title, subtitle, caption
        Text above and below. The title may be a list of lines, or an ``altair.Title``.
    scales, style
        For all the charts, where their own arguments are silent.

    Returns
    -------
    altair.VConcatChart
        Its selection is named ``brush``. See `selected_rows` for reading it in a notebook.

    Examples
    --------
    >>> chart = mv.link(mv.biplot(mv.pca(iris)), mv.pairs(iris, ["sepalLength", "sepalWidth"]))
    """
    check_charts("link", charts)
    if columns is None:
        columns = len(charts) if len(charts) <= 3 else 2
    check_whole("columns", columns)
    whole: Figure[Any] = Figure(None).asked(
        Options(title=title, subtitle=subtitle, caption=caption, scales=scales, style=style)
    )
    return cast(alt.VConcatChart, together(partial(_join, int(columns)), whole, charts))


def _join(columns: int, whole: Figure[Any], given: Sequence[Any]) -> Joined:
    """A width or a height, from Altair's `properties`, is each chart's."""
    charts = [following(whole, chart) for chart in given]
    sides = {name: side for name in ("width", "height") if (side := getattr(whole, name))}
    if whole.screen is not None:
        columns, sides = abreast(min(columns, len(charts)), whole.screen), {}
        charts = [narrowed(chart, share_of(whole.screen, columns, _APART)) for chart in charts]
    if any(isinstance(side, str) for side in sides.values()):
        raise DataError("To give linked charts a size on paper, use mv.figure(linked, width=...).")
    sized = [redrawn(chart, partial(replace, **sides)) for chart in charts] if sides else charts
    link = whole.link or _link_of(sized)
    linked = [with_link(chart, link) for chart in sized]
    specs = list(map(_inlined, linked))
    lifted = (param for chart in sized for param in chart._get("params", []))
    descriptions = ["Linked charts.", *(spec.get("description", "") for spec in specs)]
    if whole.screen is not None:
        specs = [{"hconcat": [inner_spec(nothing()), spec], "spacing": 0} for spec in specs]
    rows = [concatenated(specs, columns=columns, spacing=_APART)]
    widths = [max(map(width_of, sized[k::columns])) for k in range(min(columns, len(sized)))]
    room = min(_CAPTION_WIDTH, (whole.screen or LARGEST_SIDE) - _INDENT)
    if caption := small_print((), whole.caption, room):
        frame = Frame.of_pixels(room, 1)
        rows.append(ground([footnote(caption, frame, 0, 0)], (), (), frame))
    properties: Json = {
        "description": " ".join(descriptions),
        "params": [*(param for param in lifted if param.name != _SELECTION), _mirror(link)],
        "vconcat": rows,
    }
    if title := whole.title:
        properties["title"] = (title if whole.screen is None else title.wrapped(room)).spec
    return Joined(properties, linked, row_width(widths, _APART), selectable=link.charts)


def _link_of(charts: list[Any]) -> Link:
    found = [selectable_in(chart) for chart in charts]
    if not all(found):
        raise DataError(
            f"Chart {found.index([]) + 1} draws no rows that a brush could light. Link biplots of "
            "one or two components, plots, pairs, parallel coordinates and heatmaps, of a table "
            "in memory. Add other charts with | or &."
        )
    link = Link([each for some in found for each in some])
    for pair in combinations({id(each.table): each.table for each in link.charts}.values(), 2):
        _check_same_rows(*pair)
    return link


def _check_same_rows(first: pd.DataFrame, second: pd.DataFrame) -> None:
    """Rows are matched by position, so two tables must agree on what is at each.

    One may hold other columns, or the same numbers in other units. So numbers, and an index that
    only counts, tell tables apart only if one has lost rows.
    """
    uneven, shared = len(first) != len(second), min(len(first), len(second))
    a, b = (
        dict((table if uneven else table.select_dtypes(exclude="number")).iloc[:shared].items())
        for table in (first, second)
    )
    pairs = [(a[name], b[name]) for name in a if name in b]
    if first.index.names == second.index.names:
        pairs.insert(0, (first.index[:shared].to_series(), second.index[:shared].to_series()))
    for x, y in pairs:
        numbers = is_numeric_dtype(x), is_numeric_dtype(y)
        if any(numbers) and not (uneven and all(numbers)):
            continue
        known = np.flatnonzero(x.notna().to_numpy() & y.notna().to_numpy())
        differ = known[x.to_numpy(object)[known] != y.to_numpy(object)[known]]
        # Names of several parts may have a missing one, which equals nothing.
        for at in (at for at in differ if text_of(x.iloc[at]) != text_of(y.iloc[at])):
            raise DataError(
                f"These charts are of different tables: the row at position {at} has "
                f"{quote(x.iloc[at])} in one and {quote(y.iloc[at])} in another. Give them all "
                "the same table; fits leave out incomplete rows by themselves."
            )


def _inlined(chart: alt.TopLevelMixin) -> Json:
    """A chart as a plain spec, whose selections Altair won't lift or rename."""
    spec = inner_spec(chart)
    if top := [key for key in ("config", "background", "padding", "autosize") if key in spec]:
        raise DataError(f"A chart with {quote(top[0])} can't be linked. Set it on link's result.")
    spec.pop("params", None)
    return spec


def _mirror(link: Link) -> alt.VariableParameter:
    """JupyterChart reports only top-level parameters, so this one repeats the selections within."""
    brush = link.brush()
    picks = dict.fromkeys(each.pick for each in link.charts if each.pick)
    axis = f",axis:{brush.axis}" if brush.parallel else ""
    ranges = brush.name if link.coordinates else "{}"
    expr = f"{{brush:{ranges},picks:[{','.join(picks)}]{axis}}}"
    return alt.VariableParameter(name=_SELECTION, expr=expr)


def selected_rows(
    widget: Any, data: Table, *, chart: alt.TopLevelMixin | None = None
) -> pd.DataFrame:
    """The rows that are lit in a linked chart, by its brush and by clicks on its legends.

    Parameters
    ----------
    widget
        An ``altair.JupyterChart`` of the result of `link`. One chart alone can be linked too.
        In marimo, that in ``mo.ui.anywidget``. In Streamlit, what
        ``st.altair_chart(chart, on_select="rerun")`` returns.
    data
        The table that the charts were made from.
    chart
        In Streamlit, the result of `link`, as Streamlit reports only the selections.

    Returns
    -------
    pandas.DataFrame
        Those rows of `data`, in its order; none while nothing is selected.

    Examples
    --------
    >>> import altair as alt
    >>> widget = alt.JupyterChart(mv.link(mv.biplot(mv.pca(iris))))
    >>> len(mv.selected_rows(widget, iris))
    0
    """
    frame = as_frame(data)
    if isinstance(widget, Mapping) or chart is not None:
        selection = _in_streamlit(widget, chart)
    else:
        selection, chart = _in_widget(widget), widget.chart
    link, ranges = Link(selectable_in(chart)), selection.get("brush") or {}
    if not link.charts or ranges.keys() - link.coordinates.keys():
        raise DataError("The selection is not of this chart. Show the very chart that link gave.")
    [axis] = (selection.get("axis") or {}).get(AXIS, [0])
    rows = link.selected(ranges, int(axis), [pick for pick in selection.get("picks", ()) if pick])
    if len(rows) and rows[-1] >= len(frame):
        raise DataError(
            f"data has {count(len(frame), 'row')}, fewer than the charts' table. Pass that table."
        )
    return frame.iloc[rows]


def _in_widget(widget: Any) -> Json:
    if not hasattr(getattr(widget, "params", None), _SELECTION):
        raise DataError(
            "widget must show linked charts, as in alt.JupyterChart(mv.link(chart)), or be "
            "Streamlit's st.altair_chart(mv.link(chart), on_select='rerun')."
        )
    return getattr(widget.params, _SELECTION) or {}


def _in_streamlit(event: Any, chart: Any) -> Json:
    """Streamlit gives each selection by its name, and a pick as a list of {field: level}."""
    if not (isinstance(event, Mapping) and isinstance(event.get("selection"), Mapping)):
        raise DataError(
            "With chart=, widget must be what st.altair_chart(chart, on_select='rerun') returns. "
            "A JupyterChart needs no chart=."
        )
    params = cast(Any, chart)._get("params", []) if isinstance(chart, alt.TopLevelMixin) else []
    if not any(param.name == _SELECTION for param in params):
        raise DataError(
            "Streamlit reports only the selections. Add chart=, the linked chart that it shows."
        )
    selections = event["selection"]
    clicks = {
        name: {field: [point[field] for point in points] for field in points[0]}
        for name, points in selections.items()
        if isinstance(points, list) and points
    }
    picks = [click for name, click in clicks.items() if name.startswith("pick_")]
    return {"brush": selections.get(BRUSH), "axis": clicks.get(Brush(BRUSH).axis), "picks": picks}
