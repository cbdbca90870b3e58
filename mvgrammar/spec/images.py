"""Pixels as an image that a spec can hold."""

import base64
import io
import zlib

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from PIL import Image

_PALETTE_SIZE = 256


def png_url(pixels: NDArray[np.uint8]) -> str:
    """Rows × columns × RGB or RGBA as a PNG data URL, with no loss and no time stamp.

    A picture of up to 256 colours is stored as a palette, at a byte a pixel.
    """
    image = Image.fromarray(np.ascontiguousarray(pixels, dtype=np.uint8))
    if not image.getcolors(_PALETTE_SIZE):
        # Runs alone pack nearly as well, in a fraction of the time.
        return _url(_png(image, compress_type=zlib.Z_RLE))
    places, colors = pd.factorize(_packed(pixels).ravel(), sort=True)
    palette = colors.astype(">u4").view(np.uint8).reshape(-1, 4)[:, -pixels.shape[2] :]
    mode, image = image.mode, Image.fromarray(places.astype(np.uint8).reshape(pixels.shape[:2]))
    image.putpalette(palette.tobytes(), mode)
    runs = _png(image, compress_type=zlib.Z_RLE)
    # In noise, looking for longer repeats takes time and finds none.
    if len(runs) > places.size / 2:
        return _url(runs)
    return _url(min(_png(image, compress_type=zlib.Z_DEFAULT_STRATEGY), runs, key=len))


def _png(image: Image.Image, **options: int) -> bytes:
    image.save(file := io.BytesIO(), "PNG", **options)
    return file.getvalue()


def _url(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode("ascii")


def _packed(colors: NDArray[np.uint8]) -> NDArray[np.uint32]:
    """Each colour as one number."""
    packed = np.zeros(colors.shape[:-1], dtype=np.uint32)
    for channel in range(colors.shape[-1]):
        packed <<= 8
        packed |= colors[..., channel]
    return packed
