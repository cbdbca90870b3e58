import numpy as np
import pytest

from mvgrammar.layout.bands import Bands
from mvgrammar.layout.rules import fused


@pytest.mark.parametrize("seed", range(40))
def test_every_line_has_its_own_stretch_and_no_pixel_mixes_blocks(seed):
    rng = np.random.default_rng(seed)
    blocks = rng.choice([1, 2, 9, 150], rng.integers(1, 9))
    length = int(rng.integers(40, 400))
    track = Bands.of(blocks, length)
    assert track.length == length
    assert (track.sizes > 0).all()
    gaps, firsts = track.starts[1:] - track.stops[:-1], np.cumsum(blocks)[:-1]
    assert np.flatnonzero(np.abs(gaps) > 1e-9).tolist() == (firsts - 1).tolist()
    assert (track.pixel_bins[track.centers.astype(int)] == track.bins).all()


def test_a_shared_pixel_shows_its_middle_line_or_else_a_rare_level():
    codes = np.tile([0, 1, 0], 20)
    codes[3] = 2
    assert Bands.of(np.array([60]), 20).samples(codes).tolist() == [1, 2, *[1] * 18]


def test_fused_lines_cover_the_same_pixels():
    def covered(lines):
        grid = np.zeros((30, 30), dtype=bool)
        for x, y, x2, y2 in lines.astype(int):
            grid[min(x, x2) : max(x, x2) + 1, min(y, y2) : max(y, y2) + 1] = True
        return grid

    rng = np.random.default_rng(0)
    lines = np.tile(rng.uniform(4, 26, (200, 2)), 2)
    lines[np.arange(200), rng.integers(2, 4, 200)] += rng.uniform(-4, 4, 200)
    assert (covered(fused(lines)) == covered(lines)).all()
    assert len(fused(lines)) < 150
