import base64
import io
import json

import numpy as np
import pytest
from PIL import Image

import mvgrammar as mv
from gallery.comparing import difference
from tests import datasets


def differs(a, b, **options):
    return difference(json.dumps({"a": a}), json.dumps({"a": b}), **options)


def raster(pixels, **options):
    buffer = io.BytesIO()
    Image.fromarray(pixels.astype(np.uint8)).save(buffer, "PNG", **options)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (1.234, 1.235),
        (2, 1.999),
        (0.30000000000000004, 0.3),
        (1.2e-16, -3e-17),
        ("PC1 (79.8%)", "PC1 (79.9%)"),
        ("r = −0.00", "r = 0.00"),
        (["pick_3fa91c07", "pick_3fa91c07.x"], ["pick_00b1e2d4", "pick_00b1e2d4.x"]),
        ({"data-" + "a1" * 16: 1}, {"data-" + "b2" * 16: 1}),
    ],
)
def test_rounding_is_no_difference(a, b):
    assert differs(a, b) is None


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (1.234, 1.236),
        (1.234, -1.234),
        (11, 12),
        (0.6, 0.7),
        (-12345678, -12345699),
        (1, "1"),
        (None, 0),
        ("PC1", "PC2"),
        ("#3b75af", "#3b76af"),
        ([1, 2], [1, 2, 3]),
        ({"x": 1}, {"x": 1, "y": 1}),
        (["pick_3fa91c07", "pick_3fa91c07"], ["pick_00b1e2d4", "pick_3fa91c07"]),
    ],
)
def test_a_change_is_found_and_placed(a, b):
    assert "spec.a" in differs(a, b)


def test_rasters_are_compared_by_their_pixels():
    pixels = np.random.default_rng(0).integers(0, 250, (40, 60, 3))
    assert differs(raster(pixels), raster(pixels + 1, compress_level=0)) is None
    assert differs(raster(pixels), raster(pixels[::-1]))
    assert differs(raster(pixels), raster(pixels[1:]))


def test_on_real_charts_noise_passes_and_other_data_keeps_only_the_structure():
    def spec(table, *layers):
        return mv.biplot(mv.pca(table), mv.Points(), *layers, color="species").to_json()

    iris = datasets.iris()
    noisy, other = (iris.assign(sepalWidth=iris.sepalWidth**power) for power in (1 + 1e-13, 3))
    assert difference(spec(iris), spec(noisy)) is None
    assert difference(spec(iris), spec(other))
    assert difference(spec(iris), spec(other), structure_only=True) is None
    assert difference(spec(iris), spec(iris, mv.Ellipses()), structure_only=True)
