"""A chart's picture at the sizes that the site and the docs need, and whether two look the same."""

import io
import re

import numpy as np
import vl_convert
from PIL import Image

SCALE = 2  # a download's pixels for each pixel of the chart
THUMBNAIL = (720, 540)
DOCS_SCALE, DOCS_WIDEST, DOCS_COLORS = 1.5, 1400, 256


def size_of(svg: str) -> tuple[int, int]:
    width, height = re.search(r'viewBox="0 0 (\S+) (\S+?)"', svg).groups()
    return round(float(width)), round(float(height))


def thumbnail(png: bytes) -> bytes:
    image = _open(png).convert("RGB")
    image.thumbnail(THUMBNAIL, Image.Resampling.LANCZOS)
    return _bytes(image, format="WEBP", quality=85)


def for_docs(svg: str) -> bytes:
    """A PNG small enough to keep in git."""
    scale = min(DOCS_SCALE, DOCS_WIDEST / size_of(svg)[0])
    image = _open(vl_convert.svg_to_png(svg, scale=scale)).convert("RGB")
    # An octree keeps rare colours, such as a legend's, which a median cut merges.
    reduced = image.quantize(DOCS_COLORS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    # It also averages the white paper with what is nearly white.
    palette = np.reshape(reduced.getpalette(), (-1, 3))
    palette[palette.min(axis=1) >= 250] = 255
    reduced.putpalette(palette.ravel().tolist())
    return _bytes(reduced, format="PNG", optimize=True)


def look_alike(a: bytes, b: bytes) -> bool:
    """Whether two images differ by no more than a shade, but for a pixel in ten thousand."""
    first, second = (np.asarray(_open(each).convert("RGBA"), dtype=np.int16) for each in (a, b))
    if first.shape != second.shape:
        return False
    return bool((np.abs(first - second).max(axis=2) > 24).mean() <= 1e-4)


def _open(content: bytes) -> Image.Image:
    return Image.open(io.BytesIO(content))


def _bytes(image: Image.Image, **options: object) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, **options)
    return buffer.getvalue()
