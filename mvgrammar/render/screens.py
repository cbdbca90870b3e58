"""A chart laid out for screens of several widths, so that a page never has to shrink it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt

from mvgrammar.data.errors import DataError, unwarned
from mvgrammar.render.figure import Figure
from mvgrammar.render.subclasses import HConcatChart, VConcatChart, parts_in, recipe_of
from mvgrammar.spec.compose import nothing
from mvgrammar.spec.controls import Controls
from mvgrammar.spec.furniture import PADDING

# Pixels within a page's margins: on a laptop, in a column of text or a turned phone, on a phone.
LAPTOP, COLUMN, PHONE = 960, 600, 328
_NARROWEST_ABREAST = 290
# What Vega-Lite gives a plain chart by default, with its axis and legend; and its gap in a row.
_PLAIN_WIDTH, _PLAIN_GUIDES, _GAP = 300, 130, 20


def narrower(chart: Any) -> Iterator[Any]:
    """The chart for ever narrower screens. Even a small one has a phone's, for its text's sake."""
    if chart._get("width") == "container":
        return
    for width in [*(each for each in (LAPTOP, COLUMN) if each < width_of(chart)), PHONE]:
        narrow = chart
        # Its warnings were given when it was drawn. If it can't be this narrow, it scrolls.
        with unwarned(), suppress(DataError):
            narrow = narrowed(chart, width)
        if narrow is not chart:
            yield narrow


def narrowed(chart: Any, width: int) -> Any:
    """The chart within this width, with legible text. Charts that | joined are stacked."""
    if recipe_of(chart):
        return chart.redrawn(partial(_narrow, width, width_of(chart) <= width))
    if not (parts := parts_in(chart)):
        return chart
    others = {k: v for k, v in chart._kwds.items() if k not in ("hconcat", "vconcat")}
    # With their frames in line, they would take more than the width.
    rows = [HConcatChart(hconcat=[nothing(), narrowed(part, width)], spacing=0) for part in parts]
    return VConcatChart(vconcat=rows, **others)


def _narrow(width: int, fits: bool, figure: Figure[Any]) -> Figure[Any]:
    if fits and figure.plan is not None and figure.settings.style.font_size is None:
        return replace(figure, screen=width)
    is_whole = isinstance(figure.height, str) or figure.plan is None
    height = None if is_whole else figure.height
    return replace(figure, screen=width, width=f"{width}px", height=height)


def abreast(charts: int, screen: int | None) -> int:
    """How many of these charts can stand side by side."""
    return charts if screen is None else max(min(charts, screen // _NARROWEST_ABREAST), 1)


def width_of(chart: Any) -> int:
    """The whole picture's pixels. Those of a plain chart are a guess, which the page corrects."""
    if recipe := recipe_of(chart):
        return recipe.width
    if widths := [width_of(part) for part in parts_in(chart)]:
        gap = chart._get("spacing", _GAP)
        return row_width(widths, gap) if isinstance(chart, alt.HConcatChart) else max(widths)
    width = chart._get("width")
    is_empty = isinstance(chart, alt.Chart) and chart.encoding is alt.Undefined
    return (2 * PADDING if is_empty else _PLAIN_GUIDES) + (
        width if isinstance(width, int) else _PLAIN_WIDTH
    )


def row_width(widths: list[int], gap: int) -> int:
    """That of pictures side by side, which then share one padding."""
    return sum(widths) + (gap - 2 * PADDING) * (len(widths) - 1)


def description_of(chart: Any) -> str:
    """For a screen reader. Charts that | joined give theirs in turn."""
    return chart._get("description", None) or " ".join(map(description_of, parts_in(chart))).strip()


def controls_in(charts: Iterable[Any]) -> Iterator[Controls]:
    """Those of each of our charts among these, however they are joined."""
    for chart in charts:
        recipe = recipe_of(chart)
        yield from recipe.controls if recipe else controls_in(parts_in(chart))
