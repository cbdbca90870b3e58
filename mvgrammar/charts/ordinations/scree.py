"""The scree plot."""

from functools import partial
from typing import Any, Literal

import altair as alt
import numpy as np
import pandas as pd

from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.analysis.ordinations.solution import Method
from mvgrammar.charts.ordinations.maps.scene import names_of
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import check_choice, check_whole, count
from mvgrammar.data.text import distinct
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import widest
from mvgrammar.layout.ticks import ticks
from mvgrammar.render.figure import Figure, Page
from mvgrammar.render.pipeline import render
from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length
from mvgrammar.settings.theme import theme
from mvgrammar.spec.axes import Axis
from mvgrammar.spec.canvas import Canvas, Sheet
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.values import percent, significant

_ABOVE: dict[str, Any] = {"direction": -np.pi / 2, "spare": True}
_REFERENCES = {
    "parallel": "the 95th percentile of 99 tables with each column permuted",
    "broken_stick": "the broken stick",
}


def scree(
    fit: Ordination,
    *,
    values: Literal["percent", "variance"] = "percent",
    reference: Literal["parallel", "broken_stick"] | None = None,
    top: int = 20,
    width: Length | None = None,
    height: Length | None = None,
    title: str | None = None,
    palette: Any = None,
    scales: ScalesByColumn = None,
    style: Styling = None,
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
    width, height
        The panel's size in pixels.
        With a unit, as in ``"85mm"``, the whole picture's.
    title
        The chart's title.
    palette, scales, style
        Colours as in `Scale`, a `Scale` by column, and a `Style`.

    Returns
    -------
    altair.LayerChart

    Examples
    --------
    >>> chart = mv.scree(mv.pca(iris), values="variance")
    >>> chart = mv.scree(mv.pca(iris), reference="parallel")
    """
    names = names_of(solution_of(fit))
    check_choice("values", values, ("percent", "variance"))
    check_whole("top", top)
    check_choice("reference", reference, (*_REFERENCES, None))
    table = fit.variance
    if reference is not None:
        chance = fit.parallel_analysis() if reference == "parallel" else fit.broken_stick()
        table = table.assign(chance=chance.get("upper", chance["expected"]), keep=chance["keep"])
    panels = partial(_lay_out, solution_of(fit).method, table, values, reference, top)
    figure: Figure[Any] = Figure(panels, names)
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(
    method: Method, whole: pd.DataFrame, values: str, reference: str | None, top: int, page: Page
) -> Sheet:
    table = whole.head(top)
    names, n = tuple(distinct(map(page.scales.title, table["component"]))), len(table)
    as_percent = values == "percent"
    heights = (table["proportion"] * 100 if as_percent else table["variance"]).to_numpy()
    line = np.cumsum(heights)
    if reference is not None:
        line = (table["chance"] * heights / table["variance"]).to_numpy()

    width, height = page.size(min(max(theme.scaled(48) * n, 200), 520), 260)
    highest = max(line.max(), heights.max()) * (1 + theme.scaled(20) / height)
    frame, at = Frame((-0.5, n - 0.5), (0, highest), width, height), np.arange(n)
    tooltip = [
        ("Component", names),
        (method.quantity.capitalize(), significant(table["variance"])),
        ("Share", percent(table["proportion"])),
        ("Cumulative", percent(table["cumulative"])),
    ]
    if reference is not None:
        tooltip.append((f"{method.quantity.capitalize()} by chance", significant(table["chance"])))
    half, kept = min(0.38, 24 / frame.unit[0]), table.get("keep", np.ones(n, bool))
    bars = Mark("rect", x=at - half, x2=at + half, y=0, y2=heights, tooltip=tooltip)
    drawn: list[Mark | str] = [
        bars.take(np.flatnonzero(kept)).changed(color=theme.rows),
        bars.take(np.flatnonzero(~kept)).changed(color=theme.line),
        Mark("line", x=at, y=line, color=theme.variables),
        Mark("point", x=at, y=line, color=theme.variables, size=28, tooltip=tooltip),
    ]
    if reference is not None:
        keep = count(int(whole["keep"].sum()), "component")
        drawn.append(f"Line: {_REFERENCES[reference]}. In colour: the leading {keep} above it.")
    elif n > 1:
        text = f"Cumulative: {table['cumulative'].iloc[-1]:.0%}"
        last: dict[str, Any] = {"x": at[-1], "y": line[-1], "text": text, "essential": True}
        drawn.append(Mark("label", color=theme.variables, **last, **_ABOVE))
    texts = percent(table["proportion"]) if as_percent else [f"{h:.3g}" for h in heights]
    if widest(texts, theme.small) + 3 < width / n:
        drawn += _values(texts, heights, None if reference is None else line, frame)
    if n < len(whole):
        drawn.append(f"The first {n} of {len(whole):,} components.")

    x = Axis(levels=names)
    if widest(names, theme.text) + 4 > width / n:
        numbers = ticks(1, n, width, spacing=24, font_size=theme.text, whole=True) if n > 1 else [1]
        shown = {"values": [str(int(number)) for number in numbers]}
        x = Axis("Component", tuple(str(k + 1) for k in at), style=shown)
    y_title = f"Share of {method.quantity} (%)" if as_percent else method.quantity.capitalize()
    return Sheet(
        [Canvas(frame, drawn, x, Axis(y_title, quantity=values))],
        description=f"Scree plot of a {method.title}: {names[0]} has "
        f"{table['proportion'].iloc[0]:.1%} of the {method.quantity}.",
    )


def _values(texts: Any, heights: Floats, chance: Floats | None, frame: Frame) -> list[Mark]:
    """Each bar's value, clear of the line."""
    look: dict[str, Any] = {"fontSize": theme.small, "color": theme.muted, "reach": 0, "gap": 3}
    at = np.arange(len(heights))
    if chance is not None:
        room = (chance - heights) * frame.unit[1]
        clear = np.flatnonzero((room < -3) | (room > theme.small + 10))
        return [Mark("label", x=at, y=heights, text=texts, **look, **_ABOVE).take(clear)]
    marks = [Mark("label", x=at[1:], y=heights[1:], text=texts[1:], **look, **_ABOVE)]
    # The running total starts on top of the first bar, so that one's value goes inside it.
    if heights[0] * frame.unit[1] > theme.scaled(24):
        inside: dict[str, Any] = {"dy": theme.scaled(13), "fontSize": theme.small}
        marks.append(Mark("text", x=0, y=heights[0], text=texts[0], color=theme.paper, **inside))
    return marks
