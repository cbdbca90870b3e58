import pytest
import vl_convert

from mvgrammar.layout.text import shorten, text_width, wrap
from mvgrammar.settings.theme import theme


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("text", ["Miles_per_Gallon", "illicit 1,234", "Größe", "Ωμέγα Жизнь"])
def test_widths_are_the_renderers(text, bold):
    look = {
        "text": text,
        "font": theme.font,
        "fontSize": 100,
        "fontWeight": "bold" if bold else "normal",
    }
    mark = {"type": "text", "encode": {"enter": {k: {"value": v} for k, v in look.items()}}}
    drawn = vl_convert.vega_to_scenegraph({"marks": [mark], "padding": 0})["width"]
    assert text_width(text, 100, bold) == pytest.approx(drawn, rel=0.015)


def test_shortened_names_keep_their_ends():
    short = shorten("a very long name for question number 17", 100, 11)
    assert text_width(short, 11) <= 100
    assert short.startswith("a very")
    assert short.endswith("17")


def test_wrapping_breaks_between_words():
    assert wrap("bill_length in millimetres", 60, 11) == ["bill_length", "in", "millimetres"]


def test_a_line_never_ends_inside_a_number():
    assert wrap("p is under 0.001", text_width("p is under 0.0", 11), 11) == ["p is under", "0.001"]


@pytest.mark.parametrize("width", range(60, 140, 7))
def test_wrapping_keeps_a_statistic_whole(width):
    lines = wrap("depth, R² = 0.31, F = 12.5, p < 0.001", width, 11, most=9)
    assert all(
        any(part in line for line in lines) for part in ("R² = 0.31", "F = 12.5", "p < 0.001")
    )
