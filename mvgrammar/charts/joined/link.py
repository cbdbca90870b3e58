"""Charts of one table that select rows together."""

from collections.abc import Iterable, Iterator, Mapping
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
from mvgrammar.render.figure import Figure
from mvgrammar.render.sharing import check_charts, together
from mvgrammar.render.subclasses import parts_in, recipe_of, redrawn
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.spec.inline import inner_spec, whole_spec
from mvgrammar.spec.linking import BRUSH, SELECTION, brush_fields, chosen_rows, linked, rows_in


def link(
    *charts: alt.TopLevelMixin,
    columns: int | None = None,
    title: str | None = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.VConcatChart:
    """Set charts of one table side by side, so that rows dragged over in one light up in all.

    Rows are matched by their position in the table, also where a fit has left some out.

    Parameters
    ----------
    *charts
        Biplots of one or two components, plots, pairs matrices and heatmaps, all of one table.
    columns
        How many charts stand in a line. By default up to three, and two if there are more.
    title
        The title of the whole.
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
    for pair in combinations({id(table): table for table in _tables(charts)}.values(), 2):
        _check_same_rows(*pair)
    whole: Figure[Any] = Figure(None).asked(None, None, title, None, scales, style)
    return cast(alt.VConcatChart, together(partial(_join, int(columns)), whole, charts))


def _tables(charts: Iterable[Any]) -> Iterator[pd.DataFrame]:
    for chart in charts:
        recipe = recipe_of(chart)
        if recipe is not None and recipe.table is not None:
            yield recipe.table
        yield from _tables(recipe.parts if recipe else parts_in(chart))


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
        if len(differ):
            at = differ[0]
            raise DataError(
                f"These charts are of different tables: the row at position {at} has "
                f"{quote(x.iloc[at])} in one and {quote(y.iloc[at])} in another. Give them all "
                "the same table; fits leave out incomplete rows by themselves."
            )


def _join(columns: int, whole: Figure[Any], charts: list[Any]) -> tuple[Json, Json]:
    """A width or a height, from Altair's `properties`, is each chart's."""
    sides = {name: side for name in ("width", "height") if (side := getattr(whole, name))}
    if any(isinstance(side, str) for side in sides.values()):
        raise DataError("To give linked charts a size on paper, use mv.figure(linked, width=...).")
    sized = [redrawn(chart, partial(replace, **sides)) for chart in charts] if sides else charts
    # Rasters choose their samples, and then take in each other's rows, and the other charts'.
    rasters = [_is_shaded(chart) for chart in sized]
    if any(rasters):
        rows = np.empty(0, int) if whole.linked is None else whole.linked
        for again in range(1 + (len(sized) > 1 and whole.linked is None)):
            if again:
                rows = np.unique(np.concatenate([rows_in(inner_spec(own)) for own in sized]))
            change = partial(replace, linked=rows)
            sized = [
                redrawn(own, change) if r else own for own, r in zip(sized, rasters, strict=True)
            ]
    return linked(sized, columns, whole.title), {}


def _is_shaded(chart: Any) -> bool:
    recipe = recipe_of(chart)
    return recipe is not None and recipe.shaded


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
        spec, selection = _in_streamlit(widget, chart)
    else:
        spec, selection = _in_widget(widget)
        chart = widget.chart
    recipe = recipe_of(chart)
    is_made = selection.get("brush") or any(selection.get("picks", ()))
    if is_made and recipe and any(map(_is_shaded, recipe.parts)):
        # A raster's spec holds a sample, so its rows are found in one that holds them all.
        full = inner_spec(redrawn(chart, partial(replace, linked=np.arange(len(frame)))))
        fields = dict(zip(brush_fields(spec), brush_fields(full), strict=True))
        ranges = {fields[name]: ends for name, ends in (selection.get("brush") or {}).items()}
        spec, selection = full, {**selection, "brush": ranges}
    rows = chosen_rows(spec, selection)
    if rows and rows[-1] >= len(frame):
        raise DataError(
            f"data has {count(len(frame), 'row')}, fewer than the charts' table. Pass that table."
        )
    return frame.iloc[rows]


def _in_widget(widget: Any) -> tuple[Json, Json]:
    """The spec and its selection."""
    if not hasattr(getattr(widget, "params", None), SELECTION):
        raise DataError(
            "widget must show linked charts, as in alt.JupyterChart(mv.link(chart)), or be "
            "Streamlit's st.altair_chart(mv.link(chart), on_select='rerun')."
        )
    return widget.spec, getattr(widget.params, SELECTION) or {}


def _in_streamlit(event: Any, chart: Any) -> tuple[Json, Json]:
    """Streamlit gives each selection by its name, and a pick as a list of {field: level}."""
    if not (isinstance(event, Mapping) and isinstance(event.get("selection"), Mapping)):
        raise DataError(
            "With chart=, widget must be what st.altair_chart(chart, on_select='rerun') returns. "
            "A JupyterChart needs no chart=."
        )
    spec = whole_spec(chart) if isinstance(chart, alt.TopLevelMixin) else {}
    if not any(param["name"] == SELECTION for param in spec.get("params", ())):
        raise DataError(
            "Streamlit reports only the selections. Add chart=, the linked chart that it shows."
        )
    selections = event["selection"]
    picks = [
        {field: [point[field] for point in points] for field in points[0]}
        for name, points in selections.items()
        if name.startswith("pick_") and points
    ]
    return spec, {"brush": selections.get(BRUSH), "picks": picks}
