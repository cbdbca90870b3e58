"""A fit's loadings, as bars or as a heatmap."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations import caveats
from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.analysis.ordinations.tidy import column_shares, require_variables
from mvgrammar.charts.ordinations.maps.scene import names_of
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_choice, check_whole
from mvgrammar.data.text import distinct
from mvgrammar.layout.frame import SMALLEST_SIDE, Frame
from mvgrammar.layout.text import LINE_HEIGHT, shorten, shorten_all, widest
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.shading import shading
from mvgrammar.settings import colors
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import significant

_TITLES = {
    "raw": "Loading",
    "scaled": "Loading × SD",
    "correlation": "Correlation",
    "contribution": "Contribution (%)",
    "cos2": "cos²",
}
_SHARES = ("contribution", "cos2")
MOST_NAMED = 400
_MOST_BAR_PANELS, _MOST_COLUMNS, _MOST_VARIABLES = 4, 12, 30


@dataclass(frozen=True, eq=False)
class _Table:
    """The numbers to draw: a row per variable and a column per component.

    Values that are shares have the level at which all variables would be `equal`.
    """

    title: str
    names: list[str]
    components: list[str]
    headings: list[str]
    values: Floats
    limit: float
    quantity: str
    equal: Floats | None

    @property
    def axis(self) -> Axis:
        names = distinct(shorten_all(self.names, theme.longest_name, theme.text))
        return Axis(levels=tuple(names), style={"domain": False, "labelLimit": 0})


def loadings(
    fit: Ordination,
    *,
    components: Any = None,
    values: Literal["raw", "scaled", "correlation", "contribution", "cos2"] = "raw",
    kind: Literal["bars", "heatmap"] | None = None,
    top: int | None = None,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
) -> alt.LayerChart | alt.VConcatChart:
    """Draw what each variable gives to each component.

    Parameters
    ----------
    fit
        The result of `pca` or any other ordination with variables.
    components
        The components to draw, by number from 1 or by name. By default the first 2 as bars,
        or the first 12 in a heatmap.
    values
        ``"raw"`` loadings, loadings ``"scaled"`` by their component's standard deviation, or
        each variable's ``"correlation"`` with the component. Or shares, as in
        `Ordination.diagnostics`, with a line where all would be equal: each variable's
        ``"contribution"`` to the component, or its ``"cos2"``, the part of it that is shown.
    kind
        ``"bars"`` or ``"heatmap"``. By default bars, unless more than 4 components are named.
    top
        Draw only this many variables, those with the largest values. By default up to 30.
    width, height
        The size in pixels, without the names and the legend.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

    Returns
    -------
    altair.VConcatChart or altair.LayerChart
        Panels of bars, or one heatmap.

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> bars = mv.loadings(fit)
    >>> cells = mv.loadings(fit, kind="heatmap", values="correlation")
    """
    solution = solution_of(fit)
    require_variables(solution, "loadings")
    check_choice("values", values, _TITLES)
    check_choice("kind", kind, ("bars", "heatmap", None))
    if top is not None:
        check_whole("top", top)
    if values == "correlation":
        caveats.warn_of_unseen_table(solution)
    leading = solution.components[: _MOST_COLUMNS if kind == "heatmap" else 2]
    axes = solution.positions(leading if components is None else components)
    figure: Figure[Any] = Figure(
        partial(_lay_out, solution, axes, values, kind, top), names_of(solution)
    )
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(
    solution: Solution, axes: list[int], values: str, kind: str | None, top: int | None, page: Page
) -> Sheet:
    width, height = page.width, page.height
    # Every variable drawn has its name, so a given height may hold fewer.
    room = _MOST_VARIABLES if top is None else top
    room = room if height is None else min(room, int(height / (theme.text * LINE_HEIGHT)))
    if min(room, len(solution.variables.names)) > MOST_NAMED:
        raise DataError(
            f"top={top} is past the limit of {MOST_NAMED} variables. "
            "Choose fewer, or read them all in fit.loadings."
        )
    table, notes = _table(solution, axes, values, room, page.scales)
    height = round(height or max(60, theme.scaled(20) * len(table.names)))
    about: dict[str, Any] = {
        "description": f"{table.title} of each variable on {', '.join(table.components)}.",
        "notes": notes,
    }
    if kind == "bars" or (kind is None and len(axes) <= _MOST_BAR_PANELS):
        each = (
            round((width - 20 * (len(axes) - 1)) / len(axes)) if width else round(theme.scaled(170))
        )
        if table.equal is not None:
            notes.append("Dashed: if all variables had equal shares.")
        panels = [_bars(table, k, max(each, SMALLEST_SIDE), height) for k in range(len(axes))]
        return Sheet(panels, columns=len(panels), spacing=20, **about)
    return Sheet(
        [_heatmap(table, round(width or theme.scaled(44) * len(axes)), height, page.scales)],
        **about,
    )


def _values(solution: Solution, kind: str) -> Floats:
    variables, method = solution.variables, solution.method.title
    if kind in _SHARES and solution.row_norms is None:
        raise DataError(
            f"values={kind!r} comes from fit.diagnostics, and this {method} fit has none. "
            "Use 'raw' or 'correlation'."
        )
    if kind == "contribution":
        if variables.supplementary.all():
            raise DataError("values='contribution' needs variables that made the axes. Use 'cos2'.")
        return 100 * column_shares(solution)
    if kind != "scaled":
        return {"correlation": variables.correlations, "cos2": variables.cos2}.get(
            kind, variables.loadings
        )
    if solution.singular is None:
        raise DataError(
            f"values='scaled' needs each component's variance, and this {method} fit has none. "
            "Use 'raw' or 'correlation'."
        )
    return variables.loadings * solution.singular


def _table(
    solution: Solution, axes: list[int], kind: str, most: int, scales: Scales
) -> tuple[_Table, list[str]]:
    variables = solution.variables
    values = np.nan_to_num(_values(solution, kind)[:, axes])
    shown, notes = np.arange(len(values)), caveats.tied_axes(solution, axes, together=False)
    if kind == "contribution" and variables.supplementary.any():
        shown = np.flatnonzero(~variables.supplementary)
        notes.append("Supplementary variables contribute nothing, and are left out.")
    if crowded := len(shown) > most:
        notes.append(f"The {most} of {len(shown):,} variables with the largest values.")
        shown = shown[
            np.argsort(-np.abs(values[shown]).max(axis=1).round(12), kind="stable")[:most]
        ]
    if crowded or kind in _SHARES:
        shown = shown[np.argsort(-values[shown, 0].round(12), kind="stable")]
    marked = variables.supplementary & ~variables.supplementary.all()
    if marked[shown].any():
        unlike = kind in ("raw", "scaled") and not solution.standardized
        notes.append("* Supplementary, and standardized." if unlike else "* Supplementary.")
    if kind == "correlation":
        notes += caveats.unseen_table(solution)
    names = [scales.title(variables.names[j]) for j in shown]
    table = _Table(
        _TITLES[kind],
        [name + (" *" if marked[j] else "") for name, j in zip(names, shown, strict=True)],
        distinct(scales.title(solution.components[axis]) for axis in axes),
        [scales[solution.components[axis]].title or solution.title(axis) for axis in axes],
        values[shown],
        1.0 if kind == "correlation" else float(np.abs(values[shown]).max()) or 1.0,
        kind if kind in _SHARES else "loading",
        values[~marked].mean(axis=0) if kind in _SHARES else None,
    )
    return table, notes


def _bars(table: _Table, column: int, width: int, height: int) -> Canvas:
    n, values, limit = len(table.names), table.values[:, column], table.limit * 1.05
    least = -limit if table.equal is None else 0
    frame = Frame((least, limit), (n - 0.5, -0.5), width, height)
    at = np.arange(n)
    tooltip = [("Variable", table.names), (table.title, significant(values))]
    heading = shorten(table.headings[column], width + 16, theme.heading, bold=True)
    marks = [
        Mark("rule", x=least, x2=limit, y=at, y2=at, color=theme.faint, strokeWidth=0.5),
        Mark("rect", x=0, x2=values, y=at - 0.35, y2=at + 0.35, color=theme.rows, tooltip=tooltip),
        Mark("rule", x=0, x2=0, y=-0.5, y2=n - 0.5, color=theme.line),
        Mark(
            "text",
            x=(least + limit) / 2,
            y=-0.5,
            dy=-theme.scaled(12),
            pinned="xy",
            text=heading,
            fontSize=theme.heading,
            fontWeight="bold",
        ),
    ]
    if table.equal is not None:
        line: dict[str, Any] = {"color": theme.variables, "strokeDash": [4, 3]}
        equal = table.equal[column]
        marks.append(Mark("rule", x=equal, x2=equal, y=-0.5, y2=n - 0.5, **line))
    names = table.axis if column == 0 else Axis(levels=table.axis.levels, drawn=False)
    return Canvas(frame, marks, Axis(table.title, quantity=table.quantity), names)


def _heatmap(table: _Table, width: int, height: int, scales: Scales) -> Canvas:
    n, k = table.values.shape
    frame = Frame((-0.5, k - 0.5), (n - 0.5, -0.5), width, height)
    row, column = np.divmod(np.arange(n * k), k)
    values = table.values.ravel()
    scales.colored_by(table.quantity)
    shades = scales.computed(table.quantity, values, table.title)
    if table.equal is None:
        key = shading(shades, -table.limit, table.limit, midpoint=0)
    else:
        key = shading(shades, 0, table.limit)
    tooltip = [
        ("Variable", np.take(table.names, row)),
        ("Component", np.take(table.headings, column)),
        (table.title, significant(values)),
    ]
    cells = {"x": column - 0.5, "x2": column + 0.5, "y": row - 0.5, "y2": row + 0.5}
    marks = [Mark("rect", color=key(shades.values), stroke=theme.paper, tooltip=tooltip, **cells)]
    decimals = max(0, 2 - int(np.floor(np.log10(table.limit * 0.999)) + 1))
    texts = [f"{value:z.{decimals}f}".replace("-", "−") for value in values]
    if widest(texts, theme.small) + 4 < width / k:
        ink = colors.ink_on(key.rgb(shades.values))
        marks.append(
            Mark(
                "text",
                x=column,
                y=row,
                text=texts,
                fontSize=theme.small,
                color=ink,
                tooltip=tooltip,
            )
        )
    style: dict[str, Any] = {"orient": "top", "domain": False}
    if widest(table.components, theme.text) + 4 > width / k:
        style |= {"labelAngle": -90, "labelOverlap": True}
    return Canvas(frame, marks, Axis(levels=tuple(table.components), style=style), table.axis)
