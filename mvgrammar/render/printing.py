"""A chart's picture at its size on paper."""

import re
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from mvgrammar.data.errors import DataError, warn
from mvgrammar.render.paper import Paper
from mvgrammar.render.sharing import figures_in
from mvgrammar.render.stills import flattened
from mvgrammar.render.subclasses import parts_in, recipe_of, redrawn
from mvgrammar.settings.lengths import PER_INCH

USUAL_DPI = 300
_SIZE = re.compile(r'width="([\d.]+)" height="([\d.]+)"')
_MOST_PIXELS = 200_000_000


def is_for_paper(chart: Any) -> bool:
    """Whether its size, or its text's, was given with a unit."""
    figures = [*figures_in([chart]), *filter(None, [getattr(recipe_of(chart), "figure", None)])]
    lengths = ((own.width, own.height, own.settings.style.font_size) for own in figures)
    return any(isinstance(length, str) for length in chain(*lengths))


def is_pixelated(chart: Any) -> bool:
    if (recipe := recipe_of(chart)) is None:
        return any(map(is_pixelated, parts_in(chart)))
    return recipe.pixelated or any(map(is_pixelated, recipe.parts))


def sharpened(chart: Any, dpi: float) -> Any:
    """The chart with its rasters drawn for this many pixels an inch."""
    try:
        return redrawn(chart, partial(replace, resolution=max(dpi / PER_INCH, 1)))
    except DataError as error:
        warn(f"The rasters keep their resolution. {error}")
        return chart


def printed(svg: str, chart: Any, extension: str, dpi: float) -> bytes:
    """An SVG of the chart as a file of its true size. Text stays text, but in a PNG."""
    import vl_convert

    found = _SIZE.search(svg)
    assert found is not None
    inches = np.array([float(found[1]), float(found[2])]) / PER_INCH
    paper = getattr(recipe_of(chart), "paper", Paper())
    # Vega's sizes are whole pixels, and a millimetre is not.
    for side, asked in enumerate((paper.width, paper.height)):
        if asked and abs(inches[side] * PER_INCH - asked) < 1.6:
            inches *= asked / PER_INCH / inches[side]
            break

    def sized(width: object, height: object) -> str:
        return svg.replace(found[0], f'width="{width}" height="{height}"', 1)

    if extension == ".svg":
        return sized(*(f"{25.4 * side:.2f}mm" for side in inches)).encode()
    if extension == ".pdf":
        return vl_convert.svg_to_pdf(flattened(sized(*(72 * inches).round(3))))
    pixels = np.rint(inches * dpi)
    if pixels.prod() > _MOST_PIXELS:
        raise DataError(f"dpi={dpi:g} makes {pixels[0]:,.0f} × {pixels[1]:,.0f} pixels. Lower it.")
    # Cells that touch would show seams, as their edges fall within pixels.
    svg = svg.replace('<g class="mark-rect', '<g shape-rendering="crispEdges" class="mark-rect')
    # The converter takes a unit for a point, and rounds the pixels down.
    svg = sized(*((pixels + 0.01) * 72 / dpi))
    return vl_convert.svg_to_png(svg, ppi=dpi)
