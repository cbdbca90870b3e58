"""Charts of one table that select rows together."""

from collections.abc import Sequence
from functools import partial
from typing import Any, cast

import altair as alt
import pandas as pd

from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, check_whole, count
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of
from mvgrammar.render.recipes import Change, Recipe
from mvgrammar.render.sharing import check_shared, under_own
from mvgrammar.render.subclasses import background_of, charted, redrawn
from mvgrammar.settings.defaults import ScalesByColumn, Settings, Styling, current
from mvgrammar.settings.style import Style
from mvgrammar.settings.theme import Theme, drawing_in
from mvgrammar.spec.linking import SELECTION, chosen_rows, linked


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
    if not charts:
        raise DataError("link needs at least one chart.")
    for chart in charts:
        if not isinstance(chart, alt.TopLevelMixin):
            raise DataError(f"link takes charts, one after another, not {type(chart).__name__}.")
    if columns is None:
        columns = len(charts) if len(charts) <= 3 else 2
    check_whole("columns", columns)
    settings, shared = Settings.of(style, scales), style is not None or scales is not None
    if shared:
        check_shared(settings, charts)
    join = partial(
        _linked,
        int(columns),
        None if title is None else text_of(title),
        settings.over(current()).style,
    )
    return cast(
        alt.VConcatChart,
        join(
            [redrawn(chart, partial(under_own, settings)) if shared else chart for chart in charts]
        ),
    )


def _linked(
    columns: int,
    title: str | None,
    style: Style,
    charts: Sequence[Any],
    change: Change | None = None,
) -> Any:
    charts = [chart if change is None else redrawn(chart, change) for chart in charts]
    with drawing_in(Theme(style)):
        properties = linked(charts, columns, title)
    background = next(filter(None, map(background_of, charts)), None)
    return charted(
        properties,
        Recipe(
            partial(_linked, columns, title, style, charts), background=background, parts=charts
        ),
    )


def selected_rows(widget: Any, data: Table) -> pd.DataFrame:
    """The rows that are lit in a linked chart, by its brush and by clicks on its legends.

    Parameters
    ----------
    widget
        An ``altair.JupyterChart`` of the result of `link`. One chart alone can be linked too.
    data
        The table that the charts were made from.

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
    if not hasattr(getattr(widget, "params", None), SELECTION):
        raise DataError("widget must show linked charts, as in alt.JupyterChart(mv.link(chart)).")
    frame = as_frame(data)
    rows = chosen_rows(widget.spec, getattr(widget.params, SELECTION) or {})
    if rows and rows[-1] >= len(frame):
        raise DataError(
            f"data has {count(len(frame), 'row')}, fewer than the charts' table. Pass that table."
        )
    return frame.iloc[rows]
