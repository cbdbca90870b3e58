"""Charts of one table that select rows together."""

from typing import Any

import altair as alt
import pandas as pd

from mvgrammar.data.arrays import Table
from mvgrammar.data.errors import DataError, check_whole, count
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of
from mvgrammar.spec.linking import SELECTION, chosen_rows, linked


def link(
    *charts: alt.TopLevelMixin, columns: int | None = None, title: str | None = None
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
    return linked(charts, int(columns), None if title is None else text_of(title))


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
