"""The measuring helpers must be able to fail."""

import altair as alt
import pytest

from tests.pictures import Picture


def texts(*places, angle=0, **top):
    rows = [{"x": x, "y": y} for x, y in places]
    chart = alt.Chart({"values": rows}, width=200, height=200, **top)
    at = {"x": alt.X("x:Q", scale=None), "y": alt.Y("y:Q", scale=None)}
    return Picture(chart.mark_text(text="a long label", angle=angle).encode(**at))


def test_overprint_is_found():
    assert texts((50, 50), (80, 55)).overprints()
    assert not texts((50, 50), (80, 65)).overprints()
    assert not texts((50, 50), (65, 50), angle=90).overprints()


def test_clipping_is_found():
    assert texts((195, 50), autosize="none").clipped()
    assert not texts((195, 50)).clipped()


def test_a_renderer_warning_fails():
    colors = {channel: {"value": "red"} for channel in ("color", "fill", "stroke")}
    spec = {"data": {"values": [{}]}, "mark": "point", "encoding": colors}
    with pytest.raises(AssertionError, match="Dropping color"):
        Picture(spec).marks()
