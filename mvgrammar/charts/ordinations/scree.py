"""The scree plot."""

from functools import partial
from typing import Any, Literal

import altair as alt
import numpy as np

from mvgrammar.analysis.ordinations.ordination import Ordination, solution_of
from mvgrammar.charts.ordinations.maps.scene import names_of
from mvgrammar.data.errors import check_choice, check_whole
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


def scree(
    fit: Ordination,
    *,
    values: Literal["percent", "variance"] = "percent",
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
    """
    names = names_of(solution_of(fit))
    check_choice("values", values, ("percent", "variance"))
    check_whole("top", top)
    figure: Figure[Any] = Figure(partial(_lay_out, fit, values, top), names)
    return render(figure.asked(width, height, title, palette, scales, style))


def _lay_out(fit: Ordination, values: str, top: int, page: Page) -> Sheet:
    method, table = solution_of(fit).method, fit.variance.head(top)
    names, n = tuple(distinct(map(page.scales.title, table["component"]))), len(table)
    as_percent = values == "percent"
    heights = (table["proportion"] * 100 if as_percent else table["variance"]).to_numpy()
    totals = np.cumsum(heights)

    width, height = page.size(min(max(theme.scaled(48) * n, 200), 520), 260)
    frame = Frame((-0.5, n - 0.5), (0, totals[-1] * (1 + theme.scaled(20) / height)), width, height)
    at = np.arange(n)
    tooltip = [
        ("Component", names),
        (method.quantity.capitalize(), significant(table["variance"])),
        ("Share", percent(table["proportion"])),
        ("Cumulative", percent(table["cumulative"])),
    ]
    texts = percent(table["proportion"]) if as_percent else [f"{h:.3g}" for h in heights]
    half = min(0.38, 24 / frame.unit[0])
    drawn: list[Mark | str] = [
        Mark("rect", x=at - half, x2=at + half, y=0, y2=heights, color=theme.rows, tooltip=tooltip),
        Mark("line", x=at, y=totals, color=theme.variables),
        Mark("point", x=at, y=totals, color=theme.variables, size=28, tooltip=tooltip),
    ]
    above = {"direction": -np.pi / 2, "spare": True}
    if n > 1:
        last = {
            "x": at[-1],
            "y": totals[-1],
            "text": f"Cumulative: {table['cumulative'].iloc[-1]:.0%}",
        }
        drawn.append(
            Mark("label", color=theme.variables, essential=True, tooltip=(), **last | above)
        )
    if widest(texts, theme.small) + 3 < width / n:
        look = {"fontSize": theme.small, "color": theme.muted, "reach": 0, "gap": 3}
        drawn.append(
            Mark("label", x=at[1:], y=heights[1:], text=texts[1:], tooltip=(), **look | above)
        )
        # The line starts on top of the first bar, so that one's value goes inside it.
        if heights[0] * frame.unit[1] > theme.scaled(24):
            drawn.append(
                Mark(
                    "text",
                    x=0,
                    y=heights[0],
                    dy=theme.scaled(13),
                    text=texts[0],
                    fontSize=theme.small,
                    color=theme.paper,
                )
            )
    if n < len(fit.components):
        drawn.append(f"The first {n} of {len(fit.components):,} components.")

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
