"""A chart laid out for screens of several widths, so that a page never has to shrink it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt

from mvgrammar.data.errors import DataError, unwarned
from mvgrammar.render.figure import Figure
from mvgrammar.render.subclasses import HConcatChart, VConcatChart, recipe_of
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
    """The chart within this width, with legible text. Charts that | joined wrap or stack."""
    if recipe_of(chart):
        return chart.redrawn(partial(_narrow, width, width_of(chart) <= width))
    # Plain charts alone stay as they are, as their arrangement may carry meaning.
    if not any(controls_in([chart])):
        return chart
    parts, is_row = _parts(chart), isinstance(chart, alt.HConcatChart)
    columns = abreast(len(parts), width) if is_row else 1
    parts = [narrowed(part, share_of(width, columns, _GAP)) for part in parts]
    # With their frames in line, the rows would take more than the width.
    rows = [
        HConcatChart(
            hconcat=[nothing(), HConcatChart(hconcat=parts[k : k + columns], spacing=_GAP)],
            spacing=0,
        )
        for k in range(0, len(parts), columns)
    ]
    others = {k: v for k, v in chart._kwds.items() if k not in ("hconcat", "vconcat")}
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
    if widths := [width_of(part) for part in _parts(chart)]:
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


def share_of(width: int, columns: int, gap: int) -> int:
    """The width of each of so many pictures side by side."""
    return (width - row_width([0] * columns, gap)) // columns


def description_of(chart: Any) -> str:
    """For a screen reader. Charts that | joined give theirs in turn."""
    return chart._get("description", None) or " ".join(map(description_of, _parts(chart))).strip()


def controls_in(charts: Iterable[Any]) -> Iterator[Controls]:
    """Those of each of our charts among these, however they are joined."""
    for chart in charts:
        recipe = recipe_of(chart)
        yield from recipe.controls if recipe else controls_in(_parts(chart))


def _parts(chart: Any) -> list[Any]:
    """The charts that | or & joined, also where the first of them is plain."""
    return [*chart._get("hconcat", ()), *chart._get("vconcat", ())]
