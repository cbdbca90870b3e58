"""The scree plot."""

from functools import partial
from numbers import Real
from typing import Any, Literal, Unpack

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.results.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.results.solution import Method
from mvgrammar.charts.ordinations.maps.scene import names_of, shares_of
from mvgrammar.data.errors import check_choice, check_whole, count
from mvgrammar.data.formats import numeral, percent
from mvgrammar.data.rows import Rows
from mvgrammar.data.text import distinct, text_of
from mvgrammar.layers.core.protocol import Layer, Panel
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.variables.scree_line import ScreeLine
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import widest
from mvgrammar.layout.ticks import ticks
from mvgrammar.render.coordinates import Cartesian
from mvgrammar.render.figure import Figure, Page, Plan
from mvgrammar.render.options import Options, takes_options
from mvgrammar.render.pipeline import render
from mvgrammar.scales.columns import Scaled
from mvgrammar.scales.places import Positions, level_of
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis, Channel
from mvgrammar.spec.canvas import Sheet
from mvgrammar.spec.values import significant

_REFERENCES = {
    "parallel": "the 95th percentile of 99 tables with each column permuted",
    "broken_stick": "the broken stick",
}


@takes_options
def scree(
    fit: Ordination,
    *,
    values: Literal["percent", "variance"] = "percent",
    reference: Literal["parallel", "broken_stick"] | None = None,
    top: int = 20,
    **options: Unpack[Options],
) -> alt.LayerChart:
    """Draw each component's variance as a bar, under the line of their running total.

    Parameters
    ----------
    fit
        The result of `pca` or another ordination whose axes share out a variance.
    values
        ``"percent"`` of the whole, or the ``"variance"`` itself (the inertia, in CA).
    reference
        What chance would give, drawn in place of the running total: ``"parallel"`` for
        `Ordination.parallel_analysis`, or ``"broken_stick"`` for `Ordination.broken_stick`.
        The components to keep are in colour.
    top
        The most components to draw.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.scree(mv.pca(iris), values="variance")
    >>> chart = mv.scree(mv.pca(iris), reference="parallel")
    """
    solution = solution_of(fit)
    names = names_of(solution)
    check_choice("values", values, ("percent", "variance"))
    check_whole("top", top)
    check_choice("reference", reference, (*_REFERENCES, None))
    table = fit.variance
    if reference is not None:
        chance = fit.parallel_analysis() if reference == "parallel" else fit.broken_stick()
        table = table.assign(chance=chance.get("upper", chance["expected"]), keep=chance["keep"])
    plan = partial(_plan, solution.method, table, values, reference, top)
    figure: Figure[Any] = Figure(plan, names, shares=shares_of(solution), base=solution.base)
    return render(figure.asked(options))


def _plan(
    method: Method, whole: pd.DataFrame, values: str, reference: str | None, top: int, page: Page
) -> Plan:
    table, scales, quantity = whole.head(top), page.scales, method.quantity.capitalize()
    table = table.assign(percent=100 * table["proportion"])
    heights, x = table[values].to_numpy(), _components(table["component"], method, scales)
    if values == "percent":
        y = scales.lengths(values, heights, f"Share of {method.quantity} (%)", also="variance")
        texts = percent(table["proportion"])
    else:
        y, texts = scales.lengths(values, heights, quantity), [numeral(h, ".3g") for h in heights]
    texts = y.texts(y.values) if y.scale.format else texts
    hover = [
        ("Component", x.levels),
        (quantity, significant(table["variance"])),
        ("Share", percent(table["proportion"])),
        ("Cumulative", percent(table["cumulative"])),
    ]
    cut = f"The first {len(table)} of {numeral(len(whole))} components."
    notes = [cut] if len(table) < len(whole) else []
    layers: list[Layer]
    if reference is None:
        name, share = scales["cumulative"].title or "Cumulative", table["cumulative"].iloc[-1]
        total = f"{name}: {numeral(share, '.0%')}"
        layers = [Bars(), ScreeLine(np.cumsum(heights), texts, total)]
    else:
        kept, chance = (
            table["keep"].to_numpy(bool),
            (table["chance"] * heights / table["variance"]).to_numpy(),
        )
        layers = [
            Bars(only=rows, color=color)
            for rows, color in ((kept, None), (~kept, theme.line))
            if rows.any()
        ]
        layers.append(ScreeLine(chance, texts, None))
        hover.append((f"{quantity} by chance", significant(table["chance"])))
        keep = count(int(whole["keep"].sum()), "component")
        notes.insert(0, f"Line: {_REFERENCES[reference]}. In colour: the leading {keep} above it.")
    rows = Rows.of(table.set_index("component"))
    panel = Panel(x, y, rows, (*layers, *page.added), hover=hover, scales=scales)
    size = page.size(min(max(theme.scaled(48) * len(table), 200), 520), 260)
    description = (
        f"Scree plot of a {method.title}: {x.levels[0]} has "
        f"{numeral(table['proportion'].iloc[0], '.1%')} of the {method.quantity}."
    )
    return Plan([panel], _ByNumber(x, y, size, "y"), Sheet(description, notes))


def _components(components: "pd.Series[Any]", method: Method, scales: Scales) -> Positions:
    """They can be given by name, or by number from 1, so that 2.5 is after the second."""
    titles, places = (
        tuple(distinct(method.label(scales.title(name, "component")) for name in components)),
        np.arange(len(components), dtype=float),
    )
    named = Scaled("component", "category", places, titles, names=tuple(map(text_of, components)))

    def find(value: Any, argument: str) -> float:
        if isinstance(value, Real) and 0.5 <= float(value) <= len(places) + 0.5:
            return float(value) - 1
        return level_of(named, value, argument)

    return Positions(**vars(named), find=find)


class _ByNumber(Cartesian):
    """Components whose names would not fit side by side are numbered."""

    def axis(self, channel: Channel, panel: Panel, frame: Frame) -> Axis:
        names, n = self.x.levels, len(self.x.levels)
        if channel == "y":
            return super().axis(channel, panel, frame)
        if widest(names, theme.text) + 4 <= frame.width / n:
            return Axis(levels=names)
        numbers = (
            ticks(1, n, frame.width, spacing=24, font_size=theme.text, whole=True) if n > 1 else [1]
        )
        shown = {"values": [str(int(number)) for number in numbers]}
        return Axis(
            panel.scales["component"].title or "Component",
            tuple(str(k + 1) for k in range(n)),
            style=shown,
        )
