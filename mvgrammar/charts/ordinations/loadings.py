"""A fit's loadings, as bars, lines or a heatmap."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Unpack

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.clustering.arrangement import Arrangement
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.ordinations.results import caveats
from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.tidy import column_shares, require_variables
from mvgrammar.charts.ordinations.maps.scene import names_of, shares_of
from mvgrammar.charts.trees.matrix import matrix_plan
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, check_choice, check_whole
from mvgrammar.data.formats import numeral
from mvgrammar.data.labels import label_index
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import distinct, text_of
from mvgrammar.layers.annotations.rule import Rule
from mvgrammar.layers.core.guides import Baseline, Heading, Room
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.matrix.cells import Text
from mvgrammar.layers.matrix.flanks import Flank
from mvgrammar.layers.matrix.panels import Cells
from mvgrammar.layers.matrix.tiles import Tiles
from mvgrammar.layers.summaries.lines import Lines
from mvgrammar.layout.frame import SMALLEST_SIDE, Frame
from mvgrammar.layout.text import LINE_HEIGHT, shorten_all
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.resolving import Scales
from mvgrammar.scales.sequences import sequence_of
from mvgrammar.scales.shading import shading
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis, Channel
from mvgrammar.spec.canvas import Sheet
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
    variables: list[Hashable]
    names: list[str]
    components: list[Hashable]
    headings: list[str]
    values: Floats
    limit: float
    quantity: str
    equal: Floats | None


@takes_options
def loadings(
    fit: Ordination,
    *,
    components: Any = None,
    values: Literal["raw", "scaled", "correlation", "contribution", "cos2"] = "raw",
    kind: Literal["bars", "heatmap", "line"] | None = None,
    top: int | None = None,
    **options: Unpack[Options],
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
        ``"bars"`` or ``"heatmap"``. By default bars, unless more than 4 components are named. For
        columns in a sequence, such as wavelengths, ``"line"`` draws them all along x.
    top
        Draw only this many variables, those with the largest values. By default up to 30.
    width, height
        The size in pixels, without the names and the legend.
        With a unit, as in ``"85mm"``, the whole picture's.

    Returns
    -------
    altair.VConcatChart or altair.LayerChart
        Panels of bars, or one heatmap or panel of lines.

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> bars = mv.loadings(fit)
    >>> cells = mv.loadings(fit, kind="heatmap", values="correlation")
    """
    solution = solution_of(fit)
    require_variables(solution, "loadings")
    check_choice("values", values, _TITLES)
    check_choice("kind", kind, ("bars", "heatmap", "line", None))
    if top is not None:
        check_whole("top", top)
        if kind == "line":
            raise DataError("A line runs through all the variables. Leave out top.")
    if values == "correlation":
        caveats.warn_of_unseen_table(solution)
    leading = solution.components[: _MOST_COLUMNS if kind == "heatmap" else 2]
    axes = solution.positions(leading if components is None else components)
    figure: Figure[Any] = Figure(
        partial(_plan, solution, axes, values, kind, top),
        names_of(solution),
        shares=shares_of(solution),
        base=solution.base,
    )
    return render(figure.asked(options))


def _plan(
    solution: Solution, axes: list[int], values: str, kind: str | None, top: int | None, page: Page
) -> Plan:
    if kind == "line":
        return _lines(solution, axes, values, page)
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
    titles = distinct(
        solution.method.label(page.scales.title(name, "component")) for name in table.components
    )
    sheet = Sheet(f"{table.title} of each variable on {', '.join(titles)}.", notes)
    if kind == "heatmap" or (kind is None and len(axes) > _MOST_BAR_PANELS):
        return _cells(table, titles, (height, width or theme.scaled(44) * len(axes)), sheet, page)
    if table.equal is not None:
        sheet = replace(sheet, keys=page.scales.symbol("Equal shares", "dashes", theme.variables))
    each = round((width - 20 * (len(axes) - 1)) / len(axes) if width else theme.scaled(170))
    panels = [_bars(table, column, page) for column in range(len(axes))]
    x = page.scales.lengths(table.quantity, [], table.title)
    coordinates = _NamedOnce(x, panels[0].y, (max(each, SMALLEST_SIDE), height), "x", panels[0])
    return Plan(panels, coordinates, replace(sheet, columns=len(panels), spacing=20))


def _lines(solution: Solution, axes: list[int], values: str, page: Page) -> Plan:
    scales, variables = page.scales, solution.variables
    # An added variable has no place in the sequence.
    kept = np.flatnonzero(~variables.supplementary | variables.supplementary.all())
    numbers = _values(solution, values)[kept][:, axes].T.ravel()
    places, codes = (
        np.tile(np.arange(len(kept)), len(axes)),
        np.repeat(np.arange(len(axes)), len(kept)),
    )
    x = sequence_of(
        [variables.names[j] for j in kept], solution.rows.table.columns.name, scales
    ).take(places)
    y = scales.lengths(values if values in _SHARES else "loading", numbers, _TITLES[values])
    names = tuple(text_of(solution.components[axis]) for axis in axes)
    titles = tuple(scales[solution.components[axis]].title or solution.title(axis) for axis in axes)
    scales.colored_by("component")
    color = scales.levels(Column("component", "category", codes.astype(float), names))
    shown = dict(zip(names, titles, strict=True))
    color = replace(color, levels=tuple(shown[name] for name in color.names), label="Component")
    rows = Rows.of(pd.DataFrame({y.name: numbers, "component": np.take(names, codes)}))
    zero = [] if y.transform.name == "log" else [Rule(y=0, color=theme.line, dash="solid")]
    panel = Panel(x, y, rows, (*zero, Lines(), *page.added), scales=scales).colored(color)
    notes = list(map(str, caveats.tied_axes(solution, axes, together=False)))
    notes += ["Supplementary variables are left out."] * (len(kept) < len(variables))
    sheet = Sheet(
        f"{y.title} of each variable on {', '.join(names)}, as lines.", notes, pick=panel.key
    )
    return Plan([panel], Cartesian(x, y, page.size(520, 260)), sheet)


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
    if solution.method.correlated and not solution.method.principal:
        # Oblique and whitened scores have unit variance, whatever their share.
        return variables.loadings * standardized(solution.scores, solution.weights, True)[2]
    return variables.loadings * solution.singular


def _table(
    solution: Solution, axes: list[int], kind: str, most: int, scales: Scales
) -> tuple[_Table, list[str]]:
    variables = solution.variables
    values = np.nan_to_num(_values(solution, kind)[:, axes])
    shown = np.arange(len(values))
    notes = list(map(str, caveats.tied_axes(solution, axes, together=False)))
    if kind == "contribution" and variables.supplementary.any():
        shown = np.flatnonzero(~variables.supplementary)
        notes.append("Supplementary variables contribute nothing, and are left out.")
    if crowded := len(shown) > most:
        notes.append(f"The {most} of {numeral(len(shown))} variables with the largest values.")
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
        [variables.names[j] for j in shown],
        [name + (" *" if marked[j] else "") for name, j in zip(names, shown, strict=True)],
        [solution.components[axis] for axis in axes],
        [scales[solution.components[axis]].title or solution.title(axis) for axis in axes],
        values[shown],
        1.0 if kind == "correlation" else float(np.abs(values[shown]).max()) or 1.0,
        kind if kind in _SHARES else "loading",
        values[~marked].mean(axis=0) if kind in _SHARES else None,
    )
    return table, notes


def _bars(table: _Table, column: int, page: Page) -> Panel:
    values, places = table.values[:, column], np.arange(len(table.names), dtype=float)
    x = page.scales.lengths(table.quantity, values, table.title)
    y = Scaled(
        "variable",
        "category",
        places,
        tuple(table.names),
        names=tuple(map(text_of, table.variables)),
    )
    layers: list[Layer] = [
        Baseline(theme.line, leaders=True),
        Bars(),
        Heading(table.headings[column]),
    ]
    if table.equal is None:
        layers.append(Room([-table.limit, table.limit]))
    else:
        layers.append(Rule(x=table.equal[column], color=theme.variables))
    index = label_index(table.variables).rename("variable")
    rows = Rows.of(pd.DataFrame({table.quantity: values}, index))
    hover = [("Variable", table.names), (table.title, significant(values))]
    return Panel(x, y, rows, (*layers, *page.added), hover=hover, scales=page.scales)


@dataclass(frozen=True, eq=False)
class _NamedOnce(Cartesian):
    """The variables are named beside the `first` panel alone."""

    first: Panel | None = None

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        if channel == "x":
            return super().axis(channel, panel, frame)
        names = tuple(distinct(shorten_all(self.y.levels, theme.longest_name, theme.text)))
        return Axis(
            levels=names, drawn=panel is self.first, style={"domain": False, "labelLimit": 0}
        )


def _cells(
    table: _Table, titles: list[str], lengths: tuple[float, float], sheet: Sheet, page: Page
) -> Plan:
    rows, columns = (
        replace(MatrixSide.of(noun, label_index(labels)), names=dict(enumerate(names)))
        for noun, labels, names in (
            ("variable", table.variables, table.names),
            ("component", table.components, titles),
        )
    )
    page.scales.colored_by(table.quantity)
    shades = page.scales.computed(table.quantity, table.values, table.title)
    if table.equal is None:
        key = shading(shades, -table.limit, table.limit, midpoint=0)
    else:
        key = shading(shades, 0, table.limit)
    matrix = Arrangement(rows, columns, table.values, table.values)
    cells = Cells(matrix, shades, key, (), [(table.title, table.values)])
    decimals = max(0, 2 - int(np.floor(np.log10(table.limit * 0.999)) + 1))
    panel = cells.panel((Tiles(), Text(format=f".{decimals}f"), *page.added), page.scales)
    return matrix_plan(panel, (Flank("left"), Flank("top")), lengths, sheet)
