"""A chart's picture as an SVG, PNG, TIFF or PDF. All have one size: 96 pixels to the inch."""

import html
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any

import altair as alt
import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, quote, warn
from mvgrammar.data.text import printable
from mvgrammar.render.converter import convert
from mvgrammar.render.fallbacks import with_fallbacks
from mvgrammar.render.flattening import flattened
from mvgrammar.render.paper import Paper
from mvgrammar.render.sharing import figures_in
from mvgrammar.render.subclasses import is_pixelated, recipe_of, redrawn
from mvgrammar.settings.lengths import PER_INCH, is_on_paper

MOST_PIXELS = 200_000_000
_USUAL_DPI, _USUAL_SCALE = 300, 2
# How Vega opens an SVG: its size, and then its background, if it has one.
_OPENING = re.compile(
    r'<svg [^>]* width="([\d.]+)" height="([\d.]+)"[^>]*>(?:<rect [^>]* (fill="[^"]*")/>)?'
)
# The converter would fetch these, whatever it is told about the network.
_LINKED_IMAGE = re.compile(r'<image [^>]*href="(https?:[^"]+)', re.IGNORECASE)
# Cells that touch would show seams, as their edges fall within pixels.
_NO_SEAMS = "<style>.mark-rect { shape-rendering: crispEdges }</style>"


@dataclass(frozen=True)
class Output:
    """The file that was asked for. A PNG records `ppi`, by default that of its true size."""

    extension: str
    scale: float | None = None
    dpi: float | None = None
    ppi: float | None = None
    offline: bool = True


def is_for_paper(chart: Any) -> bool:
    """Whether its size, or its text's, was given in a unit of paper."""
    figures = [*figures_in([chart]), *filter(None, [getattr(recipe_of(chart), "figure", None)])]
    lengths = ((figure.width, figure.height, figure.settings.style.font_size) for figure in figures)
    return any(map(is_on_paper, chain(*lengths)))


def printed(chart: Any, draw: Callable[[Any], str], output: Output) -> bytes:
    """The contents of a file. `draw` gives a chart's SVG. Text stays text, but in a PNG."""
    if output.extension in (".tif", ".tiff"):
        return _as_tiff(printed(chart, draw, replace(output, extension=".png")))
    is_png = output.extension == ".png"
    whole = getattr(recipe_of(chart), "figure", None)
    in_pixels = whole is not None and any(
        isinstance(side, str) and not is_on_paper(side) for side in (whole.width, whole.height)
    )
    for_paper = output.dpi is not None or (is_for_paper(chart) and not in_pixels)
    if output.dpi is not None:
        scale = output.dpi / PER_INCH
    elif is_png and output.scale is not None:
        scale = output.scale
    else:
        scale = _USUAL_DPI / PER_INCH if for_paper else 1 if in_pixels else _USUAL_SCALE

    if for_paper and scale > 1 and is_pixelated(chart):
        planned = getattr(recipe_of(chart), "size", None)
        planned = _size(draw(chart), chart) if planned is None else planned
        chart = _sharpened(chart, _within_limit(planned, scale, output))
    size = _size(svg := draw(chart), chart)

    if output.extension == ".svg":
        sides = (f"{25.4 * side / PER_INCH:.2f}mm" for side in size)
        return _described(_framed(svg, size, *sides) if for_paper else svg, chart).encode()
    if output.offline and (image := _LINKED_IMAGE.search(svg)):
        raise DataError(
            f"The chart shows an image from {quote(html.unescape(image[1]))}, and pictures are "
            "drawn offline. Give the image as a data: URL, or save the chart as .svg or .html."
        )
    svg = with_fallbacks(svg)
    # The converter takes a unit for a point.
    if not is_png:
        return bytes(convert("svg_to_pdf", flattened(_framed(svg, size, *size * 72 / PER_INCH))))
    pixels = np.rint(size * _within_limit(size, scale, output)).clip(1)
    ppi = output.ppi or scale * PER_INCH
    # It also rounds the pixels down.
    width, height = (pixels + 0.001) * 72 / ppi * (1 + 1e-6)
    svg = _framed(svg, pixels / scale, width, height, style=_NO_SEAMS * for_paper)
    return bytes(convert("svg_to_png", svg, ppi=ppi))


def _as_tiff(png: bytes) -> bytes:
    """With no loss, and as journals ask: compressed by LZW, and with no alpha unless it is used."""
    from PIL import Image, PngImagePlugin

    # Opened this way, a large picture isn't taken for an attack on the decoder.
    image: Image.Image = PngImagePlugin.PngImageFile(io.BytesIO(png))
    dpi = [round(side) for side in image.info["dpi"]]
    if image.mode == "RGBA" and image.getchannel("A").getextrema() == (255, 255):
        image = image.convert("RGB")
    image.save(file := io.BytesIO(), "TIFF", compression="tiff_lzw", dpi=dpi)
    return file.getvalue()


def _opening(svg: str) -> re.Match[str]:
    found = _OPENING.match(svg)
    assert found is not None
    return found


def _size(svg: str, chart: Any) -> Floats:
    """In the chart's pixels. Vega's sizes are whole ones, and a millimetre is not."""
    drawn = np.array(_opening(svg).group(1, 2), dtype=float)
    paper = getattr(recipe_of(chart), "paper", Paper())
    asked = np.array([paper.width, paper.height], dtype=float)
    missed = np.abs(drawn - asked) > 1.6
    if missed.any() and alt.theme.active != "default":
        width, height = 25.4 * drawn / PER_INCH
        warn(
            f"Under Altair's theme {quote(alt.theme.active)}, the picture takes {width:.1f} × "
            f"{height:.1f} mm. For the size that was asked, use mv.Style in place of the theme."
        )
    return np.where(missed | np.isnan(asked), drawn, asked)


def _framed(svg: str, view: Floats, width: object, height: object, style: str = "") -> str:
    """So many of the chart's pixels, at this size. The padding gives or takes the difference."""
    opening = _opening(svg)
    # The background runs past the edges, or their pixels would be half clear.
    ground = f'<rect x="-9" y="-9" width="{view[0] + 18:g}" height="{view[1] + 18:g}"'
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'version="1.1" class="marks" width="{width}" height="{height}" '
        f'viewBox="0 0 {view[0]:.3f} {view[1]:.3f}">{style}'
        + (f"{ground} {opening[3]}/>" if opening[3] else "")
        + svg[opening.end() :]
    )


def _described(svg: str, chart: Any) -> str:
    """With the chart's description, which a screen reader gives in place of the picture."""
    if not isinstance(description := chart._get("description"), str):
        return svg
    opening, _, rest = svg.partition(">")
    text = html.escape(printable(description))
    return f'{opening} role="img" aria-label="{text}"><desc>{text}</desc>{rest}'


def _within_limit(size: Floats, scale: float, output: Output) -> float:
    """The scale, or less for the rasters of a PDF or SVG that asked for none."""
    most = float(MOST_PIXELS / size.prod()) ** 0.5
    if scale <= most or (output.extension != ".png" and output.dpi is None):
        return min(scale, most)
    way = f"dpi={int(most * PER_INCH)}" if output.scale is None else f"scale={int(10 * most) / 10}"
    raise DataError(
        f"The picture would have {size[0] * scale:,.0f} × {size[1] * scale:,.0f} pixels, and the "
        f"limit is {MOST_PIXELS:,}. Pass {way} or less, or draw the chart smaller."
    )


def _sharpened(chart: Any, resolution: float) -> Any:
    try:
        return redrawn(chart, partial(replace, resolution=resolution))
    except DataError as error:
        warn(f"The rasters keep their resolution. {error}")
        return chart
