import base64
import io

import numpy as np
import pytest
from PIL import Image

from mvgrammar.spec.images import png_url


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
@pytest.mark.parametrize("colors", [1, 3, 256, 5000])
def test_no_pixel_changes(mode, colors):
    rng = np.random.default_rng(0)
    palette = rng.integers(0, 256, (colors, len(mode)), dtype=np.uint8)
    pixels = palette[rng.integers(0, colors, (60, 70))][::-1]
    url = png_url(pixels)
    image = Image.open(io.BytesIO(base64.b64decode(url.removeprefix("data:image/png;base64,"))))
    assert (np.asarray(image.convert(mode)) == pixels).all()
    assert png_url(pixels.copy()) == url


def test_few_colours_take_a_byte_a_pixel():
    rng = np.random.default_rng(0)
    pixels = rng.integers(0, 256, (256, 3), dtype=np.uint8)[rng.integers(0, 256, (300, 300))]
    assert len(png_url(pixels)) < 300 * 300 * 4 / 3 * 1.05
