"""Pixels as an image that a spec can hold."""

import base64
import io
import zlib

import numpy as np
from numpy.typing import NDArray
from PIL import Image

_PALETTE_SIZE = 256


def png_url(pixels: NDArray[np.uint8]) -> str:
    """Rows × columns × RGB or RGBA as a PNG data URL, with no loss and no time stamp.

    A picture of up to 256 colours is stored as a palette, at a byte a pixel.
    """
    image = Image.fromarray(np.ascontiguousarray(pixels, dtype=np.uint8))
    if counted := image.getcolors(_PALETTE_SIZE):
        palette = np.array([color for _, color in counted], dtype=np.uint8)
        palette = palette[np.argsort(_packed(palette))]
        places = np.searchsorted(_packed(palette), _packed(pixels))
        mode, image = image.mode, Image.fromarray(places.astype(np.uint8))
        image.putpalette(palette.tobytes(), mode)
    # Looking for repeats in noise only makes it longer.
    ways = (zlib.Z_DEFAULT_STRATEGY, zlib.Z_HUFFMAN_ONLY) if counted else (zlib.Z_FILTERED,)
    files = [io.BytesIO() for _ in ways]
    for file, way in zip(files, ways, strict=True):
        image.save(file, "PNG", compress_type=way)
    return _url(min((file.getvalue() for file in files), key=len))


def quick_png_url(pixels: NDArray[np.uint8]) -> str:
    """The same, not compressed, for an image that is read at once and never stored."""
    Image.fromarray(pixels).save(file := io.BytesIO(), "PNG", compress_level=0)
    return _url(file.getvalue())


def _url(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode("ascii")


def _packed(colors: NDArray[np.uint8]) -> NDArray[np.uint32]:
    """Each colour as one number."""
    packed = np.zeros(colors.shape[:-1], dtype=np.uint32)
    for channel in range(colors.shape[-1]):
        packed <<= 8
        packed |= colors[..., channel]
    return packed
